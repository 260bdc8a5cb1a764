"""The sets of formulas by name, and the values of those for a cylinder or a caisson."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from soilspring._model.checks import checked_array, checked_choice
from soilspring._model.conventions import TERMS
from soilspring._model.errors import InputError, RangeWarning
from soilspring.formulas._fitted import SHAPES, SOILSPRING
from soilspring.formulas._gazetas import GAZETAS
from soilspring.formulas._halfspace import RELAXED, WELDED
from soilspring.formulas._interaction import DOBRY_GAZETAS
from soilspring.formulas._kausel1979 import KAUSEL_1979
from soilspring.formulas._kinematic import ELSABEE_MORRAY
from soilspring.formulas._novak_sachs import NOVAK_SACHS
from soilspring.formulas._pais_kausel import PAIS_KAUSEL
from soilspring.formulas._pile_head import PILE_FORMULAS
from soilspring.formulas._richart import RICHART
from soilspring.formulas._sets import Array, Formula, FormulaSet, Terms
from soilspring.formulas._veletsos_verbic import VELETSOS_VERBIC

_SETS = {
    each.name: each
    for each in (
        KAUSEL_1979,
        SOILSPRING,
        PAIS_KAUSEL,
        GAZETAS,
        NOVAK_SACHS,
        RICHART,
        VELETSOS_VERBIC,
        RELAXED,
        WELDED,
    )
}
CATALOGUE: dict[str, Formula] = {
    each.name: each
    for each in (*_SETS.values(), *PILE_FORMULAS.values(), DOBRY_GAZETAS, ELSABEE_MORRAY)
}

_LIMITS: dict[str, dict[str, Any]] = {
    "depth_ratio": {"above": 0, "infinite": True, "hint": "inf is a half-space"},
    "embedment_ratio": {"at_least": 0},
    "poisson": {"at_least": 0, "at_most": 0.5},
    "a0": {"at_least": 0},
    "damping": {"at_least": 0, "at_most": 0.5, "hint": "a ratio: 5% is 0.05"},
}


def names(*, dynamic: bool = False) -> tuple[str, ...]:
    """The names of the sets for a cylinder; with ``dynamic``, those that depend on frequency.

    Parameters
    ----------
    dynamic : bool
        Whether to list only the sets that depend on frequency.

    Returns
    -------
    tuple of str
    """
    return tuple(name for name, each in _SETS.items() if each.dynamic or not dynamic)


def describe(name: str) -> Formula:
    """A set's ``name``, ``summary``, ``source`` and ``range``. Print it to read them.

    Parameters
    ----------
    name : str
        One of `names`, or "en-1998-5", "randolph", "dobry-gazetas" or "elsabee-morray".

    Returns
    -------
    Formula
        The four as attributes.
    """
    return CATALOGUE[checked_choice("the formula's name", name, CATALOGUE)]


def set_named(name: str, shape: str = "cylinder") -> FormulaSet:
    """The set of that name, for a cylinder or for a rigid caisson."""
    formulas = _SETS[checked_choice("the formula's name", name, _SETS)]
    if checked_choice("shape", shape, SHAPES) == "cylinder":
        return formulas
    if formulas._caisson is None:
        raise InputError(f"the formulas {name!r} are not for a caisson; {SOILSPRING.name!r} is")
    return replace(formulas, static=formulas._caisson)


def sets_for(shape: str, chosen: Iterable[Formula]) -> list[FormulaSet]:
    """Those of the ``chosen`` formulas that give the five terms of a shape."""
    return [
        set_named(each.name, shape)
        for each in chosen
        if isinstance(each, FormulaSet) and (shape == "cylinder" or each._caisson)
    ]


def static(
    name: str,
    *,
    depth_ratio: ArrayLike,
    embedment_ratio: ArrayLike,
    poisson: ArrayLike,
    shape: str = "cylinder",
) -> dict[str, Any]:
    """The five static terms by the formulas ``name``, over G·R, G·R² (coupling) or G·R³.

    Arrays broadcast as numpy's or xarray's do. Points outside the set's range give one
    RangeWarning; among them, those with E ≥ H are NaN.

    Parameters
    ----------
    name : str
        One of `names`.
    depth_ratio : float or array
        H/R; ``inf`` for a half-space.
    embedment_ratio : float or array
        E/R.
    poisson : float or array
        Poisson's ratio.
    shape : {"cylinder", "caisson"}
        Only the set "soilspring" has a caisson: a rigid skirt of length E, with the terms at the
        centre of the lid.

    Returns
    -------
    dict
        Each term by its name.
    """
    point = {"depth_ratio": depth_ratio, "embedment_ratio": embedment_ratio, "poisson": poisson}
    return _evaluate_checked(set_named(name, shape), point)


def dynamic(
    name: str,
    *,
    depth_ratio: ArrayLike,
    embedment_ratio: ArrayLike,
    poisson: ArrayLike,
    a0: ArrayLike,
    damping: ArrayLike = 0,
) -> dict[str, Any]:
    """The five complex impedances K⁰(k + i·a0·c)(1 + 2iβ), otherwise as :func:`static`.

    A value that rests on a coefficient for which no source was found gives a warning.

    Parameters
    ----------
    name : str
        One of `names`.
    depth_ratio : float or array
        H/R; ``inf`` for a half-space.
    embedment_ratio : float or array
        E/R.
    poisson : float or array
        Poisson's ratio.
    a0 : float or array
        ωR/Vs.
    damping : float or array
        The ratio β.

    Returns
    -------
    dict
        Each term by its name, over G·R, G·R² (coupling) or G·R³.
    """
    formulas = set_named(name)
    if formulas.dynamic is None:
        raise InputError(
            f"the formulas {name!r} are only static; "
            f"the dynamic ones are {', '.join(map(repr, names(dynamic=True)))}"
        )
    values = (depth_ratio, embedment_ratio, poisson, a0, damping)
    return _evaluate_checked(formulas, dict(zip(_LIMITS, values, strict=True)))


def evaluate(formulas: FormulaSet, *point: Any) -> Terms:
    """The terms at H/R, E/R and ν, or at those, a0 and the damping, without checks or warnings.

    They are NaN where E ≥ H, and at a frequency for which a static set has nothing to say.
    """
    depth, embedment, poisson, *motion = np.broadcast_arrays(*(np.asarray(x, float) for x in point))
    known = embedment < depth
    geometry = (depth, np.where(known, embedment, 0), poisson)
    if motion and formulas.dynamic:
        terms = formulas.dynamic(*geometry, *motion)
    else:
        terms = formulas.static(*geometry)
        known &= not motion or motion[0] == 0
    factor = 1 + 2j * motion[1] if motion else 1
    return {term: np.where(known, terms[term], np.nan) * factor for term in TERMS}


def unverified(formulas: FormulaSet, embedment_ratio: Any, a0: Any) -> Array:
    """Whether each value rests on a coefficient that has no source. The last axis is TERMS."""
    embedded_and_moving = (np.asarray(embedment_ratio) > 0) & (np.asarray(a0) > 0)
    return np.asarray(embedded_and_moving[..., None] & np.isin(TERMS, formulas._unverified))


def caveat(formulas: FormulaSet) -> str:
    """What must be said wherever such a value is given."""
    return (
        f"the embedment factors of the {' and '.join(formulas._unverified)} dashpots of "
        f"{formulas.name} are unverified: no source was found, and they may not be those authors'"
    )


def _evaluate_checked(formulas: FormulaSet, point: dict[str, Any]) -> dict[str, Any]:
    labelled = [value for value in point.values() if isinstance(value, xr.DataArray)]
    grid = xr.broadcast(*labelled)[0] if labelled else None
    arrays = []
    for name, value in point.items():
        if grid is not None and isinstance(value, xr.DataArray):
            value = value.broadcast_like(grid).transpose(*grid.dims)
        arrays.append(checked_array(name, value, **_LIMITS[name]))
    try:
        arrays = list(np.broadcast_arrays(*arrays))
    except ValueError:
        shapes = ", ".join(f"{name} {a.shape}" for name, a in zip(point, arrays, strict=True))
        raise InputError(f"these shapes do not broadcast together: {shapes}") from None
    _check_range(formulas, *arrays[:4])
    given = dict(zip(point, arrays, strict=True))
    if unverified(formulas, given["embedment_ratio"], given.get("a0", 0)).any():
        warnings.warn(caveat(formulas), stacklevel=3)
    terms = evaluate(formulas, *arrays)
    if grid is not None:
        return {t: xr.DataArray(terms[t], grid.coords, grid.dims, name=t) for t in TERMS}
    return {term: value if value.ndim else value.item() for term, value in terms.items()}


def _check_range(formulas: FormulaSet, depth: Array, embedment: Array, *others: Array) -> None:
    impossible = embedment >= depth
    if impossible.size and impossible.all():
        raise InputError(
            f"embedment_ratio is {embedment.flat[0]:g}, but must be below depth_ratio, "
            f"{depth.flat[0]:g}: the base would be in the rock"
        )
    faults = [
        f"{symbol} is {outside[~np.isnan(outside)].flat[0]:g}"
        for symbol, outside in formulas.range.breaches(depth, embedment, *others).items()
        if not np.isnan(outside).all()
    ]
    if impossible.any():
        faults.append("E ≥ H gives NaN")
    if faults:
        count = np.sum(impossible | ~formulas.range.contains(depth, embedment, *others))
        share = f" at {count} of {depth.size} points" if depth.size > 1 else ""
        warnings.warn(
            f"the formulas {formulas.name!r} are for {formulas.range}, "
            f"but{share} {' and '.join(faults)}",
            RangeWarning,
            stacklevel=4,
        )
