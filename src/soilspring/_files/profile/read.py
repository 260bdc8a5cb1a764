"""Reading the soil profile that an engineer already has."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import starmap
from pathlib import Path

from soilspring._files.paths import PathLike, checked_path
from soilspring._files.profile.columns import Column, columns_of, meanings_of, name_column
from soilspring._files.profile.depths import slices_of
from soilspring._files.profile.headings import SOURCES, UNITLESS
from soilspring._files.profile.layers import checked_fills, layer_of
from soilspring._files.profile.missing import require_layers, require_properties
from soilspring._files.profile.noted_site import NotedSite
from soilspring._files.profile.plausibility import check_plausibility, is_plausible, require_units
from soilspring._files.profile.readings import graded_layers, with_stiffness
from soilspring._files.profile.rows import layer_rows, with_base
from soilspring._files.profile.saved import is_saved_profile, saved_site
from soilspring._files.profile.stacked import one_profile
from soilspring._files.profile.table import Table, find_header, find_table
from soilspring._files.profile.values import Entry, read_entries
from soilspring._files.tabular.grid import Grid
from soilspring._files.tabular.text import MEGABYTE
from soilspring._files.tabular.workbook import read_grids
from soilspring._model.checks import checked_choice
from soilspring._model.errors import InputError

_LARGEST_FILE = 2 * MEGABYTE
_MOST_ROWS = 5000

Names = str | Sequence[str] | Mapping[str, str]


def read_profile(
    path: PathLike,
    *,
    columns: Names | None = None,
    poisson: float | None = None,
    density: float | None = None,
    damping: float | None = None,
    units: Names | None = None,
    base: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    select: str | int | None = None,
    graded: bool = False,
) -> NotedSite:
    """Read a table of layers (CSV, TSV, spaced text or xlsx) as a Site in SI.

    An option that a message calls ``--units`` is the keyword ``units`` here.

    Parameters
    ----------
    path : str or path-like
        The table, with a row for each layer from the top down; or the profile that a site
        response saved.
    columns : str, list or mapping, optional
        Every column's name in order, as in ``"thickness,vs,skip,density"``; or only some, by
        heading or number, as in ``{"Vs_upper": "vs", "4": "skip"}``.
    poisson, density, damping : float, optional
        The values, in SI, for layers that have none in the file.
    units : str, list or mapping, optional
        Columns' units in place of the file's, as in ``{"density": "t/m3"}``.
    base : {"rigid", "halfspace"}, optional
        Puts rock in place of the file's half-space, or extends the last layer downwards.
    sheet, encoding, decimal : str, optional
        A workbook's sheet, a code page, and ``"point"`` or ``"comma"``, where they are in doubt.
    select : str or int, optional
        The label of one case or borehole, in a table of several. ``"all"`` reads them as one.
    graded : bool
        Whether each row is a reading at a depth, as from a seismic cone or a PS log. Vs or G
        then varies linearly between the readings.

    Returns
    -------
    Site
        Its ``notes`` list what was assumed or passed over.

    Raises
    ------
    InputError
        If the file cannot be read safely. The message names the line and the column.

    Notes
    -----
    **Columns.** A column h is the damping if it is too small to fit the depths beside it.
    ``density`` does not stand in for an unknown column in a unit of density: name that column, or
    skip it. A cell that is merged downwards holds for each of its rows, but a thickness merged
    over rows that differ is refused. So are AGS files, and the table in a program's input deck
    may have to be cut out.

    **Readings.** A graded layer has the mean density, damping and ν of its two readings; or their
    mean Vp, if both give one and have ν of 0.45 or more. A reading at depth 0 may have a Vs of 0.
    A last row called "rigid", or with an infinite Vs, gives the rock's depth.

    **A second profile starts** where:

    - the header stands again, the layers' numbers start again, three or more thicknesses come
      round again, or a line says "Borehole 2" or "Upper bound";
    - a label changes in a column headed case, site, borehole or the like, or among labels like
      LB and UB, or BH1 and BH2;
    - any other label changes, the depth starts again, or after a half-space or an empty line, if
      the same thicknesses come round again, or Vs or the depth falls back.

    Depths that run on down the table make it one profile, and names of soils do not part it;
    ``select`` can still choose by a label in words. A last half-space with a label of its own lies
    below every case.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("site.csv").write_text('''Thickness (m),Vs (m/s)
    ... 4,150
    ... 16,300''')
    >>> ss.read_profile("site.csv", poisson=0.35, density=1900, damping=0.03).bottoms
    (4.0, 20.0)
    """
    fills = checked_fills(poisson=poisson, density=density, damping=damping)
    if base is not None:
        checked_choice("base", base, ("rigid", "halfspace"))
    if is_saved_profile(checked_path(path)):
        return saved_site(checked_path(path), base)
    grid, notes = _grid(checked_path(path), sheet, encoding)
    names, labels = _listed(columns, "columns"), [] if select is None else _listed(str(select), "")
    try:
        table = find_table(grid, sum("=" not in name for name in names))
        meanings = meanings_of(table, names)
        require_layers(table, meanings)
        numeric = columns_of(table, meanings, _listed(units, "units"))
        unread = sorted({*range(table.width)} - {column.index for column in numeric})
        given = {index: heading.quantity for index, heading in meanings.items() if heading.given}
        entries = read_entries(table, layer_rows(table, numeric), numeric, decimal)
        entries = one_profile(table, entries, [n for n in unread if n not in given], labels)
        require_units(table, numeric, entries)
        slices = [] if graded else with_base(table, slices_of(entries), base)
        soils = with_stiffness(entries) if graded else [entry for entry, _ in slices]
        name = name_column(table, meanings)
        check_plausibility(table, numeric, soils)
        require_properties(table, meanings, fills)
        _note_columns(table, numeric, [index for index in unread if index != name])
        _note_fills(table, soils, fills)
        insisted = "modulus_ratio" in given.values()
        soil_of = partial(layer_of, name=name, fills=fills, insisted=insisted)
        layers = graded_layers(entries, base, soil_of) if graded else [*starmap(soil_of, slices)]
    except InputError as error:
        hints = "".join(f"\n({note}; --encoding names another)" for note in grid.notes)
        raise InputError(f"{error}{hints}") from None
    return NotedSite(layers, dict.fromkeys([*notes, *table.notes]))


def _listed(option: Names | None, name: str) -> list[str]:
    """An option's items, from "a,b", a list of such texts, or a mapping as "key=value"."""
    if isinstance(option, Mapping):
        return [f"{key}={value}" for key, value in option.items()]
    if isinstance(option, str):
        return [item.strip() for item in re.split("[,;]", option)]
    if option is not None and not isinstance(option, Sequence):
        raise InputError(f"{name} is {option!r:.60}, but must be text, a list or a mapping")
    return [item for text in option or () for item in _listed(str(text or ""), name)]


