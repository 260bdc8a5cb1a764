"""Complex symmetric matrices in tiles, and their elimination, compiled.

Only the upper triangle is held, in panels of four columns. A panel is [row, real or imaginary,
column], down to the end of its diagonal tile, and the panels follow each other in one array. Each
row of a panel then fills one line of the cache, and a tile of four rows fills the registers.
"""

from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

import numpy as np

from soilspring.meshes.grid import Floats
from soilspring.meshes.jit import kernel, vector_kernel

if TYPE_CHECKING:
    from soilspring.meshes.vectors import Vectors

LANES = 4
"""The rows and the columns of a tile: the vector length of common processors."""
ROW = 2 * LANES
"""The numbers in one row of a panel."""


@kernel
def column_start(column: int) -> int:
    """Where a column's first real part is. Its imaginary part is LANES further on."""
    panel = column // LANES
    return panel * (panel + 1) // 2 * LANES * ROW + column % LANES


@kernel
def zeros(size: int) -> Floats:
    """A matrix of this many rows and columns."""
    return np.zeros(column_start(size + -size % LANES))


@kernel
def entry(matrix: Floats, row: int, column: int) -> complex:
    """An entry on or above the diagonal."""
    return _get(matrix, column_start(column) + ROW * row)


def _in_registers(
    code: "Vectors", matrix: Any, tile: Any, panel: Any, left: Any, start: Any, end: Any
) -> None:
    """:func:`_subtract_products` in vector instructions. The compiler's own loops would read and
    write the tile for every product."""
    with ExitStack() as registers:
        sums = [registers.enter_context(code.held(matrix, tile, LANES * n)) for n in range(ROW)]
        with code.loop(start, end, ROW) as k:
            x, y = (code.load(matrix, panel, k, part) for part in (0, LANES))
            for row, (real, imaginary) in enumerate(zip(sums[::2], sums[1::2], strict=True)):
                a, b = (code.repeated(left, k, row + part) for part in (0, LANES))
                code.add_product(real, -1, a, x)
                code.add_product(real, +1, b, y)
                code.add_product(imaginary, -1, a, y)
                code.add_product(imaginary, -1, b, x)


@vector_kernel(_in_registers, LANES)
def _subtract_products(
    matrix: Floats, tile: int, panel: int, left: Floats, start: int, end: int
) -> None:
    """Subtract leftᵀ·panel from a tile, over the rows from the place ``start`` to ``end``."""
    a, x = (
        rows[start:end].reshape(-1, 2, LANES).swapaxes(1, 2) @ [1, 1j]
        for rows in (left, matrix[panel:])
    )
    products = a.T @ x
    matrix[tile : tile + LANES * ROW] -= np.hstack([products.real, products.imag]).ravel()


@kernel
def eliminate(matrix: Floats, size: int, count: int) -> None:
    """Eliminate the first ``count`` unknowns. Their rows become U, of the factors UᵀD⁻¹U with D
    the diagonal of U, and the other rows the Schur complement.

    There is no pivoting. A pivot is small only if the part of the core that is already merged
    resonates when clamped, and then the two meshes of the error estimate disagree.
    """
    panels = (size + LANES - 1) // LANES
    skyline = np.empty(panels, np.int64)  # the zeros above it stay zeros
    for panel in range(panels):
        start, place = column_start(LANES * panel), 0
        while place < ROW * min(count, LANES * panel) and matrix[np.uint64(start + place)] == 0:
            place += 1
        skyline[panel] = place - place % ROW
    left, inverses = np.empty(ROW * (count + LANES)), np.empty(count, np.complex128)
    diagonal = np.empty((LANES, 2 * LANES), np.complex128)
    for panel in range(panels):
        top, own = LANES * panel, column_start(LANES * panel)
        end = ROW * min(top, count)
        for k in range(skyline[panel] // ROW, min(top, count)):
            for lane in range(LANES):
                _put(left, k, lane, inverses[k] * _get(matrix, own + ROW * k + lane))
        for other in range(panel, panels):
            at, start = column_start(LANES * other), max(skyline[panel], skyline[other])
            if start < end:
                _subtract_products(matrix, at + ROW * top, at, left, start, end)
        if top >= count:
            continue

        # The steps within the diagonal tile, done to a unit matrix too, give one product for all.
        pivots = min(LANES, count - top)
        for i in range(LANES):
            for j in range(LANES):
                diagonal[i, j], diagonal[i, LANES + j] = entry(matrix, top + i, top + j), i == j
        for k in range(pivots):
            pivot = diagonal[k, k]
            inverses[top + k] = pivot.conjugate() * (1 / (pivot.real**2 + pivot.imag**2))
            for i in range(k + 1, LANES):
                factor = diagonal[k, i] * inverses[top + k]
                for j in range(i, LANES + k + 1):
                    diagonal[i, j] -= factor * diagonal[k, j]
        for k in range(pivots):
            for i in range(LANES):
                _put(left, top + k, i, (i == k) - diagonal[i, LANES + k])
        for other in range(panel, panels):
            at = column_start(LANES * other)
            _subtract_products(matrix, at + ROW * top, at, left, ROW * top, ROW * (top + pivots))


@kernel
def _get(matrix: Floats, at: int) -> complex:
    """Unsigned indices spare the test for negative ones."""
    return complex(matrix[np.uint64(at)], matrix[np.uint64(at + LANES)])


@kernel
def _put(panel: Floats, row: int, lane: int, value: complex) -> None:
    at = np.uint64(ROW * row + lane)
    panel[at], panel[at + np.uint64(LANES)] = value.real, value.imag
