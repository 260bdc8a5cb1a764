"""One mesh, prepared once and solved at any frequencies."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from soilspring._analysis.problem import Problem
from soilspring._model.conventions import TERMS, Term
from soilspring.boundaries.edge import build_edge
from soilspring.boundaries.transmitting import TransmittingBoundary
from soilspring.fem.core import Core, Load, Model, Response
from soilspring.fem.families import Family
from soilspring.meshes.grid import Complexes, Floats
from soilspring.meshes.mesh import Mesh

AT_CUTOFF = 1e-5
"""Within this detuning, the mesh's own error decides how near the cut-off a frequency is."""

CUTOFF_ERROR = 0.3
"""The largest relative error seen at the cut-off of an undamped stratum, with a margin."""


class Solution(NamedTuple):
    """The five terms [frequency, term] at a few frequencies."""

    terms: Complexes
    error_bound: Floats
    """How far each term could be wrong for reasons that a finer mesh would not cure."""
    responses: dict[Family, Response]


class Solver:
    """The core and its transmitting boundary, for a0 up to ``highest``.

    ``omitted_radiation`` is that of the mesh's design.
    """

    def __init__(
        self, problem: Problem, mesh: Mesh, highest: float, omitted_radiation: float = 0.0
    ) -> None:
        self.problem, self.mesh, self._omitted_radiation = problem, mesh, omitted_radiation
        self.edge = build_edge(mesh, problem.materials, highest)
        self.model = Model(mesh, problem.materials)
        self.cores = [Core(self.model, f, self.edge.shapes(f)) for f in problem.families]

    @property
    def size(self) -> int:
        """The number of modes, on which the cost of a frequency depends."""
        return int(2 * self.edge.horizontal.shape[1] + self.edge.vertical.shape[1])

    def solve(
        self, a0: Floats, loads: Mapping[Family, Load] | None = None, field: bool = False
    ) -> Solution:
        """The dimensionless impedances, and each family's response to its motions and its load."""
        boundary = TransmittingBoundary(self.mesh, self.edge, a0)
        terms, bound = np.zeros((len(a0), len(TERMS)), complex), np.zeros((len(a0), len(TERMS)))
        responses = {}
        for core in self.cores:
            family = core.family
            load = None if loads is None else loads.get(family)
            response = responses[family] = core.respond(a0, boundary.stiffness(family), load, field)
            matrix, own = response.impedance, [TERMS.index(motion) for motion in family.motions]
            terms[:, own], bound[:, own] = matrix.diagonal(axis1=1, axis2=2), response.error_bound
            if len(own) > 1:
                terms[:, Term.COUPLING] = (matrix[:, 0, 1] + matrix[:, 1, 0]) / 2
                bound[:, Term.COUPLING] = np.abs(matrix[:, 0, 1] - matrix[:, 1, 0])
        share = np.zeros(bound.shape)
        share += cutoff_error(self.problem, boundary, self._omitted_radiation)[:, None]
        if self.problem.truncation is not None:
            in_shear, in_compression = self.problem.truncation(a0)
            effect = np.tile(in_shear * np.abs(terms[:, Term.SWAY]), (len(TERMS), 1))
            effect[Term.VERTICAL] = in_compression * np.abs(terms[:, Term.VERTICAL])
            share += effect.T
        return Solution(terms, bound + share * np.abs(terms), responses)


def cutoff_error(
    problem: Problem, boundary: TransmittingBoundary, omitted_radiation: float
) -> Floats:
    """The relative error near a cut-off that finer meshes would not show.

    Without damping the stiffness hangs on log k as k → 0, and no mesh can find its limit.
    """
    undamped = problem.least_damping < AT_CUTOFF / 5
    if not (undamped or omitted_radiation):
        return np.zeros(len(boundary.omega))
    detuning = boundary.detuning
    error = np.minimum(CUTOFF_ERROR, omitted_radiation / detuning)
    return np.where(undamped & (detuning < AT_CUTOFF), CUTOFF_ERROR, error)
