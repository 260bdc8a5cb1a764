"""Dense linear equations, for kernels.

NumPy's ``solve`` copies its arguments, and holds the interpreter's lock if the answer is small.
Numba's takes seven seconds to compile.
"""

import math

import numpy as np

from soilspring.meshes.grid import Complexes
from soilspring.meshes.jit import Lapack, kernel

_zgesv = Lapack("zgesv", arguments=8)


@kernel
def divide(numerators: Complexes, denominators: Complexes) -> None:
    """Replace each of a stack of numerators by numerator·denominator⁻¹, and spoil the denominators.

    LAPACK takes them for their transposes, so it picks each pivot from among the columns. Those
    are first brought to one size. The boundary's modes differ by thirty orders of magnitude at a
    high harmonic, and pivots picked by that alone cost a group eight digits.
    """
    count, rows, size = numerators.shape
    integers = np.zeros(3 + size, np.int64)  # wide enough for either of LAPACK's builds
    integers[0], integers[1] = size, rows
    n, columns, singular, pivots = integers[0:], integers[1:], integers[2:], integers[3:]
    for k in range(count if size else 0):
        _equilibrate(numerators[k], denominators[k])
        a, b = denominators[k].reshape(-1), numerators[k].reshape(-1)  # compiles if contiguous
        _zgesv(
            n.ctypes, columns.ctypes, a.ctypes, n.ctypes, pivots.ctypes, b.ctypes, n.ctypes,
            singular.ctypes,
        )  # fmt: skip
        if singular[0]:
            raise np.linalg.LinAlgError("the matrix is singular")


@kernel
def _equilibrate(numerator: Complexes, denominator: Complexes) -> None:
    """Scale the columns of both, so that those of the denominator have about the size 1."""
    size = len(denominator)
    scale = np.zeros(size)
    for i in range(size):
        for j in range(size):
            scale[j] += abs(denominator[i, j].real) + abs(denominator[i, j].imag)
    for j in range(size):
        scale[j] = math.ldexp(1.0, -math.frexp(scale[j])[1])  # a power of 2 adds no rounding
    for matrix in (numerator, denominator):
        for i in range(len(matrix)):
            for j in range(size):
                matrix[i, j] = complex(scale[j] * matrix[i, j].real, scale[j] * matrix[i, j].imag)
