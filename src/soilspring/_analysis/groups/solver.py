"""A group on one level of meshes, prepared once and solved at any frequencies."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from soilspring._analysis.bands import Band
from soilspring._analysis.excitation import Excitation
from soilspring._analysis.groups.resolution import MAX_HARMONIC, highest_harmonic
from soilspring._analysis.planewaves import PlaneWave
from soilspring._analysis.solver import cutoff_error
from soilspring.boundaries.edge import build_edge
from soilspring.boundaries.farfield import Strata, added_compliance
from soilspring.boundaries.scattering import AXES, Interaction
from soilspring.boundaries.transmitting import TransmittingBoundary
from soilspring.fem.core import Core, Model
from soilspring.fem.families import WELDED, Family
from soilspring.meshes.grid import Complexes, Floats
from soilspring.meshes.mesh import PML_ANGLE, Mesh
from soilspring.meshes.refinement import RATIO

BEDROCK_COMPLIANCE = 0.3
"""A fixed bottom at the depth H takes up to this over GH from a half-space's compliance. Disks on
deep strata give 0.19 at ν = 0, and less above."""

NEGLIGIBLE_SHARE = 0.02
"""Below this share of the target, that is bounded and not computed."""

MODE_SHARE = 10.0
"""The most that one mode is taken to carry of an impedance, before it decays. Rayleigh modes are
far from orthogonal, so large amplitudes cancel: with 0.1, a 3×3 group was 0.1% off."""

ITERATION_SHARE = 0.05
"""The residual at which the iteration stops, as a share of the level's target error."""

CASES_AT_ONCE = 12
"""Load cases that are iterated together. More would only take more memory."""

SETTING_UP = 0.2
"""The share of a frequency's progress that comes before the iteration."""


class GroupSolution(NamedTuple):
    """A group at one frequency."""

    forces: Complexes
    """Those [member, axis, case] that hold each member, about its own reference point. With a
    wave, the last case is the free field with every member held."""
    isolated: Complexes
    """Each member's impedance [member, force, motion] if it stood alone."""
    error_bound: float
    """The relative error that finer meshes would not lessen."""
    missing_compliance: Floats
    """A bound [horizontal or vertical] on what the soil that the mesh leaves out would add."""


