"""The figures that the pages on formulas, the audit and the studies quote are the computed ones.

They take minutes, so they are not among the tests of the package. Run `pytest docs/checks`.
"""

import re

import numpy as np
import pytest

import soilspring as ss
from manual import ROOT, commands, examples
from program import run_program
from quoted import check, figures_in, figures_of, rows_of
from soilspring._model.conventions import MOTIONS
from soilspring._reports.audit.guide import choice_table
from soilspring._studies.tables.calibration import FITTED_GRID, UNSEEN_GRID, worst_errors
from soilspring.formulas._fitted import SHAPES, shipped_coefficients
from soilspring.formulas._kausel1979 import ELSABEE_RANGE

TOLERANCE = 1e-3
"""The solver's default. Some cases are solved more loosely, and are held to it all the same."""


@pytest.fixture(scope="module")
def audit():
    return ss.audit()


def entry(audit, case, formula):
    (index,) = np.flatnonzero((audit.guide_case == case) & (audit.guide_formula == formula))
    return audit.isel(entry=index)


def test_the_guide(audit):
    advised = {case: (advice, name) for case, advice, name, *_ in choice_table(audit).rows}
    del advised[f"Embedded, {ELSABEE_RANGE}, static"]  # quoted with the 1979 formulas
    rows = rows_of("audit.md", "case | advice")
    assert {case: (advice, best.split("`")[1]) for case, advice, best, _ in rows} == advised
    for case, _, *cells in rows:
        quoted = re.findall(r"`(\S+)` (\S+%)(?: in (\w+))?", " ".join(cells))
        assert len(quoted) == "".join(cells).count("%")
        for name, figure, term in quoted:
            found = entry(audit, case, name)
            check([figure], [found.guide_worst], TOLERANCE)
            assert term in ("", found.guide_term.item()), (case, name)


def test_the_notes_under_the_guide(audit):
    motion = entry(audit, "Input motion of an embedded cylinder", "elsabee-morray")
    figures = figures_of(
        "audit.md", "sway is up to {} too low, and the rocking at the rim up to {}"
    )
    check(figures, -motion.guide_lowest.sel(term=["sway", "rocking"]), TOLERANCE)
    static, moving = (
        entry(audit, f"Pile group, {regime}", "dobry-gazetas").sel(term="sway")
        for regime in ("static", "ωd/Vs ≤ 1")
    )
    figures = figures_of(
        "audit.md", "{} off at rest and {} in motion. Their static sway is {} to {}"
    )
    values = static.guide_typical, moving.guide_typical, -static.guide_highest, -static.guide_lowest
    check(figures, values, TOLERANCE)
    cells = audit.error.sel(formula="soilspring", term="sway").count()
    check(figures_of("audit.md", "| {} cells: H/R"), [cells])


def test_the_1979_formulas(audit):
    static = audit.sel(formula="kausel-1979", regime="static")
    for term, *figures, place in rows_of("audit.md", "term | typical"):
        found = static.sel(term=term)
        at_a_third = found.worst_error_by_poisson.sel(poisson=1 / 3)
        check(figures, [found.typical_error, at_a_third, found.worst_error], TOLERANCE)
        assert found.worst_place.item().startswith(place.replace("half-space", "H/R inf"))
    limited = static.error.where(
        (static.embedment_ratio > 0)
        & (static.embedment_ratio <= 1)
        & (static.embedment_ratio <= static.depth_ratio / 2)
    )
    figures = figures_of("audit.md", "an embedded cylinder is {} at ν = 1/3, and {} at any ν")
    check(figures, [abs(limited.sel(poisson=1 / 3)).max(), abs(limited).max()], TOLERANCE)
    for term, *figures in rows_of("audit.md", "term | f"):
        check(figures, audit.factor_spread.sel(term=term, factor=list("fgh")), TOLERANCE)


def test_the_dynamic_formulas(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    block, _ = examples(ROOT / "docs" / "audit.md", "")[-1]
    assert not run_program("", *commands(block)[0], "--workers", "1").status
    audit = ss.audit(ss.load("dynamic.h5")).sel(regime="dynamic")
    for name, *cells in rows_of("audit.md", "set"):
        for term, cell in zip(MOTIONS, cells, strict=True):
            found = audit.sel(formula=name.split("`")[1], term=term)
            values = [found.typical_error, found.worst_error] if found.typical_error > 0 else []
            check(figures_in(cell.removesuffix(" at E = 0")), values, TOLERANCE)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_soilspring_formulas(shape):
    coefficients, first = shipped_coefficients()[shape], 3 * SHAPES.index(shape)
    fitted, unseen = (
        worst_errors(coefficients, ss.table(**grid, shape=shape, workers=1))
        for grid in (FITTED_GRID, UNSEEN_GRID)
    )
    for term, *cells in rows_of("formulas.md", "term | cylinder: coefficients"):
        values = len(coefficients[term]), fitted[term], unseen[term]
        check(cells[first : first + 3], values, TOLERANCE)


def test_the_caisson_on_the_edge_of_its_range():
    errors = []
    for depth in np.linspace(2, 8 / 3, 13):
        point = {"depth_ratio": depth, "embedment_ratio": 0.75 * depth, "shape": "caisson"}
        solved = ss.table(**point, poisson=[0.2, 0.33, 0.45], workers=1).vertical.real
        found = ss.formulas.static("soilspring", **point, poisson=solved.poisson)["vertical"]
        errors.append(abs(found / solved - 1).max())
    check(figures_of("formulas.md", "term reaches {} on the edge"), [max(errors)], TOLERANCE)


def test_the_1979_study():
    rock = ss.study()["elastic_rock"].to_dataset()
    error = abs(rock.formula / rock.elastic - 1).max()
    check(figures_of("study.md", "Eq. 5 is within {} of the result"), [error], TOLERANCE)


def test_the_1987_study():
    study = ss.study(paper=1987)
    agreement, static = study["agreement"].to_dataset(), study["static"].to_dataset()
    rows = rows_of("piles.md", "pile and soil")
    assert [case for case, *_ in rows] == agreement.case.values.tolist()
    for case, within, largest in rows:
        found = agreement.sel(case=case, term="vertical")
        assert within == found.within.item()
        check(figures_in(largest), [found.largest, found.largest_at], TOLERANCE)
    torsion = agreement.largest.sel(term="torsion").max()
    check(figures_of("piles.md", "Torsion is within {} throughout"), [torsion], TOLERANCE)
    for name, *figures in rows_of("piles.md", "static stiffness of the floating pile"):
        found = static.sel(term=name.split(",")[0])
        check(figures, [found.handbook, found.continuum, found.thin_layer], TOLERANCE)
