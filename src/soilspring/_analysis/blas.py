"""Holding BLAS to one thread. Its matrices are too small to gain from more, and their last digits
would depend on the count."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from threading import Lock
from typing import Any

import scipy.linalg  # noqa: F401  # loads the library whose threads are limited
from threadpoolctl import ThreadpoolController

_lock = Lock()


@contextmanager
def one_thread() -> Iterator[None]:
    """Limit BLAS to one thread, and then restore its setting.

    A setting of the whole process is restored by the last of any callers that overlap.
    """
    with ExitStack() as restoring:
        with _lock:
            shared, _ = _libraries()
            restoring.callback(shared.leave, restoring)  # first, in case of an interrupt
            shared.enter(restoring)
        restoring.enter_context(one_thread_here())
        yield


@contextmanager
def one_thread_here() -> Iterator[None]:
    """The same for the settings that each thread may have to itself, and only it can restore.

    It is all that a thread needs whose caller is within ``one_thread``.
    """
    with ExitStack() as restoring:
        with _lock:
            _, others = _libraries()
            if any((library.num_threads or 1) > 1 for library in others.lib_controllers):
                restoring.enter_context(others.limit(limits=1))
        yield


class _SharedLimit:
    """The limit on libraries that have one pool of threads for the whole process."""

    def __init__(self, controller: ThreadpoolController) -> None:
        self._controller = controller
        self._callers: set[object] = set()
        self._before: dict[Any, int] = {}

    def enter(self, caller: object) -> None:
        self._callers.add(caller)
        found = {one: one.num_threads for one in self._controller.lib_controllers}
        several = {library: count for library, count in found.items() if (count or 1) > 1}
        self._before |= several
        self._set(dict.fromkeys(several, 1))

    def leave(self, caller: object) -> None:
        """A setting that another thread's threadpoolctl holds is left for a later caller."""
        self._callers.discard(caller)
        with _lock:
            if not self._callers:
                self._set(self._before)
                self._before = {one: n for one, n in self._before.items() if one.num_threads == 1}

    def _set(self, counts: dict[Any, int]) -> None:
        for library, count in counts.items():
            library.set_num_threads(count)
        if counts:  # threadpoolctl lets another thread set them only once a `with` has ended
            with self._controller.limit(limits=None):
                pass


@cache
def _libraries() -> tuple[_SharedLimit, ThreadpoolController]:
    blas = ThreadpoolController().select(user_api="blas")
    shared = blas.select(internal_api="openblas").select(threading_layer="pthreads")
    others = [one.filepath for one in blas.lib_controllers if one not in shared.lib_controllers]
    return _SharedLimit(shared), blas.select(filepath=others)
