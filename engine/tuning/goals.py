"""What one solve aims at, as an array that both the solver and plain numpy can read.

A goal has four columns. Its first row is (weights of Jdi, Jdo and Jr; kind), its second (their
origins; 0), and each further row (a; b) is a constraint a . J <= b. With u = weight (J - origin)
for each cost, the objective is the sum of u, of max(u, 0)^2, or of -log(1 - u), by its kind.

This module does not import numba, but `term` and `term_slope` are compiled into the solver.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.model import COST_NAMES, Floats, Request
from engine.pareto.scale import Scale
from engine.pareto.subproblems import Subproblems

LINEAR, DISTANCE, NASH = 0.0, 1.0, 2.0
FIRST_CONSTRAINT = 2

SLACK = 1e-6
"""A constraint counts as met when it is missed by less than this share of its costs."""

_NASH_EDGE = 0.01
"""Where 1 - u is under this, the logarithm goes on as a straight line, so that it stays finite."""


def term(kind: float, u: Any) -> Any:
    """Return one cost's part of the objective."""
    if kind == LINEAR:
        return u
    if kind == DISTANCE:
        return 0.25 * (u + abs(u)) ** 2
    beyond = 0.5 * (u - 1 + _NASH_EDGE + abs(u - 1 + _NASH_EDGE))
    return beyond / _NASH_EDGE - np.log(1 - u + beyond)


def term_slope(kind: float, u: float) -> float:
    if kind == LINEAR:
        return 1.0
    return u + abs(u) if kind == DISTANCE else 1 / max(1 - u, _NASH_EDGE)


def objective(goal: Floats, costs: Floats) -> Floats:
    """Return the goal's objective for rows that begin (Jdi, Jdo, Jr)."""
    parts: Floats = term(goal[0, 3], goal[0, :3] * (costs[..., :3] - goal[1, :3]))
    return np.asarray(parts.sum(axis=-1))


def excess(goal: Floats, costs: Floats) -> Floats:
    """Return by how much each row misses its worst constraint, relative to the costs in it.

    It is 0 for a row that meets all. `goal` is one for all the rows, or one for each.
    """
    rows = goal[..., FIRST_CONSTRAINT:, :]
    terms = rows[..., :3] * np.minimum(costs[..., None, :3], 1e100)
    missed = (terms.sum(axis=-1) - rows[..., 3]) / (abs(terms).sum(axis=-1) + 1e-300)
    return np.asarray(missed.max(axis=-1, initial=0))


def anchor_goal(name: str) -> Floats:
    """Return the goal of minimising one cost."""
    goal = np.zeros((FIRST_CONSTRAINT, 4))
    goal[0, COST_NAMES.index(name)] = 1
    return goal


@dataclass(frozen=True, eq=False)
class Ranges:
    """The traded costs with their scale. Its methods turn degradations into goals."""

    names: tuple[str, ...]
    scale: Scale

    @classmethod
    def of(cls, names: tuple[str, ...], anchors: Floats) -> "Ranges":
        """Make the ranges from the anchors' rows of costs."""
        return cls(names, Scale.of(anchors[:, [COST_NAMES.index(name) for name in names]]))

    @classmethod
    def of_front(cls, names: tuple[str, ...], costs: Floats) -> "Ranges":
        """Make the ranges from a front's rows of costs, among which are its anchors."""
        return cls.of(names, costs[[costs[:, COST_NAMES.index(name)].argmin() for name in names]])

    @property
    def columns(self) -> list[int]:
        return [COST_NAMES.index(name) for name in self.names]

    def degradation(self, costs: Floats) -> Floats:
        return self.scale.degradation(costs[..., self.columns])

    def capped(self, main: str, caps: Mapping[str, float]) -> Floats:
        """Return the goal of minimising `main`, with other costs at or under their caps."""
        unit = dict(zip(self.names, np.eye(len(self.names)), strict=True))
        rows = np.array([unit[name] for name in caps]).reshape(len(caps), len(self.names))
        problem = Subproblems(unit[main][None], rows, np.array([[*caps.values()]]))
        return np.asarray(self.linear(problem)[0])

    def nearest(self, limits: Mapping[str, float]) -> Floats:
        """Return the goal of coming as near as possible to meeting `limits`."""
        goal = np.zeros((FIRST_CONSTRAINT, 4))
        goal[0, 3] = DISTANCE
        for name, best, span in zip(self.names, self.scale.best, self.scale.span, strict=True):
            if name in limits:
                goal[:, COST_NAMES.index(name)] = 1 / span, best + limits[name] * span
        return goal

    def pick(self, pick: str) -> Floats:
        """Return the goal of a pick: the least norm of d, or Nash's largest product of 1 - d."""
        goal = self.nearest(dict.fromkeys(self.names, 0.0))
        goal[0, 3] = NASH if pick == "nash" else DISTANCE
        return goal

    def linear(self, problems: Subproblems) -> Floats:
        """Return a goal for each subproblem."""
        best, span = self.scale.best, self.scale.span
        goals = np.zeros((len(problems.weights), FIRST_CONSTRAINT + len(problems.rows), 4))
        goals[:, 0, self.columns], goals[:, 1, self.columns] = problems.weights / span, best
        goals[:, FIRST_CONSTRAINT:, self.columns] = problems.rows / span
        goals[:, FIRST_CONSTRAINT:, 3] = problems.bounds + problems.rows @ (best / span)
        return goals


def caps_of(limits: Mapping[str, float], main: str) -> dict[str, float]:
    """Return the limits that cap a cost other than `main`. A limit of 1 is no cap."""
    return {name: limit for name, limit in limits.items() if name != main and limit < 1}


def goal_of(request: Request, ranges: Ranges) -> Floats:
    """Return the goal of the request's pick, or of its main cost under the caps on the others."""
    if request.pick:
        return ranges.pick(request.pick)
    return ranges.capped(request.main, caps_of(request.limits, request.main))
