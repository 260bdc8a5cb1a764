"""The jobs that are timed. ``python jobs.py NAME`` prints one's seconds and yardsticks."""

import math
import sys
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from threadpoolctl import threadpool_limits

import soilspring as ss
from timing import cost


def site(*rows: tuple[float, float, float, float, float]) -> ss.Site:
    """Layers from rows of thickness, Vs, ν, density and damping."""
    return ss.Site(
        ss.Layer(thickness, vs=vs, poisson=poisson, density=density, damping=damping)
        for thickness, vs, poisson, density, damping in rows
    )


STRATUM = ss.Site([ss.Layer(3, vs=1, poisson=1 / 3, density=1, damping=0.05)])
CYLINDER = ss.Cylinder(1, 1)
FORTY = np.linspace(0.1, 4, 40) / (2 * math.pi)
SATURATED = site(
    (3, 140, 0.3, 1750, 0.04),
    (7, 200, 0.49, 1950, 0.03),
    (15, 350, 0.47, 2000, 0.02),
    (math.inf, 800, 0.3, 2200, 0.01),
)
DEEP = site(
    (10, 150, 0.4, 1800, 0.02),
    (40, 280, 0.48, 1900, 0.01),
    (150, 450, 0.46, 2000, 0.005),
    (math.inf, 1500, 0.3, 2300, 0.005),
)
SEABED = site(
    (4, 130, 0.3, 1850, 0.03),
    (12, 210, 0.35, 1950, 0.02),
    (20, 290, 0.35, 2000, 0.02),
    (math.inf, 400, 0.3, 2050, 0.01),
)
BASE = ss.Cylinder(8, 4)
DISTURBED = ss.Cylinder(8, 4, gap=1.5, zone=ss.Zone(1.5, 0.5))
PILE = ss.Pile(0.5, 18, youngs_modulus=30e9, poisson=0.2, density=2500)
MONOPILE = ss.Pile(4, 30, wall_thickness=0.08, youngs_modulus=210e9, poisson=0.3, density=7850)
TO_20_HZ = np.linspace(0, 20, 400)


def sweep(count: int) -> object:
    """The stratum, from a0 0 to 6."""
    return ss.impedance(STRATUM, CYLINDER, np.linspace(0, 6, count) / (2 * math.pi))


def layered(count: int) -> object:
    """Three frequencies on 40 m of soil that stiffens with depth, with 10% scatter by layer."""
    velocities = np.linspace(150, 400, count) * np.random.default_rng(1).uniform(0.9, 1.1, count)
    site = ss.Site(
        ss.Layer(40 / count, vs=vs, poisson=0.35, density=1900, damping=0.03) for vs in velocities
    )
    return ss.impedance(site, ss.Cylinder(8, 4), [2, 5, 10])


def on_rock(layer: ss.Layer | ss.GradedLayer) -> object:
    """The base in one layer, on the saturated site's half-space."""
    return ss.impedance(ss.Site([layer, SATURATED.layers[-1]]), BASE, TO_20_HZ)


def stairs(steps: int) -> object:
    """One frequency of a base that narrows downwards, with two corners a step."""
    shares = np.arange(steps + 1) / steps
    blocks = (ss.Block((0, 1 - a / 2), (a, b), "rigid") for a, b in pairwise(shares))
    return ss.impedance(STRATUM, ss.Section(list(blocks)), 0.3)


def piles(rows: int, columns: int) -> object:
    """One frequency of a grid of piles at 3 m centres."""
    return ss.impedance(SATURATED, ss.Group.grid(PILE, rows, columns, 3), 5)


JOBS: dict[str, Callable[[], object]] = {
    "saturated": lambda: ss.impedance(SATURATED, BASE, TO_20_HZ),
    "gap and zone": lambda: ss.impedance(SATURATED, DISTURBED, TO_20_HZ),
    "pile": lambda: ss.impedance(SATURATED, PILE, TO_20_HZ),
    "input motion": lambda: ss.input_motion(SATURATED, BASE, TO_20_HZ),
    "monopile": lambda: ss.impedance(SEABED, MONOPILE, np.linspace(0, 5, 200)),
    "deep": lambda: ss.impedance(DEEP, ss.Cylinder(15, 6), np.linspace(0, 25, 400)),
    "3×3 piles": lambda: ss.impedance(
        SATURATED, ss.Group.grid(PILE, 3, 3, 3), np.linspace(0, 20, 200)
    ),
    "uniform layer": lambda: on_rock(
        ss.Layer(30, vs=250, poisson=0.35, density=1900, damping=0.03)
    ),
    "graded layer": lambda: on_rock(
        ss.GradedLayer(30, vs=(130, 370), exponent=0.5, poisson=0.35, density=1900, damping=0.03)
    ),
    "40 frequencies, direct": lambda: ss.impedance(STRATUM, CYLINDER, FORTY, interpolate=False),
    "40 calls": lambda: [ss.impedance(STRATUM, CYLINDER, frequency) for frequency in FORTY],
    **{f"{count:,} frequencies": partial(sweep, count) for count in (2000, 20_000)},
    **{f"{count} layers": partial(layered, count) for count in (20, 200, 500)},
    **{f"{2 * steps} corners": partial(stairs, steps) for steps in (3, 6, 12, 24, 48)},
    **{f"{a * b} piles": partial(piles, a, b) for a, b in ((2, 5), (10, 10), (20, 20))},
}

if __name__ == "__main__":
    with threadpool_limits(1):
        ss.input_motion(STRATUM, ss.Group.grid(CYLINDER, 1, 2, 5), 0.1, tolerance=0.1)  # warms up
        ss.impedance(STRATUM, CYLINDER)
        print(*cost(JOBS[sys.argv[1]]))
