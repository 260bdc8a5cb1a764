"""Spreading the solves of one call over threads."""

import itertools
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from heapq import heappop, heappush
from threading import Lock
from typing import Any, TypeVar

from soilspring._analysis.blas import one_thread_here
from soilspring._model.checks import checked
from soilspring._model.errors import InputError

Item = TypeVar("Item")
Result = TypeVar("Result")

Spread = Callable[[Callable[[Any], Any], Sequence[Any]], Iterator[Any]]
"""Gives a task's result for each item, as ``Threads.map`` does."""


def thread_count(workers: int) -> int:
    """The number of threads that the user's ``workers`` asks for."""
    count = checked("workers", workers, at_least=-1, at_most=1024, hint="-1 is every core")
    if not count or not count.is_integer():
        raise InputError(f"workers is {count:g}, but must be a whole number from 1 up, or -1")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return int(count) if count > 0 else cores or 1


class Threads:
    """Runs independent tasks on ``count`` threads, or in the caller's own if that is 1.

    The kernels and LAPACK release the interpreter's lock, and the caller holds BLAS to one thread.
    On leaving a ``with`` block, tasks that have not started are dropped, so an interrupt need not
    wait for them.
    """

    def __init__(self, count: int = 1) -> None:
        self.count = count
        self._pool = ThreadPoolExecutor(count, "soilspring") if count > 1 else None
        self._waiting: list[tuple[int, int, Future[Any], Callable[[], Any]]] = []
        self._tickets, self._lock = itertools.count(), Lock()

    def __enter__(self) -> "Threads":
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if self._pool is not None:
            with self._lock:
                self._pool.shutdown(wait=False, cancel_futures=True)
                for _rank, _ticket, future, _call in self._waiting:
                    future.cancel()
            self._pool.shutdown(wait=kind is None)

    def map(
        self, task: Callable[[Item], Result], items: Sequence[Item], rank: int = 0
    ) -> Iterator[Result]:
        """The result of ``task`` for each item, in order. A free thread takes the first task of the
        lowest ``rank``, so those of a higher one fill the time in which it would wait."""
        if self._pool is None:
            return map(task, items)
        futures: list[Future[Any]] = [Future() for _ in items]
        with self._lock:
            for future, item in zip(futures, items, strict=True):
                self._pool.submit(self._run_first)
                call: Callable[[], Any] = partial(task, item)
                heappush(self._waiting, (rank, next(self._tickets), future, call))
        return (future.result() for future in futures)

    def _run_first(self) -> None:
        with self._lock:
            *_, future, call = heappop(self._waiting)
        if future.set_running_or_notify_cancel():
            try:
                with one_thread_here():
                    result = call()
                future.set_result(result)
            except BaseException as error:
                future.set_exception(error)
