"""The equivalent-linear site response, against closed forms and other programs."""

import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.special import jv

import soilspring as ss
from records import STEP, G, earthquake, noise
from soilspring import GradedLayer
from soilspring._response.ground import iteration

PYSTRATA, SHAKE = (
    json.loads(Path(__file__).with_name(name).read_text())
    for name in ("pystrata.json", "shake91.json")
)
SOIL = ss.Layer(20, vs=200, poisson=0.3, density=1800, damping=0.05)
ROCK = ss.Layer(math.inf, vs=900, poisson=0.25, density=2300, damping=0.01)
SAND = ss.Curves.darendeli(mean_stress=100e3)
CONTROLS = ("outcrop", "surface", 7.0, 20.0, 26.0)
PULSE = np.pad(np.diff(np.exp(-0.5 * (np.arange(-40, 41) / 3) ** 2), 2), (300, 3717))


def respond(layers, record, **options):
    return ss.site_response(ss.Site(layers), record, time_step=STEP, **options)


def amplification(layers, **options):
    """Frequencies from 0.5 to 10 Hz, and the surface's motion over the record's at each."""
    surface = respond(layers, PULSE, **options).surface.values
    frequency = np.fft.rfftfreq(8192, STEP)
    band = (frequency > 0.5) & (frequency < 10)
    return frequency[band], np.fft.rfft(surface, 8192)[band] / np.fft.rfft(PULSE, 8192)[band]


def over_the_exact(control):
    """The amplification of one layer on a half-space, over its closed form."""
    frequency, found = amplification([SOIL, ROCK], control=control)
    soil, rock = (it.vs * np.sqrt(1 + 2j * it.damping) for it in (SOIL, ROCK))
    omega, contrast = 2 * np.pi * frequency, SOIL.density * soil / (ROCK.density * rock)
    cos, sin = np.cos(omega * 20 / soil), contrast * np.sin(omega * 20 / soil)
    motion = {
        "outcrop": cos + 1j * sin,
        "surface": 1,
        7: np.cos(omega * 7 / soil),
        20: cos,
        26: cos * np.cos(omega * 6 / rock) - sin * np.sin(omega * 6 / rock),
    }
    return found * motion[control]


@pytest.mark.parametrize("control", CONTROLS)
def test_one_layer_on_a_half_space_has_the_exact_amplification(control):
    np.testing.assert_allclose(over_the_exact(control), 1, rtol=5e-3)


def test_a_modulus_that_grows_from_zero_has_the_exact_amplification():
    layer = GradedLayer(
        20, shear_modulus=(0, 1800 * 400**2), poisson=0.3, density=1800, damping=0.05
    )
    frequency, found = amplification([layer])
    exact = 1 / jv(0, 2 * 2 * np.pi * frequency * 20 / (400 * np.sqrt(1 + 0.1j)))
    np.testing.assert_allclose(found, exact, rtol=0.03)
    assert respond([layer], PULSE).site == ss.Site([layer])


def test_a_slow_motion_strains_the_soil_as_its_weight_would():
    slow = np.sin(np.linspace(0, 2 * np.pi, 4000)) ** 3
    strain = respond([SOIL], slow).profile.peak_strain.item()
    assert strain == pytest.approx(10 / 200**2, rel=0.02)


def pystratas_case(case):
    """Our answer, and the layers' curves."""
    rows = PYSTRATA["layers"]
    layers = [ss.Layer(h, vs=vs, density=rho, poisson=0.3) for h, vs, rho, *_ in rows]
    curves = [
        ss.Curves.darendeli(mean_stress=stress, plasticity_index=index, ocr=ocr)
        for *_, index, ocr, stress in rows
    ]
    answer = respond(
        [*layers, ss.Layer(math.inf, poisson=0.3, **PYSTRATA["rock"])],
        earthquake(case["peak"]),
        control=case["control"],
        curves=[*curves, None],
        split=False,
    )
    return answer, curves


@pytest.mark.parametrize("case", PYSTRATA["cases"], ids=lambda case: str(case["control"]))
def test_strong_shaking_agrees_with_pystrata(case):
    answer, curves = pystratas_case(case)
    ours = [curves[4].modulus_ratio[:151:30], curves[4].damping[:151:30]]
    np.testing.assert_allclose(ours, PYSTRATA["curves_of_layer_5"], rtol=1e-4)
    assert min(case["modulus_ratio"]) < 0.4
    for name in ("modulus_ratio", "damping", "peak_strain"):
        np.testing.assert_allclose(answer.profile[name][:-1], case[name], rtol=0.01)
    error = abs(answer.surface.values[200:800:20] - case["surface"]).max()
    assert error < 2e-3 * case["surface_peak"]


def test_shake91s_final_profile_has_its_amplification():
    """The example's record is not ours to ship, so this starts from its printed strains."""
    given, printed = SHAKE["problem"], np.array(SHAKE["values"]["layers"])
    foot, kcf = 0.3048, 16018.46
    layers = []
    rows = zip(*(given[k] for k in ("thickness_ft", "vs_fps", "weight_kcf", "soil")), strict=True)
    for (h, vs, weight, soil), (_, strain, damping, _, ratio) in zip(rows, printed, strict=True):
        layer = ss.Layer(h * foot, vs=vs * foot, density=weight * kcf, poisson=0.3)
        curves = ss.Curves(
            np.divide(given["strain_pct"], 100),
            given[f"G_{soil}"],
            np.divide(given["damping_pct"], 100),
        )
        search = iteration.Iteration([layer], [curves], None, 0.5)
        (found,), (beta,) = search._properties(np.log([strain / 100]))
        assert (found, beta) == pytest.approx((ratio, damping), abs=1e-3)
        layers.append(replace(layer._scaled(found), damping=beta))
    rock = ss.Layer(math.inf, vs=4000 * foot, density=0.14 * kcf, poisson=0.3, damping=0.01)
    frequency, found = amplification([*layers, rock])
    assert abs(found).max() == pytest.approx(3.44, rel=0.01)
    assert frequency[abs(found).argmax()] == pytest.approx(2.12, rel=0.02)