class GroupSolver:
    """The cores of each kind of member, for every harmonic, and the boundary that they share."""

    def __init__(
        self, band: Band, level: int, shared: Mesh, meshes: list[Mesh], wave: PlaneWave | None
    ) -> None:
        """``shared`` is the design's own mesh, and ``meshes`` are those of the kinds of member."""
        self._band, self._shared, self._wave = band, shared, wave
        problem, self._target = band.problem, band.design.target * RATIO**level
        highest = highest_harmonic(problem, band.a0[-1], band.design.target, level)
        families = (*WELDED, *map(Family, range(2, highest + 1)))
        self._edge = build_edge(shared, problem.materials, band.a0[-1])
        self._radii = np.array([mesh.radius for mesh in meshes])
        self._kinds: list[tuple[list[Core], Excitation | None]] = []
        for mesh in meshes:
            edge = self._edge if mesh is shared else self._edge.refined(shared.edge, mesh.edge)
            model = Model(mesh, problem.materials)
            cores = [Core(model, family, edge.shapes(family)) for family in families]
            loads = Excitation(model, problem.materials, families, wave) if wave else None
            self._kinds.append((cores, loads))

    @classmethod
    def for_level(
        cls, band: Band, level: int, shared: Mesh, wave: PlaneWave | None = None
    ) -> "GroupSolver | None":
        """The solver, unless the level has too many elements or harmonics."""
        problem, design = band.problem, band.design
        assert problem.members is not None
        highest = highest_harmonic(problem, band.a0[-1], design.target, level)
        # The Hankel functions of the longest modes must stay within floating point.
        if highest > MAX_HARMONIC or 2 * highest * math.log10(highest * shared.depth + 1) > 290:
            return None
        meshes: list[Mesh | None] = [shared]
        if len(problem.members.layouts) > 1:
            layouts = (
                replace(one, bottoms=shared.layout.bottoms) for one in problem.members.layouts
            )
            meshes = [
                design.member_mesh(level, shared, one, problem.corners_of(one)) for one in layouts
            ]
        built = [mesh for mesh in meshes if mesh is not None]
        return cls(band, level, shared, built, wave) if len(built) == len(meshes) else None

    @property
    def size(self) -> int:
        """The number of modes."""
        return int(2 * self._edge.horizontal.shape[1] + self._edge.vertical.shape[1])

    @property
    def cores(self) -> list[Core]:
        """Those of every kind of member."""
        return [core for cores, _ in self._kinds for core in cores]

    def solve(
        self,
        a0: Floats,
        motions: Complexes,
        watch: Callable[[float, float], None] = lambda *_: None,
    ) -> Iterator[GroupSolution]:
        """The forces at each a0 in turn, for the members' ``motions`` [member, axis, case].

        ``watch`` is told the a0 under way, and what share of its solve is done.
        """

        def tell(a0: float, batch: int, batches: int, share: float) -> None:
            watch(a0, SETTING_UP + (1 - SETTING_UP) * (batch + share) / batches)

        problem, wave = self._band.problem, self._wave
        members = problem.members
        assert members is not None
        margin = self._shared.radius - self._shared.layout.radii[-1]
        decay = math.log(MODE_SHARE / self._target)
        causes = np.pad(motions, ((0, 0), (0, 1), (0, wave is not None))).astype(complex)
        for one in a0[:, None]:
            boundary = TransmittingBoundary(self._shared, self._edge, one)
            cores = [self._condensed(*kind, one) for kind in self._kinds]
            interaction = Interaction(
                boundary, cores, self._radii, members.kinds, members.positions, margin, decay,
                across=wave is not None and wave.is_antiplane,
            )  # fmt: skip
            if wave is not None:
                causes[:, AXES, -1] = np.exp(-1j * one * wave.slowness * members.positions[:, 0])
            batches = np.array_split(causes, math.ceil(causes.shape[2] / CASES_AT_ONCE), axis=2)
            accuracy = ITERATION_SHARE * self._target
            forces, residuals = zip(
                *(
                    interaction.forces(batch, accuracy, partial(tell, one.item(), n, len(batches)))
                    for n, batch in enumerate(batches)
                ),
                strict=True,
            )
            bound = cutoff_error(problem, boundary, self._band.design.omitted_radiation).item()
            # Each level iterates further, so the levels' difference shows all but a stall.
            bound += max(residuals) * (1 if max(residuals) <= accuracy else len(members.kinds))
            isolated = interaction.isolated()
            added, missing = self._far_field(one, isolated)
            whole = _on_yielding_ground(np.concatenate(forces, axis=2), motions, added)
            yield GroupSolution(whole, isolated, bound, missing)

    def _far_field(self, a0: Floats, isolated: Complexes) -> tuple[Complexes, Floats]:
        """The compliance [horizontal or vertical] that the ground under the mesh adds, and a bound
        on what is still missing. It is found only if it may matter."""
        problem, mesh = self._band.problem, self._shared
        added = np.zeros(2, dtype=complex)
        bound = np.zeros(2) if problem.truncation is None else problem.truncation(a0)[:, 0]
        layout, below = mesh.layout, len(mesh.layout.bottoms) - 1
        if math.isfinite(layout.bottoms[-1]):
            return added, bound
        real = min(mesh.pml_depth, mesh.depth)
        phase = a0.item() * abs(problem.slowness[1, below]) * (mesh.depth - real)
        most = BEDROCK_COMPLIANCE / (problem.materials.shear[below].real * mesh.depth)
        most *= math.exp(-2 * math.sin(PML_ANGLE) * phase)
        stiffest = np.abs(isolated[:, :3, :3]).sum(axis=0).max()
        if problem.whole_site is None and most * stiffest < NEGLIGIBLE_SHARE * self._target:
            return added, bound + most
        bottoms = layout.bottoms if problem.whole_site is None else problem.whole_site
        site = Strata(np.arange(len(bottoms)), np.diff(bottoms, prepend=0).astype(complex))
        ends = np.append(
            layout.bottoms[:-1], [real, real + (mesh.depth - real) * np.exp(-1j * PML_ANGLE)]
        )
        column = Strata(np.append(np.arange(below + 1), below), np.diff(ends, prepend=0))
        added = added_compliance(problem.materials, site, column, a0.item())
        # That motion is not quite the same throughout the group.
        assert problem.members is not None
        size = problem.members.extent / 2 + layout.base_depth + 1
        uneven = size * max(1 / mesh.depth, a0.item() * abs(problem.slowness[0, below]))
        return added, bound + np.abs(added).max() * min(2, uneven)

    def _condensed(
        self, cores: list[Core], excitation: Excitation | None, a0: Floats
    ) -> dict[Family, Complexes]:
        loads = {} if excitation is None else excitation.loads()
        return {core.family: core.stiffness(a0, loads.get(core.family))[0] for core in cores}


def _on_yielding_ground(forces: Complexes, motions: Complexes, added: Complexes) -> Complexes:
    """The forces, once the ground under the whole group yields with this ``added`` compliance."""
    if not added.any():
        return forces
    shifts = np.tile(np.eye(AXES, 3), (len(motions), 1))
    flat = motions.reshape(len(shifts), -1)
    moved = forces[..., : flat.shape[1]] @ np.linalg.lstsq(flat, shifts)[0]
    compliance = added[[0, 0, 1], None]
    total, stiffness = forces[:, :3].sum(axis=0), moved[:, :3].sum(axis=0)
    return np.asarray(
        forces - moved @ np.linalg.solve(np.eye(3) + compliance * stiffness, compliance * total)
    )
