"""Save a result and load it again, in the format that the file's extension names."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import xarray as xr

from soilspring._files.atomic import atomic_path, write_text
from soilspring._files.paths import PathLike, check_output, checked_path
from soilspring._files.results.csv_form import csv_text, read_csv
from soilspring._files.results.hdf5 import read_hdf5, write_hdf5
from soilspring._files.results.json_form import json_text, parse_json
from soilspring._files.results.netcdf import read_netcdf, write_netcdf
from soilspring._files.results.suffixes import (
    DATA_SUFFIXES,
    HDF5_SUFFIXES,
    NETCDF_SUFFIX,
    WORKBOOK_SUFFIX,
)
from soilspring._files.results.xlsx import write_xlsx
from soilspring._model.conventions import stamp
from soilspring._model.errors import InputError


def save(result: xr.Dataset | xr.DataArray | xr.DataTree, path: PathLike) -> None:
    """Write a result as ``.h5``, ``.nc``, ``.json``, ``.csv`` or ``.xlsx``, whole or not at all.

    HDF5, netCDF and JSON hold everything: values, units, inputs, conventions and versions. CSV
    holds the values alone. In netCDF and CSV each complex variable is ``name_real`` and
    ``name_imag``. A tree of results, such as the study, goes to HDF5 or netCDF only. An array is
    saved as a dataset of one variable. A workbook holds tables with their units and the inputs,
    and cannot be loaded again.

    For other programs, choose ``.nc``. xarray reads the complex values of a ``.h5`` file only
    with ``engine="h5netcdf"``; with its default engine their ``.imag`` is 0.

    Parameters
    ----------
    result : xarray.Dataset, DataArray or DataTree
        Any result.
    path : path
        Its extension chooses the format. A file of that name is replaced.

    Notes
    -----
    A file gets the oldest format version that describes it, so that as many releases as possible
    open it. Version 1 has no foundation, a `Cylinder`, or a solid, undamped `Pile`, whose
    ``wall_thickness`` and ``damping`` are left out. Version 2 has the same layout, and any other
    shape, a graded layer, modulus factors, or a `Group` with its ``positions`` and one
    ``foundation`` or a list. A call refuses a stored shape or argument that it does not know.

    Examples
    --------
    >>> site = ss.Site([ss.Layer(20, vs=200, poisson=0.3, density=1900, damping=0.05)])
    >>> k = ss.impedance(site, ss.Cylinder(radius=5, embedment=2), frequency=[0, 4])
    >>> ss.save(k, "k.h5")
    >>> ss.load("k.h5").identical(k)
    True
    """
    if isinstance(result, xr.DataArray):
        result = result.to_dataset(name=result.name or "value").assign_attrs(stamp("array"))
    if not isinstance(result, xr.Dataset | xr.DataTree):
        raise InputError(f"result is {result!r:.60}, but must be an xarray Dataset or DataTree")
    suffixes = HDF5_SUFFIXES if isinstance(result, xr.DataTree) else DATA_SUFFIXES
    path = check_output(path, (*suffixes, WORKBOOK_SUFFIX))
    try:
        _write(result, path)
    except (TypeError, ValueError) as error:
        raise InputError(f"cannot save this result as {path}: {error}") from error


def load(path: PathLike) -> Any:
    """Read what :func:`save` wrote: a Dataset, or a DataTree if one was saved.

    The result is held in memory and the file is closed. A file of a newer format version than
    this release knows is refused. From CSV come the values alone.

    Parameters
    ----------
    path : path
        A ``.h5``, ``.nc``, ``.json`` or ``.csv`` file.

    Returns
    -------
    xarray.Dataset or xarray.DataTree
        As it was saved.
    """
    path = checked_path(path)
    try:
        return _read(path)
    except InputError as error:
        raise InputError(f"cannot load {path}: {error}") from None
    except PermissionError:
        raise
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RuntimeError) as error:
        raise InputError(
            f"cannot load {path}: it is damaged, or is not a saved result ({error})"
        ) from error


def _write(result: xr.Dataset | xr.DataTree, path: Path) -> None:
    suffix = path.suffix.lower()
    if suffix == WORKBOOK_SUFFIX:
        write_xlsx(result, path)
    elif isinstance(result, xr.DataTree) or suffix in HDF5_SUFFIXES:
        with atomic_path(path) as temporary:
            (write_netcdf if suffix == NETCDF_SUFFIX else write_hdf5)(result, temporary)
    else:
        write_text(csv_text(result) if suffix == ".csv" else json_text(result), path)


def _read(path: Path) -> xr.Dataset | xr.DataTree:
    suffix = path.suffix.lower()
    if suffix not in DATA_SUFFIXES:
        raise InputError(f"the name must end in one of {', '.join(DATA_SUFFIXES)}")
    if not path.is_file():
        raise InputError("there is no such file")
    if suffix in HDF5_SUFFIXES:
        return read_netcdf(path) if suffix == NETCDF_SUFFIX else read_hdf5(path)
    return read_csv(path) if suffix == ".csv" else parse_json(path.read_text("utf-8-sig"))
