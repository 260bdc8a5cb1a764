"""The manual's Python examples print what it quotes, and its flags and links exist.

Its shell commands are run by docs/checks, and its gallery by the build of the site.
"""

import inspect
import pkgutil
import re
import shutil
from decimal import Decimal

import matplotlib
import pytest

import soilspring as ss
from manual import PAGES, ROOT, commands, examples
from program import flags_of

NUMBER = r"-?\d+\.?\d*(?:e[-+]?\d+)?"
QUOTED = re.compile(rf"# (?:[^:]*: )?((?:{NUMBER}(?:, | and )?)+)( \S+)?$")
"""A comment that gives what its line prints: perhaps a label, the numbers, and perhaps a unit."""


def check_numbers(quoted, printed, scale=1):
    """They agree to the last digit quoted, give or take the solver's tolerance."""
    pairs = zip(re.findall(NUMBER, quoted), re.findall(NUMBER, printed), strict=True)
    for number, value in pairs:
        digit = 10.0 ** Decimal(number).as_tuple().exponent
        allowed = 0.5 * digit + 1e-3 * abs(float(number))
        assert abs(scale * float(value) - float(number)) <= allowed, (quoted, printed)


def check_quoted(line, printed):
    if quoted := QUOTED.search(line):
        check_numbers(quoted[1], printed, 1000 if (quoted[2] or "").startswith(" mm") else 1)


def run_example(code, names):
    """What it prints. Each line's output is held to that line's comment."""
    printed = []

    def record(*values, sep=" ", end="\n"):
        printed.append(sep.join(map(str, values)) + end)
        check_quoted(code.splitlines()[inspect.currentframe().f_back.f_lineno - 1], printed[-1])

    names["print"] = record
    exec(code, names)
    return "".join(printed)


@pytest.mark.parametrize("page", [p for p in PAGES if examples(p, "python")], ids=lambda p: p.name)
def test_python_examples_print_what_is_quoted(page, tmp_path, monkeypatch):
    matplotlib.use("agg")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for code, shown in examples(page, "python"):
        printed = run_example(code, names)
        if shown:
            assert re.sub(NUMBER, "", printed).split() == re.sub(NUMBER, "", shown).split()
            check_numbers(shown, printed)
    assert names["ss"] is ss


def test_a_misquoted_number_is_caught():
    run_example("print(0.0027, 1.224)  # 0.003 and 1.22", {})
    with pytest.raises(AssertionError):
        run_example("print(0.0027, 1.224)  # 0.003 and 1.24", {})


def test_commands_in_the_manual_exist():
    blocks = [code for page in PAGES for code, _ in examples(page, "", "sh")]
    calls = [call for code in blocks for call in commands(code)]
    assert len(calls) > 20
    for name, *words in calls:
        assert {w for w in words if re.match("--?[a-z]", w)} <= flags_of(name), words


def test_the_tutorial_shows_its_own_profile():
    ((shown, _),) = examples(ROOT / "docs" / "tutorial.md", "none")
    assert shown == (ROOT / "examples" / "wind-turbine" / "profile.csv").read_text("utf-8")


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)[#)]", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_theory_points_to_code_that_exists():
    text = (ROOT / "docs" / "theory.md").read_text("utf-8")
    names = re.findall(r"`((?:fem|meshes|boundaries|_analysis)\.[\w.]+)`", text)
    assert len(names) > 15
    for name in names:
        assert callable(pkgutil.resolve_name(f"soilspring.{name}")), name
