"""Graded high-order meshes, designed from the geometry, the soil, the waves and a target error.

A design gives a sequence of meshes. Each level raises the order of every element, grades once
more towards every singular point, reaches deeper into a half-space and gives the boundary more
shapes, so that the difference between two levels shows every source of error.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from soilspring.meshes.corners import Corners, rough_stiffness
from soilspring.meshes.grid import MAX_ORDER, RADIAL, VERTICAL, Complexes, Floats, Integers, Line
from soilspring.meshes.halfspace import MAX_SLENDERNESS, HalfSpace
from soilspring.meshes.layout import Layout
from soilspring.meshes.mesh import EdgeGroups, Mesh, material_within, outer_line
from soilspring.meshes.refinement import (
    LEVELS,
    MAX_GROWTH,
    MAX_PHASE,
    RATIO,
    Geometry,
    Rows,
    refine,
)
from soilspring.meshes.singularities import singularities, wave_skins
from soilspring.meshes.uniform import uniform_breaks
from soilspring.meshes.waves import SURFACE_WAVE, Waves, dynamic_stiffness

MARGIN, SLENDER_MARGIN = 0.6, 0.25
"""The soil between the blocks and the boundary, as a share of their radius or of their depth.
A wider margin needs more elements, and a narrower one more shapes on the boundary."""
MAX_GROUP_FUNCTIONS, MAX_GROUP_PHASE = 160, 30.0
"""Beyond these, finding a group's shapes costs more than having fewer of them saves."""
MAX_ROWS, MAX_ELEMENTS = 3000, 40_000
"""Beyond these a mesh would not fit in memory anyway."""


class Focus(NamedTuple):
    """What a quantity asks of its meshes, besides a target error."""

    corners: Corners
    """The points to grade towards."""
    reach: float = 0.0
    """The core reaches at least this far beyond the blocks and, in real soil, under them."""
    longest_row: float = math.inf
    """Beside the blocks, no element is taller than this."""
    widest_margin: float = math.inf
    """The boundary stands no further from the blocks, so as not to reach into a neighbour's."""
    extent: float = 0.0
    """How far waves have to be followed outside the boundary, to a group's furthest member."""
    slenderness: float = MAX_SLENDERNESS
    """The boundary moves out until the mesh is no deeper than this many times its margin."""
    deepest: float = math.inf
    """How far the mesh may reach into a half-space."""
    members: int = 1
    """How many such foundations move together."""
    radial_order: int = 2
    """The least, in wide elements near the foundation. Harmonic n varies there as rⁿ."""


