"""The steady state under a machine's loads, harmonic by harmonic."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from soilspring._analysis.blas import one_thread
from soilspring._response.equations import Equations, error_floor, times
from soilspring._response.flexible import receptance, top_motion, top_transport
from soilspring._response.inertia import Inertia
from soilspring._response.loads import MachineLoad, load_vector
from soilspring._response.motions import DIRECTIONS, transport
from soilspring._response.soil import Soil

MOST_CYCLES, SAMPLES_PER_CYCLE = 64, 72
"""Harmonics that take more cycles to repeat are taken to meet in phase. The samples find the
peak of the others to 0.1%."""


class SteadyState(NamedTuple):
    """Arrays of (speed, harmonic, point, motion), and of (speed, harmonic, direction)."""

    displacement: NDArray[Any]
    error: NDArray[np.float64]
    soil_force: NDArray[Any]


@dataclass(frozen=True)
class Vibration:
    """The system under its loads, watched at some points of the foundation."""

    soil: Soil
    inertia: Inertia
    loads: Sequence[MachineLoad]
    points: Sequence[Sequence[float]]

    @property
    def harmonics(self) -> list[float]:
        """The loads' frequencies over the speed."""
        return sorted({load.harmonic for load in self.loads})

    @property
    def motions(self) -> list[str]:
        """Those of a point, and then those of each structure's top."""
        tops = (f"top_{axis}{suffix}" for suffix in self.inertia.structures for axis in "xy")
        return [*DIRECTIONS, *tops]

    @property
    def lengths(self) -> NDArray[np.float64]:
        """What turns each of ``motions`` into a translation."""
        return self.soil.lengths(self.motions)

    def __call__(self, speed: NDArray[np.float64]) -> SteadyState:
        each = (self._harmonic(harmonic, harmonic * speed) for harmonic in self.harmonics)
        with one_thread():
            return SteadyState(*(np.stack(parts, axis=1) for parts in zip(*each, strict=True)))

    def _harmonic(self, harmonic: float, frequency: NDArray[np.float64]) -> SteadyState:
        structures = list(self.inertia.structures.values())
        tops = [top_motion(structure, frequency) for structure in structures]
        force = np.zeros((frequency.size, 6), complex)
        on_fixed_base = np.zeros((frequency.size, len(self.motions)), complex)
        for load in (load for load in self.loads if load.harmonic == harmonic):
            vector = load_vector(load, frequency)
            if load.structure is None:
                force += vector @ transport(load.point)
                continue
            # By reciprocity, a force on top reaches the base as the base's motion reaches the top.
            index, lateral = load.structure - 1, vector[:, :2]
            force += times(tops[index].mT, lateral)
            force += vector[:, 2:] @ top_transport(structures[index])[2:]
            bent = receptance(structures[index], frequency)[:, None] * lateral
            on_fixed_base[:, 6 + 2 * index :][:, :2] += bent
        rows = np.zeros((len(self.points), frequency.size, len(self.motions), 6), complex)
        rows[:, :, :6] = np.array([transport(point) for point in self.points])[:, None]
        if tops:
            rows[:, :, 6:] = np.concatenate(tops, axis=1)
        equations = Equations(self.soil, self.inertia, frequency)
        foundation = equations.loaded(force)
        displacement = times(rows, foundation) + on_fixed_base
        bound = equations.stiffness_error(rows, foundation)
        error = bound / error_floor(abs(displacement), self.lengths)
        on_soil = times(equations.stiffness, foundation)
        return SteadyState(displacement.swapaxes(0, 1), error.swapaxes(0, 1), on_soil)


def peak_of_sum(amplitudes: NDArray[Any], harmonics: Sequence[float]) -> NDArray[np.float64]:
    """The largest value in time of all harmonics together, which run along the second axis."""
    ratios = [Fraction(each / harmonics[0]).limit_denominator(MOST_CYCLES) for each in harmonics]
    cycles = math.lcm(*(ratio.denominator for ratio in ratios)) * np.array(harmonics) / harmonics[0]
    if len(cycles) == 1 or cycles[-1] > MOST_CYCLES or abs(cycles - cycles.round()).max() > 1e-9:
        return np.asarray(abs(amplitudes).sum(axis=1))
    angle = np.linspace(0, 2 * math.pi, SAMPLES_PER_CYCLE * round(cycles[-1]), endpoint=False)
    turns = np.exp(1j * np.outer(cycles, angle))
    return np.array(
        [abs((np.moveaxis(one, 0, -1) @ turns).real).max(axis=-1) for one in amplitudes]
    )
