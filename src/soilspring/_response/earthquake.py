"""The response of a foundation, and of what stands on it, to earthquake records."""

from __future__ import annotations

import math
import warnings
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from soilspring._analysis.freefield import free_field
from soilspring._analysis.frequencies import checked_tolerance
from soilspring._analysis.problem import make_problem
from soilspring._analysis.sweep import Progress
from soilspring._model.checks import checked, checked_array, checked_damping
from soilspring._model.conventions import AXES, label, stamp
from soilspring._model.errors import AccuracyWarning, InputError
from soilspring._model.foundation import Foundation
from soilspring._model.group import Group
from soilspring._model.site import Site
from soilspring._response.cases import stacked
from soilspring._response.curves import knots
from soilspring._response.doubts import describe_method, other_component_doubt, range_doubts
from soilspring._response.equations import moving, warn_if_inaccurate
from soilspring._response.histories import Histories, settled_histories
from soilspring._response.inertia import Inertia, Masses, Structures
from soilspring._response.modes import natural_modes
from soilspring._response.motions import wave_motions
from soilspring._response.omissions import warn_of_omitted_inertia
from soilspring._response.record import Record, Records, about_record, checked_records
from soilspring._response.replacement import replacement_oscillator
from soilspring._response.soil import solve_soil
from soilspring._response.spectra import checked_periods, pseudo_acceleration
from soilspring._response.stored import soil_variables, stored_soil
from soilspring._response.transfer import Transfer

SOLVED_ENERGY, HIGHEST_BY_DEFAULT = 0.999, 50.0
MOST_DAMPINGS = 20
_ACCELERATION = "m/s2, or rad/s2 for rocking and torsion"


