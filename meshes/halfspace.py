"""How a mesh ends in a half-space: in a perfectly matched layer (PML), or on very deep bedrock."""

import math

import numpy as np

from soilspring.meshes.grid import Complexes, Floats, Integers
from soilspring.meshes.layout import Layout
from soilspring.meshes.mesh import PML_ANGLE
from soilspring.meshes.refinement import RATIO

DEEPEST = 1e8
"""Beyond about this depth, rounding costs more than going deeper gains."""
MAX_SLENDERNESS = 10_000
"""The mesh's depth over the boundary's radius. Rounding in the boundary grows as its square."""
MAX_CONTRAST = 1200
"""Rounding spoils the PML of a half-space this many times faster than the softest soil."""
GROWTH = 5.0
"""The most by which the PML's elements grow, each over the one before."""
DIGITS_PER_ORDER = 1.25
"""What one more order in all of them takes off the PML's reflection, from the random sites."""


class HalfSpace:
    """The last layer, for one band of a0 and a target error."""

    def __init__(
        self,
        layout: Layout,
        slowness: Complexes,
        band: tuple[float, float],
        stiffness: float,
        target: float,
        reach: float,
        extent: float,
        deepest: float,
    ) -> None:
        """``stiffness`` is a rough static impedance over the half-space's modulus: a length.

        The soil stays real down to at least ``reach`` under the base, and waves are followed to
        the distance ``extent``. The mesh ends within ``deepest`` of the last interface.
        """
        self._layout, self._target, self._reach = layout, target, reach
        shear, compression = slowness[:, len(layout.bottoms) - 1]
        self._largest, self._smallest = band[1] * abs(shear), band[0] * abs(compression)
        self._extent, self._deepest = extent, deepest
        self._undamped = not shear.imag
        self._contrast = np.abs(slowness[0]).max() / abs(shear)
        depth = max(1.5 * stiffness / target, 4 * max(layout.depths[-1], layout.radii[-1], reach))
        self._bedrock = min(depth, DEEPEST * RATIO**2)

    @property
    def omitted_radiation(self) -> float:
        """If it is too stiff for a PML: the relative effect, times the detuning, of its waves."""
        return float(4 / self._contrast**2) if self._contrast > MAX_CONTRAST else 0.0

    @property
    def has_pml(self) -> bool:
        """Without one it acts statically, its waves being far too long to matter."""
        return bool(
            self._largest > max(1e3 / DEEPEST, 1 / self._deepest) and not self.omitted_radiation
        )

    def real_depth(self, level: int) -> float:
        """Where the PML starts, or else the depth of a bedrock that meets the level's target.

        The near field stays in real soil, so that even slight radiation keeps its accuracy.
        """
        layout = self._layout
        if not self.has_pml:
            return float(layout.depths[-1] + min(self._bedrock / RATIO**level, self._deepest))
        clear = max(0.5, 1 / self._largest, 2 * self._reach)
        top = float(layout.tops[-1])
        return top if top - layout.base_depth > clear / 2 else float(layout.base_depth + clear)

    def pml(self, level: int, wavenumber_above: float) -> Floats:
        """Breaks, from 0, that grow until the band's longest wave has died out."""
        largest, gain = self._largest, RATIO**-level
        steep = math.log(gain / self._target) / (2 * math.sin(PML_ANGLE) * self._smallest)
        length = min(
            math.sqrt(steep**2 + steep * self._extent),  # a wave to a distant point grazes the PML
            self._deepest,
            gain * max(self._bedrock, 30 / largest),
            4 * MAX_SLENDERNESS / (largest * self._contrast),
        )
        first = min(
            2.5 * (self.real_depth(level) - self._layout.base_depth),
            max(0.65 / largest, min(4 / largest, 5 / max(wavenumber_above, largest))),
        )
        count = max(1, math.ceil(math.log(length / first, GROWTH))) + 1
        return np.append(0, np.geomspace(first, max(length, 2 * first), count))

    def decay(self, pml: Floats) -> Floats:
        """The share of the energy that is left at the top of each of the PML's elements."""
        return np.asarray(np.exp(-self._smallest * pml[:-1]))

    def orders(self, share: Floats) -> Integers:
        """The PML's orders, given the share of the energy under each element's top."""
        slight = self._undamped and self._largest < 1  # its radiation is then all the damping
        orders = np.ceil(np.log10(share / self._target + 1e-30) / DIGITS_PER_ORDER)
        orders[0] = max(orders[0], 2)  # the resonances of the layers above magnify its reflection
        return np.asarray(np.maximum(orders, 3 if slight else 1), dtype=np.int64)
