"""The error estimate, the warning, and interpolated sweeps."""

import numpy as np
import pytest
from threadpoolctl import threadpool_info

import soilspring as ss
from accuracy import try_site
from soils import CASES, build, distance, hertz, soil, stratum, terms
from soilspring._analysis.solver import Solver
from soilspring.boundaries import modes

EMBEDDED = ss.Cylinder(1, 1)


@pytest.mark.parametrize("seed", [0, 2, 5, 8, 10, 18])
def test_random_sites_hold_their_estimate(seed):
    trials = try_site(seed)
    assert len(trials) == 3
    assert all(trial.true <= trial.estimated <= 1e-3 for trial in trials)


def test_undamped_resonances_give_one_warning_that_names_them():
    with pytest.warns(ss.AccuracyWarning, match=r"0\.125, 0\.25, 0\.375 Hz.*undamped") as caught:
        result = ss.impedance(stratum(2), EMBEDDED, [0.05, 0.125, 0.25, 0.2501, 0.375])
    assert len(caught) == 1
    assert caught[0].filename == __file__
    assert list(result.error > 1e-3) == [False, True, True, False, True]


def test_an_edge_too_singular_to_resolve_is_reported():
    site = ss.Site([soil(1, vs=10), soil(2)])
    with pytest.warns(ss.AccuracyWarning, match="loose wall"):
        assert ss.impedance(site, ss.Cylinder(1, 1, gap=1), tolerance=0.01).error > 0.01


def choose_modes(monkeypatch, choice):
    """Let ``choice`` pick each Rayleigh mode's k, from its root with Re k ≥ 0 and our own pick."""
    turn = modes._turn_outwards

    def turned(wavenumbers, shapes, column, *others):
        roots = wavenumbers.copy()
        turn(wavenumbers, shapes, column, *others)
        signs = np.sign((choice(roots, wavenumbers) / wavenumbers).real)
        wavenumbers *= signs
        shapes[:, len(column.mass_xx) :] *= signs

    monkeypatch.setattr(modes, "_turn_outwards", turned)


@pytest.mark.parametrize("mesh", [None, ss.UniformMesh(4)])
def test_wrong_modes_are_caught_as_a_loss_of_passivity(monkeypatch, mesh):
    choose_modes(monkeypatch, lambda k, chosen: np.where(k.imag < -1e-6, k, -k))
    with pytest.warns(ss.AccuracyWarning, match="passive"):
        ss.impedance(stratum(2), EMBEDDED, hertz(3), mesh=mesh, tolerance=1e-2)


@pytest.mark.parametrize(
    ("site", "foundation", "frequency"),
    [
        (stratum(3, damping=0.01), EMBEDDED, hertz(np.linspace(0, 3, 600))),
        (stratum(), ss.Cylinder(1, contact="relaxed"), hertz(np.linspace(0.3, 3, 100))),
        (*build(CASES["saturated layered site"]), np.linspace(3, 12, 150)),
    ],
)
def test_an_interpolated_sweep_is_within_its_error(monkeypatch, site, foundation, frequency):
    solved, solve = set(), Solver.solve
    monkeypatch.setattr(Solver, "solve", lambda self, a0: solved.update(a0) or solve(self, a0))
    swept = ss.impedance(site, foundation, frequency)
    assert len(solved) < len(frequency) / 3
    direct = ss.impedance(site, foundation, frequency, interpolate=False)
    assert solved >= set(direct.a0.values)
    assert (distance(swept, direct) <= swept.error).all()
    assert (swept.error <= 1e-3).all()
    loss = ss.stiffness_matrix(swept).imag.values
    assert np.linalg.eigvalsh(loss).min() >= -1e-12 * abs(loss).max()


def test_a_sweep_of_an_undamped_stratum_is_solved_directly():
    frequency = hertz(np.linspace(0.013, 2.013, 41))
    swept, direct = (
        ss.impedance(stratum(2), EMBEDDED, frequency, tolerance=1e-2, interpolate=flag)
        for flag in (True, False)
    )
    assert (terms(swept) == terms(direct)).all()


def test_frequencies_keep_their_order_and_repeats():
    result = ss.impedance(stratum(3, damping=0.05), EMBEDDED, [0.3, 0, 0.1, 0.3])
    ordered = ss.impedance(stratum(3, damping=0.05), EMBEDDED, [0, 0.1, 0.3])
    assert list(result.frequency) == [0.3, 0, 0.1, 0.3]
    assert (terms(result) == terms(ordered)[[2, 0, 1, 2]]).all()


def test_a_solve_reports_progress_and_leaves_no_trace(capsys):
    ss.impedance(stratum(2), EMBEDDED)
    before, calls = threadpool_info(), []
    ss.impedance(stratum(2), EMBEDDED, [0, 0.1, 0.2], progress=lambda *call: calls.append(call))
    assert calls == sorted(calls)
    assert calls[-1] == (3, 3)
    assert threadpool_info() == before
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("poisson", "vs", "a0"), [(0.45, 20, 2.2176), (0.45, 20, 2.2244), (0.49, 10, 2.2513)]
)
def test_backward_and_complex_waves_that_reach_into_a_half_space(monkeypatch, poisson, vs, a0):
    """With damping, and a mesh fine enough, plain decay picks the modes near the real axis."""
    site = ss.Site([soil(2, poisson=poisson, damping=1e-4), soil(vs=vs, poisson=0.3, damping=1e-4)])
    found = ss.impedance(site, EMBEDDED, hertz(a0))

    def plain(k, chosen):
        return np.where(abs(np.angle(k)) < 0.3, np.where(k.imag < 0, k, -k), chosen)

    choose_modes(monkeypatch, plain)
    assert distance(found, ss.impedance(site, EMBEDDED, hertz(a0), tolerance=1e-4)) < 1e-3
