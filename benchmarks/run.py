"""Print every figure of docs/performance.md: ``python benchmarks/run.py``."""

import cProfile
import math
import shutil
import sys
import tempfile
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import xarray as xr
from threadpoolctl import threadpool_limits

import soilspring as ss
from jobs import BASE, CYLINDER, DISTURBED, JOBS, PILE, SATURATED, STRATUM, TO_20_HZ
from numpy_assembly import stiffness_matrices
from skfem_model import skfem_impedance
from soilspring._analysis.bands import make_band, split_bands
from soilspring._analysis.problem import make_problem
from soilspring._analysis.solver import Solver
from soilspring._model.conventions import inputs_of
from soilspring._response.inertia import Inertia
from soilspring.boundaries.modes import love_modes, rayleigh_modes
from soilspring.fem.core import Core, Model
from soilspring.fem.elements import element_matrix
from soilspring.fem.families import LATERAL, elasticity
from soilspring.fem.reduction import ReducedCore
from soilspring.meshes.graded import Design
from soilspring.meshes.grid import Floats
from timing import cost, in_process, seconds, yardstick

A0 = 2.0


def show(name: str, figure: str) -> None:
    """Print one row."""
    print(f"  {name:<40}{figure}", flush=True)


def jobs() -> None:
    """The solver, at the default tolerance. Each job has a process, so its memory is its own."""
    for name in JOBS:
        _, megabytes, output = in_process(str(Path(__file__).with_name("jobs.py")), name)
        taken, yardsticks = map(float, output.split())
        show(name, f"{taken:.2f} s, {yardsticks:,.0f} yardsticks, {megabytes:.0f} MB")


def threads() -> None:
    """One sweep on two threads, against one; and the most that this machine's two cores give."""
    matrices = np.random.default_rng(0).normal(size=(2, 30, 80, 160)).view(complex)

    def eigenproblems(workers: int = 1) -> xr.Dataset:
        with ThreadPoolExecutor(workers) as pool:
            list(pool.map(np.linalg.eig, matrices))
        return xr.Dataset()

    sweeps: dict[str, Callable[..., xr.Dataset]] = {
        "bare eigenproblems": eigenproblems,
        "saturated": partial(ss.impedance, SATURATED, BASE, TO_20_HZ),
        "gap and zone": partial(ss.impedance, SATURATED, DISTURBED, TO_20_HZ),
        "pile": partial(ss.impedance, SATURATED, PILE, TO_20_HZ),
        "input motion": partial(ss.input_motion, SATURATED, BASE, TO_20_HZ),
        "the stratum": partial(ss.impedance, STRATUM, CYLINDER, np.linspace(0, 6, 2000) / math.tau),
    }
    for name, sweep in sweeps.items():
        assert sweep().identical(sweep(workers=2))
        gain = median(seconds(sweep) / seconds(partial(sweep, workers=2)) for _ in range(15))
        show(name, f"{gain:.2f} times as fast")


def profile() -> None:
    """Where the time goes, by the share of each step."""
    steps: dict[str, list[Callable[..., object]]] = {
        "the modes": [love_modes, rayleigh_modes],
        "condensing the core": [Core.condensed],
        "reducing it": [ReducedCore.update, ReducedCore.at, ReducedCore.rough_energies],
        "meshes and numbering": [split_bands, Design.mesh, Solver.__init__],
    }
    JOBS["saturated"]()  # loads the compiled kernels
    for name in ("saturated", "input motion", "deep", "pile", "gap and zone", "40 calls"):
        with cProfile.Profile() as profiler:
            total = seconds(JOBS[name])
        times = {entry.code: entry.totaltime for entry in profiler.getstats()}
        shares = {
            step: sum(times.get(f.__code__, 0) for f in steps[step]) / total for step in steps
        }
        show(name, ", ".join(f"{step} {share:.0%}" for step, share in shares.items()))


def commands() -> None:
    """Whole commands on every core, with their start-up."""
    command = "-m", "soilspring"
    show("--help", f"{min(in_process(*command, '--help')[0] for _ in range(5)):.2f} s")
    with tempfile.TemporaryDirectory() as folder:
        study = *command, "study", "--output", folder
        cache = {"NUMBA_CACHE_DIR": f"{folder}/cache"}
        cold = in_process(*study, env=cache)[0]
        warm, megabytes, _ = sorted(in_process(*study, env=cache) for _ in range(3))[1]
        show("the study", f"{warm:.1f} s, {megabytes:.0f} MB")
        show("compiling, on the first run", f"{cold - warm:.1f} s")
        show("the pile comparison", f"{in_process(*command, 'piles', '--output', folder)[0]:.1f} s")
    grid = "--depth-ratio 2,3,4,8,inf --embedment-ratio 0:1.5:0.125 --poisson 0.2:0.45:0.05"
    table = *command, "table", *grid.split(), "--a0", "0,1", "--damping", "0.05", "--workers"
    gain = median(in_process(*table, "1")[0] / in_process(*table, "2")[0] for _ in range(3))
    show("a table of 780 cells, on two cores", f"{gain:.2f} times as fast")


