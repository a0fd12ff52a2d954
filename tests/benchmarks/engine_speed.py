"""The engine's parts of the benchmark."""

import contextlib
import os
import re
import tempfile
import time
from pathlib import Path

import numba
import numpy as np

from engine import Infeasible, Plant, build_database, evaluate_many, pareto_front, tune
from engine.loop.dynamics import dynamics_of
from engine.loop.kernels.costs import fill_costs
from engine.loop.kernels.layout import GAINS
from engine.model.costs import COST_NAMES
from tests.benchmarks.rivals import evaluate_with_python_control
from tests.benchmarks.timing import across_the_grid, at_most, seconds

LIMITS = {"Jdi": 0.6, "Jdo": 0.6, "Jr": 0}


def many_tunings(_unit):
    plant, rng = Plant(1, 1, 0.5, 0.5), np.random.default_rng(0)
    pids = rng.uniform([0.5, 0.9, 0.1, 0], [2.2, 2.5, 0.5, 1], (4096, 4))
    assert np.isfinite(evaluate_many(plant, pids)).all()  # so that every one is simulated

    def each():
        return np.median([seconds(evaluate_many, plant, pids) for _ in range(5)]) / len(pids)

    # The two sides of each ratio take turns, since a shared machine's speed drifts.
    def share_of_unit():
        rival = seconds(evaluate_with_python_control)
        time.sleep(0.3)  # until the BLAS threads that it woke stop spinning on a core
        return rival / each()

    share = np.median([share_of_unit() for _ in range(15)])
    yield "`evaluate_many`, a tuning of 4096", f"U/{share:.0f}", "at most U/15000", share >= 15000
    if hasattr(os, "sched_setaffinity") and len(cores := os.sched_getaffinity(0)) > 1:

        def on_cores(count):
            os.sched_setaffinity(0, sorted(cores)[:count])
            return each()

        gain = np.median([on_cores(1) / on_cores(2) for _ in range(31)])
        os.sched_setaffinity(0, cores)
        yield "Two cores against one", f"{gain:.2f} times", "at least 1.7", gain >= 1.7

    fresh = numba.njit(fill_costs.py_func)  # cached code cannot be inspected
    fresh(dynamics_of(plant.shape), np.ones((1, GAINS)), np.empty((1, 4)), np.inf, False)
    code = fresh.inspect_asm(fresh.signatures[0])
    simulator = re.search(r"^\w*_run_stage\w*:.*?\.Lfunc_end", code, re.M | re.S)[0]
    vector = len(re.findall(r"^\s+(v?(fn?m\w+|mul|add|sub)pd|f\w+\s+v\d+\.2d)", simulator, re.M))
    widest = next((name for name in ("zmm", "ymm", "xmm") if name in simulator), "vector")
    measured = f"{vector} in the inner loop's function, on {widest} registers"
    yield "Vector instructions", measured, "seen", vector > 0


def _answer(*arguments):
    with contextlib.suppress(Infeasible):  # then the time is that of finding limits that work
        tune(*arguments)


def answers(unit):
    rng, first, moves = np.random.default_rng(1), [], []
    for index, (plant, ms) in enumerate(across_the_grid(100, seed=1)):
        names = COST_NAMES if index % 2 else ("Jdi", "Jr")
        first.append(seconds(_answer, plant, ms, {name: LIMITS[name] for name in names}))
        for _ in range(20):
            limits = {name: rng.uniform() for name in names}
            if rng.random() < 0.7:
                limits[rng.choice(names)] = 0
            moves.append(seconds(_answer, plant, ms, limits))
    yield at_most("A slider move, 95th percentile", np.percentile(moves, 95), 0.25, unit)
    yield at_most("The first answer for a plant, median", np.median(first), 1, unit)

    ratios = np.concatenate([np.geomspace(0.01, 0.09, 25), np.geomspace(2.1, 10, 25)])
    off = [
        seconds(_answer, Plant(1, 1, plant.a, ratio), ms, LIMITS)
        for ratio, (plant, ms) in zip(ratios, across_the_grid(50, seed=2), strict=True)
    ]
    yield at_most("The same off the grid (L/T 0.01 to 10), worst", max(off), 5, unit)
    pi = [seconds(_answer, plant, ms, LIMITS, "pi") for plant, ms in across_the_grid(50, seed=3)]
    yield at_most("The same for PI, worst", max(pi), 5, unit)


def delay_ratios(unit):
    for ratio in (0.001, 0.01, 0.1, 1, 10, 100):
        times = [
            seconds(_answer, Plant(1, 1, a, ratio), ms, LIMITS)
            for a in (0, 0.01, 0.3, 1)
            for ms in (1.1, 1.4, 2, 10)
        ]
        measured = f"median {np.median(times) / unit:.2g} U, worst {max(times) / unit:.2g} U"
        yield (
            f"The first answer at L/T = {ratio:g}",
            measured,
            "at most 20 U",
            max(times) <= 20 * unit,
        )


def fronts(unit):
    times = [seconds(pareto_front, *case, optimize=True) for case in across_the_grid(50, seed=4)]
    yield at_most("A three-cost front, median", np.median(times), 10, unit)


def whole_database(unit):
    with tempfile.TemporaryDirectory() as folder:
        taken = seconds(build_database, Path(folder) / "fronts.h5")
    yield at_most("The whole database", taken, 10_000, unit)
