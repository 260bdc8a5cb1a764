"""The transmitting boundary of Waas and Kausel, for any harmonic n.

With H the outgoing Hankel function of order n at kr, a Rayleigh mode is U = φx·H′,
V = φx·nH/kr, W = φz·H and a Love mode is U = φy·nH/kr, V = φy·H′. The boundary's stiffness is
F·Ψ⁻¹, where Ψ holds the modes' displacements on it and F their nodal forces.

Two things keep differences of nearly equal numbers away at small kr. The forces are split: one
part holds the horizontal divergence of a Rayleigh mode and the curl of a Love mode, both −kφH,
and the rest, which is local, is added after the inversion. And Ψ holds U + V and U − V, which
go with the Hankel functions of order n − 1 and n + 1 alone.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import hankel2e, jve

from soilspring.boundaries.column import Column
from soilspring.boundaries.edge import Edge
from soilspring.boundaries.modes import Modes, inertia, love_modes, rayleigh_modes
from soilspring.fem.dense import divide
from soilspring.fem.families import Family, U, V
from soilspring.meshes.grid import Complexes, Floats
from soilspring.meshes.jit import kernel
from soilspring.meshes.mesh import Mesh


class Exchange(NamedTuple):
    """The boundary of one family, with waves in both directions: matrices [frequency, row, column].

    An outgoing mode's amplitude is that of H·exp(−Im kr), and an incoming one's that of
    J·exp(Im kr), with r the boundary's radius. Neither then overflows.
    """

    stiffness: Complexes
    loads: Complexes
    """The forces on a fixed edge from each incoming mode."""
    incoming: Complexes
    """Ψ of the incoming modes, with Bessel functions."""
    outgoing: Complexes
    """Ψ of the outgoing ones."""


class TransmittingBoundary:
    """The soil outside the mesh at a few frequencies. One set of modes serves every harmonic."""

    def __init__(self, mesh: Mesh, edge: Edge, omega: Floats) -> None:
        self._edge, self._radius, self.omega = edge, mesh.radius, omega
        # Not cached properties: Python 3.11 holds one lock for all their instances.
        self._love: Modes | None = None
        self._rayleigh: Modes | None = None
        self._hankels: dict[tuple[bool, float], Complexes] = {}
        column = edge.column
        largest = np.sqrt(np.abs(column.slope_xx.diagonal() / column.shear_xx.diagonal()).max())
        # A k² between the smallest and the largest, and far from all of them in direction.
        self._shift = complex(largest / mesh.depth * np.exp(0.3j * np.pi))

    @property
    def love(self) -> Modes:
        """The modes in which the soil moves across their direction."""
        self._love = self._love or love_modes(self._edge, self.omega, self._shift)
        return self._love

    @property
    def rayleigh(self) -> Modes:
        """The modes in which it moves along their direction, and vertically."""
        self._rayleigh = self._rayleigh or rayleigh_modes(self._edge, self.omega, self._shift)
        return self._rayleigh

    @property
    def detuning(self) -> Floats:
        """How far each frequency is from a cut-off, where a mode stands still.

        It is the least, over the modes, of k² over that of a shear wave in the mode's own soil.
        """
        most = np.maximum(*(inertia(m, self._edge.column) for m in (self.love, self.rayleigh)))
        return np.asarray(1 / np.maximum(self.omega**2 * most, 1.0))

    def stiffness(self, family: Family, radius: float | None = None) -> Complexes:
        """The stiffness per radian on the edge's shapes, one component after another.

        The boundary stands at the mesh's own radius, unless another is given.
        """
        radius = float(radius or self._radius)
        displacements, forces = self._on_edge(family, radius, self._outgoing(family, radius))
        divide(forces, displacements)
        _add_local(forces, self._edge.column, family.harmonic, radius)
        return forces

    def exchange(self, family: Family, radius: float) -> Exchange:
        """How incoming waves load the edge, and how outgoing ones follow from its motion."""
        outgoing, stiffness = self._on_edge(family, radius, self._outgoing(family, radius))
        divide(stiffness, outgoing.copy())
        orders = np.arange(family.harmonic - 1, family.harmonic + 2)[:, None, None, None]
        arguments = (modes.wavenumbers * radius for modes in self._modes(family))
        bessels = [jve(orders, x) * np.exp(2 * x.imag.clip(0)) for x in arguments]
        incoming, forces = self._on_edge(family, radius, bessels)
        loads = stiffness @ incoming - forces
        outgoing *= np.exp(-1j * radius * self.wavenumbers(family).real)
        _add_local(stiffness, self._edge.column, family.harmonic, radius)
        return Exchange(stiffness, loads, incoming, outgoing)

    def wavenumbers(self, family: Family) -> Complexes:
        """Those [frequency, 1, mode] of the family's modes: Rayleigh's, and then Love's."""
        return np.concatenate([modes.wavenumbers for modes in self._modes(family)], axis=2)

    def rotated(self, family: Family, displacements: Complexes) -> Complexes:
        """Displacements [..., shape, column] of the edge, with U + V and U − V as in Ψ."""
        if not family.harmonic:
            return displacements
        size = len(self._edge.column.shear_xx)
        u, v, w = np.split(displacements, [size, 2 * size], axis=-2)
        return np.concatenate([u + v, u - v, w], axis=-2)

    def _outgoing(self, family: Family, radius: float) -> list[Complexes]:
        """Each kind of mode's Hankel functions of the orders n − 1, n and n + 1."""
        functions = []
        for modes in self._modes(family):
            highest, key = family.harmonic + 1, (modes is self._love, radius)
            if len(self._hankels.get(key, ())) < highest + 2:
                self._hankels[key] = hankels(modes.wavenumbers * radius, 2 * highest)
            functions.append(self._hankels[key][highest - 1 : highest + 2])
        return functions

    def _modes(self, family: Family) -> list[Modes]:
        kinds = {U: "rayleigh", V: "love"}
        return [getattr(self, kinds[c]) for c in family.components if c in kinds]

    def _on_edge(
        self, family: Family, radius: float, functions: list[Complexes]
    ) -> tuple[Complexes, Complexes]:
        """Ψ, and F less its local part, for each kind of mode's cylinder functions of the orders
        n − 1, n and n + 1."""
        kinds, size = self._modes(family), len(self._edge.column.shear_xx)
        count = sum(modes.shapes.shape[2] for modes in kinds)
        both = np.zeros((2, len(self.omega), count, count), dtype=complex)
        for place, (modes, own) in enumerate(zip(kinds, functions, strict=True)):
            _put_modes(both, *modes, own, size, place, family.harmonic, radius)
        return both[0], both[1]


