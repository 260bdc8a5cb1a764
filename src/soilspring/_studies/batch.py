"""The impedances of many foundations on many sites."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

import xarray as xr
from numpy.typing import ArrayLike

from soilspring._analysis.sweep import Progress
from soilspring._model.foundation import Foundation
from soilspring._model.group import Group
from soilspring._model.site import Site
from soilspring._studies.pairs import Pairs, solve_pair
from soilspring._studies.tables.work import finish


def batch(
    sites: Iterable[Site] | Mapping[Any, Site],
    foundations: Iterable[Foundation | Group] | Mapping[Any, Foundation | Group],
    frequency: ArrayLike = 0,
    *,
    tolerance: float = 1e-3,
    workers: int | None = None,
    executor: Any = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> xr.Dataset:
    """The impedances of every foundation on every site.

    A pair that cannot be solved is NaN and stops nothing. One AccuracyWarning names such pairs,
    and those that miss the tolerance.

    Parameters
    ----------
    sites, foundations : list or mapping
        A mapping's keys, words or numbers, label the result. A list is labelled from 0.
    frequency : float or array
        In Hz.
    tolerance : float
        The relative error to stay within.
    workers : int, optional
        The number of processes; by default or with -1 every core, unless the batch is small.
    executor : optional
        A ``concurrent.futures`` executor or a Dask client, in place of ``workers``.
    checkpoint : str or path-like, optional
        A file that keeps the finished pairs. A later call solves only those that it lacks.
    progress : callable, optional
        It is called with the number of pairs done and their total.

    Returns
    -------
    xarray.Dataset
        Over ``site``, ``foundation`` and ``frequency``: the five terms of :func:`impedance`,
        ``sway_free_rocking`` and ``error``. ``remark`` is a pair's reason or warning, if any.
        If any foundation is a group, all have a 6×6 ``matrix`` in place of the five terms, each
        about its own reference point. The attributes ``sites`` and ``foundations`` hold the inputs
        as JSON.

    Examples
    --------
    >>> site = ss.Site([ss.Layer(np.inf, shear_modulus=3e7, poisson=0.3, density=1900)])
    >>> disks = ss.batch([site], {"small": ss.Cylinder(1), "large": ss.Cylinder(2)}, workers=1)
    >>> print(f"{disks.torsion.sel(foundation='small').real.item():.1e} N m/rad")  # 16GR³/3
    1.6e+08 N m/rad
    """
    pairs = Pairs(sites, foundations, frequency, tolerance, progress)
    finish(pairs, solve_pair, workers, executor, checkpoint)
    pairs.report_faults()
    return pairs.dataset()
