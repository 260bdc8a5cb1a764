"""A rectangular foundation, by formulas alone: the solver takes only round ones."""

from __future__ import annotations

import math
import warnings

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from soilspring._analysis.frequencies import checked_frequencies
from soilspring._model.checks import checked, checked_choice
from soilspring._model.conventions import label, stamp
from soilspring._model.errors import InputError
from soilspring._model.site import Site
from soilspring.formulas import _gazetas, _pais_kausel
from soilspring.formulas._disturbed import frequency_coordinates
from soilspring.formulas._sets import checked_site, unevenness, warn_of_range
from soilspring.formulas._square import WIDTH_POWER

RECTANGLES = {
    _pais_kausel.PAIS_KAUSEL.name: (_pais_kausel.PAIS_KAUSEL, _pais_kausel.rectangle),
    _gazetas.GAZETAS.name: (_gazetas.GAZETAS, _gazetas.rectangle),
}
LONGEST = 4
"""L/B. Gazetas's charts end here, and beyond it the two sets' springs part ways."""
_LABELS = {
    **{axis: label(f"impedance along {axis}", "N/m") for axis in "xyz"},
    **{f"r{axis}": label(f"impedance about {axis}", "N m/rad") for axis in "xyz"},
    **{
        f"coupling_{axis}": label(f"force along {axis} per unit rocking towards +{axis}", "N/rad")
        for axis in "xy"
    },
}
_TURNED = str.maketrans("xy", "yx")


def rectangle_impedance(
    site: Site,
    length: float,
    width: float,
    frequency: ArrayLike = 0,
    *,
    embedment: float = 0,
    name: str = "pais-kausel",
) -> xr.Dataset:
    """The impedances of a rigid, massless rectangular foundation, by published formulas.

    Parameters
    ----------
    site : Site
        The formulas are for a uniform half-space. Any other site is taken as one of the soil
        under the base, with a RangeWarning.
    length, width : float
        The whole sides along x and along y, in m. Either may be the longer. One over four times
        the other gives a RangeWarning.
    frequency : float or list of float
        In Hz.
    embedment : float
        The depth of the base, in m. The walls are in contact with the soil over all of it.
    name : "pais-kausel" or "gazetas"
        With "gazetas", an embedded foundation is only static, and its couplings are NaN.

    Returns
    -------
    xarray.Dataset
        Complex ``x``, ``y``, ``z`` (N/m), ``rx``, ``ry``, ``rz`` (N m/rad), ``coupling_x`` and
        ``coupling_y`` (N/rad) over ``frequency``, at the centre of the base. ``a0`` is ωB/Vs,
        where B is half the shorter side.
    """
    formulas, rectangle = RECTANGLES[checked_choice("name", name, RECTANGLES)]
    site, hertz = checked_site(site), checked_frequencies(frequency)
    length, width = checked("length", length, above=0), checked("width", width, above=0)
    embedment = checked("embedment", embedment, at_least=0, below=site.depth, hint="the rock")
    half_width = min(length, width) / 2
    aspect, depth = max(length, width) / 2 / half_width, embedment / half_width
    soil = site._soil_under(embedment, half_width)
    coords = frequency_coordinates(hertz, half_width, soil)
    a0 = coords["a0"].values

    faults = [f"the site has {what}" for what in unevenness(site)]
    if math.isfinite(site.depth):
        faults.append(f"there is rock at a depth of {site.depth / half_width:.3g} B")
    if depth > formulas.range.embedment_ratio[1]:
        faults.append(f"E/B is {depth:.3g}")
    meant = f"a uniform half-space, E/B ≤ {formulas.range.embedment_ratio[1]:g}, L/B ≤ {LONGEST}"
    if formulas is _gazetas.GAZETAS:
        faults += _gazetas_faults(aspect, depth, a0.max())
        meant += f", a0 ≤ {_gazetas.HIGHEST_A0}"
    if round(aspect, 9) > LONGEST:
        faults.append(f"L/B is {aspect:.3g}")
    warn_of_range(name, meant, faults)

    terms = rectangle(*np.broadcast_arrays(aspect, depth, soil.poisson, a0))
    modulus = soil.shear_modulus * (1 + 2j * soil.damping)
    variables = {}
    for term, attrs in _LABELS.items():
        value = terms[term if length >= width else term.translate(_TURNED)]
        variables[term] = ("frequency", value * modulus * half_width ** WIDTH_POWER[term], attrs)
    inputs = {"length": length, "width": width, "embedment": embedment, "formula": name}
    return xr.Dataset(
        variables, coords, stamp("rectangle_impedance", site) | inputs | {"source": formulas.source}
    )


def _gazetas_faults(aspect: float, embedment: float, a0: float) -> list[str]:
    if embedment and a0:
        raise InputError(
            "the formulas 'gazetas' are only static for an embedded foundation; use 'pais-kausel'"
        )
    if embedment and aspect > 1:
        warnings.warn(
            "the transcriptions of 'gazetas' disagree on the embedment factors for sliding and "
            "rocking in the long direction; compare with 'pais-kausel'",
            stacklevel=3,
        )
    return [f"a0 is {a0:.3g}"] * bool(a0 > _gazetas.HIGHEST_A0)
