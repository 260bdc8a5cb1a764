"""Dense linear equations, for kernels.

NumPy's ``solve`` copies its arguments, and holds the interpreter's lock if the answer is small.
Numba's takes seven seconds to compile.
"""

import numpy as np

from soilspring.meshes.grid import Complexes
from soilspring.meshes.jit import Lapack, kernel

_zgesv = Lapack("zgesv", arguments=8)


@kernel
def divide(numerators: Complexes, denominators: Complexes) -> None:
    """Replace each of a stack of numerators by numerator·denominator⁻¹, and spoil the denominators.

    LAPACK takes them for their transposes.
    """
    count, rows, size = numerators.shape
    integers = np.zeros(3 + size, np.int64)  # wide enough for either of LAPACK's builds
    integers[0], integers[1] = size, rows
    n, columns, singular, pivots = integers[0:], integers[1:], integers[2:], integers[3:]
    for k in range(count if size else 0):
        a, b = denominators[k].reshape(-1), numerators[k].reshape(-1)  # compiles if contiguous
        _zgesv(
            n.ctypes, columns.ctypes, a.ctypes, n.ctypes, pivots.ctypes, b.ctypes, n.ctypes,
            singular.ctypes,
        )  # fmt: skip
        if singular[0]:
            raise np.linalg.LinAlgError("the matrix is singular")
