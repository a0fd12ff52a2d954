"""Pareto fronts: from the database on a grid point, else by optimisation."""

import itertools
from collections.abc import Iterable
from dataclasses import astuple, replace

import numpy as np

from engine.model.arrays import Floats
from engine.model.costs import COST_NAMES
from engine.model.errors import InputError
from engine.model.notes import gravest_first, info, not_used
from engine.model.numbers import within
from engine.model.process import PlantLike
from engine.model.request import MS_DEFAULT, Request, choice
from engine.model.results import Front
from engine.model.structure import FREE
from engine.pareto.dominance import distinct, undominated
from engine.pareto.subproblems import METHODS, Subproblems, subproblems
from engine.tuning.anchors import Anchors, anchors_for
from engine.tuning.database import current_database
from engine.tuning.goals import SLACK, Ranges, excess
from engine.tuning.interpolate import node_at
from engine.tuning.kernels.probe import BETA, COSTS
from engine.tuning.problem import Problem
from engine.tuning.travel import travel_front

SUBPROBLEMS = {2: 100, 3: 500}
"""The least number of subproblems in a front, by its number of costs."""

MOST_SUBPROBLEMS = 5000
_PUSH_ROOM, _PUSH_GAIN = 1e-5, 3e-4
_SAME_POINT = 1e-3
"""Points that differ by less than this in every degradation are duplicates."""


def pareto_front(
    plant: PlantLike,
    ms: float = MS_DEFAULT,
    optimize: bool = False,
    *,
    method: str = "ennc",
    controller: str = "pid",
    objectives: Iterable[str] = COST_NAMES,
    subproblems: int | None = None,
    scan: float = 0.0,
    max_kp: float | None = None,
    travel: bool = False,
) -> Front:
    """Find the tunings within an Ms limit of which none beats another in every objective.

    Parameters
    ----------
    plant, ms, controller, scan, max_kp
        As in `tune`.
    optimize : bool
        Compute the front even where the database holds one.
    method : {"ennc", "nnc", "nbi", "ws"}
        How the points are spread; "ws" is the weighted sum.
    objectives : iterable of str
        ("Jdi", "Jr"), or by default all three costs.
    subproblems : int, optional
        Compute the front from at least this many subproblems.
    travel : bool
        Trade Jdi against the output's total variation, which is `extra["TV"]`. This front is
        always computed. A `method`, `objectives` or `subproblems` gets a warning.

    Returns
    -------
    Front
        The points, in rising order of Jdi.

    Raises
    ------
    InputError
        For bad input, or if no tuning holds `ms`.

    Examples
    --------
    >>> from engine import Plant
    >>> front = pareto_front(Plant(K=0.6, T=10, a=0.2, L=5), ms=2)
    >>> front.source, front.costs.min(axis=0)[:3].round(2).tolist()
    ('database', [3.69, 8.86, 10.69])
    """
    names, method = tuple(objectives), choice(method, "method", METHODS)
    request = Request(plant, ms, dict.fromkeys(names, 1), controller, scan=scan, max_kp=max_kp)
    if set(names) != set(request.names):
        raise InputError("objectives", "objectives must be Jdi and Jr, with or without Jdo.")
    if not travel:
        return front_for(request, method, optimize=optimize, subproblems=subproblems)
    given = {"method": method != "ennc", "objectives": "Jdo" not in names}
    given["subproblems"] = subproblems is not None
    return with_unused(travel_front(request), [name for name in given if given[name]])


def with_unused(front: Front, options: Iterable[str]) -> Front:
    """Return the travel front with a warning for each of these options, which it does not take."""
    why = "The front of Jdi against travel has its own costs, method and number of points."
    return replace(front, notes=gravest_first([*front.notes, *(not_used(n, why) for n in options)]))


