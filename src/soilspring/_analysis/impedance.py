"""The impedances of a foundation: the product's main call."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from soilspring._analysis.bands import make_band
from soilspring._analysis.blas import one_thread
from soilspring._analysis.convergence import Measure, OfOneFoundation, in_batches, measure_or_nan
from soilspring._analysis.frequencies import checked_frequencies, checked_tolerance
from soilspring._analysis.groups.results import cap_impedance
from soilspring._analysis.passivity import nearest_passive, passivity_violation
from soilspring._analysis.problem import Problem, make_problem
from soilspring._analysis.solver import Solver
from soilspring._analysis.sweep import Diagnostics, Progress, sweep
from soilspring._analysis.threads import Threads, thread_count
from soilspring._analysis.uniform import uniform_grid
from soilspring._model.conventions import MOTIONS, TERMS, UNITS, Term, error_scale, label, stamp
from soilspring._model.errors import InputError
from soilspring._model.foundation import Foundation
from soilspring._model.group import Group
from soilspring._model.mesh import UniformMesh
from soilspring._model.site import Site
from soilspring.fem.families import Family
from soilspring.meshes.corners import rough_stiffness
from soilspring.meshes.grid import Complexes, Floats
from soilspring.meshes.mesh import Mesh


@dataclass
class Impedances(OfOneFoundation):
    """The five dimensionless terms, as a quantity to converge."""

    problem: Problem
    size: int = len(TERMS)

    def on(self, solver: Solver) -> Measure:
        return lambda a0: solver.solve(a0)[:2]

    def is_reducible(self, family: Family) -> bool:
        return True

    def scale(self, values: Complexes) -> Floats:
        """A tenth of the static value is the floor. It is solved only if it may count."""
        clear = (np.abs(values[:, : len(MOTIONS)]) > 0.1 * self._high_guess).all()
        return error_scale(values, np.zeros(self.size) if clear else self._static)

    @cached_property
    def _high_guess(self) -> Floats:
        """A guess at the static values that errs high. Were it low, the error would err high."""
        layout, arms = self.problem.layout, np.ones(len(MOTIONS))
        height = max(abs(layout.reference_depth), abs(layout.base_depth - layout.reference_depth))
        arms[Term.ROCKING] += height**2 / 3
        return np.asarray(2 * rough_stiffness(layout, self.problem.materials.shear.real) * arms)

    @cached_property
    def _static(self) -> Complexes:
        mesh = make_band(self.problem, np.zeros(1), 0.03).design.mesh(0)
        assert mesh is not None  # finer ones have been made
        return np.asarray(Solver(self.problem, mesh, 0.0).solve(np.zeros(1)).terms[0])

    def violation(self, values: Complexes) -> Floats:
        return passivity_violation(values, self.scale(values))


def impedance(
    site: Site,
    foundation: Foundation | Group,
    frequency: ArrayLike = 0,
    *,
    tolerance: float = 1e-3,
    mesh: UniformMesh | None = None,
    interpolate: bool = True,
    progress: Progress | None = None,
    workers: int = 1,
) -> xr.Dataset:
    """The complex impedances of a foundation.

    The mesh is refined until the estimated error is within the tolerance. Where it cannot be, one
    AccuracyWarning names the frequencies and the cause.

    Parameters
    ----------
    site : Site
        The soil.
    foundation : Cylinder, Pile, Caisson, Ring, Raft, Section or Group
        Its rigid parts are massless.
    frequency : float or array
        In Hz.
    tolerance : float
        The relative error to stay within.
    mesh : UniformMesh, optional
        A mesh to solve as it is. ``error`` is then NaN.
    interpolate : bool
        Whether a long sweep may be interpolated, within the same tolerance.
    progress : callable, optional
        It is called with the number of frequencies done and their total. For a group the first
        has a fraction, which grows while one frequency is solved.
    workers : int
        The number of threads; -1 is every core. The values do not depend on it.

    Returns
    -------
    xarray.Dataset
        ``vertical`` and ``sway`` in N/m, ``torsion`` and ``rocking`` in N m/rad and ``coupling``
        in N/rad, about the foundation's reference point; and the estimated relative ``error`` of
        the worst of them. A group has, in place of the five terms, its cap's 6×6 ``matrix`` about
        the origin at the ground surface, over x, y, z, rx, ry and rz.

    Examples
    --------
    >>> site = ss.Site([ss.Layer(20, vs=200, poisson=0.3, density=1900, damping=0.05)])
    >>> k = ss.impedance(site, ss.Cylinder(radius=5, embedment=2), frequency=[0, 4])
    >>> print(f"{k.sway.sel(frequency=4).item():.2e} N/m")
    2.54e+09+2.00e+09j N/m
    >>> bool(k.error.max() < 0.001)
    True
    """
    result, diagnostics = solve_impedance(
        site, foundation, frequency, tolerance, mesh, interpolate, progress, workers
    )
    diagnostics.warn()
    return result


def solve_impedance(
    site: Site,
    foundation: Foundation | Group,
    frequency: ArrayLike,
    tolerance: float,
    mesh: UniformMesh | None = None,
    interpolate: bool = True,
    progress: Progress | None = None,
    workers: int = 1,
) -> tuple[xr.Dataset, Diagnostics]:
    """The result of :func:`impedance`, with its diagnostics in place of a warning."""
    frequency, tolerance = checked_frequencies(frequency), checked_tolerance(tolerance)
    options: dict[str, Any] = {"interpolate": interpolate, "progress": progress, "workers": workers}
    if isinstance(foundation, Group):
        if mesh is not None:
            raise InputError("a group chooses its own meshes, so leave mesh out")
        return cap_impedance(site, foundation, frequency, tolerance, **options)
    problem = make_problem(site, foundation, merge=mesh is None)
    attrs = stamp("impedance", site, foundation)
    if mesh is None:
        quantity = Impedances(problem)
        values, diagnostics = sweep(problem, quantity, frequency, tolerance, **options)
        values, error = nearest_passive(values, quantity.scale(values)), diagnostics.error
        attrs["tolerance"] = tolerance
    else:
        grid = uniform_grid(site, foundation, mesh)
        values, fault = _on_mesh(problem, grid, frequency, progress, workers)
        cause = "the undamped soil resonates there, or the result is not symmetric and passive"
        diagnostics = Diagnostics(frequency, fault, tolerance, frozenset([cause]))
        error = np.full(len(frequency), np.nan)
        attrs["mesh_divisions"] = mesh.divisions
    return impedance_result(problem, frequency, values, error, attrs), diagnostics


def impedance_result(
    problem: Problem, frequency: Floats, values: Complexes, error: Floats, attrs: dict[str, object]
) -> xr.Dataset:
    """Dimensionless ``values`` [frequency, term] as a result in the user's units."""
    values = values * problem.units
    if not problem.materials.shear.imag.any():
        values.imag[frequency == 0] = 0
    variables = {
        term: (column, label(f"{term} impedance", UNITS[term]))
        for term, column in zip(TERMS, values.T, strict=True)
    }
    return labelled(problem, variables, frequency, error, attrs)


