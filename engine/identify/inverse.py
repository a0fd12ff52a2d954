"""Recognising a measurement that starts the wrong way after each move.

The models to tune on have no zero. One with a zero is fitted beside them, so that the dip is not
taken for a process that was not at rest, which can multiply the gain, nor for a disturbance.
"""

from collections.abc import Mapping

import numpy as np

from engine.identify.algebra import dot, norm
from engine.identify.fit import ExtraTerms, Fit, ModelStructure, best_of, refine_fit, visible_drift
from engine.identify.fit_data import FitData
from engine.identify.moves import UNIT_STEP, LagShape
from engine.identify.residuals import estimate_noise
from engine.model import Checkpoint, Floats, InputError, Note, TransferFunction, danger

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


def fit_inverse(
    data: FitData, fits: Mapping[ModelStructure, Fit], checkpoint: Checkpoint
) -> Fit | None:
    """Return a model with an inverse response, if one explains what `fits` leave."""
    best = best_of(fits.values())
    needed = min(_SHARE_LEFT * best.error, best.error - _POINTS_GAINED * data.spread)
    if needed < estimate_noise(data, best):
        return None
    found = [
        refine_fit(data, structure, guess, extras | ExtraTerms.ZERO, checkpoint)
        for structure, extras, guess in _first_guesses(data, fits)
    ]
    fit = min(found, key=lambda fit: fit.error / (_SHARE_LEFT if fit.shape.integrating else 1))
    if not fit.shape.integrating and data.response_span < fit.shape.T:  # it never levels off
        T, a, L, _ = fit.shape
        ramp = LagShape(a * T, 0.0, L, integrating=True)
        extras = visible_drift(data) | ExtraTerms.ZERO
        fit = refine_fit(data, ModelStructure.LAGGED_RAMP, ramp, extras, checkpoint)
    noise = estimate_noise(data, fit)
    explained = fit.error <= min(needed, max(2 * noise, _CLOSE * data.spread))
    if not explained or not _dips(data, fit):
        return None
    # An integrator with a zero can pose as a lag, against a drift of the other sign.
    posing = fit.K * fits[ModelStructure.ONE_LAG].K < 0
    if posing if fit.shape.integrating else _slopes_early(data, noise):
        return None
    try:
        transfer_function(fit)
    except InputError:  # too far out of scale to be a process
        return None
    return fit


def transfer_function(fit: Fit) -> TransferFunction:
    """Return a fit with a zero as a transfer function, to the four digits that its note gives."""
    T, a, L, integrating = fit.shape
    den = (T, 1, 0) if integrating else (a * T * T, T + a * T, 1)
    rows = (-fit.K * fit.inverse, fit.K), den, (L if L > _TRACE * T else 0,)
    top, bottom, (delay,) = ([float(f"{x:.4g}") for x in row] for row in rows)
    return TransferFunction(top, bottom, delay)


def inverse_note(plant: TransferFunction, rested: bool) -> Note:
    """Warn of an inverse response. `rested` says that the process is known to start at rest."""
    num, den = (" ".join(f"{x:g}" for x in row) for row in (plant.num, plant.den))
    return danger(
        "inverse-response",
        "The measurement starts the wrong way, which this model can only take for dead time. If "
        "the dip is deep, its tuning may be unstable. A transfer function fits better: numerator "
        f"{num}, denominator {den}, dead time {plant.L:g}.{'' if rested else _UNSURE}",
    )


def _first_guesses(
    data: FitData, fits: Mapping[ModelStructure, Fit]
) -> list[tuple[ModelStructure, ExtraTerms, LagShape]]:
    """Return the first guesses. Each takes a part of a plain fit's dead time, which hid the dip."""
    lag, ramp = fits[ModelStructure.ONE_LAG].shape, fits[ModelStructure.LAGGED_RAMP].shape
    T = min(max(lag.T, lag.L / 3), data.response_span / 4)
    wait = max(min(lag.L, ramp.residence_time), data.response_span / 50)
    ramp_guess = LagShape(wait / 3, 0.0, 0.1 * wait, integrating=True)
    return [
        (ModelStructure.TWO_LAGS, ExtraTerms.NONE, LagShape(T, 0.5, 0.1 * lag.L)),
        (ModelStructure.TWO_LAGS, ExtraTerms.NONE, LagShape(T, 0.2, 0.6 * lag.L)),
        (ModelStructure.LAGGED_RAMP, visible_drift(data), ramp_guess),
    ]


def _dips(data: FitData, fit: Fit) -> bool:
    """Whether the step response goes plainly the wrong way, and comes back within the record."""
    time = np.linspace(0, data.response_span, 1000)
    curve = UNIT_STEP.response(fit.shape, time) - fit.inverse * UNIT_STEP.slope(fit.shape, time)
    return bool(curve[-1] > 0 and -curve.min() > _LEAST_DIP * np.ptp(curve))


def _slopes_early(data: FitData, noise: float) -> bool:
    """Whether the measurement is already on its way ahead of the first move."""
    early = data.early
    if early.sum() < _FEWEST_EARLY_ROWS:
        return False
    time: Floats = data.time[early] - data.time[early].mean()
    slope = dot(time, data.measurement[early]) / dot(time, time)
    marked = abs(slope) * np.ptp(time) > _LEAST_DIP / 4 * np.ptp(data.measurement)
    return bool(marked and abs(slope) * norm(time) > _BY_CHANCE * noise)
