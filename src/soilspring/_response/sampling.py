"""Transfer functions on the very fine frequencies of a long padding.

Sloshing rings for many minutes, yet its transfer functions are smooth but for one sharp peak.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

from soilspring._response.equations import above_rounding
from soilspring._response.motions import DIRECTIONS
from soilspring._response.transfer import Ratios, Transfer

MOST_SOLVED, FIRST_KNOTS = 4096, 1024
"""Up to the first number of frequencies, all are solved."""
MISS = 1e-6
"""What a spline may miss, of a ratio's own size plus its median."""


def sampled(transfer: Transfer, frequency: NDArray[np.float64]) -> Ratios:
    """The ratios at evenly spaced frequencies, interpolated wherever that is as good."""
    if frequency.size <= MOST_SOLVED:
        return transfer(frequency)
    count = len(transfer.motions)
    solved = np.linspace(0, frequency.size - 1, FIRST_KNOTS).round().astype(int)
    values = np.hstack(transfer(frequency[solved]))
    last = values.shape[1] - len(DIRECTIONS)
    judged = np.r_[:count, 2 * count : last]  # not the errors; the input is as smooth as the rest
    judged = judged[above_rounding(abs(values[:, judged]).max(axis=0), transfer.units)]
    typical = np.median(abs(values[:, judged]), axis=0)
    rough = np.ones(solved.size, bool)
    while (split := (rough[:-1] | rough[1:]) & (np.diff(solved) > 1)).any():
        middles = (solved[:-1] + solved[1:])[split] // 2
        exact = np.hstack(transfer(frequency[middles]))
        miss = abs(CubicSpline(solved, values[:, judged])(middles) - exact[:, judged])
        missed = (miss > MISS * (abs(exact[:, judged]) + typical)).any(axis=1)
        order = np.argsort(np.append(solved, middles))
        rough = np.append(np.zeros(solved.size, bool), missed)[order]
        solved, values = np.append(solved, middles)[order], np.vstack([values, exact])[order]
    every, smooth = np.arange(frequency.size, dtype=float), np.asarray(values.any(axis=0))
    smooth[count : 2 * count] = False
    columns = np.zeros((len(smooth), frequency.size), complex)
    columns[smooth] = CubicSpline(solved, values[:, smooth])(every).T
    acceleration, _, deformation, delivered = np.hsplit(columns.T, [count, 2 * count, last])
    errors = [np.interp(every, solved, column) for column in values.real.T[count : 2 * count]]
    return Ratios(acceleration, np.transpose(errors), deformation, delivered)
