"""Costs as degradations: 0 at a cost's own anchor, 1 at its worst over the anchors."""

from dataclasses import dataclass

import numpy as np

from engine.model.arrays import Floats

LEAST_SPAN = 1e-3
"""A cost's range is taken as at least this share of its best, so that where anchors coincide
nothing divides by zero and no rounding error is blown up into a trade-off."""


@dataclass(frozen=True, eq=False)
class Scale:
    """The best and the worst of each cost, which turn costs into degradations.

    >>> Scale.of(np.array([[1.0, 8.0], [3.0, 4.0]])).degradation(np.array([2.0, 5.0])).tolist()
    [0.5, 0.25]
    """

    best: Floats
    worst: Floats

    @classmethod
    def of(cls, anchors: Floats) -> "Scale":
        """Make the scale from the costs of the anchors, a row each."""
        return cls(anchors.min(axis=0), anchors.max(axis=0))

    @property
    def span(self) -> Floats:
        return np.maximum(self.worst - self.best, LEAST_SPAN * abs(self.best))

    def degradation(self, costs: Floats) -> Floats:
        return (costs - self.best) / self.span
