"""The static stiffness at the head of a long pile under lateral load, by published formulas.

One whole transcription of each set was found, so the audit against the solver stands in for a
second. Neither states a range of Ep/Es, and the one here is the audit's.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import xarray as xr

from soilspring._model.checks import checked_choice
from soilspring._model.conventions import UNITS, label, stamp
from soilspring._model.errors import InputError
from soilspring._model.foundation import Pile, check_placement
from soilspring._model.site import Site
from soilspring.formulas._sets import Array, Formula, checked_site, warn_of_range
from soilspring.formulas._sources import OFFSHORE, PYBMODES

# For soil whose modulus grows as depth to each power: a and b of K = a·Es·dⁿ·(Ep/Es)^b.
_EN_1998 = {
    0.0: {"sway": (1.08, 0.21), "rocking": (0.16, 0.75), "coupling": (-0.22, 0.50)},
    0.5: {"sway": (0.79, 0.28), "rocking": (0.15, 0.77), "coupling": (-0.24, 0.53)},
    1.0: {"sway": (0.60, 0.35), "rocking": (0.14, 0.80), "coupling": (-0.17, 0.60)},
}
_DIAMETER_POWER = {"sway": 1, "rocking": 3, "coupling": 2}
_PROFILE_TOLERANCE = 0.05
"""A site counts as a formula's profile if it departs by no more than this share of its mean."""
_SHARES = (np.arange(400) + 0.5) / 400
"""Where the soil is sampled, as shares of the active length."""
_ITERATIONS = 60
_SOFTEST, _STIFFEST = 100, 10_000
"""Ep/Es, with Es one diameter down."""


class Head(NamedTuple):
    """The undamped terms, and how the case differs from the one that the formulas are for."""

    terms: dict[str, float]
    faults: list[str]


def pile_stiffness(site: Site, pile: Pile, *, name: str = "en-1998-5") -> xr.Dataset:
    """The static sway, rocking and coupling at a long pile's head, by published formulas.

    Parameters
    ----------
    site : Site
        Only the soil down to the pile's active length counts. A RangeWarning says if it is not
        one of the profiles that the formulas are for; the nearest is then used.
    pile : Pile
        A tube is taken as the solid pile of the same bending stiffness, which leaves out the
        wall's shear and so overstates its terms.
    name : "en-1998-5" or "randolph"
        Gazetas's formulas, as in Annex C of EN 1998-5, or Randolph's.

    Returns
    -------
    xarray.Dataset
        Real ``sway`` (N/m), ``rocking`` (N m/rad) and ``coupling`` (N/rad), with the signs of
        :func:`impedance`, and Randolph's ``active_length`` (m).
    """
    formulas = PILE_FORMULAS[checked_choice("name", name, PILE_FORMULAS)]
    if not isinstance(pile, Pile):
        raise InputError(f"pile is {pile!r:.60}, but must be a Pile")
    check_placement(checked_site(site), pile)
    terms, faults = pile_head(name, site, pile)
    warn_of_range(name, str(formulas.range), faults)
    variables = {t: ((), k, label(f"static {t} stiffness", UNITS[t])) for t, k in terms.items()}
    variables["active_length"] = (), active_length(site, pile), label("active length", "m")
    attrs = stamp("pile_stiffness", site, pile) | {"formula": name, "source": formulas.source}
    return xr.Dataset(variables, attrs=attrs)


def pile_head(name: str, site: Site, pile: Pile) -> Head:
    """The same, without checks or warnings."""
    length = active_length(site, pile)
    terms, misfit = _METHODS[name](site, pile, length)
    faults = ["the pile has a zone of disturbed soil"] * bool(pile.zone)
    if pile.length < length:
        faults.append(f"the pile is only {pile.length / length:.0%} of its active length")
    ratio = solid_modulus(pile) / _modulus(site, np.array([2 * pile.radius]), _young).item()
    if not _SOFTEST <= round(ratio) <= _STIFFEST:
        faults.append(f"Ep/Es is {ratio:,.0f}")
    if misfit > _PROFILE_TOLERANCE:
        faults.append(f"the soil's modulus departs from the formulas' profile by {misfit:.0%}")
    return Head(terms, faults)


