"""The pile-head formulas and the kinematic factors, by hand and against the solver."""

import math
from dataclasses import replace

import numpy as np
import pytest

import soilspring as ss
from program import run_program
from soils import stratum

LATERAL = ("sway", "rocking", "coupling")
PILE = ss.Pile(0.5, 15, youngs_modulus=2800, poisson=0.25, density=1)
UNIFORM = stratum(math.inf, poisson=0.4)  # Es is 2.8, so Ep/Es is 1000

pytestmark = pytest.mark.filterwarnings("error")


def head(site, pile=PILE, **options):
    found = ss.formulas.pile_stiffness(site, pile, **options)
    return [found[term].item() for term in LATERAL]


def graded(exponent, top=0):
    ends = top, 30**exponent
    return ss.Site(
        [ss.GradedLayer(30, shear_modulus=ends, exponent=exponent, poisson=0.4, density=1)]
    )


def test_en_1998_is_near_a_published_pile():
    """Padrón et al. (2010), as quoted in MultiFEBE's tutorial ME-TH-CO-001."""
    assert np.array(head(UNIFORM)) / 2.8 == pytest.approx([4.234, 27.395, -6.833], rel=0.09)


def test_en_1998_finds_the_profile_and_its_modulus_one_diameter_down():
    by_hand = 2.8 * np.array([0.6 * 1000**0.35, 0.14 * 1000**0.8, -0.17 * 1000**0.6])
    assert head(graded(1)) == pytest.approx(by_hand)


def test_randolph_in_linear_soil_by_hand():
    found = ss.formulas.pile_stiffness(graded(1), PILE, name="randolph")
    half = 0.5 * (2800 / (1.3 * 0.5)) ** (2 / 9)
    modulus = 1.3 * half
    assert found.active_length == pytest.approx(2 * half)
    free_head = found.sway - found.coupling**2 / found.rocking
    assert 1 / free_head == pytest.approx(
        0.27 * (2800 / modulus) ** (1 / 7) / (0.5 * modulus * half)
    )


@pytest.mark.parametrize(
    ("site", "name", "within"),
    [(graded(0.5), "en-1998-5", 0.05), (graded(1), "en-1998-5", 0.1), (UNIFORM, "randolph", 0.12)],
)
def test_they_are_near_the_solver(site, name, within):
    solved = ss.impedance(site, PILE, tolerance=0.01)
    sway, rocking, coupling = (solved[term].item().real for term in LATERAL)
    difference = np.subtract(head(site, name=name), [sway, rocking, coupling])
    assert abs(difference / [sway, rocking, math.sqrt(sway * rocking)]).max() < within


def test_a_tube_is_the_solid_pile_of_its_bending_stiffness():
    tube = replace(PILE, wall_thickness=0.1, youngs_modulus=2800 / (1 - 0.8**4))
    assert head(UNIFORM, tube) == pytest.approx(head(UNIFORM))


def test_soil_below_the_active_length_does_not_count():
    site = ss.Site([*stratum(12, poisson=0.4).layers, ss.Layer(9, vs=9, poisson=0.2, density=1)])
    assert head(site, name="randolph") == pytest.approx(head(UNIFORM, name="randolph"))


@pytest.mark.parametrize(
    ("site", "pile", "name", "message"),
    [
        (UNIFORM, replace(PILE, length=4), "randolph", "only 45% of its active length"),
        (UNIFORM, replace(PILE, zone=ss.Zone(1, 0.5)), "randolph", "disturbed soil"),
        (UNIFORM, replace(PILE, youngs_modulus=28), "randolph", "Ep/Es is 10$"),
        (graded(1), replace(PILE, youngs_modulus=56000), "en-1998-5", "Ep/Es is 20,000$"),
        (graded(0.5), PILE, "randolph", "departs from"),
        (graded(1, top=3), PILE, "en-1998-5", "departs from"),
    ],
)
def test_a_case_that_they_are_not_for_is_warned_of(site, pile, name, message):
    with pytest.warns(ss.RangeWarning, match=message):
        head(site, pile, name=name)


def test_the_command_sets_them_beside_the_solver(tmp_path):
    soil = "--vs 100 --density 2000 --poisson 0.4 --damping 0.02 --depth 40 --tolerance 0.02"
    pile = (
        "--radius 0.5 --pile-length 15 --pile-modulus 3e10 --pile-poisson 0.2 --pile-density 2500"
    )
    ending = run_program(f"formulas {soil} {pile} --frequency 0,1 -o", tmp_path / "c.h5")
    found = ss.load(tmp_path / "c.h5")
    assert found.formula.values.tolist() == ["en-1998-5", "randolph"]
    assert (abs(found.error.sel(frequency=0, term=list(LATERAL))) < 0.15).all()
    assert found.in_range.all()
    assert "Only at frequency 0: en-1998-5, randolph" in ending.err
    assert "none of the chosen" in run_program(f"formulas {soil} {pile} --formula gazetas").err


def test_the_kinematic_factors_by_hand():
    found = ss.formulas.kinematic_factors(
        UNIFORM, ss.Cylinder(2, 1), np.array([0, 1, 3]) / math.tau
    )
    assert found.sway.values == pytest.approx([1, math.cos(1), 0.45])
    assert found.rocking.values == pytest.approx([0, 0.13 * (1 - math.cos(1)), 0.13])


def test_the_kinematic_factors_have_the_solvers_signs():
    case = UNIFORM, ss.Cylinder(1, 1), 0.8 / math.tau
    found, solved = ss.formulas.kinematic_factors(*case), ss.input_motion(*case, tolerance=0.01)
    assert found.sway.item() == pytest.approx(solved.sway.item(), abs=0.12)
    assert found.rocking.item() == pytest.approx(solved.rocking.item(), rel=0.3)


def test_bad_input_and_doubtful_cases_are_named():
    with pytest.warns(ss.RangeWarning, match="the case has gap and E/R is 3"):
        ss.formulas.kinematic_factors(UNIFORM, ss.Cylinder(1, 3, gap=1), 1)
    with pytest.raises(ss.InputError, match="must be a Cylinder"):
        ss.formulas.kinematic_factors(UNIFORM, PILE, 1)
    with pytest.raises(ss.InputError, match="must be a Pile"):
        head(UNIFORM, ss.Cylinder(1))
