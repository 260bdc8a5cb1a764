"""Reading an earthquake record: as text, as a workbook or in a seismologist's format."""

from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import xarray as xr

from soilspring._files.paths import PathLike, checked_path
from soilspring._files.record.agencies import refuse_agency_format
from soilspring._files.record.fixed_width import parted
from soilspring._files.record.samples import COUNTS, Samples, Values, are_whole
from soilspring._files.record.seismic import seismic_samples
from soilspring._files.record.table import table_samples
from soilspring._files.record.wrapped import wrapped_samples
from soilspring._files.tabular.text import MEGABYTE, read_bytes
from soilspring._files.tabular.units import Unit, find_unit, unit_names
from soilspring._files.tabular.workbook import LARGEST_WORKBOOK, read_grids
from soilspring._model.checks import checked, checked_choice
from soilspring._model.conventions import label
from soilspring._model.errors import InputError
from soilspring._model.site import GRAVITY

_LARGEST_FILE = 16 * MEGABYTE
_STRONGEST_SHAKING = 10 * GRAVITY
_SHORTEST_SHAKING = 20  # fewer samples may be a pulse, which need not swing about zero


def read_record(
    path: PathLike,
    *,
    time_step: float | None = None,
    units: str | None = None,
    column: int | str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    layout: str | None = None,
) -> xr.DataArray:
    """Read an accelerogram as ``acceleration`` in m/s² over ``time`` in s, which starts at 0.

    An option that a message calls ``--record-units`` is the keyword ``units`` here.

    Parameters
    ----------
    path : str or path-like
        A PEER AT2 file; text with several samples to a line; a table of accelerations, with or
        without times; or, with the ``obspy`` extra, a K-NET, SAC or miniSEED file.
    time_step : float, optional
        In seconds, for a file that gives none.
    units : str, optional
        The accelerations' unit in place of the file's: g, %g, mg, m/s2, cm/s2 (gal), mm/s2, nm/s2,
        ft/s2 or in/s2.
    column : int or str, optional
        Where there are several records, the heading or channel of one, or its number from 1.
    sheet, encoding, decimal : str, optional
        A workbook's sheet, a code page, and ``"point"`` or ``"comma"``, where they are in doubt.
    layout : {"wrapped", "columns"}, optional
        Whether the samples run along each line and on to the next, or each column is a record
        of its own. It is needed only where the file does not show which.

    Returns
    -------
    xarray.DataArray
        Its ``attrs["notes"]`` list, a line each, what was assumed or passed over.

    Raises
    ------
    InputError
        If the file cannot be read safely. Raw counts are never taken for accelerations.

    Notes
    -----
    **Headers.** AT2 has ``NPTS= 4096, DT= .01`` or ``4096 0.01 NPTS, DT``. K-NET's counts, less
    their mean, are multiplied by its scale factor. SAC is in nm/s² if IDEP says acceleration and
    the peak passes 10⁴. Otherwise it needs ``units``, as miniSEED does.

    **Several values to a line** are wrapped if a stated count says so, each value continues the
    one before, or the last line is short. They are columns if they have headings, the count is that
    of the lines, each column is smooth by itself, or times stand beside three columns at most. With
    ``column`` alone, a file that shows neither is read as columns, with a note. Fixed-width numbers
    may touch, and times and values may run in pairs along a line. A time before each line, a
    counter after it, and zeros beyond the stated count are left out.

    **Raw counts** are known by a heading such as ``counts``, or by being whole numbers that stand
    under a scale factor or a sensitivity, lie far from zero, or come from SAC or miniSEED. Other
    whole numbers are read in the ``units`` given, with a note.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("quake.txt").write_text("dt = 0.02\\n0.01\\n-0.04\\n0.03")
    >>> ss.read_record("quake.txt", units="g").values.round(2)
    array([ 0.1 , -0.39,  0.29])
    """
    if layout is not None:
        checked_choice("layout", layout, ("wrapped", "columns"))
    if time_step is not None:
        time_step = checked("time_step", time_step, above=0)
    chosen = None if units is None else find_unit(str(units), "acceleration")
    if units is not None and chosen is None:
        raise InputError(f"units is {units!r:.60}, but must be one of {unit_names('acceleration')}")
    source = checked_path(path)
    data = read_bytes(source, LARGEST_WORKBOOK) if source.is_file() else b""  # a pipe reads once
    samples = seismic_samples(data, source, column, chosen)
    if samples is None:
        grid, *others = read_grids(
            source, _LARGEST_FILE, sheet=sheet, encoding=encoding, longest_line=_LARGEST_FILE
        )
        if others:
            sheets = ", ".join(it.source.removeprefix(f"{source}, ") for it in (grid, *others))
            raise InputError(f"{source}: the record may be on {sheets}; give --record-sheet NAME")
        grid, step_given = parted(grid), time_step is not None
        refuse_agency_format(grid)
        if layout != "columns":
            asked = layout == "wrapped"
            samples = wrapped_samples(grid, column, decimal, asked=asked, step_given=step_given)
        samples = samples or table_samples(grid, column, decimal, step_given)
        samples = replace(samples, notes=[*grid.notes, *samples.notes])
    if len(samples.values) < 2:
        raise InputError(f"{source}: a record needs at least two accelerations")
    step = _time_step(source, samples, time_step)
    acceleration, unit_notes = _in_si(source, samples, chosen)
    notes = "\n".join([*samples.notes, *unit_notes])
    return xr.DataArray(
        acceleration,
        coords={"time": ("time", step * np.arange(acceleration.size), label("time", "s"))},
        name="acceleration",
        attrs=label("ground acceleration", "m/s2")
        | {"title": samples.title or source.name, "notes": notes},
    )


