"""The numbers in the guides' sentences and tables are the computed ones, or the code's own limits.

Each entry gives the words as they stand in a page. A limit or an input is written into them, and
each ``{}`` stands for a figure that the entry's function computes.
"""

import json
import math
import re
from inspect import signature

import numpy as np
import pytest
from scipy.special import gamma, jv

import soilspring as ss
from ground import test_site_response as ground
from manual import PAGES
from opensees_trials import trial
from quoted import check, figures_of, text_of
from records import earthquake
from soils import stratum
from soilspring._analysis import shown
from soilspring._cli import values as lists
from soilspring._files.exports import opensees
from soilspring._files.profile import layers, plausibility, read
from soilspring._files.record import read as records
from soilspring._model import curves, group, velocities
from soilspring._model.foundation import section
from soilspring._response import code_style, doubts, equations, stored
from soilspring._response import earthquake as quake
from soilspring._response.ground import doubts as ground_doubts
from soilspring._response.ground import iteration, sublayers
from soilspring._studies.lumped import assembly

README = "../README.md"
ENTRIES = []
"""A page, its words, and a function that gives their figures."""


def states(page, *sentences):
    ENTRIES.extend((page, words, tuple) for words in sentences)


def quotes(page, words):
    return lambda figures: ENTRIES.append((page, words, figures))


def span(name, scale=1):
    return " to ".join(f"{scale * end:,g}" for end in plausibility.LIMITS[name])


states(README, f"within {signature(ss.impedance).parameters['tolerance'].default:.1%} by default")
states(README, f"up to {group.MAX_MEMBERS} vertical members")
states(
    "exports.md",
    f"from {opensees.SPARE_TAG}.",
    f"{opensees._PENALTY_OVER_SPRING:,g} times its stiffest spring",
)
states("foundations.md", f"at most {section.MAX_BLOCKS} blocks")
states("groups.md", f"have {group.MAX_MEMBERS} members", f"passes {shown._NEGLIGIBLE:.1%} of")
states(
    "input-files.md",
    f"within {layers._SHARE:.0%}, or {layers._MARGIN['poisson']} in ν",
    f"| Vs | {span('vs')} m/s",
    f"| Vp | {span('vp')} m/s",
    f"| density | {span('density')} kg/m³",
    f"up to {plausibility.LIMITS['damping'][1]:.0%}; a column in % must pass "
    f"{plausibility._LEAST_PERCENT} ",
    f"{read._LARGEST_FILE >> 20} MB of text and {read._MOST_ROWS:,} rows",
    f"up to {records._LARGEST_FILE >> 20} MB.",
    f"above {records._STRONGEST_SHAKING / ground.G:g} g unless",
)
states("lumped.md", f"There are at most {assembly.MOST_UNKNOWNS} in all")
states("motion.md", f"levelling off at {code_style.LEVEL}.")
states("reference.md", f"at most {lists.LONGEST_LIST:,} values")
states(
    "response.md",
    f"holds {quake.SOLVED_ENERGY:.1%} of the record's energy",
    f"at most {quake.HIGHEST_BY_DEFAULT:g} Hz",
    f"over {doubts.LARGE_UNSOLVED:.0%} raises",
    f"Above {equations.LARGE_ERROR:.0%} it raises",
    f"of {stored.FEWEST_FREQUENCIES} frequencies or more",
)
states(
    "site-response.md",
    f"each part in {sublayers._CROSSING_TIME} s",
    f"({curves.LEAST_STRESS / 1e3:g} kPa at least)",
    f"steps in Vs of {sublayers._VS_STEP:.0%} at most",
    f"{iteration.TOLERANCE:.1%} from that of its strain after {iteration.MOST_ITERATIONS} steps",
    f"a peak strain passes {ground_doubts.LARGEST_STRAIN:.0%}",
    "strains from 0.04% to 1%, according to",  # the cited paper's
)
states(
    "soil.md",
    f"Vp of {velocities.SATURATED_VP:,g} m/s or more",
    f"that of water, {velocities.WATER_VP:,g} m/s",
)


