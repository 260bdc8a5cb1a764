"""`soilspring formulas`: the closed-form formulas, listed or held against the solver."""

import textwrap
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from soilspring._cli.console import note, print_table, solving
from soilspring._cli.inputs import Run, takes_run
from soilspring._cli.options import AsJson, option, output_files
from soilspring._cli.outputs import Outputs, as_data, as_figure, as_page, print_result
from soilspring._model.errors import InputError

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

    from soilspring.formulas._sets import Formula

_FREQUENCIES_BESIDE_A_FILE = 4


@takes_run()
def command(
    run: Run,
    formula: Annotated[
        list[str] | None, option("NAME", "Only this set of formulas. Repeat it for several.")
    ] = None,
    audit: Annotated[
        bool, typer.Option("--audit", help="Judge the formulas over their ranges.")
    ] = False,
    table: Annotated[
        Path | None, option("FILE", "Audit against this file from `soilspring table`.")
    ] = None,
    rectangle: Annotated[
        str | None,
        option(
            "LENGTH,WIDTH[,EMBEDMENT]",
            "A rectangular foundation, by formulas alone: the solver takes only round ones.",
        ),
    ] = None,
    output: Annotated[
        list[Path] | None,
        output_files(
            "data (.csv, .xlsx, .h5, .nc, .json), or an audit's error maps (.png, .svg, .pdf) or "
            "report (.html)"
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List the closed-form formulas, or hold them against the solver.

    \b
    soilspring formulas
    soilspring formulas --profile site.csv --radius 8 --embedment 4 --frequency 0,2
    soilspring formulas --profile site.csv --rectangle 12,8,2
    soilspring formulas --audit --output audit.html
    """
    from soilspring._studies.audit.audit import chosen_sets

    sets = chosen_sets(formula or None)
    one_case = any(map(run.has, ("site", "foundation", "frequency")))
    if audit or table:
        if one_case or rectangle or run.has("tolerance") or run.has("group"):
            raise InputError(
                "an audit takes no site, foundation, frequency or tolerance; for another range, "
                "make a table with `soilspring table` and give it as --table"
            )
        writers = as_data() | as_figure(_figure) | as_page(_page)
        outputs = Outputs(output, writers, [*run.inputs, table] if table else run.inputs)
        result = _audit(sets, table, run.workers)
        outputs.write(result)
        print_result(result, as_json, _print_audit)
    elif rectangle:
        outputs = Outputs(output, as_data(), run.inputs)
        result = _rectangle(run, rectangle, formula)
        outputs.write(result)
        print_result(result, as_json, _print_rectangle)
    elif one_case or output or as_json:
        outputs = Outputs(output, as_data(), run.inputs)
        result = _compare(run, sets)
        outputs.write(result)
        print_result(result, as_json, partial(_print_comparison, whole=not outputs.hold_data))
    else:
        print(*sets, sep="\n\n")
        note("\nGive a site and a foundation, or --audit, to see how far off they are.")


def _compare(run: Run, sets: list["Formula"]) -> "xr.Dataset":
    from soilspring._studies.audit.compare import compare

    foundation, site = run.foundation, run.site
    frequency, tolerance = run.frequency, run.tolerance
    with solving() as report:
        result = compare(site, foundation, frequency, sets, tolerance, report, run.workers)
    note(result.attrs["assumptions"])
    _note_gaps(result)
    return result.assign_attrs(run.attrs)


def _rectangle(run: Run, text: str, names: list[str] | None) -> "xr.Dataset":
    import xarray as xr

    from soilspring._cli.values import parse_list
    from soilspring._model.conventions import label
    from soilspring.formulas._rectangle import rectangle_impedance

    sizes = parse_list(text, "--rectangle")
    if len(sizes) not in (2, 3) or run.has("foundation") or run.has("group"):
        raise InputError(
            "--rectangle takes LENGTH,WIDTH or LENGTH,WIDTH,EMBEDMENT, in place of every other "
            "flag of a foundation or a group, and of a case file's [foundation] and [group]"
        )
    length, width, embedment = [*sizes, 0][:3]
    names = list(dict.fromkeys(names or ["pais-kausel"]))
    parts = [
        rectangle_impedance(run.site, length, width, run.frequency, embedment=embedment, name=name)
        for name in names
    ]
    result = xr.concat(parts, "formula", combine_attrs="drop_conflicts")
    result = result.assign_coords(formula=("formula", names, label("set of formulas")))
    return result.assign_attrs(run.attrs)


def _print_rectangle(result: "xr.Dataset") -> None:
    from soilspring._reports.audit.tables import rectangle_table

    for index in range(result.frequency.size):
        print_table(*rectangle_table(result.isel(frequency=index)))
    print("These are formulas, at the centre of the base. The length lies along x.")


def _print_comparison(result: "xr.Dataset", *, whole: bool) -> None:
    from soilspring._reports.audit.tables import comparison_legend, comparison_table

    shown = result.frequency.values[: None if whole else _FREQUENCIES_BESIDE_A_FILE]
    for value in shown:
        print_table(*comparison_table(result.sel(frequency=value)))
    if shown.size < result.frequency.size:
        print(f"These are {shown.size} of the {result.frequency.size} frequencies in the file.")
    for mark, meaning in comparison_legend(result):
        print(textwrap.fill(f"{mark} {meaning}", 100, subsequent_indent="  "))


def _note_gaps(result: "xr.Dataset") -> None:
    from soilspring._reports.audit.tables import comparison_legend

    for mark, meaning in comparison_legend(result):
        note(f"Warning: {meaning} (marked {mark})")
    lacking = result.value.where(result.frequency > 0).isnull().all(["frequency", "term"])
    if result.frequency.any() and (static := result.formula.values[lacking].tolist()):
        note(f"Only at frequency 0: {', '.join(static)}.")


def _audit(sets: list["Formula"], table: Path | None, workers: int) -> "xr.Dataset":
    from soilspring._cli.saved import load_table
    from soilspring._studies.audit.audit import audit

    names = [each.name for each in sets]
    if table:
        return audit(load_table(table), formulas=names)
    with solving("Auditing, in percent") as report:
        return audit(formulas=names, progress=report, workers=workers)


def _figure(result: "xr.Dataset") -> "Figure":
    from soilspring._plots.audit import overview_figure

    if "error" not in result:
        raise InputError("the error maps are of the formulas for a cylinder; write an .html report")
    return overview_figure(result)


def _page(result: "xr.Dataset") -> str:
    from soilspring._reports.audit.page import audit_page

    return audit_page(result)


def _print_audit(result: "xr.Dataset") -> None:
    from soilspring._reports.audit.guide import narrow_choice_table
    from soilspring._reports.audit.tables import caveats, factor_table, verdict_tables
    from soilspring.formulas._catalogue import describe

    print("Errors are taken inside each set's range; + is too high.\n")
    if "entry" in result.dims:
        print_table(*narrow_choice_table(result))
    if "error" not in result:
        return
    print("The regions below hold at every ν of the grid, and may reach beyond that range.\n")
    for name in result.formula.values.tolist():
        for title, header, rows in verdict_tables(result, name):
            print_table(f"{title} ({describe(name).range})", header, rows)
    for caveat in caveats(result):
        print(textwrap.fill(f"Left out: {caveat}.", 100), end="\n\n")
    if "factor_spread" in result:
        answer = f"Do f, g and h depend on Poisson's ratio? {result.attrs['poisson_verdict']}"
        print(textwrap.fill(answer, 100), end="\n\n")
        print_table(*factor_table(result))
