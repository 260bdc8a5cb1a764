"""Pais and Kausel's and Gazetas's formulas, for a rectangle and on a circle.

The values for a square, and Gazetas's worked example, are as quoted in mohammedbala/sassi-edu.
"""

import json
import math
import warnings

import numpy as np
import pytest

import soilspring as ss
from program import run_program
from soils import stratum

SOIL = ss.Site([ss.Layer(math.inf, vs=1, poisson=1 / 3, density=1)])
AXES = ("z", "y", "x", "rz", "ry", "rx")

pytestmark = pytest.mark.filterwarnings("error")


def rectangle(length=2, a0=0, width=2, site=SOIL, **options):
    """With B = 1."""
    found = ss.formulas.rectangle_impedance(site, length, width, a0 / (2 * math.pi), **options)
    return {name: values.item() for name, values in found.items()}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("pais-kausel", [7.05, 5.52, 5.52, 8.31, 6, 6]),
        ("gazetas", [6.81, 5.4, 5.4, 8.3471, 5.5836, 5.3975]),
    ],
)
def test_a_square_has_the_quoted_springs(name, expected):
    assert [rectangle(name=name)[axis] for axis in AXES] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("axis", "modifier", "damping"),
    [("z", 0.8898, 0.9565), ("ry", 0.7088, 0.2613), ("rz", 0.7566, 0.1961), ("x", 1, 0.5435)],
)
def test_pais_and_kausel_have_the_quoted_dynamic_values(axis, modifier, damping):
    value = rectangle(a0=1.5)[axis]
    assert value.real / rectangle()[axis] == pytest.approx(modifier, abs=1e-4)
    assert value.imag / value.real / 2 == pytest.approx(damping, abs=1e-4)


def test_gazetas_has_the_dynamic_factors_of_his_worked_example():
    site = stratum(math.inf, poisson=0.4)
    static, moving = (rectangle(6.4, a0, site=site, name="gazetas") for a0 in (0, 1.23))
    factors = [(moving[axis] / static[axis]).real for axis in ("z", "rx", "rz")]
    assert factors == pytest.approx([0.92, 0.754, 0.83], abs=0.006)


def test_pais_and_kausels_dashpots_tend_to_plane_waves_from_every_face():
    length, e, vp, a0 = 3, 0.8, 2, 1e4
    found = rectangle(2 * length, a0, embedment=e)
    sides, ends = 4 * length * e, 4 * e
    torsion = 4 / 3 * (length**3 + length) + sides * (1 + vp * length**2 / 3)
    expected = {
        "x": 4 * length + sides + vp * ends,
        "y": 4 * length + vp * sides + ends,
        "z": vp * 4 * length + sides + ends,
        "rz": torsion + ends * (length**2 + vp / 3),
    }
    assert {axis: found[axis].imag / a0 for axis in expected} == pytest.approx(expected)


@pytest.mark.parametrize(("a0", "embedment"), [(0, 0), (0, 0.5), (1, 0)])
def test_the_two_sets_agree_on_a_long_rectangle(a0, embedment):
    warnings.filterwarnings("ignore", "the transcriptions")
    one, other = (rectangle(6, a0, embedment=embedment, name=n) for n in ("pais-kausel", "gazetas"))
    assert [one[axis] for axis in AXES] == pytest.approx([other[axis] for axis in AXES], rel=0.3)


