"""Judging the fitted models: which to recommend, and the warnings on each and on the test.

The simplest model is recommended, unless a richer one halves the error.
"""

from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np

from engine.identify.algebra import regress, rms
from engine.identify.fit import ExtraTerms, Fit, ModelStructure, fit_shape, unforced_curves
from engine.identify.fit_data import STEP_AT_FIRST_ROW, FitData, block_means
from engine.identify.moves import SETTLED, Moves, share_reached
from engine.identify.residuals import fits_as_well, standard_error, uncertainties
from engine.identify.result import FIRST_ORDER, HALVED, INTEGRATING, SECOND_ORDER
from engine.model import Checkpoint, Note, danger, format_number, warning

_POOR_FIT = 70.0
_UNCERTAIN = 0.1
_UNCERTAIN_DELAY = 0.3
_MOST_STEPS = 12
_GAIN_RATIO = 1.25
_EARLY_SHARE = 0.1
_LAG_WORTH = 0.005
"""An integrator's lag that may be chance, and gains under half a point, is left as dead time."""

_ENDLESS = 20.0
"""A lag of this many records is an integrator in all but name."""


def _is_unsettled(data: FitData, fit: Fit) -> bool:
    """Whether the data end before even their first move has had its full effect."""
    return not fit.shape.integrating and share_reached(fit.shape, data.response_span) < SETTLED


def data_warnings(
    data: FitData, best: Fit, noise: float, weak: bool, checkpoint: Checkpoint
) -> Iterator[Note]:
    """Yield the warnings on the data, whichever model is taken. `best` is the closest fit."""
    if weak:
        yield warning(
            "weak-response",
            "The response is barely distinct from the measurement's own noise and drift, so the "
            "model may be chance. Test again with larger moves, up and down.",
        )
    if ExtraTerms.START in best.extras:
        yield warning(
            "not-at-rest",
            "The measurement moves before the output does: the process was not at rest at the "
            "start, so its starting state was fitted too.",
            "input_before",
            STEP_AT_FIRST_ROW,
        )
    elif ExtraTerms.DRIFT in best.extras and not best.shape.integrating:
        yield warning(
            "drift",
            "The measurement drifts of itself, before the output moves and after. A steady drift "
            f"of {best.drift * data.span:.3g} over the whole range was allowed for.",
        )
    elif _moves_early(data, best, noise) or _leads(data, best):
        yield warning(
            "early-response",
            "The measurement moves before the output does. A disturbance, swapped columns or two "
            "clocks that disagree would do that, and the dead time may then be too short.",
        )
    if _drift_is_unseen(data, best):
        yield warning(
            "drift-unseen",
            "Too few rows come before the first move to tell the starting drift from the "
            "response, so K may be far out. Record a longer stretch before it, or step both ways.",
        )
    if gains := _differing_gains(data, best, checkpoint):
        yield warning(
            "gain-varies",
            f"The gain differs between steps, from {gains[0]:.3g} to {gains[1]:.3g}. The process "
            "is nonlinear, the valve sticks, or a disturbance came. The model has an average, so "
            "choose a low Ms limit, or a range near the working point.",
        )


