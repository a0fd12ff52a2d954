"""Choosing on a stored front, between its points as well as at them. No numba is imported."""

import itertools

import numpy as np

from engine.model.arrays import Floats
from engine.pareto.subproblems import simplex_grid
from engine.tuning.goals import FIRST_CONSTRAINT, objective

_NEIGHBOURS = 6
_MISS_PRICE = 1e4
"""What a missed cap weighs against the objective. A front is steep at its ends."""


def _mixes() -> Floats:
    """Return the weights that mix any three of the neighbours, in sixths."""
    shares, mixes = simplex_grid(3, 28), []
    for three in itertools.combinations(range(_NEIGHBOURS), 3):
        mixes.append(shares @ np.eye(_NEIGHBOURS)[list(three)])
    return np.unique(np.concatenate(mixes), axis=0)


_MIXES = _mixes()


def select(goal: Floats, rows: Floats, costs: Floats) -> Floats:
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
