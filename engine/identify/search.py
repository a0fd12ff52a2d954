"""Searching for the best fit of each model structure, however many rows there are.

For first guesses, every dead time on a grid is tried at once, for each of a ladder of lags.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.identify.algebra import dot, factorise, regress
from engine.identify.fit import (
    ExtraTerms,
    Fit,
    ModelStructure,
    best_of,
    fit_shape,
    refine_fit,
    unforced_curves,
)
from engine.identify.fit_data import FEWEST_ROWS, FitData, block_means
from engine.identify.inverse import fit_inverse
from engine.identify.moves import LagShape
from engine.identify.residuals import estimate_noise, fits_as_well, independent_rows
from engine.model import Checkpoint, Floats, Progress

Fits = dict[ModelStructure, Fit]

SEARCH_ROWS = 2000
"""The search runs on this many means of rows. Only the last few steps use every row."""

_ZOOM = 8
_LAST_TRIALS = 12
_STAGES = 1 + len(ModelStructure)
_EXTRAS = (
    # (terms, the share of the error that they may leave, the points of fit that they must gain)
    (ExtraTerms.START, 0.9, 0.5),
    (ExtraTerms.DRIFT, 0.5, 1.0),
    (ExtraTerms.START | ExtraTerms.DRIFT, 0.5, 1.0),
)
_CELLS = 500
_LAGS = np.geomspace(1 / _CELLS, 4, 12)  # of the record
_SECOND_LAG_SHARES = (0.15, 0.7)
_RIVAL = 2.0
"""A second valley is worth a search if its squared error is within this factor of the best."""


class SearchResult(NamedTuple):
    fits: Fits
    inverse: Fit | None
    """A closer fit with a zero, if the measurement starts the wrong way."""
    rested: bool
    """The process is known, or was seen, to start at rest."""


def fit_every_structure(data: FitData, start_known: bool, progress: Progress) -> SearchResult:
    """Fit each structure. `start_known` says that the process was at rest before the first move."""
    stage = 0

    def checkpoint() -> None:
        progress(stage / _STAGES)

    thinned = data.thinned(SEARCH_ROWS)
    fits, inverse, rested = _with_needed_extras(thinned, start_known, checkpoint)
    closer = [_search(part, ExtraTerms.START, checkpoint) for part in _close_ups(data, fits)]
    if thinned is data and not closer:
        return SearchResult(fits, inverse, rested)
    final = {}
    for structure in ModelStructure:
        stage += 1
        extras = fits[structure].extras
        shapes = [found[structure].shape for found in (fits, *closer)]
        guess = min(shapes, key=lambda shape: fit_shape(data, shape, extras).error)
        final[structure] = refine_fit(data, structure, guess, extras, checkpoint, _LAST_TRIALS)
    return SearchResult(final, inverse and fit_shape(data, inverse.shape, inverse.extras), rested)


def _with_needed_extras(data: FitData, start_known: bool, checkpoint: Checkpoint) -> SearchResult:
    """Assume a start at rest and no drift, unless the data plainly say otherwise."""
    fits = _search(data, ExtraTerms.NONE, checkpoint)
    inverse = fit_inverse(data, fits, checkpoint)
    # A move just before the first row would show only after the dead time.
    waited = not inverse or data.first_move - data.time[0] > inverse.shape.L
    level = _starts_level(data, estimate_noise(data, best_of(fits.values())))
    rested, start_known = start_known or (level and waited), start_known or level
    for extras, share, points in _EXTRAS:
        best = inverse or best_of(fits.values())
        needed = min(share * best.error, best.error - points / 100 * data.spread)
        if (start_known and ExtraTerms.START in extras) or needed < estimate_noise(data, best):
            continue
        freer = _search(data, extras, checkpoint)
        rival = best_of(freer.values())
        # Where the residual wanders, any further curve takes a good part of it by chance.
        by_chance = np.exp(-4 / independent_rows(rival.residual))
        steady = ExtraTerms.DRIFT not in extras or rival.error < 3 * estimate_noise(data, rival)
        if steady and rival.error <= min(needed, max(by_chance, 0.5) * best.error):
            fits, inverse = freer, None
    return SearchResult(fits, inverse, rested)


def _starts_level(data: FitData, noise: float) -> bool:
    """Whether a fair stretch ahead of the first move shows the measurement at rest."""
    early = data.measurement[data.early]
    if len(early) < max(FEWEST_ROWS, len(data) / 30):
        return False
    by_chance = 4 * noise * np.sqrt(4 / len(early))
    return bool(np.ptp(block_means(early, 4)) < max(np.ptp(data.measurement) / 100, by_chance))


def _search(data: FitData, extras: ExtraTerms, checkpoint: Checkpoint) -> Fits:
    def best(structure: ModelStructure, allowed: ExtraTerms, *given: LagShape) -> Fit:
        guesses = given or _first_guesses(data, structure, allowed)
        return best_of(refine_fit(data, structure, guess, allowed, checkpoint) for guess in guesses)

    one = best(ModelStructure.ONE_LAG, extras)
    two = best(ModelStructure.TWO_LAGS, extras, *_with_second_lag(one.shape))
    fits = {ModelStructure.ONE_LAG: one, ModelStructure.TWO_LAGS: best_of([one, two])}
    for structure in (ModelStructure.RAMP, ModelStructure.LAGGED_RAMP):
        ramp = best(structure, extras | ExtraTerms.DRIFT)
        # A drift can pose as the response, which a gain of the wrong sign then brings to rest.
        if ramp.K * two.K < 0 and ramp.error > 0.8 * two.error:
            same_sign = _first_guesses(data, structure, ExtraTerms.NONE, two.K)
            ramp = best(structure, ExtraTerms.NONE, *same_sign[:1])
        elif data.first_move == data.time[0]:  # no rows show the drift on its own
            steady = best(structure, extras)
            ramp = steady if fits_as_well(steady, ramp) else ramp
        fits[structure] = ramp
    return fits


def _close_ups(data: FitData, fits: Fits) -> Iterator[FitData]:
    """Yield ever shorter stretches around the largest move, if the whole is too coarse a view."""
    best, moves = best_of(fits.values()), data.moves_in_range
    if best.shape.residence_time > 10 * data.span / _CELLS and best.error < data.spread / 3:
        return
    place = int(np.searchsorted(data.time, moves.time[np.abs(moves.size).argmax()]))
    rows = len(data) // _ZOOM
    while rows >= _CELLS // 4:
        first = min(max(place - rows // 5, 0), len(data) - rows)
        part = data.rows(first, first + rows)
        if part.spread > 0 and len(part.moves_in_range):
            yield part.thinned(SEARCH_ROWS)
        rows //= _ZOOM


def _first_guesses(
    data: FitData, structure: ModelStructure, extras: ExtraTerms, sign: float = 0
) -> list[LagShape]:
    """Return the best shape in each of the few deepest valleys of the error along the dead time.

    Unless `sign` is 0, only gains of that sign count.
    """
    time, cell = np.linspace(data.time[0], data.time[-1], _CELLS, retstep=True)
    even = FitData(time, np.interp(time, data.time, data.measurement), data.moves)
    delays = np.arange(max(1, int(0.9 * data.response_span / cell))) * cell
    reach = np.concatenate([time[0] - delays[:0:-1], time])
    ladders = {ModelStructure.RAMP: np.zeros(1), ModelStructure.LAGGED_RAMP: _LAGS[:-4]}
    lags = ladders.get(structure, _LAGS) * data.span
    shapes = [LagShape(float(lag), 0.0, 0.0, structure.integrating) for lag in lags]
    errors = np.array([_errors_by_delay(even, shape, extras, reach, sign) for shape in shapes])

    best = errors.min(axis=0)
    walls = np.pad(best, 1, constant_values=np.inf)
    valleys = np.flatnonzero((best < walls[:-2]) & (best <= walls[2:]))
    valleys = valleys[np.argsort(best[valleys])][:3]
    rivals = valleys[best[valleys] <= _RIVAL * best.min()]
    return [shapes[errors[:, k].argmin()]._replace(L=float(delays[k])) for k in rivals]


def _with_second_lag(shape: LagShape) -> list[LagShape]:
    """Return two-lag shapes as slow as a one-lag shape, by the half rule run backward."""
    guesses = []
    for a in _SECOND_LAG_SHARES:
        second = a * shape.T / (1 + a / 2)
        guesses.append(LagShape(second / a, a, max(shape.L - second / 2, shape.L / 4)))
    if shape.T * _SECOND_LAG_SHARES[0] / 2 > shape.L:
        guesses[0] = LagShape(shape.T, shape.L / 2 / shape.T, shape.L / 2)
    return guesses


def _errors_by_delay(
    even: FitData, shape: LagShape, extras: ExtraTerms, reach: Floats, sign: float
) -> Floats:
    """Return the squared error at the best gain, for the response shifted by 0, 1, 2... cells."""
    ones, others = np.ones(len(even)), unforced_curves(even, shape, extras)
    rest = regress(even.measurement, others)[1]
    response = even.moves.response(shape, reach)
    response -= response[-len(even) :].mean()
    whole = np.correlate(response**2, ones)
    own = whole - sum(np.correlate(response, unit) ** 2 for unit in factorise([ones, *others])[0])
    usable = own > 1e-9 * whole
    shared = np.correlate(response, rest)
    explained = shared**2 / np.where(usable & (shared * sign >= 0), own, np.inf)
    return np.maximum(dot(rest, rest) - explained, 0)[::-1]
