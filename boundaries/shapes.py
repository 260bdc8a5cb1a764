"""Few shape functions for a group of the edge's elements.

The eigenproblem costs the cube of their number. Away from the foundation the field is made
of the slowly decaying modes alone, so a group of elements, however finely graded or thinly
layered, needs only the shapes that such modes can take within it. These are found by
solving the group's own wave equation at a few wavenumbers and frequencies.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from soilspring.boundaries.column import Column
from soilspring.meshes.grid import Complexes, Floats, Integers, Line
from soilspring.meshes.jit import kernel

DECAYS = (1.2, 3.0, 5.5, 9.0)
"""Sampled evanescent modes, as |k| times the distance that they have travelled. Beyond 9 a mode
keeps under 10⁻⁷ of its energy."""

WAVES = ((1.0, 0.15), (1.0, 0.65), (1.0, 1.15), (0.6, 0.4))
"""Sampled travelling modes, as shares of the highest frequency and of its largest wavenumber."""

PHASE_STEP = 3.0
"""In a deep group, further samples differ by this many radians over its depth: just under the π
at which two become independent."""


class Sample(NamedTuple):
    """A mode whose shapes are wanted."""

    wavenumber: complex
    omega2: complex
    weight: float
    """Its amplitude, relative to those that matter most."""


def evanescent(distance: float) -> list[Sample]:
    """The static modes that reach this far."""
    turn = cmath.exp(-1.2j)
    return [Sample(decay / distance * turn, 0, math.exp(-decay) * decay**1.5) for decay in DECAYS]


def travelling(omega: float, slowness: Floats, heights: Floats, phase: float) -> list[Sample]:
    """The waves in elements of this ``slowness`` [S or P, element].

    Each kind is sampled up to the frequency at which it has the group's ``phase``, since damping
    has removed any shorter wave. Shear waves are sampled at every angle. Steep compression waves
    are sampled too: in saturated soil they are far longer, and they alone reach the deep groups.
    Every ω² is complex, so that no group resonates.
    """
    times = (slowness @ heights).tolist()
    shear, compression = (min(omega, max(phase, 1.0) / time) for time in times)
    largest = shear * min(float(slowness[0].max()), 4 * times[0] / float(heights.sum()))
    waves = [(shear * share, largest * k) for share, k in WAVES]
    count = math.floor(shear * times[0] / PHASE_STEP)
    waves += [(shear, largest * math.sqrt(1 - ((n + 0.5) / count) ** 2)) for n in range(count)]
    count, least = math.ceil(compression * times[1] / PHASE_STEP), float(slowness[1].min())
    steep = (compression * (n + 1) / count for n in range(count))
    waves += [(frequency, 0.3 * frequency * least) for frequency in steep]
    damped = 1 - 1j * min(0.05, 0.3 / max(phase, 1))
    return [Sample(k, (frequency * damped) ** 2, 1.0) for frequency, k in waves]


def reduced_shapes(
    column: Column, line: Line, samples: list[Sample], accuracy: float
) -> tuple[Floats, Floats]:
    """Horizontal and vertical shapes: a ramp from the top, bubbles, and a ramp to the bottom.

    The bubbles hold all but ``accuracy`` of the energy of the samples' solutions.
    """
    samples = [sample for sample in samples if sample.weight**2 > min(accuracy, 0.01)]
    height, ramps = line.breaks[-1] - line.breaks[0], np.zeros((2, line.size))
    ramps[1, line.first] = down = (line.breaks - line.breaks[0]) / height
    ramps[0, line.first] = 1 - down
    bubbles = _bubbles(column, line.first, ramps, height, np.array(samples, dtype=complex))

    typical = max(abs(sample.wavenumber) for sample in samples if sample.weight > 0.1) ** 2
    energy = [column.slope_xx + typical * column.a_x, column.slope_zz + typical * column.shear_zz]
    root = np.linalg.cholesky(np.array(energy).real[:, 1:-1, 1:-1], upper=True)
    weighted = root @ bubbles[:, 1:-1]
    energies, directions = np.linalg.eigh(weighted @ weighted.mT)
    leading = np.linalg.solve(root, directions[..., ::-1])
    leading /= np.abs(leading).max(axis=1, keepdims=True)
    shapes = []
    for vectors, count in zip(leading, (energies > accuracy).sum(axis=1).tolist(), strict=True):
        shapes.append(own := np.zeros((line.size, count + 2)))
        own[:, 0], own[1:-1, 1:-1], own[:, -1] = ramps[0], vectors[:, :count], ramps[1]
    return shapes[0], shapes[1]


@kernel
def _bubbles(
    column: Column, first: Integers, ramps: Floats, height: float, samples: Complexes
) -> Floats:
    """What the ramps leave of the samples' solutions [horizontal or vertical, function, solution].

    Each sample has four solutions in its plane and two across it, and each of those a real and an
    imaginary part. They are orthonormal in the energy of shear, and then weighted.
    """
    size, mass, shear = ramps.shape[1], 0.0, 0.0
    reach = np.empty(size, np.int64)  # the last function that each overlaps
    for element in range(len(first) - 1):
        for i in range(first[element], first[element + 1] + 1):
            reach[i] = first[element + 1]
    for i in first:
        for j in first:
            mass, shear = mass + column.mass_xx[i, j].real, shear + column.shear_xx[i, j].real
    bubbles, place = np.zeros((2, size, 12 * len(samples))), 0
    for n in range(len(samples)):
        k, omega2, weight = samples[n, 0], samples[n, 1], samples[n, 2].real
        squared = abs(k) ** 2 + abs(omega2) * mass / shear
        squared += (0.03 / height) ** 2  # so that a rigid shift has some energy
        for components in range(1, 3):
            solutions = _unloaded(column, reach, k, omega2, components)
            _orthonormalise(solutions, column, reach, squared)
            for end in range(2 * components):
                for c in range(components):
                    top, bottom = solutions[end, c], solutions[end, components * (size - 1) + c]
                    for i in range(size):
                        value = solutions[end, components * i + c]
                        value = weight * (value - ramps[0, i] * top - ramps[1, i] * bottom)
                        bubbles[c, i, place], bubbles[c, i, place + 1] = value.real, value.imag
                place += 2
    return bubbles


@kernel
def _unloaded(
    column: Column, reach: Integers, k: complex, omega2: complex, components: int
) -> Complexes:
    """The solutions [end, function and then component] of k²A + kB + C that are 1 at one end and 0
    at the others: Love's with one component, and Rayleigh's with two.

    Row i of the symmetric matrix is held from its diagonal on. No part of the group resonates, so
    the elimination needs no pivoting.
    """
    size, width = components * len(reach), 0
    for i, last in enumerate(reach):
        width = max(width, components * (last + 1 - i))
    band = np.zeros((size, width), np.complex128)
    for i, last in enumerate(reach):
        for j in range(i, last + 1):
            row, at = components * i, components * (j - i)
            band[row, at] = k * k * column.shear_xx[i, j] + column.slope_xx[i, j]
            band[row, at] -= omega2 * column.mass_xx[i, j]
            if components == 2:
                band[row, at] += k * k * (column.lame_xx[i, j] + column.shear_xx[i, j])
                band[row, at + 1] = k * (column.shear_zx[j, i] - column.lame_xz[i, j])
                band[row + 1, at] = k * k * column.shear_zz[i, j] + column.slope_zz[i, j]
                band[row + 1, at] -= omega2 * column.mass_zz[i, j]
                if at:
                    band[row + 1, at - 1] = k * (column.shear_zx[i, j] - column.lame_xz[j, i])
    solutions, inner = np.zeros((2 * components, size), np.complex128), size - components
    for c in range(components):
        solutions[c, c] = solutions[components + c, inner + c] = 1
        for j in range(components, min(c + width, inner)):
            solutions[c, j] = -band[c, j - c]
    for i in range(components, inner):
        band[i, 0] = 1 / band[i, 0]
        end = components * (reach[i // components] + 1)
        for j in range(i + 1, min(end, inner)):
            factor = band[i, j - i] * band[i, 0]
            for m in range(j, end):
                band[j, m - j] -= factor * band[i, m - i]
            for c in range(components):
                solutions[c, j] -= factor * solutions[c, i]
    for n in range(2 * components):
        for i in range(inner - 1, components - 1, -1):
            value = solutions[n, i]
            for j in range(i + 1, components * (reach[i // components] + 1)):
                value -= band[i, j - i] * solutions[n, j]
            solutions[n, i] = value * band[i, 0]
    return solutions


@kernel
def _orthonormalise(solutions: Complexes, column: Column, reach: Integers, squared: float) -> None:
    """By Gram and Schmidt, in the energy ∫μ(|u′|² + squared·|u|²)."""
    count, size = solutions.shape
    components, forces = size // len(reach), np.zeros((count, size), np.complex128)
    for i, last in enumerate(reach):
        for j in range(i, last + 1):
            energy = column.slope_xx[i, j].real + squared * column.shear_xx[i, j].real
            for n in range(count):
                for c in range(components):
                    one, other = components * i + c, components * j + c
                    forces[n, one] += energy * solutions[n, other]
                    forces[n, other] += energy * solutions[n, one] * (i != j)
    for n in range(count):
        for m in range(n + 1):
            overlap = 0j
            for i in range(size):
                overlap += forces[m, i].conjugate() * solutions[n, i]
            kept, taken = (1.0, overlap) if m < n else (abs(overlap) ** -0.5, 0j)
            for i in range(size):
                solutions[n, i] = kept * solutions[n, i] - taken * solutions[m, i]
                forces[n, i] = kept * forces[n, i] - taken * forces[m, i]
