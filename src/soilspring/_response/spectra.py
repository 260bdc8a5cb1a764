"""Response spectra of acceleration records."""

from __future__ import annotations

import math

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray
from scipy.fft import irfft, next_fast_len, rfft

from soilspring._analysis.blas import one_thread
from soilspring._model.checks import checked_array, checked_damping
from soilspring._model.conventions import label, stamp
from soilspring._model.errors import InputError
from soilspring._response.oscillators import peak_responses
from soilspring._response.record import checked_record

LEAD_IN = 512
"""Samples of rest before the record, where its interpolation already rings."""


def response_spectrum(
    record: xr.DataArray | ArrayLike,
    period: ArrayLike | None = None,
    *,
    damping: float = 0.05,
    time_step: float | None = None,
) -> xr.Dataset:
    """The peak response of viscously damped oscillators to an acceleration ``record``.

    The record is taken to hold nothing above its Nyquist frequency, and peaks after its end count.
    It is interpolated 4 or 16 times finer, so at short periods the peaks are a little more than
    straight lines between the samples give.

    Parameters
    ----------
    record : xarray.DataArray or array
        From `read_record`, or plain accelerations in m/s².
    period : float or array, optional
        In s; by default 0.01 to 10. Period 0 gives the record's own peak.
    damping : float
        The oscillators' ratio of critical damping.
    time_step : float, optional
        In s, for a record of plain numbers.

    Returns
    -------
    xarray.Dataset
        ``displacement`` in m, ``pseudo_velocity`` in m/s and ``pseudo_acceleration`` in m/s².

    Examples
    --------
    >>> record = np.sin(2 * np.pi * np.arange(0, 30, 0.01))
    >>> spectrum = ss.response_spectrum(record, period=[1], damping=0.05, time_step=0.01)
    >>> spectrum.pseudo_acceleration.values.round(1)  # resonance: 1/(2 × 0.05)
    array([10.])
    """
    motion, periods = checked_record(record, time_step), checked_periods(period)
    damping = checked_damping(damping)
    acceleration = pseudo_acceleration(motion.acceleration, motion.time_step, periods, damping)
    velocity = acceleration * periods / (2 * math.pi)
    displacement = velocity * periods / (2 * math.pi)
    return xr.Dataset(
        {
            "displacement": ("period", displacement, label("spectral displacement", "m")),
            "pseudo_velocity": ("period", velocity, label("pseudo-velocity", "m/s")),
            "pseudo_acceleration": ("period", acceleration, label("pseudo-acceleration", "m/s2")),
        },
        coords={"period": ("period", periods, label("period", "s"))},
        attrs={**stamp("response_spectrum"), "damping": damping},
    )


def checked_periods(period: ArrayLike | None) -> NDArray[np.float64]:
    """The periods of a spectrum; by default thirty to a decade from 0.01 to 10 s."""
    if period is None:
        return np.logspace(-2, 1, 91)
    periods = np.atleast_1d(checked_array("period", period, at_least=0, at_most=100))
    if periods.ndim > 1 or not 0 < periods.size <= 10_000:
        raise InputError(f"period has shape {periods.shape}, but must list 1 to 10,000 numbers")
    return periods


@one_thread()
def pseudo_acceleration(
    acceleration: NDArray[np.float64],
    time_step: float,
    periods: NDArray[np.float64],
    damping: float,
    *,
    refine: bool = True,
) -> NDArray[np.float64]:
    """ω² times each oscillator's peak displacement.

    The recurrence is exact for straight lines between samples. Those would shave the record's
    high frequencies and step over peaks, so the record is first interpolated to a finer step.
    Slow ringing need not be, which ``refine`` can say.
    """
    peaks = np.full(periods.size, abs(acceleration).max())
    if not peaks.any():
        return peaks
    size = next_fast_len(acceleration.size + 2 * LEAD_IN + math.ceil(periods.max() / time_step))
    padded = np.pad(acceleration, (LEAD_IN, size - acceleration.size - LEAD_IN))
    factors = np.where(periods < 25 * time_step, 16, 4) if refine else np.ones(periods.size, int)
    factors[periods < 1e-3 * time_step] = 0  # they move with the ground
    for factor in np.unique(factors[factors > 0]).tolist():
        angles = 2 * math.pi * time_step / (factor * periods[factors == factor])
        peaks[factors == factor] = peak_responses(_finer(padded, factor), angles, damping)
    return peaks


def _finer(samples: NDArray[np.float64], factor: int) -> NDArray[np.float64]:
    """The same periodic, band-limited signal at ``factor`` times as many times."""
    if factor == 1:
        return samples
    spectrum = rfft(samples)
    spectrum[-1] /= 2 - samples.size % 2  # the Nyquist term is shared with its negative twin
    return np.asarray(factor * irfft(spectrum, factor * samples.size))
