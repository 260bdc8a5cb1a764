"""What a Python user sees: figures, reports, and inputs that print themselves."""

import re

import matplotlib
import numpy as np
import pytest
import xarray as xr
from matplotlib import pyplot

import soilspring as ss

SITE = ss.Site(
    [
        ss.Layer(4, vs=150, poisson=0.3, density=1800, damping=0.05, name="<b>fill</b> $x$"),
        ss.Layer(8, vs=250, poisson=0.4, density=1900, damping=0.05),
    ]
)
BASE = ss.Cylinder(3, 1.5, gap=0.5)
GROUP = ss.Group.grid(ss.Cylinder(1), 1, 2, 4)
CELL = {"depth_ratio": [3, 4], "embedment_ratio": 1, "poisson": 0.3}
KIP, FOOT = 4448.2216, 0.3048
ROUGH = {"tolerance": 0.05}


@pytest.fixture(autouse=True)
def no_windows():
    matplotlib.use("agg")
    yield
    pyplot.close("all")


@pytest.fixture(scope="module")
def k():
    return ss.impedance(SITE, BASE, [0, 2, 4], **ROUGH)


@pytest.mark.parametrize(
    ("make", "label"),
    [
        (lambda k: SITE, "Vs (m/s)"),
        (lambda k: BASE, "From the axis (m)"),
        (lambda k: GROUP, "x (m)"),
        (lambda k: SITE.layer_at(1), "Vs (m/s)"),
        (lambda k: ss.Curves.darendeli(mean_stress=1e5), "strain"),
        (lambda k: ss.formulas.static("soilspring", **CELL), "K / GR²"),
        (lambda k: ss.formulas.semi_ellipse([1, 2], embedment_ratio=0.5), "K / G"),
        (lambda k: ss.stiffness_matrix(k).sel(frequency=2), "N m/rad"),
        (lambda k: k.sel(frequency=2), "Frequency (Hz)"),
        (lambda k: k.sway, "frequency (Hz)"),
        (lambda k: ss.stiffness_matrix(k), "frequency (Hz)"),
        (lambda k: ss.section_forces(SITE, BASE, **ROUGH), "Depth (m)"),
        (lambda k: ss.displacement_field(SITE, BASE, extent=2, **ROUGH), "Depth (m)"),
    ],
)
def test_everything_has_a_figure_that_pyplot_can_show(k, make, label):
    figure = ss.plot(make(k))
    assert pyplot.gcf() is figure
    assert label in {
        text for axes in figure.axes for text in (axes.get_xlabel(), axes.get_ylabel())
    }


def test_plain_curves_hold_both_parts(k):
    real, imaginary = ss.plot(k.sway).axes[0].lines
    np.testing.assert_array_equal(real.get_ydata() + 1j * imaginary.get_ydata(), k.sway)


def test_a_crowded_panel_says_what_it_leaves_out():
    axes = ss.plot(abs(ss.free_field(SITE, [1, 2], np.arange(9)).horizontal)).axes[0]
    assert "7 of 9" in axes.get_title()
    assert [line.get_label() for line in axes.lines][::6] == ["depth 0 m", "depth 8 m"]


def test_each_panel_is_scaled_by_its_own_unit(k):
    figure = ss.plot(ss.springs(k).spring.sel(term=["sway", "rocking"]), output_units="kip-ft")
    for axes, unit, size in zip(
        figure.axes,
        ("10³ kip/ft", "10⁶ kip ft/rad"),
        (1e3 * KIP / FOOT, 1e6 * KIP * FOOT),
        strict=True,
    ):
        assert axes.get_ylabel() == unit
        assert float(axes.yaxis.get_major_formatter()(7 * size, 0)) == pytest.approx(7)


def test_a_report_takes_output_units(k, tmp_path):
    ss.report(
        ss.springs(k)[["spring"]].sel(frequency=2), tmp_path / "k.html", output_units="kip-ft"
    )
    page = (tmp_path / "k.html").read_text("utf-8")
    assert "frequency, in Hz:</b> 2<" in page
    assert "kip ft/rad for rocking" in page
    for term, size in (("sway", KIP / FOOT), ("coupling", KIP), ("rocking", KIP * FOOT)):
        (cell,) = re.findall(rf"<td>{term}</td><td>(.*?)<", page)
        assert float(cell) == pytest.approx(k[term].real.values[1] / size, rel=1e-4)


def test_a_report_holds_the_inputs_as_text_and_the_values(k, tmp_path):
    ss.report(ss.springs(k), tmp_path / "springs.html")
    page = (tmp_path / "springs.html").read_text("utf-8")
    assert "&lt;b&gt;fill" in page
    assert "<b>fill" not in page
    assert "not held in this result" in page  # the tolerance is shown, but may have been missed
    assert f"{k.rocking.real.values[1]:.5g}" in page
    ss.report(k.sel(frequency=2), tmp_path / "k.html")
    assert "Calculation report" in (tmp_path / "k.html").read_text("utf-8")


def test_a_report_flags_a_missed_tolerance(k, tmp_path):
    missed = k[["sway", "error"]].assign_attrs(kind="sway", tolerance=1e-12)
    ss.report(missed, tmp_path / "k.html")
    assert "The error reaches" in (tmp_path / "k.html").read_text("utf-8")


def test_what_cannot_be_shown_is_refused(k, tmp_path):
    with pytest.raises(ss.InputError, match="not a site, a foundation"):
        ss.plot([1, 2])
    with pytest.raises(ss.InputError, match="Keep all its variables"):
        ss.plot(k.drop_vars("frequency").assign_attrs(kind="displacement_field"))
    with pytest.raises(ss.InputError, match="must be an impedance result"):
        ss.report(k[["sway"]], tmp_path / "k.html")
    with pytest.raises(ss.InputError, match="choose one of first"):
        ss.plot(xr.DataTree.from_dict({"first": k}))
    with pytest.raises(ss.InputError, match="output_units"):
        ss.report(k, tmp_path / "k.html", output_units="kN")
    with pytest.raises(ss.InputError, match="html"):
        ss.report(k, tmp_path / "k.csv")
    assert list(tmp_path.iterdir()) == []


def test_inputs_print_readably():
    assert eval(repr(SITE), {"Site": ss.Site, "Layer": ss.Layer}) == SITE
    *_, second, base = str(SITE).splitlines()
    assert second.split()[:4] == ["2", "4", "8", "250"]
    assert base == "Base: rigid rock at a depth of 12 m."
    assert "rigid cylinder of radius 3 m" in str(BASE)
    assert "2 members" in GROUP._repr_html_()
