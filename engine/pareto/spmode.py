"""sp-MODE (Reynoso-Meza and others, 2012): differential evolution with spherical pruning."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.model.arrays import Floats, Ints
from engine.model.progress import Progress, silent
from engine.pareto.dominance import undominated
from engine.pareto.levels import norm_levels

Objectives = Callable[[Floats], tuple[Floats, Floats]]
"""Turns rows of variables into a row of costs and a violation for each. A violation of 0 is
feasible, and the costs of any other row are ignored."""

MEMBERS, SCALING, CROSSOVER = 50, 0.5, 0.8


@dataclass(frozen=True, eq=False)
class Archive:
    """The feasible, undominated points that a search kept, a row each. There may be none."""

    points: Floats
    costs: Floats
    evaluations: int
    nearest: Floats
    """The member of the last generation that breaks the constraints least."""


def spmode(
    objectives: Objectives,
    lower: Floats,
    upper: Floats,
    starts: Floats | None = None,
    *,
    seed: int = 0,
    evaluations: int = 6000,
    arcs: int = 5,
    progress: Progress = silent,
) -> Archive:
    """Minimise every cost inside the bounds. The same seed gives the same archive.

    `starts` are moved inside the bounds and count against the budget, which the first generation
    alone may exceed. Each angle of the grid is cut into `arcs`, so with m costs the archive holds
    at most arcs^(m - 1) points and the best of each cost: two costs need many more than 5.

    >>> def two(x): return np.hstack([x**2, (x - 1) ** 2]), np.zeros(len(x))
    >>> found = spmode(two, np.array([-3.0]), np.array([3.0]), evaluations=1000, arcs=20)
    >>> len(found.points) > 15, bool(abs(found.points - 0.5).max() < 0.51)
    (True, True)
    """
    random = np.random.default_rng(seed)
    members = _first_generation(random, lower, upper, starts)
    costs, violation = _judge(objectives, members)
    made = len(members)
    points, kept = _prune(members[violation == 0], costs[violation == 0], arcs)
    while True:
        progress(min(made / evaluations, 1))
        if made >= evaluations:
            return Archive(points, kept, made, members[np.argmin(violation)])
        # The parents: up to half from the archive, the rest from the population.
        elite = random.permutation(len(points))[: MEMBERS // 2]
        chosen = random.permutation(len(members))[: MEMBERS - len(elite)]
        parents = np.vstack([members[chosen], points[elite]])
        children = _offspring(random, parents, lower, upper)[: evaluations - made]
        new_costs, new_violation = _judge(objectives, children)
        made += len(children)

        own = np.arange(min(len(chosen), len(children)))
        rival = chosen[own]
        wins = _beats(new_costs[own], new_violation[own], costs[rival], violation[rival])
        own, rival = own[wins], rival[wins]
        members[rival], costs[rival] = children[own], new_costs[own]
        violation[rival] = new_violation[own]

        fit = new_violation == 0
        points, kept = _prune(
            np.vstack([points, children[fit]]), np.vstack([kept, new_costs[fit]]), arcs
        )


def normalised(costs: Floats) -> Floats:
    """Scale each column from 0 at its best to 1 at its worst; 0 where it does not vary."""
    span = np.ptp(costs, axis=0)
    return np.asarray((costs - costs.min(axis=0)) / np.where(span > 0, span, 1))


def sectors(degradation: Floats, arcs: int) -> Ints:
    """Return the cell of the spherical grid that each row lies in, seen from the ideal point.

    >>> sectors(np.array([[1, 0.1], [0.5, 0.6], [0, 1]]), 4).tolist()
    [[0], [2], [3]]
    """
    rest = np.sqrt(np.cumsum(degradation[:, :0:-1] ** 2, axis=1))[:, ::-1]
    angles = np.arctan2(rest, degradation[:, :-1])
    return np.asarray(np.minimum(angles * (2 * arcs / np.pi), arcs - 1), np.int64)


def _first_generation(
    random: np.random.Generator, lower: Floats, upper: Floats, starts: Floats | None
) -> Floats:
    given = np.clip(np.reshape([] if starts is None else starts, (-1, len(lower))), lower, upper)
    drawn = random.uniform(lower, upper, (max(MEMBERS - len(given), 0), len(lower)))
    return np.vstack([given, drawn])


def _judge(objectives: Objectives, points: Floats) -> tuple[Floats, Floats]:
    """Return the points' costs and violations. A row with any NaN is never feasible."""
    costs, violation = (np.array(part, float) for part in objectives(points))
    broken = np.isnan(violation) | ((violation <= 0) & ~np.isfinite(costs).all(axis=1))
    return costs, np.where(broken, np.inf, np.maximum(violation, 0))


def _offspring(
    random: np.random.Generator, parents: Floats, lower: Floats, upper: Floats
) -> Floats:
    count, size = parents.shape
    others = np.argsort(random.random((count, count)) + np.eye(count), axis=1)[:, :3]
    base, plus, minus = parents[others.T]
    crossed = random.random((count, size)) < CROSSOVER
    crossed[np.arange(count), random.integers(size, size=count)] = True
    children = np.where(crossed, base + SCALING * (plus - minus), parents)
    inside = np.clip(children, lower, upper)
    return np.where(inside == children, children, (inside + parents) / 2)


def _beats(costs: Floats, violation: Floats, old_costs: Floats, old_violation: Floats) -> Ints:
    """Return the rows that win by Deb's rule: the smaller violation, or if feasible, dominance."""
    dominates = (violation == 0) & (costs <= old_costs).all(axis=1)
    return np.flatnonzero(np.where(old_violation > 0, violation <= old_violation, dominates))


def _prune(points: Floats, costs: Floats, arcs: int) -> tuple[Floats, Floats]:
    """Keep, of the undominated rows, the least norm in each sector and the best in each cost."""
    if not len(points):
        return points, costs
    front = undominated(costs)
    degradation = normalised(costs[front])
    cells = sectors(degradation, arcs)
    order = np.lexsort((norm_levels(degradation, "2"), *cells.T))
    first = np.append(True, np.diff(cells[order], axis=0).any(axis=1))
    kept = front[np.union1d(order[first], degradation.argmin(axis=0))]
    return points[kept], costs[kept]
