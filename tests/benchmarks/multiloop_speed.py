"""sp-MODE on the Wood-Berry column, and pymoo's NSGA-II on the same problem and budget."""

import moocore
import numpy as np

from engine.methods.multiloop.limits import EVALUATIONS, MultiloopLimits
from engine.methods.multiloop.reading import wood_berry
from engine.methods.multiloop.search import MultiloopProblem, design
from engine.methods.multiloop.system import MultiloopEvaluator, blt
from tests.benchmarks.timing import seconds

SEEDS = 25
_PAPER, _LONGEST = 153, 2
_POPULATION = 750
"""NSGA-II returns its last generation, so this gives it about as many points as sp-MODE keeps."""


def nsga_front(problem, seed):
    """With our objectives, constraints, bounds and starting points."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem as Statement
    from pymoo.optimize import minimize

    class Column(Statement):
        def _evaluate(self, points, out):
            costs, violation = problem(points)
            out["F"], out["G"] = np.nan_to_num(costs, posinf=1e9), violation

    low, high = problem.lower, problem.upper
    first = np.random.default_rng(seed).uniform(low, high, (_POPULATION, len(low)))
    first[: len(problem.starts)] = np.clip(problem.starts, low, high)
    column = Column(n_var=len(low), n_obj=3 * len(low) // 2 + 1, n_ieq_constr=1, xl=low, xu=high)
    rival = NSGA2(pop_size=_POPULATION, sampling=first)
    return minimize(column, rival, ("n_eval", EVALUATIONS), seed=seed).F


def indicators(ours, theirs):
    """The median hypervolume and additive epsilon of each list of fronts. Objectives run from 0 to
    1 over the undominated points of all the runs, which are also epsilon's reference."""
    best = moocore.filter_dominated(np.vstack(ours + theirs))
    low, span = best.min(axis=0), np.ptp(best, axis=0)

    def of(front):
        scaled = (front - low) / span
        volume = moocore.hv_approx(scaled, ref=1.1, nsamples=10_000) / 1.1 ** len(low)
        return volume, moocore.epsilon_additive(scaled, ref=(best - low) / span)

    return [np.median([of(front) for front in fronts], axis=0) for fronts in (ours, theirs)]


def wood_berry_front(unit):
    matrix, ours, theirs = wood_berry(), [], []
    design(matrix, evaluations=100)
    times = [
        seconds(lambda n: ours.append(design(matrix, seed=n).objectives), n) for n in range(SEEDS)
    ]
    sizes = [len(front) for front in ours]
    yield (
        f"Points on the Wood-Berry front, median of {SEEDS} seeds",
        f"{np.median(sizes):.0f}, from {min(sizes)} to {max(sizes)}",
        f"at least {_PAPER}",
        np.median(sizes) >= _PAPER,
    )
    yield (
        f"A Wood-Berry run of {EVALUATIONS} evaluations",
        f"median {np.median(times):.2f} s, slowest {max(times):.2f} s",
        f"under {_LONGEST} s",
        max(times) < _LONGEST,
    )
    system = MultiloopEvaluator(matrix)
    problem = MultiloopProblem(system, MultiloopLimits(), blt(system))
    times = [seconds(lambda n: theirs.append(nsga_front(problem, n)), n) for n in range(SEEDS)]
    (volume, epsilon), (their_volume, their_epsilon) = indicators(ours, theirs)
    yield (
        f"Its hypervolume; NSGA-II's, at {np.median(times):.2f} s a run",
        f"{volume:.3f}; {their_volume:.3f}",
        "none; larger is better",
        True,
    )
    yield (
        "Its epsilon indicator; NSGA-II's",
        f"{epsilon:.3f}; {their_epsilon:.3f}",
        "none; smaller is better",
        True,
    )
