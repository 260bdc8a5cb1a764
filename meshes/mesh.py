"""A mesh of rectangular elements, in which several small ones may lie along one large one."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from soilspring.meshes.grid import RADIAL, VERTICAL, Complexes, Flags, Floats, Integers, Line
from soilspring.meshes.layout import Layout

PML_ANGLE = np.pi / 4
"""In a perfectly matched layer (PML), depth runs along exp(−i·PML_ANGLE). This angle makes
travelling and evanescent waves die out equally fast."""


class EdgeGroups(NamedTuple):
    """Runs of the edge's elements that share a few shape functions on the transmitting boundary."""

    starts: Integers
    """The first element of each group, and the element count at the end."""
    distance: Floats
    """From each group to the nearest singular corner."""
    accuracy: Floats
    """The share of its energy that each group may lose."""
    phase: Floats
    """The depth of each group, in radians of the shortest wave that matters in it."""


@dataclass(frozen=True)
class Mesh:
    """The core: the region inside the transmitting boundary, which stands on its outer edge.

    Its bottom is fixed. Where two elements meet, the side of one lies within that of the other.
    """

    layout: Layout
    bounds: Floats
    """The coordinates [element, direction, start or end] of the elements."""
    orders: Integers
    """The polynomial orders [element, direction]."""
    edge: Line
    """The elements of the outer edge, from the top down."""
    pml_depth: float = np.inf
    """Where a half-space's perfectly matched layer starts."""
    mixed: bool = False
    """Whether the dilatation is projected one order down, which prevents locking."""
    groups: EdgeGroups | None = None

    @cached_property
    def lines(self) -> tuple[Floats, Floats]:
        """Every radius, and every depth, at which an element starts or ends."""
        return np.unique(self.bounds[:, RADIAL]), np.unique(self.bounds[:, VERTICAL])

    @cached_property
    def spans(self) -> Integers:
        """``bounds`` as indices into ``lines``."""
        return np.stack([self.lines[d].searchsorted(self.bounds[:, d]) for d in (0, 1)], axis=1)

    @property
    def radius(self) -> float:
        """The radius of the transmitting boundary."""
        return max(float(self.lines[RADIAL][-1]), float(self.layout.radii[-1]))

    @property
    def depth(self) -> float:
        """The depth of the fixed bottom."""
        return float(self.lines[VERTICAL][-1])

    @cached_property
    def material(self) -> Integers:
        """The material of each element."""
        return material_within(self.layout, self.bounds)

    def in_pml(self, tops: Floats) -> Flags:
        """Whether what lies under each of ``tops`` is in the perfectly matched layer."""
        return tops >= self.pml_depth

    def stretch(self, tops: Floats) -> Complexes:
        """The direction, in the complex plane, in which depth runs under each of ``tops``."""
        return np.where(self.in_pml(tops), np.exp(-1j * PML_ANGLE), 1)


def material_within(layout: Layout, bounds: Floats) -> Integers:
    """The material of rectangles that each hold only one."""
    across, down = layout.locate(*bounds[:, :, 0].T)
    return np.asarray(layout.material_map[across | 1, down | 1])


def outer_line(bounds: Floats, orders: Integers) -> Line:
    """The sides of the outermost elements, from the top down."""
    outer = np.flatnonzero(bounds[:, RADIAL, 1] == bounds[:, RADIAL, 1].max())
    outer = outer[bounds[outer, VERTICAL, 0].argsort()]
    sides = bounds[outer, VERTICAL]
    return Line(np.append(sides[:, 0], sides[-1, 1]), orders[outer, VERTICAL])
