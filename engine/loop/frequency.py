"""Ms, stability and crossover under any stable controller with one integrator, with the exact
delay. For a PID, `engine.loop.kernels.frequency` is far faster. No numba is imported."""

import functools
import math
from collections.abc import Callable

import numpy as np

from engine.model import Complexes, Floats, Process, Shape

Response = Callable[[Floats], Complexes]

EDGE = 100.0
"""A loop whose Ms is above this is called unstable."""

_PER_DECADE = 60
_TURN = 0.15
"""Radians of the delay's phase between neighbouring frequencies."""
_MOST_POINTS = 1_000_000


@functools.lru_cache(maxsize=8)
def frequencies(shape: Shape) -> Floats:
    """Return a grid that follows any usable loop's gain on this plant, but not the delay."""
    times = np.array([*shape.lags, *shape.leads])
    shortest = min(abs(times), default=shape.delay)
    low, high = 1e-5 / shape.span, 1e5 / max(shortest, 1e-9)
    grid = [np.geomspace(low, high, math.ceil(_PER_DECADE * math.log10(high / low)))]
    for root in 1 / times[times.imag > 0]:
        grid.append(abs(root.imag) + abs(root.real) * np.sinh(np.linspace(-3, 3, 41)))
    w = np.unique(np.concatenate(grid))
    return w[w >= low]


def with_turns(shape: Shape, end: float) -> Floats:
    """Return `frequencies`, with enough more up to `end` to follow the delay's phase."""
    count = math.ceil(end * shape.delay / _TURN)
    return np.union1d(frequencies(shape), np.linspace(0, end, count + 1)[1:])


def ms_on(plant: Process, controller: Response) -> float:
    """Return `peak_sensitivity` for a plant and a controller in the user's units."""
    K, T = plant.gain_scale, plant.time_scale
    return peak_sensitivity(plant.shape, lambda w: K * controller(w / T))


def peak_sensitivity(shape: Shape, controller: Response) -> float:
    """Return the Ms of a normalised loop, or inf if it is unstable."""

    def distance(w: Floats) -> Complexes:
        return 1 + controller(w) * shape.frequency_response(w)

    w = frequencies(shape)
    z = distance(w)
    # Where the gain is under this, no phase can bring the curve nearer than it has already come.
    matters = abs(z - 1) >= max(1 - abs(z).min(), 1e-4)
    end = w[min(np.flatnonzero(matters).max(initial=0) + 1, len(w) - 1)]
    if end * shape.delay > _TURN * _MOST_POINTS:
        return math.inf
    w = with_turns(shape, end)
    w = w[w <= end]
    z = distance(w)
    # The phase of 1 + L starts at -90 degrees for each integrator, and must come back to 0.
    start = -np.pi / 2 * (1 + shape.integrating)
    phase = np.unwrap(np.append(start, np.angle(z)))
    if abs(phase[1] - start) >= np.pi / 2 or abs(phase[-1]) > np.pi:
        return math.inf
    size = np.concatenate([[np.inf], abs(z), [np.inf]])
    dips = np.flatnonzero((size[1:-1] <= np.minimum(size[:-2], size[2:])) & (abs(z) < 1))
    dips = dips[abs(z[dips]) < size.min() + _TURN]
    nearest = min(size.min(), 1)
    low, high = w[np.maximum(dips - 1, 0)], w[np.minimum(dips + 1, len(w) - 1)]
    for _ in range(4 * bool(len(dips))):
        around, step = np.linspace(low, high, 17, retstep=True)
        size = abs(distance(around))
        nearest, best = min(nearest, size.min()), low + step * size.argmin(axis=0)
        low, high = best - step, best + step
    return 1 / float(nearest) if nearest * EDGE > 1 else math.inf


def crossover(shape: Shape, controller: Response) -> float:
    """Return the lowest frequency at which the loop's gain falls to 1."""
    w = frequencies(shape)
    for _ in range(2):
        size = np.log(abs(controller(w) * shape.frequency_response(w)) + 1e-300)
        after = max(int(np.argmax(size < 0)), 1)
        low, high, share = w[after - 1], w[after], size[after - 1] / -np.diff(size)[after - 1]
        w = np.linspace(low, high, 33)
    return float(low + share * (high - low))
