"""The 1979 study as one HTML page."""

from collections.abc import Callable, Mapping
from functools import partial

import xarray as xr
from markupsafe import Markup
from matplotlib.figure import Figure

from soilspring._papers.kausel1979 import tables
from soilspring._papers.kausel1979.figures import dynamic, factors, static
from soilspring._papers.kausel1979.findings import findings
from soilspring._reports.page import inline_figure, render_page

_FIGURES: dict[str, tuple[Callable[[xr.DataTree], Figure], str]] = {
    "errors": (static.error_figure, "Errors of the extrapolation and of the formulas"),
    "meshes": (lambda study: static.mesh_figure(), "The three meshes"),
    "mesh_size": (static.mesh_size_figure, "Static stiffness against element size"),
    "depth": (static.depth_figure, "Static stiffness against R/H"),
    "axial_factors": (
        partial(factors.factor_figure, modes=("vertical", "torsion")),
        "The factors f, g and h of the vertical and torsional stiffness",
    ),
    "lateral_factors": (
        partial(factors.factor_figure, modes=("sway", "rocking")),
        "The factors f, g and h of the sway and rocking stiffness",
    ),
    "coupling": (factors.coupling_figure, "The coupling over the sway stiffness"),
    "geometry": (dynamic.geometry_figure, "k and c of each geometry against frequency"),
    "damping": (dynamic.damping_figure, "k and c at each material damping"),
    "low_frequency": (dynamic.low_frequency_figure, "c below the first natural frequency"),
}


def dynamic_images(study: xr.DataTree) -> dict[str, str]:
    """The figures that need none of the static tables."""
    names = "meshes", "geometry", "damping", "low_frequency"
    return {name: _image(name, study) for name in names}


def study_page(study: xr.DataTree, images: Mapping[str, str] | None = None) -> str:
    """The page's text, with any ``images`` that have been drawn already."""
    figures = {
        name: {"image": (images or {}).get(name) or _image(name, study), "title": title}
        for name, (_, title) in _FIGURES.items()
    }
    return render_page(
        "report.html",
        __package__,
        title="Embedded foundations: the 1979 study, recomputed",
        study=study,
        findings=findings(study),
        figures=figures,
        tables=tables,
    )


def _image(name: str, study: xr.DataTree) -> Markup:
    draw, description = _FIGURES[name]
    return inline_figure(draw(study), description)
