"""The finite-element core of one family of motions, planned once for all frequencies."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from soilspring.fem.condensation import condense, recover
from soilspring.fem.constraints import Supports, coefficients, generalised_forces
from soilspring.fem.dissection import dissect
from soilspring.fem.elements import element_forces, list_elements
from soilspring.fem.families import Family, Materials, elasticity
from soilspring.fem.fronts import plan_fronts
from soilspring.fem.joining import release_edge
from soilspring.fem.reduction import ReducedCore
from soilspring.fem.space import Space
from soilspring.meshes.grid import Complexes, Floats, Integers
from soilspring.meshes.mesh import Mesh

Load = Callable[[Floats], Complexes]
"""From ω to forces [frequency, function, component]. A reduced core has no need to ask for them."""


class Model:
    """What every harmonic shares: a mesh's shape functions, elements and order of elimination."""

    def __init__(self, mesh: Mesh, materials: Materials) -> None:
        self.space = Space(mesh)
        self.elements = list_elements(self.space, materials)
        self.order = dissect(self.space)
        self.supports = Supports(self.space, materials, self.order)

    def forces(self, family: Family, omega: float, own: Complexes, chosen: Integers) -> Complexes:
        """The forces per radian [function, component] that hold the ``chosen`` elements at the
        displacements ``own`` [elements' own function, component]."""
        weights, own = elasticity(family), np.ascontiguousarray(own, dtype=complex)
        forces = element_forces(
            self.elements, self.space.offsets, chosen, weights, omega**2 + 0j, own
        )
        return np.asarray(self.space.to_elements.T @ forces)


class Response(NamedTuple):
    """What a unit of each of a family's motions causes, at a few frequencies."""

    impedance: Complexes
    """[frequency, force, motion]"""
    error_bound: Floats
    """How far each motion's impedance could be moved by the boundary's lack of symmetry, which
    shows its rounding errors, and by any reduction of the core."""
    driving: Complexes | None = None
    """The forces [frequency, motion] with which a load pushes the foundation when it is held."""
    driving_bound: Floats | None = None
    """The forces that would move the foundation as far as any reduction of the core could."""
    field: Complexes | None = None
    """The coefficients [frequency, function, component, motion and then load], if asked for."""


