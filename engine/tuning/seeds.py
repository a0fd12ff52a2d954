"""Tunings to start from, when nothing is known of the optimum."""

import itertools
from collections.abc import Iterator

import numpy as np

from engine.loop.dynamics import dynamics_of, gains_of
from engine.loop.kernels.layout import KD, KI, TF
from engine.model import COST_NAMES, MAX_DELAY_RATIO, Floats, Plant, Request, Shape
from engine.tuning.interpolate import estimate
from engine.tuning.problem import LONGEST_TI, Problem


def seed_points(problem: Problem) -> Floats:
    """Return a spread of controller shapes, each at about the highest gain that Ms allows.

    The shapes cover the times from the delay to the plant's slowest, so that rival optima each
    have a seed nearby.
    """
    shape, plant = problem.shape, dynamics_of(problem.shape)
    lowest, highest = problem.bounds
    Ti, Td = np.unique(np.clip(_shapes(problem).T, lowest[1:], highest[1:]), axis=0).T
    Td = np.minimum(Td, Ti * problem.widest_ratio) * (problem.controller == "pid")

    # The gains at which the Nyquist curve crosses the Ms circle, at each frequency, bound the
    # gains that keep it outside.
    low = 0.02 / plant.slowness / (10 if shape.integrating else 1)
    high = 30 / min(_quickest(shape), max(plant.slowness - shape.delay, shape.delay / 100))
    w = np.geomspace(low, high, round(20 * np.log(high / low)))
    near = plant.resonances[:, :1] + plant.resonances[:, 1:] * np.linspace(-4, 4, 25)
    w = np.union1d(w, near[near > 0])
    s = 1j * w
    unit = gains_of(np.column_stack([np.ones_like(Ti), Ti, Td, Ti]), problem.structure)[:, :, None]
    controller = 1 + unit[:, KI] / s + unit[:, KD] * s / (unit[:, TF] * s + 1)
    loop = controller * np.polyval(plant.num, s) / np.polyval(plant.den, s)
    # Where the delay turns faster than the frequencies step, it is taken at its worst.
    loop = np.where(w * plant.delay < 8, loop * np.exp(-s * plant.delay), -abs(loop))
    pids = [_clear_gains(loop, problem.ms, Ti, Td), *_from_the_database(problem)]
    for gain in (problem.structure.lowest[0], problem.structure.highest[0]):
        if 0 < gain < np.inf:
            pids.append(np.column_stack([np.full_like(Ti, gain), Ti, Td]))
    return problem.points(np.concatenate(pids), ms_cut=1.5 * problem.ms)


def _quickest(shape: Shape) -> float:
    """Return roughly the shortest time in which a loop round this process can act."""
    return shape.residual_delay(2) or shape.residual_delay(1)


def _shapes(problem: Problem) -> Floats:
    """Return the Ti and the Td of every seed, as two rows."""
    shape = problem.shape
    quickest, slowest = _quickest(shape), dynamics_of(shape).slowness
    count = 8 + round(np.log(slowest / quickest))
    shortest, longest = 0.03 * min(quickest * 30, slowest), 2 * slowest
    if shape.integrating:
        shortest, longest = 2 * quickest, LONGEST_TI * shape.span
    # A lightly damped plant needs a short Ti, and zeros as lightly damped as its poles.
    pairs = [(2 * lag.real, abs(lag) ** 2 / (2 * lag.real)) for lag in shape.lags if lag.imag > 0]
    shortest = min([shortest, *(0.2 * Ti for Ti, _ in pairs)])
    integral = np.geomspace(shortest, longest, count)
    if problem.controller == "pi":
        return np.array([integral, np.zeros(count)])
    # At ten delays the filter is a useful lag, and with a low Ms that is the optimum.
    shortest = 0.2 * min(quickest, max(2 * (slowest - quickest), 0.01 * quickest))
    longest = max([0.8 * slowest + 12 * quickest, *(2 * Td for _, Td in pairs)])
    derivative = np.geomspace(shortest, longest, count)
    return np.array([*itertools.product(integral, derivative), *pairs]).T


def _from_the_database(problem: Problem) -> Iterator[Floats]:
    """Yield the stored anchors of the reduced model, for a plant that is not two lags."""
    shape = problem.shape
    if shape.two_lags or shape.integrating or problem.controller == "pi":
        return
    reduced = shape.half_rule(2)
    T, (a, ratio) = reduced.lags[0].real, reduced.two_lags or (0, 0)
    for name in COST_NAMES if ratio <= MAX_DELAY_RATIO else ():
        if pid := estimate(Request(Plant(1, T, a, ratio * T), problem.ms, {name: 0})):
            yield np.array([[pid.Kp, pid.Ti, pid.Td]])


def _clear_gains(loop: Floats, ms: float, Ti: Floats, Td: Floats) -> Floats:
    rows = []
    for limit in sorted({max(ms, 1.25), ms, min(ms, 3.0), min(ms, 1.9)}):
        square = abs(loop) ** 2
        room = loop.real**2 - square * (1 - limit**-2)
        hits = (room > 0) & (loop.real < 0)
        root = np.sqrt(np.where(hits, room, 0))
        enter = np.where(hits, (-loop.real - root) / square, np.inf)
        leave = np.where(hits, (-loop.real + root) / square, 0)
        # Each run of frequencies that hit the circle rules out one range of gains.
        starts = hits & ~np.pad(hits, ((0, 0), (1, 0)))[:, :-1]
        run = np.cumsum(starts, axis=1)
        for number in (1, 2):
            gain = np.where(run >= number, enter, np.inf).min(axis=1)
            below = np.where(run < number, leave, 0).max(axis=1)
            clear = np.isfinite(gain) & (gain > below)
            rows.append(np.column_stack([0.97 * gain, Ti, Td])[clear])
    return np.concatenate(rows)