@kernel
def _put_modes(
    both: Complexes,
    wavenumbers: Complexes,
    shapes: Complexes,
    moments: Complexes,
    functions: Complexes,
    size: int,
    place: int,
    harmonic: int,
    radius: float,
) -> None:
    """Fill in the columns of ``both`` Ψ and F for the modes that come first (``place`` 0) or last.

    ``size`` is the number of horizontal shapes, after which a Rayleigh mode has vertical ones.
    """
    frequencies, count, _ = shapes.shape
    others, is_rayleigh = both.shape[2] - count, count > size
    first, sign = place * others, -1.0 if is_rayleigh else 1.0
    for f in range(frequencies):
        for i in range(count):
            for mode in range(count):
                below, above = functions[0, f, 0, mode], functions[2, f, 0, mode]
                level, slope = functions[1, f, 0, mode], 0.5 * (below - above)
                shape, at = shapes[f, i, mode], first + mode
                force = radius * wavenumbers[f, 0, mode] * moments[f, i, mode]
                if i >= size:
                    both[0, f, others + i, at] = level * shape
                    both[1, f, others + i, at] = -slope * force
                    continue
                both[0, f, i, at] = (below if harmonic else slope) * shape
                if harmonic:
                    both[0, f, size + i, at] = sign * above * shape
                both[1, f, place * size + i, at] = level * force


@kernel
def _add_local(stiffness: Complexes, column: Column, harmonic: int, radius: float) -> None:
    """Turn F·Ψ⁻¹ without its local part into the whole stiffness on U, V and W."""
    (frequencies, count, _), size = stiffness.shape, len(column.shear_xx)
    first_vertical = 2 * size if harmonic else size
    for f in range(frequencies):
        for i in range(count):
            for j in range(size if harmonic else 0):
                plus, minus = stiffness[f, i, j], stiffness[f, i, size + j]
                stiffness[f, i, j], stiffness[f, i, size + j] = plus + minus, plus - minus
        for i in range(size):
            for j in range(size):
                local = 2 * column.shear_xx[i, j]
                stiffness[f, i, j] += local
                if harmonic:
                    stiffness[f, size + i, size + j] += local
                    stiffness[f, i, size + j] -= harmonic * local
                    stiffness[f, size + i, j] -= harmonic * local
            for j in range(count - first_vertical):
                stiffness[f, i, first_vertical + j] -= radius * column.lame_xz[i, j]
                stiffness[f, first_vertical + j, i] -= radius * column.shear_zx[j, i]


def hankels(x: Complexes, highest: int) -> Complexes:
    """The Hankel functions of the second kind and the orders from −1 to ``highest``, times exp(ix).

    An undamped backward wave lies on the branch cut, where rounding would pick the side. The
    reflection formula always takes the side that damping leads to.
    """
    backward = x.real < 0
    mirrored = np.where(backward, -x.conj(), x)
    h0, h1 = hankel2e(0, mirrored), hankel2e(1, mirrored)
    if backward.any():
        h0, h1 = np.where(backward, -h0.conj(), h0), np.where(backward, h1.conj(), h1)
    rising = [-h1, h0, h1]
    for order in range(1, highest):
        rising.append(2 * order / x * rising[-1] - rising[-2])
    return np.array(rising)
