"""The peak response of damped oscillators to a ground motion that is straight between samples.

An oscillator's mode obeys z′ = λz + x/Im λ in its own phase, and its pseudo-acceleration is Im z.
Over one step, exactly, w = z − b·x goes to E·w + c·x. The states are carried in strides of many
steps, and only the strides that could hold the peak are then filled in.

SciPy's filter or a compiled loop would be simpler, but takes longer to load than this takes to run.
"""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

STRIDE = 64
MOST_STATES = 1_000_000
"""Held at once, which bounds the memory."""
_LAGS = np.maximum(np.arange(STRIDE) - np.arange(STRIDE)[:, None], -1)


def peak_responses(
    ground: NDArray[np.float64], angles: NDArray[np.float64], damping: float
) -> NDArray[np.float64]:
    """The largest pseudo-acceleration of oscillators whose phases advance by ``angles`` a step."""
    strides = np.pad(ground, (0, -ground.size % STRIDE)).reshape(-1, STRIDE)
    root = complex(-damping, math.sqrt(1 - damping**2))
    parts = np.array_split(angles, min(1 + len(strides) * angles.size // MOST_STATES, angles.size))
    return np.concatenate([_peaks(strides, part, root) for part in parts])


def _peaks(
    strides: NDArray[np.float64], angles: NDArray[np.float64], root: complex
) -> NDArray[np.float64]:
    exponent = root * angles
    mean, powers = np.expm1(exponent) / exponent, np.exp(np.outer(np.arange(STRIDE + 1), exponent))
    b = (mean - 1) / (root * root.imag)
    c = mean**2 * angles / root.imag
    states = np.zeros((len(strides) + 1, angles.size), complex)
    states[1:] = (strides @ np.ascontiguousarray(c * powers[-2::-1]).view(float)).view(complex)
    for before, after in pairwise(states):
        after += powers[-1] * before
    states, first = states[:-1], strides[:, :1]
    peaks = abs(states.imag + b.imag * first).max(axis=0)

    # Within a stride, the ground is a sum of steps, and the free vibration does not grow. That
    # vibration may be taken about rest, or about the static response to the first sample.
    impulse = np.vstack([b, c * powers[:-2], 0 * b]).imag
    per_step = abs(impulse.cumsum(axis=0)).max(axis=0)
    static = -1 / (root * root.imag) - b
    bound = np.minimum(
        abs(states) + abs(first) * per_step, abs(states - static * first) + abs(first)
    )
    bound += abs(np.diff(strides)).sum(axis=1, keepdims=True) * per_step
    for k, possible in enumerate((bound > peaks).T):
        start, turn = states[possible, k], powers[:-1, k]
        inputs = np.column_stack([strides[possible], start.real, start.imag])
        outputs = inputs @ np.vstack([impulse[:, k][_LAGS], turn.imag, turn.real])
        peaks[k] = abs(outputs).max(initial=peaks[k])
    return np.asarray(peaks)
