"""The audit of the formulas as one HTML page."""

import xarray as xr

from soilspring._plots.audit import formula_figure
from soilspring._reports.audit.guide import GOOD, ROUGH, choice_table, closest_formulas, term_table
from soilspring._reports.audit.tables import caveats, factor_table, verdict_tables
from soilspring._reports.page import inline_figure, render_page
from soilspring.formulas._catalogue import describe


def audit_page(audit: xr.Dataset) -> str:
    """Which formula to use; then each set's source, verdicts and error maps."""
    mapped = audit.formula.values.tolist() if "error" in audit else []
    guided = audit.guide_formula.values.tolist() if "entry" in audit.dims else []
    sections = [
        {
            "formulas": describe(name),
            "tables": list(verdict_tables(audit, name)),
            "caveats": list(caveats(audit.sel(formula=[name]))),
            "figure": inline_figure(formula_figure(audit, name), f"Error maps of {name}"),
        }
        for name in mapped
    ]
    return render_page(
        "audit.html",
        title="Which formula may I use, and how wrong will it be?",
        audit=audit,
        guide=(choice_table(audit), term_table(audit)) if guided else None,
        closest=list(map(describe, closest_formulas(audit))) if guided else [],
        limits=(f"{GOOD:.0%}", f"{ROUGH:.0%}"),
        unmapped=[describe(name) for name in dict.fromkeys(guided) if name not in mapped],
        sections=sections,
        factors=factor_table(audit) if "factor_spread" in audit else None,
    )
