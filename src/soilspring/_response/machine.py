"""The steady vibration of a foundation under a machine."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from soilspring._analysis.frequencies import checked_frequencies, checked_tolerance
from soilspring._analysis.problem import make_problem
from soilspring._analysis.sweep import Progress
from soilspring._model.checks import checked, checked_array
from soilspring._model.conventions import label, stamp
from soilspring._model.errors import InputError
from soilspring._model.foundation import Foundation
from soilspring._model.group import Group
from soilspring._model.site import Site
from soilspring._response.equations import warn_if_inaccurate
from soilspring._response.inertia import Inertia, Masses, Structures
from soilspring._response.loads import MachineLoad, checked_loads, checked_point
from soilspring._response.modes import natural_modes
from soilspring._response.motions import AXES, DIRECTIONS
from soilspring._response.omissions import warn_of_omitted_inertia
from soilspring._response.peaks import resonances
from soilspring._response.soil import solve_soil
from soilspring._response.stored import soil_variables, stored_soil
from soilspring._response.vibration import Vibration, peak_of_sum

MOST_POINTS = 50
_LENGTH, _SPEED = "m, or rad for rx, ry and rz", "m/s, or rad/s for rx, ry and rz"
_FORCE = "N, or N m for rx, ry and rz"


def machine_response(
    site: Site,
    foundation: Foundation | Group,
    frequency: ArrayLike,
    *,
    load: MachineLoad | Sequence[MachineLoad],
    mass: Masses,
    structure: Structures = None,
    running_frequency: float | None = None,
    point: Sequence[float] | Sequence[Sequence[float]] = (0, 0, 0),
    soil: xr.Dataset | None = None,
    tolerance: float = 1e-3,
    progress: Progress | None = None,
    workers: int = 1,
) -> xr.Dataset:
    """The steady motion of a foundation, and of what stands on it, under a machine.

    Parameters
    ----------
    site, foundation, progress, workers
        As for :func:`impedance`.
    frequency : float or array
        The machine's speeds, in Hz. Each load acts at its harmonic of them.
    load : MachineLoad or list
    mass : Mass or list
    structure : Oscillator, ShearWall or list, optional
    running_frequency : float, optional
        The running speed, in Hz.
    point : (x, y, z) or list
        Where the motion is wanted, in m from the reference point. A list adds the dimension
        ``point``.
    soil : xarray.Dataset, optional
        An earlier response or impedance of this site and foundation, used in place of a solve.
    tolerance : float
        That of the impedances. An AccuracyWarning says when a resonance magnifies it to an
        ``error`` above 2%.

    Returns
    -------
    xarray.Dataset
        ``displacement``, ``amplitude`` (zero to peak), ``phase``, ``velocity`` and ``error`` over
        ``frequency`` and ``motion``: x, y, z, rx, ry, rz, and a structure's top_x and top_y,
        which in a list are top_x_1 and so on. ``soil_force`` is the total on the soil. A harmonic
        other than 1 adds the dimension ``harmonic``, and ``total_amplitude``, ``total_velocity``,
        ``rms_velocity`` and ``total_soil_force`` of them all together. The same at the running
        speed start with ``running_``. Those over ``resonance`` list the amplitudes' peaks, and
        those over ``mode`` the natural frequencies, within the range solved.

    Notes
    -----
    Motions are in m or rad, and a negative ``phase`` lags the load. Points are numbered from 1.
    ``soil_force`` is complex, in N and N m about the reference point, and without the weight.

    The totals are peaks in time. Harmonics that do not repeat within 64 cycles are taken to meet
    in phase.

    A resonance is a peak that stands 2% above the troughs beside it, with its
    ``resonance_frequency``, ``resonance_motion``, ``resonance_amplitude`` and ``resonance_error``.
    They are sought between the lowest and the highest frequency, however coarse the list.

    ``natural_motion`` is a motion of the rigid masses about their common centre, or a structure's
    sway. ``soil_value`` and ``soil_error`` keep the solved soil.

    Examples
    --------
    >>> site = ss.Site([ss.Layer(20, vs=200, poisson=0.3, density=1900, damping=0.05)])
    >>> load = ss.MachineLoad(force=(0, 0, 10e3))
    >>> block = ss.machine_response(site, ss.Cylinder(2), 12, load=load, mass=ss.Mass(50e3))
    >>> print(f"{block.amplitude.sel(motion='z').item():.1e} m")
    1.2e-05 m
    """
    make_problem(site, foundation)  # refuses a bad site or foundation first
    tolerance = checked_tolerance(tolerance)
    frequency, inertia = checked_frequencies(frequency), Inertia(mass, structure)
    loads, points = checked_loads(load, len(inertia.structures)), _checked_points(point)
    span = frequency
    if running_frequency is not None:
        running_frequency = checked("running_frequency", running_frequency, above=0)
        span = np.append(frequency, running_frequency)
    harmonics = [one.harmonic for one in loads]
    band = min(harmonics) * span.min(), max(harmonics) * span.max()
    if soil is None:
        ground = solve_soil(site, foundation, band, None, tolerance, progress, workers)
    else:
        ground = stored_soil(soil, site, foundation, band, None)
        tolerance = soil.attrs.get("tolerance", tolerance)
    vibration = Vibration(ground, inertia, loads, np.atleast_2d(points).tolist())

    result = _over_speed(vibration, frequency).assign(_resonances(vibration, span))
    if running_frequency is not None:
        running = _over_speed(vibration, np.array([running_frequency])).isel(frequency=0, drop=True)
        result = result.assign({f"running_{name}": running[name] for name in running})
        result.attrs["running_frequency"] = running_frequency
    checked_at = np.concatenate([span, result.resonance_frequency.values])
    error = vibration(checked_at).error.max(axis=(1, 2, 3))
    warn_if_inaccurate(error.max(), f"near {checked_at[error.argmax()]:.4g} Hz", tolerance)
    warn_of_omitted_inertia(
        inertia,
        site,
        ground.radius,
        lambda other: abs(replace(vibration, inertia=other)(checked_at).displacement),
        dict(zip(vibration.motions, vibration.lengths, strict=True)),
    )
    if points.ndim == 1:
        result = result.isel(point=0, drop=True).drop_vars("resonance_point")
    if set(harmonics) == {1}:
        result = result.isel(harmonic=0, drop=True).drop_vars("resonance_harmonic")
    modes = natural_modes(ground, inertia, band[0])
    return (
        result.assign(modes)
        .assign(soil_variables(ground))
        .assign_attrs(
            stamp("machine_response", site, foundation) | inertia.attrs() | modes.attrs,
            load=json.dumps([asdict(one) for one in loads], default=str),
            point=json.dumps(points.tolist()),
            tolerance=tolerance,
        )
    )


def with_totals(result: xr.Dataset) -> xr.Dataset:
    """A result with the totals of all harmonics, even if it has only the one."""
    if "harmonic" in result.dims:
        return result
    for start in ("", "running_") if "running_frequency" in result.attrs else ("",):
        sizes = {
            name: abs(result[start + name]) for name in ("amplitude", "velocity", "soil_force")
        }
        result = result.assign({f"{start}total_{name}": size for name, size in sizes.items()})
        result[f"{start}rms_velocity"] = sizes["velocity"] / math.sqrt(2)
    return result


def _checked_points(point: Any) -> NDArray[np.float64]:
    points = checked_array("point", point)
    if points.ndim != 2:
        return np.array(checked_point(point))
    if not 0 < len(points) <= MOST_POINTS:
        raise InputError(f"there are {len(points)} points, but there must be 1 to {MOST_POINTS}")
    return np.array([checked_point(one) for one in points])


def _over_speed(vibration: Vibration, speed: NDArray[np.float64]) -> xr.Dataset:
    displacement, error, force = vibration(speed)
    harmonics = vibration.harmonics
    velocity = 2j * math.pi * np.outer(speed, harmonics)[..., None, None] * displacement
    phase = np.angle(displacement + 0, deg=True)  # adding 0 clears the sign of -0
    dims, forces = ("frequency", "harmonic", "point", "motion"), ("frequency", "harmonic", "force")
    variables: dict[str, Any] = {
        "displacement": (dims, displacement, label("complex displacement", _LENGTH)),
        "amplitude": (dims, abs(displacement), label("displacement amplitude", _LENGTH)),
        "phase": (dims, phase, label("phase; negative lags the load", "degree")),
        "velocity": (dims, abs(velocity), label("velocity amplitude", _SPEED)),
        "error": (dims, error, label("estimated relative error")),
        "soil_force": (forces, force, label("complex force on the soil", _FORCE)),
    }
    if harmonics != [1]:
        summed = ("frequency", "point", "motion")
        rms = np.linalg.norm(velocity, axis=1) / math.sqrt(2)
        variables["rms_velocity"] = summed, rms, label("rms velocity of all harmonics", _SPEED)
        for name, over, values, words, units in (
            ("amplitude", summed, displacement, "displacement", _LENGTH),
            ("velocity", summed, velocity, "velocity", _SPEED),
            ("soil_force", ("frequency", "force"), force, "force on the soil", _FORCE),
        ):
            text = label(f"peak {words} of all harmonics", units)
            variables[f"total_{name}"] = over, peak_of_sum(values, harmonics), text
    coords = {
        "frequency": (speed, label("frequency", "Hz")),
        "harmonic": (harmonics, label("frequency of the load over the speed")),
        "point": (1 + np.arange(len(vibration.points)), label("number of the point")),
        "motion": (vibration.motions, label("motion")),
        "force": (list(DIRECTIONS), label("direction of the force or moment")),
    }
    return xr.Dataset(variables, {name: (name, *parts) for name, parts in coords.items()})


def _resonances(vibration: Vibration, span: NDArray[np.float64]) -> xr.Dataset:
    # Rotations and tops are the same at every point, so only the first point's are listed.
    listed = np.ones(
        (len(vibration.harmonics), len(vibration.points), len(vibration.motions)), bool
    )
    listed[:, 1:, len(AXES) :] = False
    peaks = resonances(
        lambda speed: abs(vibration(speed).displacement[:, listed]), span.min(), span.max()
    )
    speed = np.array([peak for peak, _ in peaks], float)
    harmonic, point, motion = np.argwhere(listed)[[column for _, column in peaks]].T
    state, at = vibration(speed), (np.arange(len(peaks)), harmonic, point, motion)
    variables = {
        "frequency": (speed, label("frequency of the peak", "Hz")),
        "harmonic": (np.array(vibration.harmonics)[harmonic], label("harmonic that peaks")),
        "point": (1 + point, label("number of the point")),
        "motion": (np.array(vibration.motions)[motion], label("motion that peaks")),
        "amplitude": (abs(state.displacement[at]), label("amplitude at the peak", _LENGTH)),
        "error": (state.error[at], label("estimated relative error at the peak")),
    }
    return xr.Dataset(
        {f"resonance_{name}": ("resonance", *parts) for name, parts in variables.items()}
    )
