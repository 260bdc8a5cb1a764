"""The Love and Rayleigh modes of a soil column, each taken in its outgoing direction.

Every array runs first over a few frequencies, which are solved together.
"""

import math
from typing import NamedTuple

import numpy as np

from soilspring.boundaries.column import Column
from soilspring.boundaries.edge import Edge
from soilspring.fem.dense import divide
from soilspring.meshes.grid import Complexes, Floats
from soilspring.meshes.jit import kernel
from soilspring.meshes.mesh import PML_ANGLE

NEAR_REAL = 0.01
"""Within this angle of the real axis, a mode's direction is that of its group velocity. It is
above the error of a wavenumber on the coarsest mesh."""


class Modes(NamedTuple):
    """Waves exp(i(ωt − kr))."""

    wavenumbers: Complexes
    """[frequency, 1, mode]"""
    shapes: Complexes
    """[frequency, horizontal shape and then any vertical one, mode]"""
    moments: Complexes
    """The same, times the A of their direction: the modulus's moments on the shapes."""


def love_modes(edge: Edge, omega: Floats, shift: complex) -> Modes:
    """Solve (k²A + C)φ = 0, and turn each k outwards."""
    column = edge.column
    pencil = np.array([column.shear_xx, column.slope_xx, column.mass_xx])
    squares, shapes = _eigenpairs(pencil, omega, shift)
    # Loss and a perfectly matched layer both turn k² clockwise, and no Love wave runs backwards.
    wavenumbers = np.sqrt(1j * squares) * np.exp(-0.25j * np.pi)
    return Modes(wavenumbers, shapes, column.shear_xx @ shapes)


def rayleigh_modes(edge: Edge, omega: Floats, shift: complex) -> Modes:
    """Solve the pencil that is linear in k² for (φx, kφz), and turn each k outwards."""
    column, (size, down) = edge.column, edge.column.lame_xz.shape
    x, z = slice(size), slice(size, None)
    a, stiffness, mass = pencil = np.zeros((3, size + down, size + down), complex)
    a[x, x], stiffness[x, x], mass[x, x] = column.a_x, column.slope_xx, column.mass_xx
    a[z, z], stiffness[z, z], mass[z, z] = column.shear_zz, column.slope_zz, column.mass_zz
    stiffness[x, z] = a.T[x, z] = column.b
    squares, shapes = _eigenpairs(pencil, omega, shift)
    wavenumbers, moments = np.sqrt(squares), np.empty_like(shapes)
    _turn_outwards(wavenumbers, shapes, column, edge.in_pml, omega)
    for part in (x, z):
        np.matmul(a[part, part], shapes[:, part], out=moments[:, part])
    return Modes(wavenumbers, shapes, moments)


def _eigenpairs(pencil: Complexes, omega: Floats, shift: complex) -> tuple[Complexes, Complexes]:
    """The roots k² of det(k²A + K − ω²M) = 0, and their vectors, for the ``pencil`` A, K and M.

    A deep mesh has roots of very different sizes. Inverting about a ``shift`` in the middle of
    their range keeps the relative error small at both ends.
    """
    transposed, scale = _inverted(pencil, omega, shift)
    inverses, vectors = np.linalg.eig(transposed.mT)
    vectors *= scale
    return shift - 1 / inverses[:, None], vectors


@kernel
def _inverted(pencil: Complexes, omega: Floats, shift: complex) -> tuple[Complexes, Floats]:
    """The transpose of (shift·A + K − ω²M)⁻¹·A, once the unknowns are scaled; and their scales."""
    size = pencil.shape[1]
    shifted = np.empty((len(omega), size, size), np.complex128)
    a, scale = np.empty(shifted.shape, np.complex128), np.empty((len(omega), size, 1))
    for f in range(len(omega)):
        omega2 = omega[f] ** 2
        for i in range(size):
            diagonal = pencil[1, i, i] - omega2 * pencil[2, i, i]
            scale[f, i, 0] = (abs(diagonal) + abs(shift * pencil[0, i, i])) ** -0.5
        for i in range(size):
            for j in range(size):
                both = scale[f, i, 0] * scale[f, j, 0]
                c = pencil[1, i, j] - omega2 * pencil[2, i, j]
                shifted[f, j, i] = (c + shift * pencil[0, i, j]) * both
                a[f, j, i] = pencil[0, i, j] * both
    divide(a, shifted)
    return a, scale


