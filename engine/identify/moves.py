"""A controller output that is held between readings, and the exact responses to it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dtbsv

from engine.model import Floats

LOWEST_RATIO = 0.01  # a zero needs a second lag
HIGHEST_RATIO = 0.9999
"""Two lags are simulated as the difference of two single ones, so they must not be equal."""

SETTLED = 0.95
"""The share of its final change at which a response counts as settled."""

_FORGOTTEN = 200.0
"""After this many time constants a move has died away. Later still, floats turn slow."""


class LagShape(NamedTuple):
    """A model's lags and dead time, without its gain."""

    T: float
    a: float
    L: float
    integrating: bool = False

    @property
    def residence_time(self) -> float:
        return self.T * (1 + self.a) + self.L


@dataclass(frozen=True, eq=False)
class Moves:
    """The controller output as steps of `size` at rising times, from a level of 0."""

    time: Floats
    size: Floats

    @classmethod
    def of(cls, time: Floats, level: Floats, before: float) -> "Moves":
        size = np.diff(level, prepend=before)
        return cls(time[size != 0], size[size != 0])

    def __len__(self) -> int:
        return len(self.time)

    def between(self, start: float, end: float) -> "Moves":
        """Return the moves from `start` on and before `end`."""
        first, last = np.searchsorted(self.time, [start, end])
        return Moves(self.time[first:last], self.size[first:last])

    def averaged(self, edges: Floats) -> "Moves":
        """Return moves to the output's mean between each pair of edges. Earlier ones become one."""
        area = self.response(LagShape(0, 0, 0, integrating=True), edges)
        return Moves.of(edges[:-1], np.diff(area) / np.diff(edges), 0.0)

    def response(self, shape: LagShape, time: Floats) -> Floats:
        """Return the response of a process at rest with a gain of 1, at any rising times.

        >>> UNIT_STEP.response(LagShape(T=2, a=0, L=0.5), np.array([0.0, 2.5])).round(3)
        array([0.   , 0.632])
        """
        result = np.zeros(len(time))
        if not len(self):
            return result
        begin = np.searchsorted(time, self.time[0] + shape.L, side="right")
        felt = time[begin:] - shape.L
        last = np.maximum(np.searchsorted(self.time, felt) - 1, 0)
        age = np.maximum(felt - self.time[last], 0)
        levels, gaps = np.cumsum(self.size), np.diff(self.time)

        def still_to_come(lag: float) -> Floats:
            # z[k] = size[k] + decay[k] z[k - 1] is a bidiagonal system.
            band = np.zeros((len(self), 2))
            band[:-1, 1] = -decay(gaps, lag)
            pending: Floats = dtbsv(1, band.T, self.size, lower=1, diag=1)
            return pending[last] * decay(age, lag)

        T, a, level = shape.T, min(shape.a, HIGHEST_RATIO), levels[last]
        if shape.integrating:
            areas = np.concatenate([[0], np.cumsum(levels[:-1] * gaps)])
            result[begin:] = areas[last] + level * age
            if T:
                result[begin:] -= T * (level - still_to_come(T))
        elif a * T > 0:
            result[begin:] = level - (still_to_come(T) - a * still_to_come(a * T)) / (1 - a)
        else:
            result[begin:] = level - still_to_come(T)
        return result

    def slope(self, shape: LagShape, time: Floats) -> Floats:
        """Return the rate of change of the response of two lags, or of a lagged integrator."""
        if shape.integrating:
            return self.response(shape._replace(integrating=False), time)
        a = min(max(shape.a, LOWEST_RATIO), HIGHEST_RATIO)
        one, two = (self.response(shape._replace(a=ratio), time) for ratio in (0.0, a))
        return (one - two) / (a * shape.T)


UNIT_STEP = Moves(np.zeros(1), np.ones(1))


def decay(age: Floats, lag: float) -> Floats:
    return np.exp(np.minimum(age, _FORGOTTEN * lag) / -lag)


def share_reached(shape: LagShape, time: float) -> float:
    """Return the share of its final change that a stable process makes in `time` after a step."""
    return float(UNIT_STEP.response(shape, np.array([time]))[0])
