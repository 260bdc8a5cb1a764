"""What stands on the foundation. Heights are above the reference point, as in every result.

Each shape names that point. A cylinder's is the centre of its base, so the ground surface is at
the height ``embedment``; a pile's is its head.
"""

import math
from dataclasses import KW_ONLY, dataclass
from typing import Any

from soilspring._model.checks import checked, checked_array, checked_damping
from soilspring._model.errors import InputError


class LeftOut(float):
    """The 0 of an inertia that was not given, which unlike one that was may earn a warning."""

    def __repr__(self) -> str:
        return "0"


LEFT_OUT = LeftOut()


@dataclass(frozen=True)
class Mass:
    """A rigid body that moves with the foundation.

    The rigid parts of a foundation are massless, so give their mass here. Elastic parts, such as a
    pile or a raft, have their own already.

    Parameters
    ----------
    mass : float
        In kg.
    height : float
        Of its centre above the reference point, in m.
    rocking_inertia : float or pair of float
        In kg m², about horizontal axes through its centre: one value, or those about x and y.
    torsion_inertia : float
        In kg m², about the vertical axis through its centre. An inertia that is left out counts
        as 0. A warning says if that of a solid cylinder of the same mass and height, at least as
        wide as the foundation, would change an amplitude or a peak by over 2%. Give 0 for a point.
    offset : (x, y)
        Of its centre from the axis, in m.
    """

    mass: float
    _: KW_ONLY
    height: float = 0
    rocking_inertia: float | tuple[float, float] = LEFT_OUT
    torsion_inertia: float = LEFT_OUT
    offset: tuple[float, float] = (0, 0)

    def __post_init__(self) -> None:
        vars(self).update(
            mass=checked("mass", self.mass, at_least=0),
            height=checked("height", self.height),
            offset=_checked_pair("offset", self.offset),
        )
        for name in ("rocking_inertia", "torsion_inertia"):
            value = getattr(self, name)
            if name == "rocking_inertia" and checked_array(name, value).ndim:
                vars(self)[name] = _checked_pair(name, value, at_least=0)
            elif not isinstance(value, LeftOut):
                vars(self)[name] = checked(name, value, at_least=0)

    @classmethod
    def block(cls, *, radius: float, thickness: float, density: float) -> "Mass":
        """A solid cylinder whose underside is at the reference point.

        Parameters
        ----------
        radius, thickness : float
            In m.
        density : float
            In kg/m³.

        Returns
        -------
        Mass
            With its height and inertias.
        """
        radius = checked("radius", radius, above=0)
        thickness = checked("thickness", thickness, above=0)
        mass = checked("density", density, above=0) * math.pi * radius**2 * thickness
        return cls(
            mass,
            height=thickness / 2,
            rocking_inertia=mass * (radius**2 / 4 + thickness**2 / 12),
            torsion_inertia=mass * radius**2 / 2,
        )


@dataclass(frozen=True)
class Oscillator:
    """One storey: a point mass ``height`` above the reference point, on a lateral spring.

    The storey is alike along x and y, and rigid vertically. It may also be one mode of a building,
    with that mode's effective mass and height.

    Parameters
    ----------
    mass : float
        In kg.
    height : float
        Above the reference point, in m. That of a higher mode can be negative.
    period : float
        On a fixed base, in s.
    damping : float
        The viscous ratio on a fixed base.
    offset : (x, y)
        From the axis, in m.
    """

    mass: float
    height: float
    _: KW_ONLY
    period: float
    damping: float
    offset: tuple[float, float] = (0, 0)

    def __post_init__(self) -> None:
        vars(self).update(_checked_fields(self))


@dataclass(frozen=True)
class ShearWall:
    """A uniform shear beam from ``base`` up to ``height``, both above the reference point.

    The wall is alike along x and y, and rigid vertically.

    Parameters
    ----------
    mass : float
        In kg.
    height : float
        Of its top, in m.
    period : float
        Its first on a fixed base, in s.
    damping : float
        A hysteretic ratio, as the soil's is.
    base : float
        The height of its foot, in m.
    offset : (x, y)
        From the axis, in m.
    """

    mass: float
    height: float
    _: KW_ONLY
    period: float
    damping: float
    base: float = 0
    offset: tuple[float, float] = (0, 0)

    def __post_init__(self) -> None:
        fields = _checked_fields(self)
        hint = "the height of the wall's top"
        base = checked("the wall's base", self.base, at_least=0, below=fields["height"], hint=hint)
        vars(self).update(fields, base=base)


Structure = Oscillator | ShearWall


def _checked_fields(structure: Structure) -> dict[str, Any]:
    return {
        "mass": checked("the structure's mass", structure.mass, above=0),
        "height": checked("the structure's height", structure.height),
        "period": checked("the structure's period", structure.period, at_least=1e-6, at_most=100),
        "damping": checked_damping(structure.damping, "structure damping"),
        "offset": _checked_pair("the structure's offset", structure.offset),
    }


def _checked_pair(name: str, value: Any, **limits: Any) -> tuple[float, ...]:
    pair = checked_array(name, value, **limits)
    if pair.shape != (2,):
        raise InputError(f"{name} is {value!r:.60}, but must be two numbers: for x and for y")
    return tuple(pair.tolist())
