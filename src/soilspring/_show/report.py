"""The HTML report of any result."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import xarray as xr

from soilspring._files.atomic import write_text
from soilspring._files.paths import PathLike, check_output
from soilspring._model.units import SI, writing_in
from soilspring._reports.audit.page import audit_page
from soilspring._reports.general import general_page, input_page
from soilspring._reports.impedance.page import impedance_page
from soilspring._reports.response.page import response_page
from soilspring._reports.table.page import table_page
from soilspring._response.ground.site_response import SiteResponse
from soilspring._show.plot import figure_of
from soilspring._show.studies import STUDIES
from soilspring._show.things import Input, explained, showable

_PAGES: dict[str, Callable[[xr.Dataset], str]] = {
    "audit": audit_page,
    "earthquake_response": response_page,
    "impedance": impedance_page,
    "load_shares": impedance_page,
    "machine_response": response_page,
    "table": table_page,
}
"""The kinds of result with a page of their own."""


def report(result: object, path: PathLike, *, output_units: str | None = None) -> None:
    """Write a calculation report: one HTML file that loads nothing else.

    Parameters
    ----------
    result : result, or anything else that `plot` takes
        Impedances, responses, tables, audits and studies get the command line's page; for a
        group's with its shares, give `load_shares`. Any other result gets its inputs, its figure,
        its error and a sample of its values. The attribute ``title`` heads the page.
    path : path
        It ends in ``.html``. A file of that name is replaced, whole or not at all.
    output_units : str, optional
        As for `export`. The result must be in SI, and the inputs are shown in SI.

    Examples
    --------
    >>> site = ss.Site([ss.Layer(20, vs=200, poisson=0.3, density=1900, damping=0.05)])
    >>> k = ss.impedance(site, ss.Cylinder(radius=5), frequency=[0, 2, 4])
    >>> ss.report(k.assign_attrs(title="Tank 3"), "report.html", output_units="kN-m")
    """
    target = check_output(path, (".html", ".htm"))
    thing = showable(result)
    with writing_in(output_units), explained(thing):
        page = _page(thing)
    write_text(page, target)


def _page(thing: Input | SiteResponse | xr.Dataset | xr.DataTree) -> str:
    if isinstance(thing, Input):
        return input_page(thing, figure_of(thing))
    if isinstance(thing, xr.DataTree):
        with writing_in(SI.name):  # a study is dimensionless
            return STUDIES[thing.attrs["kind"]].page(thing)
    result = thing.profile if isinstance(thing, SiteResponse) else thing
    if own_page := _PAGES.get(result.attrs.get("kind", "")):
        return own_page(result)
    return general_page(result, partial(figure_of, thing))
