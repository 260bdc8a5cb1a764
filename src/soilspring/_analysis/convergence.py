"""Solving on finer and finer meshes until two of them agree."""

import math
from abc import ABC, abstractmethod
from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from soilspring._analysis.bands import Band
from soilspring._analysis.solver import Solver
from soilspring._analysis.threads import Spread
from soilspring._model.errors import InputError
from soilspring.fem.core import Core
from soilspring.fem.families import Family
from soilspring.fem.reduction import FEWEST_SAMPLES, ReducedCore
from soilspring.meshes.grid import Complexes, Floats
from soilspring.meshes.mesh import Mesh
from soilspring.meshes.refinement import LEVELS, RATIO

SAFETY = 0.5
"""A level's error over its difference from the level before, if each level gains threefold."""

REDUCE_FROM, MAX_REDUCED_SIZE = 24, 300
"""Reducing a core costs more than it saves in a band of fewer frequencies, or with more modes."""
USING_COST, FITTING_COST = 2.0, 5.0
"""A reduced core's own cost, in the measure of ``Core.relative_cost``: that of using it, and that
of fitting it for each wavelength across the foundation. Timed on the random sites and the deep."""
WIDER = (0.1, 0.75)
"""On the random sites, a reduced core needs two more samples beyond each of these numbers of
wavelengths across the foundation. It is given so many at first."""
REDUCTION_SHARE = 0.05
"""The share of the tolerance that a reduced core may take."""

BATCH_ENTRIES = 60_000
"""Frequencies are solved together until their matrices have this many entries, and fill a cache."""

MAX_BYTES = 3e9
MAX_EDGE_SHAPES = 1300

Measure = Callable[[Floats], tuple[Complexes, Floats]]
"""From a0 to a quantity's values [frequency, value], and a bound on the error in each that finer
meshes would not lessen."""


class Prepared(Protocol):
    """A solver for one mesh."""

    @property
    def size(self) -> int:
        """The number of modes, on which the cost of a frequency depends."""

    @property
    def cores(self) -> list[Core]:
        """Its cores, the costliest last."""


class Quantity(Protocol):
    """What is computed on each mesh: a few complex values at every frequency."""

    size: int

    def prepare(self, band: Band, level: int, mesh: Mesh) -> tuple[Prepared, Measure] | None:
        """The solver for a level's mesh, and how to compute the values with it, if it can be."""

    def is_reducible(self, family: Family) -> bool:
        """Whether a reduced core may stand in for this family's."""

    def scale(self, values: Complexes) -> Floats:
        """What the error of each value [frequency, value] is relative to."""

    def violation(self, values: Complexes) -> Floats:
        """By how much, relative to its scale, each frequency breaks a law of physics."""


class OfOneFoundation(ABC):
    """A quantity that one foundation's solver gives."""

    def prepare(self, band: Band, level: int, mesh: Mesh) -> tuple[Solver, Measure]:
        solver = Solver(band.problem, mesh, band.a0[-1], band.design.omitted_radiation)
        return solver, self.on(solver)

    def is_reducible(self, family: Family) -> bool:
        return False

    @abstractmethod
    def on(self, solver: Solver) -> Measure:
        """How to compute the values with one solver."""


class Estimate(NamedTuple):
    """Values [frequency, value] on one level, with their errors."""

    values: Complexes
    change: Complexes
    """The estimated error of each value, from its change since the level before."""
    error: Floats
    """The largest relative error at each frequency, from every cause."""


class _Level(NamedTuple):
    solver: Prepared
    measure: Measure
    solved: dict[float, tuple[Complexes, Floats]]
    under_way: list[tuple[Floats, Iterator[tuple[Complexes, Floats]]]]
    """Batches of a0 that have been started, each with its answer to come."""


