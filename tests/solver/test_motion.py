import math
from functools import partial

import numpy as np
import pytest
from scipy.sparse.linalg import spsolve

import soilspring as ss
from assembled import assembled, from_unknowns
from soils import CASES, build, hertz, soil, stratum
from soilspring._analysis.excitation import Excitation
from soilspring._analysis.freefield import plane_wave
from soilspring._analysis.motion import InputMotions
from soilspring._analysis.problem import make_problem
from soilspring._analysis.solver import Solver
from soilspring.boundaries.transmitting import TransmittingBoundary
from soilspring.fem.basis import shape_functions
from soilspring.fem.reduction import ReducedCore
from soilspring.meshes.uniform import uniform_mesh

MOTIONS = ["vertical", "torsion", "sway", "rocking"]
LAYERED = ss.Site([soil(0.6, damping=0.03), soil(vs=1.6, poisson=0.4, damping=0.02)])


def motions(result):
    return np.column_stack([result[name] for name in MOTIONS])


@pytest.mark.parametrize("name", [name for name in CASES if CASES[name]["group"] == "input"])
def test_computed_cases(name):
    case = CASES[name]
    frequency = [row["frequency"] for row in case["values"]]
    found = motions(ss.input_motion(*build(case), frequency, slowness=case["slowness"]))
    found[:, 0] = ss.input_motion(*build(case), frequency, wave="P").vertical
    exact = [[complex(*row[f"input_{name}"]) for name in MOTIONS] for row in case["values"]]
    assert abs(found - exact).max() < 1e-3


@pytest.mark.parametrize("contact", ["welded", "relaxed"])
@pytest.mark.parametrize(("wave", "moved"), [("SH", 2), ("SV", 2), ("P", 0)])
def test_a_surface_footing_follows_vertical_waves_exactly(wave, moved, contact):
    result = ss.input_motion(LAYERED, ss.Cylinder(2, contact=contact), [0, 0.2], wave=wave)
    assert abs(motions(result) - np.eye(4)[moved]).max() < 1e-7


@pytest.mark.parametrize("length", [2, 4])
@pytest.mark.parametrize(("wave", "moved"), [("SH", 2), ("P", 0)])
def test_a_pile_made_of_the_soil_follows_vertical_waves(wave, moved, length):
    pile = ss.Pile(0.5, length, youngs_modulus=8 / 3, poisson=1 / 3, density=1)
    result = ss.input_motion(stratum(4), pile, 0.22, wave=wave)
    assert abs(motions(result) - np.eye(4)[moved]).max() < 1e-4


def test_at_low_frequency_torsion_is_half_the_curl():
    result = ss.input_motion(stratum(), ss.Cylinder(3, 3), hertz(0.003), slowness=0.8)
    assert result.torsion.item() == pytest.approx(-0.5j * 0.003 * 0.8, rel=1e-3)


def test_at_low_frequency_a_disk_tilts_with_the_surface():
    disk, wave = ss.Cylinder(3, contact="relaxed"), {"wave": "P", "slowness": 0.3}
    result = ss.input_motion(stratum(), disk, hertz(0.003), **wave)
    assert result.rocking.item() == pytest.approx(0.003j * 0.3, rel=2e-3)  # −∂u_z/∂x
    horizontal = ss.free_field(stratum(), 1, **wave).horizontal.item()
    assert result.sway.item() == pytest.approx(horizontal, rel=1e-3)


def test_driving_forces_are_the_impedance_times_the_motion():
    cylinder = ss.Cylinder(2, 2, gap=0.5)
    result = ss.input_motion(LAYERED, cylinder, 0.1, wave="SV", slowness=0.2).squeeze()
    matrix = ss.stiffness_matrix(ss.impedance(LAYERED, cylinder, 0.1)).values[0]
    forces = matrix @ [result.sway, 0, result.vertical, 0, result.rocking, 0]
    found = [result.driving_sway, result.driving_vertical, result.driving_rocking]
    assert np.array(found) == pytest.approx(forces[::2], rel=1e-6)


