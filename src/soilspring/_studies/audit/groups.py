"""A pile group's cap by interaction factors, beside the solver's."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from soilspring._analysis.impedance import impedance
from soilspring._analysis.sweep import Progress
from soilspring._model.conventions import label, stamp
from soilspring._model.group import Group
from soilspring._model.site import Site
from soilspring.formulas._interaction import (
    CAP_MOTIONS,
    DOBRY_GAZETAS,
    checked_piles,
    efficiencies,
    factor_matrices,
    faults,
)
from soilspring.formulas._sets import Array

_UNITS = "N/m; N m/rad for rx and ry"


def compare_group(
    site: Site,
    group: Group,
    frequency: Sequence[float] | Array,
    tolerance: float,
    progress: Progress | None = None,
    workers: int = 1,
) -> xr.Dataset:
    """The diagonal of the cap's matrix by the ``solver``, and the factors' ``value`` and ``error``.

    The factors act on the solver's own single pile, so that the error is theirs alone.
    """
    pile, hertz = checked_piles(site, group), np.unique(frequency)
    with_static = np.union1d(hertz, [0])
    alone = impedance(site, pile, hertz, tolerance=tolerance, workers=workers)
    cap = impedance(
        site, group, with_static, tolerance=tolerance, progress=progress, workers=workers
    ).matrix
    motions = xr.DataArray(list(CAP_MOTIONS), dims="term", attrs=label("motion of the cap"))
    diagonal = cap.sel(force=motions, motion=motions).drop_vars(["force", "motion"])
    diagonal = diagonal.assign_coords(term=motions)
    solved = diagonal.sel(frequency=hertz)
    values = solved.copy(data=_by_factors(site, group, alone))
    scale = np.maximum(abs(solved), 0.1 * abs(diagonal.isel(frequency=0, drop=True)))
    relative = (values - solved) / scale
    error = abs(relative).where((relative.real >= 0) | (relative.a0 > 0), -abs(relative))
    inside = [not faults(site, group, value) for value in hertz]
    text = "The factors act on the solver's impedances of one pile that stands alone."
    if found := faults(site, group, hertz.max()):
        text += f" For {DOBRY_GAZETAS.name}, {' and '.join(found)}."
    by_formula = xr.Dataset(
        {
            "value": values.assign_attrs(label("the formula's impedance", _UNITS)),
            "error": error.assign_attrs(label("the formula's error, signed at frequency 0")),
            "in_range": ("frequency", inside, label("whether the formula is meant for this case")),
            "unverified": xr.zeros_like(error, bool).assign_attrs(
                label("whether the value rests on no source")
            ),
        }
    ).expand_dims("formula")
    return (
        by_formula.assign(solver=solved.assign_attrs(label("the solver's impedance", _UNITS)))
        .assign_coords(formula=("formula", [DOBRY_GAZETAS.name], label("set of formulas")))
        .assign_attrs(stamp("comparison", site, group), assumptions=text)
    )


def _by_factors(site: Site, group: Group, alone: xr.Dataset) -> Array:
    """[frequency, motion]. The piles' own rocking adds to the cap's, with no interaction."""
    x, y = np.transpose(group.positions)
    sway, vertical, rocking = (alone[term].values for term in ("sway", "vertical", "rocking"))
    sums = [x.size * sway, x.size * sway, x.size * vertical, y @ y * vertical, x @ x * vertical]
    efficiency = [
        efficiencies(group, factor_matrices(site, group, value)) for value in alone.frequency.values
    ]
    own = np.outer(x.size * rocking, [motion.startswith("r") for motion in CAP_MOTIONS])
    return np.asarray(efficiency * np.transpose(sums) + own)
