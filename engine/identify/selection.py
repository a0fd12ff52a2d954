"""Which model to take: the simplest, unless a richer one halves the error."""

from collections.abc import Iterator, Mapping

from engine.identify.diagnostics import is_unsettled
from engine.identify.evidence import as_good
from engine.identify.fit import Fit, Form
from engine.identify.record import Record
from engine.identify.result import FIRST_ORDER, HALVED, INTEGRATING, SECOND_ORDER
from engine.model.notes import (
    Note,
    danger,
    warning,
)

_LAG_WORTH = 0.005
"""An integrator's lag that may be chance, and gains under half a point, is left as dead time."""

_ENDLESS = 20.0
"""A lag of this many records is an integrator in all but name."""


def named_fits(record: Record, fits: Mapping[Form, Fit]) -> dict[str, Fit]:
    plain, lagged = fits[Form.RAMP], fits[Form.LAGGED_RAMP]
    worth = plain.error - lagged.error > _LAG_WORTH * record.spread or not as_good(plain, lagged)
    return {
        FIRST_ORDER: fits[Form.ONE_LAG],
        SECOND_ORDER: fits[Form.TWO_LAGS],
        INTEGRATING: lagged if worth else plain,
    }


def recommend(record: Record, fits: Mapping[str, Fit]) -> str:
    """A lag that is never seen to level off is no simpler than an integrator that fits as well."""
    halves = fits[SECOND_ORDER].error <= HALVED * fits[FIRST_ORDER].error
    name = SECOND_ORDER if halves else FIRST_ORDER
    if INTEGRATING in fits:
        ramp, lag = fits[INTEGRATING], fits[name]
        endless = lag.shape.T / record.watched > _ENDLESS and ramp.error * HALVED < lag.error
        unproven = endless or (is_unsettled(record, lag) and as_good(ramp, lag))
        if unproven or ramp.error <= HALVED * lag.error:
            return INTEGRATING
    return name


def about_choice(
    record: Record, fits: Mapping[str, Fit], name: str, advised: str
) -> Iterator[Note]:
    """Warnings on taking the model called `name`."""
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
        if as_good(lag, fit) and not _surely_integrates(record, lag):
            yield warning(
                "integrator-unproven",
                "The response has not settled, and the trend cannot tell an integrator from a "
                "slow lag. Both tune much alike; a longer test would settle it."
                if is_unsettled(record, lag)
                else "The measurement seems to level off, which an integrator would not.",
                "model",
            )


def _surely_integrates(record: Record, lag: Fit) -> bool:
    """Whether even the best lag is far longer than a test that could have shown it."""
    sizes, records = record.own_moves.size, lag.shape.T / record.watched
    if abs(sizes.sum()) < 0.75 * abs(sizes).sum():  # moves both ways
        return records > 3
    return records > _ENDLESS and lag.error < record.spread / 20
