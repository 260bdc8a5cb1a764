"""Meshes and displacement fields for ParaView, through meshio."""

from __future__ import annotations

import meshio
import numpy as np
import xarray as xr

from soilspring._analysis.bands import make_band
from soilspring._analysis.frequencies import checked_tolerance
from soilspring._analysis.problem import make_problem, one_foundation
from soilspring._analysis.uniform import uniform_grid
from soilspring._files.atomic import atomic_path
from soilspring._files.paths import PathLike, check_output
from soilspring._model.checks import checked
from soilspring._model.errors import InputError
from soilspring._model.foundation import Foundation
from soilspring._model.mesh import UniformMesh
from soilspring._model.site import Site
from soilspring.meshes.grid import RADIAL, VERTICAL, Integers

VTK_SUFFIXES = (".vtu", ".vtk")
SECTORS = 36


def write_mesh(
    site: Site,
    foundation: Foundation,
    path: PathLike,
    *,
    mesh: UniformMesh | None = None,
    frequency: float = 0,
    tolerance: float = 1e-3,
) -> None:
    """Write the elements of a section through the axis, in the plane y = 0, to a .vtu file.

    Without ``mesh`` it is the first mesh whose result could be accepted at that frequency and
    tolerance. Each cell carries its ``material``, ``radial_order`` and ``depth_order``, and whether
    it is in the ``tail``: the perfectly matched layer that ends a half-space.

    Parameters
    ----------
    site : Site
        The soil.
    foundation : Cylinder, Pile, Caisson, Ring, Raft or Section
    path : path
        It ends in ``.vtu`` or ``.vtk``.
    mesh : UniformMesh, optional
        The mesh to write, in place of the automatic one.
    frequency : float
        In Hz.
    tolerance : float
        As for `impedance`.
    """
    check_output(path, VTK_SUFFIXES)
    if mesh is None:
        problem = make_problem(site, one_foundation(foundation))
        a0 = checked("frequency", frequency, at_least=0) * problem.a0_per_hertz
        grid = make_band(problem, np.array([a0]), checked_tolerance(tolerance)).design.mesh(1)
    else:
        grid = uniform_grid(site, foundation, mesh)
    if grid is None:
        raise InputError("the mesh would have too many elements; loosen the tolerance")
    corners = grid.bounds[:, [RADIAL, VERTICAL], [[0, 0], [0, 1], [1, 1], [1, 0]]]
    used, cells = np.unique(corners.reshape(-1, 2), axis=0, return_inverse=True)
    points = foundation.radius * np.column_stack([used[:, 0], np.zeros(len(used)), -used[:, 1]])
    data = {
        "material": [grid.material],
        "radial_order": [grid.orders[:, RADIAL]],
        "depth_order": [grid.orders[:, VERTICAL]],
        "tail": [grid.in_pml(grid.bounds[:, VERTICAL, 0]).astype(int)],
    }
    _write(meshio.Mesh(points, [("quad", cells.reshape(-1, 4))], cell_data=data), path)


def write_field(field: xr.Dataset, path: PathLike) -> None:
    """Write a result of ``displacement_field``, turned about the axis, to a .vtu file.

    The points carry the x, y, z vectors ``displacement_real`` and ``displacement_imag``.

    Parameters
    ----------
    field : xarray.Dataset
        From `displacement_field`.
    path : path
        It ends in ``.vtu`` or ``.vtk``.
    """
    check_output(path, VTK_SUFFIXES)
    if (
        not isinstance(field, xr.Dataset)
        or field.attrs.get("kind") != "displacement_field"
        or not {"radial", "tangential", "vertical"} <= set(field)
        or min(field.sizes.get(name, 0) for name in ("radius", "depth")) < 2
    ):
        raise InputError("field must be a result of displacement_field, over radius and depth")
    angle = np.linspace(0, 2 * np.pi, SECTORS, endpoint=False)[:, None]
    cos, sin = np.cos(angle), np.sin(angle)
    even, odd = (cos, sin) if field.attrs["harmonic"] else (cos**0, sin**0)
    field = field.transpose("radius", "depth")
    radial, tangential, vertical = (
        field[name].values.ravel() * factor
        for name, factor in (("radial", even), ("tangential", odd), ("vertical", even))
    )
    moved = np.stack(
        [radial * cos - tangential * sin, radial * sin + tangential * cos, vertical], -1
    )
    radius, depth = (a.ravel() for a in np.meshgrid(field.radius, field.depth, indexing="ij"))
    points = np.stack(np.broadcast_arrays(radius * cos, radius * sin, -depth), -1)

    faces = _quadrilaterals(*field.radial.shape).reshape(-1, 4)
    faces = faces[np.isfinite(radial[0, faces]).all(axis=1)]
    sectors = faces + len(radius) * np.arange(SECTORS)[:, None, None]
    bricks = np.concatenate([np.roll(sectors, -1, axis=0), sectors], axis=-1)
    used, cells = np.unique(bricks, return_inverse=True)
    moved = moved.reshape(-1, 3)[used]
    data = {"displacement_real": moved.real.copy(), "displacement_imag": moved.imag.copy()}
    volume = [("hexahedron", cells.reshape(-1, 8))]
    _write(meshio.Mesh(points.reshape(-1, 3)[used], volume, point_data=data), path)


def _quadrilaterals(radial: int, depth: int) -> Integers:
    """The corners [radial cell, depth cell, 4] of a grid of points."""
    point = np.arange(radial * depth).reshape(radial, depth)
    return np.stack([point[:-1, :-1], point[:-1, 1:], point[1:, 1:], point[1:, :-1]], axis=-1)


def _write(mesh: meshio.Mesh, path: PathLike) -> None:
    with atomic_path(path) as temporary:
        mesh.write(temporary, file_format=temporary.suffix[1:].lower())
