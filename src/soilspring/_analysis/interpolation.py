"""Rational interpolation between solved frequencies, checked by cross-validation."""

from itertools import pairwise

import numpy as np

from soilspring._analysis.convergence import Convergence
from soilspring.meshes.grid import Complexes, Flags, Floats, Integers

FEWEST = 9
"""A band with fewer frequencies is solved directly."""

SEEDS, FEWEST_SEEDS = 9, 6
"""The equally spaced frequencies that are solved first: a third of a short band's, within these."""

FOLDS = 5
"""Each check leaves out one solved frequency in this many. In trials on layered sites, the fit
through all of them was then at least three times closer than the checks."""

MISS = 0.3
"""The share of the tolerance by which a check may miss."""

FAR_OFF = 10.0
"""A gap that misses by this many tolerances is halved. Of the others only the worst of each
neighbourhood is, since one more frequency mends its neighbours too."""

PEAK_WIDTHS = 12
"""The widest gap, in half-widths β·ω of the sharpest possible peak, so that none can hide."""

WINDOW = 60
"""The most solved frequencies that one rational function covers, with half as many beside."""


def interpolate(meshes: Convergence) -> tuple[Complexes, Floats]:
    """Values and errors at the band's frequencies. The error is infinite where it gave up.

    Each round fits the solved frequencies. The gap between two of them is cleared when fits that
    lack either end foretell that end, and agree with the whole fit within the gap. The middles of
    the other gaps are solved next.
    """
    a0, quantity = meshes.band.a0, meshes.quantity
    nothing = np.zeros((len(a0), quantity.size), dtype=complex), np.full(len(a0), np.inf)
    if len(a0) < FEWEST:
        return nothing
    widest = PEAK_WIDTHS * meshes.band.problem.peak_width(a0)
    if np.mean(np.diff(a0) > widest[:-1] / 2) > 0.8:
        return nothing
    seeds = min(max(len(a0) // 3, FEWEST_SEEDS), SEEDS)
    solved = np.unique(np.searchsorted(a0, np.linspace(a0[0], a0[-1], seeds)))
    if len(solved) < seeds:  # the frequencies are crowded into a few places
        solved = np.union1d(solved, np.linspace(0, len(a0) - 1, seeds, dtype=int))
    level = _sweep_level(meshes, a0[solved])
    while True:
        values = meshes.values(level, a0[solved])
        if not np.isfinite(values).all():
            return nothing
        scale, open_gaps = quantity.scale(values), np.diff(solved) > 1
        miss, known = _misses(a0, solved, values, scale), meshes.estimate(level, a0[solved])
        if not np.isfinite(known.error).all():
            return nothing
        halve = open_gaps & (np.diff(a0[solved]) > widest[solved[:-1]])
        spare = 1 - np.maximum(known.error[:-1], known.error[1:]) / meshes.tolerance
        stricter = MISS / np.clip(0.8 * spare, MISS / 10, MISS)  # where the mesh leaves little
        halve |= _worst(open_gaps * stricter * miss / meshes.tolerance, np.diff(a0[solved]))
        if not halve.any():
            break
        starts, ends = solved[:-1][halve], solved[1:][halve]
        middles = np.searchsorted(a0, (a0[starts] + a0[ends]) / 2).clip(starts + 1, ends - 1)
        solved = np.union1d(solved, middles)

    both = np.hstack([known.values, known.change])
    values, change = np.hsplit(_fit(a0[solved], both, scale, a0), 2)
    values[solved] = known.values
    gap = np.searchsorted(solved, np.arange(len(a0))).clip(1, len(solved) - 1) - 1
    at_peak = (np.abs(change) / quantity.scale(values)).max(axis=1)  # it may lie between solves
    error = miss[gap] + np.maximum.reduce([known.error[gap], known.error[gap + 1], at_peak])
    error = np.maximum(error, quantity.violation(values))
    error[solved] = known.error
    return values, np.where(np.isfinite(error), error, np.inf)


def _sweep_level(meshes: Convergence, a0: Floats) -> int:
    """The first level that leaves room for the interpolation's own error at most frequencies."""
    level = 1
    while True:
        curable = meshes.estimate(level, a0).error - meshes.lasting_error(level, a0)
        if np.sort(curable)[-2] <= (1 - MISS) * meshes.tolerance or not meshes.has_level(level + 1):
            return level
        level += 1


def _misses(a0: Floats, solved: Integers, known: Complexes, scale: Floats) -> Floats:
    """For each gap, the largest relative difference between the fit and those that lack one of its
    ends. It is looked for at the ends, and at up to seven of the frequencies between them."""
    share = np.linspace(0, 1, 9)
    nodes, targets = (
        a0[solved],
        np.outer(a0[solved[:-1]], 1 - share) + np.outer(a0[solved[1:]], share),
    )
    probes = a0[a0.searchsorted(targets).clip(solved[:-1, None], solved[1:, None])]
    whole = _fit(nodes, known, scale, probes.ravel()).reshape(*probes.shape, -1)
    size = np.minimum(scale[:-1], scale[1:])[:, None]
    miss = np.zeros(len(probes))
    for fold in range(FOLDS):
        left_out = np.arange(1 + fold, len(solved) - 1, FOLDS)
        kept, gaps = np.delete(np.arange(len(solved)), left_out), np.append(left_out - 1, left_out)
        found = _fit(nodes[kept], known[kept], scale[kept], probes[gaps].ravel())
        difference = np.abs(found.reshape(whole[gaps].shape) - whole[gaps]) / size[gaps]
        miss[gaps] = np.maximum(miss[gaps], difference.max(axis=(1, 2)))
    return np.nan_to_num(miss, nan=1.0)


def _worst(miss: Floats, width: Floats) -> Flags:
    """The gaps to halve, given by how many tolerances each misses."""
    area = np.pad(miss * width * (miss > MISS), 1)
    highest = (area[1:-1] >= area[:-2]) & (area[1:-1] >= area[2:])
    return np.asarray((miss > FAR_OFF) | (highest & (miss > MISS)))


def _fit(nodes: Floats, known: Complexes, scale: Floats, points: Floats) -> Complexes:
    """Rational functions through the ``known`` columns at the ``nodes``, evaluated at ``points``.

    All columns share their poles, as they share the site's resonances; the first ones, as many
    as ``scale`` has, decide them. Two in three nodes support the barycentric form, and its
    weights are the least-squares choice at the others.
    """
    values = np.empty((len(points), known.shape[1]), dtype=complex)
    for first, last in pairwise(
        np.linspace(0, len(nodes) - 1, len(nodes) // WINDOW + 2, dtype=int)
    ):
        used = np.arange(max(first - WINDOW // 4, 0), min(last + WINDOW // 4 + 1, len(nodes)))
        tests, support = used[1:-1:3], np.delete(used, np.s_[1:-1:3])
        steps = nodes[tests, None] - nodes[support]
        rises = (known[tests, None] - known[support])[..., : scale.shape[1]] / scale[tests, None]
        loewner = (rises / steps[..., None]).swapaxes(1, 2).reshape(-1, len(support))
        norms = np.linalg.norm(loewner, axis=0) + 1e-100
        weights = np.linalg.svd(np.linalg.qr(loewner / norms, mode="r"))[2][-1].conj() / norms
        within = (points >= nodes[first]) & (points <= nodes[last])
        steps = points[within, None] - nodes[support]
        with np.errstate(all="ignore"):
            cauchy = np.where((steps == 0).any(axis=1, keepdims=True), steps == 0, weights / steps)
            values[within] = cauchy @ known[support] / cauchy.sum(axis=1, keepdims=True)
    return values
