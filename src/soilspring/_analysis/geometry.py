"""A foundation's parts as the engine's blocks, once they are known to hold together."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import coo_array, csgraph

from soilspring._model.errors import InputError
from soilspring._model.foundation import Foundation, Part
from soilspring._model.site import SAME_DEPTH
from soilspring.meshes.grid import Floats, Integers
from soilspring.meshes.layout import NO_BLOCK, RIGID, VOID, Block, Gradient, Layout, Rectangle

NEGLIGIBLE = 1e-9
"""A length below this share of the radius is rounding, as 0.1 + 0.2 − 0.3 is."""


def lay_out(
    foundation: Foundation,
    radius: float,
    bottoms: Floats,
    gradients: tuple[Gradient, ...],
    depths: list[float],
    material_of: Callable[[Part], Integers],
) -> Layout:
    """The layout in units of ``radius``, in layers with these dimensionless ``bottoms``.

    A depth within rounding of one of the known ``depths`` becomes that one, or else joins them.
    """
    parts, radii = foundation._parts(), [0.0, foundation.radius / radius]

    def outline(across: tuple[float, float], down: tuple[float, float]) -> Rectangle:
        inner, outer = (_snapped(value / radius, radii) for value in across)
        top, bottom = (_snapped(value / radius, depths) for value in down)
        return Rectangle((inner, outer), (top, bottom))

    blocks, names = [], []
    for part in parts:
        (inner, outer), (top, bottom) = rectangle = outline(part.radii, part.depths)
        if part.material == "rigid" and bottom == bottoms[-1]:
            raise InputError(
                f"{part.depth_name or f'the bottom of {part.name}'} is {part.depths[1]:.12g}, "
                f"but must leave soil above the rock at {bottom * radius:.12g}"
            )
        flat = (inner == outer) + (top == bottom)
        if outer and flat <= (part.material == "rigid"):
            blocks.append(Block(rectangle, material_of(part)))
            names.append(part.name)
    loose = (outline(*face) for face in foundation._loose_faces())
    reference = foundation._reference_depth / radius
    layout = Layout(
        bottoms,
        tuple(blocks),
        tuple(face for face in loose if len({*face.radii}) + len({*face.depths}) > 2),
        _snapped(reference, depths) if reference >= 0 else reference,
        gradients,
    )
    if not blocks or not (layout.material_map == RIGID).any():
        rigid = ", ".join(part.name for part in parts if part.material == "rigid")
        raise InputError(
            f"nothing rigid is left to take the load: {rigid} is too small, or later blocks "
            "replace all of it"
        )
    if (layout.material_map == VOID).any():
        _check_circles(layout, names, radius)
        _check_islands(layout, names, radius)
    return layout


def _snapped(value: float, known: list[float]) -> float:
    """The one of the ``known`` values that differs from ``value`` only by rounding; or else
    ``value``, which becomes known."""
    nearest = min(known, key=lambda other: abs(other - value))
    if abs(nearest - value) <= SAME_DEPTH * value + NEGLIGIBLE:
        return nearest
    known.append(value)
    return value


def _check_circles(layout: Layout, names: list[str], radius: float) -> None:
    """Refuse parts that voids leave joined only along a circle."""
    material, block = layout.material_map, layout.block_map
    cells = np.pad(material[1::2, 1::2], ((1, 0), (1, 0)), constant_values=VOID)
    around = np.array([cells[1:, 1:], cells[:-1, 1:], cells[:-1, :-1], cells[1:, :-1]])
    elastic, empty = around >= 0, around == VOID
    rigid = np.pad(layout.rigid_map, ((1, 0), (1, 0)))
    on_rigid = rigid[2::2, 1::2] | rigid[:-1:2, 1::2] | rigid[1::2, 2::2] | rigid[1::2, :-1:2]
    pinched = (empty[:2] & empty[2:] & elastic[[1, 0]] & elastic[[3, 2]]).any(axis=0)
    pinched |= on_rigid & elastic.any(axis=0) & ~layout.welded_map[::2, ::2]
    for i, j in np.argwhere(pinched[1:]) + np.array([1, 0]):
        touching = np.unique(block[2 * i - 1 : 2 * i + 2, max(2 * j - 1, 0) : 2 * j + 2])
        raise InputError(
            f"at the radius {layout.radii[i] * radius:g} and the depth "
            f"{layout.depths[j] * radius:g}, {_listed(names, touching)} leave two parts touching "
            "only along a circle, which carries no load; make them share a face, or part them"
        )


def _check_islands(layout: Layout, names: list[str], radius: float) -> None:
    """Refuse a part that voids cut off.

    The places of the layout's maps are the nodes of a graph, in which a cell is joined to its four
    faces, and a rigid face to its two ends.
    """
    material, block = layout.material_map, layout.block_map
    is_cell, is_vertex = np.zeros((2, *material.shape), dtype=bool)
    is_cell[1::2, 1::2] = is_vertex[::2, ::2] = True
    filled, index = is_cell & (material != VOID), np.arange(material.size).reshape(material.shape)
    pairs = []
    for ends in ((np.s_[:-1, :], np.s_[1:, :]), (np.s_[:, :-1], np.s_[:, 1:])):
        for one, other in (ends, ends[::-1]):
            joined = filled[one] | (is_vertex[one] & layout.rigid_map[other])
            pairs.append([index[one][joined], index[other][joined]])
    rows, columns = np.hstack(pairs)
    graph = coo_array((np.ones(len(rows)), (rows, columns)), shape=(index.size, index.size))
    piece = csgraph.connected_components(graph, directed=False)[1].reshape(material.shape)
    if (apart := (filled | (material == RIGID)) & (piece != piece[-1, -1])).any():
        first = apart & (piece == piece[apart][0])
        what = _listed(names, np.unique(block[first]))
        if not what:
            j = np.argwhere(first)[0, 1]
            voids = np.unique(block[material == VOID])
            what = f"the soil under the depth {layout.depths[j // 2] * radius:g}, within "
            what += _listed(names, voids) + ","
        raise InputError(f"{what} touches nothing that leads to the ground: voids surround it")


def _listed(names: list[str], numbers: Integers) -> str:
    return " and ".join(names[number] for number in numbers if number != NO_BLOCK)