def model_warnings(data: FitData, fit: Fit, error: float, unit: str) -> Iterator[Note]:
    """Yield the warnings on one model. `error` is its error over the spread of all the rows."""
    if 100 * (1 - error) < _POOR_FIT:
        yield warning(
            "poor-fit",
            f"The fit is poor ({100 * (1 - error):.0f} %). Compare the model with the data, and "
            "leave out any stretch with a disturbance before you tune on it.",
        )
    gain_error, delay_error = uncertainties(data, fit)
    if _is_unsettled(data, fit):
        yield warning(
            "not-settled",
            "The response has not settled: by this model it has made only "
            f"{100 * share_reached(fit.shape, data.response_span):.0f} % of its change in the "
            f"{format_number(data.response_span)}{unit} after the first move. K and T are "
            "extrapolated.",
        )
    elif (share := gain_error / abs(fit.K)) > _UNCERTAIN:
        amount = f"about {200 * share:.0f} %" if share < 0.5 else "more than its own size"
        fact = f"The trend leaves the gain uncertain: K may be out by {amount}."
        yield warning("gain-uncertain", fact)
    T, a, L, integrating = fit.shape
    lost = L + (T if integrating else a * T)
    if delay_error > _UNCERTAIN_DELAY * max(lost, 2 * data.sample_time):
        spread = format_number(min(2 * delay_error, data.response_span), 2)
        yield warning(
            "dead-time-uncertain",
            f"The dead time may be out by about {spread}{unit}, and the safe gain depends on it. "
            "Choose a low Ms limit, or test with larger moves.",
        )


def sampling_warnings(fit: Fit, sample_time: float, unit: str) -> Iterator[Note]:
    if not fit.shape.integrating and sample_time > fit.shape.T:
        yield warning(
            "slow-sampling",
            f"The rows are {sample_time:.3g}{unit} apart, too far to show a lag as short as this. "
            "Record faster for a sure T.",
        )
    if sample_time > fit.shape.L:
        yield warning(
            "dead-time-raised",
            "The fitted dead time is under one sample interval, so the tuning uses "
            f"L = {sample_time:.3g}{unit}. A dead time so short can allow a very high gain: check "
            "that the tuning is not too nervous.",
        )


