"""A model with constant mass, damping and stiffness that has a foundation's whole impedance."""

from __future__ import annotations

import warnings

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from soilspring._analysis.blas import one_thread
from soilspring._analysis.views import stiffness_matrix
from soilspring._model.bounds import check_one_bound
from soilspring._model.checks import checked, checked_array
from soilspring._model.conventions import AXES, MATRICES, inputs_of, label
from soilspring._model.errors import AccuracyWarning, InputError
from soilspring._model.group import Group
from soilspring._response.motions import transport
from soilspring._studies.lumped.assembly import condensed, fitted_matrices
from soilspring._studies.lumped.samples import Sweep, entry_scales
from soilspring.meshes.grid import Complexes, Floats

_FEWEST_FREQUENCIES, _WIDEST_GAP, _MOST_ROUGH = 12, 0.2, 0.2


def lumped_model(
    result: xr.Dataset, *, band: ArrayLike | None = None, height: float = 0
) -> xr.Dataset:
    """A small frequency-independent model of an impedance, for a time-history analysis.

    Its matrices are symmetric and positive semi-definite, so it is passive, and its static
    stiffness is exact. Over the band it aims at 1% plus 1.5 times the site's largest damping,
    with as few unknowns as it can and at most 150. An AccuracyWarning says where it misses.

    Parameters
    ----------
    result : xarray.Dataset
        From :func:`impedance`, for a foundation or a group. It must hold 0 Hz, and enough
        frequencies to show its curves: about 200 serve most sites.
    band : pair of float, optional
        The lowest and highest frequency to fit, in Hz. By default they are a twentieth of the
        result's highest, and that one.
    height : float
        Of the model's node above the reference point, in m.

    Returns
    -------
    xarray.Dataset
        Real ``mass``, ``damping`` and ``stiffness`` over ``equation`` and ``unknown``. The first
        six are the foundation's x, y, z, rx, ry and rz, and the rest are inner displacements.
        All are relative to the foundation input motion: the ground's acceleration must not load
        this mass. ``error`` is that of the worst entry at each ``frequency`` in the band, and
        ``exact`` is the 6×6 impedance that was fitted, over ``sweep_frequency``.

    Notes
    -----
    Each inner unknown is a mass, tied to some mixture of the foundation's motions by a spring, and
    to another by a dashpot. Unknowns are added until the limit is met, and the needless ones are
    then taken out. The fit has no random start and no clock, so the same sweep gives the same
    model. It holds about the reference point too, whatever ``height`` is.

    A sweep with under 12 frequencies in the band, or a gap over a fifth of it, is refused. Curves
    that bend too sharply for the steps bring a warning, and are refused if they do so at a fifth of
    the frequencies. A sweep whose own error is above the limit brings a warning.

    Examples
    --------
    >>> site = ss.Site([ss.Layer(20, vs=200, poisson=0.3, density=1900, damping=0.05)])
    >>> k = ss.impedance(site, ss.Cylinder(radius=5), np.linspace(0, 2, 21), tolerance=0.01)
    >>> model = ss.lumped_model(k)
    >>> model.unknown.values[:6].tolist()
    ['x', 'y', 'z', 'rx', 'ry', 'rz']
    >>> bool(model.error.max() < 0.01 + 1.5 * 0.05)
    True
    """
    height = checked("height", height)
    exact = _exact(result, height)
    site, foundation = inputs_of(result)
    frequency = exact.frequency.values
    limit = 0.01 + 1.5 * max(layer.damping for layer in site.layers)
    centre = np.mean(foundation.positions, axis=0) if isinstance(foundation, Group) else (0, 0)
    view = transport([*np.round(centre, 9), -height])
    back = 2 * np.eye(6) - view
    own = back.T @ exact.values @ back
    sweep = Sweep(frequency, (own + own.mT) / 2, checked_band(frequency, band), limit)
    _check_sweep(sweep)

    with one_thread():
        matrices = fitted_matrices(sweep, view)
        inside = sweep.inside
        fitted = condensed(matrices, frequency[inside])
    error = _errors(fitted, exact.values[inside], exact.values[0])
    own_error = _errors(back.T @ fitted @ back, own[inside], own[0])
    names = [*AXES, *(f"q{number}" for number in range(1, len(matrices[0]) - 5))]
    model = xr.Dataset(
        {
            name: (("equation", "unknown"), matrix, label(f"{name} matrix", MATRICES[name]))
            for name, matrix in zip(("mass", "damping", "stiffness"), matrices, strict=True)
        },
        {
            "equation": ("equation", names, label("direction of the force or moment")),
            "unknown": ("unknown", names, label("direction of the displacement or rotation")),
            "frequency": ("frequency", frequency[inside], label("frequency", "Hz")),
        },
        {
            **result.attrs,
            "kind": "lumped_model",
            "height": height,
            "band_low": sweep.band[0],
            "band_high": sweep.band[1],
            "error_limit": limit,
        },
    )
    model["error"] = ("frequency", error, label("relative error of the model"))
    model["exact"] = exact.reset_coords(drop=True).rename(frequency="sweep_frequency")
    if doubts := _doubts(sweep, np.maximum(error, own_error), result):
        model.attrs["warning"] = doubts
        warnings.warn(doubts, AccuracyWarning, stacklevel=2)
    return model


