"""Whether a fit could be chance.

A wandering measurement can be fitted well by a model that has nothing to do with it, so a high
fit proves nothing. Here the bare measurement and the residual are each taken as the likeliest
mixture of white noise and a wander, by Whittle's likelihood of their cosine transforms. If the
output really moved the measurement, the residual is by far the likelier of the two.
"""

from dataclasses import dataclass

import numpy as np
from scipy.fft import dct

from engine.identify.algebra import regress
from engine.identify.fit import Fit, Freedom, background
from engine.identify.record import Record, block_means
from engine.model.arrays import Floats

_BLOCKS = 1000
_BANDS = (40, 200, _BLOCKS)
"""The slowest so many terms are tried alone too, since a filter may have shaped the fast ones."""

_FITTED_NUMBERS = 4
_CORNERS = 14


@dataclass(frozen=True)
class Evidence:
    """Twice the log of the likelihood ratio for a response, against two kinds of wander."""

    against_walk: float
    against_swell: float
    """A swell is smooth: a random walk summed once more."""


def evidence_of(record: Record, fit: Fit) -> Evidence:
    drift = Freedom.DRIFT if record.first_move > record.time[0] else Freedom.NONE
    unmoved = regress(record.measurement, background(record, fit.shape, fit.freedom | drift))[1]
    powers = [_power(x / record.spread) for x in (record.measurement, unmoved, fit.residual)]
    count, ratios = len(powers[0]), []
    for terms in {min(band, count) for band in _BANDS}:
        walks, swells = _spectra(terms, count)
        bare, level, left = (
            np.array([_deviance(power[:terms], noises) for noises in (walks, swells)])
            for power in powers
        )
        ratios.append((np.minimum(bare, level) - left.min()) * (1 - _FITTED_NUMBERS / terms))
    against_walk, against_swell = np.max(ratios, axis=0).tolist()
    return Evidence(against_walk, min(against_walk, against_swell))


def _power(values: Floats) -> Floats:
    power: Floats = dct(block_means(values, _BLOCKS), norm="ortho")[1:] ** 2 + 1e-24
    return power


def _spectra(terms: int, count: int) -> tuple[Floats, Floats]:
    """Rows of noise plus a walk, which may be tethered; and of noise plus a walk and a swell."""
    frequency = np.sin(np.arange(1, terms + 1) * np.pi / 2 / (count + 1))
    corners = np.append(0, np.geomspace(frequency[0], 8 * frequency[-1], _CORNERS))
    first, second = (grid.reshape(-1, 1) for grid in np.meshgrid(corners, corners))
    walks = 1 + first**2 / (frequency**2 + second**2)
    swells = 1 + (first / frequency) ** 2 + (second / frequency) ** 4
    return walks, swells


def _deviance(power: Floats, spectra: Floats) -> float:
    """Minus twice the log-likelihood, under the likeliest row at its likeliest size."""
    sizes = (power / spectra).mean(axis=1)
    return float((len(power) * np.log(sizes) + np.log(spectra).sum(axis=1)).min())
