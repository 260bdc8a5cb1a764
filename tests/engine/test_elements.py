import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.linalg import spsolve

import soilspring as ss
from assembled import assembled, from_unknowns, linear_field
from soils import soil, stratum, terms
from soilspring._analysis.bands import make_band
from soilspring._analysis.problem import make_problem
from soilspring._analysis.solver import Solver
from soilspring.boundaries.transmitting import TransmittingBoundary
from soilspring.fem.basis import depth_integrals
from soilspring.fem.core import Model
from soilspring.fem.families import RELAXED, VERTICAL, WELDED
from soilspring.fem.reduction import ReducedCore
from soilspring.meshes.uniform import uniform_mesh

LAYERED = ss.Site([soil(0.7, damping=0.02), soil(1.6, vs=1.8, poisson=0.45, damping=0.05)])
STEEL = {"youngs_modulus": 1e3, "poisson": 0.3, "density": 4}


def graded(problem, band=(0, 2)):
    return make_band(problem, np.array(band, dtype=float), 2e-2).design.mesh(0)


def meshes(problem):
    yield uniform_mesh(problem.layout, 3)
    yield uniform_mesh(problem.layout, 1, order=4, margin=0.5)
    yield graded(problem)


@pytest.mark.parametrize("family", WELDED)
def test_rigid_motions_cost_no_energy(family):
    problem = make_problem(LAYERED, ss.Cylinder(1, 1))
    for mesh in meshes(problem):
        model = Model(mesh, problem.materials)
        stiffness = assembled(model, family, 0)
        motions = linear_field(model, family).reshape(stiffness.shape[0], -1)
        assert abs(stiffness @ motions).max() < 1e-13 * abs(stiffness).max()
        assert abs(stiffness - stiffness.T).max() < 1e-14 * abs(stiffness).max()


def test_mass_is_that_of_the_soil():
    problem = make_problem(stratum(3), ss.Cylinder(1, 1))
    model = Model(uniform_mesh(problem.layout, 2, order=3, margin=1), problem.materials)
    mass = assembled(model, VERTICAL, 0) - assembled(model, VERTICAL, 1)
    down = linear_field(model, VERTICAL).ravel()
    assert 2 * np.pi * down @ mass @ down == pytest.approx(np.pi * (4 * 3 - 1))


@pytest.mark.parametrize(
    "foundation", [ss.Cylinder(1, 1, gap=0.4), ss.Pile(1, 2, wall_thickness=0.01, **STEEL)]
)
def test_the_field_is_continuous_across_hanging_sides(foundation):
    problem = make_problem(LAYERED, foundation)
    space = Model(graded(problem), problem.materials).space
    own = space.to_elements @ np.random.default_rng(0).normal(size=space.size)
    bounds, hanging = space.mesh.bounds, 0
    low, high = (
        np.maximum(bounds[:, None, :, 0], bounds[:, :, 0]),
        np.minimum(bounds[:, None, :, 1], bounds[:, :, 1]),
    )
    for one, other in np.argwhere(np.triu((low <= high).all(axis=2), 1)):
        points = np.linspace(low[one, other], high[one, other], 4).T
        sides = [space.within(element, own, *points) for element in (one, other)]
        assert sides[0] == pytest.approx(sides[1], abs=1e-8)
        hanging += (bounds[one] != bounds[other]).any(axis=1).all() and np.ptp(points) > 0
    assert hanging > 10


@pytest.mark.parametrize(
    "foundation",
    [ss.Cylinder(1, 1, gap=0.4), ss.Cylinder(1, contact="relaxed"), ss.Pile(1, 1.2, **STEEL)],
)
def test_condensation_equals_one_sparse_solve(foundation):
    problem, a0 = make_problem(LAYERED, foundation), np.array([1.7])
    assert problem.families in (WELDED, RELAXED)
    for mesh in meshes(problem):
        solver = Solver(problem, mesh, 2.0)
        boundary = TransmittingBoundary(mesh, solver.edge, a0)
        for core in solver.cores:
            spread, inner, edge = from_unknowns(core), core.unknowns.inner, core.to_shapes
            matrix = (spread.T @ assembled(solver.model, core.family, 1.7) @ spread).tolil()
            matrix[inner:, inner:] += edge.T @ boundary.stiffness(core.family)[0] @ edge
            load = np.zeros(matrix.shape[0])
            load[-1] = 1
            compliance = spsolve(matrix.tocsc(), load)[-1] / core.family.angle
            (impedance,) = core.respond(a0, boundary.stiffness(core.family)).impedance
            assert np.linalg.inv(impedance)[-1, -1] == pytest.approx(compliance, rel=1e-9)


