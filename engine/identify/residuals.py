"""Statistics of a fit's residual: the noise, the uncertainty, and whether the fit is chance.

A wandering measurement can be fitted well by a model that has nothing to do with it, so a high
fit proves nothing. Here the bare measurement and the residual are each taken as the likeliest
mixture of white noise and a wander, by Whittle's likelihood of their cosine transforms. If the
output really moved the measurement, the residual is by far the likelier of the two.
"""

import math

import numpy as np
from scipy.fft import dct

from engine.identify.algebra import dot, regress, rms
from engine.identify.fit import Fit, unforced_curves, visible_drift
from engine.identify.fit_data import FitData, block_means
from engine.model import Floats, InputError

_OUTLYING = 4.0
_LONGEST_STRIDE = 10
_CHANCE = 5.0
_MOST_BY_CHANCE = 1.25
_MEMORY_BLOCKS = 100
_BLOCKS = 1000
_BANDS = (40, 200, _BLOCKS)
"""The slowest so many terms are tried alone too, since a filter may have shaped the fast ones."""

_FITTED_NUMBERS = 4
_CORNERS = 14
_LEAST = 30.0
"""The likelihood ratios of noise and random walks, which cannot respond, stay under this."""
_SURE = 1.5 * _LEAST
_CLOSE_LAW = 0.2


def estimate_noise(data: FitData, fit: Fit) -> float:
    """Estimate the standard deviation of the measurement's noise.

    It comes from second differences of the residual, over a stride that is short beside the
    process: they keep the noise, even if filtered a little, and lose the model's slow misfit.
    """
    quick = min(fit.shape.residence_time, data.span / 5) / 40
    stride = int(np.clip(quick / data.sample_time, 1, min(_LONGEST_STRIDE, len(data) // 4)))
    r = fit.residual
    bends = np.abs(r[2 * stride :] - 2 * r[stride:-stride] + r[: -2 * stride]) / math.sqrt(6)
    noise = rms(bends)
    for _ in range(4):
        noise = rms(bends[bends <= _OUTLYING * noise])
    changes = np.abs(np.diff(data.measurement))
    rounding = changes[changes > 0].min(initial=np.ptp(data.measurement)) / math.sqrt(12)
    return min(max(noise, float(rounding)), fit.error)


def independent_rows(residual: Floats) -> float:
    """Estimate how many independent readings a residual is worth, as its errors persist."""
    means = block_means(residual, _MEMORY_BLOCKS)
    power = dot(means, means)
    if not power:
        return len(residual)
    memory = min(max(dot(means[1:], means[:-1]) / power, 0), 0.98)
    worth = len(means) * (1 - memory) / (1 + memory) * (rms(residual) / rms(means)) ** 2
    return min(max(worth, 1), len(residual))


def standard_error(column: Floats, others: list[Floats], residual: Floats) -> float:
    """Return the standard error of the weight of `column`, in a regression with `others` too."""
    own = rms(regress(column, others)[1])
    return rms(residual) / math.sqrt(independent_rows(residual)) / own if own else math.inf


def uncertainties(data: FitData, fit: Fit) -> tuple[float, float]:
    """Return the standard errors of K and L, each with the other and the main lag unknown too."""
    shape, nudge = fit.shape, fit.shape.residence_time / 1000 + data.sample_time / 100
    response = data.moves.response(shape, data.time)
    later = data.moves.response(shape._replace(L=shape.L + nudge), data.time) - response
    others = unforced_curves(data, shape, fit.extras)
    if not shape.integrating:  # an integrator's lag acts as more dead time, and is judged with it
        others.append(data.moves.response(shape._replace(T=shape.T * 1.001), data.time) - response)
    return (
        standard_error(response, [later, *others], fit.residual),
        standard_error(later, [response, *others], fit.residual) * nudge / abs(fit.K),
    )


def fits_as_well(fit: Fit, other: Fit) -> bool:
    """Whether any lead of `other` over `fit` could be chance."""
    by_chance = math.exp(_CHANCE / independent_rows(other.residual))
    return fit.error <= min(by_chance, _MOST_BY_CHANCE) * other.error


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
    return np.square(dct(block_means(values, _BLOCKS), norm="ortho")[1:]) + 1e-24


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
