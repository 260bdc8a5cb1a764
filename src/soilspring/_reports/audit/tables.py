"""An audit's findings as tables of text, for the terminal and the page alike."""

from collections.abc import Iterator

import xarray as xr

from soilspring._analysis.sway_free import sway_free_rocking
from soilspring._model.conventions import AXES, UNITS, inputs_of
from soilspring._model.conversion import converted
from soilspring._model.foundation import Pile
from soilspring._model.group import Group
from soilspring._model.units import output_system
from soilspring._reports.text import TextTable
from soilspring._words import percent
from soilspring.formulas._catalogue import caveat, describe, set_named
from soilspring.formulas._sets import unevenness

_UNITS = UNITS | {axis: UNITS["rocking" if axis.startswith("r") else "sway"] for axis in AXES}


def verdict_tables(audit: xr.Dataset, formula: str) -> Iterator[TextTable]:
    """For each regime that the set covers, a row of findings for each term."""
    by_poisson = [f"worst at\nν {nu:.4g}" for nu in audit.poisson.values] * (audit.poisson.size > 1)
    header = ["term", "typical", "worst", "where", *by_poisson]
    header += [f"within {limit:.0%}" for limit in audit.limit.values]
    for regime in audit.regime.values:
        signed, rows = regime == "static", []
        errors = audit.error.sel(formula=formula).where((audit.a0 == 0) == signed)
        for term in audit.term.values:
            found = audit.sel(formula=formula, regime=regime, term=term)
            left_out = not signed and bool(found.unverified.any())
            if not errors.sel(term=term).count() and not left_out:
                continue
            worst = found.worst_error_by_poisson.values[: len(by_poisson)]
            rows.append(
                [
                    f"{term} (E = 0 only)" if left_out else term,
                    percent(found.typical_error.item()),
                    percent(found.worst_error.item(), signed=signed),
                    found.worst_place.item() or "no cell in range",
                    *(percent(error, signed=signed) for error in worst),
                    *found.region.values,
                ]
            )
        if rows:
            yield TextTable(f"{formula}, {regime}", header, rows)


def factor_table(audit: xr.Dataset) -> TextTable:
    """How much f, g, h and their product change with Poisson's ratio."""
    spread = audit.factor_spread.dropna("term", how="all")
    rows = [[term, *map(percent, spread.sel(term=term).values)] for term in spread.term.values]
    return TextTable("Largest change over ν", ["term", "f", "g", "h", "f·g·h"], rows)


def comparison_table(comparison: xr.Dataset) -> TextTable:
    """At one frequency, each term by the solver and by every formula that has it."""
    static = bool(comparison.frequency == 0)
    comparison, spelled, rows = converted(comparison), output_system().spelled, []
    for term in comparison.term.values:
        found = comparison.sel(term=term)
        unit = spelled(_UNITS[term])
        rows.append([f"{term} [{unit}]", "solver", *_parts(found.solver.item()), ""])
        for name in found.formula.values[found.value.notnull()]:
            each = found.sel(formula=name)
            error = percent(each.error.item(), signed=static)
            marks = " *" * (not each.in_range) + " ?" * bool(each.unverified)
            rows.append(["", name + marks, *_parts(each.value.item()), error])
    if "coupling" in comparison.term:
        free = sway_free_rocking(comparison.solver.to_dataset("term")).item()
        unit = spelled(UNITS["rocking"])
        rows.append([f"sway-free rocking [{unit}]", "solver", *_parts(free), ""])
    title = f"At {comparison.frequency:g} Hz (a0 {comparison.a0:.4g})"
    return TextTable(title, ["term", "by", "real", "imaginary", "error"], rows)


def rectangle_table(result: xr.Dataset) -> TextTable:
    """At one frequency, each term of a rectangle by every formula that has it."""
    rows = [
        [f"{term} [{values.units}]", name, *_parts(value)]
        for term, values in converted(result).items()
        for name, value in values.dropna("formula").to_series().items()
    ]
    title = f"At {result.frequency:g} Hz (a0 {result.a0:.4g})"
    return TextTable(title, ["term", "by", "real", "imaginary"], rows)


def comparison_legend(comparison: xr.Dataset) -> Iterator[tuple[str, str]]:
    """Each mark in the tables of a comparison, and what it means."""
    strayed = (comparison.value.notnull() & ~comparison.in_range).any(["frequency", "term"])
    site, foundation = inputs_of(comparison)
    if not isinstance(foundation, Pile | Group) and (ignored := unevenness(site, foundation)):
        yield "*", f"outside every formula's assumptions, for the {' and the '.join(ignored)}"
    elif strayed.any():
        sets = map(describe, comparison.formula.values[strayed].tolist())
        yield (
            "*",
            "outside their range: " + "; ".join(f"{each.name} ({each.range})" for each in sets),
        )
    yield from (("?", text) for text in caveats(comparison))


def caveats(result: xr.Dataset) -> Iterator[str]:
    """A sentence for each set that has unverified values in an audit or a comparison."""
    for name in result.formula.values.tolist():
        if result.unverified.sel(formula=name).any():
            yield caveat(set_named(name))


def _parts(value: complex) -> tuple[str, str]:
    return f"{value.real:z.4e}", f"{value.imag:z.4e}"