@quotes(README, "all {} mesh values and {} damping values")
def _():
    study = ss.study()
    meshes = abs(study.meshes.stiffness - study.meshes.printed)
    damping = abs(study.damping.c - study.damping.printed)
    check(figures_of("validation.md", "difference {}, in values printed to"), [meshes.max()])
    check(figures_of("validation.md", "coefficients | largest difference {} |"), [damping.max()])
    return (meshes < 0.01).sum(), (damping < 0.001).sum()  # the last digits printed


@quotes(README, "On {} random sites, sweeps and groups")
def _():
    """The benchmark takes too long, so this holds the README to its table."""
    table = {name: cells for name, *cells in rows_of_benchmark()}
    assert round(max(map(float, table["largest difference, in tolerances"])), 1) <= 0.5
    return [sum(int(cell.split()[-1]) for cell in table["cases within the tolerance"])]


def rows_of_benchmark():
    rows = re.findall(r"(?m)^\| (.+) \|$", text_of("validation.md"))
    return [row.split(" | ") for row in rows]


@quotes(README, "off by up to {} at ν = 1/3. A new set, short enough for a spreadsheet")
def _():
    cells = {"depth_ratio": [2, 4, math.inf], "embedment_ratio": [0, 0.5, 1, 1.5], "poisson": 1 / 3}
    found = ss.audit(ss.table(**cells, workers=1), formulas="kausel-1979").worst_error
    return [abs(found.sel(term=["vertical", "torsion", "sway", "rocking"])).max()]


@quotes(README, "stays within {}, for rigid caissons too")
def _():
    """That page's figure is held to the solver."""
    (figure,) = figures_of("formulas.md", "thin rigid skirt, within {} ")
    return [float(figure.rstrip("%")) / 100]


def disk(poisson, radius=1, **contact):
    return ss.impedance(stratum(math.inf, poisson=poisson), ss.Cylinder(radius, **contact)).real


@quotes("conventions.md", "welding stiffens the vertical term by {} at ν = 1/3")
def _():
    return (disk(1 / 3) / disk(1 / 3, contact="relaxed")).vertical.values - 1


@quotes("questions.md", "stiffness 4.609 GB/(1 − ν). Its circle is {} too soft")
def _():
    return 1 - disk(0.3, math.sqrt(4 / math.pi), contact="relaxed").vertical.values * 0.7 / 4.609


for formula, square in {
    "(4LB/π)^(1/2)": (4 / math.pi) ** 0.5,
    "(16LB³/3π)^(1/4)": (16 / (3 * math.pi)) ** 0.25,
    "(16L³B/3π)^(1/4)": (16 / (3 * math.pi)) ** 0.25,
    "(8LB(L² + B²)/3π)^(1/4)": (8 * 2 / (3 * math.pi)) ** 0.25,
}.items():
    states("questions.md", f"| {formula} | {square:.3f} B |")

states(
    "exports.md",
    f"`1e12 1e12`, a rocking spring of 3.5e11 N m/rad is {1 - 1 / (1 + 3.5e11 / 1e12):.0%} too",
)
states(
    "lumped.md",
    f"{4 * 0.05 / math.pi * math.log(20):.0%} for 5% damping over a band of 1 to 20",
    "600 t carries a stiff storey of 1,500 t at 12 m, with 5% damping and a fixed-base period of "
    "0.15 s",
)
BUILDING = {"block": 6e5, "inertia": 8e6, "mass": 1.5e6, "height": 12}
STOREY = {"period": 0.15, "damping": 0.05}
PEAKS = ("drift", "relative_sway", "relative_rocking", "soil_shear", "soil_moment")


def uniform(depth, damping):
    return ss.Site([ss.Layer(depth, vs=200, poisson=0.35, density=1900, damping=damping)])


@quotes("lumped.md", "| {} plus {} times the site's largest damping")
def _():
    low, high = (
        ss.lumped_model(
            ss.impedance(uniform(5, damping), ss.Cylinder(2), np.linspace(0, 2, 21), tolerance=0.01)
        ).attrs["error_limit"]
        for damping in (0, 0.1)
    )
    return low, (high - low) / 0.1