def test_deconvolving_the_surface_gives_the_same_site():
    up = respond([SOIL, ROCK], earthquake(0.1), curves=[SAND, None])
    down = ss.site_response(
        ss.Site([SOIL, ROCK]), up.surface, control="surface", curves=[SAND, None]
    )
    assert len(up.site.layers) == 11
    assert up.site.bottoms[-2] == pytest.approx(20)
    assert down.surface.equals(up.surface)
    np.testing.assert_allclose(down.profile.modulus_ratio, up.profile.modulus_ratio, rtol=0.01)


def test_the_surface_rings_on_after_a_short_record():
    short, long = (respond([replace(SOIL, damping=0.005)], PULSE[:n]).surface for n in (400, 4096))
    assert short.size > 2000
    np.testing.assert_allclose(short, long[: short.size], atol=5e-3 * abs(long).max().item())


def test_pore_water_keeps_its_vp():
    wet = ss.Layer(10, vs=200, vp=1550, density=2000)
    answer = respond([SOIL, wet], earthquake(0.1), curves=[SAND, SAND], split=False)
    assert answer.profile.modulus_ratio.max() < 0.8
    assert answer.site.layers[0].poisson == 0.3
    assert answer.site.layers[1].vp == pytest.approx(1500)


def test_the_mean_stress_is_effective():
    site = ss.Site([SOIL, ROCK])
    assert site.mean_stress(10, k0=1) == pytest.approx(18000 * G)
    assert site.mean_stress(22, water_table=2) == pytest.approx((40600 - 20000) * G * 2 / 3)


@pytest.mark.parametrize("suffix", [".csv", ".h5", ".nc", ".json"])
def test_the_saved_profile_is_read_back_exactly(tmp_path, suffix):
    answer = respond([replace(SOIL, name="=sand"), ROCK], earthquake(0.1), curves=[SAND, None])
    ss.save(answer.profile, path := tmp_path / f"soft{suffix}")
    assert ss.read_profile(path) == answer.site
    assert ss.read_profile(path, base="rigid").depth == pytest.approx(20)


def test_a_site_with_no_layers_or_no_shaking():
    np.testing.assert_allclose(respond([ROCK], PULSE).surface, PULSE, atol=1e-12)
    assert respond([SOIL], np.zeros(10), curves=[SAND]).profile.modulus_ratio.min() > 0.99


def warned(*arguments, **options):
    with pytest.warns(ss.AccuracyWarning) as caught:
        answer = respond(*arguments, **options)
    assert answer.profile.attrs["warnings"] == "\n".join(str(it.message) for it in caught)
    assert np.isfinite(answer.surface).all()
    return answer.profile.attrs["warnings"]


def test_what_cannot_be_trusted_is_warned_of(monkeypatch):
    assert "does not hold beyond 1%" in warned([SOIL], earthquake(0.8), curves=[SAND])
    short = ss.Curves([1e-6, 1e-5], [1, 0.9], [0.01, 0.02])
    assert "beyond the curves' last strain" in warned([SOIL], earthquake(0.1), curves=[short])
    assert "still rings" in warned([replace(SOIL, damping=0)], PULSE)
    monkeypatch.setattr(iteration, "MOST_ITERATIONS", 2)
    assert "did not converge in 2 steps" in warned([SOIL], earthquake(0.1), curves=[SAND])


def test_deconvolution_that_blows_up_is_warned_of_and_cured_by_a_filter():
    deep, rough = [replace(SOIL, thickness=100, damping=0.15), ROCK], noise(2000)
    assert "deconvolution blew up" in warned(deep, rough, control="surface")
    assert not respond(deep, rough, control="surface", low_pass=3).profile.attrs["warnings"]


@pytest.mark.parametrize(
    ("layers", "options", "message"),
    [
        ([SOIL], {"control": 21}, "21 m is below the site"),
        ([SOIL], {"control": -1}, "control depth is -1"),
        ([SOIL], {"control": "rock"}, "'outcrop', 'surface' or a depth"),
        ([SOIL, ROCK], {"curves": [SAND]}, "lists 1, but must list one for each of the site's 2"),
        ([SOIL], {"curves": SAND}, "is not a list"),
        ([SOIL], {"curves": ["sand"]}, "must be Curves or None"),
        ([SOIL, ROCK], {"curves": [SAND, SAND]}, "is a half-space"),
        ([SOIL], {"strain_ratio": 65}, "strain_ratio is 65"),
        ([GradedLayer(9, vs=(0, 200), poisson=0.3, density=1800)], {}, "no wave ever reaches"),
        ([SOIL], {"low_pass": 0}, "low_pass is 0"),
    ],
)
def test_bad_input(layers, options, message):
    with pytest.raises(ss.InputError, match=message):
        respond(layers, PULSE, **options)
