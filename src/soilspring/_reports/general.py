"""The report of an input, or of a result that has no page of its own."""

import json
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator

import numpy as np
import xarray as xr
from markupsafe import Markup
from matplotlib.figure import Figure

from soilspring._model.conventions import inputs_of, site_from_stored
from soilspring._model.conversion import converted
from soilspring._model.display import Described
from soilspring._model.errors import InputError
from soilspring._model.site import Site
from soilspring._reports.page import inline_figure, render_page
from soilspring._reports.text import TextTable

_MOST_ROWS = 60
_SHOWN_ELSEWHERE = {"kind", "title", "site", "foundation", "reference_point", "warnings"}
_SHOWN_ELSEWHERE |= {"conventions", "soilspring_version"}


def input_page(thing: Described, drawing: Figure) -> str:
    """A site, a foundation or a group, in words and drawn."""
    title = "Site" if isinstance(thing, Site) else type(thing).__name__
    figure = inline_figure(drawing, title)
    return render_page(
        "general.html",
        title=title,
        inputs=[Markup(thing._repr_html_())],
        figure=figure,
        **dict.fromkeys(("settings", "warnings", "tables"), ()),
    )


def general_page(result: xr.Dataset, draw: Callable[[], Figure]) -> str:
    """The inputs, any warnings, the figure if there is one, and the values."""
    attrs = result.attrs
    inputs: tuple[Described, ...] = ()
    if "site" in attrs and "foundation" in attrs:
        inputs = inputs_of(result)
    elif "site" in attrs:
        inputs = (site_from_stored(json.loads(attrs["site"])),)
    subject = attrs.get("kind", "result").replace("_", " ").capitalize()
    try:
        figure = inline_figure(draw(), subject)
    except InputError as error:
        figure = Markup('<p class="note">There is no figure: {}.</p>').format(error)
    settings = {name: value for name, value in attrs.items() if name not in _SHOWN_ELSEWHERE}
    warnings = attrs.get("warnings", "").splitlines()
    limit = attrs.get("error_limit", attrs.get("tolerance"))
    if "error" in result and limit is not None:
        worst = settings["largest error"] = float(result.error.max())
        if worst > limit:
            warnings.append(f"The error reaches {100 * worst:.2g}%, above {100 * limit:g}%")
    elif "error" not in result and "warnings" not in attrs:
        settings["error"] = "not held in this result, nor are any warnings that its call gave"
    # A value chosen with sel, such as one frequency, is in no table.
    chosen = [each for each in result.coords.values() if not each.ndim]
    settings |= {_heading(each).replace("\n", ", in "): each.item() for each in chosen}
    return render_page(
        "general.html",
        title=attrs.get("title") or subject,
        inputs=[Markup(each._repr_html_()) for each in inputs],
        settings=[(name.replace("_", " "), _cell(value)) for name, value in settings.items()],
        warnings=warnings,
        figure=figure,
        tables=list(_value_tables(result)),
    )


def _value_tables(result: xr.Dataset) -> Iterator[TextTable]:
    """A table for the variables of each shape. A long one is sampled evenly."""
    alike: dict[tuple[Hashable, ...], list[Hashable]] = defaultdict(list)
    for name, values in result.data_vars.items():
        alike[values.dims].append(name)
    result = converted(result)
    for dims, names in alike.items():
        shape, count = result[names[0]].shape, result[names[0]].size
        chosen = np.linspace(0, count - 1, min(count, _MOST_ROWS)).round().astype(int)
        rows = [
            [
                *(_cell(result[dim].values[i]) for dim, i in zip(dims, index, strict=True)),
                *(_cell(result[name].values[index]) for name in names),
            ]
            for index in (np.unravel_index(place, shape) for place in chosen)
        ]
        header = [_heading(result[name]) for name in (*dims, *names)]
        sampled = f"{len(rows)} of {count:,} rows; a saved result holds them all"
        yield TextTable(sampled if len(rows) < count else "", header, rows)


def _heading(values: xr.DataArray) -> str:
    unit = str(values.attrs.get("units", "1"))
    return str(values.name).replace("_", " ") + f"\n{unit}" * (unit != "1")


def _cell(value: object) -> str:
    if isinstance(value, float | complex):
        return "" if np.isnan(value) else f"{value:.5g}".replace("j", "i")
    return str(value)
