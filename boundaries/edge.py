"""The shape functions of the transmitting boundary, chained from those of the edge's groups."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from soilspring.boundaries.column import Column, element_columns
from soilspring.boundaries.shapes import evanescent, reduced_shapes, travelling
from soilspring.fem.basis import line_functions, line_rule
from soilspring.fem.families import Family, Materials, W
from soilspring.meshes.grid import Floats, Line
from soilspring.meshes.mesh import Mesh


class Edge(NamedTuple):
    """The boundary's shapes [edge's function, shape], with their integrals."""

    horizontal: Floats
    vertical: Floats
    column: Column
    in_pml: Column
    """The integrals within any perfectly matched layer, on the last shapes, which are its own."""

    def shapes(self, family: Family) -> list[Floats]:
        """The shapes of each of the family's components."""
        return [self.vertical if c == W else self.horizontal for c in family.components]

    def refined(self, line: Line, finer: Line) -> "Edge":
        """The same shapes, which are given on ``line``, on a line that holds all its functions."""
        rule = line_rule(finer)
        matrix = rule.projection.T @ line_functions(line, rule.points)[1]
        matrix[finer.first] = line_functions(line, finer.breaks)[0]
        matrix[np.abs(matrix) < 1e-14] = 0
        return self._replace(horizontal=matrix @ self.horizontal, vertical=matrix @ self.vertical)


def build_edge(mesh: Mesh, materials: Materials, omega: float) -> Edge:
    """Shapes that serve for frequencies up to ``omega``. The bottom is fixed."""
    line = mesh.edge
    count, real = len(line.orders), int(line.breaks[:-1].searchsorted(mesh.pml_depth))
    starts = [0, count] if mesh.groups is None else mesh.groups.starts.tolist()
    columns, groups = element_columns(mesh, materials, starts), []
    for index, ((start, end), column) in enumerate(zip(pairwise(starts), columns, strict=True)):
        size = len(column.mass_xx)
        if mesh.groups is not None and start < real and (end - start > 1 or size > 7):
            own = Line(line.breaks[start : end + 1], line.orders[start:end])
            distance, accuracy, phase = (float(values[index]) for values in mesh.groups[1:])
            samples = evanescent(distance)
            if omega:
                layer = mesh.layout.layer_at(own.breaks[:-1])
                shear, lame = materials.shear[layer].real, materials.lame[layer].real
                slowness = np.sqrt(materials.density[layer] / np.array([shear, lame + 2 * shear]))
                samples += travelling(float(omega), slowness, np.diff(own.breaks), phase)
            x, z = reduced_shapes(column, own, samples, accuracy)
            groups.append((x, z, *column.project(x, z)))
        else:
            groups.append((np.eye(size), np.eye(size), *column))
    xs, zs, *integrals = zip(*groups, strict=True)
    last = -1 if real < count else 0
    in_pml = Column(*(parts[-1][:last, :last].copy() for parts in integrals))
    column = Column(*(_chain(parts, add=True)[:-1, :-1].copy() for parts in integrals))
    return Edge(_chain(xs, add=False)[:, :-1], _chain(zs, add=False)[:, :-1], column, in_pml)


def _chain(blocks: Sequence[NDArray[Any]], add: bool) -> NDArray[Any]:
    """Lay blocks along a diagonal, each sharing its first row and column with the one before."""
    corners = [(0, 0)]
    for block in blocks:
        corners.append((corners[-1][0] + len(block) - 1, corners[-1][1] + block.shape[1] - 1))
    matrix = np.zeros((corners[-1][0] + 1, corners[-1][1] + 1), dtype=blocks[0].dtype)
    for block, ((top, left), (bottom, right)) in zip(blocks, pairwise(corners), strict=True):
        shared = matrix[top, left]
        matrix[top : bottom + 1, left : right + 1] = block
        if add:
            matrix[top, left] += shared
    return matrix
