"""The audit's guide as tables: which formula to use, and how wrong each of its terms can be."""

from collections.abc import Iterator

import xarray as xr

from soilspring._model.conventions import TERMS
from soilspring._reports.text import TextTable
from soilspring._words import percent

GOOD, ROUGH = 0.10, 0.25
"""The largest errors of a formula that may be used, and of one that gives a first estimate."""
_TITLE = "Which formula, and how wrong"


def choice_table(audit: xr.Dataset) -> TextTable:
    """For each case, the closest formula, and then the others, with their worst errors."""
    rows = []
    for case, (best, *others) in _by_case(audit):
        listed = "; ".join(
            f"{each.guide_formula.item()} {_worst(each)}{_lacking(each, best)}" for each in others
        )
        rows.append([case, _advice(best), best.guide_formula.item(), _worst(best), listed])
    header = ["case", "advice", "closest formula", "at worst", "the others, at worst"]
    return TextTable(_TITLE, header, rows)


def closest_formulas(audit: xr.Dataset) -> list[str]:
    """The names that come first in some case."""
    return list(dict.fromkeys(best.guide_formula.item() for _, (best, *_) in _by_case(audit)))


def narrow_choice_table(audit: xr.Dataset) -> TextTable:
    """The same for a terminal, with a row for each formula."""
    rows = [
        [
            *(["", ""] if index else [case, _advice(each)]),
            each.guide_formula.item(),
            _worst(each) + _lacking(each, entries[0]),
        ]
        for case, entries in _by_case(audit)
        for index, each in enumerate(entries)
    ]
    return TextTable(_TITLE, ["case", "advice", "formula", "at worst"], rows)


def term_table(audit: xr.Dataset) -> TextTable:
    """The span of each term's errors, for every case and formula."""
    rows = [
        [
            "" if index else case,
            each.guide_formula.item(),
            *(_span(each.sel(term=term)) for term in TERMS),
            percent(each.guide_typical.item()),
            each.guide_place.item(),
            str(each.guide_points.item()),
        ]
        for case, entries in _by_case(audit)
        for index, each in enumerate(entries)
    ]
    header = ["case", "formula", *TERMS, "typical", "the worst is at", "points"]
    return TextTable("Lowest and highest error of each term, in percent", header, rows)


def _by_case(audit: xr.Dataset) -> Iterator[tuple[str, list[xr.Dataset]]]:
    guide = audit[[name for name in audit if str(name).startswith("guide_")]]
    for case in dict.fromkeys(guide.guide_case.values.tolist()):
        entries = guide.isel(entry=guide.guide_case.values == case)
        yield case, [entries.isel(entry=index) for index in range(entries.sizes["entry"])]


def _advice(entry: xr.Dataset) -> str:
    size = abs(entry.guide_worst.item())
    return "use" if size <= GOOD else "first estimate" if size <= ROUGH else "solve instead"


def _worst(entry: xr.Dataset) -> str:
    size = _rounded(entry.guide_worst.item(), bool(entry.guide_signed))
    return "0%" if size == "0" else f"{size}% in {entry.guide_term.item()}"


def _lacking(entry: xr.Dataset, best: xr.Dataset) -> str:
    terms = entry.term.values[entry.guide_lowest.isnull() & best.guide_lowest.notnull()]
    return f" (no {' or '.join(terms)})" if terms.size else ""


def _span(entry: xr.Dataset) -> str:
    if entry.guide_lowest.isnull():
        return ""
    ends = entry.guide_lowest.item(), entry.guide_highest.item()
    return " to ".join(dict.fromkeys(_rounded(end, bool(entry.guide_signed)) for end in ends))


def _rounded(error: float, signed: bool) -> str:
    whole = round(100 * error)
    return format(whole, "+" if signed and whole else "").replace("-", "−")
