"""The unknowns of each step of a condensation, for one family of motions, compiled."""

from typing import NamedTuple

import numpy as np

from soilspring.fem.constraints import Unknowns
from soilspring.fem.dissection import MERGE, Dissection
from soilspring.fem.space import NONE
from soilspring.meshes.grid import Flags, Floats, Integers
from soilspring.meshes.jit import kernel


class Fronts(NamedTuple):
    """The steps of a dissection, with the rows of their matrices."""

    steps: Integers
    """The element of each step, or MERGE."""
    starts: Integers
    unknowns: Integers
    """The unknowns of each step, in rising order, from its place in ``starts``."""
    eliminated: Integers
    """How many of them it eliminates."""
    link_starts: Integers
    links: Integers
    """For each step's element, from its place in ``link_starts``: rows of a place in the front,
    and the j and a of a coefficient that moves with it (see ``element_matrix``), by place."""
    weights: Floats
    """How far each link's coefficient moves."""
    carried: Flags
    inner: int
    """The unknowns from this one on are never eliminated."""
    rigid: int
    """Those from this one on are rigid motions."""
    total: int


def plan_fronts(order: Dissection, orders: Integers, unknowns: Unknowns) -> Fronts:
    """Find each step's unknowns, given the elements' ``orders``."""
    rigid = unknowns.inner + unknowns.on_edge.shape[2]
    total = rigid + unknowns.rigid.shape[2]
    link_starts, links, weights = _link(order, orders, unknowns)
    starts, listed = _list_fronts(order.steps, unknowns.eliminated, link_starts, links)
    return Fronts(
        order.steps, starts, listed, unknowns.eliminated, link_starts, links, weights,
        unknowns.carried, unknowns.inner, rigid, total,
    )  # fmt: skip


@kernel
def _link(
    order: Dissection, orders: Integers, unknowns: Unknowns
) -> tuple[Integers, Integers, Floats]:
    """The links of Fronts, but with an unknown where each will have its place in the front."""
    number, on_edge, rigid = unknowns.number, unknowns.on_edge, unknowns.rigid
    parts, edge_function, shapes = order.parts, unknowns.edge_function, on_edge.shape[2]
    components, most = number.shape[1], len(parts) * number.shape[1] * (1 + rigid.shape[2])
    for function in parts[:, 0]:
        if edge_function[function] != NONE:
            for weight in on_edge[edge_function[function]].flat:
                most += weight != 0
    links, weights, count = np.empty((most, 3), np.int64), np.empty(most), 0
    link_starts, outer = np.zeros(len(order.steps) + 1, np.int64), np.empty(len(parts), np.int64)
    for step, element in enumerate(order.steps):
        start, end = order.starts[step], order.starts[step + 1]
        first, outer_count = start, 0
        for last in range(start, end):
            function = parts[last, 0]
            if edge_function[function] != NONE:
                outer[outer_count], outer_count = last, outer_count + 1
            if last + 1 == end or parts[last + 1, 0] != function:  # that was its last part
                for c in range(components):
                    for part in range(first, last + 1 if number[function, c] != NONE else first):
                        links[count, 0], weights[count] = number[function, c], 1.0
                        links[count, 1], links[count, 2], count = part, c, count + 1
                first = last + 1
        for k in range(shapes if outer_count else 0):
            for part in outer[:outer_count]:
                for c in range(components):
                    weight = on_edge[edge_function[parts[part, 0]], c, k]
                    if weight:
                        links[count, 0], weights[count] = unknowns.inner + k, weight
                        links[count, 1], links[count, 2], count = part, c, count + 1
        for k in range(rigid.shape[2]):
            for part in range(start, end):
                for c in range(components):
                    weight = rigid[parts[part, 0], c, k]
                    if weight:
                        links[count, 0], weights[count] = unknowns.inner + shapes + k, weight
                        links[count, 1], links[count, 2], count = part, c, count + 1
        for k in range(link_starts[step], count):  # from the part and the component to j and a
            part, c = links[k, 1], links[k, 2]
            links[k, 1], links[k, 2] = parts[part, 1], c * (orders[element, 0] + 1) + parts[part, 2]
            weights[k] *= order.shares[part]
        link_starts[step + 1] = count
    return link_starts, links[:count], weights[:count]


@kernel
def _list_fronts(
    steps: Integers, eliminated: Integers, link_starts: Integers, links: Integers
) -> tuple[Integers, Integers]:
    """The ``starts`` and the ``unknowns`` of Fronts. Each link's unknown becomes its place."""
    starts, unknowns, stack = np.zeros(len(steps) + 1, np.int64), [0][:0], [0][:0]
    for step, element in enumerate(steps):
        if element == MERGE:  # the union of two rising lists
            one, other = stack.pop(), stack.pop()
            a, b = starts[one] + eliminated[one], starts[other] + eliminated[other]
            while a < starts[one + 1] or b < starts[other + 1]:
                x = unknowns[a] if a < starts[one + 1] else 1 << 60
                y = unknowns[b] if b < starts[other + 1] else 1 << 60
                unknowns.append(min(x, y))
                a, b = a + (x <= y), b + (y <= x)
        for k in range(link_starts[step], link_starts[step + 1]):
            if len(unknowns) == starts[step] or unknowns[-1] != links[k, 0]:
                unknowns.append(links[k, 0])
            links[k, 0] = len(unknowns) - 1 - starts[step]
        starts[step + 1] = len(unknowns)
        stack.append(step)
    return starts, np.array(unknowns)
