"""Groups on the command line and in case files."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import soilspring as ss
from soilspring._files.case.group import foundation_or_group
from soilspring._files.case.read import read_case
from soilspring._model.conventions import inputs_of

SOIL = "--vs 150 --depth 6 --poisson 0.3 --density 1800 --damping 0.05 --tolerance 0.02"
SITE = ss.Site([ss.Layer(6, vs=150, poisson=0.3, density=1800, damping=0.05)])
PAIR = f"{SOIL} --radius 1 --grid 1x2 --spacing 4"
PILE = (
    "[foundation]\nradius = 0.3\nlength = 5\nyoungs_modulus = 3e10\npoisson = 0.2\ndensity = 2400\n"
)
SURVEY = """Pile;Easting;Northing;Type
N1;500000,0;6000000,0;A
N2;500004,5;6000000,0;A
S1;500000,0;6000006,0;B
"""
TRIANGLE = ss.Group(ss.Cylinder(1), [(-1.5, -2), (3, -2), (-1.5, 4)])
ROOT = Path(__file__).parents[2]


def described(text):
    Path("piles.csv").write_text(SURVEY)
    Path("case.toml").write_text(text)
    return foundation_or_group(read_case(Path("case.toml"), {}))[0]


def test_layouts_and_members_that_differ(run):
    pile = ss.Pile(0.3, 5, youngs_modulus=3e10, poisson=0.2, density=2400)
    assert described(f"{PILE}[group]\ncircle = [5, 2.5]") == ss.Group.circle(pile, 5, 2.5)
    grid = """[group]
        grid = [2, 3]
        spacing = [3, 4]
        members = [
            { which = [1, "5:6"], length = 4 },
            { which = 2, type = "Caisson", radius = 1, length = 2 },
        ]"""
    short = replace(pile, length=4)
    members = [short, ss.Caisson(1, 2), pile, pile, short, short]
    assert described(PILE + grid) == ss.Group.grid(members, 2, 3, (3, 4))
    listed = '[group]\npositions = "piles.csv"\norigin = [500000, 6000000]\n[[group.members]]\n'
    found = described(f'{PILE}{listed}which = ["B", "n1"]\nlength = 4')
    assert found == ss.Group([short, pile, short], [(0, 0), (4.5, 0), (0, 6)])


@pytest.mark.parametrize(
    ("group", "message"),
    [
        ("grid = [2, 2]", "line 8.*needs its spacing"),
        ("grid = [2, 2.5]\nspacing = 3", "columns is 2.5"),
        ("grid = [30, 30]\nspacing = 3", "900 members"),
        ("circle = [4, 3]\nspacing = 3", "spacing does not go with circle"),
        ("origin = [0, 0]", "no layout"),
        ("positions = [0, 3]", "pairs such as"),
        ('positions = "piles.csv"', "--origin centroid"),
        ("circle = [4, 3]\nmembers = [{ which = 5 }]", "line 9.*from 1 to 4"),
        ("circle = [4, 3]\nmembers = [{ length = 5 }]", "need which"),
        ("circle = [4, 3]\nmembers = [{ which = 1 }, { which = 1 }]", "member 1 is in two"),
        ("circle = [4, 3]\n[[group.members]]\nwhich = 1\nlength = -1", "line 11.*length is -1"),
        (
            'positions = "piles.csv"\norigin = "centroid"\nmembers = [{ which = "A", radius = 3 }]',
            r"1 \(N1\) at .* 2 \(N2\) at .* overlap",
        ),
    ],
)
def test_a_bad_group_is_refused_where_it_is_given(run, group, message):
    with pytest.raises(ss.InputError, match=message):
        described(f"{PILE}[group]\n{group}")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"field {PAIR}", "takes one foundation, not a group"),
        (f"forces {PAIR} --mode sway", "soilspring shares"),
        (f"formulas {PAIR}", "are for equal piles"),
        (f"shares {SOIL} --radius 1", "there is no group"),
        (f"shares {PAIR} --force 1,2", "must be X,Y,Z"),
        (f"impedance {PAIR} --embedment 7", "members 1, 2: embedment is 7"),
        (f"impedance {SOIL} --radius 0.3 --positions mm.csv", "--positions-units mm"),
        (f"impedance {SOIL} --radius 0.3 --positions mm.csv -o mm.csv", "an input of this run"),
    ],
)
def test_commands_refuse_with_the_reason(run, line, message):
    Path("mm.csv").write_text("x,y\n-1500,0\n1500,0\n")
    status, _, err = run(line)
    assert status == 2
    assert message in err


def test_a_surveyed_group_gives_the_library_s_matrix_and_a_report(run):
    Path("piles.csv").write_text(SURVEY.replace("S1", "<b>S1"))
    layout = "--radius 1 --positions piles.csv --origin centroid --frequency 0,8"
    status, out, err = run(f"impedance {SOIL} {layout} -o k.h5 -o k.html")
    assert status == 0, err
    saved, expected = ss.load("k.h5"), ss.impedance(SITE, TRIANGLE, [0, 8], tolerance=0.02)
    assert inputs_of(saved)[1] == TRIANGLE
    assert (saved.kind, set(saved)) == ("impedance", set(expected))
    assert abs(saved.matrix - expected.matrix).max() < 0.02 * abs(expected.matrix).max()
    assert "the centroid, (500001.5, 6000002) m" in saved.notes
    assert "several types" in err
    page = Path("k.html").read_text("utf-8")
    assert f"{saved.matrix.sel(force='rx', motion='ry').real.values[1]:.4e}" in out
    assert "Efficiency" in page
    assert "&lt;b&gt;S1" in page


def test_the_members_forces_balance_the_load(run):
    load = "--force 0,0,-1e6 --moment 0,3e6,0 --output-units kN-m"
    status, out, _ = run(f"shares {PAIR} {load} -o f.csv -o f.png -o f.xlsx")
    assert status == 0
    forces = pd.read_csv("f.csv").pivot(index="x", columns="force", values="member_force_real")
    assert forces.z.sum() == pytest.approx(-1e6)
    assert (forces.ry - forces.z * forces.index).sum() == pytest.approx(3e6, rel=1e-3)
    assert f"{forces.z[2] / 1e3:.4e}" in out
    sheet = pd.read_excel("f.xlsx")
    np.testing.assert_allclose(sheet["member_force_ry_real (kN m)"], forces.ry / 1e3)


def test_the_interaction_matrix_is_written_whole(run):
    assert run(f"interaction {PAIR} --frequency 3 -o k.json").status == 0
    expected = ss.interaction_matrix(
        SITE, ss.Group.grid(ss.Cylinder(1), 1, 2, 4), 3, tolerance=0.02
    )
    xr.testing.assert_allclose(ss.load("k.json"), expected)


def test_motion_shows_what_a_lack_of_symmetry_adds(run):
    Path("piles.csv").write_text(SURVEY)
    layout = "--radius 1 --embedment 1 --positions piles.csv --origin centroid"
    status, out, _ = run(f"motion {SOIL} {layout} --frequency 12 -o m.png")
    assert status == 0
    assert "cross sway" in out


def test_a_response_is_on_the_cap_s_matrix_and_its_report_names_the_group(run):
    block = "--mass 1 --rocking-inertia 1 --torsion-inertia 1 --force 0,0,1e6 --frequency 0"
    assert run(f"response {PAIR} {block} -o r.h5 -o r.html").status == 0
    k = ss.impedance(SITE, ss.Group.grid(ss.Cylinder(1), 1, 2, 4), tolerance=0.02).matrix
    moved = ss.load("r.h5").displacement.sel(motion="z").item()
    assert moved == pytest.approx(1e6 / k.sel(force="z", motion="z").item(), rel=0.02)
    assert "2 members under a rigid cap" in Path("r.html").read_text("utf-8")


def test_bounds_and_batches_take_the_group(run):
    assert run(f"impedance {PAIR} --modulus-factor 1,2 -o k.h5").status == 0
    bounds = ss.load("k.h5").matrix.sel(force="z", motion="z").values.ravel()
    assert bounds[1] == pytest.approx(2 * bounds[0])
    assert run(f"batch {PAIR} --vary spacing=4,8 --workers 1 -o b.h5").status == 0
    spaced = ss.load("b.h5").matrix.sel(force="z", motion="z").values.ravel()
    assert spaced[0] == pytest.approx(bounds[0])
    assert abs(spaced[1]) > abs(spaced[0])


@pytest.mark.parametrize(("job", "count"), [("piled-machine", 6), ("piled-turbine", 16)])
def test_the_examples_run(run, job, count):
    folder = shutil.copytree(ROOT / "examples" / job, Path(job))
    status, _, err = run("shares --frequency 0 --tolerance 0.05 -o s.h5", folder / "case.toml")
    assert status == 0
    assert "Warning" not in err
    vertical = ss.load("s.h5").share.sel(force="z", load="z").real
    np.testing.assert_allclose(vertical, 1 / count, rtol=0.15)
