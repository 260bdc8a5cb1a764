"""Hierarchical shape functions on a line, and the integrals of their products.

An element of order p on [0, 1] has the functions 1 − x, N₂ … N_p and x, in that order. N_k is the
integral of the Legendre polynomial of degree k − 1. It vanishes at both ends, and the slopes of
the N_k are orthonormal.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from soilspring.meshes.grid import Flags, Floats, Integers, Line

D_R, OVER_R, VALUE = 0, 1, 2
"""The operators on a radial shape function N, which give dN/dr, N/r and N."""


def shape_functions(order: int, points: Floats) -> Floats:
    """The values and the slopes [value or slope, point, function] at ``points`` on [0, 1]."""
    polynomials = legendre.legvander(2 * points - 1, order)
    root = np.sqrt(2 * np.arange(2, order + 1) - 1)
    table = np.empty((2, len(points), order + 1))
    table[0, :, 0], table[0, :, -1], table[1, :, 0], table[1, :, -1] = 1 - points, points, -1, 1
    table[0, :, 1:-1] = (polynomials[:, 2:] - polynomials[:, :-2]) / (2 * root)
    table[1, :, 1:-1] = root * polynomials[:, 1:-1]
    return table


@cache
def gauss_rule(count: int) -> tuple[Floats, Floats]:
    """Points and weights on [0, 1]."""
    points, weights = legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


@cache
def _quadrature(max_order: int) -> tuple[Floats, Floats, Floats]:
    """Gauss points, weights, and a table [kind, order, point, function] padded with zeros.

    The kinds are N, dN/dx, and the polynomials one order down.
    """
    points, weights = gauss_rule(max_order + 4)  # the spare points are for 1/r
    table = np.zeros((3, max_order + 1, len(points), max_order + 1))
    for order in range(1, max_order + 1):
        table[:2, order, :, : order + 1] = shape_functions(order, points)
        table[2, order, :, :order] = legendre.legvander(2 * points - 1, order - 1)
    return points, weights, table


def _products(samples: Floats, lower: Floats, mixed: bool) -> Floats:
    """Integrals [element, shear or dilatation, operator, function, operator, function].

    ``samples`` [element, point, operator, function] and ``lower`` [element, point, polynomial]
    are weighted by the square root of the quadrature weights.
    """
    count, points, operators, functions = samples.shape
    flat = samples.reshape(count, points, -1)
    both = np.empty((count, 2, operators * functions, operators * functions))
    np.matmul(flat.mT, flat, out=both[:, 0])
    if mixed:
        moments = lower.mT @ flat
        gram = lower.mT @ lower
        diagonal = gram.reshape(count, -1)[:, :: functions + 1]
        diagonal += diagonal == 0  # the padding
        np.matmul(moments.mT, np.linalg.inv(gram) @ moments, out=both[:, 1])
    else:
        both[:, 1] = both[:, 0]
    return both.reshape(count, 2, operators, functions, operators, functions)


def radial_integrals(ends: Floats, orders: Integers, mixed: bool) -> Floats:
    """∫ a(Ni) b(Nj) r dr between each pair of ``ends``, for the radial operators a and b."""
    points, weights, table = _quadrature(int(orders.max()))
    values, slopes, lower = table[:, orders]
    size = (ends[:, 1] - ends[:, 0])[:, None, None]
    radius = ends[:, :1, None] + size * points[:, None]
    root = np.sqrt(weights[:, None] * size * radius)
    samples = np.stack([root / size * slopes, root / radius * values, root * values], axis=2)
    return _products(samples, root * lower, mixed)


def depth_integrals(
    ends: Floats,
    orders: Integers,
    graded: Flags,
    variation: Callable[[Floats], Floats] | None,
    mixed: bool,
    absorbing: Flags,
) -> tuple[Floats, Integers]:
    """Tables [μ, λ or ρ; operator; operator; function; function] of ∫ a(Ni) b(Nj) dx on [0, 1], and
    which is each element's. Operator 0 is N, and 1 is dN/dx.

    In a ``graded`` element the integrals of μ and λ are weighted by their ``variation``. In an
    ``absorbing`` one every function is projected one order down, as if integrated with one Gauss
    point too few. Such an element of any length has the impedance of the half-space, so it
    reflects nothing (Sagiyama and Ham, 2023).
    """
    plain = _uniform_integrals(int(orders.max()), mixed)
    which = orders + absorbing * (len(plain) // 2)
    if variation is None or not graded.any():
        return plain, which
    distinct, kind = np.unique(np.column_stack([ends, orders])[graded], axis=0, return_inverse=True)
    points, weights = gauss_rule(3 * plain.shape[-1] + 8)
    points, weights = points**3, 3 * points**2 * weights  # G may go as a root of the depth
    factors = variation(distinct[:, :1] + np.diff(distinct[:, :2]) * points)
    tables = plain[distinct[:, 2].astype(int)]
    for order in np.unique(orders[graded]).tolist():
        whole = projected = shape_functions(order, points)
        if mixed:
            lower = legendre.legvander(2 * points - 1, order - 1)
            projected = lower * (2 * np.arange(order) + 1) @ (lower.T * weights @ whole)
        these = distinct[:, 2] == order
        for part, functions in enumerate((whole, projected)):
            weighted = (factors[part, these] * weights)[:, None, None, :, None] * functions
            tables[these, part, ..., : order + 1, : order + 1] = functions.mT[:, None] @ weighted
    which[graded] = len(plain) + kind
    return np.concatenate([plain, tables]), which


@cache
def _uniform_integrals(max_order: int, mixed: bool) -> Floats:
    """The tables by order, and then those of absorbing elements.

    Most entries are zero, and exactly so: the elimination skips those.
    """
    _, weights, table = _quadrature(max_order)
    values, slopes, lower = np.sqrt(weights)[:, None] * table
    integrals = _products(np.stack([values, slopes], axis=2), lower, mixed).swapaxes(3, 4)
    integrals = np.concatenate([integrals[:, [0, 1, 0]], integrals[:, [1, 1, 1]]])
    return np.ascontiguousarray(np.where(np.abs(integrals) > 1e-12, integrals, 0))


class LineRule(NamedTuple):
    """A Gauss rule along a line of elements, with its shape functions [point, function]."""

    points: Floats
    weights: Floats
    values: Floats
    projection: Floats
    """Takes a function's slopes at the points to its coefficients on the N_k."""


def line_functions(line: Line, points: Floats) -> Floats:
    """The values and the slopes [value or slope, point, function] of a line's shape functions."""
    table = np.zeros((2, len(points), line.size))
    elements = line.breaks[1:-1].searchsorted(points)
    for element in np.unique(elements).tolist():
        (start, end), here = line.breaks[element : element + 2], elements == element
        own = shape_functions(line.orders[element], (points[here] - start) / (end - start))
        own[1] /= end - start
        table[:, here, line.first[element] : line.first[element + 1] + 1] = own
    return table


def line_rule(line: Line) -> LineRule:
    """A rule that is exact for the product of any two of the line's shape functions."""
    rules = [gauss_rule(order + 2) for order in line.orders.tolist()]
    x, weights = np.hstack([np.empty((2, 0)), *rules])
    starts, sizes = (
        np.repeat(v, line.orders + 2) for v in (line.breaks[:-1], np.diff(line.breaks))
    )
    points, weights = starts + sizes * x, sizes * weights
    values, slopes = line_functions(line, points)
    slopes[:, line.first] = 0
    return LineRule(points, weights, values, (weights * sizes)[:, None] * slopes)
