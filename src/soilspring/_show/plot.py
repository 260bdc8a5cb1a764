"""The figure of whatever a user holds: a site, a foundation or a result."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from soilspring._model.foundation import Foundation
from soilspring._model.group import Group
from soilspring._model.site import Site
from soilspring._model.units import writing_in
from soilspring._papers.luco1975.figures import section_figure
from soilspring._plots.audit import overview_figure
from soilspring._plots.batch import batch_figure
from soilspring._plots.curves import curves_figure
from soilspring._plots.field import field_figure
from soilspring._plots.forces import forces_figure
from soilspring._plots.foundation import draw_foundation
from soilspring._plots.group import draw_plan, shares_figure
from soilspring._plots.impedance import impedance_figure
from soilspring._plots.lumped import lumped_figure
from soilspring._plots.motion import motion_figure
from soilspring._plots.profile import draw_site
from soilspring._plots.response import response_figure
from soilspring._plots.site_response import site_response_figure
from soilspring._plots.style import new_figure
from soilspring._plots.table import chart_selections, design_chart
from soilspring._plots.units import with_output_units
from soilspring._response.code_style import with_code_sway
from soilspring._response.ground.site_response import SiteResponse
from soilspring._show.studies import STUDIES
from soilspring._show.things import explained, showable


def _ellipse_figure(result: xr.Dataset) -> Figure:
    """The command's figure is of one section."""
    if "embedment_ratio" in result.dims:
        return curves_figure(result)
    waves = result.drop_vars("impedance")
    if "grazing_angle" not in waves.dims:
        waves = waves.expand_dims("grazing_angle")
    return section_figure(waves.assign(impedance=result.impedance.variable))


_FIGURES: dict[str, Callable[[xr.Dataset], Figure]] = {
    "audit": overview_figure,
    "batch": batch_figure,
    "displacement_field": field_figure,
    "earthquake_response": response_figure,
    "impedance": impedance_figure,
    "input_motion": lambda motion: motion_figure(with_code_sway(motion)),
    "load_shares": shares_figure,
    "lumped_model": lumped_figure,
    "machine_response": response_figure,
    "section_forces": forces_figure,
    "semi_ellipse": _ellipse_figure,
    "site_response": site_response_figure,
    "table": lambda table: design_chart(next(chart_selections(table))),
}
"""The kinds of result with a figure of their own. Any other is drawn as plain curves."""


def plot(thing: object, *, output_units: str | None = None) -> Figure:
    """Draw a site, a foundation, a group or a result, as the command line would.

    Parameters
    ----------
    thing : Site, layer, Curves, foundation, Group or result
        A result may come from any call or from `load`, and may be cut down with ``sel``. Of a
        design table or a study, one figure is drawn; `report` holds them all. A result with no
        figure of its own, such as a record or a spectrum, gets a panel for each variable.
    output_units : str, optional
        As for `export`. The result must be in SI. Only the scales change: the curves' own data,
        and any that you add to the axes, are in the units of the default figure.

    Returns
    -------
    matplotlib.figure.Figure
        It belongs to pyplot, so a notebook or ``plt.show()`` displays it, and ``plt.close``
        frees it.

    Examples
    --------
    >>> figure = ss.plot(ss.Caisson(radius=4, length=5), output_units="kip-ft")
    >>> figure.axes[0].get_ylabel()
    'Depth (ft)'
    >>> figure.savefig("caisson.png")
    """
    from matplotlib import pyplot

    with writing_in(output_units):
        figure = with_output_units(figure_of(thing))
    adopt: Any = lambda **_: figure  # noqa: E731 (pyplot takes a figure only from its "class")
    pyplot.figure(FigureClass=adopt)
    return figure


def figure_of(thing: object) -> Figure:
    """The figure of :func:`plot` in SI, unknown to pyplot."""
    thing = showable(thing)
    if isinstance(thing, Site):
        figure = Figure(figsize=(7, 4.5), layout="constrained")
        draw_site(figure, thing)
        return figure
    if isinstance(thing, Foundation | Group):
        return _foundation_figure(thing)
    if isinstance(thing, SiteResponse):
        return site_response_figure(thing.profile, surface=thing.surface)
    with explained(thing):
        if isinstance(thing, xr.DataTree):
            return STUDIES[thing.attrs["kind"]].figure(thing)
        return _FIGURES.get(thing.attrs.get("kind", ""), curves_figure)(thing)


def _foundation_figure(foundation: Foundation | Group) -> Figure:
    figure, ((axes,),) = new_figure(size=(6, 5))
    if isinstance(foundation, Group):
        draw_plan(axes, foundation)
    else:
        draw_foundation(axes, foundation)
        depth = max(1.2 * foundation._base_depth, foundation.radius)
        top = min(0, foundation._reference_depth) - 0.1 * depth
        depth = max(depth, 1.1 * foundation._reference_depth)
        axes.axhspan(0, depth, color="#efe0bd", linewidth=0)
        axes.set(ylim=(depth, top), xlabel="From the axis (m)", ylabel="Depth (m)")
    if axes.get_legend_handles_labels()[0]:
        figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    return figure
