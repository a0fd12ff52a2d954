"""The scalar problems whose answers make up a front, for any number of costs.

All are in degradations d, one for each point X of an even grid on a simplex.

- NNC, the normalised normal constraint (Messac, Ismail-Yahaya and Mattson, 2003): with A the
  anchors, minimise the last d subject to (A_last - A_i) . (d - X) <= 0.
- ENNC, its enhanced form (Sanchis, Martinez, Blasco and Salcedo, 2008): the same with
  pseudo-anchors, which have 0 in one place and 1 in the others.
- NBI, the normal boundary intersection (Das and Dennis, 1998): go as far as possible from X along
  the quasi-normal of the anchors' simplex.
- The weighted sum: minimise w . d.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from engine.model.arrays import Floats

METHODS = ("ennc", "nnc", "nbi", "ws")

_NBI_BAND = 1e-3
"""How far from its normal an NBI point may lie: an equality is two inequalities this far apart."""


@dataclass(frozen=True, eq=False)
class Subproblems:
    """Linear problems, of which number k minimises weights[k] . d with rows @ d <= bounds[k]."""

    weights: Floats
    rows: Floats
    bounds: Floats


def simplex_grid(costs: int, at_least: int) -> Floats:
    """Return the coarsest even grid with that many points: rows of shares that add up to 1.

    >>> simplex_grid(2, 3).tolist()
    [[0.0, 1.0], [0.5, 0.5], [1.0, 0.0]]
    """
    parts = next(n for n in itertools.count(1) if math.comb(n + costs - 1, n) >= at_least)
    cuts = np.array(list(itertools.combinations_with_replacement(range(parts + 1), costs - 1)))
    return np.diff(cuts, prepend=0, append=parts) / parts


def subproblems(method: str, anchors: Floats, at_least: int) -> Subproblems:
    """Return the problems of one of `METHODS`, given each anchor's row of degradations."""
    costs = len(anchors)
    shares = simplex_grid(costs, at_least)
    if method == "ws":
        return Subproblems(shares, np.empty((0, costs)), np.empty((len(shares), 0)))
    corners = 1 - np.eye(costs) if method == "ennc" else anchors
    points = shares @ corners
    if method == "nbi":
        normal = corners.sum(axis=0) + 1e-9  # anchors that coincide still leave a direction
        normal /= np.linalg.norm(normal)
        across = np.linalg.svd(normal[None])[2][1:]
        weights, rows, band = normal, np.concatenate([across, -across]), _NBI_BAND
    else:
        weights, rows, band = np.eye(costs)[-1], corners[-1] - corners[:-1], 0
    return Subproblems(np.tile(weights, (len(points), 1)), rows, points @ rows.T + band)
