"""The soil: horizontal layers on rigid rock or on an elastic half-space."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

from soilspring._model.checks import (
    checked,
)
from soilspring._model.display import Described, Description
from soilspring._model.errors import InputError
from soilspring._model.layers import GradedLayer, Layer
from soilspring._model.site_description import (
    LAYER_HEADER,
    describe_base,
    describe_grading,
    layer_rows,
)

__all__ = ["GRAVITY", "SAME_DEPTH", "GradedLayer", "Layer", "Site"]

SAME_DEPTH = 1e-10
"""Depths closer than this share of themselves differ only by rounding, as 0.1 + 0.2 and 0.3 do."""
GRAVITY, WATER_DENSITY = 9.80665, 1000.0


@dataclass(frozen=True, init=False)
class Site(Described):
    """Layers from the top down. Rigid rock lies below, unless the last thickness is infinite.

    Parameters
    ----------
    layers : list of Layer or GradedLayer
        Only the last may be a half-space.

    Examples
    --------
    >>> clay = ss.Layer(thickness=6, vs=150, poisson=0.45, density=1800, damping=0.04)
    >>> rock = ss.Layer(thickness=np.inf, vs=800, poisson=0.3, density=2200)
    >>> ss.Site([clay, rock]).layer_at(2).shear_modulus
    40500000.0
    """

    layers: tuple[Layer | GradedLayer, ...]

    def __init__(self, layers: Iterable[Layer | GradedLayer]) -> None:
        if not isinstance(layers, Iterable):
            raise InputError("a site takes a list of layers: Site([Layer(...), ...])")
        layers = tuple(layers)
        if not layers:
            raise InputError("a site needs at least one layer")
        for number, layer in enumerate(layers, 1):
            if not isinstance(layer, Layer | GradedLayer):
                kinds = "a Layer or a GradedLayer"
                raise InputError(f"layer {number} is {layer!r:.60}, but must be {kinds}")
            if isinstance(layer, GradedLayer) and number > 1 and not layer._ends[0]:
                raise InputError(
                    f"layer {number} has no stiffness at its top, which only the ground surface may"
                )
            if math.isinf(layer.thickness) and number < len(layers):
                raise InputError(
                    f"layer {number} of {len(layers)} has thickness inf, "
                    "but only the last layer may be a half-space"
                )
        vars(self)["layers"] = layers

    def __repr__(self) -> str:
        return "Site([\n" + "".join(f"    {layer!r},\n" for layer in self.layers) + "])"

    def _description(self) -> Description:
        columns = None if any(layer.name for layer in self.layers) else -1
        rows = [row[:columns] for row in layer_rows(self)]
        notes = [*describe_grading(self), describe_base(self)]
        return Description(rows, LAYER_HEADER[:columns], notes)

    @property
    def depth(self) -> float:
        """The depth of the rock; infinite for a half-space."""
        return self.bottoms[-1]

    @property
    def bottoms(self) -> tuple[float, ...]:
        """The depth of each layer's bottom."""
        return tuple(accumulate(layer.thickness for layer in self.layers))

    def layer_at(self, depth: float) -> Layer:
        """The layer just under ``depth``; at or below the rock, the last one.

        A graded layer is given as a uniform one with its properties at that depth. No Layer can
        hold a G of 0, so such a ground surface gives those at the middle of the top layer.

        Parameters
        ----------
        depth : float
            In m.

        Returns
        -------
        Layer
        """
        depth, bottoms = checked("depth", depth, at_least=0), self.bottoms
        index = min(bisect_right(bottoms, depth * (1 + SAME_DEPTH)), len(bottoms) - 1)
        return self.layers[index]._at(depth - (0.0, *bottoms)[index])

    def scaled(self, modulus_factor: float) -> Site:
        """This site with every shear modulus multiplied, as for a lower or an upper bound.

        Poisson's ratio is kept, except in saturated soil, whose pore water does not soften. A
        layer with a Vp of 1,400 m/s or more throughout counts as saturated. Its Vp does not fall
        below that of water, 1,500 m/s, or below its own if that is less.

        Parameters
        ----------
        modulus_factor : float
            The factor on G, above 0. Vs changes by its square root.

        Returns
        -------
        Site
        """
        factor = checked("modulus_factor", modulus_factor, above=0)
        return Site(layer._scaled(factor) for layer in self.layers)

    def mean_stress(self, depth: float, *, water_table: float = math.inf, k0: float = 0.5) -> float:
        """The mean effective stress in Pa, (1 + 2·k0)/3 times the vertical one, for a site in SI.

        Parameters
        ----------
        depth : float
            In m, within the site.
        water_table : float
            Its depth in m. The pore pressure is hydrostatic below it, and 0 above.
        k0 : float
            The coefficient of earth pressure at rest.

        Returns
        -------
        float
            In Pa.
        """
        depth = checked("depth", depth, at_least=0, at_most=self.depth * (1 + SAME_DEPTH))
        water_table = checked("water_table", water_table, at_least=0, infinite=True)
        mass = sum(
            layer.density * min(max(depth - top, 0), layer.thickness)
            for layer, top in zip(self.layers, (0, *self.bottoms), strict=False)
        )
        effective = mass - WATER_DENSITY * max(depth - water_table, 0)
        if effective < 0:
            raise InputError(
                f"the soil down to {depth:g} m is lighter than its pore water; a layer's density "
                "is the total one, in kg/m3"
            )
        return GRAVITY * effective * (1 + 2 * checked("k0", k0, above=0)) / 3

    def _soil_under(self, depth: float, radius: float) -> Layer:
        """The soil that a0 refers to: that just under ``depth``, or a radius down if G is 0."""
        bare = depth == 0 and not self.layers[0]._moduli(0)[0]
        return self.layer_at(radius if bare else depth)

    def _uniform_layers(self, method: str) -> list[Layer]:
        """The layers, for a ``method`` that cannot take a graded one."""
        for number, layer in enumerate(self.layers, 1):
            if isinstance(layer, GradedLayer):
                raise InputError(
                    f"layer {number} is graded, but {method} takes uniform layers only"
                )
        return [layer for layer in self.layers if isinstance(layer, Layer)]
