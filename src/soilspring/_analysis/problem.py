"""A site and a foundation in the engine's terms.

The engine works without dimensions: the radius is 1, and so are the shear modulus and the
density of the soil just under the base. Its circular frequency is therefore a0.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from soilspring._analysis.geometry import lay_out
from soilspring._analysis.layering import Properties, divide, properties_of
from soilspring._model.conventions import RADIUS_POWER, TERMS, label
from soilspring._model.errors import InputError
from soilspring._model.foundation import Foundation, Part, Solid, Zone, check_placement
from soilspring._model.group import Group
from soilspring._model.site import Layer, Site
from soilspring.fem.families import RELAXED, WELDED, Family, Materials
from soilspring.meshes.corners import Corners, find_corners
from soilspring.meshes.grid import Complexes, Flags, Floats, Integers
from soilspring.meshes.layout import RIGID, VOID, Layout

MAX_LAYERS = 500
MAX_RINGS = 50

MAX_SURFACE_POWER = 0.95
"""If G grows from 0 as z^k, a face on the surface has an error of δ^(1 − k) on elements of size δ,
and from k = 1 on it has no grip at all."""


class Members(NamedTuple):
    """The foundations of a group."""

    layouts: tuple[Layout, ...]
    """One for each distinct foundation."""
    kinds: Integers
    """Which of them each member is."""
    positions: Floats

    @property
    def extent(self) -> float:
        """At least the largest distance between two members."""
        return float(2 * np.hypot(*(self.positions - self.positions.mean(axis=0)).T).max())

    @property
    def radii(self) -> Floats:
        """Each member's outer radius, with any zone."""
        return np.array([layout.radii[-1] for layout in self.layouts])[self.kinds]


@dataclass(frozen=True)
class Problem:
    """The dimensionless problem, with the scales that lead back to the user's units."""

    layout: Layout
    materials: Materials
    structural: Flags
    """Which materials are the foundation's own, and not soil."""
    families: tuple[Family, ...]
    radius: float
    soil: Layer
    """The layer just under the base."""
    truncation: Callable[[Floats], Floats] | None = None
    """From a0 to bounds on the compliance [S or P, a0] that any deep layers left out would add."""
    whole_site: Floats | None = None
    """The bottoms of all the layers, if the deepest were cut off to be added as a far field."""
    members: Members | None = None
    """Of a group. ``layout`` then holds all their blocks at once, to design a depth mesh from."""

    @property
    def a0_per_hertz(self) -> float:
        """a0 at a frequency of 1."""
        return 2 * math.pi * self.radius / self.soil.vs

    def frequency_coordinates(self, frequency: Floats) -> dict[str, Any]:
        """A result's coordinates along its frequencies."""
        along = partial(xr.Variable, "frequency", fastpath=True)
        return {
            "frequency": along(frequency, label("frequency", "Hz")),
            "a0": along(frequency * self.a0_per_hertz, label("dimensionless frequency")),
        }

    @property
    def units(self) -> Floats:
        """What each dimensionless term is multiplied by."""
        powers = np.array([RADIUS_POWER[term] for term in TERMS])
        return np.asarray(self.soil.shear_modulus * self.radius**powers)

    @cached_property
    def slowness(self) -> Complexes:
        """The complex slowness [S or P, material]. The layers' come first."""
        lame, shear, density = self.materials[:3]
        return np.asarray(np.sqrt(density / np.array([shear, lame + 2 * shear])))

    @cached_property
    def corners(self) -> Corners:
        """Where the stress is singular."""
        if self.members is None:
            return self.corners_of(self.layout)
        found = []
        for layout in self.members.layouts:  # each as far from the shared boundary as from its own
            position, *others = self.corners_of(layout)
            position[:, 0] += self.layout.radii[-1] - layout.radii[-1]
            found.append((position, *others))
        return Corners(*map(np.concatenate, zip(*found, strict=True)))

    def corners_of(self, layout: Layout) -> Corners:
        """Where the stress is singular in a layout of this problem's materials."""
        return find_corners(layout, self.materials.shear.real, self.materials.poisson)

    @cached_property
    def least_damping(self) -> float:
        """Of the layers that can trap waves; infinite for a uniform half-space."""
        finite = np.isfinite(self.layout.bottoms)
        shear = self.materials.shear[: len(finite)][finite]
        return float((shear.imag / shear.real).min(initial=math.inf) / 2)

    @property
    def _finite_thickness(self) -> Floats:
        """Each layer's thickness, with 0 for a half-space."""
        return np.where(np.isinf(self.layout.bottoms), 0, self.layout.bottoms - self.layout.tops)

    @cached_property
    def travel_time(self) -> float:
        """That of a shear wave through the finite layers."""
        thickness = self._finite_thickness
        return float(thickness @ self.slowness[0, : len(thickness)].real)

    @cached_property
    def _lowest_resonance(self) -> float:
        """Dunkerley's lower bound on the first natural a0 of the finite layers on a fixed base."""
        thickness = self._finite_thickness
        mass = thickness * self.materials.density[: len(thickness)]
        compliance = thickness / self.materials.shear.real[: len(thickness)]
        return 1 / math.sqrt((np.cumsum(mass) - mass / 2) @ compliance)

    def peak_width(self, a0: Floats) -> Floats:
        """The half-width, in a0, of the sharpest resonance that there can be near each a0.

        A group's come from its spacing too: a wave across it turns by a radian in four widths.
        """
        width = np.full(len(a0), math.inf)
        if math.isfinite(self.least_damping):
            lowest, damping = self._lowest_resonance, self.least_damping
            # Below it the soil can't resonate. A heavy, flexible part can, if little damps it.
            below = (lowest - a0) * min(1 / 24, 5 * damping)
            width = np.maximum(damping * np.maximum(a0, lowest), below)
        if self.members is not None and self.members.extent:
            beside = self.slowness[0, : self.layout.layer_at(self.layout.base_depth) + 1].real
            width = np.minimum(width, 0.25 / (self.members.extent * beside.max()))
        return width


