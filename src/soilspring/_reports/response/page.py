"""The calculation report of a response to a machine or to earthquake records."""

import json
import math
from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from soilspring._model.conventions import inputs_of
from soilspring._model.site_description import describe_grading
from soilspring._plots.response import response_figure
from soilspring._plots.site_response import draw_strained_profiles
from soilspring._plots.style import COLOURS
from soilspring._reports.foundation import foundation_context
from soilspring._reports.page import inline_figure, render_page
from soilspring._reports.response.earthquake import earthquake_blocks
from soilspring._reports.response.inputs import describe_bodies, describe_loads
from soilspring._reports.response.machine import machine_blocks
from soilspring._reports.site import layer_table, strained_table
from soilspring._response.cases import cases
from soilspring._response.inertia import Inertia
from soilspring._response.loads import stored_loads


def response_page(result: xr.Dataset) -> str:
    """A self-contained HTML page with the inputs, the warnings and the results."""
    attrs, shaken = result.attrs, "time" in result.dims
    given = attrs | {"site": attrs.get("given_site", attrs["site"])}
    site, foundation = inputs_of(result.assign_attrs(given))
    subject = f"Response to {'an earthquake' if shaken else 'a machine'}"
    return render_page(
        "response.html",
        title=attrs.get("title") or subject,
        subject=subject,
        doubts=attrs.get("warnings", "").splitlines(),
        **foundation_context(site, foundation),
        layers=layer_table(site),
        grading=describe_grading(site),
        rock=site.depth if math.isfinite(site.depth) else None,
        factors=", ".join(f"{each:g}" for each in json.loads(attrs.get("modulus_factors", "[]"))),
        notes=attrs.get("notes", "").splitlines(),
        bodies=describe_bodies(Inertia.from_attrs(attrs)),
        loads=_describe_records(result) if shaken else describe_loads(stored_loads(attrs["load"])),
        site_responses=_site_responses(result) if "layer" in result.dims else None,
        figure=inline_figure(response_figure(result.assign_attrs(title="")), subject),
        blocks=list(earthquake_blocks(result) if shaken else machine_blocks(result)),
        tolerance=attrs["tolerance"],
    )


def _describe_records(result: xr.Dataset) -> list[str]:
    attrs = result.attrs
    path = f"with a slowness of {attrs['slowness']:.5g} s/m" if attrs["slowness"] else "vertical"
    place = "" if "control" in attrs else ", at the ground surface"
    names = attrs.get("records", "").splitlines()
    return [*(f"Record: {name}{place}." for name in names), f"Wave: {attrs['wave']}, {path}."]


def _site_responses(result: xr.Dataset) -> dict[str, Any]:
    """Each case's words and table, and one figure of their profiles."""
    names = {
        name: str(name).removeprefix("layer_") for name in result if "layer" in result[name].dims
    }
    found, profiles = [], {}
    for case, one in cases(result):
        profiles[case] = one[list(names)].rename(names)
        table = strained_table(profiles[case])
        found.append({"case": case, "text": one.attrs["site_response"], "table": table})
    figure = Figure(figsize=(12, 3.8), layout="constrained")
    draw_strained_profiles(figure, profiles)
    image = inline_figure(figure, "The strain-compatible profile")
    return {"cases": found, "image": image, "drawn": len(COLOURS)}
