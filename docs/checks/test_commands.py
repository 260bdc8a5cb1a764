"""The manual's shell commands run, page by page and in order, and print what it shows.

They take minutes, so they are not among the tests of the package. Run `pytest docs/checks`.
"""

import shutil
import tomllib
from pathlib import Path

import numpy as np
import pytest

from manual import PAGES, ROOT, commands, examples
from program import run_program

NOT_RUN = {"--scheduler", "--regenerate", "--audit", "study"}
"""These need a cluster, rewrite the package, take minutes, and are run by .ci/run itself."""
SWEEP = 'frequency = "0:5:0.1"\n'
SITE = '[site]\nprofile = "site.csv"\n'
FOOTING = "[foundation]\nradius = 6\nembedment = 4\n"
PILE = """[foundation]
radius = 0.4
length = 10
youngs_modulus = 30e9
poisson = 0.2
density = 2400
"""
BUILDING = """[response]
mass = 6e5
structure_mass = 1e6
structure_height = 10
structure_period = 0.3
"""
CASES = {
    "batch.md": SITE + PILE,
    "groups.md": SITE + PILE + "[group]\ngrid = [2, 2]\nspacing = 3\n",
    "response.md": SITE + FOOTING + BUILDING,
}
"""The case.toml that a page has in mind, where it is not a plain footing."""
PROFILE = """Name,Thickness (m),Vs (m/s),Poisson,Density (kg/m3),Damping (%)
sand,4,180,0.3,1800,4
clay,12,260,0.4,1900,4
rock,inf,900,0.3,2300,1
"""


def write_the_readers_files(page):
    """Stand-ins for the files that the manual takes its reader to have."""
    shutil.copytree(ROOT / "examples", "examples")
    shutil.copy("examples/piled-turbine/piles.csv", ".")
    for folder in ("boreholes", "docs/images"):
        Path(folder).mkdir(parents=True)
    for name in ("site.csv", "boreholes/BH1.csv"):
        Path(name).write_text(PROFILE)
    Path("pile.toml").write_text(SITE + PILE)
    Path("case.toml").write_text(CASES.get(page.name, SWEEP + SITE + FOOTING))
    time = 0.02 * np.arange(400)
    pulse = 0.05 * np.exp(-2 * (time - 4) ** 2) * np.sin(5 * np.pi * time)
    heading = "PEER\nA pulse\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= 400, DT= .0200 SEC"
    for name in ("quake", "rock", "a", "b"):
        np.savetxt(f"{name}.AT2", pulse.reshape(-1, 5), "%15.7E", header=heading, comments="")


def calls_of(page):
    return [(commands(code), shown) for code, shown in examples(page, "", "sh") if commands(code)]


@pytest.mark.filterwarnings("default::soilspring.AccuracyWarning")
@pytest.mark.parametrize("page", [p for p in PAGES if calls_of(p)], ids=lambda p: p.name)
def test_commands_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_the_readers_files(page)
    failures = []
    for calls, shown in calls_of(page):
        printed = ""
        for call in calls:
            if NOT_RUN.intersection(call):
                continue
            if "k.h5" in call[:2] and not Path("k.h5").exists():
                run_program("impedance case.toml --frequency 0:20:0.1 --output k.h5")
            ending = run_program("", *call)
            printed += ending.out + ending.err
            if ending.status:
                failures.append(f"{' '.join(call)}: {ending.err.splitlines()[-1:]}")
        lines = [line.split() for line in printed.splitlines()]
        failures += [f"not printed: {it}" for it in shown.splitlines() if it.split() not in lines]
    assert not failures, "\n".join(failures)


@pytest.mark.parametrize("page", [p for p in PAGES if examples(p, "toml")], ids=lambda p: p.name)
def test_case_files_run(page, tmp_path, monkeypatch):
    """A block may be only a part of a case file. It then gets the tables that it lacks."""
    monkeypatch.chdir(tmp_path)
    write_the_readers_files(page)
    for code, _ in examples(page, "toml"):
        given = tomllib.loads(code)
        rest = {"site": SITE, "foundation": PILE if "group" in given else FOOTING}
        layout = "[group]\ngrid = [3, 3]\nspacing = 5\n" * ("group" in given)
        parts = [text for name, text in rest.items() if name not in given]
        Path("part.toml").write_text("".join([layout, code, *parts]))
        ending = run_program("impedance part.toml --frequency 0 --tolerance 0.05")
        assert ending.status == 0, ending.err
