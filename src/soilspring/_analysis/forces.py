"""The forces that a foundation carries across each depth."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from soilspring._analysis.bands import split_bands
from soilspring._analysis.convergence import Measure, OfOneFoundation
from soilspring._analysis.excitation import Excitation
from soilspring._analysis.freefield import MAX_VALUES, plane_wave
from soilspring._analysis.frequencies import checked_frequencies, checked_tolerance
from soilspring._analysis.geometry import NEGLIGIBLE
from soilspring._analysis.planewaves import PlaneWave
from soilspring._analysis.problem import Problem, make_problem, one_foundation
from soilspring._analysis.solver import Solver
from soilspring._analysis.sweep import Progress, sweep
from soilspring._model.checks import checked_array, checked_choice
from soilspring._model.conventions import MOTIONS, Term, label, stamp
from soilspring._model.errors import InputError
from soilspring._model.foundation import Foundation, Zone
from soilspring._model.site import SAME_DEPTH, Site
from soilspring.fem.core import Response
from soilspring.fem.families import Family
from soilspring.fem.resultants import Resultants
from soilspring.meshes.corners import Corners, find_corners
from soilspring.meshes.graded import Focus
from soilspring.meshes.grid import Complexes, Floats
from soilspring.meshes.layout import RIGID

FORCES = {
    "axial": ("axial force", "N"),
    "torque": ("torque", "N m"),
    "shear": ("shear force", "N"),
    "moment": ("bending moment", "N m"),
}
"""What does work in each of the four motions, in their order."""

LEAST_CONTRAST, CORNER_SHARE, LONGEST_ROW = 0.3, 0.3, 20.0
"""See ``_focus``. They were set so that the second level suffices for piles, tubes and caissons."""

DEFAULT_STEPS, MAX_DEPTHS = 100, 2000

SMALL_FORCE, NO_FORCE = 0.01, 1e-6
"""An error is relative to that force's largest value along the depth, but to no less than this
share of the largest of the four; nor to less than this share of GR, where all four vanish."""


def force_scale(forces: Complexes) -> Floats:
    """What the errors of dimensionless forces [frequency, depth, force] are relative to."""
    largest = np.abs(forces).max(axis=1)
    floor = np.maximum(SMALL_FORCE * largest.max(axis=1, keepdims=True), NO_FORCE)
    return np.asarray(np.maximum(largest, floor))


class SectionForces(OfOneFoundation):
    """The four dimensionless forces at each depth, as a quantity to converge."""

    def __init__(
        self, problem: Problem, depths: Floats, mode: str, wave: PlaneWave | None, head: str
    ) -> None:
        self.size = len(depths) * len(FORCES)
        self._depths, self._mode, self._wave = depths, mode, wave
        self._held = ["rocking"] if head == "fixed" else []
        layout = problem.layout
        top = np.flatnonzero((layout.material_map == RIGID).any(axis=0))[0] // 2
        self._loaded = depths >= layout.depths[top]  # the load acts on top of the rigid part
        self._arms = depths - layout.reference_depth

    def on(self, solver: Solver) -> Measure:
        problem, model = solver.problem, solver.model
        resultants = Resultants(model.space, problem.materials, problem.structural, self._depths)
        wave = self._wave
        excitation = Excitation(model, problem.materials, problem.families, wave) if wave else None

        def measure(a0: Floats) -> tuple[Complexes, Floats]:
            loadings = {} if excitation is None else excitation.at(a0)
            loads = {family: loading.as_load for family, loading in loadings.items()}
            solution = solver.solve(a0, loads, field=True)
            forces = np.zeros((len(a0), len(self._depths), len(MOTIONS)), dtype=complex)
            bound = np.zeros(len(a0))
            for family, response in solution.responses.items():
                own = [MOTIONS.index(motion) for motion in family.motions]
                fields, at_head = self._combined(family, response)
                for k, (omega, field) in enumerate(zip(a0.tolist(), fields, strict=True)):
                    moved, traction = model.space.to_elements @ field, np.zeros_like(field)
                    if (loading := loadings.get(family)) is not None:
                        moved += loading.step[k]
                        field, traction = field + loading.bedrock[k], loading.traction[k]
                    reactions = model.forces(family, omega, moved, resultants.soil) - traction
                    taken = resultants.above(family, omega, field, reactions)
                    forces[k][:, own] += np.outer(self._loaded, at_head[k]) - taken
                lasting = solution.error_bound[:, own] / np.abs(solution.terms[:, own])
                bound = np.maximum(bound, lasting.max(axis=1))
            forces[..., Term.ROCKING] += self._arms * forces[..., Term.SWAY]
            values = forces.reshape(len(a0), -1)
            return values, bound[:, None] * self.scale(values)

        return measure

    def _combined(self, family: Family, response: Response) -> tuple[Complexes, Complexes]:
        """The field [frequency, function, component], and the load [frequency, motion] on top."""
        matrix, driving, fields = response.impedance, response.driving, response.field
        assert fields is not None
        motion = np.zeros(matrix.shape[:2], dtype=complex)
        if driving is None:
            motion[:] = np.equal(family.motions, self._mode)
            return (fields @ motion[:, None, :, None])[..., 0], (matrix @ motion[..., None])[..., 0]
        free = np.flatnonzero(~np.isin(family.motions, self._held))
        within = matrix[:, free[:, None], free]
        motion[:, free] = np.linalg.solve(within, driving[:, free, None])[..., 0]
        field = (fields[..., :-1] @ motion[:, None, :, None])[..., 0] + fields[..., -1]
        return field, (matrix @ motion[..., None])[..., 0] - driving

    def scale(self, values: Complexes) -> Floats:
        forces = values.reshape(len(values), -1, len(FORCES))
        return np.tile(force_scale(forces), len(self._depths))

    def violation(self, values: Complexes) -> Floats:
        return np.zeros(len(values))


def section_forces(
    site: Site,
    foundation: Foundation,
    frequency: ArrayLike = 0,
    *,
    mode: str = "sway",
    wave: str | None = None,
    slowness: float = 0,
    head: str = "fixed",
    depth: ArrayLike | None = None,
    tolerance: float = 1e-3,
    progress: Progress | None = None,
    workers: int = 1,
) -> xr.Dataset:
    """The forces that a foundation carries across each depth.

    They are what the part above a depth exerts on the part below, about the axis at that depth.
    The load acts on top of the rigid part, so at a pile's head they equal the impedances. Soil
    inside a tube or a skirt is not part of the foundation.

    Parameters
    ----------
    site, foundation, frequency, tolerance, progress, workers
        As for :func:`impedance`.
    mode : "sway", "rocking", "vertical" or "torsion"
        The forces are per unit of this motion of the reference point, with the others held.
    wave, slowness : optional
        As for :func:`free_field`. With a wave, the forces are per unit free-field displacement
        at the surface, with nothing standing on the foundation, and ``mode`` is not used.
    head : "fixed" or "free"
        Under a wave, whether the rigid part is held against rocking. It is otherwise free.
    depth : array, optional
        In m. By default 101 depths down to the foundation's bottom, and every interface there.

    Returns
    -------
    xarray.Dataset
        The complex ``axial`` (along +z, up), ``shear``, ``moment`` and ``torque`` over frequency
        and depth, in N and N m per m or rad. Under SH, shear and moment are those of sway and
        rocking along +y. ``error`` is relative to each force's largest value over these depths,
        but to no less than 1% of the largest force, with moments divided by the radius.

    Examples
    --------
    >>> site = ss.Site([ss.Layer(20, vs=200, poisson=0.3, density=1900, damping=0.05)])
    >>> pile = ss.Pile(0.5, 12, youngs_modulus=30e9, poisson=0.2, density=2400)
    >>> forces = ss.section_forces(site, pile, mode="vertical", depth=[0, 6], tolerance=0.01)
    >>> head, middle = forces.axial.real.values.ravel()
    >>> print(f"{middle / head:.1f} of the load passes 6 m")
    0.5 of the load passes 6 m
    """
    frequency, tolerance = checked_frequencies(frequency), checked_tolerance(tolerance)
    checked_choice("mode", mode, MOTIONS)
    checked_choice("head", head, ("fixed", "free"))
    problem = make_problem(site, one_foundation(foundation))
    radius, depth = problem.radius, _checked_depths(depth, problem, foundation, len(frequency))
    incident = None if wave is None else plane_wave(site, problem, wave, slowness)
    moved = (f for f in problem.families if (incident.moves(f) if incident else mode in f.motions))
    problem = replace(problem, families=tuple(moved))
    lines = problem.layout.depths
    nearest = lines[np.abs(depth[:, None] / radius - lines).argmin(axis=1)]
    on_line = np.isclose(depth / radius, nearest, rtol=SAME_DEPTH, atol=NEGLIGIBLE)
    quantity = SectionForces(
        problem, np.where(on_line, nearest, depth / radius), mode, incident, head
    )

    values, diagnostics = sweep(
        problem, quantity, frequency, tolerance,
        split=partial(split_bands, focus=_focus), progress=progress, workers=workers,
    )  # fmt: skip
    diagnostics.warn()

    forces = values.reshape(len(frequency), len(depth), len(FORCES))
    turns = wave is None and mode in ("torsion", "rocking")
    forces = forces * problem.soil.shear_modulus * radius ** (1 + turns)
    forces[..., [Term.TORSION, Term.ROCKING]] *= radius
    if wave is not None:
        forces[..., Term.VERTICAL] *= -1  # the engine's points down
    per = "/rad" if turns else "/m"
    variables = {
        name: (("frequency", "depth"), forces[..., index], label(text, unit + per))
        for index, (name, (text, unit)) in enumerate(FORCES.items())
    }
    cause = (
        {"mode": mode}
        if wave is None
        else {"wave": wave, "slowness": float(slowness), "head": head}
    )
    return xr.Dataset(
        {
            **{name: variables[name] for name in ("axial", "shear", "moment", "torque")},
            "error": ("frequency", diagnostics.error, label("estimated relative error")),
        },
        coords={
            **problem.frequency_coordinates(frequency),
            "depth": ("depth", depth, label("depth", "m")),
        },
        attrs={**stamp("section_forces", site, foundation), **cause, "tolerance": tolerance},
    )


def _focus(problem: Problem, *_: float) -> Focus:
    """Finer meshes than an impedance needs.

    The force near a corner goes as the root of the energy there. The traction jumps at every corner
    of a block, even where the stress is smooth. And a pile bends over some ten radii, even where
    it holds little energy.
    """
    shear, poisson = problem.materials.shear.real, problem.materials.poisson
    position, strength, power = find_corners(problem.layout, shear, poisson, LEAST_CONTRAST)
    corners = Corners(position, CORNER_SHARE * np.sqrt(strength), power / 2)
    return Focus(corners, longest_row=LONGEST_ROW)


def _checked_depths(
    depth: ArrayLike | None, problem: Problem, foundation: Foundation, frequencies: int
) -> Floats:
    solid = (
        p for p in foundation._parts() if p.material != "void" and not isinstance(p.material, Zone)
    )
    bottom = max(part.depths[1] for part in solid)
    if depth is None:
        lines = problem.layout.depths * problem.radius
        lines, steps = lines[lines < bottom * (1 - 1e-9)], np.linspace(0, bottom, DEFAULT_STEPS + 1)
        depth = np.union1d(lines, steps[~np.isclose(steps[:, None], lines).any(axis=1)])
    limit, hint = bottom * (1 + SAME_DEPTH), "the foundation's bottom"
    depths = checked_array("depth", depth, at_least=0, at_most=limit, hint=hint).ravel()
    if not 0 < len(depths) <= MAX_DEPTHS or len(FORCES) * frequencies * len(depths) > MAX_VALUES:
        raise InputError(
            f"{frequencies:,} frequencies by {len(depths):,} depths were asked for, but there must "
            f"be from 1 to {MAX_DEPTHS:,} depths, and at most {MAX_VALUES // len(FORCES):,} pairs"
        )
    return depths
