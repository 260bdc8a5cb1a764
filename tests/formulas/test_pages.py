"""What the pages on formulas quote, where it is quick to compute. docs/checks has the rest."""

import math

import pytest

import soilspring as ss
from quoted import check, figures_of, rows_of
from soils import stratum
from soilspring.formulas._square import _EQUAL_AREA, _EQUAL_MOMENT


def test_the_sets_and_their_ranges():
    quoted = {name.strip("`"): limits for name, *_, limits in rows_of("formulas.md", "name | what")}
    assert quoted == {name: str(ss.formulas.describe(name).range) for name in ss.formulas.names()}


def test_the_equivalent_squares():
    sentence = "(half-side {} R), or for rocking and torsion of equal moment of area ({} R)"
    check(figures_of("formulas.md", sentence), [_EQUAL_AREA, _EQUAL_MOMENT])


@pytest.mark.filterwarnings("ignore::soilspring.RangeWarning")
def test_how_far_apart_the_two_sets_for_rectangles_are():
    def difference(aspect):
        one, other = (
            ss.formulas.rectangle_impedance(stratum(math.inf, poisson=1 / 3), aspect, 1, name=name)
            for name in ("gazetas", "pais-kausel")
        )
        return abs((one / other - 1).drop_vars(["coupling_x", "coupling_y"]).to_array()).max()

    figures = figures_of(
        "formulas.md", "differ by up to {} inside that range, and by {} at L/B = 10"
    )
    check(figures, [max(map(difference, (1, 2, 3, 4))), difference(10)])


def test_a_misquoted_figure_is_caught():
    check(["−17%", "2.6%", "28.5"], [-0.174, 0.0256, 28.46])
    for figure, value in [("+17%", -0.17), ("2.6%", 0.0254), ("28.5", 28.4)]:
        with pytest.raises(AssertionError):
            check([figure], [value])
