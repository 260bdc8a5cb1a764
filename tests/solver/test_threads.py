"""Several threads give the same values, and leave the caller's settings alone."""

import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor

import numpy as np
import pytest
from threadpoolctl import threadpool_info

import soilspring as ss
from soils import hertz, soil, stratum
from soilspring._analysis import blas
from soilspring._analysis.solver import Solver
from soilspring._analysis.threads import Threads

SITE = ss.Site([soil(1.5, damping=0.04), soil(vs=2, damping=0.02)])
EMBEDDED = ss.Cylinder(1, 1)


@pytest.mark.parametrize("call", [ss.impedance, ss.input_motion])
def test_workers_give_the_same_values(monkeypatch, call):
    frequency, names, solve = hertz(np.linspace(0, 2, 60)), set(), Solver.solve
    alone = call(SITE, EMBEDDED, frequency, tolerance=1e-2)

    def watched(*arguments, **options):
        names.add(threading.current_thread().name)
        return solve(*arguments, **options)

    monkeypatch.setattr(Solver, "solve", watched)
    assert call(SITE, EMBEDDED, frequency, tolerance=1e-2, workers=3).identical(alone)
    assert len(names) > 1


def test_an_error_in_the_progress_call_stops_the_threads():
    def stop(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ss.impedance(SITE, EMBEDDED, hertz(np.linspace(0, 2, 60)), workers=2, progress=stop)


@pytest.mark.parametrize("workers", [0, 1.5, -2])
def test_a_bad_number_of_workers_is_refused(workers):
    with pytest.raises(ss.InputError, match="workers is"):
        ss.impedance(SITE, EMBEDDED, workers=workers)


def ours(library):
    """Whether it is the BLAS of NumPy or SciPy, and not one that another test has loaded."""
    return library["user_api"] == "blas" and "scipy" in library["filepath"]


def test_overlapping_solves_keep_one_blas_thread_and_then_restore_the_callers():
    """The first to start is the first to end, so the thread that set the limit leaves early."""
    ss.impedance(stratum(2), EMBEDDED)
    counts = set()
    before, first_in, second_in, first_out = threadpool_info(), *(threading.Event() for _ in "abc")

    def solve(arrived, awaited):
        def wait(*_):
            arrived.set()
            awaited.wait(60)
            counts.update(one["num_threads"] for one in threadpool_info() if ours(one))

        ss.impedance(stratum(2), EMBEDDED, progress=wait)

    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(solve, first_in, second_in)
        first_in.wait(60)
        second = pool.submit(solve, second_in, first_out)
        first.result()
        first_out.set()
        second.result()
    assert counts == {1}
    assert threadpool_info() == before


def test_an_interrupt_while_blas_is_being_limited_leaves_it_restored(monkeypatch):
    before, enter = threadpool_info(), blas._SharedLimit.enter

    def interrupted(*arguments):
        enter(*arguments)
        raise KeyboardInterrupt

    monkeypatch.setattr(blas._SharedLimit, "enter", interrupted)
    with pytest.raises(KeyboardInterrupt):
        ss.impedance(stratum(2), EMBEDDED)
    assert threadpool_info() == before


def test_a_free_thread_takes_the_task_of_the_lowest_rank():
    taken, held, busy = [], threading.Event(), threading.Semaphore(0)
    with Threads(2) as threads:
        one = threading.Event()
        threads.map(lambda event: busy.release() or event.wait(60), [held, one])
        assert all(busy.acquire(timeout=60) for _ in range(2))
        answers = [threads.map(taken.append, names, rank) for names, rank in (("ab", 1), ("cd", 0))]
        one.set()
        list(answers[0])
        held.set()
    assert taken == list("cdab")


def test_leaving_the_threads_frees_whoever_waits_for_a_dropped_task():
    held = threading.Event()

    def interrupted():
        with Threads(2) as threads:
            answers.append(threads.map(held.wait, [60] * 3))
            raise KeyboardInterrupt

    answers = []
    with pytest.raises(KeyboardInterrupt):
        interrupted()
    held.set()
    with pytest.raises(CancelledError):
        list(answers[0])
