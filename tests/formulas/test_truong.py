"""Truong and Moore's expressions: as printed, as a relabelling, and against the solver."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import soilspring as ss
from quoted import check, rows_of

G, DENSITY, POISSON, RADIUS, MASS = 45e6, 2000, 1 / 3, 2, 80e3
SOIL = {"shear_modulus": G, "density": DENSITY, "poisson": POISSON}
ROOT = math.sqrt(DENSITY * G)
S = 0.5  # Vs / Vp at this Poisson's ratio
OMEGA = 2 * math.pi * 10


@pytest.mark.parametrize(
    ("term", "variant", "coefficient"),
    [
        ("sway", "uniform", math.pi),  # Eq. 12
        ("sway", "rigid", 4),  # Eq. 14
        ("sway", "veletsos-wei", 2.76),  # Eq. 54
        ("vertical", "uniform", math.pi / S),  # Eq. 46
        ("vertical", "rigid", 32 / (3 * S * math.pi)),  # Eq. 47
    ],
)
def test_new_stiffness(term, variant, coefficient):
    footing = ss.formulas.truong_moore(10, term=term, variant=variant, radius=RADIUS, **SOIL)
    assert footing.new_stiffness.item() == pytest.approx(coefficient * RADIUS**2 * OMEGA * ROOT)


@pytest.mark.parametrize(("term", "spring", "ratio"), [("sway", 4.8, 1), ("vertical", 6, S)])
def test_new_damping_and_added_mass(term, spring, ratio):
    footing = ss.formulas.truong_moore([0, 10], term=term, radius=RADIUS, **SOIL)
    np.testing.assert_allclose(footing.new_damping, [math.inf, spring * G * RADIUS / OMEGA])
    added = math.pi * RADIUS**2 * ROOT / (OMEGA * ratio)
    np.testing.assert_allclose(footing.added_mass, [math.inf, added])


def test_rectangle():
    footing = ss.formulas.truong_moore(10, term="sway", variant="uniform", area=3 * 5, **SOIL)
    assert footing.new_stiffness.item() == pytest.approx(3 * 5 * OMEGA * ROOT)  # Eq. 13


@pytest.mark.parametrize("term", ["sway", "vertical"])
def test_the_new_pair_is_the_ordinary_pair_relabelled(term):
    footing = ss.formulas.truong_moore([1, 8, 14, 40], term=term, radius=RADIUS, **SOIL)
    omega = 2 * math.pi * footing.frequency
    ordinary = footing.spring - MASS * omega**2 + 1j * omega * footing.dashpot
    new = footing.new_stiffness + 1j * omega * (footing.new_damping - MASS * omega)
    np.testing.assert_allclose(new, 1j * ordinary.conj())

    response = ss.formulas.truong_moore_response(footing, mass=MASS, force=3e4)
    np.testing.assert_allclose(response.amplitude, 3e4 / abs(ordinary))
    np.testing.assert_allclose(response.lag, np.angle(ordinary, deg=True))
    np.testing.assert_allclose(response.new_phase, 90 - response.lag)


def test_amplitude_and_phase_solve_equation_52():
    footing = ss.formulas.truong_moore(10, term="sway", radius=RADIUS, **SOIL)
    viscous, elastic = footing.spring.item() / OMEGA - MASS * OMEGA, footing.new_stiffness.item()
    time = np.linspace(0.4, 0.5, 21)
    steps = solve_ivp(
        lambda t, x: (1e8 * np.sin(OMEGA * t) - elastic * x) / viscous,
        (0, 0.5),
        [0],
        t_eval=time,
        rtol=1e-9,
        atol=1e-10,
    )
    response = ss.formulas.truong_moore_response(footing, mass=MASS, force=1e8).squeeze()
    steady = response.amplitude.item() * np.sin(
        OMEGA * time - np.radians(response.new_phase.item())
    )
    np.testing.assert_allclose(steps.y[0], steady, atol=1e-7)


def test_damping_correction_is_the_correspondence_principle_to_first_order():
    spring, dashpot, damping = 4e8, 3e6, 1e-3
    result = ss.formulas.truong_moore_damping(10, spring=spring, dashpot=dashpot, damping=damping)
    modulus = 1 + 2j * damping
    change = spring * (modulus - 1) + 1j * OMEGA * dashpot * (modulus**0.5 - 1)
    found = result.spring.item() - spring + 1j * OMEGA * (result.dashpot.item() - dashpot)
    assert found == pytest.approx(change, rel=damping)


def test_distance_from_the_solver():
    """The manual's table: the amplitude over the solver's, at its lowest and its highest."""
    site = ss.Site([ss.Layer(math.inf, **SOIL)])
    frequency = np.linspace(0, 24, 25)
    solved = ss.impedance(site, ss.Cylinder(RADIUS, contact="relaxed"), frequency)
    for term, variant, *figures in rows_of("closed-forms.md", "term | variant"):
        footing = ss.formulas.truong_moore(frequency, term=term, variant=variant, radius=2, **SOIL)
        amplitude = ss.formulas.truong_moore_response(footing, mass=MASS).amplitude
        ratio = amplitude * abs(solved[term] - MASS * (2 * math.pi * frequency) ** 2)
        check(figures, [ratio.min(), ratio.max()], 1e-3)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"term": "rocking"}, "term is 'rocking'"),
        ({"term": "vertical", "variant": "veletsos-wei"}, "variant for vertical"),
        ({"area": 3}, "exactly one of radius and area"),
        ({"poisson": 0.5}, "poisson is 0.5"),
    ],
)
def test_bad_footing(changes, words):
    with pytest.raises(ss.InputError, match=words):
        ss.formulas.truong_moore(1, **{"term": "sway", "radius": 1, **SOIL, **changes})


def test_bad_correction():
    with pytest.raises(ss.InputError, match="frequency is 0"):
        ss.formulas.truong_moore_damping(0, spring=1, dashpot=1, damping=0.05)
    with pytest.raises(ss.InputError, match="each of the 3 frequencies"):
        ss.formulas.truong_moore_damping([1, 2, 3], spring=[1, 2], dashpot=1, damping=0.05)


def test_the_default_for_an_area_is_the_rigid_circle():
    footing = ss.formulas.truong_moore(10, term="sway", area=3 * 5, **SOIL)
    assert footing.new_stiffness.item() == pytest.approx(4 / math.pi * 3 * 5 * OMEGA * ROOT)


def test_the_constant_load_and_the_harmonic_one_solve_eq_52():
    footing = ss.formulas.truong_moore(10, term="sway", radius=RADIUS, **SOIL).squeeze()
    found = ss.formulas.truong_moore_response(
        footing.expand_dims("frequency"), mass=MASS, force=3, constant_force=6
    )
    phase = np.linspace(0, 6, 7) - np.radians(found.new_phase.item())
    x = found.new_offset.item() + found.amplitude.item() * np.sin(phase)
    speed = OMEGA * found.amplitude.item() * np.cos(phase)
    damping = footing.spring.item() / OMEGA - MASS * OMEGA
    force = damping * speed + footing.new_stiffness.item() * x
    assert force == pytest.approx(6 + 3 * np.sin(np.linspace(0, 6, 7)))
    assert found.offset.item() == pytest.approx(6 / footing.spring.item())


def test_the_general_conversion_is_eqs_27_to_31():
    k, f1, f2, inertia = 5e9, 0.7, 0.2, 3e5
    found = ss.formulas.truong_moore_conversion(
        10, impedance=k / (f1 - 1j * f2), term="rocking", mass=inertia
    ).squeeze()
    size = f1**2 + f2**2
    assert found.stiffness == pytest.approx(f1 * k / size - inertia * OMEGA**2)
    assert found.dashpot == pytest.approx(f2 * k / (OMEGA * size))
    assert found.new_stiffness == pytest.approx(f2 * k / size)
    assert found.new_damping == pytest.approx(f1 * k / (OMEGA * size) - inertia * OMEGA)
    assert found.new_damping.units == "N m s/rad"


@pytest.mark.parametrize(
    ("frequency", "impedance", "words"),
    [(0, 1, "divide by it"), ([1, 2], [1, 2, 3], "one for each"), (1, "stiff", "complex numbers")],
)
def test_bad_conversion(frequency, impedance, words):
    with pytest.raises(ss.InputError, match=words):
        ss.formulas.truong_moore_conversion(frequency, impedance=impedance, term="sway")
