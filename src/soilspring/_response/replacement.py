"""The fixed-base oscillator that stands in for a structure on soil."""

import math
import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from soilspring._analysis.blas import one_thread
from soilspring._response.curves import SEARCHED, knots
from soilspring._response.equations import Equations, times
from soilspring._response.flexible import apparent_mass, drift, motion_of_mass
from soilspring._response.inertia import Inertia
from soilspring._response.soil import Soil
from soilspring._response.structure import Oscillator, Structure

OWN_SHARE = 0.5
"""A mode is the structure's if the structure has more than this share of its kinetic energy."""
SHAPE_ITERATIONS = 4
"""Enough to part two tuned modes: against eigenvalues, the damping is then within 5%, not 30%."""
RIVAL_DRIFT = 1.5
"""Another resonance is mentioned if the drift there is this many times that in the structure's."""


@one_thread()
def replacement_oscillator(
    soil: Soil, inertia: Inertia, structure: Structure, sway: NDArray[np.float64]
) -> tuple[float, float]:
    """The period and the damping ratio of the structure's first mode on the soil, or NaN.

    ``sway`` is the unit vector of the direction. A load on the structure alone finds the modes and
    their shapes. A load in the shape of one then excites no other: the drift lags by a
    quarter-cycle at its period, and is there 1/(2ζ) times the static drift on a fixed base. On a
    massless foundation, that is the classical replacement oscillator.

    A warning says if there is no such mode, or if ground motion gives more drift in another.
    """
    top = 2 / structure.period
    frequency = np.union1d(knots(0, top, SEARCHED), knots(0, min(top, soil.highest), SEARCHED))
    system = _System(soil, inertia, structure, frequency)
    total, _ = system.equations.shaken(sway)
    shaken = abs(times(system.drift, total) @ sway[:2])
    strongest = f"{1 / frequency[1 + shaken[1:].argmax()]:.3g} s"
    on_structure = _Load(soil, inertia, structure, sway, on_masses=np.zeros(6))
    for estimate in on_structure.resonances(system):
        modal, natural = on_structure, estimate
        for _ in range(SHAPE_ITERATIONS):
            modal = modal.in_shape_at(natural)
            natural = min(modal.resonances(system), key=lambda f: abs(f - estimate), default=0)
        if natural and modal.energy_share(natural) > OWN_SHARE:
            if shaken.max() > RIVAL_DRIFT * shaken[abs(frequency / natural - 1) < 0.1].max():
                _warn(
                    f"the structure's own mode is at {1 / natural:.3g} s, but ground motion gives "
                    f"it more drift at {strongest}, where it rides on the foundation, so its "
                    "effective period and damping do not describe its response"
                )
            return 1 / natural, abs(modal.inverse_gain(natural).imag) / 2
    peak = f" (its drift peaks at {strongest})" if shaken.argmax() else ""
    _warn(
        f"the structure has no mode of its own on this foundation{peak}, so its effective period "
        "and damping are NaN"
    )
    return math.nan, math.nan


def _warn(finding: str) -> None:
    warnings.warn(f"{finding}; the histories and spectra are not affected", stacklevel=6)


class _System:
    """All that does not depend on the load, at some frequencies."""

    def __init__(
        self, soil: Soil, inertia: Inertia, structure: Structure, frequency: NDArray[np.float64]
    ) -> None:
        self.frequency, self.equations = frequency, Equations(soil, inertia, frequency)
        self.apparent_mass = apparent_mass(structure, frequency)
        self.drift = drift(structure, frequency)


@dataclass(frozen=True)
class _Load:
    """The inertia forces of a unit sway of the structure, and of ``on_masses`` of the rest."""

    soil: Soil
    inertia: Inertia
    structure: Structure
    sway: NDArray[np.float64]
    on_masses: NDArray[Any]

    def resonances(self, system: _System) -> list[float]:
        """Where the drift comes to lag the load by a quarter-cycle."""
        lagging = self._inverse_gains(system).real < 0
        return [
            brentq(lambda f: self.inverse_gain(f).real, *system.frequency[index:][:2])
            for index in np.flatnonzero(lagging[1:] & ~lagging[:-1])
        ]

    def inverse_gain(self, frequency: float) -> complex:
        """The static drift of the first fixed-base mode over the drift."""
        return complex(self._inverse_gains(self._at(frequency))[0])

    def _inverse_gains(self, system: _System) -> NDArray[Any]:
        participation = 1 if isinstance(self.structure, Oscillator) else 4 / math.pi
        static = -participation * (self.structure.period / (2 * math.pi)) ** 2
        return np.asarray(static / (self._response(system)[1] @ self.sway[:2]))

    def in_shape_at(self, frequency: float) -> "_Load":
        """The load whose shape is that of this one's response."""
        foundation, structure = self._shape(frequency)
        return replace(self, on_masses=foundation / (structure @ self.sway[:2]).mean())

    def energy_share(self, frequency: float) -> float:
        """The structure's share of the kinetic energy."""
        foundation, structure = self._shape(frequency)
        own = self.structure.mass * np.mean(abs(structure) ** 2, axis=0).sum()
        return float(
            own / (own + abs(foundation.conj() @ self.inertia.rigid_matrix() @ foundation))
        )

    def _shape(self, frequency: float) -> tuple[NDArray[Any], NDArray[Any]]:
        [foundation], [top] = self._response(self._at(frequency))
        return foundation, motion_of_mass(self.structure, foundation, top)

    def _at(self, frequency: float) -> _System:
        return _System(self.soil, self.inertia, self.structure, np.array([frequency]))

    def _response(self, system: _System) -> tuple[NDArray[Any], NDArray[Any]]:
        """The foundation's displacement, and the drift along x and y."""
        force = system.apparent_mass @ self.sway + self.inertia.rigid_matrix() @ self.on_masses
        foundation = system.equations.loaded(-force)
        felt = self.sway - (2 * math.pi * system.frequency[:, None]) ** 2 * foundation
        return foundation, times(system.drift, felt)
