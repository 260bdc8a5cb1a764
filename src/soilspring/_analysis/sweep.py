"""A quantity at every frequency of a sweep, with an account of where it misses the tolerance."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from threading import Lock
from typing import NamedTuple

import numpy as np

from soilspring._analysis import interpolation
from soilspring._analysis.bands import Band, split_bands
from soilspring._analysis.blas import one_thread
from soilspring._analysis.convergence import Convergence, Quantity
from soilspring._analysis.problem import Problem
from soilspring._analysis.threads import Threads, thread_count
from soilspring._model.errors import AccuracyWarning, InputError
from soilspring.meshes.grid import Complexes, Floats

Progress = Callable[[int, int], None]

BANDS_AT_ONCE = 4
"""On several threads. More would hold more meshes in memory, and fill few more pauses."""


class Diagnostics(NamedTuple):
    """How a solve stands against its tolerance."""

    frequency: Floats
    error: Floats
    tolerance: float
    causes: frozenset[str]
    """Why the tolerance was missed, where it was."""

    @property
    def message(self) -> str:
        """Where and why the tolerance was missed; empty if it was met."""
        if not (missed := self.error > self.tolerance).any():
            return ""
        short = np.unique(self.frequency[missed])
        named = ", ".join(f"{one:.6g}" for one in short[:8])
        if len(short) > 8:
            named += f" and {len(short) - 8:,} more up to {short[-1]:.6g}"
        return (
            f"the tolerance {self.tolerance:g} was not reached at {named} Hz (estimated error up "
            f"to {self.error.max():.2g}): {'; and '.join(sorted(self.causes))}"
        )

    def warn(self) -> None:
        """Give the one warning of a public call, which points at that call's caller."""
        if message := self.message:
            warnings.warn(message, AccuracyWarning, stacklevel=3)


def sweep(
    problem: Problem,
    quantity: Quantity,
    frequency: Floats,
    tolerance: float,
    *,
    split: Callable[[Problem, Floats, float], list[Band]] = split_bands,
    interpolate: bool = True,
    progress: Progress | None = None,
    workers: int = 1,
) -> tuple[Complexes, Diagnostics]:
    """The values [frequency, value], in the order given.

    ``split`` makes the bands of the distinct values of a0. With several ``workers`` the bands are
    followed side by side, while their solves share the threads. The highest goes first, and the
    others fill the pauses between its rounds.
    """
    distinct, order = np.unique(frequency * problem.a0_per_hertz, return_inverse=True)
    count, lock, meshing = thread_count(workers), Lock(), Lock()

    def solve(number: int) -> tuple[Complexes, Floats, set[str]]:
        def report(solved: int) -> None:
            with lock:
                done[number] = solved
                if progress is not None:
                    progress(sum(done), len(distinct))

        band, spread = bands[number], partial(threads.map, rank=-number)
        with meshing:  # first meshes hold the interpreter's lock, so bands start one at a time
            meshes = Convergence(band, quantity, tolerance, spread, report)
        values = np.zeros((len(band.a0), quantity.size), dtype=complex)
        error = np.full(len(band.a0), np.inf)
        if interpolate:
            values, error = interpolation.interpolate(meshes)
        if (short := error > tolerance).any():
            values[short], error[short] = meshes.converge(band.a0[short])
        if band.deeper is not None and (short := error > tolerance).any():
            with suppress(InputError):  # too deep to solve, so the warning stands
                deeper = band.deeper(band.a0[short])
                meshes = Convergence(deeper, quantity, tolerance, spread, lambda _: None)
                values[short], error[short] = meshes.converge(deeper.a0)
        report(len(band.a0))
        return values, error, meshes.causes

    at_once = BANDS_AT_ONCE if count > 1 else 1
    with one_thread(), Threads(count) as threads, Threads(at_once) as followers:
        bands = split(problem, distinct, tolerance)
        done = [0] * len(bands)
        highest_first = list(followers.map(solve, range(len(bands))[::-1]))
    values, errors, causes = zip(*highest_first[::-1], strict=True)
    error = np.concatenate(errors)[order]
    return np.concatenate(values)[order], Diagnostics(
        frequency, error, tolerance, frozenset().union(*causes)
    )