def labelled(
    problem: Problem,
    variables: dict[str, tuple[Complexes, dict[str, str]]],
    frequency: Floats,
    error: Floats,
    attrs: dict[str, object],
) -> xr.Dataset:
    """A result over frequency, with its error and a0."""
    columns = {**variables, "error": (error, label("estimated relative error"))}
    return xr.Dataset(
        {
            name: xr.Variable("frequency", *column, fastpath=True)
            for name, column in columns.items()
        },
        coords=problem.frequency_coordinates(frequency),
        attrs=attrs,
    )


def _on_mesh(
    problem: Problem, mesh: Mesh, frequency: Floats, progress: Progress | None, workers: int
) -> tuple[Complexes, Floats]:
    """The impedances on one mesh, and how far they are from symmetric and passive."""
    a0, order = np.unique(frequency * problem.a0_per_hertz, return_inverse=True)
    values, bounds = np.empty((len(a0), len(TERMS)), complex), np.empty((len(a0), len(TERMS)))
    with one_thread(), Threads(thread_count(workers)) as threads:
        solver = Solver(problem, mesh, a0[-1])
        measure = partial(measure_or_nan, Impedances(problem).on(solver), size=len(TERMS))
        batches, done = in_batches(a0, solver), 0
        for some, found in zip(batches, threads.map(measure, batches), strict=True):
            these = slice(done, done := done + len(some))
            values[these], bounds[these] = found
            if progress is not None:
                progress(done, len(a0))
    scale = error_scale(values, np.ones(len(TERMS)))
    fault = np.maximum(passivity_violation(values, scale), (bounds / scale).max(axis=1))
    return values[order], np.where(np.isfinite(fault), fault, np.inf)[order]
