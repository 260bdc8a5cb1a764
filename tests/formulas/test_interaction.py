"""Dobry and Gazetas's interaction factors, by hand and against the solver."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pytest

import soilspring as ss
from program import run_program
from soils import stratum
from soilspring._studies.audit import trials

SOIL = ss.Site([ss.Layer(math.inf, vs=2, poisson=0.4, density=0.25, damping=0.05)])
PILE = ss.Pile(0.5, 15, youngs_modulus=2800, poisson=0.25, density=0.35)
PAIR = ss.Group(PILE, [(-1.5, -2), (1.5, 2)])

pytestmark = pytest.mark.filterwarnings("error")


def test_a_pair_by_hand():
    found = ss.formulas.interaction_factors(SOIL, PAIR, 1 / math.tau).squeeze("frequency")
    shear, lysmer = (
        math.sqrt(0.1) * cmath.exp(-(0.05 + 1j) * 5 / speed)
        for speed in (2, 2 * 3.4 / (0.6 * math.pi))
    )
    x, y = 0.36 * lysmer + 0.64 * shear, 0.64 * lysmer + 0.36 * shear
    assert found.factor.sel(member=1, loaded=2).values == pytest.approx([x, y, shear])
    assert (found.factor.sel(member=2, loaded=2) == 1).all()
    assert 1 / found.efficiency.values == pytest.approx(1 + np.array([x, y, shear, -shear, -shear]))


def test_one_pile_stands_alone(tmp_path):
    found = ss.formulas.interaction_factors(SOIL, ss.Group(PILE, [(0, 0)]), [0, 0.1])
    assert (found.efficiency == 1).all()
    ss.save(found, tmp_path / "one.h5")
    assert ss.load(tmp_path / "one.h5").equals(found)


@pytest.mark.parametrize(
    ("site", "group", "frequency", "message"),
    [
        (stratum(30), PAIR, 0, "there is rock"),
        (SOIL, ss.Group.grid(PILE, 1, 2, 2.5), 0, "s/d is 2.5"),
        (SOIL, ss.Group.grid(replace(PILE, length=5), 1, 2, 3), 0, "L/d is 5"),
        (SOIL, ss.Group.grid(replace(PILE, youngs_modulus=28), 1, 2, 3), 0, "Ep/Es is 10"),
        (SOIL, PAIR, [0, 4 / math.tau], "ωd/Vs is 2"),
    ],
)
def test_a_case_that_they_are_not_for_is_warned_of(site, group, frequency, message):
    with pytest.warns(ss.RangeWarning, match=message) as caught:
        ss.formulas.interaction_factors(site, group, frequency)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("group", "frequency", "message"),
    [
        (PILE, 0, "must be a Group"),
        (ss.Group([PILE, replace(PILE, length=12)], PAIR.positions), 0, "for equal piles"),
        (ss.Group.grid(PILE, 20, 20, 3), np.linspace(0, 0.1, 1000), "use fewer frequencies"),
    ],
)
def test_bad_input_is_named(group, frequency, message):
    with pytest.raises(ss.InputError, match=message):
        ss.formulas.interaction_factors(SOIL, group, frequency)


def test_the_command_sets_them_beside_the_solver(tmp_path):
    soil = "--vs 2 --density 0.25 --poisson 0.4 --damping 0.05 --depth inf --tolerance 0.03"
    pile = "--radius 0.5 --pile-length 15 --pile-modulus 2800 --pile-poisson 0.25 --pile-density 1"
    line = f"formulas {soil} {pile} --grid 1,2 --spacing 5 --workers 1"
    ending = run_program(f"{line} --frequency 0.2 -o", tmp_path / "c.h5")
    found = ss.load(tmp_path / "c.h5").squeeze()
    assert found.in_range
    assert "ry [N m/rad]" in ending.out
    # The pair interacts strongly here, so a wrong phase or lever arm would show.
    assert (found.error.sel(term=["z", "rx", "ry"]) < 0.1).all()
    assert (found.error < 0.2).all()
    assert "none of the chosen" in run_program(f"{line} --formula randolph").err


def test_the_audit_has_a_static_and_a_dynamic_verdict(monkeypatch):
    monkeypatch.setattr(trials, "_GROUP_PILES", [(1000, 15)])
    monkeypatch.setattr(trials, "_GRIDS", [(2, 5)])
    monkeypatch.setattr(trials, "_GROUP_PHASES", np.array([0, 0.2]))
    static, dynamic = ss.audit(formulas="dobry-gazetas").guide_verdict.values
    assert static.endswith("too low, in sway at 2×2, s/d 5, Ep/Es 1000.")
    assert dynamic.endswith("off, in sway at 2×2, s/d 5, Ep/Es 1000, ωd/Vs 0.2.")
