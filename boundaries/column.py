"""The soil column that the boundary stands in: its matrices over depth."""

from typing import NamedTuple

import numpy as np

from soilspring.fem.basis import depth_integrals
from soilspring.fem.families import Materials
from soilspring.meshes.grid import Complexes, Floats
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


def element_column(mesh: Mesh, materials: Materials, start: int, end: int) -> Column:
    """The column of the edge's elements ``start`` to ``end``, on their own shape functions."""
    line, breaks = mesh.edge, mesh.edge.breaks[start : end + 1]
    layer = mesh.layout.layer_at(breaks[:-1])
    orders, first = line.orders[start:end], line.first[start : end + 1]
    ends = np.column_stack([breaks[:-1], breaks[1:]])
    graded, absorbing = materials.graded[layer], mesh.in_pml(breaks[:-1])
    tables, row = depth_integrals(ends, orders, graded, materials.variation, mesh.mixed, absorbing)
    moduli = np.array([materials.shear, materials.lame, materials.density]).T[layer]
    height = np.diff(breaks) * mesh.stretch(breaks[:-1])
    scale = moduli[:, :, None, None] * height[:, None, None, None] ** np.array([[1, 0], [0, -1]])
    shear, lame, density = np.moveaxis(tables[row] * scale[..., None, None], 0, 3)
    blocks = np.stack(
        [
            shear[0, 0],
            lame[0, 0],
            shear[1, 1],
            density[0, 0],
            shear[0, 0],
            lame[1, 1] + 2 * shear[1, 1],
            density[0, 0],
            lame[0, 1],
            shear[0, 1],
        ],
        axis=1,
    )
    size = first[-1] - first[0] + 1
    matrices = np.zeros((len(Column._fields), size, size), dtype=complex)
    for block, at, count in zip(blocks, first[:-1] - first[0], orders + 1, strict=True):
        matrices[:, at : at + count, at : at + count] += block[:, :count, :count]
    return Column(*matrices)
