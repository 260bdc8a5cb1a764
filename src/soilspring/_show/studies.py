"""The leading figure and the page of each published study, by the ``kind`` of its tree."""

from collections.abc import Callable
from typing import NamedTuple

import xarray as xr
from matplotlib.figure import Figure

from soilspring._papers.kausel1979 import page as kausel
from soilspring._papers.kausel1979.figures.static import error_figure
from soilspring._papers.luco1975 import page as luco
from soilspring._papers.luco1975.figures import impedance_figure
from soilspring._papers.truong1995 import page as truong
from soilspring._papers.veletsos1987 import page as veletsos
from soilspring._papers.veletsos1987.figures import difference_figure
from soilspring._papers.veletsos1987.piles import LIMIT
from soilspring._plots.curves import curves_figure


class Study(NamedTuple):
    """How a study's tree is shown."""

    figure: Callable[[xr.DataTree], Figure]
    page: Callable[[xr.DataTree], str]


STUDIES = {
    "ellipse_study": Study(
        lambda tree: impedance_figure(tree["impedance"].to_dataset()), luco.study_page
    ),
    "study": Study(error_figure, kausel.study_page),
    "pile_study": Study(
        lambda tree: difference_figure(tree["continuum"].to_dataset(), LIMIT), veletsos.piles_page
    ),
    "footing_study": Study(
        lambda tree: curves_figure(tree["footing"].to_dataset()[["amplitude", "solver_amplitude"]]),
        truong.study_page,
    ),
}
