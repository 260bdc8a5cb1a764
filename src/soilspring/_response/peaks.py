"""The resonances of a response that can be evaluated at any frequency."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar

from soilspring._response.curves import SEARCHED, knots

PROMINENCE = 0.02
"""A resonance stands this share of its height above the troughs on both sides."""


def resonances(
    amplitude: Callable[[NDArray[np.float64]], NDArray[np.float64]], low: float, high: float
) -> list[tuple[float, int]]:
    """The frequency and the column of each peak of ``amplitude`` inside a range, in order."""
    from scipy.signal import find_peaks  # slow to load, and an earthquake does without it

    frequency = knots(low, high, SEARCHED)

    def summit(index: int, column: int) -> float:
        found = minimize_scalar(
            lambda trial: -amplitude(np.array([trial]))[0, column],
            bounds=(frequency[index - 1], frequency[index + 1]),
            options={"xatol": 1e-7 * frequency[index]},
        )
        return float(found.x)

    peaks = [
        (summit(index, column), column)
        for column, curve in enumerate(amplitude(frequency).T)
        for index in find_peaks(curve, prominence=PROMINENCE * curve)[0]
    ]
    return sorted(peaks)
