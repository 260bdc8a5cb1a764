"""The condensed core joined to its boundary, compiled."""

import numpy as np

from soilspring.fem.dense import divide
from soilspring.meshes.grid import Complexes, Floats
from soilspring.meshes.jit import kernel


@kernel
def release_edge(
    core: Complexes, boundary: Complexes, free: int
) -> tuple[Complexes, Floats, Complexes]:
    """Add the ``boundary`` to the core's first unknowns, and let the first ``free`` of them move.

    Each other unknown is a case, in which it alone is 1. Returns the forces [frequency, unknown,
    case] on those others; in the same layout, on the diagonal, the work of the boundary's skew
    part; and the displacements [frequency, case, unknown]. Transposes are never conjugate.
    """
    (count, total, _), size = core.shape, boundary.shape[1]
    cases = total - free
    transposed = np.empty((count, free, free), np.complex128)
    released = np.empty((count, cases, free), np.complex128)
    for f in range(count):
        for i in range(free):
            for j in range(total):
                value = core[f, i, j] + (boundary[f, i, j] if j < size else 0)
                if j < free:
                    transposed[f, j, i] = value
                else:
                    released[f, j - free, i] = -value
    divide(released, transposed)
    moved = np.empty((count, cases, total), np.complex128)
    complement = np.zeros((count, cases, cases), np.complex128)
    skew = np.zeros((count, cases, cases))
    for f in range(count):
        for case in range(cases):
            u = moved[f, case]
            for j in range(total):
                u[j] = released[f, case, j] if j < free else j - free == case
                for i in range(free, total):
                    value = core[f, i, j] + (boundary[f, i, j] if max(i, j) < size else 0)
                    complement[f, i - free, case] += value * u[j]
            for i in range(size):
                force = 0j
                for j in range(size):
                    force += (boundary[f, i, j] - boundary[f, j, i]) * u[j]
                skew[f, case, case] += abs(u[i] * force)
    return complement, skew, moved
