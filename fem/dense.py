"""Dense solves that let other threads run.

NumPy keeps the interpreter's lock when a solution has few entries, however large its matrix is.
"""

import numpy as np
from scipy.linalg.lapack import zgetrf, zgetrs

from soilspring.meshes.grid import Complexes


def solve(matrix: Complexes, right: Complexes, overwrite: bool = False) -> Complexes:
    """matrix⁻¹·right. With ``overwrite``, a matrix in Fortran's order is factored in place."""
    if not matrix.size:  # LAPACK refuses it
        return right
    *factors, singular = zgetrf(matrix, overwrite_a=overwrite)
    if singular:
        raise np.linalg.LinAlgError("the matrix is singular")
    return np.asarray(zgetrs(*factors, right)[0])


def solve_each(matrices: Complexes, rights: Complexes) -> Complexes:
    """The same at each frequency."""
    return np.array([solve(*pair) for pair in zip(matrices, rights, strict=True)])