def make_problem(site: Site, foundation: Foundation | Group, *, merge: bool = True) -> Problem:
    """Check and scale the input. With ``merge``, equal layers in a row become one."""
    listed = foundation.members if isinstance(foundation, Group) else (foundation,)
    for number, member in enumerate(listed, 1):
        with _blamed_on(number if isinstance(foundation, Group) else None):
            check_placement(site, member)
            _check_counts(site, member)
    radius, soil = foundation.radius, site._soil_under(foundation._base_depth, foundation.radius)
    natural, bottoms, graded, gradients, variation = divide(site, radius, merge)
    table, structural, count = natural.copy(), [False] * len(natural), len(natural)

    def material_of(part: Part) -> Integers:
        """The part's material in each layer. A new one joins the table."""
        material, first = part.material, len(table)
        if isinstance(material, str):
            return np.full(count, RIGID if material == "rigid" else VOID)
        if isinstance(material, Solid):
            table.append(properties_of(material))
            structural.append(True)
            graded.append(False)
            return np.full(count, first)
        table.extend(_disturbed(layer, material) for layer in natural)
        structural.extend([False] * count)
        graded.extend(graded[:count])
        return np.arange(first, len(table))

    distinct, layouts = list(dict.fromkeys(listed)), []
    depths = [0.0, *bottoms.tolist()]
    for member in distinct:
        with _blamed_on(listed.index(member) + 1 if isinstance(foundation, Group) else None):
            layouts.append(lay_out(member, radius, bottoms, gradients, depths, material_of))
            _check_surface(layouts[-1])
    moduli, poisson, densities, damping = np.array(table).T
    shear = moduli / soil.shear_modulus * (1 + 2j * damping)
    lame = shear * poisson / (0.5 - poisson)
    materials = Materials(lame, shear, densities / soil.density, np.array(graded), variation)
    families = RELAXED if listed[0]._relaxed else WELDED
    problem = Problem(layouts[0], materials, np.array(structural), families, radius, soil)
    if not isinstance(foundation, Group):
        return problem
    kinds = np.array([distinct.index(member) for member in listed])
    members = Members(tuple(layouts), kinds, np.array(foundation.positions) / radius)
    return replace(problem, layout=_overlaid(layouts), members=members)


def one_foundation(foundation: Foundation) -> Foundation:
    """The foundation, for a call that cannot take a group."""
    if isinstance(foundation, Group):
        raise InputError("foundation is a Group, but this call takes one foundation; give a member")
    return foundation


@contextmanager
def _blamed_on(member: int | None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if member is None:
            raise
        raise InputError(f"member {member}: {error}") from None


def _overlaid(layouts: list[Layout]) -> Layout:
    """One layout with the blocks of all, the elastic ones laid last. Its voids are made rigid."""
    if len(layouts) == 1:
        return layouts[0]
    blocks = [block for layout in layouts for block in layout.blocks]
    filled = (b._replace(material=np.where(b.material == VOID, RIGID, b.material)) for b in blocks)
    loose = tuple(face for layout in layouts for face in layout.loose)
    ordered = tuple(sorted(filled, key=lambda block: block.material[0] >= 0))
    return replace(layouts[0], blocks=ordered, loose=loose)


def _check_counts(site: Site, foundation: Foundation) -> None:
    if len(site.layers) > MAX_LAYERS:
        raise InputError(
            f"the site has {len(site.layers):,} layers, but may have at most {MAX_LAYERS}; "
            "merge neighbouring layers that are alike, the deepest first"
        )
    if (rings := sum(isinstance(part.material, Zone) for part in foundation._parts())) > MAX_RINGS:
        raise InputError(f"zone has {rings:,} rings, but may have at most {MAX_RINGS}")


def _check_surface(layout: Layout) -> None:
    for _, _, power, doubling in layout.gradients[:1]:
        if not doubling and power > MAX_SURFACE_POWER and layout.surface_contact:
            raise InputError(
                f"the top layer's G grows from 0 as depth^{power:g}, so a rigid face on the ground "
                f"surface has no grip on it; give the top a small stiffness, or embed the face "
                f"(powers up to {MAX_SURFACE_POWER} can be solved)"
            )


def _disturbed(natural: Properties, zone: Zone) -> Properties:
    modulus, poisson, density, damping = natural
    damping = damping if zone.damping is None else zone.damping
    return modulus * zone.modulus_ratio, poisson, density, damping
