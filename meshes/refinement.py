"""Local hp refinement: dividing the section into elements, and choosing their orders, compiled.

A rectangle is cut in two where it holds a material boundary, is too long for the waves, or is too
large for its distance from a singular point. Where an interval is cut depends on that interval
alone, so the sides of two neighbours always nest, and no cut runs further than it is needed.

An impedance is a strain energy, and its error is the energy that the elements fail to represent.
Each order is chosen by comparing a model of that loss with a target.
"""

import math
from typing import NamedTuple

import numpy as np

from soilspring.meshes.grid import MAX_ORDER, RADIAL, VERTICAL, Flags, Floats, Integers
from soilspring.meshes.jit import kernel

RATIO = 0.2
"""Towards a singular point, each element is this share of the size of the one before. Geometric
meshes do best near 0.17."""

LEVELS = 5
"""How many ever finer meshes a design has."""

MAX_GROWTH = 1.3 / RATIO
"""An element is cut if its far end is this many times further from such a point than its near."""

MAX_PHASE = 9.0
"""The longest element, in radians of a wave. Longer ones need orders above 10."""

TIP_LOSS = 0.3
"""The share of its energy that a linear element on a singular point loses, from trial runs."""

REMOTE_LOSS = 5.0
"""Elsewhere the loss is ρ^(−2p), ρ being the element's Bernstein radius. Beyond a radius away it
is this many times more, because the whole foundation looks like a point load from there."""


CORNER, SKIN, AXIS = 0, 1, 2
"""The kinds of singularity. A skin is the evanescent wave on the stiff side of an interface, or the
soft end of a graded layer, and runs from the axis out to its radius. The axis is singular down to
the base, for the soil around a line load."""


class Singularities(NamedTuple):
    """Places where the field, or its continuation beyond an element, is rough.

    The share of the energy within a distance δ of one is strength·δ^power, up to 1.
    """

    kind: Integers
    position: Floats
    """[place, direction]"""
    strength: Floats
    power: Floats
    tip: Floats
    """No element smaller than this is cut on its account."""
    skin: Floats
    """A skin's thickness, negative if it lies above its interface; or else 0."""


class Rows(NamedTuple):
    """What the waves and the distance from the foundation ask of each horizontal strip."""

    breaks: Floats
    through: Flags
    """Whether each break runs through the whole mesh."""
    wavenumbers: Floats
    """[row, direction, wave]; 0 where a wave does not matter."""
    phase_errors: Floats
    """The relative phase error allowed, in the same layout."""
    reach: Floats
    """The share of the energy that lies beyond a distance d from the base is at most reach/d."""
    pml_order: Integers
    """The vertical order of a row of the perfectly matched layer, which is never cut; or else 0."""


class Geometry(NamedTuple):
    """The blocks that the elements must follow."""

    radii: Floats
    """Their radii, and that of the transmitting boundary."""
    outlines: Floats
    base_depth: float
    wavenumbers: Floats
    """The largest in any block, between each two radii."""


@kernel
def _distances(
    points: Singularities, n: int, start: float, end: float, d: int
) -> tuple[float, float]:
    """How far the two ends of an interval lie beyond point n; NaN if the point has no say."""
    position, skin = points.position[n, d], points.skin[n]
    if points.kind[n] == AXIS and (d == VERTICAL or start == 0):
        return math.nan, math.nan
    if points.kind[n] == SKIN and (d == RADIAL or (start + end - 2 * position) * skin < 0):
        return math.nan, math.nan
    return start - position + skin, end - position + skin


