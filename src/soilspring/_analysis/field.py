"""The displacement of the soil near a moving foundation."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
import xarray as xr

from soilspring._analysis.bands import make_band
from soilspring._analysis.convergence import Measure, OfOneFoundation
from soilspring._analysis.frequencies import checked_tolerance
from soilspring._analysis.problem import make_problem, one_foundation
from soilspring._analysis.solver import Solver
from soilspring._analysis.sweep import sweep
from soilspring._model.checks import checked, checked_choice
from soilspring._model.conventions import MOTIONS, label, stamp
from soilspring._model.foundation import Foundation
from soilspring._model.site import Site
from soilspring.fem.families import Family
from soilspring.meshes.graded import Focus
from soilspring.meshes.grid import Complexes, Flags, Floats
from soilspring.meshes.layout import Layout
from soilspring.meshes.uniform import uniform_breaks

POINTS_PER_WAVELENGTH = 8


@dataclass
class Samples(OfOneFoundation):
    """One motion's field on a grid, as a quantity to converge."""

    family: Family
    mode: str
    radii: Floats
    depths: Floats
    size: int

    def on(self, solver: Solver) -> Measure:
        space, column = solver.model.space, self.family.motions.index(self.mode)

        def measure(a0: Floats) -> tuple[Complexes, Floats]:
            fields = solver.solve(a0, field=True).responses[self.family].field
            assert fields is not None
            own = (space.to_elements @ field[..., column] for field in fields)
            values = np.array([space.sample(one, self.radii, self.depths) for one in own])
            values[:, _dug_out(solver.mesh.layout, self.radii, self.depths)] = 0
            return values.reshape(len(a0), -1), np.zeros((len(a0), self.size))

        return measure

    def scale(self, values: Complexes) -> Floats:
        return np.broadcast_to(np.abs(values).max(axis=1, keepdims=True), values.shape)

    def violation(self, values: Complexes) -> Floats:
        return np.zeros(len(values))


def displacement_field(
    site: Site,
    foundation: Foundation,
    frequency: float = 0,
    *,
    mode: str = "vertical",
    extent: float | None = None,
    tolerance: float = 1e-2,
    workers: int = 1,
) -> xr.Dataset:
    """The soil's displacement per unit ``mode`` of the foundation, over radius and depth.

    With θ from +x towards +y, the radial and the vertical displacement are multiplied by cos θ
    under sway and rocking, and the tangential one by sin θ.

    Parameters
    ----------
    site : Site
        The soil.
    foundation : Cylinder, Pile, Caisson, Ring, Raft or Section
    frequency : float
        In Hz.
    mode : {"vertical", "torsion", "sway", "rocking"}
        The foundation's motion.
    extent : float, optional
        How far the grid reaches beyond the foundation and under it, in m: three radii unless given,
        and at most 30.
    tolerance : float
        The error to stay within, relative to the largest displacement.
    workers : int
        The number of threads; -1 is every core.

    Returns
    -------
    xarray.Dataset
        Complex ``radial``, ``tangential`` and upward ``vertical`` displacements, in m/m or m/rad,
        and their ``error``. They are NaN within rigid parts and voids.
    """
    frequency, tolerance = checked("frequency", frequency, at_least=0), checked_tolerance(tolerance)
    checked_choice("mode", mode, MOTIONS)
    problem = make_problem(site, one_foundation(foundation))
    radius, layout = problem.radius, problem.layout
    extent = 3 * radius if extent is None else extent
    reach = checked("extent", extent, above=0, at_most=30 * radius, hint="30 radii") / radius
    family = next(family for family in problem.families if mode in family.motions)
    problem = replace(problem, families=(family,))
    # Displacements converge more slowly than impedances, so the meshes aim lower.
    a0 = frequency * problem.a0_per_hertz
    band = make_band(problem, np.array([a0]), tolerance / 10, Focus(problem.corners, reach))

    slowness = problem.slowness[0, : len(layout.bottoms)].real.max()
    divisions = math.ceil(
        max(POINTS_PER_WAVELENGTH * a0 * slowness / math.tau, min(10, 40 / reach))
    )
    bottom = min(layout.base_depth + reach, layout.bottoms[-1])
    radii = uniform_breaks(np.append(layout.radii, layout.radii[-1] + reach), divisions)
    depths = uniform_breaks(np.append(layout.depths[layout.depths < bottom], bottom), divisions)
    size = len(radii) * len(depths) * len(family.components)
    samples = Samples(family, mode, radii, depths, size)
    values, diagnostics = sweep(
        problem, samples, np.array([frequency]), tolerance, split=lambda *_: [band], workers=workers
    )
    diagnostics.warn()

    turns = mode in ("torsion", "rocking")
    field = np.zeros((len(radii), len(depths), 3), dtype=complex)
    field[..., family.components] = values.reshape(len(radii), len(depths), -1)
    field *= np.array([1, -1 if family.harmonic else 1, -1]) * radius**turns
    field *= -1 if mode == "vertical" else 1  # the engine pushes down
    field[_dug_out(layout, radii, depths)] = complex(np.nan, np.nan)
    units = "m/rad" if turns else "1"
    variables = {
        name: (("radius", "depth"), field[..., index], label(f"{name} displacement", units))
        for index, name in enumerate(("radial", "tangential", "vertical"))
    }
    return xr.Dataset(
        {**variables, "error": ((), diagnostics.error[0], label("estimated relative error"))},
        coords={
            "radius": ("radius", radii * radius, label("distance from the axis", "m")),
            "depth": ("depth", depths * radius, label("depth", "m")),
            "frequency": ((), frequency, label("frequency", "Hz")),
        },
        attrs={
            **stamp("displacement_field", site, foundation),
            "mode": mode,
            "harmonic": family.harmonic,
            "tolerance": tolerance,
        },
    )


def _dug_out(layout: Layout, radii: Floats, depths: Floats) -> Flags:
    """Whether each point [radius, depth] touches no elastic material."""
    elastic = np.pad(layout.material_map >= 0, 1)
    across, down = layout.locate(radii[:, None], depths)
    sides = [(index | 1, (index - 1) | 1) for index in (across, down)]
    return np.asarray(~np.any([elastic[i + 1, j + 1] for i in sides[0] for j in sides[1]], axis=0))
