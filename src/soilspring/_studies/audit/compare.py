"""Each formula beside the solver's value, for one foundation or group."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr

from soilspring._analysis.impedance import impedance
from soilspring._analysis.sweep import Progress
from soilspring._model.conventions import BY_TERM, RADIUS_POWER, TERMS, label, stamp
from soilspring._model.errors import InputError
from soilspring._model.foundation import Caisson, Cylinder, Foundation, Pile
from soilspring._model.group import Group
from soilspring._model.site import Site
from soilspring._studies.audit.audit import formula_error
from soilspring._studies.audit.groups import compare_group
from soilspring._studies.audit.trials import in_order
from soilspring._studies.tables.reading import scale_of, stacked, term_array
from soilspring.formulas._catalogue import evaluate, sets_for, unverified
from soilspring.formulas._interaction import DOBRY_GAZETAS
from soilspring.formulas._pile_head import PILE_FORMULAS, active_length, pile_head
from soilspring.formulas._sets import Array, Formula, unevenness


class _Estimate(NamedTuple):
    """One set's ``values`` [frequency, term], and the marks that broadcast to them."""

    values: Array
    in_range: Array | bool
    unverified: Array | bool = False


def compare(
    site: Site,
    foundation: Foundation | Group,
    frequency: Sequence[float],
    chosen: Sequence[Formula],
    tolerance: float,
    progress: Progress,
    workers: int = 1,
) -> xr.Dataset:
    """The ``solver``'s impedances, each formula's ``value``, its ``error``, and two marks.

    Of the ``chosen`` formulas, those for the foundation's shape are used. The attribute
    ``assumptions`` says how they take the case. A value that rests on no source is ``unverified``.
    """
    if isinstance(foundation, Group):
        if DOBRY_GAZETAS not in chosen:
            raise InputError(
                f"none of the chosen formulas is for a group; {DOBRY_GAZETAS.name!r} is"
            )
        return compare_group(site, foundation, frequency, tolerance, progress, workers)
    hertz = np.unique(frequency)
    if isinstance(foundation, Pile):
        estimates, assumptions = _pile_estimates(site, foundation, hertz, chosen)
    else:
        estimates, assumptions = _rigid_estimates(site, foundation, hertz, chosen)
    if not estimates:
        raise InputError(f"none of the chosen formulas is for this {foundation._title}'s impedance")
    with_static = np.union1d(hertz, [0])
    every = stacked(
        impedance(
            site, foundation, with_static, tolerance=tolerance, progress=progress, workers=workers
        )
    )
    solved = every.sel(frequency=hertz)
    values = xr.DataArray(
        [each.values for each in estimates.values()],
        {"formula": ("formula", list(estimates), label("set of formulas"))},
        ("formula", *solved.dims),
    )
    error = formula_error(values, solved, scale_of(solved, every.isel(frequency=0, drop=True)))
    inside = [np.broadcast_to(each.in_range, hertz.shape) for each in estimates.values()]
    in_range = values.isel(term=0).copy(data=inside)
    unsourced = values.copy(
        data=[np.broadcast_to(each.unverified, solved.shape) for each in estimates.values()]
    )
    variables = {
        "value": values.assign_attrs(label("the formula's impedance", BY_TERM)),
        "solver": solved.assign_attrs(label("the solver's impedance", BY_TERM)),
        "error": error.assign_attrs(label("the formula's error, signed at frequency 0")),
        "in_range": in_range.assign_attrs(label("whether the formula is meant for this case")),
        "unverified": unsourced.assign_attrs(label("whether the value rests on no source")),
    }
    attrs = stamp("comparison", site, foundation) | {"assumptions": assumptions}
    return xr.Dataset(variables, attrs=attrs)


def _rigid_estimates(
    site: Site, foundation: Foundation, hertz: Array, chosen: Sequence[Formula]
) -> tuple[dict[str, _Estimate], str]:
    """The soil just under the base is taken as a uniform stratum, down to the rock."""
    if isinstance(foundation, Cylinder):
        shape, depth, radius = "cylinder", foundation.embedment, foundation.radius
    elif isinstance(foundation, Caisson) and foundation.material == "rigid":
        shape, depth, radius = "caisson", foundation.length, foundation.radius
    else:
        kind = "flexible caisson" if isinstance(foundation, Caisson) else type(foundation).__name__
        raise InputError(
            "these formulas are for a rigid cylinder, a rigid caisson or a pile, but the "
            f"foundation is a {kind.lower()}"
        )
    soil, ignored = site._soil_under(depth, radius), unevenness(site, foundation)
    a0 = 2 * np.pi * hertz * radius / soil.vs
    point = site.depth / radius, depth / radius, soil.poisson, a0
    units = [soil.shear_modulus * radius ** RADIUS_POWER[term] for term in TERMS]
    estimates = {
        each.name: _Estimate(
            term_array(evaluate(each, *point, soil.damping)) * units,
            each.range.contains(*point) & (not ignored),
            unverified(each, depth, a0),
        )
        for each in sets_for(shape, chosen)
    }
    text = (
        f"The formulas take H/R {point[0]:.4g}, E/R {point[1]:.4g} and the soil under the base: "
        f"G {soil.shear_modulus:.5g}, ν {soil.poisson:.4g}."
    )
    if ignored:
        text += f" They know nothing of the {' or the '.join(ignored)}, which the solver includes."
    return estimates, text


def _pile_estimates(
    site: Site, pile: Pile, hertz: Array, chosen: Sequence[Formula]
) -> tuple[dict[str, _Estimate], str]:
    """The formulas are static, and are given the damping of the soil at the surface."""
    factor = np.where(hertz == 0, 1 + 2j * site.layers[0].damping, np.nan)
    estimates = {}
    text = f"The formulas take the soil down to the active length, {active_length(site, pile):.4g}."
    for name in (each.name for each in chosen if each.name in PILE_FORMULAS):
        terms, faults = pile_head(name, site, pile)
        estimates[name] = _Estimate(np.outer(factor, in_order(terms)), not faults)
        if faults:
            text += f" For {name}, {' and '.join(faults)}."
    return estimates, text
