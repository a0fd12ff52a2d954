"""Least squares on the simulated measurement, from a given first guess.

The gain and the starting state enter linearly and are solved for at every trial, which leaves
only the lags and the dead time to search (variable projection, after Golub and Pereyra).
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, Flag, auto
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from engine.identify.algebra import factorise, norm, regress, rms
from engine.identify.fit_data import FitData
from engine.identify.moves import HIGHEST_RATIO, LOWEST_RATIO, UNIT_STEP, LagShape, decay
from engine.model import Checkpoint, Floats

_SHORTEST_LAG = 0.02  # of a sample interval
_LONGEST_LAG = 100.0  # of the record
_NUDGE = 1e-6
_TOLERANCES: dict[str, Any] = {"ftol": 1e-5, "xtol": 1e-5, "gtol": 1e-13}
_MOST_TRIALS = 40


class ModelStructure(Enum):
    ONE_LAG = auto()
    TWO_LAGS = auto()
    RAMP = auto()
    LAGGED_RAMP = auto()

    @property
    def integrating(self) -> bool:
        return self in (ModelStructure.RAMP, ModelStructure.LAGGED_RAMP)


class ExtraTerms(Flag):
    """The terms that are fitted beside the model and the starting level."""

    NONE = 0
    START = auto()
    """The process was still answering to what happened before the first row."""
    DRIFT = auto()
    ZERO = auto()
    """The numerator is 1 - `inverse` s. No such model is offered for tuning."""


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted model with its residual. `drift` is a slope, and `inverse` the time of any zero."""

    K: float
    shape: LagShape
    extras: ExtraTerms
    residual: Floats
    drift: float = 0.0
    inverse: float = 0.0

    @cached_property
    def error(self) -> float:
        return rms(self.residual)


def best_of(fits: Iterable[Fit]) -> Fit:
    return min(fits, key=lambda fit: fit.error)


def visible_drift(data: FitData) -> ExtraTerms:
    """Allow a drift if any rows before the first move could show one."""
    return ExtraTerms.DRIFT if data.first_move > data.time[0] else ExtraTerms.NONE


def unforced_curves(data: FitData, shape: LagShape, extras: ExtraTerms) -> list[Floats]:
    """Return the curves that the measurement may follow with no move; any drift comes first."""
    elapsed, columns = data.time - data.time[0], []
    if ExtraTerms.DRIFT in extras:
        columns.append(elapsed)
    if ExtraTerms.START in extras:
        # An unrecorded move must show ahead of the first recorded one, or it could take its place.
        delay = min(shape.L, 0.75 * (data.first_move - data.time[0]))
        columns.append(UNIT_STEP.response(shape._replace(L=delay), elapsed))
        if shape.T:
            columns.append(decay(elapsed, shape.T))
    return columns


def fit_shape(data: FitData, shape: LagShape, extras: ExtraTerms) -> Fit:
    """Fit the gain and the starting state, for given lags and dead time."""
    columns = unforced_curves(data, shape, extras)
    if ExtraTerms.ZERO in extras:
        columns.append(data.moves.slope(shape, data.time))
    columns.append(data.moves.response(shape, data.time))
    weights, residual = regress(data.measurement, columns)
    drift = float(weights[0]) if ExtraTerms.DRIFT in extras else 0.0
    K = float(weights[-1])
    inverse = -float(weights[-2]) / K if K and ExtraTerms.ZERO in extras else 0.0
    return Fit(K, shape, extras, residual, drift, inverse)


def refine_fit(
    data: FitData,
    structure: ModelStructure,
    guess: LagShape,
    extras: ExtraTerms,
    checkpoint: Checkpoint,
    trials: int = _MOST_TRIALS,
) -> Fit:
    """Search the lags and dead time from `guess`, for the nearest least squared error."""
    unit = min(max(guess.residence_time, data.sample_time), data.response_span)
    shortest = _SHORTEST_LAG * data.sample_time
    longest = data.response_span if structure.integrating else _LONGEST_LAG * data.span
    lags = [shortest, max(guess.T * (1 + guess.a), shortest), max(longest, 2 * shortest)]
    # Rows of (lowest, first, highest). The 1 keeps the first trust region from being a point.
    ranges = [np.array([0, guess.L, 0.95 * data.response_span]) / unit + 1]
    if structure is not ModelStructure.RAMP:
        ranges.append(np.log(np.array(lags) / unit))
    if structure is ModelStructure.TWO_LAGS:
        lowest = LOWEST_RATIO if ExtraTerms.ZERO in extras else 0.0
        ranges.append(np.array([lowest, guess.a, HIGHEST_RATIO]))
    low, first, high = np.array(ranges).T
    scale = data.spread * math.sqrt(len(data))

    @lru_cache(maxsize=1)
    def trial(*x: float) -> Fit:
        checkpoint()
        a = x[2] if structure is ModelStructure.TWO_LAGS else 0.0
        T = 0.0 if structure is ModelStructure.RAMP else unit * math.exp(x[1]) / (1 + a)
        return fit_shape(data, LagShape(T, a, (x[0] - 1) * unit, structure.integrating), extras)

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
        start = np.clip(first, low, high)
        best = least_squares(residual, start, slopes, (low, high), max_nfev=trials, **_TOLERANCES)
    return trial(*best.x.tolist())
