"""The unknowns of a problem: what the axis, the bedrock and the foundation leave free."""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from soilspring.fem.dissection import Dissection
from soilspring.fem.families import Family, Materials, U, V, W, rigid_motions
from soilspring.fem.space import NONE, Space
from soilspring.meshes.grid import RADIAL, VERTICAL, Complexes, Flags, Floats, Integers
from soilspring.meshes.jit import kernel

STIFF = 100.0
"""A block this many times stiffer than its soil has unknowns relative to the rigid motion.
Rigid motion strains nothing, but the rounding errors of its strains would swamp the soil."""


class Unknowns(NamedTuple):
    """How the coefficients [shape function, component] follow from the unknowns.

    The inner unknowns come first, in the order of their elimination. The outer ones are the free
    shapes of the edge, and then the rigid motions.
    """

    number: Integers
    """The inner unknown of each coefficient, or NONE."""
    inner: int
    """How many are inner."""
    eliminated: Integers
    """How many of those each step of the dissection eliminates."""
    edge_function: Integers
    """Which of the edge's own shape functions each function is, or NONE."""
    on_edge: Floats
    """The coefficients [edge's function, component, shape] of the edge's free shapes."""
    rigid: Floats
    """The coefficients [function, component, motion] that follow each rigid motion."""
    carried: Flags
    """The elements that follow the rigid motions as a whole."""


class Supports:
    """Where a mesh's shape functions stand, whatever the harmonic."""

    def __init__(self, space: Space, materials: Materials, order: Dissection) -> None:
        self._order = order
        mesh, layout, edge = space.mesh, space.mesh.layout, space.mesh.edge
        middles = (space.bounds[..., 0] + space.bounds[..., 1]) / 2
        self._mesh, self._radius, self._depth = mesh, middles[:, RADIAL], middles[:, VERTICAL]
        self.welded: Flags = layout.welded_map[layout.locate(self._radius, self._depth)]
        outer, bottom = space.bounds[:, RADIAL, 0] == mesh.radius, self._depth == mesh.depth
        self._inside, self._axis = ~(outer | bottom), self._radius == 0
        place = edge.first[edge.breaks.searchsorted(space.bounds[outer, VERTICAL, 0])]
        self._edge_function = np.full(space.size, NONE)
        self._edge_function[outer] = place + space.degrees[outer, VERTICAL] - 1

        natural = materials.shear.real[layout.layer_at(mesh.bounds[:, VERTICAL, 0])]
        self._carried = materials.shear.real[mesh.material] > STIFF * natural
        self._along = np.zeros(space.size, dtype=bool)
        if self._carried.any():
            entries = np.diff(space.rows[space.offsets])
            self._along[space.columns[self._carried.repeat(entries)]] = True
            if not self._inside[self._along].all():  # a block that is held is strained anyway
                self._carried[:] = self._along[:] = False
        vertex = space.degrees[:, RADIAL] * space.degrees[:, VERTICAL] == 1
        self._moving = np.flatnonzero(vertex & (self.welded | self._along))

    def unknowns(self, family: Family, edge_shapes: list[Floats]) -> tuple[Unknowns, Floats]:
        """The unknowns, and the matrix from the outer ones to all the shapes of the edge.

        ``edge_shapes`` holds a matrix [edge's function, shape] for each component.
        """
        sticks = np.array([c not in family.slipping for c in family.components])
        on_axis = {0: (W,), 1: (U, V)}.get(family.harmonic, ())
        number, eliminated = _number(
            self._order.functions, self._order.function_starts, self._inside, self.welded,
            self._axis, sticks, np.array([c in on_axis for c in family.components]),
        )  # fmt: skip

        moving = self._moving
        height = self._mesh.layout.reference_depth - self._depth[moving]
        follows = (self.welded[moving, None] & sticks) | self._along[moving, None]
        rigid = np.zeros((*number.shape, len(family.motions)))
        rigid[moving] = rigid_motions(family, self._radius[moving], height) * follows[..., None]

        counts = [0, *accumulate(shapes.shape[1] for shapes in edge_shapes)]
        on_edge = np.zeros((self._mesh.edge.size, len(edge_shapes), counts[-1]))
        for component, shapes in enumerate(edge_shapes):
            on_edge[:, component, counts[component] : counts[component + 1]] = shapes
        to_shapes = np.eye(counts[-1], counts[-1] + len(family.motions))
        if self._mesh.radius == self._mesh.layout.radii[-1]:
            on_edge, to_shapes = self._weld_edge(family, sticks, on_edge)
        inner, carried = int(eliminated.sum()), self._carried
        unknowns = Unknowns(number, inner, eliminated, self._edge_function, on_edge, rigid, carried)
        return unknowns, to_shapes

    def _weld_edge(self, family: Family, sticks: Flags, on_edge: Floats) -> tuple[Floats, Floats]:
        """Tie the edge to a foundation that touches it. Its shapes are then its own functions."""
        layout, edge = self._mesh.layout, self._mesh.edge
        depth = np.repeat((edge.breaks[:-1] + edge.breaks[1:]) / 2, edge.orders)
        depth = np.append(depth, 0.0)
        depth[edge.first] = edge.breaks
        radius = np.full(edge.size, self._mesh.radius)
        held = layout.welded_map[layout.locate(radius, depth)][:, None] & sticks
        motions = np.zeros((*held.shape, len(family.motions)))
        motions[edge.first] = rigid_motions(family, radius, layout.reference_depth - depth)[
            edge.first
        ]
        free = np.flatnonzero(~on_edge[held].any(axis=0))
        rigid = np.tensordot(on_edge[held], motions[held], (0, 0))
        return np.ascontiguousarray(on_edge[..., free]), np.hstack(
            [np.eye(len(rigid))[:, free], rigid]
        )