class Design:
    """The meshes for one band of a0. Level 0 aims at the relative error ``target``."""

    def __init__(
        self,
        layout: Layout,
        focus: Focus,
        shear: Floats,
        slowness: Complexes,
        band: tuple[float, float],
        target: float,
    ) -> None:
        """``shear`` and ``slowness`` [S or P, material] are the materials' own."""
        self.layout, self.band, self.target = layout, band, target
        self._focus = focus
        stiffness, layers = rough_stiffness(layout, shear), shear[: len(layout.bottoms)]
        stiffness *= min(focus.members, 1 + focus.extent / max(1, layout.base_depth / 3))
        self._waves = Waves(layout, slowness, band, stiffness, target)
        self._skins = wave_skins(layout, self._waves)
        softest_below = np.minimum.accumulate(layers[::-1])[::-1]
        # A point load's compliance at the distance d is about 1/(6Gd).
        self._energy_reach = dynamic_stiffness(stiffness, band[1]) / (6 * softest_below)
        self._half_space, self.omitted_radiation = None, 0.0
        if math.isinf(layout.bottoms[-1]):
            self._half_space = HalfSpace(
                layout,
                slowness,
                band,
                stiffness / layers[-1],
                target,
                focus.reach,
                focus.extent,
                focus.deepest,
            )
            self.omitted_radiation = self._half_space.omitted_radiation

    @cached_property
    def wavelengths(self) -> tuple[float, float]:
        """How many wavelengths the mesh has to resolve in depth, and across the foundation."""
        rows, real = self._first_rows
        down = rows.wavenumbers[:real, VERTICAL].max(axis=1) @ np.diff(rows.breaks[: real + 1])
        k = np.maximum(
            self._waves.in_blocks(self.layout), rows.wavenumbers[:, RADIAL].max() / SURFACE_WAVE
        )
        across = k @ np.append(np.diff(self.layout.radii), self._focus.reach)
        return float(down / math.tau), float(across / math.tau)

    @property
    def slowest_ratio(self) -> float:
        """The error of one level over that of the one before, at the worst singular point."""
        power = self._focus.corners.power.min(initial=2)
        for gradient in self.layout.gradients[:1]:
            if not gradient.doubling and self.layout.surface_contact:
                power = min(power, 1 - gradient.power)
        return float(RATIO**power)

    def mesh(self, level: int) -> Mesh | None:
        """The mesh at one level, unless it has too many elements."""
        layout = self.layout
        rows, real = self._rows(level)
        margin = max(MARGIN * layout.radii[-1], SLENDER_MARGIN * layout.base_depth)
        margin = max(margin, rows.breaks[-1] / self._focus.slenderness)
        margin = min(margin, MAX_PHASE / (rows.wavenumbers[:, RADIAL].max() + 1e-30))
        margin = min(margin + self._focus.reach, self._focus.widest_margin)
        bounds, orders = self._elements(level, layout, self._focus.corners, rows, margin)
        if not len(bounds):
            return None
        edge = outer_line(bounds, orders)
        pml_depth = rows.breaks[real] if real < len(rows.reach) else math.inf
        groups = self._edge_groups(edge, pml_depth, layout.radii[-1] + margin, level)
        return Mesh(layout, bounds, orders, edge, pml_depth, mixed=True, groups=groups)

    def member_mesh(
        self, level: int, shared: Mesh, layout: Layout, corners: Corners
    ) -> Mesh | None:
        """The mesh of one of several unlike foundations, which this design holds all at once.

        Its edge can follow every shape function on the edge of the design's own mesh, ``shared``.
        """
        rows, line = self._rows(level)[0], shared.edge
        breaks = np.union1d(rows.breaks, line.breaks)
        within = rows.breaks.searchsorted(breaks[:-1], side="right") - 1
        through = np.isin(breaks, np.union1d(rows.breaks[rows.through], line.breaks))
        by_row = {name: getattr(rows, name)[within] for name in Rows._fields[2:]}
        rows = Rows(breaks, through, **by_row)
        margin = shared.radius - self.layout.radii[-1]
        bounds, orders = self._elements(level, layout, corners, rows, margin)
        if not len(bounds):
            return None
        outer = bounds[:, RADIAL, 1] == bounds.max(axis=0)[RADIAL, 1]
        needed = line.orders[line.breaks.searchsorted(bounds[outer, VERTICAL, 0], side="right") - 1]
        orders[outer, VERTICAL] = np.maximum(orders[outer, VERTICAL], needed)
        return Mesh(
            layout, bounds, orders, outer_line(bounds, orders), shared.pml_depth, mixed=True
        )

    def _elements(
        self, level: int, layout: Layout, corners: Corners, rows: Rows, margin: float
    ) -> tuple[Floats, Integers]:
        """The bounds and the orders of a layout's elements; none if there are too many."""
        outer, base = layout.radii[-1], self.layout.base_depth
        box = [[[0, outer], [0, layout.base_depth]]]  # the free field is applied on its sides
        geometry = Geometry(
            radii=np.append(layout.radii, outer + margin),
            outlines=np.concatenate([layout.outlines, box]),
            base_depth=base,
            wavenumbers=SURFACE_WAVE * self._waves.in_blocks(layout),
        )
        points = singularities(layout, corners, base, self._skins, self.target, level)
        bounds, orders = refine(geometry, rows, points, self.target, MAX_ELEMENTS)
        material = material_within(layout, bounds)
        (inner, outer), top = bounds[:, RADIAL].T, bounds[:, VERTICAL, 0]
        least = np.where(material >= len(layout.bottoms), 2, 1)  # a linear block cannot bend
        orders = np.maximum(orders, least[:, None])
        near = (inner < outer / 2) & (top < base + 2 * geometry.radii[-1])
        least = np.where(near, self._focus.radial_order, 1 + (inner == 0))
        orders[:, RADIAL] = np.maximum(orders[:, RADIAL], least)
        orders = np.minimum(orders, MAX_ORDER - LEVELS + 1) + level
        return bounds[material >= 0], orders[material >= 0]

    def _rows(self, level: int) -> tuple[Rows, int]:
        """The mesh's horizontal strips, and how many of them are real soil."""
        return self._strips(level) if level and self._half_space else self._first_rows

    @cached_property
    def _first_rows(self) -> tuple[Rows, int]:
        return self._strips(0)

    def _strips(self, level: int) -> tuple[Rows, int]:
        layout, half_space = self.layout, self._half_space
        breaks = layout.depths
        if layout.base_depth > self._focus.longest_row:
            beside = uniform_breaks(
                breaks[breaks <= layout.base_depth], 1 / self._focus.longest_row
            )
            breaks = np.union1d(breaks, beside)
        if half_space is not None:
            breaks = np.union1d(breaks, half_space.real_depth(level))
        breaks = self._waves.split(self._graded_below_base(breaks), MAX_ROWS)
        real = len(breaks) - 1
        reach = self._energy_reach[layout.layer_at(breaks[:-1])]
        orders = np.zeros(real, dtype=np.int64)
        if half_space is not None and half_space.has_pml:
            pml = half_space.pml(level, self._waves.wavenumbers(breaks[-2:-1])[0].max())
            breaks = np.append(breaks, breaks[-1] + pml[1:])
            distance = breaks[real:-1] - layout.base_depth
            share = np.minimum(1, self._energy_reach[-1] / distance) * half_space.decay(pml)
            orders = np.append(orders, half_space.orders(share))
            reach = np.append(reach, np.maximum(share, 1e-30) * distance)
        of_blocks = (breaks[:, None] == layout.outlines[:, VERTICAL].ravel()).any(axis=1)
        through = ~of_blocks | (breaks[:, None] == layout.bottoms).any(axis=1)
        return Rows(breaks, through, *self._waves.demands(breaks, real), reach, orders), real

    def _graded_below_base(self, breaks: Floats) -> Floats:
        """Add breaks so that rows grow geometrically, and each can go by the waves at its top."""
        offset = 0.5 - self.layout.base_depth
        distance = np.maximum(breaks + offset, 0.5)
        growth = distance[1:] / distance[:-1]
        for row in np.flatnonzero(growth > MAX_GROWTH):
            pieces = math.ceil(math.log(growth[row], MAX_GROWTH))
            inner = distance[row] * growth[row] ** (np.arange(1, pieces) / pieces)
            breaks = np.append(breaks, inner - offset)
        return np.sort(breaks)

    def _edge_groups(self, edge: Line, pml_depth: float, radius: float, level: int) -> EdgeGroups:
        """Group the edge's elements in runs of at most three times their distance from a corner.

        A perfectly matched layer is the last group.
        """
        breaks, (radii, depths) = edge.breaks, self._focus.corners.position.T
        apart = np.maximum(np.maximum(breaks[:-1, None] - depths, depths - breaks[1:, None]), 0)
        distance = np.hypot(apart, radius - radii).min(axis=1)
        phase = np.append(0, np.cumsum(self._waves.phases(breaks)))
        starts = [0]
        count, real = len(edge.orders), int(breaks[:-1].searchsorted(pml_depth))
        for element in range(1, min(real + 1, count)):
            first, end = starts[-1], element + 1
            if (
                element == real
                or breaks[end] - breaks[first] > 3 * distance[first:end].min()
                or phase[end] - phase[first] > MAX_GROUP_PHASE
                or edge.first[end] - edge.first[first] > MAX_GROUP_FUNCTIONS
            ):
                starts.append(element)
        tops = breaks[starts]
        below = np.maximum(tops - self.layout.base_depth, 1e-9)
        share = np.minimum(1, self._energy_reach[self.layout.layer_at(tops)] / below)
        share = np.maximum(share, self._waves.reflection(tops).max(axis=0) * (self.band[1] > 0))
        return EdgeGroups(
            starts=np.array([*starts, count]),
            distance=np.minimum.reduceat(distance, starts),
            accuracy=self.target * (RATIO / 2) ** level / np.maximum(share, 10 * self.target),
            phase=np.diff(phase[[*starts, count]]),
        )
