"""The best fit of each form to a record, however long it is."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from engine.identify.evidence import as_good, independent_rows, noise_of
from engine.identify.fit import Fit, Form, Freedom, Tick, best_of, fit_shape, polish
from engine.identify.guesses import CELLS, scan, with_second_lag
from engine.identify.inverse import fit_inverse
from engine.identify.moves import LagShape
from engine.identify.record import FEWEST_ROWS, Record, block_means

Fits = dict[Form, Fit]

SKETCH_ROWS = 2000
"""The search runs on this many means of rows. Only the last few steps use every row."""

_ZOOM = 8
_LAST_TRIALS = 12
_STAGES = 1 + len(Form)
_FREEDOMS = (
    # Each, with the share of the error that it may leave and the points of fit that it must gain.
    (Freedom.START, 0.9, 0.5),
    (Freedom.DRIFT, 0.5, 1.0),
    (Freedom.START | Freedom.DRIFT, 0.5, 1.0),
)


class Found(NamedTuple):
    fits: Fits
    inverse: Fit | None
    """A closer fit with a zero, if the measurement starts the wrong way."""
    rested: bool
    """The process is known, or was seen, to start at rest."""


def fit_every_form(record: Record, start_known: bool, progress: Callable[[float], object]) -> Found:
    """`start_known` says that the process was at rest before the first move on record."""
    stage = 0

    def tick() -> None:
        progress(stage / _STAGES)

    sketch = record.thinned(SKETCH_ROWS)
    fits, inverse, rested = _with_fitting_freedom(sketch, start_known, tick)
    rough = [fits, *(_search(part, Freedom.START, tick) for part in _close_ups(record, fits))]
    if sketch is record and len(rough) == 1:
        return Found(fits, inverse, rested)
    final = {}
    for form in Form:
        stage += 1
        freedom = fits[form].freedom
        shapes = [found[form].shape for found in rough]
        guess = min(shapes, key=lambda shape: fit_shape(record, shape, freedom).error)
        final[form] = polish(record, form, guess, freedom, tick, _LAST_TRIALS)
    return Found(final, inverse and fit_shape(record, inverse.shape, inverse.freedom), rested)


def _with_fitting_freedom(record: Record, start_known: bool, tick: Tick) -> Found:
    """Assume a start at rest and no drift, unless the data plainly say otherwise."""
    fits = _search(record, Freedom.NONE, tick)
    inverse = fit_inverse(record, fits, tick)
    # A move just before the first row would show only after the dead time.
    waited = not inverse or record.first_move - record.time[0] > inverse.shape.L
    level = _starts_level(record, noise_of(record, best_of(fits.values())))
    rested, start_known = start_known or (level and waited), start_known or level
    for freedom, share, points in _FREEDOMS:
        best = inverse or best_of(fits.values())
        needed = min(share * best.error, best.error - points / 100 * record.spread)
        if (start_known and Freedom.START in freedom) or needed < noise_of(record, best):
            continue
        freer = _search(record, freedom, tick)
        rival = best_of(freer.values())
        # Where the residual wanders, any further curve takes a good part of it by chance.
        by_chance = np.exp(-4 / independent_rows(rival.residual))
        steady = Freedom.DRIFT not in freedom or rival.error < 3 * noise_of(record, rival)
        if steady and rival.error <= min(needed, max(by_chance, 0.5) * best.error):
            fits, inverse = freer, None
    return Found(fits, inverse, rested)


def _starts_level(record: Record, noise: float) -> bool:
    """Whether a fair stretch ahead of the first move shows the measurement at rest."""
    early = record.measurement[record.early]
    if len(early) < max(FEWEST_ROWS, len(record) / 30):
        return False
    by_chance = 4 * noise * np.sqrt(4 / len(early))
    return bool(np.ptp(block_means(early, 4)) < max(np.ptp(record.measurement) / 100, by_chance))


def _search(record: Record, freedom: Freedom, tick: Tick) -> Fits:
    def best(form: Form, allowed: Freedom, guesses: list[LagShape] | None = None) -> Fit:
        guesses = guesses or scan(record, form, allowed)
        return best_of(polish(record, form, guess, allowed, tick) for guess in guesses)

    one = best(Form.ONE_LAG, freedom)
    two = best(Form.TWO_LAGS, freedom, with_second_lag(one.shape))
    fits = {Form.ONE_LAG: one, Form.TWO_LAGS: two if two.error < one.error else one}
    for form in (Form.RAMP, Form.LAGGED_RAMP):
        ramp = best(form, freedom | Freedom.DRIFT)
        # A drift can pose as the response, which a gain of the wrong sign then brings to rest.
        if ramp.K * two.K < 0 and ramp.error > 0.8 * two.error:
            ramp = best(form, Freedom.NONE, scan(record, form, Freedom.NONE, two.K)[:1])
        elif record.first_move == record.time[0]:  # no rows show the drift on its own
            steady = best(form, freedom)
            ramp = steady if as_good(steady, ramp) else ramp
        fits[form] = ramp
    return fits


def _close_ups(record: Record, fits: Fits) -> Iterator[Record]:
    """Ever shorter stretches around the largest move, if the whole is too coarse a view."""
    best, moves = best_of(fits.values()), record.own_moves
    if best.shape.slowness > 10 * record.span / CELLS and best.error < record.spread / 3:
        return
    place = int(np.searchsorted(record.time, moves.time[np.abs(moves.size).argmax()]))
    rows = len(record) // _ZOOM
    while rows >= CELLS // 4:
        first = min(max(place - rows // 5, 0), len(record) - rows)
        part = record.rows(first, first + rows)
        if part.spread > 0 and len(part.own_moves):
            yield part.thinned(SKETCH_ROWS)
        rows //= _ZOOM
