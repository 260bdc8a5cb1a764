"""How a soil softens, and damps more, as its shear strain grows."""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from soilspring._model.checks import checked, checked_array
from soilspring._model.errors import InputError, RangeWarning

ATMOSPHERE = 101_325.0
LEAST_STRESS = 1000.0
"""In Pa. Darendeli's damping grows without limit as the stress falls; this is a hand's depth."""
_SCATTER = 0.02
"""Measured values of G/Gmax may rise by this much with the strain."""


@dataclass(frozen=True, init=False)
class Curves:
    """A soil's modulus reduction and damping against shear strain.

    Both are linear in log strain between the points, and constant beyond the first and the last.

    Parameters
    ----------
    strain : array_like
        Two or more rising shear strains, as ratios: 0.1% is 0.001.
    modulus_ratio : array_like
        G/Gmax at each strain.
    damping : array_like
        The whole damping ratio at each strain: 5% is 0.05. It replaces the layer's own.
    """

    strain: tuple[float, ...]
    modulus_ratio: tuple[float, ...]
    damping: tuple[float, ...]

    def __init__(self, strain: ArrayLike, modulus_ratio: ArrayLike, damping: ArrayLike) -> None:
        hint = "a ratio: 5% is 0.05"
        strain = checked_array("strain", strain, above=0, below=1, hint="a ratio: 0.1% is 0.001")
        ratio = checked_array("modulus_ratio", modulus_ratio, above=0, at_most=1, hint="G/Gmax")
        damping = checked_array("damping", damping, at_least=0, at_most=0.5, hint=hint)
        if strain.ndim != 1 or strain.size < 2 or not strain.shape == ratio.shape == damping.shape:
            raise InputError(
                f"strain, modulus_ratio and damping have {strain.size}, {ratio.size} and "
                f"{damping.size} values, but must be lists of one length, 2 or more"
            )
        for index in np.flatnonzero(np.diff(strain) <= 0):
            raise InputError(
                f"strain {strain[index + 1]:g} follows {strain[index]:g}, but must rise"
            )
        for index in np.flatnonzero(ratio > np.minimum.accumulate(ratio) + _SCATTER):
            raise InputError(
                f"modulus_ratio rises to {ratio[index]:g} at a strain of {strain[index]:g}, but "
                "G/Gmax must fall as the strain grows"
            )
        vars(self).update(
            strain=tuple(strain.tolist()),
            modulus_ratio=tuple(ratio.tolist()),
            damping=tuple(damping.tolist()),
        )

    @classmethod
    def darendeli(
        cls, *, mean_stress: float, plasticity_index: float = 0, ocr: float = 1
    ) -> Curves:
        """Darendeli's (2001) curves, for ten cycles at 1 Hz and strains up to 10%.

        The coefficients are as the programs Strata and pystrata have them.

        Parameters
        ----------
        mean_stress : float
            The mean effective stress in Pa, as from :meth:`Site.mean_stress`.
        plasticity_index : float
            In percent, as it is always quoted: 0 for a sand, and 30 for a clay of PI 30.
        ocr : float
            The overconsolidation ratio.

        Returns
        -------
        Curves
        """
        stress = checked("mean_stress", mean_stress, above=0, hint="effective, in Pa")
        index = checked("plasticity_index", plasticity_index, at_least=0, at_most=1000)
        ocr = checked("ocr", ocr, at_least=1)
        if stress < LEAST_STRESS:
            message = f"mean_stress is only {stress:g} Pa; 100 kPa is written 100e3"
            warnings.warn(message, RangeWarning, stacklevel=2)
        if 0 < index < 1:
            message = f"plasticity_index is only {index:g}%; a PI of 30% is written 30"
            warnings.warn(message, RangeWarning, stacklevel=2)

        stress, curvature, cycles = stress / ATMOSPHERE, 0.9190, 10
        reference = (0.0352 + 0.0010 * index * ocr**0.3246) * stress**0.3483 / 100
        least_percent = (0.8005 + 0.0129 * index * ocr**-0.1069) * stress**-0.2889
        strain = np.logspace(-7, -1, 181)
        relative = strain / reference
        ratio = 1 / (1 + relative**curvature)
        scaling = (0.6329 - 0.00566 * math.log(cycles)) * ratio**0.1
        percent = least_percent + scaling * _masing_percent(relative, curvature)
        return cls(strain, ratio, np.minimum(percent / 100, 0.5))


def _masing_percent(relative: NDArray[np.float64], curvature: float) -> NDArray[np.float64]:
    """The damping of Masing loops: exact for a hyperbola, and corrected to another curvature."""
    loop = 4 * (relative - np.log1p(relative)) * (1 + relative) / relative**2 - 2
    hyperbola = 100 / math.pi * loop
    fits = (-1.1143, 1.8618, 0.2523), (0.0805, -0.0710, -0.0095), (-0.0005, 0.0002, 0.0003)
    terms = (np.polyval(fit, curvature) * hyperbola**power for power, fit in enumerate(fits, 1))
    return np.asarray(sum(terms))
