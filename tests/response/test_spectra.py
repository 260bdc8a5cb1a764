"""Response spectra against direct integration and their known limits."""

import math

import numpy as np
import pytest
import xarray as xr
from scipy.integrate import solve_ivp
from scipy.signal import lsim

import soilspring as ss
from soilspring._response.spectra import pseudo_acceleration


@pytest.mark.parametrize(("period", "damping"), [(0.05, 0.05), (0.11, 0.02), (0.4, 0), (8, 0.2)])
def test_spectrum_matches_direct_integration(shaking, record, period, damping):
    omega = 2 * math.pi / period
    steps = solve_ivp(
        lambda t, y: [y[1], -shaking(t) - 2 * damping * omega * y[1] - omega**2 * y[0]],
        (0, 12),
        [0, 0],
        method="DOP853",
        t_eval=np.arange(0, 12, 5e-4),
        rtol=1e-6,
        atol=1e-9,
    )
    peak = abs(steps.y[0]).max()
    result = ss.response_spectrum(record, period, damping=damping).squeeze()
    assert result.displacement.item() == pytest.approx(peak, rel=2e-3)
    assert result.pseudo_velocity.item() == pytest.approx(omega * peak, rel=2e-3)
    assert result.pseudo_acceleration.item() == pytest.approx(omega**2 * peak, rel=2e-3)


def test_period_zero_is_the_peak_acceleration(record):
    result = ss.response_spectrum(record, [0, 1e-3])
    assert result.pseudo_acceleration[0] == abs(record).max()
    assert result.pseudo_acceleration[1] == pytest.approx(abs(record).max().item(), rel=0.02)


def test_a_peak_after_the_record_counts():
    """A short pulse is an impulse, and the peak comes a quarter of a period later."""
    result = ss.response_spectrum([0, 3, 0], 20, damping=0, time_step=0.01)
    assert result.pseudo_velocity.item() == pytest.approx(0.03, rel=1e-3)


@pytest.mark.parametrize(
    ("record", "options", "words"),
    [
        ([0, 1], {}, "needs time_step"),
        ([0, math.nan], {"time_step": 0.01}, "record is nan"),
        ([[0, 1], [1, 2]], {"time_step": 0.01}, "record has shape"),
        ([0, 1], {"time_step": 0.01, "period": -1}, "period is -1"),
        ([0, 1], {"time_step": 0.01, "damping": 5}, "5% is 0.05"),
        (xr.DataArray([0, 1, 0], coords={"time": [0, 1, 3]}), {}, "uneven"),
        (xr.DataArray([0, 1], coords={"time": [0, 1]}), {"time_step": 1}, "its own times"),
    ],
)
def test_bad_input(record, options, words):
    with pytest.raises(ss.InputError, match=words):
        ss.response_spectrum(record, **options)


@pytest.mark.parametrize("count", [301, 600])
@pytest.mark.parametrize("damping", [0, 0.05, 0.5])
def test_the_recurrence_is_exact_for_straight_lines(count, damping):
    ground = np.random.default_rng(count).normal(size=count)
    periods, padded = np.geomspace(0.004, 3, 11), np.pad(ground, (1, 600))
    found = pseudo_acceleration(ground, 0.01, periods, damping, refine=False)
    for period, peak in zip(periods, found, strict=True):
        phase = 2 * math.pi * 0.01 / period * np.arange(padded.size)
        exact = lsim(([1], [1, 2 * damping, 1]), padded, phase)[1]
        assert peak == pytest.approx(abs(exact).max(), rel=1e-3 if damping == 0 else 1e-9)