def test_an_interpolated_sweep_is_within_its_error():
    frequency, cylinder = hertz(np.linspace(0.5, 3, 101)), ss.Cylinder(1, 1)
    swept = ss.input_motion(LAYERED, cylinder, frequency, slowness=0.3).isel(
        frequency=slice(3, None, 9)
    )
    direct = ss.input_motion(LAYERED, cylinder, swept.frequency, slowness=0.3)
    assert (abs(motions(swept) - motions(direct)).max(axis=1) < swept.error).all()


@pytest.mark.parametrize("p", [0.2, 0.45, 0.8])
def test_the_surface_of_a_half_space_moves_as_reflection_says(p):
    s, c = math.sqrt(1 - p**2), np.emath.sqrt(0.25 - p**2).conj()
    upward = ss.free_field(stratum(), 1, wave="SV", slowness=p).vertical.item()
    assert upward == pytest.approx(-2 * p * c / (1 - 2 * p**2))
    if p < 0.5:
        forward = ss.free_field(stratum(), 1, wave="P", slowness=p).horizontal.item()
        assert forward == pytest.approx(2 * p * s / (1 - 2 * p**2))


def test_an_evanescent_wave_does_not_swamp_the_deep_free_field():
    site = ss.Site([soil(300), soil(vs=1 + 1e-9)])
    depth = np.array([100, 100 + 1 / 0.6, 290])  # a wavelength apart, once P has died out
    found = ss.free_field(site, 1, depth, wave="SV", slowness=0.8).horizontal.values[0]
    assert found[1] == pytest.approx(found[0])
    assert found == pytest.approx(
        ss.free_field(stratum(), 1, depth, wave="SV", slowness=0.8).horizontal.values[0], abs=1e-5
    )


@pytest.mark.parametrize(("wave", "still"), [("SV", "vertical"), ("P", "horizontal")])
def test_rock_moves_only_along_the_wave(wave, still):
    site = ss.Site([soil(1, damping=0.05), soil(2, vs=2)])
    field = ss.free_field(site, 0.3, [0, 3], wave=wave, slowness=0.3)
    assert abs(field[still].values[0, 0]) > 0.01
    assert abs(field[still].values[0, 1]) < 1e-12


def free_harmonic(site, radii, depths, family, a0, wave, slowness):
    """The free field's harmonic by quadrature around the axis, with z downwards."""
    field = ss.free_field(site, hertz(a0), depths, wave=wave, slowness=slowness)
    x, z = field.horizontal.values[0], -field.vertical.values[0]
    angle = np.linspace(0, 2 * np.pi, 32, endpoint=False)[:, None, None]
    phase = np.exp(-1j * a0 * slowness * radii[:, None] * np.cos(angle))
    even, odd = np.cos(family.harmonic * angle), np.sin(family.harmonic * angle)
    parts = [x * np.cos(angle) * even, x * np.sin(angle) * odd, z * even]
    means = [(parts[c] * phase).mean(axis=0) for c in family.components]
    return (1 + family.harmonic) * np.stack(means, axis=-1)


def interpolated(space, order, field):
    """The coefficients [function, component] of ``field(radii, depths)`` on a uniform mesh."""
    points = (1 - np.cos(np.linspace(0, np.pi, order + 1))) / 2
    fit, own = np.linalg.inv(shape_functions(order, points)[0]), []
    for bounds in space.mesh.bounds:
        values = field(*(start + (end - start) * points for start, end in bounds))
        own.append(np.einsum("ir,jz,rzc->jic", fit, fit, values).reshape((order + 1) ** 2, -1))
    return space.to_elements.T @ np.vstack(own) / space.to_elements.sum(axis=0)[:, None]


