"""The constrained solve on the user's own plant, and the search for limits that can be met."""

import functools
import itertools
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.model import Floats, Request
from engine.tuning.anchors import Anchors
from engine.tuning.goals import SLACK, caps_of, excess, goal_of
from engine.tuning.kernels.probe import COSTS
from engine.tuning.problem import FINE, ROUGH

_STARTS = 5
_TRACE, _AS_WELL = 3e-3, 3e-4
"""The Td/Ti that is only a trace, and the share by which a cost may rise when it is dropped."""

_LIMIT_STEP = 0.001
"""Relaxed limits are multiples of this."""


def optimum(anchors: Anchors, goal: Floats, start: Floats | None = None) -> Floats:
    """Return the best point for `goal`, or the one that misses its constraints least.

    A solve finds a local optimum. So the anchors' rivals are tried as starts too; and so are the
    anchors, unless there is a `start` that already rests on a whole front.
    """
    problem = anchors.problem
    if start is None:
        starts = problem.ranked(goal, anchors.optima)[:_STARTS]
    else:
        starts = np.concatenate([start[None], problem.ranked(goal, anchors.rivals)[:_STARTS]])
    if len(starts) > 1:
        starts = problem.solve(goal, starts, precision=ROUGH)[:1]
    point: Floats = problem.solve(goal, starts, precision=FINE)[0]
    return point


def polish(anchors: Anchors, request: Request, start: Floats | None) -> Floats | None:
    """Return the point that answers the request, or None if its limits cannot be met."""
    point = _under_caps(anchors, request, start)
    if point is None or request.pick or request.limits[request.main] in (0, 1):
        return point
    own = anchors.ranges(request.names).capped(request.main, request.binding)
    return point if excess(own, point[COSTS:]) <= SLACK else None


def without_derivative(anchors: Anchors, request: Request, point: Floats) -> Floats | None:
    """Return the PI that does as well as a PID whose Td is only a trace, if there is one."""
    problem, trace = anchors.problem, math.exp(point[2] - point[1]) < _TRACE
    if problem.controller == "pi" or not trace or problem.structure.lowest[2] > 0:
        return None
    goal = goal_of(request, anchors.ranges(request.names))
    found = replace(problem, controller="pi").solve(goal, point[None], precision=FINE)
    if not len(found) or excess(goal, found[0, COSTS:]) > SLACK:
        return None
    return found[0] if (found[0, COSTS:-1] <= point[COSTS:-1] * (1 + _AS_WELL)).all() else None


def nearest_limits(
    anchors: Anchors, request: Request, start_for: Callable[[Request], Floats | None]
) -> dict[str, float]:
    """Return raised limits with which `polish` succeeds, starting from `start_for` them.

    If the caps can be met, only the main limit is raised. Otherwise the limits move the shortest
    distance to a point of the front.
    """
    ranges, trial = anchors.ranges(request.names), request
    for attempt in itertools.count():
        binding = trial.binding
        point = _under_caps(anchors, trial, start_for(trial))
        if point is None:
            point = optimum(anchors, ranges.nearest(binding))
        margin, costs = _LIMIT_STEP * 2.0**attempt / 4, point[COSTS:]
        raised = {}
        for name, reached in zip(request.names, ranges.degradation(costs).tolist(), strict=True):
            limit = binding.get(name, 1.0)
            # Rounding can leave a raised limit just short. It is raised again before any other is.
            again = trial.limits[name] != request.limits[name] or attempt > 2
            missed = excess(ranges.capped(name, {name: limit}), costs) > SLACK
            if name in binding and (missed or (again and reached + margin > limit)):
                steps = math.ceil((reached + margin) / _LIMIT_STEP)
                raised[name] = min(round(steps * _LIMIT_STEP, 3), 1.0)
        trial = replace(trial, limits=trial.limits | raised)
        if polish(anchors, trial, start_for(trial)) is not None:
            break
    return {name: limit for name, limit in trial.limits.items() if limit != request.limits[name]}


@functools.lru_cache(maxsize=16)  # while a slider moves, its own bound stays
def lowest_reachable(
    anchors: Anchors, names: tuple[str, ...], name: str, caps: tuple[tuple[str, float], ...]
) -> float:
    """Return the least degradation of one cost that the others' `caps` allow; 1 if none is."""
    problem, ranges = anchors.problem, anchors.ranges(names)
    goal = ranges.capped(name, dict(caps))
    if excess(goal, anchors.of((name,))[0, COSTS:]) <= SLACK:
        return 0.0
    starts = np.concatenate([problem.ranked(goal, anchors.points)[:1], anchors.rivals])
    costs = problem.solve(goal, starts, precision=10 * ROUGH)[0, COSTS:]
    reached = float(ranges.degradation(costs)[names.index(name)])
    return min(max(reached, 0.0), 1.0) if excess(goal, costs) <= SLACK else 1.0


def _under_caps(anchors: Anchors, request: Request, start: Floats | None) -> Floats | None:
    ranges = anchors.ranges(request.names)
    goal = goal_of(request, ranges)
    if not request.pick:
        # Where the main cost's anchor meets the caps, it is the answer, exactly.
        anchor: Floats = anchors.of((request.main,))[0]
        if excess(goal, anchor[COSTS:]) <= SLACK:
            return anchor
    point = optimum(anchors, goal, start)
    if excess(goal, point[COSTS:]) > SLACK:
        # Few tunings meet tight caps: look for one of them first.
        inside = optimum(anchors, ranges.nearest(caps_of(request.limits, request.main)))
        if excess(goal, inside[COSTS:]) > 1e-3:
            return None
        point = optimum(anchors, goal, inside)
    return point if excess(goal, point[COSTS:]) <= SLACK else None
