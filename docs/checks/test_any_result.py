"""`plot` and `report` take what any public call returns, as the reference says."""

import inspect
import re

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot

import soilspring as ss
from soilspring import formulas

LAYER = ss.Layer(20, vs=200, poisson=0.3, density=1900, damping=0.05)
SITE, DISK, HERTZ = ss.Site([LAYER]), ss.Cylinder(2, 1), [1, 2]
PILE = ss.Pile(0.5, 12, youngs_modulus=30e9, poisson=0.2, density=2400)
GROUP = ss.Group.grid(ss.Cylinder(1), 1, 2, 4)
PULSE = np.exp(-((np.arange(200) / 25 - 4) ** 2)) * np.sin(np.arange(200) / 5)
ROUGH, SAMPLED, MASS = {"tolerance": 0.03}, {"time_step": 0.02}, {"mass": ss.Mass(1e5)}
CELLS = {"depth_ratio": [2, 3, 4], "embedment_ratio": 0.5, "poisson": 1 / 3}
FOOTING = {"term": "sway", "shear_modulus": 7e7, "density": 1900, "poisson": 0.3, "radius": 2}
WALL = {"embedment_ratio": 1, "foundation_mass": 1, "wall_mass": 2, "wall_a0": 1}


def sweep(frequency=0):
    return ss.impedance(SITE, DISK, frequency, **ROUGH)


def table():
    return ss.table(**CELLS | {"embedment_ratio": [0, 0.5, 1]}, workers=1, **ROUGH)


CALLS = {
    ss.audit: lambda call: call(table(), formulas="kausel-1979"),
    ss.batch: lambda call: call([SITE], [DISK], workers=1, **ROUGH),
    ss.coefficients: lambda call: call(sweep(HERTZ)),
    ss.cutoff_frequencies: lambda call: call(SITE),
    ss.displacement_field: lambda call: call(SITE, DISK, **ROUGH),
    ss.earthquake_response: lambda call: call(SITE, DISK, PULSE, **MASS, **SAMPLED),
    ss.free_field: lambda call: call(SITE, HERTZ),
    ss.impedance: lambda call: call(SITE, GROUP, **ROUGH),
    ss.input_motion: lambda call: call(SITE, DISK, HERTZ, **ROUGH),
    ss.interaction_matrix: lambda call: call(SITE, GROUP, **ROUGH),
    ss.load_shares: lambda call: call(SITE, GROUP, **ROUGH),
    ss.lumped_model: lambda call: call(sweep(np.linspace(0, 2, 21))),
    ss.machine_response: lambda call: call(
        SITE, DISK, HERTZ, load=ss.MachineLoad(force=(0, 0, 1e3)), **MASS
    ),
    ss.refit: lambda call: call(table()),
    ss.response_spectrum: lambda call: call(PULSE, **SAMPLED),
    ss.section_forces: lambda call: call(SITE, PILE, **ROUGH),
    ss.site_response: lambda call: call(SITE, PULSE, **SAMPLED),
    ss.springs: lambda call: call(sweep()),
    ss.stiffness_matrix: lambda call: call(sweep()),
    ss.study: lambda call: call(paper=1995),
    ss.sway_free_rocking: lambda call: call(sweep()),
    ss.table: lambda call: table(),
    formulas.dynamic: lambda call: call("kausel-1979", **CELLS, a0=1),
    formulas.interaction_factors: lambda call: call(SITE, ss.Group.grid(PILE, 2, 2, 3), HERTZ),
    formulas.kinematic_factors: lambda call: call(SITE, DISK, HERTZ),
    formulas.layer_impedance: lambda call: call(LAYER, 1, HERTZ),
    formulas.pile_impedance: lambda call: call(SITE, PILE, HERTZ),
    formulas.pile_stiffness: lambda call: call(SITE, PILE),
    formulas.rectangle_impedance: lambda call: call(SITE, 4, 2),
    formulas.semi_ellipse: lambda call: call(1, embedment_ratio=0.5),
    formulas.shear_wall_motion: lambda call: call([0.5, 2], **WALL),
    formulas.static: lambda call: call("soilspring", **CELLS),
    formulas.strip_impedance: lambda call: call(SITE, 1, HERTZ),
    formulas.truong_moore: lambda call: call(0, **FOOTING),
    formulas.truong_moore_conversion: lambda call: call(HERTZ, impedance=1 + 1j, term="sway"),
    formulas.truong_moore_damping: lambda call: call(HERTZ, spring=1, dashpot=1, damping=0.05),
    formulas.truong_moore_response: lambda call: call(formulas.truong_moore(1, **FOOTING), mass=1),
}
NO_NEW_RESULT = r"read_\w+|write_\w+|load|save|export|plot|report|names|describe"
"""Calls that write, give words, or read back a kind of thing that is shown elsewhere."""


def test_no_call_is_left_out():
    public = {getattr(module, name) for module in (ss, formulas) for name in module.__all__}
    others = [call.__name__ for call in public - set(CALLS) if inspect.isfunction(call)]
    assert [name for name in others if not re.fullmatch(NO_NEW_RESULT, name)] == []


@pytest.mark.filterwarnings("ignore::soilspring.RangeWarning")
@pytest.mark.parametrize("call", CALLS, ids=lambda call: call.__name__)
def test_a_result_has_a_figure_and_a_report(call, tmp_path):
    matplotlib.use("agg")
    result = CALLS[call](call)
    assert any(axes.has_data() for axes in ss.plot(result, output_units="kip-ft").axes)
    pyplot.close("all")
    ss.report(result, tmp_path / "report.html", output_units="kip-ft")
    assert "<img" in (tmp_path / "report.html").read_text("utf-8")


def test_a_studys_report_is_the_one_in_its_folder(tmp_path):
    ss.report(ss.study(tmp_path, paper=1995), tmp_path / "again.html")
    first, again = (
        re.sub("<img.*?>", "", (tmp_path / name).read_text("utf-8"))
        for name in ("report.html", "again.html")
    )
    assert again == first
