"""An answer from the database alone: select on the neighbouring fronts, then blend.

This module does not import numba, so it can answer while the kernels compile.
"""

import bisect
import itertools
import math
from collections.abc import Callable

import numpy as np

from engine.model import FREE, Floats, Pid, Request
from engine.pareto.scale import Scale
from engine.pareto.subproblems import simplex_grid
from engine.tuning.database import current_database
from engine.tuning.goals import FIRST_CONSTRAINT, Ranges, goal_of, objective
from pareto_db.store import Database, Node

Shares = list[tuple[float, float]]
"""Values on one axis of the grid, each with its weight."""

_ON_THE_NODE = 1e-9
_NEIGHBOURS = 6
_MISS_PRICE = 1e4
"""What a missed cap weighs against the objective. A front is steep at its ends."""
_THREES = itertools.combinations(np.eye(_NEIGHBOURS), 3)
_MIXES = np.unique(np.concatenate([simplex_grid(3, 28) @ three for three in _THREES]), axis=0)
"""The weights that mix any three of the neighbours, in sixths."""


def estimate(request: Request) -> Pid | None:
    """Return the database's blend, unchecked by the simulator, or None if there is none."""
    database, _ = current_database()
    row = blend(database, request) if database else None
    return None if row is None else Pid(*(row * request.loop_plant.pid_units).tolist())


def blend(database: Database, request: Request, exact: Ranges | None = None) -> Floats | None:
    """Return a normalised row (Kp, Ti, Td, beta) for the request, or None off the grid.

    `exact` are the ranges on the request's own plant and Ms limit, if they are known.
    """
    grid, two_lags = database.grid, _grid_plant(request)
    if two_lags is None:
        return None
    # The second lag matters in proportion to the delay, and the gain goes with 1 - 1/Ms.
    lags = _shares(grid.a, two_lags[0], lambda a: math.log(a + two_lags[1]))
    delays = _shares(grid.delay_ratio, two_lags[1], math.log)
    levels = _shares(grid.ms, request.ms, lambda ms: -1 / ms)
    if not (lags and delays and levels):
        return None
    weights = np.array([wa * wd for _, wa in lags for _, wd in delays])

    nodes = [(a, delay) for a, _ in lags for delay, _ in delays]
    lower, upper = (
        [database.front((*node, ms), len(request.names)) for node in nodes]
        for ms, _ in (levels[0], levels[-1])
    )
    mixed = _blend_fronts(upper, weights, request, None)
    if len(levels) > 1:
        # Fronts of the upper level may stop well short of their limit, so it is their own Ms that
        # counts. Where the limit cuts off only part of them, the answer may be on the rest.
        cut = weights @ [front[:, -1].max() for front in upper] > request.ms
        within = _blend_fronts(upper, weights, request, exact) if cut and exact else mixed
        if within[-1] > -1 / request.ms:
            start = -1 / levels[0][0]
            share = min((-1 / request.ms - start) / max(mixed[-1] - start, 1e-9), 1)
            within = share * mixed + (1 - share) * _blend_fronts(lower, weights, request, None)
        mixed = within
    return np.append(np.exp(mixed[:3]), np.clip(mixed[3], 0, 1))


def _grid_plant(request: Request) -> tuple[float, float] | None:
    """Return the plant's a and L/T if the request is of the kind that is stored, else None."""
    stored = request.controller == "pid" and request.max_kp is None and request.structure == FREE
    return request.loop_plant.shape.two_lags if stored else None


def _blend_fronts(
    fronts: list[Floats], weights: Floats, request: Request, wanted: Ranges | None
) -> Floats:
    """Select on each front, and return the weighted (log Kp, log Ti, log Td, beta, -1/Ms)."""
    own = [Ranges.of_front(request.names, front[:, 4:]) for front in fronts]
    best = np.exp(weights @ np.log([ranges.scale.best for ranges in own]))
    worst = np.exp(weights @ np.log([ranges.scale.worst for ranges in own]))
    common = Ranges(request.names, Scale(best, worst))
    goal, chosen = goal_of(request, wanted or common), []
    for front, ranges in zip(fronts, own, strict=True):
        # Each front is stretched over the common ranges: like is blended with like.
        costs = np.zeros((len(front), 3))
        costs[:, common.columns] = best + ranges.degradation(front[:, 4:]) * common.scale.span
        rows = np.column_stack([np.log(front[:, :3]), front[:, 3], -1 / front[:, -1]])
        chosen.append(_select(goal, rows, costs))
    return np.asarray(weights @ chosen)


def _shares(axis: tuple[float, ...], value: float, coordinate: Callable[[float], float]) -> Shares:
    """Return the one or two nodes around `value`, weighted along `coordinate`; none if outside."""
    for node in axis:
        if math.isclose(node, value, rel_tol=_ON_THE_NODE, abs_tol=_ON_THE_NODE**2):
            return [(node, 1.0)]
    index = bisect.bisect(axis, value)
    if not 0 < index < len(axis):
        return []
    low, high = axis[index - 1], axis[index]
    share = (coordinate(value) - coordinate(low)) / (coordinate(high) - coordinate(low))
    return [(low, 1 - share), (high, share)]


def node_at(database: Database, request: Request) -> Node | None:
    """Return the node of the grid at which the request lies exactly, if there is one."""
    grid, two_lags = database.grid, _grid_plant(request)
    if two_lags is None:
        return None
    axes = (grid.a, two_lags[0]), (grid.delay_ratio, two_lags[1]), (grid.ms, request.ms)
    found = [_shares(axis, value, float) for axis, value in axes]
    if any(len(shares) != 1 for shares in found):
        return None
    return found[0][0][0], found[1][0][0], found[2][0][0]


def _select(goal: Floats, rows: Floats, costs: Floats) -> Floats:
    """Return the mix of a few neighbouring `rows` whose mixed `costs` best meet `goal`."""
    constraints = goal[FIRST_CONSTRAINT:]

    def merit(J: Floats, price: float) -> Floats:
        missed = np.maximum(J[:, :3] @ constraints[:, :3].T - constraints[:, 3], 0)
        return np.asarray(objective(goal, J) + price * missed.sum(axis=1))

    # Half of the neighbours keep to the caps, and half may lie a little beyond them.
    strict, loose = np.argsort(merit(costs, _MISS_PRICE)), np.argsort(merit(costs, 1.0))
    near = np.resize(np.column_stack([strict, loose])[: _NEIGHBOURS // 2].ravel(), _NEIGHBOURS)
    best: Floats = _MIXES[np.argmin(merit(_MIXES @ costs[near], _MISS_PRICE))] @ rows[near]
    return best