def _time_step(source: Path, samples: Samples, given: float | None) -> float:
    step = samples.time_step or given
    if step is None:
        raise InputError(f"{source}: the file gives no time step; give --record-time-step SECONDS")
    if given and not math.isclose(given, step, rel_tol=1e-3):
        message = f"the file's time step is {step:g} s, but {given:g} s was given"
        raise InputError(f"{source}: {message}; leave --record-time-step out")
    return step


def _in_si(source: Path, samples: Samples, chosen: Unit | None) -> tuple[Values, list[str]]:
    """Where the values may be no accelerations at all, no message advises naming a unit."""
    unit, values, doubt = chosen or samples.unit, samples.values, samples.doubt
    peak = float(np.abs(values).max())
    if not math.isfinite(peak * (unit.size if unit else 1)):
        raise InputError(f"{source}: an acceleration is too large, or is not a number")
    if are_whole(values):
        if abs(values.mean()) > values.std() and values.size > _SHORTEST_SHAKING:
            raise InputError(f"{source}: being whole numbers far from zero, {COUNTS}")
        doubt = doubt or "raw counts, since they are whole numbers"
    fix = f"give --record-units UNIT, one of {unit_names('acceleration')}"
    if doubt:
        fix = (
            f"they may be {doubt}; convert them to accelerations, and state their unit in the file"
        )
    if unit is None:
        message = f"the file gives no unit of acceleration for its values, whose peak is {peak:.4g}"
        raise InputError(f"{source}: {message}; {fix}")
    notes = []
    if samples.unit and unit != samples.unit:
        notes.append(f"took the accelerations in {unit.name}, not the file's {samples.unit.name}")
    elif doubt and not samples.unit:
        notes.append(f"took the values in {unit.name} as asked, though they may be {doubt}")
    if peak * unit.size > _STRONGEST_SHAKING:
        notes.append(f"a peak of {peak:.4g} {unit.name} cannot be an earthquake's")
        if chosen is None:
            raise InputError(f"{source}: {notes[-1]}; {fix}")
    return values * unit.size, notes
