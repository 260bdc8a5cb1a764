"""The soil column that the boundary stands in: its matrices over depth."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from soilspring.fem.elements import PRODUCTS, Strips, list_strips, strip_product
from soilspring.fem.families import Materials
from soilspring.meshes.grid import Complexes, Floats, Integers
from soilspring.meshes.jit import kernel
from soilspring.meshes.mesh import Mesh


class Column(NamedTuple):
    """Integrals over depth of the horizontal shapes X and the vertical shapes Z.

    In Waas and Kausel's symbols: A_x = lame_xx + 2·shear_xx, A_z = shear_zz,
    B = shear_zxᵀ − lame_xz, C_x = slope_xx − ω²·mass_xx and C_z = slope_zz − ω²·mass_zz.
    """

    shear_xx: Complexes
    """∫μXXᵀ"""
    lame_xx: Complexes
    """∫λXXᵀ"""
    slope_xx: Complexes
    """∫μX′X′ᵀ"""
    mass_xx: Complexes
    """∫ρXXᵀ"""
    shear_zz: Complexes
    """∫μZZᵀ"""
    slope_zz: Complexes
    """∫(λ + 2μ)Z′Z′ᵀ"""
    mass_zz: Complexes
    """∫ρZZᵀ"""
    lame_xz: Complexes
    """∫λXZ′ᵀ"""
    shear_zx: Complexes
    """∫μZX′ᵀ"""

    @property
    def a_x(self) -> Complexes:
        """∫(λ + 2μ)XXᵀ"""
        return self.lame_xx + 2 * self.shear_xx

    @property
    def b(self) -> Complexes:
        """∫μX′Zᵀ − ∫λXZ′ᵀ"""
        return self.shear_zx.T - self.lame_xz

    def project(self, x: Floats, z: Floats) -> "Column":
        """The same integrals for combinations of the shapes, one in each column."""
        shapes = {"x": x.astype(complex), "z": z.astype(complex)}
        named = zip(self._fields, self, strict=True)
        return Column(*(shapes[name[-2]].T @ matrix @ shapes[name[-1]] for name, matrix in named))


def element_columns(mesh: Mesh, materials: Materials, starts: list[int]) -> Iterator[Column]:
    """The column of each run of the edge's elements, on their own shape functions."""
    line, tops = mesh.edge, mesh.edge.breaks[:-1]
    ends = np.array([tops, line.breaks[1:]]).T
    strips = list_strips(mesh, materials, ends, line.orders, mesh.layout.layer_at(tops))
    for start, end in pairwise(starts):
        shear, lame, density = _assemble(strips, line.first, start, end)
        yield Column(
            shear_xx=shear[0, 0],
            lame_xx=lame[0, 0],
            slope_xx=shear[1, 1],
            mass_xx=density[0, 0],
            shear_zz=shear[0, 0],
            slope_zz=lame[1, 1] + 2 * shear[1, 1],
            mass_zz=density[0, 0],
            lame_xz=lame[0, 1],
            shear_zx=shear[0, 1],
        )


@kernel
def _assemble(strips: Strips, first: Integers, start: int, end: int) -> Complexes:
    """The integrals of the elements ``start`` to ``end``, laid out as one of the strips' tables."""
    size = first[end] - first[start] + 1
    matrices = np.zeros((3, 2, 2, size, size), np.complex128)
    for element in range(start, end):
        at, count = first[element] - first[start], first[element + 1] - first[element] + 1
        for product in range(PRODUCTS):
            part, left, right, scale = strip_product(strips, element, product)
            for i in range(count):
                for j in range(count):
                    integral = strips.tables[strips.table[element], part, left, right, i, j]
                    matrices[part, left, right, at + i, at + j] += scale * integral
    return matrices
