"""The front of a plant: NNC between the anchors, sp-MODE from its points, then the Nash pick.

The search starts from the main tuner's PIDs, as fractional ones with mu = 1. A PID that acts on
the error answers a setpoint step as it does an output disturbance. So the main tuner's Jdo is Jsp
here, its Jdi is Jld, and its filter is the same.
"""

import functools
import itertools
from collections.abc import Callable, Sequence
from dataclasses import astuple

import numpy as np

from engine.methods.fopid.controller import Fopid
from engine.methods.fopid.problem import FopidProblem, fopid_of, point_of
from engine.methods.fopid.results import FopidEvaluation, FopidFront
from engine.methods.fopid.rules import MS_RANGE, RuleMs
from engine.methods.fopid.simulate import evaluate_fopid
from engine.model import Floats, InputError, Process, Progress, Shape
from engine.pareto.dominance import distinct, undominated
from engine.pareto.scale import Scale
from engine.pareto.spmode import spmode
from engine.pareto.subproblems import subproblems
from engine.tuning.anchors import find_anchors
from engine.tuning.polish import optimum
from engine.tuning.problem import Problem

_STARTS = 3
_POINTS, _POINTS_IN_RANGE = 11, 4
_RANGE_LEVELS = (MS_RANGE[0], 1.65, MS_RANGE[1])
_EVALUATIONS = 600
_MARGIN = np.array([0.15, 0.2, 0.05])
"""How far sp-MODE looks beyond the points of NNC, in log Ti, the log of Td's time, and mu."""
_EVALUATIONS_IN_A_SOLVE = 50
_SAME = 2e-3

Tick = Callable[..., object]


def find_front(
    plant: Process, ms: RuleMs, rule: FopidEvaluation | None, seed: int, progress: Progress
) -> FopidFront:
    """Find the tunings within `ms` of which none beats another in both IAEs.

    With no `ms`, Ms is a third cost, within `MS_RANGE`. The `rule` and the best ordinary PID
    are among the candidates. A rule may be a little over its limit, and gain by that: the pick
    then passes over the points that it beats in both IAEs, unless it beats all.
    """
    K, T, problem = plant.gain, plant.time_scale, FopidProblem(plant.shape)
    low, high = limits = MS_RANGE if ms is None else (ms, ms)
    levels, count = (_RANGE_LEVELS, _POINTS_IN_RANGE) if ms is None else ((ms,), _POINTS)
    solves = len(levels) * (2 * _STARTS + count - 2)
    total, done = solves + _EVALUATIONS // _EVALUATIONS_IN_A_SOLVE + 3, itertools.count()

    def tick(*_: float) -> None:
        progress(min(next(done), total - 1) / total)

    ruled = rule.fopid.scaled(1 / K, 1 / T) if rule else None
    given = [fopid for fopid in (ruled, nash_pid(plant.shape, high)) if fopid]
    points = np.vstack([_nnc(problem, level, given, count, tick) for level in levels])
    points = np.vstack([points, _evolved(problem, points, limits, seed, tick)])
    points = points[distinct(points[:, :4], _SAME)]
    points = np.vstack([points, *(point_of(fopid, high) for fopid in given)])
    columns = 3 if ms is None else 2

    def row_of(point: Floats) -> Floats:
        fopid = fopid_of(problem.held(point, high)).scaled(K, T)
        found = evaluate_fopid(plant, fopid)
        costs = [found.figures[name] if found else np.inf for name in ("Jsp", "Jld", "Ms")]
        return np.array([*astuple(fopid), *costs])

    def costs_of(rows: Floats) -> Floats:
        """Return the traded costs. An Ms at or under the range's foot counts as the foot."""
        Ms = np.where(rows[:, 6] < low * 1.001, low, rows[:, 6])
        return np.column_stack([rows[:, 4:6], Ms])[:, :columns]

    def front_rows(rows: Floats) -> Floats:
        rows = rows[np.isfinite(rows).all(axis=1)]
        rows = rows[undominated(costs_of(rows))]
        return rows[np.argsort(rows[:, 4])]

    rows = front_rows(np.array([row_of(point) for point in points]))
    tick()
    scale, units = Scale.of(costs_of(rows)), np.array([T, T * abs(K), 1])[:columns]
    best = rows[_nash(scale.degradation(costs_of(rows)))]
    start = point_of(Fopid(*best[:4].tolist()).scaled(1 / K, 1 / T), best[-1])
    aim = functools.partial(_nash_aim, Scale(scale.best / units, scale.worst / units))
    rows = front_rows(np.vstack([rows, row_of(problem.solve(aim, start, limits))]))
    degradation = Scale.of(costs_of(rows)).degradation(costs_of(rows))
    unbeaten = np.ones(len(rows), bool)
    if rule and ms is not None:
        unbeaten = (rows[:, 4] < rule.figures["Jsp"]) | (rows[:, 5] < rule.figures["Jld"])
    allowed = np.flatnonzero(unbeaten | ~unbeaten.any())
    return FopidFront(rows, degradation, int(allowed[_nash(degradation[allowed])]))


