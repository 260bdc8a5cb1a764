"""Whatever a public call returns, as one of the few things that have a figure and a page."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
import xarray as xr

from soilspring._model.conventions import RADIUS_POWER, label
from soilspring._model.curves import Curves
from soilspring._model.errors import InputError
from soilspring._model.foundation import Foundation
from soilspring._model.group import Group
from soilspring._model.site import GradedLayer, Layer, Site
from soilspring._response.ground.site_response import SiteResponse
from soilspring._show.studies import STUDIES

Input = Site | Foundation | Group
_SWEEPS = ("impedance", "input_motion", "section_forces", "batch")


def showable(thing: object) -> Input | SiteResponse | xr.Dataset | xr.DataTree:
    """An input, a site response, a whole study, or else a Dataset."""
    if isinstance(thing, Input | SiteResponse):
        return thing
    if isinstance(thing, Layer | GradedLayer):
        return Site([thing])
    if isinstance(thing, Curves):
        return _soil_curves(thing)
    if isinstance(thing, xr.DataArray):
        return thing.to_dataset(name=thing.name or "value")
    if isinstance(thing, xr.Dataset):
        return _as_sweep(thing)
    if isinstance(thing, xr.DataTree):
        if thing.is_leaf:
            return _as_sweep(thing.to_dataset())
        if thing.attrs.get("kind") in STUDIES:
            return thing
        raise InputError(f"this tree is no study; choose one of {', '.join(thing.children)}")
    if isinstance(thing, Mapping) and thing and set(thing) <= set(RADIUS_POWER):
        with explained(thing):
            return _formula_terms(thing)
    raise InputError(f"{thing!r:.60} is not a site, a foundation, a group or a result")


@contextmanager
def explained(thing: object) -> Iterator[None]:
    """Explain the failure to show a result from which a variable or a dimension was dropped."""
    try:
        yield
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        kind = getattr(thing, "attrs", {}).get("kind", "result")
        raise InputError(
            f"this {kind} cannot be shown ({error!s:.80}). Keep all its variables and dimensions, "
            "as sel(name=[value]) does, or give one variable alone"
        ) from error


def _as_sweep(result: xr.Dataset) -> xr.Dataset:
    """A chosen frequency is a sweep of one."""
    chosen = "frequency" in result.coords and "frequency" not in result.dims
    if chosen and result.attrs.get("kind") in _SWEEPS:
        result = result.expand_dims("frequency")
        if "a0" in result.coords:
            a0 = result.a0.variable.set_dims(("frequency", *result.a0.dims))
            result = result.assign_coords(a0=a0)
    return result


def _soil_curves(curves: Curves) -> xr.Dataset:
    variables = {
        "modulus_ratio": ("strain", list(curves.modulus_ratio), label("G/Gmax")),
        "damping_ratio": ("strain", list(curves.damping), label("damping ratio")),
    }
    strain = ("strain", list(curves.strain), label("shear strain"))
    return xr.Dataset(variables, {"strain": strain}, {"kind": "soil_curves"})


def _formula_terms(terms: Mapping[str, Any]) -> xr.Dataset:
    """What `formulas.static` and `dynamic` return. Plain arrays run over their indices."""
    variables = {}
    for name, values in terms.items():
        if not isinstance(values, xr.DataArray):
            count = np.ndim(values)
            dims = ["index"] if count == 1 else [f"index_{axis}" for axis in range(count)]
            values = xr.DataArray(values, dims=dims)
        power = ("", "²", "³")[RADIUS_POWER[name] - 1]
        variables[name] = values.assign_attrs(label(name, f"K / GR{power}"))
    return xr.Dataset(variables, attrs={"kind": "formula_values"})
