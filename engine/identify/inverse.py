"""Recognising a measurement that starts the wrong way after each move.

The models to tune on have no zero. One with a zero is fitted beside them, so that the dip is not
taken for a process that was not at rest, which can multiply the gain, nor for a disturbance.
"""

from collections.abc import Mapping

import numpy as np

from engine.identify.algebra import dot, norm
from engine.identify.evidence import noise_of
from engine.identify.fit import (
    Fit,
    Form,
    Freedom,
    Tick,
    best_of,
    polish,
    response_slope,
    visible_drift,
)
from engine.identify.moves import LagShape, Moves
from engine.identify.record import Record
from engine.model.arrays import Floats
from engine.model.errors import InputError
from engine.model.notes import (
    Note,
    danger,
)
from engine.model.transfer import TransferFunction

_SHARE_LEFT, _POINTS_GAINED = 0.85, 0.005
_CLOSE = 0.05
"""A fit that leaves this share of the spread has explained the record, whatever the noise."""
_LEAST_DIP = 0.02
_FEWEST_EARLY_ROWS, _BY_CHANCE = 3, 4.0
_TRACE = 0.002
_UNSURE = (
    " A process that was not at rest would look the same, and K would then be too low: record a "
    "steady stretch before the step."
)


def fit_inverse(record: Record, fits: Mapping[Form, Fit], tick: Tick) -> Fit | None:
    """A model with an inverse response, if one explains what `fits` leave."""
    best = best_of(fits.values())
    needed = min(_SHARE_LEFT * best.error, best.error - _POINTS_GAINED * record.spread)
    if needed < noise_of(record, best):
        return None
    found = [
        polish(record, form, guess, freedom | Freedom.ZERO, tick)
        for form, freedom, guess in _starts(record, fits)
    ]
    fit = min(found, key=lambda fit: fit.error / (_SHARE_LEFT if fit.shape.integrating else 1))
    if not fit.shape.integrating and record.watched < fit.shape.T:  # it never levels off
        T, a, L, _ = fit.shape
        ramp = LagShape(a * T, 0.0, L, integrating=True)
        fit = polish(record, Form.LAGGED_RAMP, ramp, visible_drift(record) | Freedom.ZERO, tick)
    noise = noise_of(record, fit)
    explained = fit.error <= min(needed, max(2 * noise, _CLOSE * record.spread))
    if not explained or not _dips(record, fit):
        return None
    # An integrator with a zero can pose as a lag, against a drift of the other sign.
    posing = fit.K * fits[Form.ONE_LAG].K < 0
    if posing if fit.shape.integrating else _slopes_early(record, noise):
        return None
    try:
        plant_of(fit)
    except InputError:  # too far out of scale to be a process
        return None
    return fit


def plant_of(fit: Fit) -> TransferFunction:
    """The model, to the digits that `inverse_note` gives."""
    T, a, L, integrating = fit.shape
    den = (T, 1, 0) if integrating else (a * T * T, T + a * T, 1)
    top, bottom, (delay,) = (
        [float(f"{x:.4g}") for x in row]
        for row in ((-fit.K * fit.inverse, fit.K), den, (L if L > _TRACE * T else 0,))
    )
    return TransferFunction(top, bottom, delay)


def inverse_note(plant: TransferFunction, rested: bool) -> Note:
    """`rested` says that the process is known to have started at rest."""
    num, den = (" ".join(f"{x:g}" for x in row) for row in (plant.num, plant.den))
    return danger(
        "inverse-response",
        "The measurement starts the wrong way, which this model can only take for dead time. If "
        "the dip is deep, its tuning may be unstable. A transfer function fits better: numerator "
        f"{num}, denominator {den}, dead time {plant.L:g}.{'' if rested else _UNSURE}",
    )


def _starts(record: Record, fits: Mapping[Form, Fit]) -> list[tuple[Form, Freedom, LagShape]]:
    """A plain fit's dead time covers the dip, so the search starts from a small part of it."""
    lag, ramp = fits[Form.ONE_LAG].shape, fits[Form.LAGGED_RAMP].shape
    T = min(max(lag.T, lag.L / 3), record.watched / 4)
    wait = max(min(lag.L, ramp.slowness), record.watched / 50)
    ramp_guess = LagShape(wait / 3, 0.0, 0.1 * wait, integrating=True)
    return [
        (Form.TWO_LAGS, Freedom.NONE, LagShape(T, 0.5, 0.1 * lag.L)),
        (Form.TWO_LAGS, Freedom.NONE, LagShape(T, 0.2, 0.6 * lag.L)),
        (Form.LAGGED_RAMP, visible_drift(record), ramp_guess),
    ]


def _dips(record: Record, fit: Fit) -> bool:
    """Whether the step response goes plainly the wrong way, and comes back within the record."""
    step, time = Moves.step(0.0), np.linspace(0, record.watched, 1000)
    curve = step.response(fit.shape, time) - fit.inverse * response_slope(step, fit.shape, time)
    return bool(curve[-1] > 0 and -curve.min() > _LEAST_DIP * np.ptp(curve))


def _slopes_early(record: Record, noise: float) -> bool:
    """Whether the measurement is already on its way ahead of the first move."""
    early = record.early
    if early.sum() < _FEWEST_EARLY_ROWS:
        return False
    time: Floats = record.time[early] - record.time[early].mean()
    slope = dot(time, record.measurement[early]) / dot(time, time)
    marked = abs(slope) * np.ptp(time) > _LEAST_DIP / 4 * np.ptp(record.measurement)
    return bool(marked and abs(slope) * norm(time) > _BY_CHANCE * noise)
