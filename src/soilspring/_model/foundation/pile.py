"""An elastic pile, solid or tubular."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, field

from soilspring._model.checks import checked
from soilspring._model.foundation.arguments import about
from soilspring._model.foundation.base import RADIUS, WALL_THICKNESS, Foundation
from soilspring._model.foundation.blocks import (
    DAMPING,
    DENSITY,
    POISSON,
    YOUNGS_MODULUS,
    ZONES,
    Part,
    Solid,
    Zones,
    checked_zone,
    zone_parts,
)


@dataclass(frozen=True)
class Pile(Foundation):
    """An elastic pile, welded to the soil. The reference point is the centre of its head.

    The head is the rigid top face, at the ground surface. The pile floats, or stands on the rock
    when its length is the site's depth.

    Parameters
    ----------
    radius, length : float
        In m. The radius is the outer one.
    youngs_modulus : float
        In Pa.
    poisson : float
        Poisson's ratio.
    density : float
        In kg/m³.
    zone : Zone or list of Zone, optional
        Disturbed soil, from the shaft outwards.
    wall_thickness : float, optional
        In m. It makes the pile an open tube with the soil left inside, whose head is the wall's
        top face.
    damping : float
        The pile's own damping ratio.
    """

    _title = "elastic pile"

    radius: float = field(metadata=RADIUS)
    length: float = field(
        metadata=about("m", flag="--pile-length", help="Makes the foundation a pile.")
    )
    _: KW_ONLY
    youngs_modulus: float = field(
        metadata=about(**YOUNGS_MODULUS, flag="--pile-modulus", help="The pile's Young's modulus.")
    )
    poisson: float = field(
        metadata=about(**POISSON, flag="--pile-poisson", help="The pile's Poisson's ratio.")
    )
    density: float = field(
        metadata=about(**DENSITY, flag="--pile-density", help="The pile's density.")
    )
    zone: Zones = field(default=None, metadata=ZONES)
    wall_thickness: float | None = field(
        default=None, metadata=about(**WALL_THICKNESS, always_stored=False)
    )
    damping: float = field(
        default=0,
        metadata=about(
            **DAMPING,
            flag="--pile-damping",
            help="The pile's own damping.  [default: 0]",
            always_stored=False,
        ),
    )

    def __post_init__(self) -> None:
        radius, wall = checked("radius", self.radius, above=0), self.wall_thickness
        if wall is not None:
            wall = checked("wall_thickness", wall, above=0, at_most=radius, hint="the radius")
        vars(self).update(
            vars(self._material),
            radius=radius,
            length=checked("length", self.length, above=0),
            zone=checked_zone(self.zone),
            wall_thickness=wall,
        )

    @property
    def _material(self) -> Solid:
        return Solid(
            youngs_modulus=self.youngs_modulus,
            poisson=self.poisson,
            density=self.density,
            damping=self.damping,
        )

    def _parts(self) -> list[Part]:
        radii = self.radius - (self.wall_thickness or self.radius), self.radius
        return [
            Part("the pile", radii, (0, self.length), self._material, "length"),
            Part("the pile's head", radii, (0, 0), "rigid"),
            *zone_parts(self.zone, self.radius, self.length),
        ]

    @property
    def _reference_point(self) -> str:
        return "the pile's head"
