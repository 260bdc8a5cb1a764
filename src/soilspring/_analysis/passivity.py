"""Soil can only absorb energy: Im K is positive semi-definite.

The last axis of every array runs over the five terms.
"""

import numpy as np

from soilspring.meshes.grid import Complexes, Floats


def nearest_passive(values: Complexes, scale: Floats) -> Complexes:
    """The passive impedances nearest to ``values``.

    The exact ones are passive, and the passive ones form a convex set, so this never takes a
    result further from the truth.
    """
    loss = values.imag / scale
    vertical, torsion, sway, rocking, coupling = np.where(np.isfinite(loss), loss, 0).T
    least = (sway + rocking) / 2 - np.hypot((sway - rocking) / 2, coupling)
    active = np.array([vertical, torsion, least, least, least]).T < 0
    if not active.any():
        return values
    sizes, directions = np.linalg.eigh(np.transpose([[sway, coupling], [coupling, rocking]]))
    (sway, coupling), (_, rocking) = ((directions * sizes.clip(0)[:, None]) @ directions.mT).T
    passive = np.column_stack([vertical.clip(0), torsion.clip(0), sway, rocking, coupling])
    return np.where(active, values.real + 1j * passive * scale, values)


def passivity_violation(values: Complexes, scale: Floats) -> Floats:
    """How far each frequency's impedances are from passive ones, relative to their scale."""
    return np.asarray((np.abs(nearest_passive(values, scale) - values) / scale).max(axis=1))
