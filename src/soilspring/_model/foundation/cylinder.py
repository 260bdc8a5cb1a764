"""A rigid cylinder."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, field

from soilspring._model.checks import checked, checked_choice
from soilspring._model.errors import InputError
from soilspring._model.foundation.arguments import about
from soilspring._model.foundation.base import EMBEDMENT, RADIUS, Foundation
from soilspring._model.foundation.blocks import (
    ZONES,
    LooseFace,
    Part,
    Zones,
    checked_zone,
    zone_parts,
)


@dataclass(frozen=True)
class Cylinder(Foundation):
    """A rigid, massless cylinder. The reference point is the centre of its base.

    Parameters
    ----------
    radius : float
        In m.
    embedment : float
        The depth of the base, in m.
    gap : float
        The wall is loose down to this depth, in m, and welded below it.
    contact : "welded" or "relaxed"
        Relaxed contact is for surface disks: no shear stress under vertical motion and rocking,
        no normal stress under sway, and no coupling.
    zone : Zone or list of Zone, optional
        Disturbed soil, from the wall outwards.
    """

    _title = "rigid cylinder"

    radius: float = field(metadata=RADIUS)
    embedment: float = field(default=0, metadata=EMBEDMENT)
    _: KW_ONLY
    gap: float = field(
        default=0,
        metadata=about(
            "m",
            phrase="a gap {} deep",
            help="The depth down to which the wall is loose.  [default: 0]",
        ),
    )
    contact: str = field(
        default="welded",
        metadata=about(
            phrase="{} contact",
            help="A surface disk's contact.  [default: welded]",
            metavar="welded|relaxed",
        ),
    )
    zone: Zones = field(default=None, metadata=ZONES)

    def __post_init__(self) -> None:
        embedment = checked("embedment", self.embedment, at_least=0)
        vars(self).update(
            radius=checked("radius", self.radius, above=0),
            embedment=embedment,
            gap=checked("gap", self.gap, at_least=0, at_most=embedment, hint="the embedment"),
            contact=checked_choice("contact", self.contact, ("welded", "relaxed")),
            zone=checked_zone(self.zone),
        )
        if self.contact == "relaxed" and embedment:
            raise InputError(
                f"contact 'relaxed' is for surface disks, but embedment is {embedment:g}; "
                "use gap for a loose wall"
            )
        if self.zone and not embedment:
            raise InputError("a zone is as deep as the foundation, so embedment must be above 0")

    def _parts(self) -> list[Part]:
        body = Part("the cylinder", (0, self.radius), (0, self.embedment), "rigid", "embedment")
        return [body, *zone_parts(self.zone, self.radius, self.embedment)]

    def _loose_faces(self) -> list[LooseFace]:
        return [LooseFace((self.radius, self.radius), (0, self.gap))] if self.gap else []

    @property
    def _reference_depth(self) -> float:
        return self.embedment

    @property
    def _relaxed(self) -> bool:
        return self.contact == "relaxed"

    @property
    def _reference_point(self) -> str:
        return "the centre of the base"
