"""Each quantity of an earthquake response, per unit free-field acceleration at the surface."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from soilspring._analysis.blas import one_thread
from soilspring._response.equations import Equations, times
from soilspring._response.flexible import apparent_mass, drift, top_motion
from soilspring._response.inertia import Inertia, balanced_sum
from soilspring._response.motions import ROTATIONS, wave_motions
from soilspring._response.soil import Soil

AT_ONCE = 4096
"""Frequencies solved together, which bounds the memory of their matrices."""
_ON_SOIL = {
    "sway": ("soil_shear", "the total horizontal force on the soil"),
    "rocking": ("soil_moment", "the total moment on the soil, about the reference point"),
    "vertical": ("soil_axial", "the total upward force on the soil, without the weight"),
    "torsion": ("soil_torque", "the total torque on the soil"),
    "cross_sway": ("cross_soil_shear", "the total force on the soil, across the sway"),
    "cross_rocking": ("cross_soil_moment", "the total moment on the soil, across the rocking"),
}


class Ratios(NamedTuple):
    """Arrays of (frequency, quantity)."""

    acceleration: NDArray[Any]
    error: NDArray[Any]
    deformation: NDArray[Any]
    delivered: NDArray[Any]


class Deformation(NamedTuple):
    """A displacement or a force over frequency, with its long name and units."""

    values: NDArray[Any]
    long_name: str
    units: str


@dataclass(frozen=True)
class Transfer:
    """The system under one kind of wave."""

    soil: Soil
    inertia: Inertia
    wave: str

    @property
    def motions(self) -> list[str]:
        """The columns of ``acceleration`` and ``error``."""
        return ["free_field", "input", *self._rows(np.zeros(0))]

    @property
    def lengths(self) -> NDArray[np.float64]:
        """What turns each of ``motions`` into a translation."""
        return self.soil.lengths(self.motions)

    @property
    def deformations(self) -> dict[str, tuple[str, str]]:
        """The columns of ``deformation``, each with its long name and units."""
        empty = self._deformations(np.zeros(0), np.zeros((0, 6)), np.zeros((0, 6)))
        return {name: (one.long_name, one.units) for name, one in empty.items()}

    @property
    def units(self) -> list[str]:
        """The kind of each column of ``acceleration``, and then of ``deformation``."""
        return ["m/s2"] * len(self.motions) + [unit for _, unit in self.deformations.values()]

    def __call__(self, frequency: NDArray[np.float64]) -> Ratios:
        parts = np.array_split(frequency, math.ceil(frequency.size / AT_ONCE))
        with one_thread():
            return Ratios(*map(np.concatenate, zip(*map(self._solve, parts), strict=True)))

    @property
    def _planes(self) -> tuple[str, ...]:
        """The prefixes of the vertical planes in which there can be motion."""
        return ("",) if self.soil.is_axisymmetric and self.inertia.is_centred else ("", "cross_")

    @property
    def _vectors(self) -> dict[str, NDArray[np.float64]]:
        return {
            name: vector
            for name, vector in wave_motions(self.wave).items()
            if "cross_" in self._planes or not name.startswith("cross_")
        }

    def _solve(self, frequency: NDArray[np.float64]) -> Ratios:
        equations = Equations(self.soil, self.inertia, frequency)
        delivered, delivered_error = self.soil.input_motion(frequency)
        total, relative = equations.shaken(delivered)
        rows = np.stack(list(self._rows(frequency).values()), axis=1)
        bound = equations.stiffness_error(rows, total - delivered)
        bound += equations.input_error(rows, delivered_error)
        recorded = self._vectors["vertical" if self.wave == "P" else "sway"]
        ones, others = np.ones(frequency.size), self._deformations(frequency, total, relative)
        return Ratios(
            np.column_stack([ones, delivered @ recorded, times(rows, total)]),
            np.column_stack([0 * ones, delivered_error @ recorded, bound]),
            np.column_stack([one.values for one in others.values()]),
            delivered,
        )

    def _rows(self, frequency: NDArray[np.float64]) -> dict[str, NDArray[Any]]:
        """Each motion of the foundation and of the tops, per unit of the foundation's six."""
        vectors = self._vectors
        rows = {name: np.tile(vector, (frequency.size, 1)) for name, vector in vectors.items()}
        for suffix, structure in self.inertia.structures.items():
            top = top_motion(structure, frequency)
            rows |= {f"{p}top{suffix}": vectors[f"{p}sway"][:2] @ top for p in self._planes}
        return rows

    def _deformations(
        self, frequency: NDArray[np.float64], total: NDArray[Any], relative: NDArray[Any]
    ) -> dict[str, Deformation]:
        """From the foundation's ``total`` acceleration and its ``relative`` displacement."""
        vectors, found = self._vectors, {}
        for name, vector in vectors.items():
            words = f"{name} relative to the input motion", "rad" if name in ROTATIONS else "m"
            found[f"relative_{name}"] = Deformation(relative @ vector, *words)
        masses = {}
        for suffix, structure in self.inertia.structures.items():
            masses[suffix] = apparent_mass(structure, frequency)
            bent = times(drift(structure, frequency), total)
            for plane in self._planes:
                words = "the top's displacement from its rigid position", "m"
                values = bent @ vectors[f"{plane}sway"][:2]
                found[f"{plane}drift{suffix}"] = Deformation(values, *words)
        if masses and "" not in masses:
            masses[""] = balanced_sum(masses.values())
        for suffix, mass in masses.items():
            force = -times(mass, total)
            for plane in self._planes:
                words = "the structure's force on the foundation", "N"
                values = force @ vectors[f"{plane}sway"]
                found[f"{plane}base_shear{suffix}"] = Deformation(values, *words)
                words = "the structure's moment about the reference point", "N m"
                values = force @ vectors[f"{plane}rocking"]
                found[f"{plane}base_moment{suffix}"] = Deformation(values, *words)
        force = -times(
            balanced_sum([self.inertia.rigid_matrix(), masses.get("", np.zeros((6, 6)))]), total
        )
        for motion, vector in vectors.items():
            name, long_name = _ON_SOIL[motion]
            found[name] = Deformation(
                force @ vector, long_name, "N m" if motion in ROTATIONS else "N"
            )
        return found
