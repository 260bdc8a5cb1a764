"""How finely a group is resolved: its harmonics, and what it asks of its members' meshes."""

import math

import numpy as np
from scipy.spatial.distance import pdist

from soilspring._analysis.problem import Members, Problem
from soilspring._model.errors import InputError
from soilspring.meshes.graded import Focus
from soilspring.meshes.refinement import RATIO

MAX_HARMONIC = 30
"""Above it the radial orders that a harmonic needs pass the highest that an element can have."""

SLENDERNESS = 3e4
"""The mesh's usual depth, in radii of the smallest boundary, times the square of the highest
harmonic. It keeps the modes few, and the Hankel functions of the longest within floating point."""
DEEPER = 30
"""A tight tolerance may take the mesh this many times deeper. Rounding there costs about 10⁻⁸."""

HARMONIC_ERROR = 0.01
"""The static error with the harmonics up to N is about this times ρ^(2N − 2). Here ρ is the radius
at which a member's images in its nearest neighbour gather, over its own. Fitted to pile groups."""


def focus_on(problem: Problem, highest: float, target: float) -> Focus:
    """What a group asks of its meshes, up to the a0 ``highest``."""
    members = problem.members
    assert members is not None
    if len(members.kinds) == 1:
        return Focus(problem.corners)
    first, second = np.triu_indices(len(members.kinds), 1)
    clearance = pdist(members.positions) - members.radii[first] - members.radii[second]
    harmonic, finer = (highest_harmonic(problem, highest, target, level) for level in (0, 1))
    if finer > MAX_HARMONIC:
        raise InputError(
            f"at the frequency {highest / problem.a0_per_hertz:.6g} and this tolerance, the waves "
            f"between the members need more than {MAX_HARMONIC} harmonics around each; lower the "
            "frequency, or loosen the tolerance"
        )
    # The far field is taken as even, at an error of about (size/depth)².
    base, slenderness = problem.layout.base_depth + 1, SLENDERNESS / finer**2
    across = members.extent / 2 + base
    wanted = math.sqrt(across * min(across, len(members.kinds) * base) / target)
    usual = slenderness * (members.radii.min() + clearance.min() / 2)
    return Focus(
        problem.corners,
        widest_margin=clearance.min() / 2,
        extent=members.extent,
        slenderness=slenderness,
        deepest=min(max(wanted, usual), DEEPER * usual),
        members=len(members.kinds),
        radial_order=harmonic // 2 + 2,
    )


def highest_harmonic(problem: Problem, a0: float, target: float, level: int) -> int:
    """The highest harmonic around a member. Each level's leaves a fifth of the error before it."""
    members = problem.members
    assert members is not None
    if len(members.kinds) == 1:
        return 1
    ratio = _image_ratio(members)
    static = 1 + math.log(target / HARMONIC_ERROR) / math.log(ratio**2)
    beside = problem.slowness[0, : problem.layout.layer_at(problem.layout.base_depth) + 1]
    phase = a0 * beside.real.max() * members.radii.max()
    # Bessel functions die out once their order passes their argument.
    dynamic = phase + phase ** (1 / 3) + 0.7
    step = math.ceil(max(math.log(RATIO) / math.log(ratio**2), phase ** (1 / 3) / 1.5))
    return math.ceil(max(2, static, dynamic)) + level * step


def _image_ratio(members: Members) -> float:
    """The largest, over all pairs, of the radius of a member's limit point over its own."""
    first, second = np.triu_indices(len(members.kinds), 1)
    distance, radii = (
        pdist(members.positions),
        np.sort(members.radii[np.array([first, second])], axis=0),
    )
    centre = (distance**2 + radii[1] ** 2 - radii[0] ** 2) / (2 * distance * radii[1])
    return float(np.exp(-np.arccosh(centre.min())))
