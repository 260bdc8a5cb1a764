"""The formulas for caissons, piles, groups and input motion, against the solver at a few points.

G, R and the density are 1, so that ω is a0.
"""

import itertools
import math
from collections.abc import Callable, Collection, Iterator
from typing import Any

import numpy as np

from soilspring._analysis.impedance import impedance
from soilspring._analysis.motion import input_motion
from soilspring._model.conventions import TERMS, Term, error_scale
from soilspring._model.foundation import Caisson, Cylinder, Foundation, Pile
from soilspring._model.group import Group
from soilspring._model.site import GradedLayer, Layer, Site
from soilspring._studies.audit.groups import compare_group
from soilspring._studies.audit.guide import Trial
from soilspring._studies.tables.reading import term_array
from soilspring.formulas._catalogue import evaluate, set_named
from soilspring.formulas._fitted import SOILSPRING
from soilspring.formulas._interaction import DOBRY_GAZETAS
from soilspring.formulas._kausel1979 import KAUSEL_1979
from soilspring.formulas._kinematic import ELSABEE_MORRAY, kinematic_factors
from soilspring.formulas._pile_head import PILE_FORMULAS, pile_head
from soilspring.formulas._sets import Array, Terms

TOLERANCE = 3e-3
"""Of the solves: a tenth of the smallest error that a formula claims."""

Trials = Callable[[Collection[str], int], Iterator[Trial]]
"""From the names of the formulas to try, and the number of threads."""

# H/R, L/R and ν. None is a point of the grid that the "soilspring" formulas were fitted to.
_CAISSONS = list(itertools.product((2.5, 5, math.inf), (0.5, 1.1, 1.8), (0.25, 0.44)))
_PILE_PROFILES = {"uniform soil": 0, "soil with G ∝ √depth": 0.5, "soil with G ∝ depth": 1}
_PILES = list(itertools.product((100, 1000, 10000), (0.3, 0.49)))
"""Ep/Es, where Es is Young's modulus one diameter down, and ν."""
_PILE_LENGTH = 50
_TUBES = (100, 1000, 10000)
"""Ep/Es of the solid pile that bends as the tube does."""
_TUBE_WALL = 0.02
"""Over the radius: a monopile's, of a hundredth of its diameter."""
_GROUP_PILES = ((100, 25), (1000, 15), (10000, 10))
"""Ep/Es and L/d, from a flexible pile to a nearly rigid one."""
_GRIDS = ((2, 3), (2, 10), (3, 5))
"""The piles along each side of a square, and s/d."""
_GROUP_PHASES = np.linspace(0, 1, 11)
"""ωd/Vs."""
_GROUP_TOLERANCE = 0.01
_EMBEDMENTS, _PHASES = (0.5, 1, 2), np.linspace(0.25, 3, 12)
"""E/R, and ωE/Vs from the long waves to the second half of the free field's first lobe."""


def caisson_trials(names: Collection[str], workers: int) -> Iterator[Trial]:
    """The "soilspring" set, and the 1979 one for the solid cylinder that fills the caisson."""
    solved = np.array(
        [_static(_soil(depth, nu), Caisson(1, length), workers) for depth, length, nu in _CAISSONS]
    )
    depth, length, nu = np.transpose(_CAISSONS)
    places = np.array([f"H/R {h:g}, L/R {e:g}, ν {n:g}" for h, e, n in _CAISSONS])
    values = {
        SOILSPRING: evaluate(set_named(SOILSPRING.name, "caisson"), depth, length, nu),
        KAUSEL_1979: _at_the_lid(evaluate(KAUSEL_1979, depth, length, nu), length),
    }
    for formulas, terms in values.items():
        if formulas.name in names:
            inside = formulas.range.contains(depth, length, nu)
            errors = _errors(term_array(terms), solved)[inside]
            yield Trial("Rigid caisson, static", formulas.name, places[inside].tolist(), errors)


def pile_trials(names: Collection[str], workers: int) -> Iterator[Trial]:
    """A solid pile 25 diameters long.

    The sway of a head that is free to rotate is tried too, since it magnifies the terms' errors.
    """
    free: dict[str, dict[str, Array]] = {name: {} for name in PILE_FORMULAS if name in names}
    for profile, exponent in _PILE_PROFILES.items():
        errors: dict[str, dict[str, Array]] = {name: {} for name in free}
        for ratio, nu in _PILES:
            site, young = _pile_soil(exponent, nu), ratio * 2 * (1 + nu)
            pile = Pile(1, _PILE_LENGTH, youngs_modulus=young, poisson=0.25, density=1)
            solved = _static(site, pile, workers)
            for name, found in errors.items():
                terms, faults = pile_head(name, site, pile)
                if not faults:
                    place, values = f"Ep/Es {ratio}, ν {nu}", in_order(terms)
                    found[place] = _errors(values, solved)
                    error = _free_head(values) / _free_head(solved) - 1
                    free[name][f"{place}, {profile}"] = in_order({"sway": error})
        yield from _trials(f"Long solid pile in {profile}, static", errors)
    yield from _trials("Long solid pile, head free to rotate, static", free)