def earthquake_response(
    site: Site,
    foundation: Foundation | Group,
    record: Records,
    *,
    mass: Masses,
    structure: Structures = None,
    wave: str = "SH",
    slowness: float = 0,
    time_step: float | None = None,
    max_frequency: float | None = None,
    period: ArrayLike | None = None,
    spectrum_damping: ArrayLike = 0.05,
    soil: xr.Dataset | None = None,
    tolerance: float = 1e-3,
    progress: Progress | None = None,
    workers: int = 1,
) -> xr.Dataset:
    """Time histories and response spectra of the foundation, beside the free field's.

    Parameters
    ----------
    site, foundation, tolerance, progress, workers
        As for :func:`impedance`.
    record : array, or a list or dict of arrays
        The free field's acceleration at the surface, in m/s²: horizontal for SH and SV waves,
        vertical for P. It is a result of ``read_record``, or plain numbers with their
        ``time_step``. Several share one solve of the soil, and add the dimension ``record``.
    mass : Mass or list
    structure : Oscillator, ShearWall or list, optional
        The results of those in a list end in _1, _2 and so on.
    wave, slowness
        As for :func:`free_field`.
    time_step : float, optional
        In s.
    max_frequency : float, optional
        How far the soil is solved, in Hz. By default that is as far as 99.9% of each record's
        energy and the structures' own frequencies need, to at most 50 Hz.
    period : float or array, optional
        The spectra's periods, in s.
    spectrum_damping : float or list
        Their damping ratio. A list adds a dimension of this name.
    soil : xarray.Dataset, optional
        An earlier result for this site, foundation and wave, used in place of a solve.
        ``max_frequency`` is then by default its own.

    Returns
    -------
    xarray.Dataset
        In SI, with these variables. The attribute ``method`` says what was done.

        ``acceleration``, ``peak``
            Total accelerations over ``motion``: free_field, input (the massless foundation, along
            the record), sway, rocking, vertical, torsion and a structure's top.
        ``spectrum``, ``transfer``
            Their pseudo-accelerations over ``period``, and their complex ratios to the free field
            over ``frequency``.
        ``error``, ``unsolved``
            Their estimated error, and their share that comes from above ``max_frequency``.
        ``input_acceleration``
            The input motion in x, y, z, rx, ry and rz, which `export` writes.
        ``relative_sway``, ``relative_rocking`` and so on
            The foundation's displacement from the input motion.
        ``drift``, ``base_shear``, ``base_moment``
            A structure's deformation, and its force and moment about the reference point. With
            several structures, the last two are their sums.
        ``soil_shear``, ``soil_moment``, ``soil_axial``, ``soil_torque``
            The totals on the soil, with the foundation's own inertia and without the weight.
        ``cross_sway``, ``cross_drift`` and so on
            For a group, or a body off the axis: the same at right angles. Sway is along y under
            SH, and along x under P and SV.
        ``effective_period``, ``period_lengthening``, ``effective_damping``
            A structure that is given alone, as one fixed-base oscillator.
        ``natural_frequency``, ``natural_damping``, ``natural_motion``
            As for `machine_response`.

    Notes
    -----
    **The effective oscillator** is the first mode in which the structure has over half of the
    kinetic energy. Under a load in that mode's shape, its period is where the drift lags by 90°,
    and its damping gives the same drift there. On a massless foundation that is the classical
    replacement oscillator. If there is no such mode, the values are NaN, and a warning gives the
    period at which the drift peaks. Another warns where ground motion gives over 1.5 times as much
    drift at another period.

    **Padding.** Zeros are added until the accelerations die down to ``tolerance`` in them, and
    every history to 0.5% of its peak. If 1% is left after 524,288 zeros, a warning says so. The
    histories run on while any exceeds 1% of its peak, which is long for sloshing.

    **Before the record.** Waves reach a buried foundation before the surface, and hysteretic
    damping is not causal, so the response begins early. If that exceeds 1% of a history's peak,
    ``time`` starts before the record: by seconds, under a slow one-sided pulse.

    **At frequency 0** the foundation moves with the ground, and the deformation is the real part
    of the static one. Nothing is integrated twice. Spectra are those of `response_spectrum`.

    **An inclined SV or P wave** also moves the ground across the record's direction, and the
    response includes that. A warning says if it is over twice the record (rms), as for SV near 45°.

    Examples
    --------
    >>> site = ss.Site([ss.Layer(15, vs=250, poisson=0.35, density=1900, damping=0.05)])
    >>> time = np.arange(0, 6, 0.02)
    >>> record = np.exp(-((time - 3) ** 2)) * np.sin(2 * np.pi * time)
    >>> block, storey = ss.Mass(0), ss.Oscillator(2e6, height=15, period=0.5, damping=0.05)
    >>> quake = ss.earthquake_response(
    ...     site, ss.Cylinder(8), record, time_step=0.02, mass=block, structure=storey, period=1
    ... )
    >>> print(f"{quake.effective_period.item():.1f} s")
    0.6 s
    """
    make_problem(site, foundation)  # refuses a bad site or foundation first
    tolerance = checked_tolerance(tolerance)
    free_field(site, 0, wave=wave, slowness=slowness)  # refuses a bad wave before any solving
    records, inertia = checked_records(record, time_step), Inertia(mass, structure)
    periods, dampings = checked_periods(period), checked_dampings(spectrum_damping)
    highest = None if max_frequency is None else checked("max_frequency", max_frequency, above=0)
    incident = wave, float(slowness)
    if soil is None:
        highest = highest or needed_frequency(records.values(), inertia)
        ground = solve_soil(site, foundation, (0, highest), incident, tolerance, progress, workers)
    else:
        ground = stored_soil(soil, site, foundation, (0, highest), incident)
        highest, tolerance = ground.highest, soil.attrs["tolerance"]

    transfer = Transfer(ground, inertia, wave)
    modes, effective = natural_modes(ground, inertia, 0), _effective_oscillator(transfer)
    results, paddings = [], []
    for name, shaking in records.items():
        histories = settled_histories(transfer, shaking, tolerance)
        one = _over_time(transfer, histories)
        one["spectrum"] = _spectra(histories, shaking, periods, dampings)
        for doubt in (
            range_doubts(one.assign(effective), histories, highest),
            other_component_doubt(site, shaking, wave, slowness, highest),
        ):
            if doubt:
                warnings.warn(about_record(name, doubt), AccuracyWarning, stacklevel=2)
        passed_on = (one.error - histories.wrapped).sel(motion=moving(one.peak))
        where = f"in {passed_on.idxmax().item()}" + ("" if name is None else f" of record {name}")
        warn_if_inaccurate(float(passed_on.max()), where, tolerance)
        results.append(one.assign_attrs(method=describe_method(histories, shaking, highest)))
        paddings.append((shaking, histories.padding))
    warn_of_omitted_inertia(
        inertia,
        site,
        ground.radius,
        lambda other: np.array(
            [Histories(replace(transfer, inertia=other), *p).peak for p in paddings]
        ),
        dict(zip(transfer.motions, transfer.lengths, strict=True)),
    )
    result = results[0] if None in records else stacked(results, record_axis(records))
    result = result.assign(transfer=_transfer_functions(transfer)).assign(effective)
    return (
        result.assign(modes)
        .assign(soil_variables(ground))
        .assign_attrs(
            stamp("earthquake_response", site, foundation) | inertia.attrs() | modes.attrs,
            **({} if dampings.ndim else {"spectrum_damping": float(dampings)}),
            wave=wave,
            slowness=float(slowness),
            tolerance=tolerance,
            max_frequency=highest,
        )
    )


