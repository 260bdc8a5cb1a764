"""The continuous shape functions of a mesh, and what each element's own ones are made of.

A mesh has a function for each vertex, side and interior. Where small elements lie along a large
one, the large side is the master: it alone has functions, and the small sides and the hanging
vertices between them follow it.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from soilspring.fem.basis import gauss_rule, shape_functions
from soilspring.meshes.grid import MAX_ORDER, Complexes, Floats, Integers, Line
from soilspring.meshes.jit import kernel
from soilspring.meshes.mesh import Mesh

NONE = -1


class Space:
    """The shape functions of one displacement component.

    An element's own functions are numbered by their vertical factor, then by their radial one.
    """

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        radii, depths = mesh.lines
        owner = _owners(mesh.spans, len(radii), len(depths))
        masters, side_orders, orders = _sides(mesh.spans, mesh.orders, owner)
        self.orders: Integers = orders
        """The mesh's orders, raised where an element has to follow a master of higher order."""
        self.offsets: Integers = np.append(0, np.cumsum((orders + 1).prod(axis=1)))
        """Where each element's functions start, when all elements' are listed in turn."""
        vertices, first, spans, degrees = _number(
            mesh.spans, orders, masters, side_orders, len(radii), len(depths)
        )
        self.bounds: Floats = np.stack([radii[spans[:, 0]], depths[spans[:, 1]]], axis=1)
        """The vertex, side or interior [function, direction, start or end] of each function."""
        self.degrees: Integers = degrees
        """The k of each function's factor N_k [function, direction]; 1 for a linear factor."""
        self.rows, self.columns, self.weights = _expand(
            mesh.spans, mesh.bounds, orders, masters, side_orders, vertices, first,
            *gauss_rule(MAX_ORDER),
        )  # fmt: skip

    @property
    def size(self) -> int:
        """How many functions there are."""
        return len(self.degrees)

    @cached_property
    def to_elements(self) -> sparse.csr_array:
        """The matrix from coefficients on the mesh's functions to those on the elements' own."""
        entries = self.weights, self.columns, self.rows
        return sparse.csr_array(entries, shape=(self.offsets[-1], self.size))

    def trace(self, direction: int, across: float, end: float = np.inf) -> tuple[Line, Integers]:
        """The functions that live on a line along ``direction``, from 0 up to ``end``."""
        along, other = self.bounds[:, direction], self.bounds[:, 1 - direction]
        found = np.flatnonzero((other == across).all(axis=1) & (along[:, 1] <= end))
        found = found[np.lexsort([self.degrees[found, direction], along[found, 0]])]
        vertices = np.flatnonzero(self.degrees[found, direction] == 1)
        return Line(along[found[vertices], 0], np.diff(vertices)), found

    def sample(self, own: Complexes, radii: Floats, depths: Floats) -> Complexes:
        """Values [radius, depth, ...] from the elements' ``own`` coefficients; NaN off the mesh."""
        values = np.full((len(radii), len(depths), *own.shape[1:]), complex(np.nan, np.nan))
        for element, bounds in enumerate(self.mesh.bounds):
            inside = [
                np.flatnonzero((points >= start) & (points <= end))
                for points, (start, end) in zip((radii, depths), bounds, strict=True)
            ]
            if all(map(len, inside)):
                points = radii[inside[0]], depths[inside[1]]
                values[np.ix_(*inside)] = self.within(element, own, *points)
        return values

    def within(self, element: int, own: Complexes, radii: Floats, depths: Floats) -> Complexes:
        """Values [radius, depth, ...] at points of one element."""
        across, down = (
            shape_functions(order, (points - start) / (end - start))[0]
            for points, order, (start, end) in zip(
                (radii, depths), self.orders[element], self.mesh.bounds[element], strict=True
            )
        )
        block = own[self.offsets[element] : self.offsets[element + 1]]
        block = np.tensordot(down, block.reshape(down.shape[1], across.shape[1], *own.shape[1:]), 1)
        return np.tensordot(across, block, (1, 1))


@kernel
def _owners(spans: Integers, radii: int, depths: int) -> Integers:
    """The element on each cell between the mesh's lines, with a border of NONE."""
    owner = np.full((radii + 1, depths + 1), NONE)
    for element, span in enumerate(spans):
        for i in range(span[0, 0], span[0, 1]):
            for j in range(span[1, 0], span[1, 1]):
                owner[i + 1, j + 1] = element
    return owner


@kernel
def _sides(
    spans: Integers, orders: Integers, owner: Integers
) -> tuple[Integers, Integers, Integers]:
    """The element that is master of each side [element, direction along it, start or end], the
    master's order, and the elements' orders once they can follow their masters."""
    masters, side_orders = np.empty_like(spans), np.empty_like(spans)
    raised = orders.copy()
    for element, span in enumerate(spans):
        for d in range(2):
            for side in range(2):
                along, across = span[d, 0] + 1, span[1 - d, side] + side
                other = owner[across, along] if d else owner[along, across]
                master, order = element, orders[element, d]
                if other != NONE:
                    longer = spans[other, d, 1] - spans[other, d, 0] - (span[d, 1] - span[d, 0])
                    if longer > 0:
                        master, order = other, orders[other, d]
                    elif longer == 0:
                        master, order = min(element, other), min(order, orders[other, d])
                masters[element, d, side], side_orders[element, d, side] = master, order
                raised[element, d] = max(raised[element, d], order)
    return masters, side_orders, raised


