"""Statistics of a fit's residual: the measurement's noise, and the parameters' uncertainty."""

import math

import numpy as np

from engine.identify.algebra import dot, regress, rms
from engine.identify.fit import Fit, unforced_curves
from engine.identify.fit_data import FitData, block_means
from engine.model.arrays import Floats

_OUTLYING = 4.0
_LONGEST_STRIDE = 10
_CHANCE = 5.0
_MOST_BY_CHANCE = 1.25
_MEMORY_BLOCKS = 100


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