def record_axis(names: Collection[str | int | None]) -> xr.DataArray:
    """The coordinate of several records."""
    return xr.DataArray(list(names), dims="record", name="record", attrs=label("record"))


def needed_frequency(records: Collection[Record], inertia: Inertia) -> float:
    """How far the soil is solved by default."""
    own = max((1.25 / one.period for one in inertia.structures.values()), default=0)
    needed = (
        min(math.ceil(max(own, record.bandwidth(SOLVED_ENERGY), 1)), record.nyquist)
        for record in records
    )
    return min(float(max(needed)), HIGHEST_BY_DEFAULT)


def checked_dampings(value: ArrayLike) -> NDArray[np.float64]:
    """The spectra's damping ratio, or a list of them."""
    dampings = checked_array("spectrum_damping", value)
    if dampings.ndim > 1 or not 0 < len(set(dampings.flat)) == dampings.size <= MOST_DAMPINGS:
        raise InputError(
            f"spectrum_damping is {value!r:.60}, but must be 1 to {MOST_DAMPINGS} different ratios"
        )
    for damping in dampings.flat:
        checked_damping(damping, "spectrum_damping")
    return dampings


def _over_time(transfer: Transfer, histories: Histories) -> xr.Dataset:
    shown = histories.shown()
    acceleration = label("total acceleration", _ACCELERATION)
    unsolved = label("share of the acceleration (rms) from above max_frequency")
    delivered = label("foundation input motion", "m/s2, or rad/s2 for rx, ry and rz")
    columns = zip(transfer.deformations.items(), histories.deformation[shown].T, strict=True)
    return xr.Dataset(
        {
            "acceleration": (("time", "motion"), histories.acceleration[shown], acceleration),
            **{name: ("time", values, label(*words)) for (name, words), values in columns},
            "input_acceleration": (("time", "direction"), histories.delivered[shown], delivered),
            "peak": ("motion", histories.peak, label("peak acceleration", _ACCELERATION)),
            "error": ("motion", histories.error, label("estimated relative error")),
            "unsolved": ("motion", histories.unsolved, unsolved),
        },
        coords={
            "time": ("time", histories.time[shown], label("time", "s")),
            "motion": ("motion", transfer.motions, label("motion")),
            "direction": ("direction", list(AXES), label("direction along or about an axis")),
        },
    )


def _spectra(
    histories: Histories,
    record: Record,
    periods: NDArray[np.float64],
    dampings: NDArray[np.float64],
) -> xr.DataArray:
    def of(accelerations: NDArray[np.float64], refine: bool) -> NDArray[np.float64]:
        return np.array(
            [
                [
                    pseudo_acceleration(one, record.time_step, periods, each, refine=refine)
                    for one in accelerations.T
                ]
                for each in dampings.flat
            ]
        )

    around, ringing = histories.for_spectra()
    spectra = (
        of(around, True) if ringing is None else np.maximum(of(around, True), of(ringing, False))
    )
    result = xr.DataArray(
        spectra.swapaxes(1, 2),
        dims=("spectrum_damping", "period", "motion"),
        coords={
            "spectrum_damping": ("spectrum_damping", dampings.ravel(), label("damping ratio")),
            "period": ("period", periods, label("period", "s")),
        },
        attrs=label("pseudo-acceleration", _ACCELERATION),
    )
    return result if dampings.ndim else result.isel(spectrum_damping=0, drop=True)


def _transfer_functions(transfer: Transfer) -> xr.DataArray:
    frequency = knots(0, transfer.soil.highest, 1001)
    return xr.DataArray(
        transfer(frequency).acceleration,
        dims=("frequency", "motion"),
        coords={"frequency": ("frequency", frequency, label("frequency", "Hz"))},
        attrs=label("motion per unit free field", "1, or rad/m for rocking and torsion"),
    )


def _effective_oscillator(transfer: Transfer) -> xr.Dataset:
    if (structure := transfer.inertia.structures.get("")) is None:
        return xr.Dataset()
    sway = wave_motions(transfer.wave)["sway"]
    period, damping = replacement_oscillator(transfer.soil, transfer.inertia, structure, sway)
    lengthening = period / structure.period
    return xr.Dataset(
        {
            "effective_period": ((), period, label("the structure's period on the soil", "s")),
            "period_lengthening": ((), lengthening, label("effective over fixed-base period")),
            "effective_damping": ((), damping, label("the structure's damping ratio on the soil")),
        }
    )
