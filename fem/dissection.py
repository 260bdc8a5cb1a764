"""The order in which the core is condensed: nested dissection, compiled.

Neighbouring elements are merged in pairs, and the results again. Each step has a dense matrix, its
front, and eliminates the unknowns that no other element touches.
"""

from typing import NamedTuple

import numpy as np

from soilspring.fem.space import Space
from soilspring.meshes.grid import Floats, Integers
from soilspring.meshes.jit import kernel

MERGE = -1


class Dissection(NamedTuple):
    """The steps of a condensation. A step takes up one element or merges the last two results."""

    steps: Integers
    """The element of each step, or MERGE."""
    functions: Integers
    """The mesh's shape functions, in the order of their elimination."""
    function_starts: Integers
    """Where those that each step eliminates start."""
    starts: Integers
    parts: Integers
    """For each step's element, from its place in ``starts``: rows of a function of the mesh, and
    the vertical and the radial factor of one of the element's own that is part of it. They are in
    the order of ``functions``."""
    shares: Floats
    """How much of each."""


def dissect(space: Space) -> Dissection:
    """The order of a mesh's elements and functions, which serves every family of motions."""
    steps = _order_elements(space.mesh.spans, space.orders)
    own = space.orders, space.offsets, space.rows, space.columns, space.weights
    return Dissection(steps, *_order_functions(steps, *own, space.size))


@kernel
def _order_elements(spans: Integers, orders: Integers) -> Integers:
    """Order the elements by cutting the mesh again and again, each time along the line that has
    the fewest shape functions for the size of the smaller part."""
    listed, steps = np.arange(len(spans)), [0][:0]
    pending = [(0, len(spans))]
    while pending:
        start, end = pending.pop()
        if end - start < 2:
            steps.append(listed[start] if end > start else MERGE)
            continue
        best, direction, line = np.inf, 0, 0
        for d in range(2):
            low, high, total = 1 << 60, 0, 0
            for element in listed[start:end]:
                low, high = min(low, spans[element, d, 0]), max(high, spans[element, d, 1])
            crossing, ending, size = np.zeros((3, high - low + 1), np.int64)
            for element in listed[start:end]:
                first, last = spans[element, d, 0] - low, spans[element, d, 1] - low
                crossing[first + 1] += 1
                crossing[last] -= 1
                ending[last] += orders[element, 1 - d]
                size[last] += orders[element, 0] * orders[element, 1]
                total += orders[element, 0] * orders[element, 1]
            for k in range(1, high - low):
                crossing[k] += crossing[k - 1]
                size[k] += size[k - 1]
                cost = ending[k] / min(size[k], total - size[k])
                if not crossing[k] and cost < best:
                    best, direction, line = cost, d, low + k
        middle = start
        for k in range(start, end):
            if spans[listed[k], direction, 1] <= line:
                listed[middle], listed[k] = listed[k], listed[middle]
                middle += 1
        pending.append((0, 0))
        pending.append((middle, end))
        pending.append((start, middle))
    return np.array(steps)


@kernel
def _order_functions(
    steps: Integers,
    orders: Integers,
    offsets: Integers,
    rows: Integers,
    columns: Integers,
    weights: Floats,
    count: int,
) -> tuple[Integers, Integers, Integers, Integers, Floats]:
    """The other fields of a Dissection. A function goes at the first step that has merged every
    element that it lives on."""
    parent, earliest, stack = np.empty_like(steps), np.arange(len(steps)), [0][:0]
    first, last = np.full(count, len(steps)), np.full(count, 0)
    step_of, own_of = np.empty_like(columns), np.empty_like(columns)
    for step, element in enumerate(steps):
        if element == MERGE:
            for _ in range(2):
                child = stack.pop()
                parent[child], earliest[step] = step, earliest[child]
        else:
            for own in range(offsets[element], offsets[element + 1]):
                for entry in range(rows[own], rows[own + 1]):
                    step_of[entry], own_of[entry] = step, own - offsets[element]
                    function = columns[entry]
                    first[function], last[function] = min(first[function], step), step
        stack.append(step)
    for function in range(count):
        while earliest[last[function]] > first[function]:
            last[function] = parent[last[function]]
    functions, function_starts = _sorted(np.arange(count), last, len(steps))
    rank, ranks = np.empty_like(functions), np.empty_like(columns)
    for place, function in enumerate(functions):
        rank[function] = place
    for entry, function in enumerate(columns):
        ranks[entry] = rank[function]
    by_rank, _ = _sorted(np.arange(len(columns)), ranks, count)
    entries, starts = _sorted(by_rank, step_of, len(steps))
    parts, shares = np.empty((len(entries), 3), np.int64), np.empty(len(entries))
    for k, entry in enumerate(entries):
        parts[k, 0], shares[k] = columns[entry], weights[entry]
        parts[k, 1], parts[k, 2] = divmod(own_of[entry], orders[steps[step_of[entry]], 0] + 1)
    return functions, function_starts, starts, parts, shares


@kernel
def _sorted(items: Integers, keys: Integers, count: int) -> tuple[Integers, Integers]:
    """The items in a stable order of their keys, which are below ``count``; and where each key
    starts."""
    starts, ordered = np.zeros(count + 2, np.int64), np.empty_like(items)
    for key in keys:
        starts[key + 2] += 1
    for key in range(count):
        starts[key + 2] += starts[key + 1]
    for item in items:
        ordered[starts[keys[item] + 1]] = item
        starts[keys[item] + 1] += 1
    return ordered, starts[:-1]
