"""The motion of a massless foundation under a plane wave."""

from __future__ import annotations

from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from soilspring._analysis.convergence import Measure, OfOneFoundation
from soilspring._analysis.excitation import Excitation
from soilspring._analysis.freefield import plane_wave
from soilspring._analysis.frequencies import checked_frequencies, checked_tolerance
from soilspring._analysis.groups.results import cap_input_motion
from soilspring._analysis.impedance import Impedances, impedance_result, labelled
from soilspring._analysis.passivity import nearest_passive
from soilspring._analysis.planewaves import PlaneWave
from soilspring._analysis.problem import Problem, make_problem
from soilspring._analysis.solver import Solution, Solver
from soilspring._analysis.sweep import Diagnostics, Progress, sweep
from soilspring._model.conventions import MOTIONS, TERMS, UNITS, Term, label, motion_matrix, stamp
from soilspring._model.foundation import Foundation
from soilspring._model.group import Group
from soilspring._model.site import Site
from soilspring.fem.families import Family
from soilspring.meshes.grid import Complexes, Floats

ROTATIONS = np.isin(MOTIONS, ["torsion", "rocking"])


class InputMotions(OfOneFoundation):
    """The five impedances and then the four input motions, as a quantity to converge."""

    size = len(TERMS) + len(MOTIONS)

    def __init__(self, problem: Problem, wave: PlaneWave) -> None:
        self.impedances, self._wave = Impedances(problem), wave

    def on(self, solver: Solver) -> Measure:
        problem = solver.problem
        excitation = Excitation(solver.model, problem.materials, problem.families, self._wave)

        def measure(a0: Floats) -> tuple[Complexes, Floats]:
            solution = solver.solve(a0, excitation.loads())
            matrix, (forces, doubt) = motion_matrix(solution.terms), driving_forces(solution)
            motion = np.linalg.solve(matrix, forces[..., None])[..., 0]
            bound = (np.abs(np.linalg.inv(matrix)) @ doubt[..., None])[..., 0]
            return np.hstack([solution.terms, motion]), np.hstack([solution.error_bound, bound])

        return measure

    def is_reducible(self, family: Family) -> bool:
        """Only a vertical wave's load is a smooth function of ω²."""
        return not (self._wave.slowness and self._wave.moves(family))

    def scale(self, values: Complexes) -> Floats:
        terms, motion = np.hsplit(values, [len(TERMS)])
        return np.hstack([self.impedances.scale(terms), np.maximum(1, np.abs(motion))])

    def violation(self, values: Complexes) -> Floats:
        return self.impedances.violation(values[:, : len(TERMS)])


def driving_forces(solution: Solution) -> tuple[Complexes, Floats]:
    """The forces [frequency, motion] with which the loads push the foundation, vertical down; and
    the bound on them that a reduced core adds."""
    forces = np.zeros((len(solution.terms), len(MOTIONS)), dtype=complex)
    bounds = np.zeros(forces.shape)
    for family, response in solution.responses.items():
        if response.driving is not None:
            own = [MOTIONS.index(motion) for motion in family.motions]
            forces[:, own], bounds[:, own] = response.driving, response.driving_bound
    return forces, bounds


def input_motion(
    site: Site,
    foundation: Foundation | Group,
    frequency: ArrayLike,
    *,
    wave: str = "SH",
    slowness: float = 0,
    tolerance: float = 1e-3,
    interpolate: bool = True,
    progress: Progress | None = None,
    workers: int = 1,
) -> xr.Dataset:
    """The foundation input motion, per unit free-field displacement at the surface on the axis.

    Parameters
    ----------
    site, foundation, frequency, tolerance, interpolate, progress, workers
        As for :func:`impedance`.
    wave, slowness
        As for :func:`free_field`.

    Returns
    -------
    xarray.Dataset
        ``sway``, ``vertical`` (up), and ``rocking`` and ``torsion`` in rad/m, at the reference
        point; and the forces that would hold the foundation still, as ``driving_sway`` and so on.
        Under SH, sway and rocking point along +y. ``error`` is relative to the free field, or to
        the motion where that is larger, with rotations taken at the radius. A group's free field is
        that at the origin, its rotations are taken at its rim, and it also has ``cross_sway`` and
        ``cross_rocking``, in the horizontal direction at right angles to its sway.

    Examples
    --------
    >>> site = ss.Site([ss.Layer(20, vs=200, poisson=0.3, density=1900, damping=0.05)])
    >>> motion = ss.input_motion(site, ss.Cylinder(radius=5, embedment=4), [0, 6])
    >>> abs(motion.sway).values.round(2)
    array([1.  , 0.74])
    """
    options = wave, slowness, tolerance, interpolate, progress, workers
    motion, _, diagnostics = solve_input_motion(site, foundation, frequency, *options)
    diagnostics.warn()
    return motion


def solve_input_motion(
    site: Site,
    foundation: Foundation | Group,
    frequency: ArrayLike,
    wave: str,
    slowness: float,
    tolerance: float,
    interpolate: bool = True,
    progress: Progress | None = None,
    workers: int = 1,
) -> tuple[xr.Dataset, xr.Dataset, Diagnostics]:
    """The input motion, the impedances that the same solves give, and the diagnostics."""
    frequency, tolerance = checked_frequencies(frequency), checked_tolerance(tolerance)
    options: dict[str, Any] = {"interpolate": interpolate, "progress": progress, "workers": workers}
    if isinstance(foundation, Group):
        return cap_input_motion(site, foundation, frequency, wave, slowness, tolerance, **options)
    problem = make_problem(site, foundation)
    quantity = InputMotions(problem, plane_wave(site, problem, wave, slowness))
    values, diagnostics = sweep(problem, quantity, frequency, tolerance, **options)
    terms, motion = np.hsplit(values, [len(TERMS)])
    terms = nearest_passive(terms, quantity.impedances.scale(terms))
    attrs = {**stamp("impedance", site, foundation), "tolerance": tolerance}
    impedances = impedance_result(problem, frequency, terms, diagnostics.error, attrs)
    motion = motion / problem.radius**ROTATIONS
    motion[:, Term.VERTICAL] *= -1  # the engine's points down
    forces = (motion_matrix(terms * problem.units) @ motion[..., None])[..., 0]
    variables = {}
    for name, turns, moved, force in zip(MOTIONS, ROTATIONS, motion.T, forces.T, strict=True):
        text = label(f"{name} input motion", "rad/m" if turns else "1")
        variables[name] = moved, text
        text = label(f"{name} driving force", "N m/m" if turns else UNITS[name])
        variables[f"driving_{name}"] = force, text
    attrs = {**attrs, "kind": "input_motion", "wave": wave, "slowness": float(slowness)}
    return (
        labelled(problem, variables, frequency, diagnostics.error, attrs),
        impedances,
        diagnostics,
    )
