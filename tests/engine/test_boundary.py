from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import soilspring as ss
from soils import distance, hertz, soil, stratum, terms
from soilspring._analysis.bands import make_band
from soilspring._analysis.problem import make_problem
from soilspring._analysis.solver import Solver
from soilspring.boundaries.column import element_columns
from soilspring.boundaries.edge import build_edge
from soilspring.boundaries.shapes import _unloaded
from soilspring.boundaries.transmitting import TransmittingBoundary
from soilspring.fem.core import Core, Model
from soilspring.fem.families import LATERAL, VERTICAL, WELDED, Family
from soilspring.meshes.uniform import uniform_mesh

layers = st.builds(
    soil,
    st.floats(0.3, 1.5),
    vs=st.floats(0.5, 3),
    poisson=st.floats(0, 0.49),
    damping=st.sampled_from([0, 0.01, 0.2]),
)


def boundary_of(site, a0, order=3):
    problem = make_problem(site, ss.Cylinder(1))
    mesh = uniform_mesh(problem.layout, 2, order)
    return TransmittingBoundary(mesh, build_edge(mesh, problem.materials, a0), np.array([a0]))


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(st.lists(layers, min_size=1, max_size=3), st.floats(0, 6))
def test_the_boundary_is_symmetric_and_only_absorbs(layers, a0):
    boundary = boundary_of(ss.Site(layers), a0)
    for family in (*WELDED, Family(2), Family(5)):
        (stiffness,) = boundary.stiffness(family)
        assert abs(stiffness - stiffness.T).max() < 1e-7 * abs(stiffness).max()
        assert np.linalg.eigvalsh(stiffness.imag).min() > -1e-7 * abs(stiffness).max()


@settings(max_examples=20, deadline=None, derandomize=True, database=None)
@given(st.lists(layers, min_size=1, max_size=3), st.floats(0, 0.9), st.floats(0, 4))
def test_the_coupling_is_symmetric_and_the_impedance_passive(layers, share, a0):
    site = ss.Site(layers)
    problem = make_problem(site, ss.Cylinder(1, round(share * site.depth, 2)))
    solver = Solver(problem, uniform_mesh(problem.layout, 3), a0)
    (matrix,) = solver.solve(np.array([a0])).responses[LATERAL].impedance
    assert abs(matrix[0, 1] - matrix[1, 0]) < 1e-8 * abs(matrix).max()
    assert np.linalg.eigvalsh(matrix.imag).min() > -1e-8 * abs(matrix).max()


def test_love_modes_are_those_of_a_uniform_stratum():
    found = boundary_of(stratum(2), 3.0, order=8).love.wavenumbers
    for mode in range(4):
        exact = np.emath.sqrt(9 - ((mode + 0.5) * np.pi / 2) ** 2).conj()
        assert abs(found - exact).min() < 1e-7


def test_a_backward_wave_is_found():
    k = boundary_of(stratum(2), 1.55).rayleigh.wavenumbers
    travelling = k[abs(k.imag) < 1e-9].real
    assert (travelling < 0).sum() == 1
    assert (travelling > 0).sum() == 2


@pytest.mark.parametrize("divisions", [3, 4, 5, 6])
def test_undamped_backward_waves_are_the_limit_of_damped_ones(divisions):
    def solve(damping):
        site, mesh = stratum(2, damping=damping), ss.UniformMesh(divisions)
        return ss.impedance(site, ss.Cylinder(1, 1), hertz(np.linspace(1.48, 1.58, 11)), mesh=mesh)

    assert distance(solve(0), solve(1e-9)).max() < 1e-5


def test_an_undamped_stratum_radiates_only_above_its_cut_off():
    cutoff = ss.cutoff_frequencies(stratum(2)).shear[0].item()
    assert cutoff == pytest.approx(1 / 8)
    for mesh in (None, ss.UniformMesh(4)):
        frequency = [0.3 * cutoff, 0.97 * cutoff, 1.1 * cutoff]
        values = terms(ss.impedance(stratum(2), ss.Cylinder(1, 1), frequency, mesh=mesh))
        assert abs(values[:2].imag).max() < 1e-9
        assert values[2, 1:3].imag.min() > 1