def errors_in_opensees(site, foundation, count):
    """The worst among the peaks, with the default band and with one around the structure."""
    response = ss.earthquake_response(
        site,
        foundation,
        earthquake(0.2, 800),
        time_step=0.01,
        mass=ss.Mass(6e5, rocking_inertia=8e6, torsion_inertia=8e6),
        structure=ss.Oscillator(1.5e6, 12, **STOREY),
        max_frequency=20,
        period=1,
        tolerance=3e-3,
    )
    sweep = ss.impedance(site, foundation, np.linspace(0, 20, count), tolerance=3e-3)
    steps = {"along": 2, "step": 0.0025, "steps": 4 * response.time.size}
    first = 1 / response.effective_period.item()
    ss.export(response, "motion.py")
    for band in (None, (2 / 3 * first, min(6 * first, 20))):
        ss.export(ss.lumped_model(sweep, band=band), "foundation.py")
        found = trial(
            "foundation.py", "building", "motion.py", json.dumps(BUILDING | STOREY | steps)
        )
        yield max((found[name] / abs(response[name]).max().item() - 1 for name in PEAKS), key=abs)


@quotes("lumped.md", "undamped half-space; R = 6 m, embedded 4 m | {} | {} |")
def _():
    return errors_in_opensees(uniform(math.inf, 0), ss.Cylinder(6, 4), 41)


@quotes("lumped.md", "the same with 5% damping | {} | {} |")
def _():
    return errors_in_opensees(uniform(math.inf, 0.05), ss.Cylinder(6, 4), 41)


@quotes("lumped.md", "15 m on rock with 5% damping; R = 5 m, on the surface | {} | {} |")
def _():
    return errors_in_opensees(uniform(15, 0.05), ss.Cylinder(5), 201)


@quotes("site-response.md", "with each kind of control | {} in the amplification")
def _():
    return [max(abs(ground.over_the_exact(control) - 1).max() for control in ground.CONTROLS)]


@quotes("site-response.md", "power 0.25 to 1 of the depth, up to 10 Hz | {} in the amplification")
def _():
    errors = []
    for power in (0.25, 0.5, 0.75, 1):
        soil = {"exponent": power, "poisson": 0.3, "density": 1800, "damping": 0.05}
        layer = ss.GradedLayer(20, shear_modulus=(0, 1800 * 400**2), **soil)
        frequency, found = ground.amplification([layer])
        phase = 2 * np.pi * frequency * 20 / (400 * np.sqrt(1 + 0.1j)) / (1 - power / 2)
        order = (power - 1) / (2 - power)
        rock = gamma(1 + order) * (phase / 2) ** -order * jv(order, phase)
        errors.append(abs(found * rock - 1).max())
    return [max(errors)]


@quotes("site-response.md", "the surface | {} in G and strain, and {} in the surface's peak")
def _():
    soil, peak = [], []
    for case in ground.PYSTRATA["cases"]:
        answer, _ = ground.pystratas_case(case)
        for name in ("modulus_ratio", "peak_strain"):
            soil.append(abs(answer.profile[name][:-1] / case[name] - 1).max())
        peak.append(abs(abs(answer.surface).max() / case["surface_peak"] - 1))
    return max(soil), max(peak)


@pytest.mark.parametrize(("page", "words", "figures"), ENTRIES, ids=[it[1][:40] for it in ENTRIES])
def test_a_page_says_it(page, words, figures, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    check(figures_of(page, words), list(figures()))


def test_every_percentage_in_a_guide_has_an_entry():
    """The pages on formulas, studies and the solver's accuracy have checks of their own."""
    others = [
        "audit",
        "closed-forms",
        "formulas",
        "performance",
        "piles",
        "study",
        "tables",
        "theory",
        "validation",
    ]
    pages = [page.name for page in PAGES if page.parent.name == "docs" and page.stem not in others]
    unchecked = []
    for page in (README, *pages):
        text = re.sub(r"(?ms)^```.*?^```", "", text_of(page))
        for words in (words for its, words, _ in ENTRIES if its == page):
            text = text.replace(words.format(*figures_of(page, words)), "")
        unchecked += [f"{page}: {found}" for found in re.findall(r".{0,40}\d%", text)]
    assert unchecked == []
