"""`soilspring study` for the papers of 1975, 1987 and 1995, and `soilspring ellipse`."""

import re

import numpy as np
import pytest

import soilspring as ss
from program import run_program
from soilspring._papers import paper_module
from soilspring._papers.veletsos1987 import piles


def rerun_into(folder, paper):
    ending = run_program(f"study {paper} --workers 1 --output", folder)
    assert ending.status == 0
    study, page = ss.load(folder / "study.h5"), (folder / "report.html").read_text("utf-8")
    written = {"report.html", "study.h5", *(f"{name}.csv" for name in study.children)}
    assert {path.name for path in folder.iterdir()} == written
    assert not re.search(r"\bnan\b|xarray", re.sub(r"<[^>]*>", " ", page) + ending.out)
    return study, page[: page.index("<img")], page.count("<img")


def test_1975(tmp_path):
    study, opening, figures = rerun_into(tmp_path, "1975")
    assert figures == 6
    assert "The series agree with the exact semicircle" in opening
    assert study["impedance"].contact.values[[0, -1]] == pytest.approx([2, np.pi])
    assert f"reaches {abs(study['excitation'].torsional_moment).max():.2f} times" in opening
    study["semicircle"].series.values[3] *= 1.001
    assert paper_module(1975).summary(study).findings[0].alarming


def test_1995(tmp_path):
    study, opening, _ = rerun_into(tmp_path, "1995")
    assert "gives the ordinary amplitude" in opening
    assert "up to 28% below the solver" in opening
    rocking = study["conversion"].sel(term="rocking", a0=0.05)
    assert rocking.stiffness == pytest.approx(4 - 5 * 0.05**2, rel=2e-3)
    study["footing"].amplitude.values[0, 0] *= 1.001
    assert paper_module(1995).summary(study).findings[0].alarming


def test_1987_is_the_pile_study(monkeypatch):
    monkeypatch.setattr(piles, "SOLVED_FREQUENCIES", np.zeros(1))
    monkeypatch.setattr(
        paper_module(1987), "pile_study", lambda a0, tolerance, *_: (*a0, tolerance)
    )
    assert ss.study(paper=1987) == (0, 0.01)


def test_each_paper_has_its_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "study-1995").write_text("mine")
    assert "study-1995" in run_program("study 1995").err


def test_another_paper_is_answered_with_the_four():
    ending = run_program("study 1980")
    assert ending.status == 2
    assert "'1975', '1979', '1987', '1995'" in ending.err


def test_the_ellipse_command(tmp_path):
    line = "ellipse --embedment-ratio 0.5 --a0 1,0 --grazing-angle 0,90"
    ending = run_program(line, "-o", tmp_path / "e.h5", "-o", tmp_path / "e.svg")
    expected = ss.formulas.semi_ellipse([1, 0], embedment_ratio=0.5, grazing_angle=[0, 90])
    assert ss.load(tmp_path / "e.h5").equals(expected)
    assert ending.out.count(f"{expected.impedance[0].item():.4f}".replace("j", "i")) == 2
    assert "<svg" in (tmp_path / "e.svg").read_text("utf-8")
    assert "embedment_ratio is 4" in run_program("ellipse --embedment-ratio 4").err
