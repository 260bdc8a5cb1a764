"""Several foundations that interact through the soil."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree

from soilspring._model.checks import checked, checked_array
from soilspring._model.display import Described, Description
from soilspring._model.errors import InputError
from soilspring._model.foundation import Foundation
from soilspring._model.foundation.stored import from_stored, to_stored

MAX_MEMBERS = 500
"""The cost of a frequency grows as the square of their number."""

LEAST_CLEARANCE = 0.2
"""The soil between two members, as a share of the larger one's outer radius. Closer than this,
the harmonics around each converge too slowly."""


@dataclass(frozen=True, init=False)
class Group(Described):
    """Foundations under one rigid, massless cap that does not touch the soil.

    The reference point is the origin, at the ground surface.

    Parameters
    ----------
    foundation : foundation or list of foundations
        One for every point, or a list with one for each.
    positions : list of (x, y)
        The members' axes, in m. There may be up to 500. Between two members there must be soil at
        least a fifth as wide as the larger one's radius, taken with any zone.

    Examples
    --------
    >>> pile = ss.Pile(0.4, 10, youngs_modulus=30e9, poisson=0.2, density=2400)
    >>> len(ss.Group.grid(pile, rows=2, columns=3, spacing=3).members)
    6
    """

    foundation: Foundation | tuple[Foundation, ...]
    positions: tuple[tuple[float, float], ...]

    def __init__(self, foundation: Foundation | Sequence[Foundation], positions: ArrayLike) -> None:
        points = checked_array("positions", positions)
        if points.ndim != 2 or points.shape[1] != 2 or not len(points):
            raise InputError(f"positions is {positions!r:.60}, but must be a list of (x, y) pairs")
        _check_count(len(points))
        listed = isinstance(foundation, Sequence) and not isinstance(foundation, str)
        vars(self).update(
            foundation=tuple(foundation) if listed else foundation,  # type: ignore[arg-type]
            positions=tuple(map(tuple, points.tolist())),
        )
        if len(self.members) != len(points):
            raise InputError(
                f"there are {len(self.members)} foundations for {len(points)} positions; "
                "give one foundation, or one for each position"
            )
        for number, member in enumerate(self.members, 1):
            if not isinstance(member, Foundation):
                raise InputError(f"member {number} is {member!r:.60}, but must be one foundation")
            if member._relaxed:
                raise InputError(
                    f"member {number} has relaxed contact, which is defined for one motion at a "
                    "time; a group's members must be welded"
                )
        self._check_clearance()

    @classmethod
    def grid(
        cls,
        foundation: Foundation | Sequence[Foundation],
        rows: int,
        columns: int,
        spacing: float | tuple[float, float],
    ) -> Group:
        """A grid centred on the origin, listed row by row from its corner at the least x and y.

        Parameters
        ----------
        foundation : foundation or list of foundations
        rows, columns : int
            Each row runs along x, and has ``columns`` members.
        spacing : float or pair of float
            From centre to centre, in m: one value, or one along x and one along y.

        Returns
        -------
        Group
        """
        return cls(foundation, grid_points(rows, columns, spacing))

    @classmethod
    def circle(
        cls, foundation: Foundation | Sequence[Foundation], count: int, radius: float
    ) -> Group:
        """Equally spaced members around the origin, the first on the +x axis, then towards +y.

        Parameters
        ----------
        foundation : foundation or list of foundations
        count : int
        radius : float
            Of the circle through the members' axes, in m.

        Returns
        -------
        Group
        """
        return cls(foundation, circle_points(count, radius))

    @property
    def members(self) -> tuple[Foundation, ...]:
        """The foundation at each position."""
        one = self.foundation
        return one if isinstance(one, tuple) else (one,) * len(self.positions)

    @property
    def radius(self) -> float:
        """The largest member's radius, which is the R of a0."""
        return max(member.radius for member in self.members)

    @property
    def _base_depth(self) -> float:
        """The deepest member's. The soil just under it gives the Vs of a0."""
        return max(member._base_depth for member in self.members)

    @property
    def _reference_point(self) -> str:
        return "the origin, at the ground surface"

    def _description(self) -> Description:
        from soilspring._model.group_description import describe_any

        return Description(describe_any(self))

    def _stored(self) -> dict[str, Any]:
        """Its arguments as plain values."""
        one = self.foundation
        members = list(map(to_stored, one)) if isinstance(one, tuple) else to_stored(one)
        return {"type": "Group", "foundation": members, "positions": self.positions}

    @classmethod
    def _from_stored(cls, stored: dict[str, Any]) -> Group:
        if set(stored) != {"type", "foundation", "positions"}:
            raise InputError(
                f"this result's Group holds {', '.join(stored):.80}, which cannot be read"
            )
        one = stored["foundation"]
        members = list(map(from_stored, one)) if isinstance(one, list) else from_stored(one)
        return cls(members, stored["positions"])

    def _check_clearance(self) -> None:
        outer = {m: max(part.radii[1] for part in m._parts()) for m in set(self.members)}
        radii, points = np.array([outer[m] for m in self.members]), np.array(self.positions)
        near = KDTree(points).query_pairs((2 + LEAST_CLEARANCE) * radii.max())
        for one, other in sorted(near):
            distance = float(np.hypot(*(points[one] - points[other])))
            touching = radii[one] + radii[other]
            least = touching + LEAST_CLEARANCE * max(radii[one], radii[other])
            if distance < least * (1 - 1e-9):
                names = " and ".join(
                    f"{k + 1} at ({points[k, 0]:g}, {points[k, 1]:g})" for k in (one, other)
                )
                fault = "overlap" if distance < touching else "stand too close to converge"
                raise InputError(
                    f"members {names} {fault}: their centres are {distance:g} apart, "
                    f"but must be at least {least:g}"
                )


def grid_points(rows: float, columns: float, spacing: ArrayLike) -> NDArray[np.float64]:
    """The positions of :meth:`Group.grid`."""
    counts = _whole("columns", columns), _whole("rows", rows)
    _check_count(math.prod(counts))
    steps = checked_array("spacing", spacing, above=0)
    if steps.shape not in ((), (2,)):
        raise InputError(f"spacing is {spacing!r:.60}, but must be one number or two")
    x, y = np.meshgrid(*(np.arange(count) - (count - 1) / 2 for count in counts))
    return np.asarray(np.column_stack([x.ravel(), y.ravel()]) * steps)


def circle_points(count: float, radius: float) -> NDArray[np.float64]:
    """The positions of :meth:`Group.circle`."""
    _check_count(count := _whole("count", count))
    angles = math.tau * np.arange(count) / count
    on_unit = np.column_stack([np.cos(angles), np.sin(angles)]).round(15) + 0.0
    return np.asarray(checked("radius", radius, at_least=0) * on_unit)


def _whole(name: str, value: Any) -> int:
    if not (number := checked(name, value, at_least=1)).is_integer():
        raise InputError(f"{name} is {number:g}, but must be a whole number")
    return int(number)


def _check_count(count: int) -> None:
    if count > MAX_MEMBERS:
        raise InputError(
            f"the group has {count:,} members, but may have at most {MAX_MEMBERS}; "
            f"member {MAX_MEMBERS + 1} is the first too many"
        )