@pytest.mark.parametrize("damping", [0, 0.05])
def test_a_reduced_core_keeps_its_accuracy(damping):
    problem = make_problem(stratum(3, damping=damping), ss.Cylinder(1, 1))
    mesh = graded(problem, (0.1, 6))
    whole, reduced = Solver(problem, mesh, 6.0), Solver(problem, mesh, 6.0)
    for core in reduced.cores:
        core.reduced = ReducedCore(1e-5)
        core.condensed(np.linspace(0.1, 6, 17))
        core.reduced.update()
    exact, found = (s.solve(np.linspace(0.15, 5.9, 15)).terms for s in (whole, reduced))
    assert 0 < (abs(found - exact) / abs(exact))[:, :4].max() < 1e-5


def test_refinement_is_local_to_each_corner():
    def elements(steps):
        blocks = [
            ss.Block((0, 1 - k / steps), (k / steps, (k + 1) / steps), "rigid")
            for k in range(steps)
        ]
        problem = make_problem(stratum(3), ss.Section(blocks))
        return len(make_band(problem, np.zeros(1), 1e-3).design.mesh(1).bounds)

    assert elements(24) < 5 * elements(6)  # graded lines through the mesh would need 16 times


def test_compiled_and_interpreted_kernels_agree():
    call = (
        "ss.impedance(ss.Site([ss.Layer(2, vs=1, poisson=0.3, density=1, damping=0.05)]),"
        " ss.Cylinder(1, 0.5), 0.2, mesh=ss.UniformMesh(2))"
    )
    script = f"import soilspring as ss; print(*{call}.to_dataarray().values[:5, 0])"
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "1"}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert list(map(complex, printed.split())) == pytest.approx(terms(eval(call))[0], rel=1e-11)


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(
    thickness=st.lists(st.floats(0.01, 3), min_size=1, max_size=4),
    share=st.floats(0, 0.95).map(lambda share: round(share, 3)),
    divisions=st.integers(1, 7),
)
def test_a_uniform_mesh_keeps_nodes_on_the_base_and_every_interface(thickness, share, divisions):
    site = ss.Site(map(soil, thickness))
    embedment = share * site.depth
    mesh = uniform_mesh(
        make_problem(site, ss.Cylinder(1, embedment), merge=False).layout, divisions
    )
    for depth in (embedment, *site.bottoms):
        assert abs(mesh.edge.breaks - depth).min() < 1e-9
    assert (
        0
        < np.diff(mesh.edge.breaks).min()
        <= np.diff(mesh.edge.breaks).max()
        < 1.000001 / divisions
    )


@pytest.mark.parametrize("order", [1, 2, 5])
@pytest.mark.parametrize("length", [0.3, 40 * np.exp(-0.25j * np.pi)])
def test_an_absorbing_element_on_a_half_space_has_its_impedance(order, length):
    """Of u″ = γ²u, whose half-space has the impedance γ. An ordinary element reflects."""
    misses, gamma = [], 0.7 + 1.9j
    for absorbing in (True, False):
        one = np.array([[0.0, 1.0]]), np.array([order]), np.array([False])
        tables, (row,) = depth_integrals(*one, None, True, np.array([absorbing]))
        matrix = tables[row, 0, 1, 1] / length + gamma**2 * length * tables[row, 2, 0, 0]
        matrix[-1, -1] += gamma
        misses.append(abs(1 / np.linalg.inv(matrix)[0, 0] - gamma))
    assert misses[0] < 1e-12
    assert misses[1] > 1e-2 or abs(length) < 1
