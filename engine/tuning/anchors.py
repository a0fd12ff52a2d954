"""The anchor of each cost: the tuning that minimises it."""

import bisect
import functools
import itertools
from dataclasses import dataclass, replace

import numpy as np

from engine.model import COST_NAMES, FREE, TWO_COSTS, Floats, InputError, Request
from engine.pareto.dominance import distinct
from engine.tuning.goals import Ranges, anchor_goal
from engine.tuning.kernels.probe import BETA, COSTS
from engine.tuning.problem import FINEST, LONGEST_TI, ROUGH, Problem
from engine.tuning.seeds import seed_points

_STARTS = 5
_RIVAL = 1.2
_SAME_OPTIMUM = 0.05
_START_SPACING = 0.7
"""In logarithms: starts differ by a factor of two in some parameter."""


@dataclass(frozen=True, eq=False)
class Anchors:
    """The optima of a problem's single costs, which do not depend on any limits on the costs."""

    problem: Problem
    points: Floats
    """The anchors of Jdi, Jdo and Jr."""
    rivals: Floats
    """The other local optima met on the way that come near an anchor in its own cost, and those of
    `_optima_under_cap`."""

    @functools.cached_property
    def optima(self) -> Floats:
        """The anchors and their rivals: the starts of later solves."""
        return _distinct_optima(np.concatenate([self.points, self.rivals]))

    def of(self, names: tuple[str, ...]) -> Floats:
        return self.points[[COST_NAMES.index(name) for name in names]]

    def ranges(self, names: tuple[str, ...]) -> Ranges:
        return Ranges.of(names, self.of(names)[:, COSTS:])


def anchors_for(request: Request) -> Anchors:
    """Return the request's anchors, or raise `InputError` with an Ms limit that can be held."""
    problem = Problem.of(request)
    if anchors := find_anchors(problem):
        return anchors
    limits = np.union1d(np.arange(110, 200), np.arange(200, 1001, 5)) / 100
    above = [float(ms) for ms in limits if ms > request.ms]
    index = bisect.bisect(above, False, key=lambda ms: bool(find_anchors(replace(problem, ms=ms))))
    remedies = [f"raise Ms to {ms:g}" for ms in above[index : index + 1]]
    field, bounds = "Ms", [f"Ti at most {LONGEST_TI:g} (L + T)"] * problem.shape.integrating
    if request.structure.lowest != FREE.lowest or request.structure.highest != FREE.highest:
        bounds.append("the block's ranges")
    if request.max_kp and find_anchors(Problem.of(replace(request, max_kp=None))):
        field, bounds = "max_kp", [f"the gain capped at {request.max_kp:g}", *bounds]
        remedies.insert(0, "raise the cap on the gain")
    raise InputError(
        field,
        f"No {request.controller.upper()} holds Ms {request.ms:g} on this plant"
        + (f" with {' and '.join(bounds)}" if bounds else "")
        + (f": {', or '.join(remedies)}." if remedies else "."),
    )


@functools.lru_cache(maxsize=128)
def find_anchors(problem: Problem) -> Anchors | None:
    """Solve each cost from several seeds that lie apart, and then from the optima of all.

    None if no tuning within the bounds holds the Ms limit.
    """
    seeds = seed_points(problem)
    seeds = seeds[np.isfinite(seeds).all(axis=1)]
    goals, found = [anchor_goal(name) for name in COST_NAMES], []
    for column, goal in enumerate(goals, start=COSTS):
        # A seed over the limit is marked down by about what it will lose in getting under it.
        over = np.maximum((1 - 1 / seeds[:, -1]) / (1 - 1 / problem.ms), 1)
        ranked = seeds[np.argsort(seeds[:, column] * over**2)[:60]]
        starts = ranked[distinct(ranked[:, :BETA], _START_SPACING)[:_STARTS]]
        found.append(problem.solve(goal, starts, precision=ROUGH))
    found.append(problem.ranked(goals[0], seeds)[:1])
    optima = np.concatenate(found)
    if not len(optima):
        return None
    best_few = [_distinct_optima(problem.ranked(goal, optima))[:3] for goal in goals]
    pairs = zip(goals, best_few, strict=True)
    points = np.array([problem.solve(goal, few, precision=FINEST)[0] for goal, few in pairs])
    known = np.concatenate([points, optima])
    others = known[[row for row in distinct(known[:, :BETA], _SAME_OPTIMUM) if row >= len(points)]]
    behind = (others[:, COSTS:-1] / points[:, COSTS:-1].min(axis=0)).min(axis=1)
    rivals = np.concatenate([others[behind < _RIVAL], _optima_under_cap(problem, points)])
    return Anchors(problem, points, rivals)


def _optima_under_cap(problem: Problem, anchors: Floats) -> Floats:
    """Return optima with a real derivative between the anchors, if the gain is at its cap.

    There the best Jr is often a PI, and a solve that has shrunk log Td cannot grow it again.
    """
    highest = problem.bounds[1]
    capped = np.exp(anchors[:, 0]).max() > 0.999 * highest[0]
    if problem.controller == "pi" or not capped:
        return anchors[:0]
    ranges = Ranges.of(TWO_COSTS, anchors[[COST_NAMES.index(n) for n in TWO_COSTS], COSTS:])
    shapes = itertools.product(np.exp(anchors[[0, -1], 1]), highest[2] * np.geomspace(0.01, 1, 5))
    starts = problem.points(np.array([(highest[0], Ti, Td) for Ti, Td in shapes]))
    starts = starts[np.isfinite(starts).all(axis=1)]
    goals = (ranges.capped("Jdi", {"Jr": share}) for share in (0.03, 0.1, 0.3, 0.6))
    return np.concatenate([problem.solve(goal, starts, precision=ROUGH)[:1] for goal in goals])


def _distinct_optima(points: Floats) -> Floats:
    return points[distinct(points[:, :BETA], _SAME_OPTIMUM)]
