"""The interaction of piles under a rigid cap, by the cylindrical waves of Dobry and Gazetas.

The one transcription that was found follows a design manual, and does not name the authors. Their
abstract describes the same method. Lysmer's velocity is the only fitted number in it.
"""

from __future__ import annotations

import math

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike
from scipy.spatial.distance import pdist

from soilspring._analysis.freefield import MAX_VALUES
from soilspring._analysis.frequencies import checked_frequencies
from soilspring._model.conventions import AXES, label, stamp
from soilspring._model.errors import InputError
from soilspring._model.foundation import Pile, check_placement
from soilspring._model.group import Group
from soilspring._model.site import Layer, Site
from soilspring.formulas._disturbed import frequency_coordinates
from soilspring.formulas._pile_head import solid_modulus
from soilspring.formulas._sets import Array, Formula, checked_site, unevenness, warn_of_range
from soilspring.formulas._sources import INTERACT

CAP_MOTIONS = AXES[:5]
"""The transcription has no torsion."""
CLOSEST, SHORTEST, SOFTEST, HIGHEST_FREQUENCY = 3, 10, 100, 1
"""s/d, L/d, Ep/Es and ωd/Vs. The transcription states no limits; these are the audit's."""
_ROUNDING = 1 + 1e-9

DOBRY_GAZETAS = Formula(
    name="dobry-gazetas",
    summary="the interaction of equal floating piles under a rigid cap, static and dynamic; "
    "no torsion",
    source="Dobry and Gazetas (1988) in the form of Mexico's CFE design manual (2015), from one "
    f"transcription, which names only the manual: {INTERACT}",
    range=f"a uniform half-space, s/d ≥ {CLOSEST}, L/d ≥ {SHORTEST}, Ep/Es ≥ {SOFTEST} and "
    f"ωd/Vs ≤ {HIGHEST_FREQUENCY}",
)


def interaction_factors(site: Site, group: Group, frequency: ArrayLike = 0) -> xr.Dataset:
    """Dobry and Gazetas's estimate of how the piles of a group move one another.

    At the distance s, the vertical factor is √(R/s)·exp(−(β + i)ωs/Vs). The lateral one is the
    same across the line between two piles, and has 3.4·Vs/π(1 − ν) for Vs along it.

    Even inside their range the factors are rough, and near a peak of the group's impedance they
    can be wrong by more than its size. Design from :func:`impedance` of the group.

    Parameters
    ----------
    site : Site
        Any but a uniform half-space is taken as one of the soil at half the piles' length, with a
        RangeWarning.
    group : Group
        Of equal piles.
    frequency : float or list of float
        In Hz.

    Returns
    -------
    xarray.Dataset
        ``factor`` (frequency, axis, member, loaded) is a member's displacement along x, y or z,
        over that of the loaded one. ``efficiency`` (frequency, motion) is the cap's impedance over
        the sum of those of piles that stand alone. For rx and ry it is that of the piles' axial
        forces only: the cap's rocking about y is efficiency·Σx²·vertical + N·rocking.
    """
    pile, hertz = checked_piles(site, group), checked_frequencies(frequency)
    count = len(group.members)
    if hertz.size * 3 * count**2 > MAX_VALUES:
        raise InputError(
            f"{hertz.size:,} frequencies of {3 * count**2:,} factors each were asked for, but a "
            f"result may hold at most {MAX_VALUES:,}; use fewer frequencies"
        )
    warn_of_range(DOBRY_GAZETAS.name, str(DOBRY_GAZETAS.range), faults(site, group, hertz.max()))
    factors = np.array([factor_matrices(site, group, value) for value in hertz])
    efficiency = [efficiencies(group, matrices) for matrices in factors]
    numbers = np.arange(1, count + 1)
    return xr.Dataset(
        {
            "factor": (
                ("frequency", "axis", "member", "loaded"),
                factors,
                label("interaction factor"),
            ),
            "efficiency": (("frequency", "motion"), efficiency, label("group efficiency")),
        },
        {
            **frequency_coordinates(hertz, pile.radius, _soil(site, pile)),
            "axis": ("axis", list(AXES[:3]), label("direction of the load and the displacement")),
            "motion": ("motion", list(CAP_MOTIONS), label("direction of the cap's motion")),
            "member": ("member", numbers, label("member's number")),
            "loaded": ("loaded", numbers, label("loaded member's number")),
        },
        stamp("interaction_factors", site, group) | {"source": DOBRY_GAZETAS.source},
    )


def checked_piles(site: Site, group: Group) -> Pile:
    """The one pile of which the group consists."""
    if not isinstance(group, Group):
        raise InputError(f"group is {group!r:.60}, but must be a Group")
    pile, *others = set(group.members)
    if others or not isinstance(pile, Pile):
        raise InputError("the only formulas for a group, 'dobry-gazetas', are for equal piles")
    check_placement(checked_site(site), pile)
    return pile


def faults(site: Site, group: Group, hertz: float) -> list[str]:
    """How a case at one frequency lies outside the range."""
    pile = checked_piles(site, group)
    soil, diameter = _soil(site, pile), 2 * pile.radius
    found = [f"the case has {what}" for what in unevenness(site, pile)]
    found += ["there is rock"] * math.isfinite(site.depth)
    at_least = {
        "s/d": (pdist(group.positions).min(initial=math.inf) / diameter, CLOSEST),
        "L/d": (pile.length / diameter, SHORTEST),
        "Ep/Es": (solid_modulus(pile) / (2 * (1 + soil.poisson) * soil.shear_modulus), SOFTEST),
    }
    found += [
        f"{name} is {x:.3g}" for name, (x, least) in at_least.items() if x * _ROUNDING < least
    ]
    if (phase := math.tau * hertz * diameter / soil.vs) > HIGHEST_FREQUENCY * _ROUNDING:
        found.append(f"ωd/Vs is {phase:.3g}")
    return found


def factor_matrices(site: Site, group: Group, hertz: float) -> Array:
    """[axis, member, loaded] at one frequency."""
    pile, points = checked_piles(site, group), np.array(group.positions)
    soil, own = _soil(site, pile), np.eye(len(points), dtype=bool)
    offsets = np.moveaxis(points[:, None] - points, -1, 0)
    distance = np.where(own, pile.radius, np.hypot(*offsets))
    lysmer = 3.4 / (math.pi * (1 - soil.poisson)) * soil.vs
    across, along = (
        np.sqrt(pile.radius / distance)
        * np.exp(-(soil.damping + 1j) * math.tau * hertz * distance / speed)
        for speed in (soil.vs, lysmer)
    )
    lateral = across + (along - across) * (offsets / distance) ** 2
    return np.where(own, 1, [*lateral, across])


def efficiencies(group: Group, factors: Array) -> Array:
    """Over CAP_MOTIONS, from one frequency's factors. Piles on the axis of rocking give 1."""
    along_x, along_y, vertical = factors
    x, y = np.transpose(group.positions)
    equal = np.ones(x.size)
    motions = (along_x, equal), (along_y, equal), (vertical, equal), (vertical, y), (vertical, x)
    return np.array(
        [
            heads @ np.linalg.solve(matrix, heads) / (heads @ heads) if heads.any() else 1
            for matrix, heads in motions
        ]
    )


def _soil(site: Site, pile: Pile) -> Layer:
    return site._soil_under(pile.length / 2, pile.radius)
