"""Where the stress around a foundation is singular, and how strongly.

Near a corner the displacement varies as distance^α, so the share of the strain energy within a
distance δ of it is strength·δ^power, with power = 2α. The strengths are rough, and their
constants were fitted to convergence runs. They only steer the mesh: the error of a result is
measured by solving on two meshes.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from soilspring.meshes.grid import Flags, Floats, Integers
from soilspring.meshes.layout import BEDROCK, VOID, Layout, of_material

SCALES = 10.0 ** -np.arange(0.5, 6)
"""The distances, a decade apart and relative to its radius, from which a corner is looked at."""

BASE_STIFFNESS, WALL_STIFFNESS = 5.0, 4.0
"""The static stiffness is about 5GR from a base, as for a disk, plus 4G per length of wall."""

ACTIVE_LENGTH = 2.0
"""An elastic wall is taken to load the soil down to at least this many radii."""

WEAK, STRONG = 2.0, 4.5
"""The energy near a corner of unit modulus and contrast: where only the in-plane stress is
singular, and where the antiplane stress is too."""

CRACK = 3.0
"""A crack tip, or a sharper corner, holds this many times more again."""

IN_PLANE_DROP = 0.7
"""At full contrast, in-plane singularities lower the power from the antiplane 2 to about 1.3."""

QUADRANTS = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]])
RAYS = np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
"""Around a corner, quadrant q lies between ray q and ray q + 1."""


class Corners(NamedTuple):
    """The singular points of a layout."""

    position: Floats
    """[corner, direction]"""
    strength: Floats
    power: Floats


def rough_stiffness(layout: Layout, shear: Floats) -> float:
    """The order of magnitude of the static stiffness, erring on the high side.

    The base bears on whichever layer is stiffest in series with the thinner ones above it, whose
    soil has to be squeezed out sideways.
    """
    first = int(layout.layer_at(layout.base_depth))
    moduli = shear[first : len(layout.bottoms)]
    depth = layout.bottoms[first:-1] - layout.base_depth
    thickness = layout.bottoms[first:-1] - np.maximum(layout.tops[first:-1], layout.base_depth)
    compliance = 1 / (BASE_STIFFNESS * moduli)
    compliance[1:] += (thickness / moduli[:-1]).cumsum() / (np.pi * (3 + 1.5 / depth**2))
    wall = np.maximum(np.minimum(layout.bottoms, layout.base_depth) - layout.tops, 0)
    return float(1 / compliance.min() + WALL_STIFFNESS * wall @ shear[: len(wall)])


def find_corners(layout: Layout, shear: Floats, poisson: Floats, least: float = 0.0) -> Corners:
    """The singular corners, given each material's shear modulus and Poisson's ratio.

    Every face of a block is taken to have at least the contrast ``least``.
    """
    contrast = _contrasts(layout, shear, poisson, least)
    across, down = np.nonzero(contrast)
    contrast = contrast[across, down]
    position = np.column_stack([layout.radii[across + 1], layout.depths[down]])
    length, stiffness = _bearing(layout, shear)
    radius = np.minimum(position[:, 0], length)

    # A corner a millimetre from an interface looks like one on it, until it is seen from nearer.
    distance = radius[:, None, None, None] * SCALES[:, None, None]
    material = _materials_at(layout, position[:, None, None] + distance * QUADRANTS)
    moduli = of_material(shear, material)
    held = _held_at(layout, position[:, None, None] + distance * RAYS)
    antiplane = _antiplane_powers(moduli, held)
    powers = _with_in_plane(antiplane, contrast[:, None])
    power = powers[:, -1]
    gain = np.maximum(1, 10 ** (power[:, None] - powers).sum(axis=1))

    # From afar, corners that lie close together act as one crack tip, whose power is 1.
    apart = np.linalg.norm(position[:, None] - position[contrast > 0.5], axis=2)
    spacing = np.minimum(np.where(apart > 0, apart, np.inf).min(axis=1, initial=np.inf), radius)
    gain = np.maximum(gain, (length / spacing) ** (power - 1))

    # A block that floats holds about as much energy as the soil in its place would. A thin, stiff
    # one bends, and may hold most of the energy.
    natural = shear[layout.layer_at(position[:, 1:] + distance[:, -1, 0] * [-1, 1])].max(axis=1)
    share = natural / stiffness[down] * position[:, 0] / length
    stiff = moduli[:, -1] > natural[:, None]
    thickness = np.append(np.diff(layout.outlines).min(axis=(1, 2)), np.inf)
    block = layout.block_map[_cells(layout, position[:, None] + distance[:, -1] * QUADRANTS)]
    slenderness = length / np.minimum(np.where(stiff, thickness[block], np.inf), radius[:, None])
    bending = stiff * natural[:, None] / np.where(stiff, moduli[:, -1], 1) * slenderness**3
    share = np.maximum(share, np.minimum(1 / 3, bending.max(axis=1)) * length / radius)

    sharpness = np.clip(1.5 * (2 - antiplane.min(axis=1)), 0, 1)
    nu = of_material(poisson, material[:, -1]).max(axis=1)
    weak = WEAK * (1 + 3 * contrast) / 4
    strength = (weak + (STRONG - weak) * sharpness) * contrast * share * gain / length**power
    strength[power < 1.02] *= CRACK
    strength *= 1 + (2 * nu) ** 6  # nearly incompressible soil converges more slowly
    strength[antiplane[:, -1] > 3] *= 1e-3  # a lone quadrant with both sides held, or both free
    return Corners(position, strength, power)


def _contrasts(layout: Layout, shear: Floats, poisson: Floats, least: float) -> Floats:
    """From 0 to 1, how much the materials change both across and down at each crossing of lines.

    Crossings on the axis are left out.
    """
    cells = _under_air(layout.material_map[1::2, 1::2], VOID)
    block = _under_air(layout.block_map[1::2, 1::2], 0)
    modulus, nu = of_material(shear, cells), of_material(poisson, cells)

    def jump(one: tuple[slice, ...], other: tuple[slice, ...]) -> Floats:
        ratio = (modulus[one] - modulus[other]) / np.maximum(modulus[one] + modulus[other], 1e-300)
        face = (block[one] != block[other]) & (modulus[one] * modulus[other] > 0)
        return np.asarray(np.clip(ratio**2 + 2 * (nu[one] - nu[other]) ** 2, least * face, 1))

    welded = layout.welded_map
    on_walls = _under_air(welded[2::2, 1::2], False)
    on_floors = welded[1::2, ::2]
    walls = np.maximum(jump(np.s_[:-1, :], np.s_[1:, :]), on_walls)
    floors = jump(np.s_[:, :-1], np.s_[:, 1:])
    for top, bottom, _, _ in layout.gradients:  # its pieces join smoothly
        floors[
            (block[:, :-1] == block[:, 1:]) & (layout.depths > top) & (layout.depths < bottom)
        ] = 0
    floors = np.maximum(floors, on_floors)
    across = np.maximum.reduce([walls[:, :-1], walls[:, 1:], on_floors[:-1] != on_floors[1:]])
    down = np.maximum.reduce([floors[:-1], floors[1:], on_walls[:, :-1] != on_walls[:, 1:]])
    return np.asarray(np.minimum(across, down))


def _under_air(cells: NDArray[Any], fill: int) -> NDArray[Any]:
    """A map of cells [across, down] with one more row on top."""
    return np.concatenate([np.full((len(cells), 1), fill), cells], axis=1)


def _bearing(layout: Layout, shear: Floats) -> tuple[float, Floats]:
    """The outer radius of what loads the soil, and a low guess at its static stiffness in any
    motion that loads the soil down to each of the layout's depths."""
    cells, welded, depths = layout.material_map[1::2, 1::2], layout.welded_map, layout.depths
    natural = shear[layout.layer_at(depths)]
    stiff = of_material(shear, cells) > natural
    loaded = welded[::2].any(axis=1) | np.append(False, stiff[:-1].any(axis=1))
    radius = float(layout.radii[loaded].max())
    lowest = depths[welded[:, ::2].any(axis=0)].max()
    is_wall = (welded[:, 1::2] | stiff.repeat(2, axis=0))[:, :-1].any(axis=0)
    deepest = max(lowest, depths[1:][is_wall].max(initial=0))
    reached = np.minimum(np.maximum(depths, lowest + ACTIVE_LENGTH * radius), deepest)
    on_wall = np.append(0, np.cumsum(is_wall * np.diff(depths) * natural[:-1]))
    base = BASE_STIFFNESS * radius * shear[layout.layer_at(reached)]
    return radius, base + WALL_STIFFNESS * np.interp(reached, depths, on_wall)