@pytest.mark.parametrize("a0", [0.0, 1.55, 3.0])
def test_moving_the_boundary_outwards_converges_to_the_same_answer(a0):
    problem = make_problem(stratum(2), ss.Cylinder(1, 1))

    def shift(order):
        near, far = (
            Solver(problem, uniform_mesh(problem.layout, 2, order, margin), a0)
            .solve(np.array([a0]))
            .terms
            for margin in (1, 3)
        )
        return distance(near, far)

    assert shift(4) < 1e-6
    assert shift(4) < shift(2) / 100


@pytest.mark.parametrize("harmonic", [1, 2, 3, 6])
def test_each_harmonic_has_its_own_boundary(harmonic):
    """A ring load's compliance does not depend on where the boundary stands."""
    problem, a0 = make_problem(stratum(2, damping=0.02), ss.Cylinder(1, 1)), np.array([2.3])

    def compliance(margin, on_boundary=harmonic):
        mesh = uniform_mesh(problem.layout, 2, 5, margin)
        edge, model = build_edge(mesh, problem.materials, a0[0]), Model(mesh, problem.materials)
        core = Core(model, Family(harmonic), edge.shapes(LATERAL))
        load = (model.space.bounds == [[1.5, 1.5], [0, 0]]).all(axis=(1, 2))[:, None] * [1, 2, 3]
        boundary = TransmittingBoundary(mesh, edge, a0).stiffness(Family(on_boundary))
        field = core.respond(a0, boundary, lambda _: load[None] + 0j, field=True).field
        return (field[0, ..., 0] * load).sum()

    assert compliance(1.5) == pytest.approx(compliance(3), rel=1e-6)
    assert compliance(1.5, on_boundary=harmonic + 1) != pytest.approx(compliance(3), rel=1e-5)


@pytest.mark.parametrize("components", [1, 2])
def test_a_groups_sampled_solutions_solve_its_wave_equation(components):
    site = ss.Site([soil(0.01, vs=0.3), soil(1, poisson=0.499, damping=0.03), soil(2, vs=3)])
    problem = make_problem(site, ss.Cylinder(1, 0.5))
    mesh = make_band(problem, np.array([3.0]), 1e-3).design.mesh(1)
    line, k, omega2 = mesh.edge, 2 - 1j, 9 - 0.5j
    (c,) = element_columns(mesh, problem.materials, [0, len(line.orders)])
    reach = np.append(line.first[1:].repeat(line.orders), line.size - 1)
    c_x, c_z = c.slope_xx - omega2 * c.mass_xx, c.slope_zz - omega2 * c.mass_zz
    matrix = k**2 * c.shear_xx + c_x
    if components == 2:
        blocks = np.array([[k**2 * c.a_x + c_x, k * c.b], [k * c.b.T, k**2 * c.shear_zz + c_z]])
        matrix = blocks.transpose(2, 0, 3, 1).reshape(2 * line.size, -1)
    ends = [*range(components), *range(-components, 0)]
    matrix[ends] = np.eye(len(matrix))[ends]
    expected = np.linalg.solve(matrix, np.eye(len(matrix))[:, ends]).T
    np.testing.assert_allclose(_unloaded(c, reach, k, omega2, components), expected, atol=1e-9)


def test_few_shapes_hold_the_compression_waves_of_deep_saturated_soil():
    """Damping removes the shear waves on the way down, so only far longer ones come back."""
    top = soil(0.5, vs=0.8, poisson=0.3, damping=0.011)
    site = ss.Site([top, soil(120, poisson=0.499, damping=0.011)])
    problem = make_problem(site, ss.Cylinder(1, 1.6))
    problem, a0 = replace(problem, families=(VERTICAL,)), np.array([6.6])
    mesh = make_band(problem, a0, 1e-3, strict=True).design.mesh(1)
    assert mesh.depth == pytest.approx(120.5)
    richer = replace(mesh, groups=mesh.groups._replace(accuracy=mesh.groups.accuracy / 1e3))
    few, many = (Solver(problem, one, a0[0]).solve(a0).terms[0, 0] for one in (mesh, richer))
    assert few == pytest.approx(many, rel=1e-5)