@pytest.mark.parametrize(
    ("length", "axes"), [(2, AXES), (6, ("z", "rz", "rx"))], ids=["square", "long"]
)
def test_gazetas_has_the_embedment_factors_of_asce_41(length, axes):
    """As transcribed in The-Studio-of-Sadiq/SAEngine, which takes whole sides."""
    warnings.filterwarnings("ignore", "the transcriptions")
    width, e = 2, 1.5
    sides, walls = width / length, e * (width + length) / (width * length)
    sliding = (1 + 0.21 * (e / width) ** 0.5) * (1 + 1.6 * (e / 2 * walls / length) ** 0.4)
    expected = {
        "x": sliding,
        "y": sliding,
        "z": (1 + e / (21 * width) * (2 + 2.6 * sides)) * (1 + 0.32 * walls ** (2 / 3)),
        "rx": 1 + 2.5 * e / width * (1 + 2 * e / width * sides**0.5),
        "ry": 1 + 1.4 * (e / length) ** 0.6 * (1.5 + 3.7 * (e / length) ** 1.9),
        "rz": 1 + 2.6 * (1 + sides) * (e / width) ** 0.9,
    }
    surface, embedded = (rectangle(length, embedment=each, name="gazetas") for each in (0, e))
    for axis in axes:
        assert embedded[axis] / surface[axis] == pytest.approx(expected[axis], rel=0.01), axis


def test_turning_a_rectangle_exchanges_x_and_y():
    along, across = rectangle(6, 1, embedment=1), rectangle(2, 1, width=6, embedment=1)
    assert along["ry"].real > 3 * along["rx"].real
    for one, other in [("x", "y"), ("rx", "ry"), ("coupling_x", "coupling_y"), ("z", "z")]:
        assert (along[one], along[other]) == (across[other], across[one])


def test_units_and_damping():
    site = ss.Site([ss.Layer(math.inf, vs=200, poisson=1 / 3, density=2000, damping=0.05)])
    found = ss.formulas.rectangle_impedance(site, 12, 8, 50 / (2 * math.pi), embedment=2)
    unit = rectangle(3, 1, embedment=0.5)
    for name, power in {"x": 1, "coupling_y": 2, "rz": 3}.items():
        assert found[name].item() == pytest.approx(unit[name] * 8e7 * 4**power * (1 + 0.1j))


@pytest.mark.parametrize("name", ["pais-kausel", "gazetas"])
def test_the_equivalent_square_is_near_the_solvers_cylinder(name):
    solved = ss.impedance(SOIL, ss.Cylinder(1, 0.5), tolerance=0.01)
    found = ss.formulas.static(name, depth_ratio=math.inf, embedment_ratio=0.5, poisson=1 / 3)
    for term in ("vertical", "torsion", "sway", "rocking"):
        assert found[term] == pytest.approx(solved[term].item().real, rel=0.15), term
    assert np.isnan(found["coupling"]) if name == "gazetas" else found["coupling"] > 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"site": stratum(3)}, "rock at a depth of 3 B"),
        ({"embedment": 2.5}, "E/B is 2.5"),
        ({"width": 10}, "L/B is 5"),
        ({"name": "gazetas", "a0": 3, "length": 10}, "a0 is 3 and L/B is 5"),
        ({"name": "gazetas", "length": 4, "embedment": 1}, "transcriptions of 'gazetas' disagree"),
    ],
)
def test_a_doubtful_case_is_warned_of_at_the_callers_line(options, message):
    with pytest.warns(UserWarning, match=message) as caught:
        rectangle(**options)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"name": "gazetas", "a0": 1, "embedment": 1}, "only static for an embedded"),
        ({"name": "kausel-1979"}, "'pais-kausel', 'gazetas'"),
        ({"width": 0}, "width is 0"),
        ({"site": stratum(3), "embedment": 3}, "embedment is 3"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(ss.InputError, match=message):
        rectangle(**options)


def test_the_command_gives_a_rectangle():
    line = "formulas --vs 1 --density 1 --poisson 0.25 --damping 0 --depth inf --rectangle"
    assert "pais-kausel  6.2667e+00" in run_program(f"{line} 2,2").out
    both = run_program(f"{line} 2,2,1 --formula gazetas --formula pais-kausel --json").out
    assert json.loads(both)["attrs"]["embedment"] == 1
    for wrong in ("2", "2,2 --embedment 1"):
        assert "--rectangle takes LENGTH,WIDTH" in run_program(f"{line} {wrong}").err
