"""Choosing a model: the simplest, unless a richer one halves the error."""

from collections.abc import Iterator, Mapping

from engine.identify.diagnostics import is_unsettled
from engine.identify.fit import Fit, ModelStructure
from engine.identify.fit_data import FitData
from engine.identify.residuals import fits_as_well
from engine.identify.result import FIRST_ORDER, HALVED, INTEGRATING, SECOND_ORDER
from engine.model.notes import Note, danger, warning

_LAG_WORTH = 0.005
"""An integrator's lag that may be chance, and gains under half a point, is left as dead time."""

_ENDLESS = 20.0
"""A lag of this many records is an integrator in all but name."""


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
        unproven = endless or (is_unsettled(data, lag) and fits_as_well(ramp, lag))
        if unproven or ramp.error <= HALVED * lag.error:
            return INTEGRATING
    return name


def choice_warnings(
    data: FitData, fits: Mapping[str, Fit], name: str, advised: str
) -> Iterator[Note]:
    """Yield the warnings on taking the model called `name` when `advised` is recommended."""
    fit = fits[name]
    if fit.K * fits[advised].K < 0:
        yield danger(
            "opposite-sign",
            f"This model's gain has the opposite sign to that of the {advised} model. Check which "
            "way the process acts before you use it.",
            "model",
        )
    if fits[advised].error <= HALVED * fit.error:
        yield warning(
            "better-model",
            f"The {advised} model fits much better than this one: it leaves "
            f"{100 * fits[advised].error / fit.error:.0f} % of the error.",
            "model",
        )
    elif INTEGRATING in fits and name == INTEGRATING:
        lag = fits[SECOND_ORDER]
        if fits_as_well(lag, fit) and not _surely_integrates(data, lag):
            yield warning(
                "integrator-unproven",
                "The response has not settled, and the trend cannot tell an integrator from a "
                "slow lag. Both tune much alike; a longer test would settle it."
                if is_unsettled(data, lag)
                else "The measurement seems to level off, which an integrator would not.",
                "model",
            )


def _surely_integrates(data: FitData, lag: Fit) -> bool:
    """Whether even the best lag is far longer than a test that could have shown it."""
    sizes, records = data.moves_in_range.size, lag.shape.T / data.response_span
    if abs(sizes.sum()) < 0.75 * abs(sizes).sum():  # moves both ways
        return records > 3
    return records > _ENDLESS and lag.error < data.spread / 20