@kernel
def _cut(
    start: float, end: float, d: int, geometry: Geometry, rows: Rows, points: Singularities
) -> float:
    """Where an interval in direction d is cut: on a break, towards a singular point, or evenly."""
    breaks = geometry.radii if d == RADIAL else rows.breaks
    first = last = 0
    for value in breaks:
        first, last = first + (value <= start), last + (value < end)
    if first < last:
        best, best_rank = first, -1 << 40
        for k in range(first, last):
            rank = len(breaks) * 2 * (d == VERTICAL and rows.through[k]) - abs(2 * k - first - last)
            if rank > best_rank:
                best, best_rank = k, rank
        return float(breaks[best])

    cut, urgency = math.nan, 0.0
    for n, tip in enumerate(points.tip):
        one, other = _distances(points, n, start, end, d)
        near, far = min(abs(one), abs(other)), max(abs(one), abs(other))
        if end - start > tip and far > MAX_GROWTH * near and far / (near + tip) > urgency:
            urgency, growth = far / (near + tip), far / max(near, 1e-100)
            pieces = math.ceil(math.log(growth / (MAX_GROWTH * RATIO)) / -math.log(RATIO))
            step = far * max(RATIO, growth ** (-1 / pieces)) - near
            cut = start + step if one >= 0 else end - step
    if urgency:
        return cut
    largest = max(geometry.wavenumbers[first - 1], rows.wavenumbers[:, RADIAL, 0].max())
    pieces = max(2, math.ceil(largest * (end - start) / MAX_PHASE)) if d == RADIAL else 2
    return start + (end - start) * (pieces // 2) / pieces


@kernel
def _holds_boundary(cell: Floats, d: int, geometry: Geometry) -> bool:
    """Whether the side of a block crosses direction d within the cell, or ends on the cell."""
    for outline in geometry.outlines:
        if outline[1 - d, 0] <= cell[1 - d, 1] and outline[1 - d, 1] >= cell[1 - d, 0]:
            for side in outline[d]:
                if cell[d, 0] < side < cell[d, 1]:
                    return True
    return False


@kernel
def wave_order(phase: float, allowed: float) -> int:
    """The order at which an element ``phase`` radians long has the ``allowed`` phase error.

    The relative error is ½·(p!/(2p)!)²·(kh)^(2p)/(2p + 1), once p exceeds kh/2.
    """
    order, error = 1, phase**2 / 24
    while (error > allowed or order < phase / 2) and order < MAX_ORDER:
        error *= phase**2 / (4 * (2 * order + 1) * (2 * order + 3))
        order += 1
    return order


@kernel
def _singular_order(cell: Floats, d: int, points: Singularities, target: float) -> tuple[int, int]:
    """The order that the singular points ask for in direction d, and whether the cell is too large.

    The second value is 0 if it is not, 1 if it is, and 2 if it also touches the point.
    """
    order, too_large, size = 1, 0, cell[d, 1] - cell[d, 0]
    for n, strength in enumerate(points.strength):
        one, other = _distances(points, n, cell[d, 0], cell[d, 1], d)
        if math.isnan(one) or (points.kind[n] == SKIN and cell[0, 0] >= points.position[n, 0]):
            continue
        beside = points.position[n, 1 - d]
        aside = max(cell[1 - d, 0] - beside, 0.0) * (points.kind[n] != SKIN)
        aside += max(beside - cell[1 - d, 1], 0.0) * (points.kind[n] == CORNER)
        ellipse = (math.sqrt(one**2 + aside**2) + math.sqrt(other**2 + aside**2)) / size
        near = math.sqrt(max(one, -other, 0.0) ** 2 + aside**2)
        loss = min(1.0, strength * (near + size) ** points.power[n]) / target
        if (ellipse + 1) > MAX_GROWTH * 1.01 * (ellipse - 1) and size > points.tip[n]:
            too_large = max(too_large, 1 + (near == 0))
        if near < 0.1 * size:
            order = max(order, 1 + (TIP_LOSS * loss > 1))
        else:
            loss *= 1 + REMOTE_LOSS * near**2 / (1 + near**2) * (points.kind[n] == CORNER)
            order = max(order, math.ceil(math.log(loss) / (2 * math.acosh(ellipse))))
    return order, too_large


@kernel
def refine(
    geometry: Geometry, rows: Rows, points: Singularities, target: float, limit: int
) -> tuple[Floats, Integers]:
    """The bounds and orders of rectangles that cover the core; none if it takes over ``limit``."""
    bounds, orders, count = np.empty((limit, 2, 2)), np.empty((limit, 2), np.int64), 0
    whole = np.array([[0.0, geometry.radii[-1]], [0.0, rows.breaks[-1]]])
    pending, order, cuts = [whole], np.empty(2, np.int64), np.empty(2, np.int64)
    while pending:
        cell = pending.pop()
        size = cell[0, 1] - cell[0, 0], cell[1, 1] - cell[1, 0]
        first, last, through = 0, 0, False
        for k, depth in enumerate(rows.breaks):
            first, last = first + (depth <= cell[1, 0]), last + (depth < cell[1, 1])
            through |= rows.through[k] and cell[1, 0] < depth < cell[1, 1]
        cuts[RADIAL], cuts[VERTICAL] = 0, through
        if not through:
            for d in range(2):
                cuts[d] = _holds_boundary(cell, d, geometry)
        if not (cuts[RADIAL] or cuts[VERTICAL]):
            distance = math.hypot(max(cell[1, 0] - geometry.base_depth, 1e-9), cell[0, 0])
            allowed = target / min(1.0, rows.reach[first - 1] / distance)
            in_blocks = 0.0
            for k in range(len(geometry.radii) - 1):
                if geometry.radii[k] < cell[0, 1] and geometry.radii[k + 1] > cell[0, 0]:
                    in_blocks = max(in_blocks, geometry.wavenumbers[k])
            for d in range(2):
                order[d], cuts[d] = _singular_order(cell, d, points, allowed)
                for row in range(first - 1, last):
                    for wave in range(rows.wavenumbers.shape[2]):
                        phase = rows.wavenumbers[row, d, wave] * size[d]
                        if d == RADIAL and cell[1, 0] <= geometry.base_depth:
                            phase = max(phase, in_blocks * size[d])
                        order[d] = max(order[d], wave_order(phase, rows.phase_errors[row, d, wave]))
                        cuts[d] = max(cuts[d], int(phase > MAX_PHASE * (1 + 1e-9)))
            if rows.pml_order[first - 1]:
                order[VERTICAL], cuts[VERTICAL] = rows.pml_order[first - 1], 0
        if not (cuts[RADIAL] or cuts[VERTICAL]):
            if count == limit:
                return bounds[:0], orders[:0]
            for d in range(2):
                bounds[count, d, 0], bounds[count, d, 1] = cell[d, 0], cell[d, 1]
                orders[count, d] = order[d]
            count += 1
            continue

        # A nearly square cell on a corner is cut both ways, so that no hanging vertex hangs on
        # another. Otherwise only the longer way is cut.
        on_corner = cuts[RADIAL] == cuts[VERTICAL] == 2
        if cuts[RADIAL] and cuts[VERTICAL]:
            shorter = int(size[VERTICAL] < size[RADIAL])
            cuts[shorter] = on_corner and size[shorter] > math.sqrt(RATIO) * size[1 - shorter]
        start = len(pending)
        pending.append(cell)
        for d in range(2):
            if cuts[d]:
                cut = _cut(cell[d, 0], cell[d, 1], d, geometry, rows, points)
                for k in range(start, len(pending)):
                    pending.append(pending[k].copy())
                    pending[k][d, 1] = pending[-1][d, 0] = cut
    return bounds[:count], orders[:count]
