"""Rerun the 1979 study, and write its tables and its report."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from typing import Any

import xarray as xr

from soilspring._analysis.sweep import Progress
from soilspring._files.paths import PathLike
from soilspring._files.results.folder import StudyFolder
from soilspring._papers.kausel1979 import tables
from soilspring._papers.kausel1979.findings import extrapolation, reproduction
from soilspring._papers.kausel1979.rerun import (
    SOLVES,
    TABLES,
    dynamic_tables,
    static_tables,
    whole_study,
)
from soilspring._reports.findings import Summary
from soilspring._reports.text import TextTable
from soilspring._studies.tables.workers import available_cores, local_pool


def study(output: PathLike | None, *, progress: Progress | None, workers: int) -> xr.DataTree:
    """The table ``agreement`` counts the printed values that were reproduced."""
    if output is None:
        tick = _ticker(progress, SOLVES)
        return whole_study(dynamic_tables(tick, workers) | static_tables(tick, workers))

    folder, tick = StudyFolder(output, "study", TABLES), _ticker(progress, SOLVES + 1)
    # Drawing takes as long as solving, and threads cannot share it. So another process draws each
    # half while this one goes on, to the other half and then to the files.
    with _second_process(min(workers, available_cores()) > 1) as start:
        start(_load_drawing)
        threads = max(workers - 1, 1)
        solved = dynamic_tables(tick, threads)
        images = start(_drawn, xr.DataTree.from_dict(solved))
        result = whole_study(solved | static_tables(tick, threads))
        page = start(_page, result, images())
        folder.write_tables(result)
        folder.write_page(page())
    tick()
    return result


def summary(result: xr.DataTree) -> Summary:
    """Whether the report is reproduced, and how good its formulas are."""
    shown = {
        "Coefficients of the static formulas": tables.coefficients(result),
        "The 1979 formulas against converged values": tables.formula_errors(result),
        "α of the low-frequency damping formula": tables.alpha(result),
    }
    return Summary(
        "Kausel and Ushijima (1979), recomputed",
        [reproduction(result), extrapolation(result)],
        [TextTable(title, table.header, table.rows) for title, table in shown.items()],
    )


def _ticker(progress: Progress | None, total: int) -> Callable[[], None]:
    done = itertools.count(1)

    def tick() -> None:
        if progress:
            progress(next(done), total)

    return tick


@contextmanager
def _second_process(wanted: bool) -> Iterator[Callable[..., Callable[[], Any]]]:
    """A function that starts a job, and gives a call for its result. Without a second process, the
    job waits for that call."""
    if not wanted:
        yield partial
        return
    with local_pool(1) as pool:
        yield lambda *job: pool.submit(*job).result


def _load_drawing() -> None:
    """The second process's first job, while there is nothing to draw yet."""
    import_module(f"{__package__}.page")


def _drawn(solved: xr.DataTree) -> dict[str, str]:
    from soilspring._papers.kausel1979.page import dynamic_images  # brings in matplotlib

    return dynamic_images(solved)


def _page(result: xr.DataTree, images: dict[str, str]) -> str:
    from soilspring._papers.kausel1979.page import study_page

    return study_page(result, images)