@kernel
def _turn_outwards(
    wavenumbers: Complexes, shapes: Complexes, column: Column, pml: Column, omega: Floats
) -> None:
    """Reverse each k, given with Re k ≥ 0, whose mode runs towards the core; and turn kφz into φz.

    An outgoing mode decays outwards: Im k < 0. That test fails in two ways. The decay of an
    undamped wave is lost in the mesh's error, so near the real axis its group velocity decides,
    which also finds the backward waves. And a perfectly matched layer adds modes of its own, whose
    wavenumbers it turns upwards. They are told from the site's by depending on its stretch,
    and their turn is taken back.
    """
    size, shape = len(column.mass_xx), np.empty(shapes.shape[1], np.complex128)
    x, z = shape[:size], shape[size:]
    for f in range(len(omega)):
        for mode in range(len(shape)):
            k = wavenumbers[f, 0, mode]
            for i in range(len(shape)):
                shape[i] = shapes[f, i, mode] * (1 if i < size else k.conjugate() / abs(k) ** 2)
            angle = math.atan2(k.imag, k.real)
            if -NEAR_REAL <= angle <= NEAR_REAL + PML_ANGLE * (len(pml.mass_xx) > 0):
                along, mass = _energies(column, x, z, omega[f])
                power = k * along + _form(z, column.shear_zx, x) - _form(x, column.lame_xz, z)
                phase_over_group = (mass * power.conjugate()).real / (abs(k) * abs(power) ** 2)
                angle -= NEAR_REAL * min(max(phase_over_group, -1.0), 1.0)
                along, mass = _energies(pml, x, z, omega[f])
                across = mass + _form(x, pml.slope_xx, x) + _form(z, pml.slope_zz, z)
                sensitivity = abs(k * k * along - across) / abs(2 * k * power)  # |dlnk/dlnstretch|
                angle -= PML_ANGLE * min(2 * sensitivity, 1.0) * (phase_over_group > -1)
            sign = 1.0 if angle < 0 else -1.0
            wavenumbers[f, 0, mode] = sign * k
            for i in range(size, len(shape)):
                shapes[f, i, mode] = sign * shape[i]


@kernel
def _energies(column: Column, x: Complexes, z: Complexes, omega: float) -> tuple[complex, complex]:
    """φᵀAφ and ω²φᵀMφ."""
    along = _form(x, column.lame_xx, x) + 2 * _form(x, column.shear_xx, x)
    mass = _form(x, column.mass_xx, x) + _form(z, column.mass_zz, z)
    return along + _form(z, column.shear_zz, z), omega**2 * mass


@kernel
def _form(left: Complexes, matrix: Complexes, right: Complexes) -> complex:
    """leftᵀ·matrix·right, on as many of the vectors' last entries as the matrix spans."""
    total, (rows, columns) = 0j, matrix.shape
    last = right[len(right) - columns :]
    for i in range(rows):
        row = 0j
        for j in range(columns):
            row += matrix[i, j] * last[j]
        total += left[len(left) - rows + i] * row
    return total


def inertia(modes: Modes, column: Column) -> Floats:
    """The largest, over the modes, of ∫ρ|φ|²/(|k|²∫μ|φ|²)."""

    def energy(horizontal: Complexes, vertical: Complexes) -> Complexes:
        x, z = np.split(modes.shapes, [len(horizontal)], axis=1)
        forces = np.hstack([horizontal @ x, vertical @ z if z.size else z])
        return np.asarray((modes.shapes.conj() * forces).sum(axis=1, keepdims=True))

    ratio = energy(column.mass_xx, column.mass_zz) / energy(column.shear_xx, column.shear_zz)
    return np.asarray(np.abs(ratio / modes.wavenumbers**2).max(axis=(1, 2)))