@kernel
def _number(
    spans: Integers,
    orders: Integers,
    masters: Integers,
    side_orders: Integers,
    radii: int,
    depths: int,
) -> tuple[Integers, Integers, Integers, Integers]:
    """Number the functions. Returns the function of each vertex, the first of each master side
    and interior [element, 2·direction + side, or 4], and each function's span and degrees.

    A hanging vertex has −2 − (4·element + 2·direction + side) of its master in place of a function.
    Interiors come first, from the highest vertical degree down, which keeps their matrices banded.
    """
    most = 0
    for order in orders:
        most += (order[0] + 1) * (order[1] + 1)
    where, degrees = np.empty((most, 2, 2), np.int64), np.ones((most, 2), np.int64)
    vertices, first, count = np.full((radii, depths), NONE), np.full((len(spans), 5), NONE), 0
    for element, span in enumerate(spans):
        first[element, 4] = count
        for j in range(orders[element, 1], 1, -1):
            for i in range(2, orders[element, 0] + 1):
                for d in range(2):
                    where[count, d, 0], where[count, d, 1] = span[d, 0], span[d, 1]
                degrees[count, 0], degrees[count, 1] = i, j
                count += 1
    for element, span in enumerate(spans):
        for d in range(2):
            for side in range(2):
                master, across = masters[element, d, side], span[1 - d, side]
                if master == element:
                    first[element, 2 * d + side] = count
                    for degree in range(2, side_orders[element, d, side] + 1):
                        where[count, d, 0], where[count, d, 1] = span[d, 0], span[d, 1]
                        where[count, 1 - d, 0] = where[count, 1 - d, 1] = across
                        degrees[count, d] = degree
                        count += 1
                for along in span[d]:
                    if spans[master, d, 0] < along < spans[master, d, 1]:
                        i, j = (across, along) if d else (along, across)
                        vertices[i, j] = -2 - (4 * master + 2 * d + 1 - side)
    for span in spans:
        for i in span[0]:
            for j in span[1]:
                if vertices[i, j] == NONE:
                    vertices[i, j] = count
                    where[count, 0, 0] = where[count, 0, 1] = i
                    where[count, 1, 0] = where[count, 1, 1] = j
                    count += 1
    return vertices, first, where[:count], degrees[:count]


@kernel
def _legendre(x: float, values: Floats) -> None:
    """Fill ``values`` with the Legendre polynomials of [0, 1] at x."""
    values[0], values[1] = 1.0, 2 * x - 1
    for k in range(2, len(values)):
        values[k] = ((2 * k - 1) * values[1] * values[k - 1] - (k - 1) * values[k - 2]) / k


@kernel
def _expand(
    spans: Integers,
    bounds: Floats,
    orders: Integers,
    masters: Integers,
    side_orders: Integers,
    vertices: Integers,
    first: Integers,
    points: Floats,
    weights: Floats,
) -> tuple[Integers, Integers, Floats]:
    """Each element's own coefficients in terms of the mesh's, as compressed sparse rows."""
    rows, columns, values = [0], [0][:0], [0.0][:0]
    small, large = np.empty(MAX_ORDER + 1), np.empty(MAX_ORDER + 1)
    restricted = np.empty((2, 2, MAX_ORDER + 1, MAX_ORDER + 1))
    for element in range(len(spans)):
        for d in range(2):  # the master's N_k on a smaller side are sums of that side's N_m
            for side in range(2):
                master, order = masters[element, d, side], side_orders[element, d, side]
                start, length = bounds[master, d, 0], bounds[master, d, 1] - bounds[master, d, 0]
                share = (bounds[element, d, 1] - bounds[element, d, 0]) / length
                table = restricted[d, side]
                for m in range(order + 1):
                    for k in range(order + 1):
                        table[m, k] = share == 1 and m == k
                for point in range(len(points) if share < 1 else 0):
                    x = (bounds[element, d, 0] - start) / length + share * points[point]
                    _legendre(points[point], small[: order + 1])
                    _legendre(x, large[: order + 1])
                    for m in range(2, order + 1):
                        for k in range(m, order + 1):
                            scale = share * weights[point] * ((2 * m - 1) * (2 * k - 1)) ** 0.5
                            table[m, k] += scale * small[m - 1] * large[k - 1]

        p, q = orders[element, 0], orders[element, 1]
        for j in range(q + 1):
            for i in range(p + 1):
                if 0 < i < p and 0 < j < q:
                    columns.append(first[element, 4] + (q - 1 - j) * (p - 1) + i - 1)
                    values.append(1.0)
                elif 0 < i < p or 0 < j < q:
                    d, side, m = (0, j // q, i + 1) if 0 < i < p else (1, i // p, j + 1)
                    master = masters[element, d, side]
                    start = first[master, 2 * d + (side if master == element else 1 - side)]
                    for k in range(m, side_orders[element, d, side] + 1):
                        if restricted[d, side, m, k]:
                            columns.append(start + k - 2)
                            values.append(restricted[d, side, m, k])
                else:
                    pending = [(element, i // p, j // q, 1.0)]
                    while pending:
                        owner, right, low, weight = pending.pop()
                        vertex = vertices[spans[owner, 0, right], spans[owner, 1, low]]
                        if vertex >= 0:
                            columns.append(vertex)
                            values.append(weight)
                            continue
                        master, d, side = (-2 - vertex) // 4, (-2 - vertex) // 2 % 2, vertex % 2
                        x = bounds[owner, d, low if d else right] - bounds[master, d, 0]
                        x /= bounds[master, d, 1] - bounds[master, d, 0]
                        _legendre(x, large)
                        for k in range(2, side_orders[master, d, side] + 1):
                            columns.append(first[master, 2 * d + side] + k - 2)
                            values.append(weight * (large[k] - large[k - 2]) / (8 * k - 4) ** 0.5)
                        for end in range(2):
                            right, low = (side, end) if d else (end, side)
                            pending.append((master, right, low, weight * (x if end else 1 - x)))
                rows.append(len(columns))
    return np.array(rows), np.array(columns), np.array(values)
