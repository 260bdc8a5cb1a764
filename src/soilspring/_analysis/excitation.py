"""A plane wave as a load on the core, by the domain reduction method.

The box is the smallest rectangle that holds every block. Inside it the unknown is the whole
displacement, and outside it the scattered wave, which the transmitting boundary lets out. So the
displacement steps by the free field on the box's faces, where the free field's tractions act too.
"""

from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from soilspring._analysis.planewaves import PlaneWave
from soilspring.fem.basis import line_rule
from soilspring.fem.core import Load, Model
from soilspring.fem.families import Family, Materials, elasticity
from soilspring.meshes.grid import RADIAL, VERTICAL, Complexes, Floats


class Loading(NamedTuple):
    """What a wave does to one family, at a few frequencies."""

    load: Complexes
    """On the mesh's functions, per radian: [frequency, function, component]."""
    traction: Complexes
    """The part of it that the free field's tractions give."""
    step: Complexes
    """What each element adds to the continuous unknown: [frequency, own function, component]."""
    bedrock: Complexes
    """The step within the box, on the mesh's functions: the motion of any bedrock there."""

    def as_load(self, a0: Floats) -> Complexes:
        """The ``load``, for a core that asks for it at these same frequencies."""
        assert len(a0) == len(self.load)
        return self.load


class Excitation:
    """A plane wave's loads on one mesh."""

    def __init__(
        self, model: Model, materials: Materials, families: Sequence[Family], wave: PlaneWave
    ) -> None:
        self._model, self._materials, self._families, self._wave = model, materials, families, wave
        mesh, space = model.space.mesh, model.space
        corner = mesh.layout.radii[-1], mesh.layout.base_depth
        self._faces = []
        for along in (RADIAL, VERTICAL):
            line, functions = space.trace(along, corner[1 - along], corner[along])
            rule = line_rule(line)
            points = np.full((2, len(rule.points) + len(line.breaks)), corner[1 - along])
            points[along] = np.append(rule.points, line.breaks)
            self._faces.append((along, line, functions, rule, points))
        self._on_bedrock = space.bounds[:, VERTICAL, 0] == mesh.depth
        outside = (mesh.bounds[:, :, 0] >= corner).any(axis=1)
        self._outside = outside.repeat(np.diff(space.offsets))

    def at(self, a0: Floats) -> dict[Family, Loading]:
        """The loading of each family that the wave moves."""
        shapes = [self._wave.at(a0, face[-1][VERTICAL], slope=True) for face in self._faces]
        return {f: self._loading(f, a0, shapes) for f in self._families if self._wave.moves(f)}

    def loads(self) -> dict[Family, Load]:
        """The same families' loads, each found when it is first asked for."""
        loadings = cache(lambda *a0: self.at(np.array(a0)))

        def load(family: Family, a0: Floats) -> Complexes:
            return loadings(*a0.tolist())[family].load

        return {f: partial(load, f) for f in self._families if self._wave.moves(f)}

    def _loading(self, family: Family, a0: Floats, shapes: list[Complexes]) -> Loading:
        model, materials = self._model, self._materials
        space, harmonic = model.space, self._wave.harmonic
        free, traction = np.zeros((2, len(a0), space.size, len(family.components)), dtype=complex)
        for (along, line, functions, rule, (radii, depths)), shape in zip(
            self._faces, shapes, strict=True
        ):
            count = len(rule.points)
            values = harmonic(family, a0, radii, shape[:2])
            radii, shape = radii[:count], shape[..., :count]
            slopes = (
                harmonic(family, a0, radii, shape[:2], True),
                harmonic(family, a0, radii, shape[2:]),
            )
            coefficients = rule.projection.T @ slopes[along]
            coefficients[:, line.first] = values[:, count:]
            free[:, functions] = coefficients

            operated = np.stack([slopes[0], values[:, :count] / radii[:, None], slopes[1]], axis=-1)
            layer = space.mesh.layout.layer_at(depths[:count])
            moduli = materials.moduli(layer, depths[:count])
            normal = elasticity(family)[:, :, 0 if along == VERTICAL else 2]
            stress = np.einsum("mp,mcdb,fpdb->fpc", moduli, normal, operated)
            traction[:, functions] += (rule.values.T * rule.weights * radii) @ stress

        # Bedrock moves with the free field, so within the box it steps the other way.
        held = free * self._on_bedrock[:, None]
        load, steps = traction.copy(), []
        for frequency, omega in enumerate(a0.tolist()):
            step = space.to_elements @ held[frequency]
            step -= self._outside[:, None] * (space.to_elements @ free[frequency])
            moved = np.flatnonzero(np.add.reduceat(step.any(axis=1), space.offsets[:-1]))
            load[frequency] -= model.forces(family, omega, step, moved)
            steps.append(step)
        return Loading(load, traction, np.array(steps), held)