def _cells(layout: Layout, points: Floats) -> tuple[Integers, Integers]:
    across, down = layout.locate(points[..., 0], points[..., 1])
    return across | 1, down | 1


def _materials_at(layout: Layout, points: Floats) -> Integers:
    return np.where(points[..., 1] < 0, VOID, layout.material_map[_cells(layout, points)])


def _held_at(layout: Layout, points: Floats) -> Flags:
    across, down = layout.locate(points[..., 0], points[..., 1])
    on_bedrock = layout.material_map[across, down | 1] == BEDROCK
    return np.asarray((down >= 0) & (layout.rigid_map[across, down] | on_bedrock))


def _antiplane_powers(moduli: Floats, held: Flags) -> Floats:
    """2α in antiplane shear, for four quadrants of these moduli between rays that may be held.

    A quadrant of modulus μ joins the displacements on its two rays by μ·[[c, −1], [−1, c]], with
    c = cos(απ/2). So c is an eigenvalue of the ring of four rays: the largest below 1, which is a
    rigid shift. This gives 1/2 at a crack tip, and 1/3 where a loose wall meets a welded base.
    """
    weights = moduli / np.maximum(moduli.max(axis=-1, keepdims=True), 1e-300)
    weights = np.where(weights > 0, np.maximum(weights, 1e-8), 0)
    on_ray = weights + weights[..., [3, 0, 1, 2]]
    free = ~held & (on_ray > 0)
    scale = free / np.sqrt(on_ray + ~free)
    ring = np.zeros((*moduli.shape, 4))
    ray, following = np.arange(4), [1, 2, 3, 0]
    ring[..., ray, following] = ring[..., following, ray] = weights * scale * scale[..., following]
    ring[..., ray, ray] = free - 1.0
    cosines = np.linalg.eigvalsh(ring)
    largest = np.where(cosines < 1 - 1e-12, cosines, -1).max(axis=-1)
    return np.asarray(4 / np.pi * np.arccos(np.maximum(largest, -1)))


def _with_in_plane(antiplane: Floats, contrast: Floats) -> Floats:
    """The power of the in-plane problem, which is lower except at a crack tip.

    It is fitted to Williams's wedges: 1.3 at the top of a welded wall and 1.1 at its base, where
    antiplane shear has 2 and 1.33; and a little below the antiplane value at sharper corners.
    """
    blunt = 1 + (np.minimum(antiplane, 2) - 1) * (1 - IN_PLANE_DROP * np.sqrt(contrast))
    return np.where(antiplane > 1, blunt, antiplane * (0.82 + 0.18 * antiplane))
