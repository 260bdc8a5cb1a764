"""Time histories by Fourier transform, padded until the end no longer wraps onto the start."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.fft import irfft, next_fast_len, rfft, rfftfreq

from soilspring._response.equations import above_rounding, error_floor
from soilspring._response.record import Record
from soilspring._response.sampling import sampled
from soilspring._response.transfer import Transfer

LONGEST_PADDING = 2**19
LONG_LEAD = 16_384
"""More zeros than twice this are there for ringing, so most of them go after the record."""
TAPER = 2048
VISIBLE = 0.01
"""Outside the record, a history is kept for as long as it exceeds this share of its peak."""
RINGING = 0.2
"""What keeps this share of its peak through the padding is a lightly damped mode."""


class Histories:
    """The response to a record with ``padding`` zeros, up to half of them before it.

    Zeros stand before it because the response does not wait for the record: waves reach a
    buried foundation before the surface, and hysteretic damping is not causal.
    """

    def __init__(self, transfer: Transfer, record: Record, padding: int) -> None:
        count = record.acceleration.size
        size = next_fast_len(count + padding, real=True)
        self.padding: int = size - count
        lead = min(self.padding // 2, max(LONG_LEAD, count, self.padding // 16))
        self._recorded = slice(lead, lead + count)
        self.time = record.start + (np.arange(size) - lead) * record.time_step
        frequency = rfftfreq(size, record.time_step)
        ground = rfft(np.pad(record.acceleration, (lead, self.padding - lead)))
        ratios = sampled(transfer, frequency)
        # At frequency 0 irfft takes the real part: the mean of hysteretic damping's two signs.
        self.acceleration, self.deformation, self.delivered = (
            _in_time(ratio, ground, size)
            for ratio in (ratios.acceleration, ratios.deformation, ratios.delivered)
        )

        self.peak = abs(self.acceleration).max(axis=0)
        far = np.arange(lead) - lead // 2  # about the point where the end wraps round
        self.wrapped = abs(self.acceleration[far]).max(axis=0) / error_floor(
            self.peak, transfer.lengths
        )
        """The error that each acceleration has from what is left of it there."""
        self._level = _level([*self.acceleration.T, *self.deformation.T], transfer.units)
        self.left = float(self._level[far].max())
        """The largest share of its peak that any history still has there."""

        energy, gain = abs(ground) ** 2, abs(ratios.acceleration) ** 2
        rms = np.sqrt(np.einsum("f,fm->m", energy, gain))
        scale = error_floor(rms, transfer.lengths)
        self.error = np.sqrt(np.einsum("f,fm->m", energy, ratios.error**2)) / scale + self.wrapped
        above = np.sqrt(np.einsum("f,fm->m", energy * (frequency > transfer.soil.highest), gain))
        self.unsolved = above / error_floor(rms, transfer.lengths, VISIBLE)

    def padding_to_settle(self, tolerance: float) -> int:
        """A longer padding. Strong ringing is carried on at the rate at which it is dying out."""
        if self.left < RINGING:
            return 2 * self.padding
        _, early, late = np.array_split(self._level[self._recorded.stop :], 3)
        rate = max(math.log(early.max() / late.max()), 1e-9) / len(late)
        excess = max(self.wrapped.max() / tolerance, 2 * self.left / VISIBLE)
        needed = 1.2 * (self.padding + math.log(excess) / rate) + LONG_LEAD / 2
        return int(np.clip(needed, 2 * self.padding, 16 * self.padding))

    def for_spectra(self) -> tuple[NDArray[np.float64], NDArray[np.float64] | None]:
        """The accelerations around the record; and if they ring on, as far as they are visible.

        The first are then tapered, since a sudden end would shake a stiff oscillator.
        """
        if self.padding <= 2 * LONG_LEAD:
            return self.acceleration, None
        start, end = self._recorded.start - TAPER, self._recorded.stop + 2 * TAPER
        shown = self.shown()
        around, whole = (
            self.acceleration[start:stop].copy() for stop in (end, max(end, shown[-1]))
        )
        taper = np.hanning(2 * TAPER)[:, None]
        for part in (around, whole):
            part[:TAPER] *= taper[:TAPER]
            part[-TAPER:] *= taper[TAPER:]
        return around, whole

    def shown(self) -> NDArray[np.int64]:
        """The indices of the record's times, and of those around it with visible motion."""
        moving = self._level > VISIBLE
        moving[self._recorded] = False
        kept = np.convolve(moving, np.ones(3, bool), "same")  # with a quiet sample at each end
        kept[self._recorded] = True
        first, last = np.flatnonzero(kept)[[0, -1]]
        return np.arange(first, last + 1)


def _in_time(ratios: NDArray[Any], ground: NDArray[Any], size: int) -> NDArray[np.float64]:
    """The histories [time, quantity], each in one run of memory. Many are 0 by symmetry."""
    histories = np.zeros((ratios.shape[1], size))
    for history, ratio in zip(histories, ratios.T, strict=True):
        if ratio.any():
            history[:] = irfft(ratio * ground, size)
    return histories.T


def _level(histories: list[NDArray[np.float64]], units: list[str]) -> NDArray[np.float64]:
    """At each time, the largest share of its own peak that any history has."""
    peak = np.array([abs(history).max() for history in histories])
    level = np.zeros(len(histories[0]))
    for counted in np.flatnonzero(above_rounding(peak, units)):
        np.maximum(level, abs(histories[counted]) / peak[counted], out=level)
    return level


def settled_histories(transfer: Transfer, record: Record, tolerance: float) -> Histories:
    """Extend the padding until it holds every history's visible part, and wraps round too little
    to miss ``tolerance``, or until a limit is met.
    """
    period = max((one.period for one in transfer.inertia.structures.values()), default=0)
    ringing = round(20 * period / record.time_step)
    padding = min(max(record.acceleration.size, ringing, 1024), LONGEST_PADDING)
    while True:
        histories = Histories(transfer, record, padding)
        settled = histories.wrapped.max() <= tolerance and histories.left <= VISIBLE / 2
        if settled or padding >= LONGEST_PADDING:
            return histories
        padding = min(histories.padding_to_settle(tolerance), LONGEST_PADDING)
