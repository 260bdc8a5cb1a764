"""An elastic raft under a rigid pedestal or wall."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, field

from soilspring._model.checks import checked
from soilspring._model.errors import InputError
from soilspring._model.foundation.arguments import about
from soilspring._model.foundation.base import RADIUS, Foundation
from soilspring._model.foundation.blocks import (
    MATERIAL,
    Part,
    Solid,
    checked_material,
    checked_pair,
)


@dataclass(frozen=True)
class Raft(Foundation):
    """An elastic plate, flush with the ground. The reference point is the centre of its top.

    Parameters
    ----------
    radius, thickness : float
        In m.
    material : Solid
        The plate's.
    driven : pair of float
        The two radii, in m, between which a rigid pedestal or wall stands on the plate and
        moves it.
    """

    _title = "elastic raft"

    radius: float = field(metadata=RADIUS)
    thickness: float = field(
        metadata=about("m", flag="--raft-thickness", help="Makes the foundation an elastic raft.")
    )
    _: KW_ONLY
    material: Solid = field(metadata=MATERIAL)
    driven: tuple[float, float] = field(
        metadata=about(
            "m",
            phrase="a rigid pedestal or wall at radii {}",
            flag="--raft-driven",
            help="The radii of the rigid pedestal or wall that stands on the raft.",
            metavar="INNER,OUTER",
        )
    )

    def __post_init__(self) -> None:
        radius, driven = (
            checked("radius", self.radius, above=0),
            checked_pair("driven", self.driven),
        )
        checked("driven", driven[1], at_most=radius, hint="the radius")
        if driven[0] == driven[1]:
            raise InputError(
                f"driven is {driven[0]:g} twice, but a line carries no load; "
                "give the inner and the outer radius of the wall"
            )
        checked_material(self.material)
        thickness = checked("thickness", self.thickness, above=0)
        vars(self).update(radius=radius, thickness=thickness, driven=driven)

    def _parts(self) -> list[Part]:
        return [
            Part("the raft", (0, self.radius), (0, self.thickness), self.material, "thickness"),
            Part("the pedestal", self.driven, (0, 0), "rigid"),
        ]

    @property
    def _reference_point(self) -> str:
        return "the centre of the raft's top"
