import numpy as np
import pytest

from soilspring.fem.dense import divide


@pytest.mark.parametrize(("rows", "size"), [(1, 1), (2, 9), (9, 9), (0, 4), (3, 0)])
def test_division_is_by_the_inverse_on_the_right(rows, size):
    random = np.random.default_rng(size)
    numerators, denominators = (
        random.normal(size=(3, count, size)) + 1j * random.normal(size=(3, count, size))
        for count in (rows, size)
    )
    denominators[:, :1, :1] *= size == 1  # it has to pivot
    quotients = numerators.copy()
    divide(quotients, denominators.copy())
    np.testing.assert_allclose(quotients @ denominators, numerators, atol=1e-12)


def test_a_singular_matrix_is_refused():
    with pytest.raises(np.linalg.LinAlgError):
        divide(np.ones((2, 1, 2), complex), np.array([np.eye(2), np.ones((2, 2))], complex))


def test_the_sizes_of_the_columns_do_not_pick_the_pivots():
    denominator = np.array([[1e-13, 1], [1, 1]]) * [1e30, 1 + 0j]
    expected = np.array([[np.pi, np.e + 0j]])
    quotient = expected @ denominator
    divide(quotient[None], denominator[None])
    np.testing.assert_allclose(quotient, expected, rtol=1e-12)
