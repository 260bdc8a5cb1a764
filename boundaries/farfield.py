"""What the ground far below a mesh adds to the compliance at its top.

A group's mesh is not as deep as the longest waves, or as a static half-space needs: so deep a
column has many modes, and the Hankel functions of its longest overflow at a high harmonic. But
what lies far below moves the whole group alike. So its effect is the difference between two
point-load solutions on the axis: of the true site, and of the column as the mesh ends it. That is
an integral over the wavenumber.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import expm

from soilspring.fem.basis import gauss_rule
from soilspring.fem.families import Materials
from soilspring.meshes.grid import Complexes, Integers

PATH_ANGLE = np.pi / 8
"""The wavenumber runs along this ray: above the waves' poles, and below the evanescent ones."""

SIGN_STEPS = 12
"""Newton's iteration for a matrix's sign, scaled by the determinant, needs fewer than these."""


class Strata(NamedTuple):
    """Uniform layers from the top down, on a fixed base unless the last is infinitely thick."""

    material: Integers
    thickness: Complexes
    """Complex in a perfectly matched layer."""


def added_compliance(materials: Materials, site: Strata, mesh: Strata, omega: float) -> Complexes:
    """The site's compliance [horizontal or vertical] under a point load, less the mesh's."""
    depth = np.abs(mesh.thickness.sum())
    deepest = max(depth, np.abs(site.thickness[np.isfinite(site.thickness)].sum()))
    fastest = omega * np.abs(materials.density / materials.shear)[site.material[-1]] ** 0.5
    lowest, highest = 0.1 / deepest, 30 / depth + 3 * min(fastest, 30 / depth)
    panels = np.append(0, np.geomspace(lowest, highest, 2 + int(np.log(highest / lowest))))
    points, weights = gauss_rule(6)
    turn = np.exp(1j * PATH_ANGLE)
    k = turn * (panels[:-1, None] + np.outer(np.diff(panels), points)).ravel()
    true, cut = (_flexibility(materials, strata, omega, k) for strata in (site, mesh))
    along, vertical, across = (true - cut).T @ (
        k * turn * np.outer(np.diff(panels), weights).ravel()
    )
    return np.array([(along + across) / (4 * np.pi), vertical / (2 * np.pi)])


def _flexibility(materials: Materials, strata: Strata, omega: float, k: Complexes) -> Complexes:
    """The surface's displacement per traction [wavenumber; along k, vertical or across].

    The states that the ground below allows are carried up, layer by layer. Only exponentials that
    decay are formed, so a layer may be of any thickness.
    """
    allowed = np.tile(np.eye(6, dtype=complex)[:, 3:], (len(k), 1, 1))  # a fixed base
    for material, thickness in zip(strata.material[::-1], strata.thickness[::-1], strict=True):
        system = _system(materials, material, omega, k)
        sign = system * np.exp(-0.25j * np.pi)
        for _ in range(SIGN_STEPS):
            sign = sign / np.abs(np.linalg.det(sign))[:, None, None] ** (1 / 6)
            sign = (sign + np.linalg.inv(sign)) / 2
        downward = (np.eye(6) - sign) / 2
        basis = downward[..., :3]
        if np.isfinite(thickness):
            decay, within = expm(-system @ sign * thickness), np.linalg.pinv(basis)
            mixture = np.linalg.solve(within @ downward @ allowed, within @ decay @ basis)
            basis = basis + decay @ (allowed - downward @ allowed) @ mixture
        allowed = basis
    flexibility = -allowed[:, :3] @ np.linalg.inv(allowed[:, 3:]) / k[:, None, None]
    return np.asarray(flexibility.diagonal(axis1=1, axis2=2))


def _system(materials: Materials, material: int, omega: float, k: Complexes) -> Complexes:
    """A in dy/dz = A·y, for the displacements along k, down and across, and the tractions/k."""
    lame, shear, density = (
        materials.lame[material],
        materials.shear[material],
        materials.density[material],
    )
    modulus, inertia = lame + 2 * shear, density * omega**2 / k**2
    a = np.zeros((len(k), 6, 6), dtype=complex)
    a[:, 0, 1], a[:, 4, 3] = -1, 1
    a[:, 1, 0], a[:, 3, 4] = lame / modulus, -lame / modulus
    a[:, 0, 3], a[:, 1, 4], a[:, 2, 5] = 1 / shear, 1 / modulus, 1 / shear
    a[:, 3, 0] = 4 * shear * (lame + shear) / modulus - inertia
    a[:, 4, 1], a[:, 5, 2] = -inertia, shear - inertia
    return np.asarray(k[:, None, None] * a)