def front_for(
    request: Request,
    method: str = "ennc",
    *,
    optimize: bool = False,
    subproblems: int | None = None,
) -> Front:
    """Return the front of the costs that the request trades, whatever its limits on them."""
    method = choice(method, "method", METHODS)
    usual = SUBPROBLEMS[len(request.names)]
    count = usual if subproblems is None else check_subproblems(subproblems)
    plant, rows, notes = request.loop_plant, None, request.loop_plant.notes
    if not optimize and subproblems is None and (method, request.controller) == ("ennc", "pid"):
        database, trouble = current_database()
        node = database and node_at(database, request)
        rows = database.front(node, len(request.names)) if database and node else None
        notes += trouble
    source = "optimized" if rows is None else "database"
    if rows is None:
        rows = optimised_front(anchors_for(request), request.names, method, count)
    pids, alphas = rows[:, :COSTS] * plant.pid_units, None
    if request.structure != FREE:
        problem, logs = anchors_for(request).problem, np.log(np.maximum(rows[:, :BETA], 1e-300))
        points = np.concatenate([logs, rows[:, BETA:]], axis=1)
        standard = np.array([astuple(problem.pid(point, plant)) for point in points])
        pids, alphas = standard[:, :COSTS], standard[:, COSTS]
    if len(rows) == 1:
        fact = "One tuning is the best for every cost here, so the front is a single point."
        notes += (info("single-point-front", fact),)
    return Front(
        plant=request.tuned_plant,
        ms=request.ms,
        controller=request.controller,
        names=request.names,
        method=method,
        source=source,
        pids=pids,
        costs=rows[:, COSTS:] * plant.cost_units,
        notes=gravest_first(notes),
        extra={} if alphas is None else {"alpha": alphas},
    )


def check_subproblems(count: object) -> int:
    return round(within(count, "subproblems", 3, MOST_SUBPROBLEMS))


def optimised_front(anchors: Anchors, names: tuple[str, ...], method: str, count: int) -> Floats:
    """Solve at least `count` subproblems for normalised rows of Kp, Ti, Td, beta and the costs.

    A three-cost front also gets the front of each pair of costs. These are its edges, where most
    requests fall, and the subproblems of three costs do not reach all of them.
    """
    problem, known = anchors.problem, anchors.optima
    points = anchors.of(names)
    pairs = list(itertools.combinations(names, 2)) if len(names) > 2 else []
    for part in (*pairs, names):
        corners = anchors.of(part)[:, COSTS:]
        ranges = Ranges.of(part, corners)
        wanted = count if part == names else max(count // 12, 2)
        goals = ranges.linear(subproblems(method, ranges.degradation(corners), wanted))
        found = problem.solve_all(goals, np.concatenate([known, points]))
        met = excess(goals, found[:, COSTS:]) <= SLACK
        points = np.concatenate([points, found[met & problem.within_limit(found)]])
    ranges = anchors.ranges(names)
    improved = _improved(problem, _filtered(points, ranges), ranges)
    points = _filtered(np.concatenate([anchors.of(names), improved]), ranges)
    points = points[np.argsort(points[:, COSTS])]
    return np.concatenate([problem.pids(points), points[:, COSTS:]], axis=1)


def _filtered(points: Floats, ranges: Ranges) -> Floats:
    """Drop duplicate points, keeping the first of each, and then the dominated ones."""
    points = points[distinct(ranges.degradation(points[:, COSTS:]), _SAME_POINT)]
    return points[undominated(points[:, COSTS:][:, ranges.columns])]


def _improved(problem: Problem, points: Floats, ranges: Ranges) -> Floats:
    """Replace each point by a tuning that dominates it, where one is found.

    A subproblem can end on the boundary of the attainable costs just beyond the front's edge,
    where no other point happens to dominate it, so that the filter cannot tell.
    """
    count = len(ranges.names)
    own = points[:, COSTS:][:, ranges.columns]
    caps = ranges.scale.degradation(own * (1 + _PUSH_ROOM))
    goals = ranges.linear(Subproblems(np.ones_like(caps), np.eye(count), caps))
    improved = problem.solve_each(goals, points, precision=_PUSH_ROOM)
    gains = 1 - improved[:, COSTS:][:, ranges.columns] / own
    return np.where(gains.max(axis=1, keepdims=True) > _PUSH_GAIN, improved, points)