def tube_trials(names: Collection[str], workers: int) -> Iterator[Trial]:
    """A thin open tube, which the formulas take as a solid pile that bends alike."""
    errors: dict[str, dict[str, Array]] = {name: {} for name in PILE_FORMULAS if name in names}
    nu, bending = 0.3, 1 - (1 - _TUBE_WALL) ** 4
    for (profile, exponent), ratio in itertools.product(_PILE_PROFILES.items(), _TUBES):
        site, young = _pile_soil(exponent, nu), ratio * 2 * (1 + nu) / bending
        tube = Pile(
            1, _PILE_LENGTH, youngs_modulus=young, poisson=0.3, density=1, wall_thickness=_TUBE_WALL
        )
        solved = _static(site, tube, workers)
        for name, found in errors.items():
            terms, faults = pile_head(name, site, tube)
            if not faults:
                found[f"Ep/Es {ratio}, {profile}"] = _errors(in_order(terms), solved)
    yield from _trials("Long thin-walled tube, static", errors)


def group_trials(names: Collection[str], workers: int) -> Iterator[Trial]:
    """Square groups of solid piles in a half-space, under a rigid cap."""
    nu, places, errors = 0.4, [], []
    site, hertz = _soil(math.inf, nu, damping=0.05), _GROUP_PHASES / (4 * math.pi)
    for (ratio, length), (side, spacing) in itertools.product(_GROUP_PILES, _GRIDS):
        pile = Pile(1, 2 * length, youngs_modulus=ratio * 2 * (1 + nu), poisson=0.25, density=1.4)
        group = Group.grid(pile, side, side, 2 * spacing)
        found = compare_group(site, group, hertz, _GROUP_TOLERANCE, workers=workers)
        error = found.error.squeeze("formula").to_dataset("term")
        errors.append(in_order({"vertical": error.z, "sway": error.x, "rocking": error.ry}))
        places.append(f"{side}×{side}, s/d {spacing}, Ep/Es {ratio}")
    name, table = DOBRY_GAZETAS.name, np.array(errors)
    yield Trial("Pile group, static", name, places, table[:, 0])
    moving = [f"{place}, ωd/Vs {phase:g}" for place in places for phase in _GROUP_PHASES[1:]]
    case = f"Pile group, ωd/Vs ≤ {_GROUP_PHASES[-1]:g}"
    yield Trial(case, name, moving, table[:, 1:].reshape(-1, len(TERMS)), signed=False)


def motion_trials(names: Collection[str], workers: int) -> Iterator[Trial]:
    """An error is the formula less the solver's amplitude, over the free field at the surface.

    Rocking is taken as the vertical motion of the rim.
    """
    site, places, errors = _soil(math.inf, 1 / 3, damping=0.05), [], []
    for embedment in _EMBEDMENTS:
        case = site, Cylinder(1, embedment), _PHASES / embedment / (2 * math.pi)
        formula = kinematic_factors(*case)
        solved = input_motion(*case, tolerance=TOLERANCE, workers=workers)
        errors.append(in_order({t: formula[t].values - abs(solved[t].values) for t in formula}))
        places += [f"E/R {embedment:g}, ωE/Vs {phase:g}" for phase in _PHASES]
    yield Trial(
        "Input motion of an embedded cylinder", ELSABEE_MORRAY.name, places, np.vstack(errors)
    )


TRIALS: dict[Trials, set[str]] = {
    caisson_trials: {SOILSPRING.name, KAUSEL_1979.name},
    pile_trials: set(PILE_FORMULAS),
    tube_trials: set(PILE_FORMULAS),
    group_trials: {DOBRY_GAZETAS.name},
    motion_trials: {ELSABEE_MORRAY.name},
}
"""Each with the formulas that it tries."""


def in_order(terms: dict[Any, Any]) -> Array:
    """Some of the terms as an array whose last axis runs over TERMS, with NaN for the others."""
    return np.stack(np.broadcast_arrays(*(terms.get(t, math.nan) for t in TERMS)), axis=-1)


def _soil(depth: float, poisson: float, damping: float = 0) -> Site:
    return Site([Layer(depth, shear_modulus=1, poisson=poisson, density=1, damping=damping)])


def _pile_soil(exponent: float, poisson: float) -> Site:
    """G is 1 one diameter down. Graded soil ends on rock at twice the pile's length."""
    if not exponent:
        return _soil(math.inf, poisson)
    soil: dict[str, Any] = {"exponent": exponent, "poisson": poisson, "density": 1}
    return Site([GradedLayer(2 * _PILE_LENGTH, shear_modulus=(0, _PILE_LENGTH**exponent), **soil)])


def _static(site: Site, foundation: Foundation, workers: int) -> Array:
    solved = impedance(site, foundation, tolerance=TOLERANCE, workers=workers)
    return np.array([solved[term].item().real for term in TERMS])


def _errors(values: Array, solved: Array) -> Array:
    return np.asarray((values - solved) / error_scale(solved, solved))


def _trials(case: str, errors: dict[str, dict[str, Array]]) -> Iterator[Trial]:
    for name, by_place in errors.items():
        if by_place:
            yield Trial(case, name, list(by_place), np.array(list(by_place.values())))


def _free_head(terms: Array) -> float:
    return float(terms[Term.SWAY] - terms[Term.COUPLING] ** 2 / terms[Term.ROCKING])


def _at_the_lid(terms: Terms, height: Array) -> Terms:
    coupling = terms["coupling"] - height * terms["sway"]
    rocking = terms["rocking"] - height * (terms["coupling"] + coupling)
    return terms | {"coupling": coupling, "rocking": rocking}
