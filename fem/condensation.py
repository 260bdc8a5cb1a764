"""Assembly of the core and its condensation onto the edge and the foundation, compiled.

The fronts are complex symmetric, and held in tiles. Loads are further rows and columns, after the
unknowns'.
"""

import numpy as np

from soilspring.fem.dissection import MERGE
from soilspring.fem.elements import Elements, element_matrix
from soilspring.fem.fronts import Fronts
from soilspring.fem.tiles import LANES, ROW, column_start, eliminate, entry, zeros
from soilspring.meshes.grid import Complexes, Floats, Integers
from soilspring.meshes.jit import is_cached, kernel


@kernel
def _add_element(
    front: Floats, matrix: Floats, links: Integers, weights: Floats, first: int
) -> None:
    """Add Pᵀ·matrix·P, where ``links`` are the entries of P, in the columns of links[first:]."""
    down, size, flat = matrix.shape[2], matrix.shape[3], matrix.ravel()
    block, lanes = np.uint64(down * size * size), np.uint64(LANES)
    mixture = np.empty(2 * down * size * size)
    target, source = np.empty((2, len(links)), np.uint64)
    for k in range(len(links)):
        target[k], source[k] = ROW * links[k, 0], links[k, 1] * size * size + links[k, 2]
    start = first
    while start < len(links):
        end = start + 1
        while end < len(links) and target[end] == target[start]:
            end += 1
        row, weight = flat, weights[start]
        at = np.uint64((2 * links[start, 1] * down * size + links[start, 2]) * size)
        if end > start + 1:  # the unknown moves several of the element's functions
            row, weight, at = mixture, 1.0, np.uint64(0)
            for k in range(start, end):
                own = (2 * links[k, 1] * down * size + links[k, 2]) * size
                for m in range(2 * down):
                    to, of = np.uint64(m * size * size), np.uint64(m * size * size + own)
                    for b in range(np.uint64(size)):
                        before = mixture[to + b] if k > start else 0.0
                        mixture[to + b] = before + weights[k] * flat[of + b]
        column = np.uint64(column_start(links[start, 0]))
        for k in range(np.uint64(end)):
            to, of, share = column + target[k], at + source[k], weight * weights[k]
            front[to] += share * row[of]
            front[to + lanes] += share * row[of + block]
        start = end


@kernel
def _add_remainder(front: Floats, child: Floats, eliminated: int, places: Integers) -> None:
    """Add a child's Schur complement, whose rows go to the rising ``places``."""
    lanes, step = np.uint64(LANES), np.uint64(ROW)
    for j, place in enumerate(places):
        column = np.uint64(column_start(place))
        of = np.uint64(column_start(eliminated + j) + ROW * eliminated)
        for i in range(np.uint64(j + 1)):
            to = column + step * np.uint64(places[i])
            front[to] += child[of]
            front[to + lanes] += child[of + lanes]
            of += step


@kernel
def condense(
    elements: Elements,
    elasticity: Floats,
    fronts: Fronts,
    omega2: complex,
    loads: Complexes,
    keep: bool,
) -> tuple[Complexes, Complexes]:
    """The Schur complement of [[K − ω²M, loads], [loadsᵀ, 0]] on the outer unknowns and the loads.

    It is per radian, and ``loads`` is [inner unknown, load]. With ``keep``, each step's
    rows of U are returned too, from which the inner unknowns can be recovered.
    """
    total, extra = fronts.total, loads.shape[1]
    position, places = np.empty(total, np.int64), np.empty(total + extra, np.int64)
    stack, stored = [(0, np.empty(0))][:0], 0
    for step, count in enumerate(fronts.eliminated):
        stored += keep * count * (fronts.starts[step + 1] - fronts.starts[step] + extra)
    factors, stored = np.empty(stored, np.complex128), 0
    for step in range(len(fronts.steps) + 1):
        if step < len(fronts.steps):
            unknowns = fronts.unknowns[fronts.starts[step] : fronts.starts[step + 1]]
            element, count = fronts.steps[step], fronts.eliminated[step]
        else:  # a last front gathers the result
            unknowns, element, count = np.arange(fronts.inner, total), MERGE, 0
        size = len(unknowns) + extra
        front = zeros(size)
        if element == MERGE:
            for place, unknown in enumerate(unknowns):
                position[unknown] = place
            for _ in range(min(2, len(stack))):
                child, part = stack.pop()
                first = fronts.starts[child] + fronts.eliminated[child]
                left = fronts.starts[child + 1] - first
                for k in range(left):
                    places[k] = position[fronts.unknowns[first + k]]
                for load in range(extra):
                    places[left + load] = len(unknowns) + load
                _add_remainder(front, part, fronts.eliminated[child], places[: left + extra])
        else:
            first, last = fronts.link_starts[step], fronts.link_starts[step + 1]
            links, weights = fronts.links[first:last], fronts.weights[first:last]
            strained = len(links)  # a carried element has only inertia in the rigid motions
            while strained and fronts.carried[element]:
                if unknowns[links[strained - 1, 0]] < fronts.rigid:
                    break
                strained -= 1
            for elastic, first, last in ((1.0, 0, strained), (0.0, strained, len(links))):
                if first < last:
                    matrix = element_matrix(elements, element, elasticity, elastic, omega2)
                    _add_element(front, matrix, links[:last], weights[:last], first)
        for load in range(extra):
            for i in range(count):
                at = column_start(len(unknowns) + load) + ROW * i
                front[at] += loads[unknowns[i], load].real
                front[at + LANES] += loads[unknowns[i], load].imag
        if count:
            eliminate(front, size, count)
        for i in range(count * keep):
            for j in range(i, size):
                factors[stored + j] = entry(front, i, j)
            stored += size
        stack.append((step, front))
    front, size = stack[0][1], total - fronts.inner + extra
    condensed = np.empty((size, size), np.complex128)
    for j in range(size):
        for i in range(j + 1):
            condensed[i, j] = condensed[j, i] = entry(front, i, j)
    return condensed, factors


@kernel
def recover(fronts: Fronts, factors: Complexes, values: Complexes) -> None:
    """Fill in the inner unknowns of ``values`` [column, unknown and then load]."""
    total, end = fronts.total, len(factors)
    for step in range(len(fronts.steps) - 1, -1, -1):
        unknowns = fronts.unknowns[fronts.starts[step] : fronts.starts[step + 1]]
        size = len(unknowns) + values.shape[1] - total
        for i in range(fronts.eliminated[step] - 1, -1, -1):
            row, end = factors[end - size : end], end - size
            for column in values:
                force = 0j
                for j in range(i + 1, len(unknowns)):
                    force -= row[j] * column[unknowns[j]]
                for j in range(len(unknowns), size):
                    force -= row[j] * column[total + j - len(unknowns)]
                column[unknowns[i]] = force * row[i].conjugate() * (1 / abs(row[i]) ** 2)


def is_compiled() -> bool:
    """Whether the next solve can start without compiling."""
    return is_cached(condense)
