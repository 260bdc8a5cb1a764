"""Any labelled result as a panel for each variable: curves against its main dimension, or bars."""

import math
import textwrap
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from soilspring._model.conversion import entry_units
from soilspring._model.errors import InputError
from soilspring._plots.style import COLOURS, add_title, new_figure, plain_text, point_marker

_ALONG = ("time", "period", "frequency", "a0")
"""The dimensions to draw against, the best first."""
_LOGARITHMIC = ("period", "strain")
_MOST_PANELS = 24
_COLUMNS = 3


def curves_figure(result: xr.Dataset) -> Figure:
    """Imaginary parts are dashed or hollow. Of a matrix, the diagonal is drawn.

    Where there are too many panels or curves, some are left out and the figure says so.
    """
    long = [name for name, size in result.sizes.items() if size > 1]
    numeric = [name for name in long if result[name].dtype.kind in "iuf"]
    along = next((name for name in (*_ALONG, *numeric) if name in numeric), None)
    panels = [(title, it) for title, it in _panels(result, along) if np.isfinite(it).any()]
    if not panels:
        raise InputError("this result holds no numbers to draw")
    shown = panels[:_MOST_PANELS]
    columns = min(len(shown), _COLUMNS)
    size = (7, 4) if len(shown) == 1 else None
    figure, grid = new_figure(math.ceil(len(shown) / columns), columns, size=size)
    for axes, (title, values) in zip(grid.flat, shown, strict=False):
        curves, count = _curves(values, along)
        if along is None:
            _draw_bars(axes, curves)
        else:
            _draw_lines(axes, curves, along)
        axes.set_ylabel(plain_text(_unit(values)))
        title += f" ({len(curves)} of {count} shown)" * (len(curves) < count)
        axes.set_title(textwrap.fill(plain_text(title), 42), fontsize=9)
    for axes in grid.flat[len(shown) :]:
        axes.remove()
    chosen = [_place(each) for each in result.coords.values() if each.size == 1]
    cut = [f"{len(shown)} of {len(panels)} panels; choose with sel"] * (len(shown) < len(panels))
    add_title(figure, result.attrs.get("title", ""), "; ".join([*chosen, *cut]))
    return figure


def _panels(result: xr.Dataset, along: Hashable | None) -> Iterator[tuple[str, xr.DataArray]]:
    """Terms, and a matrix's entries, differ in their units, so each has its own panel."""
    for name, values in result.data_vars.items():
        if along not in (*values.dims, None) or values.dtype.kind not in "iufc":
            continue
        title = str(name).replace("_", " ")
        apart = [each for each in ("term", "force", "motion") if each in values.dims]
        if apart == ["force", "motion"]:
            for axis in values.motion.values:
                if axis in values.force:
                    yield f"{title}, {axis}", values.sel(force=axis, motion=axis)
        elif apart:
            for each in values[apart[0]].values:
                yield f"{title}, {each}", values.sel({apart[0]: each})
        else:
            yield title, values


def _curves(values: xr.DataArray, along: Hashable | None) -> tuple[dict[str, xr.DataArray], int]:
    """At most one for each colour, spread evenly, by their labels; and how many there are."""
    others = [name for name in values.dims if name != along]
    shape = [values.sizes[name] for name in others]
    count, curves = math.prod(shape), {}
    for place in np.linspace(0, count - 1, min(count, len(COLOURS))).round().astype(int):
        index = dict(zip(others, np.unravel_index(place, shape), strict=True))
        names = [_place(values[name][i]) for name, i in index.items() if values.sizes[name] > 1]
        curves[plain_text(", ".join(names))] = values.isel(index)
    return curves, count


def _draw_lines(axes: Axes, curves: dict[str, xr.DataArray], along: Hashable) -> None:
    for (name, curve), colour in zip(curves.items(), COLOURS, strict=False):
        curve = curve.sortby(curve[along])
        x = curve[along]
        style: dict[str, Any] = {"color": colour, "marker": point_marker(x.size), "ms": 3}
        if np.iscomplexobj(curve):
            alone = len(curves) == 1
            axes.plot(x, curve.real, label="real" if alone else name, **style)
            axes.plot(x, curve.imag, "--", label="imaginary" if alone else "", **style)
        else:
            axes.plot(x, curve, label=name, **style)
    if axes.get_legend_handles_labels()[0]:
        parts = "dashed: imaginary" if np.iscomplexobj(curve) and len(curves) > 1 else None
        axes.legend(frameon=False, fontsize=8, title=parts, title_fontsize=8)
    unit = x.attrs.get("units", "1")
    axes.set_xlabel(plain_text(f"{along}".replace("_", " ") + f" ({unit})" * (unit != "1")))
    if along in _LOGARITHMIC and x.min() > 0:
        axes.set_xscale("log")
    elif x.dtype.kind in "iu":
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))


def _draw_bars(axes: Axes, bars: dict[str, xr.DataArray]) -> None:
    values, places = np.array([each.item() for each in bars.values()]), np.arange(len(bars))
    values = np.where(np.isfinite(values), values, np.nan)
    if np.iscomplexobj(values):
        axes.bar(places - 0.15, values.real, 0.3, label="real")
        axes.bar(places + 0.15, values.imag, 0.3, label="imaginary", fill=False, ec=COLOURS[0])
        axes.legend(frameon=False, fontsize=8)
    else:
        axes.bar(places, values, 0.5)
    axes.set_xticks(places, list(bars), rotation=30, ha="right")
    axes.set_xlim(-1, len(bars))


def _place(coordinate: xr.DataArray) -> str:
    """As in "depth 5 m"."""
    value, unit = coordinate.item(), coordinate.attrs.get("units", "1")
    text = f"{value:.4g}" if isinstance(value, float) else str(value)
    return f"{coordinate.name} {text}".replace("_", " ") + ("" if unit == "1" else f" {unit}")


def _unit(values: xr.DataArray) -> str:
    """The panel's unit, unless it has none or several."""
    unit, *others = np.unique(entry_units(values)).tolist()
    return "SI units" if others or "," in unit or ";" in unit else "" if unit == "1" else str(unit)
