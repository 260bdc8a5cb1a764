"""`soilspring piles`, run once at a few frequencies."""

import re

import numpy as np
import pandas as pd
import pytest

import soilspring as ss
from program import run_program
from soilspring._papers.veletsos1987.piles import spans
from soilspring._show.plot import figure_of


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("piles") / "new"
    status, text, _ = run_program("piles --a0 0.4 --tolerance 0.03 --output", folder)
    assert status == 0
    (folder / "terminal.txt").write_text(" ".join(text.split()))
    return folder


@pytest.fixture(scope="module")
def study(folder):
    return ss.load(folder / "piles.h5")


def test_static_stiffnesses_stand_beside_the_handbooks(study):
    """The continuum's values were computed by a separate high-order solver."""
    assert list(study["static"].handbook) == [30.1, 18.5]
    np.testing.assert_allclose(study["static"].continuum, [28.45, 18.42], rtol=0.01)


def test_thin_layers_hold_in_torsion_and_at_speed_but_not_at_rest(study):
    difference = study["continuum"].difference
    assert (difference.sel(term="torsion") < 0.02).all()
    assert (difference.sel(term="vertical", a_i=0.4) < 0.1).all()
    assert (difference.sel(term="vertical", a_i=0) > 0.1).all()
    assert set(study["agreement"].within.sel(term="vertical").values) == {"0.4"}


def test_the_statement_comes_from_the_results(folder, study):
    worst = study["continuum"].difference.max().item()
    for name, symbol in (("terminal.txt", "a_i"), ("report.html", "a<sub>i</sub>")):
        text = (folder / name).read_text("utf-8")
        assert f"all 6 piles at {symbol} = 0.4. It is furthest off, by {worst:.1%}" in text.replace(
            "</b>", ""
        )
        assert f"all 9 piles at {symbol} = 0 to 0.4." in text


def test_the_drawn_pile_curves_meet_the_continuum(study):
    """Also under the power law, which the continuum takes in steps."""
    curves, solved = study["piles"].to_dataset().sel(a_i=0.4), study["continuum"].continuum
    curves = curves.isel(curve=~curves.limit.values)
    points = solved.sel(a_i=0.4, case=curves.case.variable, term=curves.term.variable)
    np.testing.assert_allclose(curves.alpha + 0.4j * curves.beta, points, rtol=0.05)


def test_the_free_standing_pile_is_a_cotangent(study):
    curves = study["piles"].to_dataset()
    alpha = curves.alpha[curves.limit.values].squeeze()
    expected = 2560 * np.pi / 40 / 60.2 * alpha.a_i / np.tan(alpha.a_i)
    np.testing.assert_allclose(alpha, expected, rtol=1e-8)


def test_layer_and_strip_factors_near_the_papers_limits(study):
    def last(name, **chosen):
        curves = study[name].to_dataset()
        wanted = np.all([curves[key] == value for key, value in chosen.items()], axis=0)
        return [curves[factor].values[wanted, -1].item() for factor in ("alpha", "beta")]

    assert last("layers", legend="m = 1", term="vertical") == pytest.approx([1.5, 2], rel=0.01)
    assert last("layers", legend="m = 0", term="torsion") == pytest.approx([1, 2 / 3], rel=0.03)
    assert last("strip", legend="m = 1") == pytest.approx([1.5, 2], rel=0.02)
    np.testing.assert_allclose(study["table1"].c1, study["table1"].printed, atol=0.005)


def test_the_report_holds_every_figure_and_fetches_nothing(folder):
    page = (folder / "report.html").read_text("utf-8")
    drawn = re.findall(r'<img alt="Figure (\d-\d), redrawn" src="data:', page)
    assert sorted(drawn) == ["2-2", "2-3", "2-4", "2-5", "2-6", "3-1", "4-2", "4-3", "5-2"]
    assert not re.search(r'<script|<link|(src|href)="(?!data:)', page)


def test_every_table_is_labelled_and_has_a_csv_file(folder, study):
    assert len(study.children) == 7
    for name, table in study.children.items():
        assert len(pd.read_csv(folder / f"{name}.csv")) == np.prod(list(table.sizes.values()))
        assert all({"units", "long_name"} <= set(v.attrs) for v in table.variables.values())


@pytest.mark.parametrize(
    ("chosen", "words"),
    [("0000", "none"), ("1111", "0 to 3"), ("1011", "0, 2 to 3"), ("0110", "1 to 2")],
)
def test_spans_name_each_run(chosen, words):
    assert spans(np.arange(4.0), np.array([mark == "1" for mark in chosen])) == words


@pytest.mark.parametrize(("flag", "value"), [("--a0", 3), ("--a0", "x"), ("--tolerance", 0)])
def test_a_bad_option_makes_no_folder(tmp_path, run, flag, value):
    status, out, err = run("piles --output new", flag, value)
    assert (status, out) == (2, "")
    assert flag.strip("-") in err
    assert not list(tmp_path.iterdir())


def test_a_bad_target_is_refused_before_solving(tmp_path, run):
    (tmp_path / "file").write_text("kept")
    (tmp_path / "report.html").mkdir()
    for target in ("file", "file/below", "."):
        status, out, err = run("piles --output", target)
        assert (status, out) == (2, "")
        assert "Solving" not in err
    assert (tmp_path / "file").read_text() == "kept"


def test_an_interrupted_run_leaves_no_folder(tmp_path, run, monkeypatch):
    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr("soilspring._papers.veletsos1987.piles.impedance", interrupt)
    assert run("piles").status == 130
    assert not list(tmp_path.iterdir())


def test_a_saved_study_has_its_figure(study):
    assert figure_of(study).axes[0].has_data()