def checked_band(frequency: ArrayLike, band: ArrayLike | None) -> tuple[float, float]:
    """The band to fit, if a sweep at these frequencies can serve it."""
    frequency = np.unique(frequency)
    if frequency[0] != 0:
        raise InputError(
            f"the sweep starts at {frequency[0]:g} Hz, but must hold 0 Hz, which gives the model "
            "its static stiffness"
        )
    highest = frequency[-1]
    if band is None:
        low, high = highest / 20, highest
    else:
        ends = checked_array("band", band, above=0, hint="0 Hz is always met; start above it")
        if ends.shape != (2,) or ends[0] >= ends[1]:
            raise InputError(f"band is {band!r:.60}, but must be a lower and a higher frequency")
        low, high = ends
        if high > highest * (1 + 1e-9):
            raise InputError(f"band ends at {high:g} Hz, but the sweep ends at {highest:g} Hz")
    steps = frequency[(frequency >= low * (1 - 1e-9)) & (frequency <= high * (1 + 1e-9))]
    advice = f"solve at even steps from 0 Hz{f', such as {high / 200:.2g} Hz' if high else ''}"
    if np.count_nonzero(steps) < _FEWEST_FREQUENCIES:
        raise InputError(
            f"the sweep is too coarse: it has {np.count_nonzero(steps)} frequencies in the band, "
            f"but needs at least {_FEWEST_FREQUENCIES}; {advice}"
        )
    gaps = np.diff(steps := np.r_[low, steps, high])
    if gaps.max() > _WIDEST_GAP * (high - low):
        start, stop = steps[gaps.argmax() :][:2]
        raise InputError(
            f"the sweep is too coarse: it has nothing between {start:g} and {stop:g} Hz; {advice}"
        )
    return float(low), float(high)


def _exact(result: xr.Dataset, height: float) -> xr.DataArray:
    """The 6×6 impedance, at rising frequencies of which none is repeated."""
    kind = result.attrs.get("kind") if isinstance(result, xr.Dataset) else None
    if kind:
        check_one_bound(result, "a lumped model")
    if (
        kind != "impedance"
        or "error" not in result
        or result.error.dims not in [(), ("frequency",)]
    ):
        raise InputError("result must be a whole result of impedance, and this is not one")
    result = result if result.frequency.ndim else result.expand_dims("frequency")
    if not result.frequency.size:
        raise InputError("the result holds no frequencies")
    frequency, first = np.unique(result.frequency, return_index=True)
    first = first[np.r_[True, np.diff(frequency) > 1e-9 * frequency[1:]]]
    exact = stiffness_matrix(result.isel(frequency=first), height=height)
    return exact.transpose("frequency", "force", "motion")


def _check_sweep(sweep: Sweep) -> None:
    bad = sweep.frequency[~np.isfinite(sweep.matrix).all(axis=(1, 2))]
    if bad.size:
        raise InputError(f"the result is not finite at {bad[0]:g} Hz; give the soil some damping")
    static = sweep.matrix[0].real
    sizes = np.sqrt(abs(static.diagonal()))
    if not sizes.all() or np.linalg.eigvalsh(static / np.outer(sizes, sizes))[0] <= 0:
        raise InputError("the static stiffness is not positive, so no passive model has it")
    rough = sweep.unresolved() > 1
    if rough.mean() > _MOST_ROUGH:
        raise InputError(
            f"the sweep is too coarse: at {rough.sum()} of its {rough.size} frequencies in the "
            "band, the curves bend too sharply to tell what lies between; solve at steps a "
            "quarter as long"
        )


def _errors(fitted: Complexes, exact: Complexes, static: Complexes) -> Floats:
    return np.asarray((abs(fitted - exact) / entry_scales(exact, static)).max(axis=(1, 2)))


def _doubts(sweep: Sweep, error: Floats, result: xr.Dataset) -> str:
    """All that may put the model further from the truth than the limit, in one message."""
    frequency, limit, doubts = sweep.frequency[sweep.inside], sweep.limit, []
    if (missed := error > limit).any():
        doubts.append(
            f"the model is not within {100 * limit:.3g}% at {missed.sum()} of {missed.size} "
            f"frequencies, and is {100 * error.max():.3g}% off at {frequency[error.argmax()]:g} Hz"
            "; the usual causes are a very wide band, the sharp resonances of soil with little "
            "damping, and a foundation with more damping than the site"
        )
    if (roughness := sweep.unresolved()).max() > 1:
        doubts.append(
            f"the curves bend too sharply near {frequency[roughness.argmax()]:g} Hz for the "
            "sweep's steps, so the model's error between them may be larger than it reports; "
            "solve at shorter steps"
        )
    own = result.error.where((result.frequency <= sweep.band[1]) & (result.error > limit))
    if own.notnull().any():
        doubts.append(
            f"the sweep's own estimated error is {100 * own.max().item():.3g}% at "
            f"{own.idxmax().item():g} Hz, and the model's error does not include it"
        )
    return ". Also, ".join(doubts)
