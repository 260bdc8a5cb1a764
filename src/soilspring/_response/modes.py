"""The natural frequencies and damping ratios of the foundation, its soil and what it carries.

The soil's springs and dashpots depend on frequency. With those of one frequency the system has
ordinary complex modes, and a mode counts where its own frequency |λ|/2π is that very one.
"""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from scipy.linalg import block_diag
from scipy.optimize import brentq
from scipy.sparse.csgraph import connected_components

from soilspring._analysis.blas import one_thread
from soilspring._model.conventions import label
from soilspring._response.curves import knots
from soilspring._response.flexible import lever, top_transport, wall_levers
from soilspring._response.inertia import Inertia
from soilspring._response.motions import DIRECTIONS, transport
from soilspring._response.soil import Soil
from soilspring._response.structure import Oscillator, Structure

SEARCHED = 301
MOST_WALL_MODES, SPARE_WALL_MODES = 10, 6
"""The search ends above a wall's tenth mode. Those past its end still lend their flexibility."""


def natural_modes(soil: Soil, inertia: Inertia, low: float) -> xr.Dataset:
    """The modes from ``low`` up to the highest frequency solved, over ``mode``."""
    walls = [one for one in inertia.structures.values() if not isinstance(one, Oscillator)]
    high = min([soil.highest, *(2 * MOST_WALL_MODES / wall.period for wall in walls)])
    found: list[tuple[float, float, str]] = []
    if high > low:
        system = _System(soil, inertia, high)
        # Hysteretic damping has no dashpot at 0 Hz.
        frequency = knots(max(low, 1e-6 * high), high, SEARCHED)
        with one_thread():
            for unknowns in system.uncoupled_parts(frequency):
                found += system.modes(unknowns, frequency)
    found.sort(key=lambda mode: (float(f"{mode[0]:.6g}"), mode[2]))
    columns = {
        "natural_frequency": (float, label("undamped natural frequency of the system", "Hz")),
        "natural_damping": (float, label("damping ratio of the mode")),
        "natural_motion": (str, label("motion with most of the mode's kinetic energy")),
    }
    return xr.Dataset(
        {
            name: ("mode", np.array([mode[index] for mode in found], kind), attrs)
            for index, (name, (kind, attrs)) in enumerate(columns.items())
        },
        attrs={"lowest_mode_sought": float(low), "highest_mode_sought": float(max(low, high))},
    )


@dataclass(frozen=True)
class _FixedBaseModes:
    """A structure in one direction. Its unknowns are the foundation's six, then its modes."""

    mass: NDArray[np.float64]
    stiffness: NDArray[Any]
    """Of each mode; complex if the damping is hysteretic."""
    dashpot: NDArray[np.float64]


def _fixed_base_modes(structure: Structure, axis: int, high: float) -> _FixedBaseModes:
    omega, mass = 2 * math.pi / structure.period, structure.mass
    if isinstance(structure, Oscillator):
        moves = np.append(lever(structure)[axis], 1)
        spring, dashpot = mass * omega**2, 2 * structure.damping * mass * omega
        return _FixedBaseModes(
            mass * np.outer(moves, moves), np.array([spring]), np.array([dashpot])
        )
    order = 2 * np.arange(math.ceil(high * structure.period / 2) + SPARE_WALL_MODES) + 1
    points, weights = np.polynomial.legendre.leggauss(2 * order[-1])
    level = (1 + points[:, None]) / 2
    foot, turn = wall_levers(structure)
    moves = np.hstack([foot[axis] + turn[axis] * level, np.sin(math.pi / 2 * order * level)])
    stiffness = mass / 2 * (order * omega) ** 2 * (1 + 2j * structure.damping)
    return _FixedBaseModes(mass * moves.T * weights / 2 @ moves, stiffness, np.zeros(order.size))