@kernel
def _number(
    functions: Integers,
    starts: Integers,
    inside: Flags,
    welded: Flags,
    axis: Flags,
    sticks: Flags,
    on_axis: Flags,
) -> tuple[Integers, Integers]:
    """The ``number`` and ``eliminated`` of Unknowns, for components that stick to the foundation
    or not, and may move on the axis or not. Those that may, move as one there: V = U."""
    number, count = np.full((len(functions), len(sticks)), NONE), 0
    eliminated = np.empty(len(starts) - 1, np.int64)
    for step in range(len(eliminated)):
        before = count
        for function in functions[starts[step] : starts[step + 1]]:
            first = count
            for c in range(len(sticks) if inside[function] else 0):
                if not (welded[function] and sticks[c]) and (on_axis[c] or not axis[function]):
                    number[function, c] = first if axis[function] else count
                    count = number[function, c] + 1
        eliminated[step] = count - before
    return number, eliminated


def coefficients(unknowns: Unknowns, values: Complexes) -> Complexes:
    """The coefficients [function, component, column], from each column of unknowns."""
    first, motions = unknowns.inner, unknowns.inner + unknowns.on_edge.shape[2]
    field = np.where(unknowns.number[..., None] != NONE, values[unknowns.number], 0)
    on_edge = unknowns.edge_function != NONE
    field[on_edge] = (unknowns.on_edge @ values[first:motions])[unknowns.edge_function[on_edge]]
    return np.asarray(field + unknowns.rigid @ values[motions:])


def generalised_forces(unknowns: Unknowns, forces: Complexes) -> Complexes:
    """The forces on the unknowns, from ``forces`` [function, component, column]."""
    inner = np.zeros((unknowns.inner + unknowns.on_edge.shape[2], forces.shape[2]), dtype=complex)
    free = unknowns.number != NONE
    np.add.at(inner, unknowns.number[free], forces[free])
    on_edge = unknowns.edge_function != NONE
    shapes = unknowns.on_edge[unknowns.edge_function[on_edge]]
    inner[unknowns.inner :] = np.tensordot(shapes, forces[on_edge], ((0, 1), (0, 1)))
    return np.vstack([inner, np.tensordot(unknowns.rigid, forces, ((0, 1), (0, 1)))])
