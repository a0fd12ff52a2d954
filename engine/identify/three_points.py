"""Alfaro's 123c method: models from the times to 25, 50 and 75 % of one settled step."""

import numpy as np
from scipy.optimize import isotonic_regression

from engine.identify.fit import ExtraTerms, Fit, best_of
from engine.identify.fit_data import FEWEST_ROWS, FitData
from engine.identify.moves import SETTLED, LagShape, share_reached
from engine.identify.result import DOUBLE_POLE, FIRST_ORDER, SECOND_ORDER
from engine.model import Floats, InputError, Note, info

_TAIL = 0.15
"""The share of the step's duration over which the final level is averaged."""

_JITTER = 0.03
_STEP_ROWS = 3


def shapes_from(t1: float, t2: float, t3: float) -> dict[str, LagShape]:
    """Return the three models for the times from the step to 25, 50 and 75 % of the change.

    >>> [round(x, 2) for x in shapes_from(1.2877, 1.6931, 2.3863)["first-order"][:3]]
    [1.0, 0.0, 1.0]
    """
    below = 0.3533 * t1 - 0.7036 * t2 + 0.3503 * t3
    a = (-0.6240 * t1 + 0.9866 * t2 - 0.3626 * t3) / below if below > 0 else 1.0
    a = min(max(a, 0.0), 1.0)
    T = (t3 - t1) / (0.9866 + 0.7036 * a)
    shapes = {
        FIRST_ORDER: LagShape(0.9102 * (t3 - t1), 0.0, 1.2620 * t1 - 0.2620 * t3),
        SECOND_ORDER: LagShape(T, a, t3 - (1.3421 + 1.3455 * a) * T),
        DOUBLE_POLE: LagShape(0.5776 * (t3 - t1), 1.0, 1.5552 * t1 - 0.5552 * t3),
    }
    return {name: shape._replace(L=max(shape.L, 0.0)) for name, shape in shapes.items()}


def fit_three_points(data: FitData) -> tuple[dict[str, Fit], Note]:
    """Return the models from the first step, with residuals over all the data, and a note on it."""
    time, values, start = data.time, data.measurement, data.first_move
    size, end = _first_step(data)
    tail = end - _TAIL * (end - start)
    during = (time >= start) & (time <= end)
    if during.sum() < FEWEST_ROWS:
        raise _refusal("the output moves again before the measurement can settle")
    before = values[(time >= (time[0] + start) / 2) & (time <= start)].mean()
    change = values[during & (time >= tail)].mean() - before
    if abs(change) <= np.diff(values[during]).std() / 2:
        raise _refusal("the measurement ends where it began")
    shapes = shapes_from(*_crossings(time[during] - start, (values[during] - before) / change))
    reached = max(share_reached(s, (tail + end) / 2 - start) for s in shapes.values())
    if reached < SETTLED:
        raise _refusal("the measurement has not settled after the first step")

    K, fits = float(change / size), {}
    moves = data.moves.between(start, np.inf)
    for name, shape in shapes.items():
        residual = values - before - K * moves.response(shape, time)
        fits[name] = Fit(K, shape, ExtraTerms.NONE, residual)
    if best_of(fits.values()).error >= data.spread:
        raise _refusal("what the first step shows fits the trend no better than a flat line")
    fact = f"123c used the step of {size:.4g} from {start:g} to {end:g}."
    return fits, info("step-used", fact, "method")


def _first_step(data: FitData) -> tuple[float, float]:
    """Return the first step's size and end. Moves within a few rows are one, and jitter is none."""
    moves, done = data.moves_in_range, data.first_move + _STEP_ROWS * data.sample_time
    if not (size := float(moves.between(data.first_move, done).size.sum())):
        raise _refusal("the output's first move is a short pulse")
    later = moves.between(done, np.inf)
    strays = np.abs(np.cumsum(later.size)) > _JITTER * abs(size)
    return size, float(later.time[strays.argmax()] if strays.any() else data.time[-1])


def _crossings(time: Floats, share: Floats) -> list[float]:
    """Return the times to 25, 50 and 75 %, read from a monotone fit to look past the noise."""
    curve = isotonic_regression(share)
    starts = curve.blocks[:-1]
    middles = np.add.reduceat(time, starts) / np.diff(curve.blocks)
    levels, wanted = curve.x[starts], np.array([0.25, 0.5, 0.75])
    # A jump between two long flats lies at their ends, not between their middles.
    above = np.clip(np.searchsorted(curve.x, wanted), 1, len(time) - 1)
    slack = (time[above[2]] - time[above[0] - 1]) / 8
    earliest, latest = time[above - 1] - slack, time[above] + slack
    times = np.clip(np.interp(wanted, levels, middles), earliest, latest)
    if not times[0] < times[2]:
        raise _refusal("the measurement shows no clear rise or fall after the first step")
    return [float(t) for t in times]


def _refusal(reason: str) -> InputError:
    remedy = "Choose a time range that has one, or use least squares: set $method to fit."
    return InputError("method", f"The 123c method needs one settled step, and {reason}.", remedy)