class _System:
    """The foundation's six unknowns, followed by the structures' fixed-base modes."""

    def __init__(self, soil: Soil, inertia: Inertia, high: float) -> None:
        self._soil, self._rigid = soil, inertia.rigid_matrix()
        parts = {
            f"top_{name}{suffix}": _fixed_base_modes(structure, axis, high)
            for suffix, structure in inertia.structures.items()
            for axis, name in enumerate("xy")
        }
        for structure in inertia.structures.values():
            rising = top_transport(structure)[2]
            self._rigid += structure.mass * np.outer(rising, rising)
        self._stiffness = np.concatenate([np.zeros(6), *(p.stiffness for p in parts.values())])
        self._dashpot = np.concatenate([np.zeros(6), *(p.dashpot for p in parts.values())])
        self._mass = block_diag(self._rigid, np.zeros((self._stiffness.size - 6,) * 2))
        self._parts, end = {}, 6
        for name, part in parts.items():
            own = np.r_[:6, end : (end := end + part.stiffness.size)]
            self._mass[np.ix_(own, own)] += part.mass
            self._parts[name] = own, part.mass

    def uncoupled_parts(self, frequency: NDArray[np.float64]) -> list[NDArray[np.intp]]:
        """Sets of unknowns to solve apart, or equal modes along x and y would come out mixed."""
        joined = self._mass != 0
        joined[:6, :6] |= self._soil.stiffness(frequency)[0].any(axis=0)
        count, part = connected_components(joined)
        return [np.flatnonzero(part == number) for number in range(count)]

    def modes(
        self, unknowns: NDArray[np.intp], frequency: NDArray[np.float64]
    ) -> list[tuple[float, float, str]]:
        """The frequency, damping ratio and main motion of each mode of these unknowns."""

        def excess(rank: int, hertz: float) -> float:
            return float(self._excess(unknowns, np.array([hertz]))[0, rank])

        found, above = [], self._excess(unknowns, frequency) > 0
        for step, rank in np.argwhere(above[1:] & ~above[:-1]):
            natural = brentq(partial(excess, rank), *frequency[step : step + 2], rtol=1e-9)
            roots, vectors = np.linalg.eig(self._companion(unknowns, np.array([natural]))[0])
            chosen = np.lexsort((roots.imag, abs(roots)))[rank]
            if (root := roots[chosen]).imag > 0:  # one of each pair; a real root does not oscillate
                shape = np.zeros(len(self._mass), complex)
                shape[unknowns] = vectors[: unknowns.size, chosen]
                found.append((natural, abs(root.real / abs(root)), self._main_motion(shape)))
        return found

    def _excess(self, unknowns: NDArray[np.intp], frequency: NDArray[np.float64]) -> NDArray[Any]:
        """ω/|λ| - 1 of each root, in order, which makes each column continuous in frequency."""
        return np.sort(abs(np.linalg.eigvals(self._companion(unknowns, frequency)))) - 1

    def _companion(
        self, unknowns: NDArray[np.intp], frequency: NDArray[np.float64]
    ) -> NDArray[Any]:
        """The matrices whose eigenvalues are ω/λ, a form that allows unknowns without mass."""
        omega = 2 * math.pi * frequency[:, None, None]
        own = self._stiffness + 1j * omega * self._dashpot
        impedance = own * np.eye(own.shape[-1])
        impedance[:, :6, :6] = self._soil.stiffness(frequency)[0]
        impedance = impedance[:, unknowns[:, None], unknowns]
        inertia, size = omega**2 * self._mass[np.ix_(unknowns, unknowns)], unknowns.size
        upper = -np.linalg.solve(impedance.real, np.concatenate([impedance.imag, inertia], axis=2))
        return np.concatenate([upper, np.broadcast_to(np.eye(size, 2 * size), upper.shape)], axis=1)

    def _main_motion(self, shape: NDArray[Any]) -> str:
        """Of the structures' sway, and the motions of the rigid masses about their centre."""
        rigid = self._rigid
        moments = np.array([rigid[1, 5], rigid[2, 3], rigid[0, 4]])
        centre = moments / rigid[0, 0] if rigid[0, 0] else np.zeros(3)
        from_centre = transport(-centre)
        about = np.einsum("ji,jk,ki->i", from_centre, rigid, from_centre)
        shares = about * abs(transport(centre) @ shape[:6]) ** 2
        energy = dict(zip(DIRECTIONS, shares, strict=True))
        for name, (own, mass) in self._parts.items():
            energy[name] = abs(shape[own].conj() @ mass @ shape[own])
        return max(energy, key=energy.__getitem__)
