"""The formulas in the Conclusion of Kausel and Ushijima (1979), with any coefficients.

A static stiffness is the half-space value times f(R/H)·g(E/R)·h(E/H).
"""

import math
from collections.abc import Mapping

import numpy as np

from soilspring.formulas._halfspace import relaxed_disk
from soilspring.formulas._sets import Array, FormulaSet, Range, Terms

Coefficients = Mapping[str, float]

COEFFICIENTS: dict[str, Coefficients] = {
    "vertical": {"f": 1.28, "g": 0.47, "h": 0.85, "h_slope": 0.28},
    "torsion": {"g": 2.67},
    "sway": {"f": 1 / 2, "g": 2 / 3, "h": 5 / 4},
    "rocking": {"f": 1 / 6, "g": 2, "h": 0.7},
    "coupling": {"arm": 0.4, "arm_offset": 0.03},
}
"""As published. A coefficient that a term lacks is 0, so its factor is 1."""

RADIATION = {"vertical": 0.67, "torsion": 0.15, "sway": 0.65, "rocking": 0.50}
"""The published α of :func:`low_frequency_damping`."""


def factors(
    term: str, coefficients: Coefficients, depth_ratio: Array, embedment_ratio: Array
) -> tuple[Array, Array, Array]:
    """f = 1 + f·R/H, g = 1 + g·E/R and h = 1 + (h − h_slope·E/R)·x.

    x is E/H, or (E/H)/(1 − E/H) for the vertical term, which is infinite on the rock.
    """
    f, g, h, h_slope = (coefficients.get(name, 0) for name in ("f", "g", "h", "h_slope"))
    x = embedment_ratio / (depth_ratio - embedment_ratio if term == "vertical" else depth_ratio)
    return 1 + f / depth_ratio, 1 + g * embedment_ratio, 1 + (h - h_slope * embedment_ratio) * x


def stiffness(
    term: str,
    coefficients: Coefficients,
    depth_ratio: Array,
    embedment_ratio: Array,
    poisson: Array | float,
) -> Array:
    """The dimensionless static stiffness of any term but the coupling."""
    f, g, h = factors(term, coefficients, depth_ratio, embedment_ratio)
    return np.asarray(relaxed_disk(poisson)[term] * f * g * h)


def coupling_arm(coefficients: Coefficients, embedment_ratio: Array) -> Array:
    """The coupling over the sway stiffness, in radii: arm·E/R − arm_offset."""
    return coefficients["arm"] * embedment_ratio - coefficients["arm_offset"]


def static_terms(
    depth_ratio: Array,
    embedment_ratio: Array,
    poisson: Array | float,
    coefficients: Mapping[str, Coefficients] = COEFFICIENTS,
) -> Terms:
    """All five static terms."""
    terms = {
        term: stiffness(term, coefficients[term], depth_ratio, embedment_ratio, poisson)
        for term in RADIATION
    }
    arm = coupling_arm(coefficients["coupling"], embedment_ratio)
    return {**terms, "coupling": arm * terms["sway"]}


def frequency_ratio(
    term: str, a0: Array | float, depth_ratio: Array | float, poisson: Array | float
) -> Array:
    """ξ: the frequency over the stratum's first, Vp/4H (vertical, rocking) or Vs/4H."""
    shear = 2 / math.pi * a0 * np.where(np.equal(a0, 0), 0, depth_ratio)
    if term in ("vertical", "rocking"):
        return np.asarray(shear * np.sqrt((0.5 - poisson) / (1 - poisson)))
    return np.asarray(shear)


def low_frequency_damping(alpha: float, xi: Array | float, damping: Array | float) -> Array:
    """c = αβξ/(1 − (1 − 2β)ξ²), for ξ up to 1, where it is α/2 whatever the damping."""
    with np.errstate(invalid="ignore", divide="ignore"):
        c = np.divide(alpha * damping * xi, 1 - (1 - 2 * damping) * np.square(xi))
    return np.where(np.equal(xi, 1), alpha / 2, c)


def half_space_coefficients(term: str, a0: Array, poisson: Array | float) -> tuple[Array, Array]:
    """The report's approximations to k and c of a surface disk on a half-space."""
    if term == "rocking":
        k = np.where((a0 < 2.5) | (poisson >= 0.45), 1 - 0.2 * a0, 0.5)
        return k, 0.3 * a0**2 / (1 + a0**2)
    if term == "torsion":
        return np.where(a0 < 3, 1 - 0.133 * a0, 0.6), 0.3 * a0**2 / (2 + a0**2)
    return np.ones(np.shape(a0)), np.full(np.shape(a0), 0.85 if term == "vertical" else 0.6)


def stiffness_coefficients(
    term: str, a0: Array, depth_ratio: Array | float, poisson: Array | float, damping: Array | float
) -> tuple[Array, Array]:
    """k and c: the half-space's, but for c below the stratum's first frequency."""
    k, c = half_space_coefficients(term, a0, poisson)
    with np.errstate(invalid="ignore"):  # ξ is 0·inf on an incompressible half-space
        xi = frequency_ratio(term, a0, depth_ratio, poisson)
        below = (xi <= 1) & np.isfinite(depth_ratio)
        return k, np.where(below, low_frequency_damping(RADIATION[term], xi, damping), c)


def _dynamic_terms(
    depth_ratio: Array, embedment_ratio: Array, poisson: Array, a0: Array, damping: Array
) -> Terms:
    terms = static_terms(depth_ratio, embedment_ratio, poisson)
    for term in terms:
        varies_as = "sway" if term == "coupling" else term
        k, c = stiffness_coefficients(varies_as, a0, depth_ratio, poisson, damping)
        terms[term] = terms[term] * (k + 1j * a0 * c)
    return terms


ELSABEE_RANGE = Range(
    depth_ratio=(2, math.inf), embedment_ratio=(0, 1), embedment_over_depth=(0, 0.5)
)
"""Of sway, rocking and coupling by Elsabee and Morray (1977), as mohammedbala/sassi-edu quotes."""

KAUSEL_1979 = FormulaSet(
    name="kausel-1979",
    summary="a cylinder embedded in a stratum on rigid rock, static and dynamic",
    source="Kausel and Ushijima (1979), MIT report R79-6, Conclusion; "
    "it takes sway, rocking and coupling from Elsabee (1975), which later sources limit to "
    "E/R ≤ 1 and E/H ≤ 0.5. As transcribed, the DNV/Risø guidelines (2002) have the same rocking, "
    "and Mexico's CFE design manual (2015) the same sway",
    range=Range(
        depth_ratio=(2, math.inf), embedment_ratio=(0, 1.5), embedment_over_depth=(0, 0.75)
    ),
    static=static_terms,
    dynamic=_dynamic_terms,
)