def earthquakes() -> None:
    """The tank under a record, and under a second one on its saved solve."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(Path(__file__).parents[1] / "examples" / "tank", folder, dirs_exist_ok=True)
        first, second = (f"{folder}/synthetic-{letter}.csv" for letter in "ab")
        bodies = "--mass 1.5e6 --structure-mass 4e6 --structure-height 8 --structure-period 0.2"
        outputs = "--output", f"{folder}/one.h5", "--output", f"{folder}/one.png"
        runs = {
            "one soil": (f"{folder}/case.toml", "--record", first, *bodies.split(), *outputs),
            "a second record on it": (f"{folder}/one.h5", "--record", second),
            "the whole example": (f"{folder}/earthquake.toml",),
            "a second record on that": (f"{folder}/response.h5", "--record", second),
        }
        for name, arguments in runs.items():
            taken = median(in_process("-m", "soilspring", "response", *arguments)[0] for _ in "123")
            show(name, f"{taken:.1f} s")
        saved, record = ss.load(f"{folder}/one.h5"), ss.read_record(second)
        assert isinstance(saved, xr.Dataset)
        inertia = Inertia.from_attrs(saved.attrs)
        given: dict[str, Any] = {"mass": inertia.masses, "structure": inertia.structure}
        again = partial(ss.earthquake_response, *inputs_of(saved), record, soil=saved, **given)
        with warnings.catch_warnings(action="ignore"):
            show("the first of those two, in Python", f"{cost(again)[0]:.2f} s")


def rivals() -> None:
    """Time against accuracy in the vertical and torsional terms, at H/R 3, E/R 1 and a0 2."""

    def ours(**options: object) -> tuple[complex, complex]:
        solve: Callable[..., xr.Dataset] = ss.impedance
        result = solve(STRATUM, CYLINDER, A0 / (2 * math.pi), **options)
        return result.vertical.item(), result.torsion.item()

    exact = np.array(ours(tolerance=1e-6))
    models: dict[str, Callable[[], tuple[complex, complex]]] = {
        **{f"ours, tolerance {t:g}": partial(ours, tolerance=t) for t in (1e-2, 1e-3, 1e-4)},
        **{f"1979 mesh, R/{n}": partial(ours, mesh=ss.UniformMesh(n)) for n in (4, 16, 64)},
        **{
            f"scikit-fem, refinement {n}": partial(skfem_impedance, 3, 1, 1 / 3, 0.05, A0, n)
            for n in (1, 3, 5)
        },
    }
    for name, model in models.items():
        error = np.abs(model() / exact - 1).max()
        show(name, f"{cost(model)[1]:,.1f} yardsticks, error {error:.1e}")


def assembly() -> None:
    """The stiffness of every element of the default mesh, for sway and rocking."""
    problem = make_problem(STRATUM, CYLINDER)
    mesh = make_band(problem, np.array([A0]), 1e-3).design.mesh(1)
    assert mesh is not None
    elements, weights = Model(mesh, problem.materials).elements, elasticity(LATERAL)
    plain = partial(stiffness_matrices, elements, weights)

    def compiled() -> list[Floats]:
        return [element_matrix(elements, e, weights, 1.0, 0j) for e in range(len(mesh.orders))]

    for ours, theirs in zip(compiled(), plain(), strict=True):
        np.testing.assert_allclose(
            (ours[:, 0] + 1j * ours[:, 1]).ravel(), theirs.ravel(), atol=1e-8
        )
    ratio = min(seconds(plain) for _ in range(20)) / min(seconds(compiled) for _ in range(20))
    show("Numba against plain NumPy", f"{ratio:.1f} times as fast")


if __name__ == "__main__":
    listed = jobs, threads, profile, commands, earthquakes, rivals, assembly
    parts = {part.__name__: part for part in listed}
    with threadpool_limits(1):
        print(f"The yardstick is {1e3 * yardstick():.1f} ms.")
        for name in sys.argv[1:] or parts:
            print(parts[name].__doc__)
            parts[name]()
