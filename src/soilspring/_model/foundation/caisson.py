"""A suction caisson, or skirted foundation."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, field

from soilspring._model.checks import checked
from soilspring._model.errors import InputError
from soilspring._model.foundation.arguments import about
from soilspring._model.foundation.base import RADIUS, WALL_THICKNESS, Foundation
from soilspring._model.foundation.blocks import MATERIAL, Part, Solid, checked_material


@dataclass(frozen=True)
class Caisson(Foundation):
    """A rigid lid on the ground surface and a skirt, with the soil left inside.

    The reference point is the centre of the lid.

    Parameters
    ----------
    radius, length : float
        The skirt's outer radius and its length, in m.
    wall_thickness : float
        The skirt's, in m. It may be 0 if the skirt is rigid.
    material : Solid or "rigid"
        The skirt's.
    """

    _title = "caisson"

    radius: float = field(metadata=RADIUS)
    length: float = field(
        metadata=about(
            "m",
            flag="--caisson-length",
            help="Makes the foundation a caisson, whose skirt is rigid without --material.",
        )
    )
    _: KW_ONLY
    wall_thickness: float = field(default=0, metadata=WALL_THICKNESS)
    material: Solid | str = field(default="rigid", metadata=about(**MATERIAL, phrase="a {} skirt"))

    def __post_init__(self) -> None:
        radius = checked("radius", self.radius, above=0)
        vars(self).update(
            radius=radius,
            length=checked("length", self.length, above=0),
            wall_thickness=checked(
                "wall_thickness", self.wall_thickness, at_least=0, at_most=radius, hint="the radius"
            ),
        )
        checked_material(self.material, ("rigid",))
        if self.material != "rigid" and not self.wall_thickness:
            raise InputError("wall_thickness is 0, but must be above 0 for an elastic skirt")

    def _parts(self) -> list[Part]:
        wall = self.radius - self.wall_thickness, self.radius
        return [
            Part("the skirt", wall, (0, self.length), self.material, "length"),
            Part("the lid", (0, self.radius), (0, 0), "rigid"),
        ]

    @property
    def _reference_point(self) -> str:
        return "the centre of the lid"