@pytest.mark.parametrize("wave", ["P", "SV"])
@pytest.mark.parametrize(
    "foundation",
    [
        ss.Cylinder(1, 1),
        ss.Cylinder(1, 1, gap=0.5, zone=ss.Zone(0.5, 0.3)),
        ss.Pile(1, 2, youngs_modulus=50, poisson=0.2, density=1.4),
    ],
)
def test_inclined_waves_agree_with_a_direct_scattering_solve(wave, foundation):
    site, a0, slowness = ss.Site([soil(0.5, vs=0.8, damping=0.05), soil(1.5)]), 1.9, 0.35
    problem = make_problem(site, foundation)
    mesh = uniform_mesh(problem.layout, 2, order=5, margin=1)
    solver = Solver(problem, mesh, a0)
    measure = InputMotions(problem, plane_wave(site, problem, wave, slowness)).on(solver)
    reciprocal = dict(zip(MOTIONS, measure(np.array([a0]))[0][0, 5:], strict=True))

    boundary, model = TransmittingBoundary(mesh, solver.edge, np.array([a0])), solver.model
    for core in solver.cores[::2]:
        dynamic = assembled(model, core.family, a0)
        spread, inner, edge = from_unknowns(core), core.unknowns.inner, core.to_shapes
        options = {"family": core.family, "a0": a0, "wave": wave, "slowness": slowness}
        free = interpolated(model.space, 5, partial(free_harmonic, site, **options))
        traction = (dynamic @ free.ravel()).reshape(free.shape)
        traction[model.space.bounds[:, 0, 0] < mesh.radius] = 0  # the free field's, on the edge
        load = traction.ravel() - dynamic @ (free * ~model.supports.welded[:, None]).ravel()
        matrix = (spread.T @ dynamic @ spread).tolil()
        matrix[inner:, inner:] += edge.T @ boundary.stiffness(core.family)[0] @ edge
        direct = spsolve(matrix.tocsc(), spread.T @ load)[-len(core.family.motions) :]
        assert abs(direct).min() > 0.01
        assert direct == pytest.approx([reciprocal[name] for name in core.family.motions], abs=1e-6)


@pytest.mark.parametrize(("wave", "slowness"), [("SH", 0), ("P", 0), ("SV", 0.35)])
def test_a_reduced_core_gives_the_motion_within_its_accuracy(monkeypatch, wave, slowness):
    """An inclined wave's load defeats the fit, which must notice that and condense in full."""
    site = ss.Site([soil(0.5, vs=0.8, damping=0.05), soil(1.5, damping=0.02)])
    problem = make_problem(site, ss.Cylinder(1, 1))
    mesh, a0 = uniform_mesh(problem.layout, 2, order=4, margin=1), np.linspace(0.15, 3.9, 16)
    motions = InputMotions(problem, plane_wave(site, problem, wave, slowness))
    solver = Solver(problem, mesh, 4.0)
    measure = motions.on(solver)
    exact, _ = measure(a0)
    for core in solver.cores:
        core.reduced = ReducedCore(1e-4)
    measure(np.linspace(0.1, 4, 17))
    for core in solver.cores:
        core.reduced.update()
    asked, at = [], Excitation.at
    monkeypatch.setattr(Excitation, "at", lambda self, some: asked.extend(some) or at(self, some))
    found, bound = measure(a0)
    assert bool(asked) == bool(slowness)
    assert 0 < abs(found - exact)[:, 5:].max() < 1e-4
    assert slowness or (abs(found - exact) <= bound + 1e-9)[:, 5:].all()


@pytest.mark.parametrize("wave", ["SH", "P"])
def test_a_sweep_of_input_motion_condenses_few_of_its_frequencies(monkeypatch, wave):
    site = ss.Site([soil(1.5, damping=0.04), soil(vs=2, damping=0.02)])
    frequency, asked, at = hertz(np.linspace(0.5, 3, 30)), set(), Excitation.at
    monkeypatch.setattr(Excitation, "at", lambda self, some: asked.update(some) or at(self, some))
    swept = ss.input_motion(site, ss.Cylinder(1, 1), frequency, wave=wave, interpolate=False)
    assert len(asked) < len(frequency) / 2
    few = ss.input_motion(site, ss.Cylinder(1, 1), frequency[1::9], wave=wave, tolerance=1e-4)
    for motion in MOTIONS:
        assert (abs(swept[motion] - few[motion]) < swept.error).all()


def test_a_stiff_piles_coupling_does_not_magnify_the_reduced_cores_error(monkeypatch):
    site = ss.Site([soil(8, poisson=0.45, damping=0.02)])
    pile = ss.Pile(0.3, 6, youngs_modulus=1e4, poisson=0.2, density=1.3)
    solve = partial(ss.input_motion, site, pile, np.linspace(0.0625, 0.5, 40), interpolate=False)
    reduced = solve()
    monkeypatch.setattr(InputMotions, "is_reducible", lambda *_: False)
    assert 0 < abs(reduced.sway - solve().sway).max() < 5e-5
