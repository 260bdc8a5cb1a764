"""What the study writes and says."""

import re

import h5py
import numpy as np
import pandas as pd
import pytest

import soilspring as ss
from soilspring._papers.kausel1979 import study as entry
from soilspring._papers.kausel1979.findings import findings
from soilspring._papers.kausel1979.printed import agreement_table
from soilspring._show.plot import figure_of


@pytest.fixture
def page(rerun):
    return (rerun.folder / "report.html").read_text("utf-8")


@pytest.fixture
def unsolved(monkeypatch):
    monkeypatch.setattr(entry, "dynamic_tables", lambda *_: pytest.fail("it began to solve"))


def spoiled(study, difference):
    """The study, had its first mesh value come out wrong."""
    study = study.copy(deep=True)
    study["meshes"].difference.values[0, 0, 0, 0] = difference
    study["agreement"] = agreement_table(study["meshes"].dataset, study["damping"].dataset)
    return study


def test_summary_and_progress(rerun):
    assert rerun.status == 0
    assert "72 of the 72" in rerun.out
    assert re.search(r"torsion +g +2\.670 +2\.67\d", rerun.out)
    assert re.search(r"study: (\d+) of \1\n", rerun.err)
    assert "Warning" not in rerun.err


def test_writes_its_own_files_and_leaves_others(rerun, study):
    written = {"report.html", "study.h5", *(f"{name}.csv" for name in study.children)}
    assert {path.name for path in rerun.folder.iterdir()} == written | {"notes.txt"}
    assert (rerun.folder / "notes.txt").read_text() == "mine"
    with h5py.File(rerun.folder / "study.h5") as file:
        assert "format_version" in file.attrs


def test_every_table_is_labelled_and_in_its_csv(rerun, study):
    for name, table in study.children.items():
        frame = pd.read_csv(rerun.folder / f"{name}.csv")
        for column, values in table.data_vars.items():
            np.testing.assert_allclose(frame[column], values.values.ravel(), err_msg=name)
        assert all({"units", "long_name"} <= set(v.attrs) for v in table.variables.values())


def test_page_is_self_contained_and_whole(page):
    links = re.findall(r'(?:src|href)="([^"]*)"', page)
    assert sum(link.startswith("data:image/svg") for link in links) == 10
    assert all(link.startswith("data:") or f'id="{link[1:]}"' in page for link in links)
    text = re.sub(r"<[^>]*>", " ", page)
    assert not re.search(r"\bnan\b|xarray|<script", text)


def test_page_opens_with_the_findings_of_this_run(page, study):
    opening = page[: page.index("<img")]
    assert "The printed tables are reproduced." in opening
    assert f"off by up to {abs(study.formula_errors.worst).max():.0%} inside" in opening
    assert 'class="warning"' not in opening
    assert "soilspring formulas --audit" in page
    assert f"{study.static.converged.max():.3f}" in page


@pytest.mark.parametrize("difference", [0.007, -0.007, np.nan])
def test_verdict_follows_the_numbers(study, difference):
    first = findings(spoiled(study, difference))[0]
    assert first.alarming
    assert "NOT reproduced" in first.verdict
    assert "71 of the 72" in first.evidence


def test_a_value_that_did_not_converge_is_the_first_finding(study):
    study = study.copy(deep=True)
    study["halfspace"].converged_error.values[0, 0] = 0.03
    first = findings(study)[0]
    assert first.alarming
    assert "3.00%" in first.evidence


def test_command_fails_when_the_tables_are_not_reproduced(study, monkeypatch, run):
    monkeypatch.setattr(entry, "study", lambda *_, **__: spoiled(study, 1))
    status, out, _ = run("study")
    assert status == 1
    assert "NOT reproduced" in out


def test_python_call_writes_and_prints_nothing(study, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    steps = []
    result = ss.study(progress=lambda done, total: steps.append((done, total)))
    np.testing.assert_allclose(result["coefficients"].converged, study.coefficients.converged)
    assert steps == [(done + 1, len(steps)) for done in range(len(steps))]
    assert not list(tmp_path.iterdir())
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("output", ["file", "file/below", "folder", "", 3])
def test_bad_folder_is_refused_before_solving(unsolved, tmp_path, monkeypatch, output):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").write_text("mine")
    (tmp_path / "folder" / "static.csv").mkdir(parents=True)
    with pytest.raises(ss.InputError, match="folder"):
        ss.study(output)
    assert (tmp_path / "file").read_text() == "mine"


def test_interrupted_run_leaves_nothing(tmp_path):
    def interrupt(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ss.study(tmp_path / "new" / "study", progress=interrupt)
    assert not list(tmp_path.iterdir())


def test_a_saved_study_has_its_figure(study):
    assert figure_of(study).axes[0].has_data()