def _moves_early(data: FitData, fit: Fit, noise: float) -> bool:
    """Whether the model misses a marked movement ahead of the first move."""
    early = fit.residual[data.early]
    if len(early) < 6:
        return False
    means = block_means(early, min(6, len(early) // 3))
    by_chance = 6 * noise * np.sqrt(len(means) / len(early))
    return bool(np.ptp(means) > max(_EARLY_SHARE * np.ptp(data.measurement), by_chance))


def _drift_is_unseen(data: FitData, fit: Fit) -> bool:
    """Whether an integrator's gain rests on a drift that was fitted within its dead time."""
    sizes, waited = data.moves_in_range.size, data.first_move - data.time[0]
    one_way = abs(sizes.sum()) > 0.75 * abs(sizes).sum()
    matters = abs(fit.drift) > _UNCERTAIN * abs(fit.K * sizes.sum())
    too_soon = waited < fit.shape.residence_time / 2
    return bool(fit.shape.integrating and one_way and matters and too_soon)


def _leads(data: FitData, fit: Fit) -> bool:
    """Whether a dead time below zero would fit far better."""
    if data.sample_time < fit.shape.L:
        return False
    leads = np.geomspace(data.sample_time, data.span / 4, 16)
    shapes = (fit.shape._replace(L=-float(lead)) for lead in leads)
    error = min(fit_shape(data, shape, fit.extras).error for shape in shapes)
    return error < min(0.8 * fit.error, fit.error - data.spread / 100)


def _differing_gains(data: FitData, fit: Fit, checkpoint: Checkpoint) -> tuple[float, float] | None:
    """Return the two gains furthest apart, if a gain for each part of the input fits better."""
    parts = _split_moves(data)
    if len(parts) < 2:
        return None
    responses = [part.response(fit.shape, data.time) for part in parts]
    unparted = data.moves.response(fit.shape, data.time) - sum(responses)
    others = unforced_curves(data, fit.shape, fit.extras)
    weights, residual = regress(data.measurement - fit.K * unparted, [*responses, *others])
    if rms(residual) > 0.8 * fit.error:
        return None
    gains = []
    for i, response in enumerate(responses):
        checkpoint()
        error = standard_error(response, [*responses[:i], *responses[i + 1 :], *others], residual)
        gains.append((float(weights[i] / fit.K), error / abs(fit.K)))
    apart = [
        (low, high)
        for (low, low_error), (high, high_error) in combinations(sorted(gains), 2)
        if high > _GAIN_RATIO * low and high - low > 3 * np.hypot(low_error, high_error)
    ]
    if not apart:
        return None
    low, high = max(apart, key=lambda pair: pair[1] - pair[0])
    return low * fit.K, high * fit.K


def _split_moves(data: FitData) -> list[Moves]:
    """Split the output's moves into its steps, or if many into the two halves of its range."""
    moves = data.moves_in_range
    levels = np.cumsum(moves.size)
    reach = np.ptp(np.append(levels, 0))
    steps = np.flatnonzero(np.abs(moves.size) >= reach / 10)
    rest = np.cumsum(np.delete(moves.size, steps))
    if len(steps) <= _MOST_STEPS and np.abs(rest).max(initial=0) < reach / 4:
        return [Moves(moves.time[k : k + 1], moves.size[k : k + 1]) for k in steps]
    middle = min(levels.min(), 0) + reach / 2
    halves = np.minimum, np.maximum
    return [Moves.of(moves.time, half(levels, middle), half(0.0, middle)) for half in halves]


def named_fits(data: FitData, fits: Mapping[ModelStructure, Fit]) -> dict[str, Fit]:
    plain, lagged = fits[ModelStructure.RAMP], fits[ModelStructure.LAGGED_RAMP]
    worth = plain.error - lagged.error > _LAG_WORTH * data.spread or not fits_as_well(plain, lagged)
    return {
        FIRST_ORDER: fits[ModelStructure.ONE_LAG],
        SECOND_ORDER: fits[ModelStructure.TWO_LAGS],
        INTEGRATING: lagged if worth else plain,
    }


def recommend(data: FitData, fits: Mapping[str, Fit]) -> str:
    """Name the best model. An integrator is preferred to a lag that is never seen to level off."""
    halves = fits[SECOND_ORDER].error <= HALVED * fits[FIRST_ORDER].error
    name = SECOND_ORDER if halves else FIRST_ORDER
    if INTEGRATING in fits:
        ramp, lag = fits[INTEGRATING], fits[name]
        endless = lag.shape.T / data.response_span > _ENDLESS and ramp.error * HALVED < lag.error
        unproven = endless or (_is_unsettled(data, lag) and fits_as_well(ramp, lag))
        if unproven or ramp.error <= HALVED * lag.error:
            return INTEGRATING
    return name


def choice_warnings(
    data: FitData, fits: Mapping[str, Fit], name: str, advised: str
) -> Iterator[Note]:
    """Yield the warnings on taking the model called `name` when `advised` is recommended."""
    fit, lag = fits[name], fits[SECOND_ORDER]
    if fit.K * fits[advised].K < 0:
        yield danger(
            "opposite-sign",
            f"This model's gain has the opposite sign to that of the {advised} model. Check which "
            "way the process acts before you use it.",
            "model",
        )
    if fits[advised].error <= HALVED * fit.error:
        left = f"{100 * fits[advised].error / fit.error:.0f} % of the error"
        fact = f"The {advised} model fits much better than this one: it leaves {left}."
        yield warning("better-model", fact, "model")
    elif name == INTEGRATING and fits_as_well(lag, fit) and not _surely_integrates(data, lag):
        yield warning(
            "integrator-unproven",
            "The response has not settled, and the trend cannot tell an integrator from a "
            "slow lag. Both tune much alike; a longer test would settle it."
            if _is_unsettled(data, lag)
            else "The measurement seems to level off, which an integrator would not.",
            "model",
        )


def _surely_integrates(data: FitData, lag: Fit) -> bool:
    """Whether even the best lag is far longer than a test that could have shown it."""
    sizes, records = data.moves_in_range.size, lag.shape.T / data.response_span
    if abs(sizes.sum()) < 0.75 * abs(sizes).sum():  # moves both ways
        return records > 3
    return records > _ENDLESS and lag.error < data.spread / 20
