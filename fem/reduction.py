"""The condensed core as a rational function of ω², for sweeps.

The core's condensed stiffness S is rational in s = ω², with a pole at each resonance of the core.
A matrix rational function S ≈ (Σ SⱼWⱼ/(s − sⱼ))·(Σ Wⱼ/(s − sⱼ))⁻¹ through a few condensations
gains about three digits from every two more. The condensations are those that the first
frequencies of a sweep need anyway.
"""

from contextlib import suppress

import numpy as np
from scipy.linalg.lapack import zgetrf, zgetrs

from soilspring.fem.dense import divide
from soilspring.meshes.grid import Complexes, Flags, Floats, Integers

FEWEST_SAMPLES, MOST_SAMPLES = 5, 17
"""With more than these, the fit costs more than it saves, and rounding spoils it."""


class ReducedCore:
    """Two such functions, one through two samples fewer. Their difference bounds the error."""

    def __init__(self, accuracy: float) -> None:
        self.accuracy = accuracy
        """The relative error that it may add to an impedance."""
        self._samples: dict[float, Complexes] = {}
        self._fits: tuple[_Rational, _Rational] | None = None
        self._count, self._open, self._loaded = FEWEST_SAMPLES, True, False

    @property
    def is_ready(self) -> bool:
        """Whether it has been fitted."""
        return self._fits is not None

    @property
    def is_growing(self) -> bool:
        """Whether it wants more samples."""
        return self._open

    def offer(self, omega2: Floats, matrices: Complexes, loaded: bool = False) -> None:
        """Keep these condensations, if more are wanted. If ``loaded``, the last row is a load."""
        self._loaded = loaded
        if self._open:
            self._samples.update(zip(omega2.tolist(), matrices, strict=True))

    def update(self) -> None:
        """Fit more and more of the samples, until one fit foretells the two that the next adds."""
        points, rough = np.array(sorted(self._samples)), None
        if not self._open or len(points) < self._count:
            return
        order = _spread_out(points)
        samples = np.array([self._samples[point] for point in points[order[:MOST_SAMPLES]]])
        points = points[order[:MOST_SAMPLES]]
        size = np.median(np.abs(samples.diagonal(axis1=1, axis2=2)), axis=0) ** 0.5
        if self._loaded:  # a load's own energy is of no use, and no measure of its forces
            size[-1] = np.median(size[:-1])
        self._allowed = self.accuracy * np.outer(size, size)
        if self._loaded:
            self._allowed[-1, -1] = np.inf
        with suppress(np.linalg.LinAlgError):  # in too narrow a band, the samples are all one
            while self._open and (count := self._count) <= len(points):
                rough = rough or _Rational(points[: count - 2], samples[: count - 2])
                miss = np.abs(rough.at(points[count - 2 : count]) - samples[count - 2 : count])
                good = (miss < self._allowed).all()
                self._count += 2
                self._open = not good and count < MOST_SAMPLES
                if not self._open:
                    self._fits = _Rational(points[:count], samples[:count]), rough
                rough = None
            if self._open:
                return
        self._open, self._samples = False, {}

    def at(self, omega2: Floats) -> Complexes:
        """The condensed stiffness at each ω²."""
        assert self._fits is not None
        return self._fits[0].at(omega2)

    def checked(self, omega2: Floats) -> tuple[Complexes, Flags]:
        """The same, and whether the rougher function agrees with it in every entry."""
        assert self._fits is not None
        fine, rough = (fit.at(omega2) for fit in self._fits)
        return fine, (np.abs(fine - rough) <= self._allowed).all(axis=(1, 2))

    def rough_energies(self, omega2: Floats, motions: Complexes) -> Complexes:
        """The rougher function's stiffness between ``motions`` [frequency, case, unknown]."""
        assert self._fits is not None
        return np.asarray(self._fits[1].at(omega2, motions) @ motions.mT)


def _spread_out(points: Floats) -> Integers:
    """An order of rising points in which each is as far as can be from those before (Leja's)."""
    order, distance = [len(points) - 1], np.ones(len(points))
    while len(order) < min(len(points), MOST_SAMPLES):
        distance *= np.abs(points - points[order[-1]]) / (points[-1] - points[0])
        order.append(int(distance.argmax()))
    return np.array(order)


class _Rational:
    """Every other sample supports the function, and those between fix its weights."""

    def __init__(self, points: Floats, samples: Complexes) -> None:
        rising = np.argsort(points)
        points, samples = points[rising], samples[rising]
        self._support, size = points[::2], samples.shape[1]
        steps = points[1::2, None] - self._support
        # A deep site's largest array, so it is built in LAPACK's order and factored in place.
        loewner = np.empty((len(self._support), size, len(steps), size), dtype=complex)
        np.subtract(samples[1::2].transpose(2, 0, 1), samples[::2].mT[:, :, None], out=loewner)
        loewner *= (1 / steps.T)[:, None, :, None]
        matrix = loewner.reshape(-1, len(steps) * size).T
        # SciPy's wrapper of zgesv would hold the interpreter's lock.
        *factors, singular = zgetrf(matrix[:, size:], overwrite_a=True)
        if singular:
            raise np.linalg.LinAlgError("the samples are not independent")
        others, _ = zgetrs(*factors, matrix[:, :size])
        weights = np.vstack([np.eye(size), -others]).reshape(-1, size, size)
        self._terms = np.array([samples[::2] @ weights, weights])

    def at(self, omega2: Floats, left: Complexes | None = None) -> Complexes:
        """Its value at each ω², times any factors on the ``left``."""
        steps = omega2[:, None] - self._support
        steps[steps == 0] = 1e-20 * self._support[-1]
        flat = (1 / steps) @ self._terms.reshape(2, len(self._support), -1).view(float)
        numerator, denominator = flat.view(complex).reshape(2, -1, *self._terms.shape[2:])
        values = numerator if left is None else left @ numerator
        divide(values, denominator)
        return np.asarray(values)