class Convergence:
    """A quantity on the meshes of one band. Nothing is solved twice."""

    def __init__(
        self,
        band: Band,
        quantity: Quantity,
        tolerance: float,
        spread: Spread,
        report: Callable[[int], None],
    ) -> None:
        """``spread`` runs tasks, and ``report`` is told how many frequencies have been solved."""
        self.band, self.quantity, self.tolerance = band, quantity, tolerance
        self._spread, self._report = spread, report
        self.causes: set[str] = set()
        """Why the tolerance was missed, where it was."""
        self._levels: dict[int, _Level | None] = {}
        self._level(1)

    def has_level(self, level: int) -> bool:
        """Whether the level exists and fits in memory."""
        if level < LEVELS and level not in self._levels:
            self._levels[level] = self._build(level)
        return self._levels.get(level) is not None

    def values(self, level: int, a0: Floats) -> Complexes:
        """The values on one level, while other threads go on with what their errors need."""
        return self._solve([level], a0, ahead=[level - 1])[0][0]

    def estimate(self, level: int, a0: Floats) -> Estimate:
        """The values on one level, with their errors."""
        (values, lasting), (coarse, _) = self._solve([level, level - 1], a0)
        ratio = self.band.design.slowest_ratio
        factor = max(SAFETY, 1.5 * ratio / (1 - ratio))
        change = factor * (values - coarse)
        bound = np.abs(change)
        if level > 1:  # two levels that agree by chance, after two that did not, prove little
            ((coarsest, _),) = self._solve([level - 2], a0)
            bound = np.fmax(bound, 0.03 * factor * np.abs(coarse - coarsest))
            bound[np.isnan(change)] = np.inf
        error = ((bound + lasting) / self.quantity.scale(values)).max(axis=1)
        # The first two may agree by chance too, so trust none further than it was designed for.
        designed = self.band.design.target * SAFETY * RATIO ** (level - 1)
        error = np.maximum(error, self.quantity.violation(values)).clip(designed)
        return Estimate(values, change, np.where(np.isfinite(error), error, np.inf))

    def converge(self, a0: Floats) -> tuple[Complexes, Floats]:
        """The values that meet the tolerance, or else the best, with their errors.

        Where a level is much worse than the one before, rounding has taken over. The earlier
        value is kept, and is then trusted no further than the later one.
        """
        level = 1
        values, _, error = self.estimate(level, a0)
        hopeful = np.ones(len(a0), dtype=bool)
        while (short := np.flatnonzero(hopeful & (error > self.tolerance))).size:
            lasting = self.lasting_error(level, a0[short])
            stuck = (lasting > self.tolerance) & (lasting > 0.8 * error[short])
            if stuck.any():
                hopeful[short[stuck]] = False
                self._explain(level, a0[short[stuck]])
                continue
            if not self.has_level(level + 1):
                self._explain(level, a0[short])
                break
            level += 1
            finer, _, finer_error = self.estimate(level, a0[short])
            worse = finer_error > 3 * error[short]
            values[short[~worse]], error[short] = finer[~worse], finer_error
            if worse.any():
                hopeful[short[worse]] = False
                self._explain(level, a0[short[worse]], diverged=True)
        return values, error

    def lasting_error(self, level: int, a0: Floats) -> Floats:
        """The part of the relative error that finer meshes would not lessen."""
        ((values, bound),) = self._solve([level], a0)
        return np.asarray((bound / self.quantity.scale(values)).max(axis=1))

    def _level(self, number: int) -> _Level:
        if not self.has_level(number) or (level := self._levels[number]) is None:
            raise InputError(
                f"the tolerance {self.tolerance:g} needs a mesh too large for memory on this site; "
                "loosen it, lower the frequency, or merge layers, zones or blocks"
            )
        return level

    def _build(self, level: int) -> _Level | None:
        band, mesh = self.band, self.band.design.mesh(level)
        if mesh is None or not _fits(mesh, band):
            return None
        if (prepared := self.quantity.prepare(band, level, mesh)) is None:
            return None
        solver, measure = prepared
        worthwhile = len(band.a0) >= REDUCE_FROM and solver.size <= MAX_REDUCED_SIZE
        cost = USING_COST + FITTING_COST * band.design.wavelengths[1]
        for core in solver.cores if worthwhile else []:
            if core.relative_cost > cost and self.quantity.is_reducible(core.family):
                core.reduced = ReducedCore(REDUCTION_SHARE * self.tolerance)
        return _Level(solver, measure, {}, [])

    def _solve(
        self, numbers: list[int], a0: Floats, ahead: Sequence[int] = ()
    ) -> list[tuple[Complexes, Floats]]:
        """Each level's values and lasting error bounds.

        The levels ``ahead`` are started too, and awaited only while their reduced cores grow.
        """
        while True:
            started = {n: self._start(self._level(n), a0) for n in [*numbers, *ahead]}
            if not any(started[n] for n in numbers):
                break
            awaited = [self._level(n) for n in started if n in numbers or _growing(self._level(n))]
            for level in awaited:
                self._collect(level)
            list(self._spread(ReducedCore.update, [r for one in awaited for r in _growing(one)]))
        levels = map(self._level, numbers)
        pairs = (zip(*(level.solved[one] for one in a0.tolist()), strict=True) for level in levels)
        return [(np.array(values), np.array(bounds)) for values, bounds in pairs]

    def _start(self, level: _Level, a0: Floats) -> bool:
        """Start the level's next batches, unless some are under way. Says if there are any."""
        if not level.under_way:
            batches = _next_batches(level, a0, self.band.design.wavelengths[1])
            measure = partial(measure_or_nan, level.measure, size=self.quantity.size)
            answers = self._spread(measure, batches)
            level.under_way.extend((batch, answers) for batch in batches)
        return bool(level.under_way)

    def _collect(self, level: _Level) -> None:
        while level.under_way:
            batch, answers = level.under_way.pop(0)
            level.solved.update(zip(batch.tolist(), zip(*next(answers), strict=True), strict=True))
            self._report(sum(len(one.solved) for n in (0, 1) if (one := self._levels.get(n))) // 2)

    def _explain(self, level: int, a0: Floats, diverged: bool = False) -> None:
        problem, design = self.band.problem, self.band.design
        active = self.quantity.violation(self._solve([level], a0)[0][0]) > self.tolerance
        lasting = (self.lasting_error(level, a0) > self.tolerance / 2).any()
        if problem.corners.power.min() < 0.75:
            radius, depth = (
                problem.radius * problem.corners.position[problem.corners.power.argmin()]
            )
            cause = (
                f"the stress at the radius {radius:.6g} and the depth {depth:.6g} is too singular "
                "to resolve, as it is where a loose wall ends on much softer soil, or a rigid part "
                "on a much softer block"
            )
        elif active.any() and not diverged:
            cause = "the result is not passive, so a wave mode runs the wrong way"
        elif lasting and problem.truncation is not None:
            cause = "a faint reflection from far down was left out; give deep layers their damping"
        elif a0.all() and (problem.least_damping < 1e-4 or design.omitted_radiation):
            cause = "the soil resonates there, all but undamped; give it a little damping"
        elif diverged or lasting:
            cause = "rounding errors spoil the finer meshes; loosen the tolerance"
        elif level + 1 < LEVELS:
            cause = "a finer mesh would not fit in memory"
        else:
            cause = "the finest meshes still disagree"
        self.causes.add(cause)


def _growing(level: _Level) -> list[ReducedCore]:
    """The level's reduced cores that want more samples, the largest first."""
    return [c.reduced for c in level.solver.cores[::-1] if c.reduced and c.reduced.is_growing]


def _next_batches(level: _Level, a0: Floats, across: float) -> list[Floats]:
    """The frequencies to solve next, for a foundation of so many wavelengths ``across``.

    While a reduced core wants samples, only a few are taken, from all over the band.
    """
    new = np.array([one for one in a0.tolist() if one not in level.solved])
    count = 2 if level.solved else FEWEST_SAMPLES + 2 * bisect(WIDER, across)
    if _growing(level) and len(new) > count:
        spread = np.linspace(0, 1, count + 2)[1:-1] if level.solved else np.linspace(0, 1, count)
        new = new[np.unique(np.round(spread * (len(new) - 1)).astype(int))]
    return in_batches(new, level.solver)


def in_batches(a0: Floats, solver: Prepared) -> list[Floats]:
    """Frequencies to solve together, in at least two batches. The threads have no say in them."""
    size = max(1, min(BATCH_ENTRIES // solver.size**2, math.ceil(len(a0) / 2)))
    count = math.ceil(len(a0) / size)
    return [a0[len(a0) * n // count : len(a0) * (n + 1) // count] for n in range(count)]


def measure_or_nan(measure: Measure, a0: Floats, size: int) -> tuple[Complexes, Floats]:
    """Measure, or give NaN where the equations are singular, as at an undamped resonance."""
    try:
        with np.errstate(all="ignore"):
            return measure(a0)
    except np.linalg.LinAlgError:
        if len(a0) == 1:
            return np.full((1, size), np.nan + 0j), np.full((1, size), np.inf)
        values, bounds = zip(
            *(measure_or_nan(measure, one, size) for one in a0[:, None]), strict=True
        )
        return np.vstack(values), np.vstack(bounds)


def _fits(mesh: Mesh, band: Band) -> bool:
    """Whether the core, judged by its element matrices, and the eigenproblem fit in memory."""
    pairs = ((mesh.orders + 1.0).prod(axis=1) ** 2).sum()
    per_pair = 32 * sum(len(family.components) ** 2 for family in band.problem.families)
    assert mesh.groups is not None
    functions = np.diff(mesh.edge.first[mesh.groups.starts])
    shapes = np.minimum(functions, 12 + mesh.groups.phase / 3).sum()
    return bool(per_pair * pairs <= MAX_BYTES and shapes <= MAX_EDGE_SHAPES)
