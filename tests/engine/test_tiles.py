import numpy as np
import pytest

from soilspring.fem.tiles import LANES, ROW, column_start, eliminate, entry, zeros


@pytest.mark.parametrize("band", [3, 100])
@pytest.mark.parametrize(("size", "count"), [(1, 1), (3, 2), (8, 4), (9, 9), (23, 6), (50, 41)])
def test_elimination_leaves_the_schur_complement(size, count, band):
    random = np.random.default_rng(size)
    upper = np.tril(np.triu(random.normal(size=(size, 2 * size)).view(complex)), band)
    dense = upper + upper.T + size * np.eye(size)
    scale = 10 ** random.uniform(-6, 6, size)  # as between steel and a deep element of soil
    tiles = zeros(size)
    for i, j in zip(*np.triu_indices(size), strict=True):
        at, value = column_start(j) + ROW * i, dense[i, j] * scale[i] * scale[j]
        tiles[at], tiles[at + LANES] = value.real, value.imag
    eliminate(tiles, size, count)
    found = np.zeros_like(dense)
    for i, j in zip(*np.triu_indices(size), strict=True):
        found[i, j] = entry(tiles, i, j) / (scale[i] * scale[j])

    rows = found[:count]
    taken = rows.T @ (rows / rows.diagonal()[:, None])
    found[:count] = 0
    np.testing.assert_allclose(found + np.triu(taken), np.triu(dense), atol=1e-12)
