"""The finite-element core of one family of motions, planned once for all frequencies."""

from typing import NamedTuple

import numpy as np

from soilspring.fem.condensation import condense, recover
from soilspring.fem.constraints import Supports, coefficients, generalised_forces
from soilspring.fem.dissection import dissection, plan_fronts
from soilspring.fem.elements import element_forces, list_elements
from soilspring.fem.families import Family, Materials, elasticity
from soilspring.fem.reduction import ReducedCore
from soilspring.fem.space import Space
from soilspring.meshes.grid import Complexes, Floats, Integers
from soilspring.meshes.mesh import Mesh


class Model:
    """What every harmonic shares: a mesh's shape functions, elements and order of elimination."""

    def __init__(self, mesh: Mesh, materials: Materials) -> None:
        self.space = Space(mesh)
        self.elements = list_elements(self.space, materials)
        self.supports = Supports(self.space, materials)
        self.steps = dissection(mesh.spans, self.space.orders)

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
    field: Complexes | None = None
    """The coefficients [frequency, function, component, motion and then load], if asked for."""


class Core:
    """The soil inside the transmitting boundary, with the foundation in it."""

    def __init__(self, model: Model, family: Family, edge_shapes: list[Floats]) -> None:
        self.family, self._elements = family, model.elements
        self.unknowns, self.to_shapes = model.supports.unknowns(family, edge_shapes)
        """``to_shapes`` takes the outer unknowns to the shapes of the edge."""
        self._fronts = plan_fronts(model.space, model.steps, self.unknowns)
        self.reduced: ReducedCore | None = None
        """If set, it stands in for the condensation wherever it is accurate enough."""

    def respond(
        self, omega: Floats, boundary: Complexes, load: Complexes | None = None, field: bool = False
    ) -> Response:
        """Move the foundation, with the ``boundary``'s stiffness on the edge.

        A ``load`` [frequency, function, component] is one more case, with the foundation held.
        """
        if load is not None or field:
            loads = [None] * len(omega) if load is None else load
            cases = zip(omega.tolist(), boundary, loads, strict=True)
            matrices, bounds, driving, fields = zip(
                *(self._respond_in_full(*case, field) for case in cases), strict=True
            )
            return Response(
                np.concatenate(matrices),
                np.concatenate(bounds),
                None if load is None else np.concatenate(driving),
                np.concatenate(fields) if field else None,
            )
        if self.reduced is None or not self.reduced.is_ready:
            return self._join(self.condensed(omega), boundary)[0]
        condensed = self.reduced.at(omega**2)
        response, outer = self._join(condensed, boundary)
        misfit = self.reduced.rough_forces(omega**2, outer) - condensed @ outer
        error = self.family.angle * np.abs((outer * misfit).sum(axis=1))
        allowed = self.reduced.accuracy * np.abs(response.impedance.diagonal(axis1=1, axis2=2))
        response.error_bound[:] += error
        if (poor := ~(error <= allowed).all(axis=1)).any():
            exact = self._join(self.condensed(omega[poor]), boundary[poor])[0]
            response.impedance[poor], response.error_bound[poor] = (
                exact.impedance,
                exact.error_bound,
            )
        return response

    def condensed(self, omega: Floats) -> Complexes:
        """The core's dynamic stiffness per radian on the outer unknowns, at each frequency."""
        matrices = np.array([self._condense(one, None, keep=False)[0] for one in omega.tolist()])
        if self.reduced is not None:
            self.reduced.offer(omega**2, matrices)
        return matrices

    def stiffness(self, omega: Floats, load: Complexes | None = None) -> Complexes:
        """The same, from a reduced core wherever every entry of it is accurate enough.

        A ``load`` [frequency, function, component] adds a last row and column: minus the forces
        that it puts on the outer unknowns.
        """
        if load is not None:
            cases = zip(omega.tolist(), load, strict=True)
            return np.array([self._condense(*case, keep=False)[0] for case in cases])
        if self.reduced is None or not self.reduced.is_ready:
            return self.condensed(omega)
        matrices, accurate = self.reduced.checked(omega**2)
        if not accurate.all():
            matrices[~accurate] = self.condensed(omega[~accurate])
        return matrices

    def _condense(
        self, omega: float, load: Complexes | None, keep: bool
    ) -> tuple[Complexes, Complexes]:
        inner, rank = self.unknowns.inner, self._fronts.rank
        loads = np.empty((len(rank), int(load is not None)), dtype=complex)
        if load is not None:
            loads[rank] = -generalised_forces(self.unknowns, load[..., None])
        weights = elasticity(self.family)
        matrix, factors = condense(
            self._elements, weights, self._fronts, omega**2 + 0j, loads[:inner], keep
        )
        if load is not None:
            matrix[:-1, -1] += loads[inner:, 0]
            matrix[-1] = matrix[:, -1]
        return matrix, factors

    def _respond_in_full(
        self, omega: float, boundary: Complexes, load: Complexes | None, field: bool
    ) -> Response:
        motions, rank = len(self.family.motions), self._fronts.rank
        condensed, factors = self._condense(omega, load, keep=field)
        (matrix, bound, _, _), (moved,) = self._join(condensed[None], boundary[None])
        driving = None if load is None else -matrix[:, :motions, motions]
        response = Response(matrix[:, :motions, :motions], bound[:, :motions], driving)
        if not field:
            return response
        values = np.hstack([np.zeros((moved.shape[1], self.unknowns.inner)), moved.T])
        recover(self._fronts, factors, values := np.ascontiguousarray(values))
        return response._replace(field=coefficients(self.unknowns, values.T[rank])[None])

    def _join(self, condensed: Complexes, boundary: Complexes) -> tuple[Response, Complexes]:
        """Add the boundary and let the edge go free. Transposes are plain, never conjugate."""
        (shapes, outer), free = self.to_shapes.shape, self.unknowns.on_edge.shape[2]
        matrix, angle = condensed.copy(), self.family.angle
        if free == shapes:  # the foundation does not touch the edge
            matrix[:, :free, :free] += boundary
        else:
            matrix[:, :outer, :outer] += self.to_shapes.T @ boundary @ self.to_shapes
        moved = np.zeros_like(matrix[:, :, free:])
        moved[:, :free] = -np.linalg.solve(matrix[:, :free, :free], matrix[:, :free, free:])
        moved[:, free:] = np.eye(moved.shape[2])
        edge = self.to_shapes @ moved[:, :outer]
        skew = np.abs(edge * (boundary @ edge - boundary.mT @ edge)).sum(axis=1)
        return Response(angle * matrix[:, free:] @ moved, angle * skew), moved
