"""Refusing a fit that could be chance, or that shows the controller and not the process.

A wandering measurement can be fitted well by a model that has nothing to do with it, so a high
fit proves nothing. Here the bare measurement and the residual are each taken as the likeliest
mixture of white noise and a wander, by Whittle's likelihood of their cosine transforms. If the
output really moved the measurement, the residual is by far the likelier of the two.
"""

import numpy as np
from scipy.fft import dct

from engine.identify.algebra import regress, rms
from engine.identify.fit import Fit, unforced_curves, visible_drift
from engine.identify.fit_data import FitData, block_means
from engine.model.arrays import Floats
from engine.model.errors import InputError

_BLOCKS = 1000
_BANDS = (40, 200, _BLOCKS)
"""The slowest so many terms are tried alone too, since a filter may have shaped the fast ones."""

_FITTED_NUMBERS = 4
_CORNERS = 14
_LEAST = 30.0
"""Noise and random walks, which cannot respond, stay under it."""
_SURE = 1.5 * _LEAST

_CLOSE_LAW = 0.2


def _likelihood_ratios(data: FitData, fit: Fit) -> list[float]:
    """Return twice the log of the likelihood ratio for a response, against a walk and a swell.

    A swell is smooth: a random walk summed once more.
    """
    extras = fit.extras | visible_drift(data)
    unmoved = regress(data.measurement, unforced_curves(data, fit.shape, extras))[1]
    powers = [_power(x / data.spread) for x in (data.measurement, unmoved, fit.residual)]
    count, ratios = len(powers[0]), []
    for terms in {min(band, count) for band in _BANDS}:
        walks, swells = _spectra(terms, count)
        bare, level, left = (
            np.array([_deviance(power[:terms], noises) for noises in (walks, swells)])
            for power in powers
        )
        ratios.append((np.minimum(bare, level) - left.min()) * (1 - _FITTED_NUMBERS / terms))
    return [float(ratio) for ratio in np.max(ratios, axis=0)]


def _power(values: Floats) -> Floats:
    power: Floats = dct(block_means(values, _BLOCKS), norm="ortho")[1:] ** 2 + 1e-24
    return power


def _spectra(terms: int, count: int) -> tuple[Floats, Floats]:
    """Return trial spectra of noise plus a walk, tethered or not, and plus a walk and a swell."""
    frequency = np.sin(np.arange(1, terms + 1) * np.pi / 2 / (count + 1))
    corners = np.append(0, np.geomspace(frequency[0], 8 * frequency[-1], _CORNERS))
    first, second = (grid.reshape(-1, 1) for grid in np.meshgrid(corners, corners))
    walks = 1 + first**2 / (frequency**2 + second**2)
    swells = 1 + (first / frequency) ** 2 + (second / frequency) ** 4
    return walks, swells


def _deviance(power: Floats, spectra: Floats) -> float:
    """Return minus twice the log-likelihood, under the likeliest spectrum and size."""
    sizes = (power / spectra).mean(axis=1)
    return float((len(power) * np.log(sizes) + np.log(spectra).sum(axis=1)).min())


def check_response(data: FitData, fit: Fit, with_zero: Fit | None) -> bool:
    """Return whether the response is only weak, or refuse one that could be noise or drift."""
    against_walk, against_swell = _likelihood_ratios(data, with_zero or fit)
    if with_zero and against_walk < _SURE:  # a freer fit must prove more
        against_walk, against_swell = _likelihood_ratios(data, fit)
    if against_walk < _LEAST:
        raise InputError(
            "output",
            "The measurement does not respond to the controller output: what it does could be "
            "noise or drift. Check both columns, leave any upset out of the time range, or test "
            "again with larger moves, up and down.",
        )
    return against_walk < _SURE or against_swell < _LEAST


def check_excitation(data: FitData, fit: Fit) -> None:
    """Refuse a loop in automatic that nobody has moved: a fit would find the controller.

    There a PID law, with a fixed setpoint, gives the output from the measurement far better than
    any process gives the measurement from the output.
    """
    if len(data.moves_in_range) < len(data) / 10 or len(data.moves_in_range) < 20:
        return
    time, y = data.time, data.measurement - data.measurement.mean()
    levels = np.concatenate([[0], np.cumsum(data.moves.size)])
    output = levels[np.searchsorted(data.moves.time, time, side="right")]
    area = np.cumsum(y * np.diff(time, prepend=time[0]))
    left = rms(regress(output[1:], [y[1:], y[:-1], area[1:], time[1:]])[1])
    if left < min(_CLOSE_LAW, fit.error / data.spread / 2) * output.std():
        raise InputError(
            "input",
            "The controller output only follows the measurement, as in automatic with a fixed "
            "setpoint, and that shows the controller, not the process. Step the setpoint, or the "
            "output in manual. If that was done, check that the two columns are not swapped.",
        )