class Core:
    """The soil inside the transmitting boundary, with the foundation in it."""

    def __init__(self, model: Model, family: Family, edge_shapes: list[Floats]) -> None:
        self.family, self._elements = family, model.elements
        self.unknowns, self.to_shapes = model.supports.unknowns(family, edge_shapes)
        """``to_shapes`` takes the outer unknowns to the shapes of the edge."""
        self._fronts = plan_fronts(model.order, model.space.orders, self.unknowns)
        self.reduced: ReducedCore | None = None
        """If set, it stands in for the condensation wherever it is accurate enough."""

    @property
    def relative_cost(self) -> float:
        """The multiplications of one condensation, over the cube of the outer unknowns' count."""
        fronts = self._fronts
        sizes = np.diff(fronts.starts).astype(float)
        work = (sizes**3 - (sizes - fronts.eliminated) ** 3).sum() / 6
        return float(work / (fronts.total - fronts.inner) ** 3)

    def respond(
        self, omega: Floats, boundary: Complexes, load: Load | None = None, field: bool = False
    ) -> Response:
        """Move the foundation, with the ``boundary``'s stiffness on the edge.

        A ``load`` is one more case, with the foundation held.
        """
        fields = None
        if field:
            cases = zip(omega.tolist(), boundary, self._loads(omega, load), strict=True)
            solved = zip(*(self._with_field(*case) for case in cases), strict=True)
            matrix, bound, fields = map(np.array, solved)
        elif self.reduced is not None and self.reduced.is_ready:
            matrix, bound = self._from_reduced(self.reduced, omega, boundary, load)
        else:
            matrix, bound, _ = self._join(self.condensed(omega, load), boundary)
        own = slice(len(self.family.motions))
        bounds = bound.diagonal(axis1=1, axis2=2)
        response = Response(matrix[:, own, own], bounds[:, own], field=fields)
        if load is None:
            return response
        return response._replace(driving=-matrix[:, own, -1], driving_bound=bound[:, own, -1])

    def condensed(self, omega: Floats, load: Load | None = None) -> Complexes:
        """The core's dynamic stiffness per radian on the outer unknowns, at each frequency.

        A ``load`` adds a last row and column: minus the forces that it puts on the outer unknowns.
        """
        cases = zip(omega.tolist(), self._loads(omega, load), strict=True)
        matrices = np.array([self._condense(*case, keep=False)[0] for case in cases])
        if self.reduced is not None:
            self.reduced.offer(omega**2, matrices, loaded=load is not None)
        return matrices

    def stiffness(self, omega: Floats, load: Load | None = None) -> Complexes:
        """The same, from a reduced core wherever every entry of it is accurate enough."""
        if self.reduced is None or not self.reduced.is_ready:
            return self.condensed(omega, load)
        matrices, accurate = self.reduced.checked(omega**2)
        if not accurate.all():
            matrices[~accurate] = self.condensed(omega[~accurate], load)
        return matrices

    def _loads(self, omega: Floats, load: Load | None) -> Complexes:
        """Minus the forces [frequency, unknown, load], of the one load or of none."""
        if load is None:
            return np.empty((len(omega), self._fronts.total, 0), dtype=complex)
        forces = generalised_forces(self.unknowns, np.moveaxis(load(omega), 0, -1))
        return np.ascontiguousarray(-forces.T[..., None])

    def _condense(self, omega: float, loads: Complexes, keep: bool) -> tuple[Complexes, Complexes]:
        inner, weights = self.unknowns.inner, elasticity(self.family)
        matrix, factors = condense(
            self._elements, weights, self._fronts, omega**2 + 0j, loads[:inner], keep
        )
        if loads.size:
            matrix[:-1, -1] += loads[inner:, 0]
            matrix[-1] = matrix[:, -1]
        return matrix, factors

    def _with_field(
        self, omega: float, boundary: Complexes, loads: Complexes
    ) -> tuple[Complexes, Floats, Complexes]:
        condensed, factors = self._condense(omega, loads, keep=True)
        (matrix,), (bound,), (moved,) = self._join(condensed[None], boundary[None])
        values = np.hstack([np.zeros((len(moved), self.unknowns.inner)), moved])
        recover(self._fronts, factors, values)
        return matrix, bound, coefficients(self.unknowns, values.T[: self._fronts.total])

    def _from_reduced(
        self, reduced: ReducedCore, omega: Floats, boundary: Complexes, load: Load | None
    ) -> tuple[Complexes, Floats]:
        """Where its rougher function shows it not to be accurate enough, condense in full.

        A load is that of a unit free field, and is judged by the motion that it would cause.
        """
        condensed, own = reduced.at(omega**2), slice(len(self.family.motions))
        matrix, bound, moved = self._join(condensed, boundary)
        misfit = reduced.rough_energies(omega**2, moved) - moved @ condensed @ moved.mT
        error = self.family.angle * np.abs(misfit)
        share = (error / np.abs(matrix).clip(1e-300)).diagonal(axis1=1, axis2=2)[:, own]
        if load is not None:
            compliance = np.linalg.inv(matrix[:, own, own])
            motion = np.abs(compliance @ matrix[:, own, -1:])
            error[:, own, -1:] += error[:, own, own] @ motion
            in_motion = np.abs(compliance) @ error[:, own, -1:] / np.maximum(1, motion)
            share = np.maximum(share, in_motion[..., 0])
        bound += error
        if (poor := ~(share <= reduced.accuracy).all(axis=1)).any():
            exact = self.condensed(omega[poor], load)
            matrix[poor], bound[poor], _ = self._join(exact, boundary[poor])
        return matrix, bound

    def _join(self, core: Complexes, boundary: Complexes) -> tuple[Complexes, Floats, Complexes]:
        """Add the boundary and let the edge go free. See ``release_edge``."""
        free, angle = self.unknowns.on_edge.shape[2], self.family.angle
        if free < len(self.to_shapes):  # the foundation touches the edge
            boundary = self.to_shapes.T @ boundary @ self.to_shapes
        matrix, skew, moved = release_edge(core, boundary, free)
        return angle * matrix, angle * skew, moved
