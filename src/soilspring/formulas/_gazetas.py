"""Gazetas (1991), for a rectangle whose walls are in full contact with the soil.

The static formulas stand in two of the transcriptions named in the source, but for torsion on the
surface. They all differ on which length enters the embedment factors of sliding and of ry: x takes
that of y here, and ry the form that geofound gives as the original's.

Most dynamic coefficients are charts, of which one reading was found. No whole transcription was
found of the embedded foundation's dynamic coefficients, nor any of its coupling. Those are NaN.
"""

import csv
import math
from functools import cache, partial
from importlib.resources import files

import numpy as np

from soilspring.formulas._sets import Array, FormulaSet, Range, Terms
from soilspring.formulas._sources import GEOFOUND, SAENGINE, SASSI_EDU
from soilspring.formulas._square import ON_A_CIRCLE, dynamic_circle, static_circle

HIGHEST_A0 = 2


def rectangle(aspect: Array, embedment: Array, poisson: Array, a0: Array) -> Terms:
    """The impedances of a rectangle; see ``_square.Rectangle``."""
    moments = {"rx": 4 / 3 * aspect, "ry": 4 / 3 * aspect**3}
    moments["rz"] = moments["rx"] + moments["ry"]
    surface, walls = _surface(aspect, poisson, moments), _embedment_factors(aspect, embedment)
    k, dashpots = _stiffness_factors(aspect, poisson, a0), _dashpots(aspect, poisson, a0, moments)
    known = np.where((embedment > 0) & (a0 > 0), complex(math.nan, math.nan), 1)
    terms = {
        name: known * (surface[name] * walls[name] * k[name] + 1j * a0 * dashpots[name])
        for name in surface
    }
    coupling = np.where(embedment > 0, complex(math.nan, math.nan), 0)
    return terms | {"coupling_x": coupling, "coupling_y": coupling}


def _surface(aspect: Array, nu: Array, moments: Terms) -> Terms:
    across = 2 * aspect / (2 - nu) * (2 + 2.5 / aspect**0.85)
    return {
        "x": across - 0.2 / (0.75 - nu) * (aspect - 1),
        "y": across,
        "z": 2 * aspect / (1 - nu) * (0.73 + 1.54 / aspect**0.75),
        "rx": moments["rx"] ** 0.75 / (1 - nu) * aspect**0.25 * (2.4 + 0.5 / aspect),
        "ry": moments["ry"] ** 0.75 / (1 - nu) * 3 * aspect**0.15,
        "rz": moments["rz"] ** 0.75 * (4 + 11 * (1 - 1 / aspect) ** 10),
    }


def _embedment_factors(aspect: Array, e: Array) -> Terms:
    wall_area, wall_centre = 4 * (1 + aspect) * e, e / 2
    sway = (1 + 0.15 * np.sqrt(e)) * (1 + 0.52 * (wall_centre * wall_area / aspect**2) ** 0.4)
    return {
        "x": sway,
        "y": sway,
        "z": (1 + e / 21 * (1 + 1.3 / aspect)) * (1 + 0.2 * (wall_area / (4 * aspect)) ** (2 / 3)),
        "rx": 1 + 1.26 * e * (1 + e / np.sqrt(aspect)),
        "ry": 1 + 0.92 * e**0.6 * (1.5 + (e / aspect) ** 1.9),
        "rz": 1 + 1.4 * (1 + 1 / aspect) * e**0.9,
    }


def _stiffness_factors(aspect: Array, nu: Array, a0: Array) -> Terms:
    return {
        "x": np.ones(np.shape(a0)),
        "y": _chart("k_y", aspect, a0),
        "z": np.where(nu > 0.4, _chart("k_z_saturated", aspect, a0), _chart("k_z", aspect, a0)),
        "rx": 1 - 0.2 * a0,
        "ry": 1 - np.where(nu < 0.45, 0.3, 0.25 * aspect**0.3) * a0,
        "rz": 1 - 0.14 * a0,
    }


def _dashpots(aspect: Array, nu: Array, a0: Array, moments: Terms) -> Terms:
    """A wave's speed times the base's area or moment of area, times a chart."""
    area, analog = 4 * aspect, 3.4 / (math.pi * (1 - nu))
    saturated = np.where(nu > 0.4, _chart("c_z_saturated_factor", aspect, a0), 1)
    plane_waves = {
        "y": area,
        "z": analog * area * saturated,
        "rx": analog * moments["rx"],
        "ry": analog * moments["ry"],
        "rz": moments["rz"],
    }
    charted = {name: value * _chart(f"c_{name}", aspect, a0) for name, value in plane_waves.items()}
    return charted | {"x": area}


def _chart(name: str, aspect: Array, a0: Array) -> Array:
    """Linear in a0 and in log L/B. Beyond a chart's edge, the value at the edge."""
    curves = _charts()[name]
    logarithms, weights = np.log(list(curves)), np.eye(len(curves))
    return np.asarray(
        sum(
            np.interp(np.log(aspect), logarithms, weight)
            * np.interp(a0, np.linspace(0, HIGHEST_A0, len(curve)), curve)
            for weight, curve in zip(weights, curves.values(), strict=True)
        )
    )


@cache
def _charts() -> dict[str, dict[float, list[float]]]:
    lines = (files("soilspring.formulas") / "_gazetas_charts.csv").read_text("utf-8").splitlines()
    charts: dict[str, dict[float, list[float]]] = {}
    for name, aspect, *values in csv.reader(line for line in lines if not line.startswith("#")):
        charts.setdefault(name, {})[float(aspect)] = list(map(float, values))
    return charts


GAZETAS = FormulaSet(
    name="gazetas",
    summary="a rectangle in a half-space; if embedded, it is only static and has no coupling; "
    + ON_A_CIRCLE,
    source=f"Gazetas (1991), from the transcriptions in {SASSI_EDU} and {GEOFOUND}, and of "
    f"ASCE 41's embedment factors in {SAENGINE}; torsion on the surface is in the first alone, "
    "and the charts in the second alone",
    range=Range(depth_ratio=(math.inf, math.inf), embedment_ratio=(0, 2), a0=(0, HIGHEST_A0)),
    static=partial(static_circle, rectangle),
    dynamic=partial(dynamic_circle, rectangle),
)