def active_length(site: Site, pile: Pile) -> float:
    """Randolph's critical length d·(Ep/Gc)^(2/7), where Gc is the mean of G* over that length."""
    length, solid = pile.length, solid_modulus(pile)
    for _ in range(_ITERATIONS):
        mean = _modulus(site, length * _SHARES, _starred).mean()
        # Half steps in the logarithm, which settle even where the length ends near stiff rock.
        length = np.sqrt(length * 2 * pile.radius * (solid / mean) ** (2 / 7))
    return float(length)


def _en_1998(site: Site, pile: Pile, length: float) -> tuple[dict[str, float], float]:
    """Es is Young's modulus one diameter down, in the power law that fits the soil best."""
    diameter, depths = 2 * pile.radius, length * _SHARES
    young = _modulus(site, depths, _young)
    shapes = {power: (depths / diameter) ** power for power in _EN_1998}
    fits = {power: young.mean() / shape.mean() for power, shape in shapes.items()}
    misfits = {power: _misfit(young, fits[power] * shape) for power, shape in shapes.items()}
    power = min(misfits, key=misfits.__getitem__)
    soil, ratio = fits[power], solid_modulus(pile) / fits[power]
    terms = {
        term: a * soil * diameter ** _DIAMETER_POWER[term] * ratio**b
        for term, (a, b) in _EN_1998[power].items()
    }
    return terms, misfits[power]


def _randolph(site: Site, pile: Pile, length: float) -> tuple[dict[str, float], float]:
    """The inverse of his flexibilities. ρc is G* at a quarter of the active length, over Gc."""
    starred = _modulus(site, length * _SHARES, _starred)
    mean, half = starred.mean(), length / 2
    rho = np.interp(0.25, _SHARES, starred) / mean
    flexibility = np.array([[0.27, 0.3 / half], [0.3 / half, 0.8 * np.sqrt(rho) / half**2]])
    flexibility *= (solid_modulus(pile) / mean) ** (1 / 7) / (rho * mean * half)
    (sway, coupling), (_, rocking) = np.linalg.inv(flexibility)
    line = np.polyval(np.polyfit(_SHARES, starred / mean, 1), _SHARES) * mean
    return {"sway": sway, "rocking": rocking, "coupling": coupling}, _misfit(starred, line)


def _young(poisson: Array) -> Array:
    """E/G."""
    return np.asarray(2 * (1 + poisson))


def _starred(poisson: Array) -> Array:
    """G*/G, by which Randolph takes Poisson's ratio into the modulus."""
    return 1 + 0.75 * poisson


def _modulus(site: Site, depths: Array, factor: Callable[[Array], Array]) -> Array:
    """G times a function of Poisson's ratio. The last layer is carried on below the rock."""
    shear, lame = np.empty((2, depths.size))
    for layer, top in zip(site.layers, (0, *site.bottoms), strict=False):
        below = depths >= top
        shear[below], lame[below] = layer._moduli(depths[below] - top)
    return np.asarray(shear * factor(lame / (2 * (lame + shear))))


def _misfit(actual: Array, model: Array) -> float:
    return float(abs(actual - model).max() / actual.mean())


def solid_modulus(pile: Pile) -> float:
    """Young's modulus of the solid pile that has the same bending stiffness."""
    bore = 1 - (pile.wall_thickness or pile.radius) / pile.radius
    return pile.youngs_modulus * (1 - bore**4)


_METHODS = {"en-1998-5": _en_1998, "randolph": _randolph}
_LONG = (
    f"a pile longer than its active length, with Ep/Es from {_SOFTEST} to {_STIFFEST:,}, in soil "
    "whose modulus"
)
PILE_FORMULAS = {
    each.name: each
    for each in (
        Formula(
            name="en-1998-5",
            summary="static sway, rocking and coupling at the head of a long pile",
            source=f"Gazetas, in EN 1998-5:2004, Table C.1, from one transcription: {OFFSHORE}",
            range=f"{_LONG} is uniform, or grows from 0 as the depth or as its square root",
        ),
        Formula(
            name="randolph",
            summary="static sway, rocking and coupling at the head of a long pile",
            source=f"Randolph (1981), from the transcription in {OFFSHORE}; {PYBMODES} confirms "
            "only the active length and G(1 + 3ν/4)",
            range=f"{_LONG} is uniform or linear in depth",
        ),
    )
}
