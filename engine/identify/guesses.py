"""First guesses: every dead time on a grid is tried at once, for each of a ladder of lags."""

import numpy as np

from engine.identify.algebra import dot, factorise, regress
from engine.identify.fit import ExtraTerms, ModelStructure, unforced_curves
from engine.identify.fit_data import FitData
from engine.identify.moves import LagShape
from engine.model.arrays import Floats

CELLS = 500
_LAGS = np.geomspace(1 / CELLS, 4, 12)  # of the record
_SECOND_LAG_SHARES = (0.15, 0.7)
_RIVAL = 2.0
"""A second valley is worth a search if its squared error is within this factor of the best."""


def first_guesses(
    data: FitData, structure: ModelStructure, extras: ExtraTerms, sign: float = 0
) -> list[LagShape]:
    """Return the best shape in each of the few deepest valleys of the error along the dead time.

    Unless `sign` is 0, only gains of that sign count.
    """
    time, cell = np.linspace(data.time[0], data.time[-1], CELLS, retstep=True)
    even = FitData(time, np.interp(time, data.time, data.measurement), data.moves)
    delays = np.arange(max(1, int(0.9 * data.response_span / cell))) * cell
    reach = np.concatenate([time[0] - delays[:0:-1], time])
    lags = {ModelStructure.RAMP: np.zeros(1), ModelStructure.LAGGED_RAMP: _LAGS[:-4]}.get(
        structure, _LAGS
    ) * data.span
    shapes = [LagShape(float(lag), 0.0, 0.0, structure.integrating) for lag in lags]
    errors = np.array([_errors_by_delay(even, shape, extras, reach, sign) for shape in shapes])

    best = errors.min(axis=0)
    walls = np.pad(best, 1, constant_values=np.inf)
    valleys = np.flatnonzero((best < walls[:-2]) & (best <= walls[2:]))
    valleys = valleys[np.argsort(best[valleys])][:3]
    return [
        shapes[errors[:, k].argmin()]._replace(L=float(delays[k]))
        for k in valleys
        if best[k] <= _RIVAL * best.min()
    ]


def with_second_lag(shape: LagShape) -> list[LagShape]:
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
