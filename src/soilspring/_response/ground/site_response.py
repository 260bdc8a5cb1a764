"""A site's surface motion and strain-compatible properties under an earthquake record."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from soilspring._model.checks import checked
from soilspring._model.conventions import label, stamp
from soilspring._model.curves import Curves
from soilspring._model.errors import AccuracyWarning, InputError
from soilspring._model.site import SAME_DEPTH, GradedLayer, Layer, Site
from soilspring._response.ground.doubts import doubts
from soilspring._response.ground.iteration import Iteration, State
from soilspring._response.ground.sublayers import Sublayer, sublayers
from soilspring._response.record import Record, checked_record

_VISIBLE = 0.01
"""After the record's end, the surface's motion is kept while it exceeds this share of its peak."""
_LONGEST = 2**25
"""The most samples in all layers together: about 2 GB of work space."""


@dataclass(frozen=True)
class SiteResponse:
    """What :func:`site_response` returns."""

    site: Site
    """The strain-compatible site."""
    surface: xr.DataArray
    """The acceleration of the ground surface, as a record."""
    profile: xr.Dataset
    """Each layer's properties, strains and peak acceleration."""


def site_response(
    site: Site,
    record: xr.DataArray | ArrayLike,
    *,
    control: str | float = "outcrop",
    curves: Sequence[Curves | None] | None = None,
    strain_ratio: float = 0.65,
    split: bool = True,
    time_step: float | None = None,
    low_pass: float | None = None,
) -> SiteResponse:
    """The site's response to vertical shear waves, by the equivalent-linear method.

    As G falls, Poisson's ratio is kept, except that a saturated layer's Vp does not fall below
    that of water; see :meth:`Site.scaled`.

    Parameters
    ----------
    site : Site
        With its small-strain properties, in SI.
    record : xarray.DataArray or array_like
        A horizontal acceleration in m/s², from ``read_record`` or as plain numbers.
    control : {"outcrop", "surface"} or float
        Where the record is given: on an outcrop of the half-space or the rigid rock, at the
        ground surface, or at a depth in m within the site, as by a sensor in a borehole.
    curves : list of Curves or None, optional
        One for each layer, and None for one that stays linear, as a half-space must.
    strain_ratio : float
        The effective strain, at which the curves are read, over the peak strain.
    split : bool
        Whether to divide the thick layers that have curves. Graded ones are always divided.
    time_step : float, optional
        In seconds, for plain numbers.
    low_pass : float, optional
        In Hz. The record is tapered from 0.8 times this frequency, and holds nothing above it.

    Returns
    -------
    SiteResponse
        With the strain-compatible ``site``, the ``surface`` record, and the ``profile`` over
        ``layer``, which ``save`` writes and ``read_profile`` reads back.

        In ``site``, linear layers stay as they were given. ``surface`` runs on after the record
        while it exceeds 1% of its peak. ``profile`` has each layer's ``top``, its properties,
        ``modulus_ratio`` and ``small_strain_vs``; ``effective_strain`` and ``peak_strain`` at its
        middle; and ``peak_acceleration`` at its top.

    Warns
    -----
    AccuracyWarning
        If the iteration does not converge, if a strain passes 1% or the end of its curves, or
        if deconvolution blows up. The profile keeps the text as ``attrs["warnings"]``.

    Examples
    --------
    >>> site = ss.Site([ss.Layer(10, vs=200, poisson=0.3, density=1900)])
    >>> curves = [ss.Curves.darendeli(mean_stress=site.mean_stress(5))]
    >>> record = np.hanning(400) * np.sin(2 * np.pi * 2 * np.arange(0, 4, 0.01))
    >>> answer = ss.site_response(site, record, curves=curves, split=False, time_step=0.01)
    >>> round(answer.site.layers[0].vs)
    156
    """
    if not isinstance(site, Site):
        raise InputError(f"site is {site!r:.60}, but must be a Site")
    motion, depth = checked_record(record, time_step), _control_depth(site, control)
    given = _checked_curves(site, curves)
    strain_ratio = checked("strain_ratio", strain_ratio, above=0, at_most=1)
    low_pass = None if low_pass is None else checked("low_pass", low_pass, above=0)
    parts = sublayers(site, [split and each is not None for each in given])
    if len(parts) * motion.acceleration.size > _LONGEST:
        raise InputError(
            f"{len(parts):,} layers under {motion.acceleration.size:,} samples are too many; "
            "cut the record's quiet ends, or take a longer time step"
        )
    own = [given[part.parent] for part in parts]
    state = Iteration([part.soil for part in parts], own, depth, strain_ratio).solve(
        motion, low_pass
    )

    softened = [
        part.soil if each is None else replace(part.soil._scaled(ratio), damping=damping)
        for part, each, ratio, damping in zip(
            parts, own, state.modulus_ratio, state.damping, strict=True
        )
    ]
    profile = _profile(parts, softened, state, strain_ratio)
    found = list(doubts(state, profile, own))
    profile.attrs = stamp("site_response", site) | {
        "control": control if isinstance(control, str) else depth,
        "strain_ratio": strain_ratio,
        "iterations": state.iterations,
        "warnings": "\n".join(found),
        **({} if low_pass is None else {"low_pass": low_pass}),
    }
    for doubt in found:
        warnings.warn(doubt, AccuracyWarning, stacklevel=2)
    layers: list[Layer | GradedLayer] = []
    for index, (layer, each) in enumerate(zip(site.layers, given, strict=True)):
        pieces = [soil for soil, part in zip(softened, parts, strict=True) if part.parent == index]
        layers += [layer] if each is None else pieces
    return SiteResponse(Site(layers), _surface(state, motion, depth == 0 and not low_pass), profile)