def _grid(path: Path, sheet: str | None, encoding: str | None) -> tuple[Grid, list[str]]:
    """The file's grid; of a workbook's sheets, the only one with a profile's header."""
    grids = read_grids(path, _LARGEST_FILE, sheet=sheet, encoding=encoding)
    headed = grids if len(grids) == 1 else [grid for grid in grids if find_header(grid)]
    if len(headed) != 1:
        sheets = ", ".join(grid.source.removeprefix(f"{path}, ") for grid in headed or grids)
        raise InputError(f"{path}: the profile may be on any of {sheets}; choose with --sheet NAME")
    (grid,) = headed
    if len(grid.rows) > _MOST_ROWS:
        message = f"the table is too large: {len(grid.rows):,} rows, of at most {_MOST_ROWS:,}"
        raise grid.error(None, None, message)
    others = [f"passed over {it.source}: it has no profile" for it in grids if it is not grid]
    return grid, [*grid.notes, *others]


def _note_columns(table: Table, columns: Sequence[Column], unread: Sequence[int]) -> None:
    if unused := [index for index in unread if table.is_filled(index) or table.stack(index)[1]]:
        table.notes.append(f"passed over {table.title(*unused)}")
    if bare := [it for it in columns if not it.stated and it.quantity not in UNITLESS]:
        units = ", ".join(f"{it.quantity} in {it.unit.name}" for it in bare)
        table.notes.append(f"no unit is given, so took {units.replace('in ratio', 'as a ratio')}")


def _note_fills(table: Table, entries: Sequence[Entry], fills: Mapping[str, float]) -> None:
    for key, value in fills.items():
        lines = [str(entry.row.line) for entry in entries if not entry.first(*SOURCES[key])]
        if lines and key == "density" and not is_plausible(key, value):
            raise InputError(f"density {value:g} kg/m3 cannot be soil; 1.8 t/m3 is 1800 kg/m3")
        where = "every layer" if len(lines) == len(entries) else f"line {', '.join(lines)}"
        used = f"used the given {key} of {value:g} for {where}"
        unused = f"did not use the given {key} of {value:g}: every layer has its own"
        table.notes.append(used if lines else unused)
