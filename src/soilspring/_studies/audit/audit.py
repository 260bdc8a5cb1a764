"""Every set of formulas held against a table of the solver's values."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from soilspring._analysis.sweep import Progress
from soilspring._model.conventions import TERMS, label, stamp
from soilspring._model.errors import InputError
from soilspring._studies.audit.factors import poisson_dependence
from soilspring._studies.audit.guide import Trial, guide, table_trials
from soilspring._studies.audit.trials import TOLERANCE, TRIALS
from soilspring._studies.audit.verdicts import LIMITS, LONG_NAMES, judge
from soilspring._studies.tables.grid import AXES
from soilspring._studies.tables.reading import (
    impedances_of,
    scale_of,
    shape_of,
    static_of,
    term_array,
)
from soilspring._studies.tables.table import table as solve_table
from soilspring.formulas._catalogue import CATALOGUE, describe, evaluate, sets_for, unverified
from soilspring.formulas._sets import Formula, FormulaSet

STANDARD_GRID: dict[str, Any] = {
    "depth_ratio": (2, 2.5, 3, 4, 6, 10, math.inf),
    "embedment_ratio": (0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2),
    "poisson": (0.2, 1 / 3, 0.45),
}
DYNAMIC_GRID: dict[str, Any] = {
    "depth_ratio": (3, math.inf),
    "embedment_ratio": (0, 0.5, 1.5),
    "poisson": (1 / 3, 0.45),
    "a0": np.linspace(0, 1.5, 7),
    "damping": 0.05,
    "tolerance": TOLERANCE,
}
"""Inside the range of every dynamic set, so that all are judged on the same points."""

_LONG_NAMES = LONG_NAMES | {
    "error": "the formula's error: signed if static, and its size if dynamic",
    "in_range": "whether the cell lies inside the formula's stated range",
    "unverified": "whether the cell is left out, because the formula's value there has no source",
    "formula": "set of formulas",
    "regime": "static (a0 = 0) or dynamic",
    "limit": "limit on the error",
}


def audit(
    table: xr.Dataset | None = None,
    *,
    formulas: str | Sequence[str] | None = None,
    progress: Progress | None = None,
    workers: int = 1,
) -> xr.Dataset:
    """Hold closed-form formulas against the solver.

    Parameters
    ----------
    table : xarray.Dataset, optional
        A result of :func:`table` for uniform soil, which holds a0 = 0. Without one, a static table
        is solved, with H/R from 2 to infinity, E/R from 0 to 2, and ν of 0.2, 1/3 and 0.45; and for
        the guide alone, some dynamic cases, caissons, piles, groups and input motions.
    formulas : str or list of str, optional
        The names of the sets to judge; by default, all.
    progress : callable, optional
        Called with the percentage that is done, and 100.
    workers : int
        How many cores to solve on; -1 is every core.

    Returns
    -------
    xarray.Dataset
        - ``guide_case``, ``guide_formula``, ``guide_worst``, ``guide_verdict`` and the other
          ``guide_…``: an ``entry`` for each kind of case and each formula, the closest first.
        - ``error`` and ``in_range``: each ``formula`` and ``term`` at every cell of the table. A
          static error is positive where the formula is too high, and a dynamic one has no sign.
        - ``unverified``: the cells where the formula has no source. Their error is NaN.
        - ``typical_error``, ``worst_error`` and ``worst_error_by_poisson``: the median size and
          the largest inside the stated range, in each ``regime``.
        - ``worst_place``, or as numbers ``worst_depth_ratio``, ``worst_embedment_ratio``,
          ``worst_poisson`` and ``worst_a0``.
        - ``region``: the largest box of H/R, E/R, E/H and a0 that stays within each ``limit``, 5%
          and 10%, at every ν.
        - ``verdict``: all that in words.
        - ``factor_spread`` and the attribute ``poisson_verdict``: how the true f, g and h depend
          on ν. They need H/R = inf, E/R = 0 and two values of ν.
    """
    chosen = chosen_sets(formulas)
    if table is None:
        result, trials = _standard_audit(chosen, progress, workers)
    else:
        result, trials = _audit_table(table, chosen)
    return result.merge(guide(trials)).assign_attrs(stamp("audit") | result.attrs)


def chosen_sets(formulas: str | Sequence[str] | None) -> list[Formula]:
    """The sets of these names, each once; all of them for None."""
    if formulas is None:
        return list(CATALOGUE.values())
    chosen = [formulas] if isinstance(formulas, str) else formulas
    if not isinstance(chosen, Sequence) or not chosen:
        raise InputError(f"formulas is {formulas!r:.60}, but must be a name or a list of names")
    return list({each.name: each for each in map(describe, chosen)}.values())


def _standard_audit(
    chosen: list[Formula], progress: Progress | None, workers: int
) -> tuple[xr.Dataset, list[Trial]]:
    """Solve only what the chosen formulas need."""
    sets, names = sets_for("cylinder", chosen), {each.name for each in chosen}
    dynamic = [each for each in sets if each.dynamic]
    others = [trials for trials, tried in TRIALS.items() if tried & names]
    stages = bool(sets) + bool(dynamic) + len(others)

    def report(stage: int, done: int = 1, total: int = 1) -> None:
        if progress:
            progress(100 * (stage * total + done) // (stages * total), 100)

    result, trials = xr.Dataset(), list[Trial]()
    if sets:
        solved = solve_table(**STANDARD_GRID, progress=partial(report, 0), workers=workers)
        result, trials = _audit_table(solved, sets)
    if dynamic:
        solved = solve_table(**DYNAMIC_GRID, progress=partial(report, 1), workers=workers)
        errors = _errors(dynamic, impedances_of(solved)).isel(a0=slice(1, None))
        trials += table_trials(errors, "cylinder")
    for stage, try_them in enumerate(others, stages - len(others)):
        trials += try_them(names, workers)
        report(stage)
    return result, trials


def _audit_table(table: xr.Dataset, chosen: Sequence[Formula]) -> tuple[xr.Dataset, list[Trial]]:
    solved, shape = impedances_of(table), shape_of(table)
    sets = sets_for(shape, chosen)
    if not sets:
        raise InputError(f"the table is of a {shape}, which none of the chosen formulas is for")
    errors = _errors(sets, solved)
    regimes = {"static": slice(1), "dynamic": slice(1, None)}
    if solved.a0.size == 1:
        del regimes["dynamic"]
    verdicts = [
        [
            [xr.Dataset(judge(cells.sel(term=term, drop=True).isel(a0=part))) for term in TERMS]
            for part in regimes.values()
        ]
        for cells in (errors.sel(formula=each.name, drop=True) for each in sets)
    ]
    result = xr.combine_nested(verdicts, ["formula", "regime", "term"])
    assert isinstance(result, xr.Dataset)
    result = result.assign(errors.data_vars).assign_coords(regime=list(regimes), limit=list(LIMITS))
    for name, long_name in _LONG_NAMES.items():
        result[name].attrs = label(long_name)
    factors = poisson_dependence(static_of(solved)) if shape == "cylinder" else xr.Dataset()
    attrs = {"method": table.attrs.get("method", "as given in the table"), "shape": shape}
    trials = list(table_trials(errors, shape))
    return result.assign(factors).assign_attrs(attrs | factors.attrs), trials


def formula_error(values: Any, solved: xr.DataArray, scale: xr.DataArray) -> xr.DataArray:
    """The size of a formula's error. Where a0 is 0 it has a sign: positive is too high."""
    relative: xr.DataArray = (values - solved) / scale
    return abs(relative).where((relative.real >= 0) | (relative.a0 > 0), -abs(relative))


def _errors(sets: Sequence[FormulaSet], solved: xr.DataArray) -> xr.Dataset:
    """Each set's ``error``, ``in_range`` and ``unverified`` over a table."""
    point = np.meshgrid(*(solved[name] for name in AXES), indexing="ij")
    _, embedment, _, a0, _ = point
    scale, parts = scale_of(solved, static_of(solved)), []
    for each in sets:
        left_out = solved.copy(data=unverified(each, embedment, a0))
        error = formula_error(term_array(evaluate(each, *point)), solved, scale).where(~left_out)
        in_range = xr.DataArray(each.range.contains(*point[:4]), dims=list(AXES))
        parts.append(xr.Dataset({"error": error, "in_range": in_range, "unverified": left_out}))
    return xr.concat(parts, "formula").assign_coords(formula=[each.name for each in sets])
