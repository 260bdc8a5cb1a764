"""The solver's results as smooth curves over frequency, each with its error.

A response needs thousands of frequencies, and which ones is known only as it is worked out.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

Samples = tuple[NDArray[Any], NDArray[np.float64], NDArray[np.float64]]
"""Values (frequency, term), what their errors are relative to (likewise), and the error."""

REFINEMENTS = 5
SEARCHED = 4001
"""The knots among which a response's resonances are looked for."""


@dataclass(frozen=True)
class Curves:
    """Cubic splines through ``values`` (frequency, term), whose absolute errors are ``bounds``."""

    frequency: NDArray[np.float64]
    values: NDArray[Any]
    bounds: NDArray[np.float64]

    def __call__(self, frequency: NDArray[np.float64]) -> tuple[NDArray[Any], NDArray[np.float64]]:
        """The values and their absolute errors."""
        bounds = np.transpose([np.interp(frequency, self.frequency, b) for b in self.bounds.T])
        if self.frequency.size == 1:
            return np.repeat(self.values, frequency.size, axis=0), bounds
        return self._spline(frequency), bounds

    @cached_property
    def _spline(self) -> Any:
        return CubicSpline(self.frequency, self.values)


def refined_curves(
    solve: Callable[[NDArray[np.float64]], Samples],
    frequency: NDArray[np.float64],
    tolerance: float,
) -> Curves:
    """The curves through ``solve(frequency)``, with knots added where they miss."""
    values, scale, error = solve(frequency)
    for _ in range(REFINEMENTS):
        # Knots cannot mend what is only the solver's own error.
        rough = _spline_error(frequency, values, scale) > np.maximum(tolerance, 2 * error)
        if not rough.any():
            break
        middles = (frequency[:-1] + frequency[1:])[rough[:-1] | rough[1:]] / 2
        order = np.argsort(np.concatenate([frequency, middles]))
        frequency, values, scale, error = (
            np.concatenate(pair)[order]
            for pair in zip(
                (frequency, values, scale, error), (middles, *solve(middles)), strict=True
            )
        )
    return curves_through(frequency, values, scale, error)


def curves_through(
    frequency: NDArray[np.float64],
    values: NDArray[Any],
    scale: NDArray[np.float64],
    error: NDArray[np.float64],
) -> Curves:
    """The curves through these Samples, with the splines' error added to theirs."""
    error = error + _spline_error(frequency, values, scale)
    return Curves(frequency, values, scale * error[:, None])


def knots(low: float, high: float, count: int) -> NDArray[np.float64]:
    """Frequencies that are closer at the low end, where a site's resonances are narrowest."""
    if high - low <= 1e-9 * high:
        return np.array([high])
    unit = high / 10
    frequency = unit * np.sinh(np.linspace(np.arcsinh(low / unit), np.arcsinh(high / unit), count))
    frequency[[0, -1]] = low, high
    return frequency


def _spline_error(
    frequency: NDArray[np.float64], values: NDArray[Any], scale: NDArray[np.float64]
) -> NDArray[np.float64]:
    """By how much a spline through every other knot misses the rest."""
    error = np.zeros(frequency.size)
    for first in (1, 2) if frequency.size > 1 else ():
        left_out = np.zeros(frequency.size, bool)
        left_out[first:-1:2] = True
        guess = CubicSpline(frequency[~left_out], values[~left_out])(frequency[left_out])
        error[left_out] = (abs(guess - values[left_out]) / scale[left_out]).max(axis=1)
    return error
