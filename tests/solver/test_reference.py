"""The solver against exact values and against a separate solver's."""

import math

import numpy as np
import pytest

import soilspring as ss
from quoted import ceiling_of
from soils import CASES, build, distance, hertz, stored, stratum, terms
from soilspring._model.conventions import TERMS

SECTIONS = {case["name"]: case for case in stored("sections.json")}


@pytest.mark.parametrize("name", CASES | SECTIONS)
def test_computed_cases(name):
    case = (CASES | SECTIONS)[name]
    result = ss.impedance(*build(case), [row["frequency"] for row in case["values"]])
    exact = np.array([[complex(*row[term]) for term in TERMS] for row in case["values"]])
    assert (result.error <= 1e-3).all()
    assert (distance(result, exact) <= result.error + case["uncertainty"]).all()
    row = "static and dynamic" if name in CASES else "other sections"
    assert distance(result, exact).max() <= ceiling_of("validation.md", row + " | {} |")


def test_a_rigid_caisson_meets_doherty_houlsby_and_deeks():
    """Their 2005 values for a skirt of one radius, as others quote them."""
    result = ss.impedance(stratum(poisson=0.2), ss.Caisson(1, 1))
    assert [result.sway.item(), result.rocking.item()] == pytest.approx([9.09, 16.77], rel=0.01)


def test_a_steel_caisson_meets_a_boundary_element_model():
    """|K| over its static value, read to about 3% from MultiFEBE's tutorial ME-TH-CO-003."""
    case = SECTIONS["steel caisson in very soft soil"]
    result = ss.impedance(*build(case), [row["frequency"] for row in case["values"]])
    read = {
        "sway": [1.65, 3.69, 9.72],
        "vertical": [1.78, 4.87, 9.47],
        "rocking": [1.03, 1.73, 4.07],
    }
    for term, values in read.items():
        assert abs(result[term][1:] / result[term][0]).values == pytest.approx(values, rel=0.03)


def test_a_surface_ring_meets_a_boundary_element_model():
    """Computed with MultiFEBE, and good to about 0.3%."""
    result = ss.impedance(*build(SECTIONS["surface ring"]), hertz(1))
    found = [result.vertical.item(), result.sway.item()]
    assert found == pytest.approx([5.452 + 5.305j, 4.540 + 3.157j], rel=0.003)


def test_a_solid_pile_meets_padron_and_others():
    """Their 2010 values, read to about 2% from MultiFEBE's tutorial ME-TH-CO-001."""
    pile = ss.Pile(0.5, 15, youngs_modulus=2800, poisson=0.25, density=1 / 0.7)
    result = ss.impedance(stratum(poisson=0.4), pile)
    found = [result[term].item().real / 2.8 for term in ("sway", "coupling", "rocking")]
    assert found == pytest.approx([4.234, -6.833, 27.395], rel=0.02)


@pytest.mark.parametrize("tolerance", [1e-2, 1e-3, 1e-4, 1e-5])
@pytest.mark.parametrize("nu", [0, 1 / 3, 0.499])
def test_exact_disks_on_a_half_space(nu, tolerance):
    site = stratum(poisson=nu)
    welded = ss.impedance(site, ss.Cylinder(1), tolerance=tolerance)
    exact = [4 * math.log(3 - 4 * nu) / (1 - 2 * nu), 16 / 3]
    assert terms(welded)[0, :2] == pytest.approx(exact, rel=welded.error.item())
    relaxed = ss.impedance(site, ss.Cylinder(1, contact="relaxed"), tolerance=tolerance)
    exact = [4 / (1 - nu), 16 / 3, 8 / (2 - nu), 8 / (3 - 3 * nu), 0]
    assert terms(relaxed)[0] == pytest.approx(exact, rel=relaxed.error.item())
    assert max(welded.error, relaxed.error) <= tolerance


@pytest.mark.parametrize("depth", [0, 1])
def test_at_high_frequency_the_surface_sends_out_plane_waves(depth):
    vp, pi = 2, math.pi
    dashpots = [
        vp * pi + 2 * pi * depth,
        pi / 2 + 2 * pi * depth,
        pi + (vp + 1) * pi * depth,
        vp * pi / 4 + pi * depth + (vp + 1) * pi * depth**3 / 3,
    ]
    result = ss.impedance(stratum(), ss.Cylinder(1, depth), hertz(40), tolerance=1e-2)
    assert terms(result)[0, :4].imag / 40 == pytest.approx(dashpots, rel=0.015)


def test_slight_radiation_keeps_its_own_accuracy():
    """Reissner and Sagoci's disk has Im K/K⁰ = 4·a0³/(9π) at low frequency."""
    a0 = np.array([0.001, 0.01, 0.03])
    result = ss.impedance(stratum(), ss.Cylinder(1), hertz(a0))
    assert result.torsion.imag.values == pytest.approx(16 / 3 * 4 * a0**3 / (9 * math.pi), rel=0.03)


def test_embedded_torsion_meets_lucos_solution():
    """The ratios to a surface disk in Table 7 of Kausel and Ushijima (1979)."""
    found = [ss.impedance(stratum(), ss.Cylinder(1, e)).torsion.item() for e in (0.5, 1, 1.5)]
    assert np.array(found) * 3 / 16 == pytest.approx([2.48, 3.73, 4.94], rel=0.003)