def _nash(degradation: Floats) -> int:
    """Return the row with the largest product of 1 - degradation, or of equals the largest sum."""
    gains = np.maximum(1 - degradation, 0)
    return int(np.lexsort([gains.sum(axis=1), gains.prod(axis=1)])[-1])


def _nash_aim(scale: Scale, costs: Floats) -> Floats:
    gains = 1 - scale.degradation(costs[: len(scale.best)])
    # Below a hundredth the logarithm goes on as a line, so that the way back is felt.
    loss = np.maximum(0.01 - gains, 0) / 0.01 - np.log(np.maximum(gains, 0.01))
    return np.array([loss.sum() * float((scale.span / scale.best).min())])


def _nnc(
    problem: FopidProblem, ms: float, given: Sequence[Fopid], count: int, tick: Tick
) -> Floats:
    """Return the two anchors at one Ms, and the points that NNC finds between them."""
    starts = [point_of(fopid, ms) for fopid in (*given, *_best_pids(problem.shape, ms))]
    if not starts:
        raise InputError("Ms", f"No tuning was found that holds Ms {ms:g} on this plant.")
    known = [problem.within_limit(point) for point in starts]
    costs = [problem.costs(point)[:2] for point in known]

    def solve(aim: Callable[[Floats], Floats], start: Floats) -> None:
        known.append(problem.solve(aim, start, (ms, ms)))
        costs.append(problem.costs(known[-1])[:2])

    for column in range(2):
        ranked = np.array(known)[np.argsort(np.array(costs)[:, column])]
        apart = ranked[distinct(ranked[:, :3], 0.4)]
        for number in range(_STARTS):
            tick()
            if number < len(apart):
                solve(functools.partial(_anchor_aim, column), apart[number])
    anchors = np.array(costs)[np.argmin(costs, axis=0)]
    scale = Scale.of(anchors)
    problems = subproblems("nnc", scale.degradation(anchors), count)
    for weights, bounds in zip(problems.weights[1:-1], problems.bounds[1:-1], strict=True):
        tick()
        aim = functools.partial(_nnc_aim, scale, weights, problems.rows, bounds)
        merits = [value - min(room, 0) for value, room in map(aim, costs)]
        solve(aim, known[int(np.argmin(merits))])
    return np.array(known)[undominated(np.array(costs))]


def _anchor_aim(column: int, costs: Floats) -> Floats:
    return np.log(costs[column : column + 1])


def _nnc_aim(scale: Scale, weights: Floats, rows: Floats, bounds: Floats, costs: Floats) -> Floats:
    """Return an NNC aim in shares of the costs, so that any front is solved as precisely."""
    d = scale.degradation(costs[:2])
    return np.append(weights @ d, bounds - rows @ d) * float((scale.span / scale.best).max())


def _evolved(
    problem: FopidProblem, points: Floats, ms: tuple[float, float], seed: int, tick: Tick
) -> Floats:
    """Search over Ti, Td, mu and Ms with sp-MODE. The gain follows, so every trial is feasible."""
    columns = 2 if ms[0] == ms[1] else 3
    starts = np.array([problem.held(point, ms[1]) for point in points])[:, 1:]
    lower = np.maximum(starts.min(axis=0)[:3] - _MARGIN, problem.lower[1:])
    upper = np.minimum(starts.max(axis=0)[:3] + _MARGIN, problem.upper[1:])
    least = ms[0] if columns == 3 else 1 + 0.99 * (starts[:, 3].min() - 1)

    def point(variables: Floats) -> Floats:
        return problem.at_limit(np.array([0, *variables[:3], min(variables[3], ms[1])]))

    def objectives(trials: Floats) -> tuple[Floats, Floats]:
        costs = np.array([problem.costs(point(trial))[:columns] for trial in trials])
        return costs, np.zeros(len(trials))

    # The bound on Ms lies beyond the limit, so that some trials are on it.
    bounds = np.append(lower, least), np.append(upper, ms[1] + (ms[1] - least) / 4)
    arcs = 30 if columns == 2 else 10
    found = spmode(
        objectives, *bounds, starts, seed=seed, evaluations=_EVALUATIONS, arcs=arcs, progress=tick
    )
    return np.array([point(variables) for variables in found.points])


def nash_pid(shape: Shape, ms: float) -> Fopid | None:
    """Return the ordinary PID that is the Nash pick between the IAEs; None if none holds `ms`."""
    anchors = find_anchors(Problem(shape, ms, "pid"))
    if anchors is None:
        return None
    point = optimum(anchors, anchors.ranges(("Jdi", "Jdo")).pick("nash"))
    return _as_fopid(anchors.problem, point)


def _best_pids(shape: Shape, ms: float) -> list[Fopid]:
    """Return the best PID for each step, and the local optima that come near them."""
    anchors = find_anchors(Problem(shape, ms, "pid"))
    return [_as_fopid(anchors.problem, point) for point in anchors.optima] if anchors else []


def _as_fopid(problem: Problem, point: Floats) -> Fopid:
    Kp, Ti, Td, _ = problem.pids(point[None])[0].tolist()
    return Fopid(Kp, Ti, max(Td, 1e-9 * Ti), 1.0)
