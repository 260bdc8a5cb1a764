"""What foundations are made of: materials, and rectangles of the section through the axis."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from soilspring._model.checks import checked, checked_array, checked_damping, checked_poisson
from soilspring._model.errors import InputError
from soilspring._model.foundation.arguments import about

YOUNGS_MODULUS = about("Pa", phrase="Young's modulus {}")
POISSON = about(phrase="Poisson's ratio {}")
DENSITY = about("kg/m3")
DAMPING = about("%", phrase="{} damping")
MATERIAL = about(
    help="A raft's or a skirt's Young's modulus in Pa, Poisson's ratio, density and damping.",
    metavar="E,POISSON,DENSITY[,DAMPING]",
)
ZONES = about(
    help="A ring of disturbed soil, with RATIO times each layer's G. Repeat it from the wall out.",
    metavar="WIDTH,RATIO[,DAMPING]",
    key="zones",
)


@dataclass(frozen=True, kw_only=True)
class Solid:
    """A linear elastic material, such as steel or concrete.

    Parameters
    ----------
    youngs_modulus : float
        In Pa.
    poisson : float
        Poisson's ratio.
    density : float
        In kg/m³. It may be 0.
    damping : float
        The hysteretic damping ratio: 5% is 0.05.
    """

    youngs_modulus: float = field(metadata=YOUNGS_MODULUS)
    poisson: float = field(metadata=POISSON)
    density: float = field(metadata=DENSITY)
    damping: float = field(default=0, metadata=DAMPING)

    def __post_init__(self) -> None:
        vars(self).update(
            youngs_modulus=checked("youngs_modulus", self.youngs_modulus, above=0),
            poisson=checked_poisson(self.poisson),
            density=checked("density", self.density, at_least=0),
            damping=checked_damping(self.damping),
        )

    @property
    def shear_modulus(self) -> float:
        """G = E/(2 + 2ν), without damping."""
        return self.youngs_modulus / (2 + 2 * self.poisson)


@dataclass(frozen=True)
class Zone:
    """A ring of disturbed soil beside the wall, as deep as the foundation.

    Parameters
    ----------
    width : float
        In m.
    modulus_ratio : float
        Its shear modulus over each layer's. Density and Poisson's ratio are the layer's.
    damping : float, optional
        Its damping ratio, if that is not the layer's.
    """

    width: float = field(metadata=about("m", phrase="{} wide"))
    modulus_ratio: float = field(metadata=about(phrase="with {} times each layer's G"))
    damping: float | None = field(default=None, metadata=DAMPING)

    def __post_init__(self) -> None:
        vars(self).update(
            width=checked("zone width", self.width, above=0),
            modulus_ratio=checked("modulus_ratio", self.modulus_ratio, above=0),
            damping=None if self.damping is None else checked_damping(self.damping, "zone damping"),
        )


@dataclass(frozen=True)
class Block:
    """The ring between two radii and two depths, as one piece of a :class:`Section`.

    Parameters
    ----------
    radii, depths : pair of float
        In m, the smaller first. Depths are measured down from the ground surface.
    material : Solid, "rigid" or "void"
        A rigid block may have no thickness: it is then a plate or a skirt.
    """

    radii: tuple[float, float] = field(metadata=about("m"))
    depths: tuple[float, float] = field(metadata=about("m"))
    material: Solid | str = field(metadata=about(phrase="{} material"))

    def __post_init__(self) -> None:
        name = f"the block with radii {self.radii!r:.40} and depths {self.depths!r:.40}"
        try:
            radii = checked_pair("radii", self.radii, "measured from the axis")
            depths = checked_pair("depths", self.depths, "nothing rises above the ground")
            checked_material(self.material, ("rigid", "void"))
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        flat = [radii[0] == radii[1], depths[0] == depths[1]]
        if all(flat) or not radii[1]:
            raise InputError(f"{name} is only a line, which carries no load; give it a width")
        if any(flat) and self.material != "rigid":
            raise InputError(f"{name} has no thickness, which only a rigid block may lack")
        vars(self).update(radii=radii, depths=depths)


class Part(NamedTuple):
    """A block as a shape yields it. It may be disturbed soil, and has a name for messages."""

    name: str
    radii: tuple[float, float]
    depths: tuple[float, float]
    material: Solid | Zone | str
    depth_name: str = ""
    """The argument that sets the depth of its bottom, if there is one."""


class LooseFace(NamedTuple):
    """A stretch of a rigid block's face that does not touch the soil."""

    radii: tuple[float, float]
    depths: tuple[float, float]


Zones = Zone | Sequence[Zone] | None


def rings(zone: Zones) -> tuple[Zone, ...]:
    """The rings of a foundation's ``zone``, from the wall outwards."""
    return (zone,) if isinstance(zone, Zone) else tuple(zone or ())


def zone_parts(zone: Zones, radius: float, depth: float) -> Iterator[Part]:
    """The rings of disturbed soil around a wall of this radius and depth."""
    for number, ring in enumerate(rings(zone), 1):
        yield Part(f"zone {number}", (radius, radius + ring.width), (0, depth), ring)
        radius += ring.width


def checked_zone(zone: object) -> Zones:
    """A Zone, a tuple of them, or None."""
    if zone is None or isinstance(zone, Zone):
        return zone
    if isinstance(zone, Sequence) and all(isinstance(ring, Zone) for ring in zone):
        return tuple(zone) or None
    raise InputError(f"zone is {zone!r:.60}, but must be a Zone or a list of them")


def checked_pair(name: str, value: Any, hint: str = "") -> tuple[float, float]:
    """Two lengths, the smaller first."""
    pair = checked_array(name, value, at_least=0, hint=hint)
    if pair.shape != (2,) or pair[0] > pair[1]:
        raise InputError(f"{name} is {value!r:.60}, but must be two numbers, the smaller first")
    return float(pair[0]), float(pair[1])


def checked_material(material: object, words: tuple[str, ...] = ()) -> None:
    """Raise an InputError unless ``material`` is a Solid or one of ``words``."""
    if not (isinstance(material, Solid) or (isinstance(material, str) and material in words)):
        allowed = " or ".join(["a Solid", *map(repr, words)])
        raise InputError(f"material is {material!r:.60}, but must be {allowed}")