def _control_depth(site: Site, control: str | float) -> float | None:
    """None stands for the outcrop."""
    if isinstance(control, str):
        if control not in ("outcrop", "surface"):
            raise InputError(
                f"control is {control!r:.60}, but must be 'outcrop', 'surface' or a depth"
            )
        return None if control == "outcrop" else 0.0
    depth = checked("the control depth", control, at_least=0)
    if depth > site.depth * (1 + SAME_DEPTH):
        raise InputError(
            f"the control depth of {depth:g} m is below the site, which ends on rigid rock at "
            f"{site.depth:g} m; for the rock's own motion, give the control 'outcrop'"
        )
    return min(depth, site.depth)


def _checked_curves(site: Site, curves: Sequence[Curves | None] | None) -> list[Curves | None]:
    count = len(site.layers)
    if curves is None:
        return [None] * count
    if not isinstance(curves, Sequence) or isinstance(curves, str) or len(curves) != count:
        found = f"lists {len(curves)}" if isinstance(curves, list | tuple) else "is not a list"
        raise InputError(
            f"curves {found}, but must list one for each of the site's {count} layers, with None "
            "for one that is linear, as a half-space is"
        )
    for number, each in enumerate(curves, 1):
        if not isinstance(each, Curves | None):
            raise InputError(
                f"layer {number}'s curves are {each!r:.60}, but must be Curves or None"
            )
    if math.isinf(site.depth) and curves[-1] is not None:
        raise InputError(
            f"layer {count} has curves, but is a half-space, which must stay linear; "
            "make the part of it that softens a layer of its own"
        )
    return list(curves)


def _profile(
    parts: Sequence[Sublayer], layers: Sequence[Layer], state: State, strain_ratio: float
) -> xr.Dataset:
    """The reader of profiles knows a CSV file of this by its first eight columns."""

    def of(name: str) -> list[float]:
        return [getattr(layer, name) for layer in layers]

    count = len(layers)
    strain = np.append(state.peak_strain, math.nan)[:count]
    acceleration = state.spectrum.peaks(state.column.acceleration())[:count]
    variables = {
        "thickness": (of("thickness"), label("thickness", "m")),
        "vs": (of("vs"), label("strain-compatible shear-wave velocity", "m/s")),
        "poisson": (of("poisson"), label("Poisson's ratio")),
        "density": (of("density"), label("density", "kg/m3")),
        "damping": (of("damping"), label("strain-compatible damping ratio")),
        "modulus_ratio": (state.modulus_ratio, label("G/Gmax, which vs includes")),
        "effective_strain": (strain_ratio * strain, label("effective shear strain at the middle")),
        "peak_strain": (strain, label("peak shear strain at the middle")),
        "peak_acceleration": (acceleration, label("peak acceleration at the top", "m/s2")),
        "top": (np.cumsum([0.0, *of("thickness")[:-1]]), label("depth of the top", "m")),
        "vp": (of("vp"), label("strain-compatible compression-wave velocity", "m/s")),
        "small_strain_vs": ([it.soil.vs for it in parts], label("small-strain velocity", "m/s")),
        "name": (of("name"), label("name")),
    }
    return xr.Dataset(
        {name: ("layer", values, attrs) for name, (values, attrs) in variables.items()},
        {"layer": ("layer", np.arange(1, count + 1), label("layer, from the top"))},
    )


def _surface(state: State, record: Record, is_record: bool) -> xr.DataArray:
    values = record.acceleration
    if not is_record:
        history, recorded = state.surface, values.size
        tail = history[recorded : (recorded + history.size) // 2]
        moving = np.flatnonzero(abs(tail) > _VISIBLE * abs(history).max())
        values = history[: recorded + moving.max(initial=-1) + 1]
    time = record.start + record.time_step * np.arange(values.size)
    return xr.DataArray(
        values,
        coords={"time": ("time", time, label("time", "s"))},
        name="acceleration",
        attrs=label("acceleration of the ground surface", "m/s2"),
    )
