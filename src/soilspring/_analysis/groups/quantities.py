"""What is converged for a group: the cap's matrix, its input motion, or the members' forces."""

from functools import partial

import numpy as np

from soilspring._analysis.bands import Band
from soilspring._analysis.convergence import Measure
from soilspring._analysis.groups.progress import GroupProgress
from soilspring._analysis.groups.solver import GroupSolution, GroupSolver
from soilspring._analysis.planewaves import PlaneWave
from soilspring._analysis.problem import Problem
from soilspring.boundaries.scattering import AXES
from soilspring.fem.families import Family
from soilspring.meshes.grid import Complexes, Floats
from soilspring.meshes.mesh import Mesh

ROUNDING = 1e-11
"""An entry below this share of its scale is one that the layout's symmetry makes 0."""


def cap_motions(problem: Problem) -> Complexes:
    """How each member moves [member, axis, cap's axis], about its own reference point."""
    members = problem.members
    assert members is not None
    depths = np.array([layout.reference_depth for layout in members.layouts])[members.kinds]
    points = np.column_stack([members.positions, -depths])
    motions = np.tile(np.eye(AXES, dtype=complex), (len(points), 1, 1))
    motions[:, :3, 3:] = np.cross(np.eye(3), points[:, None]).mT
    return motions


class GroupMatrix:
    """A symmetric, passive matrix of a group, and then any further values.

    It is the matrix of the ``motions`` [member, axis, case]: the cap's six, or every member's own.
    """

    def __init__(self, problem: Problem, motions: Complexes, wave: PlaneWave | None = None) -> None:
        self.problem, self._motions, self._wave = problem, motions, wave
        self.progress = GroupProgress(None, 0)
        self._order = motions.shape[2]
        self._upper = np.triu_indices(self._order)
        self.size = len(self._upper[0])
        # A tenth of the static value is the floor of an error's scale. That of one disk on the
        # softest soil errs low, so that the error errs high, and costs no solve.
        members, layers = problem.members, len(problem.layout.bottoms)
        assert members is not None
        radius = min(layout.outlines[:, 0, 1].min() for layout in members.layouts)
        softest = problem.materials.shear.real[:layers].min()
        self._floor = np.resize(0.2 * softest * radius ** np.repeat([1, 3], 3), self._order)

    def prepare(self, band: Band, level: int, mesh: Mesh) -> tuple[GroupSolver, Measure] | None:
        solver = GroupSolver.for_level(band, level, mesh, self._wave)
        if solver is None:
            return None
        watch = partial(self.progress.solving, level)

        def measure(a0: Floats) -> tuple[Complexes, Floats]:
            solutions = solver.solve(a0, self._motions, watch)
            values, bounds = zip(*map(self._values, solutions), strict=True)
            return np.array(values), np.array(bounds)

        return solver, measure

    def is_reducible(self, family: Family) -> bool:
        """Nothing in a group's solve would bound the error of a reduced load."""
        return self._wave is None or not self._wave.moves(family)

    def matrices(self, values: Complexes) -> Complexes:
        """The matrices [frequency, force, motion] that the values start with."""
        matrices = np.empty((len(values), self._order, self._order), dtype=complex)
        rows, columns = self._upper
        matrices[:, rows, columns] = matrices[:, columns, rows] = values[:, : len(rows)]
        return matrices

    def passive(self, values: Complexes) -> Complexes:
        """The passive matrices nearest to those of the values, and no further from the truth."""
        matrices, roots = self.matrices(values), self._roots(values)
        scale = roots[:, :, None] * roots[:, None]
        sizes, directions = np.linalg.eigh(np.nan_to_num(matrices.imag / scale))
        active = (directions * sizes.clip(max=0)[:, None]) @ directions.mT
        matrices -= 0.5j * (active + active.mT) * scale
        return np.where(np.abs(matrices) < ROUNDING * scale, 0, matrices)

    def scale(self, values: Complexes) -> Floats:
        roots = self._roots(values)
        entries = roots[:, self._upper[0]] * roots[:, self._upper[1]]
        return np.hstack([entries, self._further_scale(values[:, entries.shape[1] :], roots)])

    def violation(self, values: Complexes) -> Floats:
        roots = self._roots(values)
        change = np.abs(self.passive(values) - self.matrices(values))
        return np.asarray((change / roots[:, :, None] / roots[:, None]).max(axis=(1, 2)))

    def _roots(self, values: Complexes) -> Floats:
        diagonal = values[:, np.flatnonzero(self._upper[0] == self._upper[1])]
        return np.asarray(np.sqrt(np.maximum(np.abs(diagonal), self._floor)))

    def _values(self, solution: GroupSolution) -> tuple[Complexes, Floats]:
        whole = np.tensordot(self._motions, solution.forces, ((0, 1), (0, 1)))
        matrix = whole[:, : self._order]
        values = np.append((matrix + matrix.T)[self._upper] / 2, self._further(whole, solution))
        # What is left out far down would move all the members alike.
        x, y, z = (np.abs(matrix[axis::AXES, axis::AXES].sum()) for axis in range(3))
        share = solution.error_bound + (solution.missing_compliance * [max(x, y), z]).max()
        bounds = share * self.scale(values[None])[0]
        # Nothing makes the matrix symmetric, so its lack of symmetry shows rounding errors.
        bounds[: len(self._upper[0])] += np.abs(matrix - matrix.T)[self._upper]
        return values, bounds

    def _further(self, whole: Complexes, solution: GroupSolution) -> Complexes:
        return np.empty(0, dtype=complex)

    def _further_scale(self, further: Complexes, roots: Floats) -> Floats:
        return np.empty((len(further), 0))


class CapMotion(GroupMatrix):
    """The cap's matrix, and then the six motions that a wave gives the massless cap."""

    def __init__(self, problem: Problem, wave: PlaneWave) -> None:
        super().__init__(problem, cap_motions(problem), wave)
        self.size += AXES
        assert problem.members is not None
        self._arms = np.repeat([1, 1 + problem.members.extent / 2], 3)

    def _further(self, whole: Complexes, solution: GroupSolution) -> Complexes:
        return np.asarray(-np.linalg.solve(whole[:, :AXES], whole[:, AXES]))

    def _further_scale(self, further: Complexes, roots: Floats) -> Floats:
        return np.asarray(np.maximum(np.abs(further), 1 / self._arms))


class MemberForces(GroupMatrix):
    """The cap's matrix, then its diagonal if the members stood alone, then the members' forces."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, cap_motions(problem))
        self.size += AXES + self._motions.size

    def _further(self, whole: Complexes, solution: GroupSolution) -> Complexes:
        alone = (self._motions.mT @ solution.isolated @ self._motions).sum(axis=0)
        return np.append(alone.diagonal(), solution.forces)

    def _further_scale(self, further: Complexes, roots: Floats) -> Floats:
        """A member's force is judged by an equal share of the cap's."""
        alone = np.maximum(np.abs(further[:, :AXES]), self._floor)
        shares = (roots[:, :, None] * roots[:, None]).reshape(len(roots), -1) / len(self._motions)
        forces = np.maximum(np.abs(further[:, AXES:]), np.tile(shares, len(self._motions)))
        return np.hstack([alone, forces])
