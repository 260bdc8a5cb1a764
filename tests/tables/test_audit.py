"""The verdicts on the formulas."""

import math

import numpy as np
import pytest
import xarray as xr

import soilspring as ss
from soilspring._model.conventions import Term
from soilspring._reports.audit.page import audit_page
from soilspring._studies.audit import trials
from soilspring._studies.audit.regions import largest_region


@pytest.fixture(scope="module")
def audit(solved):
    return ss.audit(solved, formulas=["kausel-1979", "half-space-welded"])


def test_it_finds_how_far_off_the_1979_set_is(audit):
    found = audit.sel(formula="kausel-1979", regime="static")
    worst = found.worst_error_by_poisson.sel(poisson=1 / 3)
    assert (100 * worst).round().values[:4].tolist() == [-11, -11, -20, -35]
    rocking = found.sel(term="rocking")
    assert (rocking.worst_depth_ratio, rocking.worst_embedment_ratio) == (math.inf, 1.5)
    assert "too low, at H/R inf, E/R 1.5, ν 0.3333" in rocking.verdict.item()
    assert rocking.typical_error == pytest.approx(np.median(abs(rocking.error)))


def test_the_worst_error_is_sought_only_inside_the_range(audit):
    found = audit.sel(formula="half-space-welded")
    assert abs(found.worst_error).max() < 3e-3
    assert found.error.min() < -0.8


def test_f_g_and_h_depend_on_poissons_ratio_but_not_in_torsion(audit, solved):
    vertical = solved.vertical.real.squeeze()
    f = vertical.sel(depth_ratio=2, embedment_ratio=0) / vertical[-1, 0]
    assert audit.factor_spread.sel(term="vertical", factor="f") == pytest.approx(f[1] / f[0] - 1)
    assert audit.factor_spread.sel(term="torsion").max() < 3e-3
    assert audit.poisson_verdict.startswith("Yes.")
    assert "torsion" not in audit.poisson_verdict


def test_a_table_that_cannot_tell_gives_no_answer(solved):
    audit = ss.audit(solved.isel(poisson=0, depth_ratio=[0, 1]), formulas="novak-sachs")
    assert "factor_spread" not in audit
    assert audit.verdict.values.flat[0].startswith("No cell of the table lies inside its range.")


def test_dynamic_formulas_are_judged_apart_from_static_ones():
    point = {"depth_ratio": math.inf, "embedment_ratio": 0, "poisson": 0.3, "damping": 0.05}
    table = ss.table(**point, a0=[1, 0], tolerance=0.01)
    audit = ss.audit(table, formulas=["kausel-1979", "soilspring"]).sel(regime="dynamic")
    solver = table.sway.sel(a0=1).item()
    expected = abs(ss.formulas.dynamic("kausel-1979", **point, a0=1)["sway"] / solver - 1)
    assert audit.worst_error.sel(formula="kausel-1979", term="sway") == pytest.approx(expected)
    assert audit.worst_error.sel(formula="soilspring").isnull().all()


def test_values_without_a_source_count_in_no_verdict():
    point = {"depth_ratio": math.inf, "poisson": 0.3, "a0": [0, 1], "tolerance": 0.01}
    table = ss.table(**point, embedment_ratio=[0, 1])
    both, surface = (
        ss.audit(cells, formulas="richart-hall-woods").sel(regime="dynamic").squeeze("formula")
        for cells in (table, table.sel(embedment_ratio=[0]))
    )
    for term in ("sway", "rocking"):
        found, expected = both.sel(term=term), surface.sel(term=term)
        assert found.worst_error == expected.worst_error
        assert found.verdict.item().startswith(f"{expected.verdict.item()} Embedded foundations")
    assert both.sel(term="torsion").worst_embedment_ratio == 1
    assert both.error.sel(a0=0).notnull().all()


def region_of(rows, a0=(0,)):
    coords = {"a0": list(a0), "depth_ratio": [2, 4, math.inf], "embedment_ratio": [0, 1, 2]}
    error = xr.DataArray(np.reshape(rows, (-1, 3, 3)) / 100, coords)
    return str(largest_region(error.expand_dims(["poisson", "damping"]), 0.05))


