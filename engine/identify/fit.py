"""Least squares on the simulated measurement, from a given first guess.

The gain and the starting state enter linearly and are solved for at every trial, which leaves
only the lags and the dead time to search (variable projection, after Golub and Pereyra).
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, Flag, auto
from functools import cached_property, lru_cache

import numpy as np
from scipy.optimize import least_squares

from engine.identify.algebra import factorise, norm, regress, rms
from engine.identify.moves import HIGHEST_RATIO, LagShape, Moves, decay
from engine.identify.record import Record
from engine.model.arrays import Floats

Tick = Callable[[], object]
"""Called before each simulation. It may raise, to cancel."""

_SHORTEST_LAG = 0.02  # of a sample interval
_LONGEST_LAG = 100.0  # of the record
_LOWEST_RATIO = 0.01  # a zero needs a second lag
_NUDGE = 1e-6
_TOLERANCE = 1e-5
_MOST_TRIALS = 40


class Form(Enum):
    ONE_LAG = auto()
    TWO_LAGS = auto()
    RAMP = auto()
    LAGGED_RAMP = auto()

    @property
    def integrating(self) -> bool:
        return self in (Form.RAMP, Form.LAGGED_RAMP)


class Freedom(Flag):
    """What is fitted beside the model and the starting level."""

    NONE = 0
    START = auto()
    """The process was still answering to what happened before the first row."""
    DRIFT = auto()
    ZERO = auto()
    """The numerator is 1 - `inverse` s. No such model is offered for tuning."""


@dataclass(frozen=True, eq=False)
class Fit:
    K: float
    shape: LagShape
    freedom: Freedom
    residual: Floats
    drift: float = 0.0
    inverse: float = 0.0

    @cached_property
    def error(self) -> float:
        return rms(self.residual)


def best_of(fits: Iterable[Fit]) -> Fit:
    return min(fits, key=lambda fit: fit.error)


def visible_drift(record: Record) -> Freedom:
    """Allow a drift if any rows before the first move could show one."""
    return Freedom.DRIFT if record.first_move > record.time[0] else Freedom.NONE


def background(record: Record, shape: LagShape, freedom: Freedom) -> list[Floats]:
    """The curves that the measurement may follow with no move of the output; the drift first."""
    elapsed, columns = record.time - record.time[0], []
    if Freedom.DRIFT in freedom:
        columns.append(elapsed)
    if Freedom.START in freedom:
        # An unrecorded move must show ahead of the first recorded one, or it could take its place.
        delay = min(shape.L, 0.75 * (record.first_move - record.time[0]))
        columns.append(Moves.step(0.0).response(shape._replace(L=delay), elapsed))
        if shape.T:
            columns.append(decay(elapsed, shape.T))
    return columns


def response_slope(moves: Moves, shape: LagShape, time: Floats) -> Floats:
    """The rate of change of the response of two lags, or of an integrator with a lag."""
    if shape.integrating:
        return moves.response(shape._replace(integrating=False), time)
    a = min(max(shape.a, _LOWEST_RATIO), HIGHEST_RATIO)
    one, two = (moves.response(shape._replace(a=ratio), time) for ratio in (0.0, a))
    return (one - two) / (a * shape.T)


def fit_shape(record: Record, shape: LagShape, freedom: Freedom) -> Fit:
    """The best gain and starting state for given lags and dead time."""
    columns = background(record, shape, freedom)
    if Freedom.ZERO in freedom:
        columns.append(response_slope(record.moves, shape, record.time))
    columns.append(record.moves.response(shape, record.time))
    weights, residual = regress(record.measurement, columns)
    drift = float(weights[0]) if Freedom.DRIFT in freedom else 0.0
    K = float(weights[-1])
    inverse = -float(weights[-2]) / K if K and Freedom.ZERO in freedom else 0.0
    return Fit(K, shape, freedom, residual, drift, inverse)


def polish(
    record: Record,
    form: Form,
    guess: LagShape,
    freedom: Freedom,
    tick: Tick,
    trials: int = _MOST_TRIALS,
) -> Fit:
    """The nearest minimum of the squared error."""
    unit = min(max(guess.slowness, record.sample_time), record.watched)
    shortest = _SHORTEST_LAG * record.sample_time
    longest = record.watched if form.integrating else _LONGEST_LAG * record.span
    lags = [shortest, max(guess.T * (1 + guess.a), shortest), max(longest, 2 * shortest)]
    # Rows of (lowest, first, highest). The 1 keeps the first trust region from being a point.
    ranges = [np.array([0, guess.L, 0.95 * record.watched]) / unit + 1]
    if form is not Form.RAMP:
        ranges.append(np.log(np.array(lags) / unit))
    if form is Form.TWO_LAGS:
        ranges.append(np.array([_LOWEST_RATIO * (Freedom.ZERO in freedom), guess.a, HIGHEST_RATIO]))
    low, first, high = np.array(ranges).T
    scale = record.spread * math.sqrt(len(record))

    @lru_cache(maxsize=1)
    def trial(*x: float) -> Fit:
        tick()
        a = x[2] if form is Form.TWO_LAGS else 0.0
        T = 0.0 if form is Form.RAMP else unit * math.exp(x[1]) / (1 + a)
        return fit_shape(record, LagShape(T, a, (x[0] - 1) * unit, form.integrating), freedom)

    # The solver needs only the products of the residual and its slopes with one another, so it
    # is handed their triangular factor: a few rows, however long the record.
    def residual(x: Floats) -> Floats:
        return np.array([norm(trial(*x.tolist()).residual) / scale, *np.zeros(len(x))])

    def slopes(x: Floats) -> Floats:
        here = trial(*x.tolist()).residual
        nudges = np.where(x + _NUDGE > high, -_NUDGE, _NUDGE)
        changes = [trial(*moved.tolist()).residual - here for moved in x + np.diag(nudges)]
        return factorise([here, *changes])[1][:, 1:] / (nudges * scale)

    with np.errstate(divide="ignore", invalid="ignore"):  # a flat cost has no direction
        best = least_squares(
            residual,
            np.clip(first, low, high),
            slopes,
            bounds=(low, high),
            ftol=_TOLERANCE,
            xtol=_TOLERANCE,
            gtol=1e-13,
            max_nfev=trials,
        )
    return trial(*best.x.tolist())
