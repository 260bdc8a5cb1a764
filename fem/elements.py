"""Element matrices, compiled.

An element's shape functions are products of a radial and a vertical one, and its material varies
with depth alone. Its dynamic stiffness is therefore a sum of nine Kronecker products of integrals
along two lines, which one small matrix product forms faster than it could be read from memory.
"""

from typing import NamedTuple

import numpy as np

from soilspring.fem.basis import VALUE, depth_integrals, radial_integrals
from soilspring.fem.families import Materials
from soilspring.fem.space import Space
from soilspring.meshes.grid import RADIAL, VERTICAL, Complexes, Floats, Integers
from soilspring.meshes.jit import kernel
from soilspring.meshes.mesh import Mesh

PRODUCTS = 9
"""μ or λ, with or without ∂/∂z on either side; and last the mass."""


class Strips(NamedTuple):
    """Elements' integrals over depth."""

    table: Integers
    """Which of the ``tables`` is each element's."""
    tables: Floats
    """See ``depth_integrals``."""
    height: Complexes
    """Complex in a perfectly matched layer."""
    moduli: Complexes
    """Each element's μ, λ and ρ."""


class Elements(NamedTuple):
    """What the kernels need to know of a mesh's elements."""

    orders: Integers
    ring: Integers
    """Which of the ``radial`` integrals are each element's."""
    radial: Floats
    strips: Strips


def list_strips(
    mesh: Mesh, materials: Materials, ends: Floats, orders: Integers, material: Integers
) -> Strips:
    """The integrals of elements between these pairs of depths."""
    tops, graded = ends[:, 0], materials.graded[material]
    tables, table = depth_integrals(
        ends, orders, graded, materials.variation, mesh.mixed, mesh.in_pml(tops)
    )
    moduli = np.array([materials.shear, materials.lame, materials.density], dtype=complex)
    height = (ends[:, 1] - tops) * mesh.stretch(tops)
    return Strips(table, tables, height, np.ascontiguousarray(moduli.T[material]))


def list_elements(space: Space, materials: Materials) -> Elements:
    """The integrals and the materials of a mesh's elements."""
    mesh, orders = space.mesh, space.orders
    rings: dict[tuple[float, float, int], int] = {}
    keys = zip(*mesh.bounds[:, RADIAL].T.tolist(), orders[:, RADIAL].tolist(), strict=True)
    ring = np.array([rings.setdefault(key, len(rings)) for key in keys])
    distinct = np.array(list(rings))
    radial = radial_integrals(distinct[:, :2], distinct[:, 2].astype(np.int64), mesh.mixed)
    ends = mesh.bounds[:, VERTICAL]
    strips = list_strips(mesh, materials, ends, orders[:, VERTICAL], mesh.material)
    return Elements(orders, ring, radial, strips)


@kernel
def strip_product(strips: Strips, element: int, product: int) -> tuple[int, int, int, complex]:
    """Where one of the PRODUCTS is in an element's table, and the factor on it."""
    part, left, right = product // 4, product // 2 % 2, product % 2
    height = strips.height[element]
    jacobian = (height, 1 + 0j, 1 / height)[left + right]
    return part, left, right, strips.moduli[element, part] * jacobian


@kernel
def element_matrix(
    elements: Elements, element: int, elasticity: Floats, elastic: float, omega2: complex
) -> Floats:
    """elastic·K − ω²·M per radian, as [j, real or imaginary, m, a, b].

    The row is (j, a) and the column (m, b), where j and m are vertical shape functions, and a and
    b run over the components and, within each, over the radial shape functions.
    """
    across, down = elements.orders[element, 0] + 1, elements.orders[element, 1] + 1
    components, integrals = elasticity.shape[1], elements.radial[elements.ring[element]]
    size = components * across
    radial = np.zeros((PRODUCTS, size, size))
    for part, c, a, d, b in np.ndindex(elasticity.shape):
        weight = elasticity[part, c, a, d, b]
        if weight:  # only the last operator differentiates in depth
            product = 4 * part + 2 * (a // 2) + b // 2
            for i in range(across):
                for k in range(across):
                    value = weight * integrals[part, a, i, b, k]
                    radial[product, c * across + i, d * across + k] += value
    for c in range(components):
        for i in range(across):
            for k in range(across):
                radial[-1, c * across + i, c * across + k] = integrals[0, VALUE, i, VALUE, k]

    depth = elements.strips.tables[elements.strips.table[element]]
    vertical = np.empty((down, 2, down, PRODUCTS))
    for product in range(PRODUCTS):
        part, left, right, scale = strip_product(elements.strips, element, product)
        scale *= -omega2 if product == PRODUCTS - 1 else elastic + 0j
        for j in range(down):
            for m in range(down):
                vertical[j, 0, m, product] = scale.real * depth[part, left, right, j, m]
                vertical[j, 1, m, product] = scale.imag * depth[part, left, right, j, m]
    matrix = np.dot(vertical.reshape(-1, PRODUCTS), radial.reshape(PRODUCTS, -1))
    return matrix.reshape(down, 2, down, size, size)  # type: ignore[no-any-return]


@kernel
def element_forces(
    elements: Elements,
    offsets: Integers,
    chosen: Integers,
    elasticity: Floats,
    omega2: complex,
    own: Complexes,
) -> Complexes:
    """(K − ω²M)·u in each of the ``chosen`` elements, and 0 in the others.

    The displacements and the forces are [elements' own function, component].
    """
    forces = np.zeros_like(own)
    for element in chosen:
        matrix = element_matrix(elements, element, elasticity, 1.0, omega2)
        across, start = elements.orders[element, 0] + 1, offsets[element]
        down, size = matrix.shape[2], matrix.shape[3]
        result = np.zeros((2, down, size))
        for j in range(down):
            for a in range(size):
                value = own[start + j * across + a % across, a // across]
                for m in range(down if value else 0):
                    for b in range(size):
                        real, imaginary = matrix[j, 0, m, a, b], matrix[j, 1, m, a, b]
                        result[0, m, b] += real * value.real - imaginary * value.imag
                        result[1, m, b] += real * value.imag + imaginary * value.real
        for m in range(down):
            for b in range(size):
                value = complex(result[0, m, b], result[1, m, b])
                forces[start + m * across + b % across, b // across] = value
    return forces