def test_the_region_is_the_largest_without_a_bad_cell():
    assert region_of([[1, 1, math.nan], [1, 1, 1], [1, 1, 1]]) == "H/R ≥ 2, E/R ≤ 2, E/H ≤ 0.5"
    assert region_of([[9, 9, math.nan], [-9, 1, 1], [9, 1, 1]]) == "H/R ≥ 4, 1 ≤ E/R ≤ 2"
    assert region_of([[1, 9, math.nan], [1, 1, 9], [1, 1, 1]]) == "H/R ≥ 2, E/R ≤ 2, E/H ≤ 0.25"
    assert region_of([9] * 9) == "nowhere"
    assert region_of([1] * 18 + [9] * 9, a0=(1, 2, 3)) == "H/R ≥ 2, E/R ≤ 2, a0 ≤ 2"


def test_bad_input_is_named(solved):
    with pytest.raises(ss.InputError, match="not a table"):
        ss.audit(solved.sway)
    with pytest.raises(ss.InputError, match="must hold a0 = 0"):
        ss.audit(solved.assign_coords(a0=[1.0]))
    with pytest.raises(ss.InputError, match="a name or a list of names"):
        ss.audit(solved, formulas=[])


def entries(audit):
    names = ["guide_case", "guide_formula", "guide_worst", "guide_term", "guide_points"]
    return audit[names].to_pandas().set_index(names[:2])


def test_the_guide_puts_the_closest_formula_first(solved):
    audit = ss.audit(solved.sel(poisson=[1 / 3]))
    found = entries(audit).loc["Embedded cylinder in a half-space, static"]
    assert found.index[0] == "soilspring"
    assert abs(found.guide_worst).is_monotonic_increasing
    assert found.loc["kausel-1979"].tolist() == [pytest.approx(-0.35, abs=0.005), "rocking", 3]
    assert entries(audit).loc["Surface disk on a stratum, static"].index.size == 2


def test_the_guide_gives_the_1979_error_within_elsabees_limits(solved):
    audit = ss.audit(solved, formulas="kausel-1979")
    found = entries(audit).loc["Embedded, H/R ≥ 2, E/R ≤ 1, E/H ≤ 0.5, static", "kausel-1979"]
    assert found.guide_worst == audit.error.sel(embedment_ratio=[0.5, 1]).min()
    assert found.guide_points == 12


def test_input_motion_is_audited_alone_and_has_a_page():
    seen = []
    audit = ss.audit(formulas="elsabee-morray", progress=lambda *step: seen.append(step))
    assert audit.guide_term.item() == "sway"
    assert 0.15 < audit.guide_worst.item() < 0.3
    assert "too high, in sway at E/R 2" in audit.guide_verdict.item()
    assert seen[-1] == (100, 100)
    page = audit_page(audit)
    assert page.index("E/R ≤ 2") < page.index("Term by term")
    assert page.index("first estimate</td>") < page.index("Elsabee and Morray (1977)")


def test_a_pile_formula_is_audited_only_in_its_own_profiles(monkeypatch):
    monkeypatch.setattr(trials, "_PILES", [(1000, 0.3)])
    monkeypatch.delitem(trials.TRIALS, trials.tube_trials)
    found = entries(ss.audit(formulas=["randolph", "en-1998-5"]))
    assert found.loc["Long solid pile in soil with G ∝ √depth, static"].index.tolist() == [
        "en-1998-5"
    ]
    assert len(found) == 7
    free_head = found.loc["Long solid pile, head free to rotate, static"]
    assert free_head.guide_points.to_dict() == {"randolph": 2, "en-1998-5": 3}
    assert abs(found.guide_worst).max() < 0.2


def test_the_pile_formulas_overstate_a_thin_tube(monkeypatch):
    monkeypatch.setattr(trials, "_TUBES", [100])
    monkeypatch.setattr(trials, "_PILE_PROFILES", {"uniform soil": 0})
    (tube,) = trials.tube_trials(["en-1998-5"], 1)
    assert 0.1 < tube.errors[0, Term.SWAY] < 0.25


def test_a_caisson_is_near_the_solid_cylinder_taken_at_the_lid():
    site = ss.Site([ss.Layer(math.inf, vs=1, poisson=0.3, density=1)])
    base = ss.impedance(site, ss.Cylinder(1, 1), tolerance=0.01)
    lid = trials._at_the_lid({term: base[term].item().real for term in base}, 1)
    caisson = ss.impedance(site, ss.Caisson(1, 1), tolerance=0.01)
    for term in ("sway", "rocking", "coupling"):
        assert 1 < lid[term] / caisson[term].item().real < 1.1
