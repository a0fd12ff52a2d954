"""The optimisation of a fractional PID on a normalised plant.

A point is (log Kp, log Ti, log of the time Td^(1/mu), mu, the Ms that it must hold).
"""

import functools
import math
from collections.abc import Callable

import numpy as np
from scipy import optimize

from engine.loop.frequency import crossover, peak_sensitivity, with_turns
from engine.methods.fopid.controller import Fopid, oustaloup
from engine.methods.fopid.simulate import both_steps
from engine.model import Complexes, Floats, Shape
from engine.pareto.slsqp import slsqp

ORDERS = (0.5, 1.8)
"""The range of mu. Towards 2 the derivative's filter loses its damping."""

Aim = Callable[[Floats], Floats]
"""Turns costs (Jsp, Jld, Ms) into what to minimise, then anything that must not be negative."""

_TOLERANCE = 3e-4
_FOLLOWED = 40.0
"""The radians of the delay's phase that the search follows. Beyond, it takes the worst phase."""
_FAILED = 1e3
_MARGIN = 4e-4
"""A solve stays this far inside the limit, for no change of gain lowers two peaks at once."""
_EXPORTED = 1.005
"""How far over the limit the controller may be once it is made of poles and zeros."""
_STRIDE = np.array([1, 1, 1, 0.2, 0.5])


def point_of(fopid: Fopid, ms: float) -> Floats:
    return np.append(np.log([fopid.Kp, fopid.Ti, fopid.Td ** (1 / fopid.mu)]), [fopid.mu, ms])


def fopid_of(point: Floats) -> Fopid:
    (Kp, Ti, time), mu = np.exp(point[:3]).tolist(), float(point[3])
    return Fopid(Kp, Ti, time**mu, mu)


class FopidProblem:
    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        followed = _FOLLOWED / shape.delay if shape.delay else math.inf
        w = with_turns(shape, followed if shape.delay else 0)
        near = w[(w > 0.2 / shape.span) & (w < followed / 2)]  # where the peaks are, finer
        thirds = np.interp(np.arange(3 * len(near) - 2) / 3, np.arange(len(near)), near)
        self._w = np.union1d(w[w > 1e-3 / shape.span], thirds)
        self._plant, self._far = shape.frequency_response(self._w), self._w > followed
        self.lower = np.append(np.log([1e-6, 1e-5 * shape.span, 1e-6 * shape.span]), ORDERS[0])
        self.upper = np.append(np.log([1e6, 100 * shape.span, 100 * shape.span]), ORDERS[1])
        self._simulated = functools.lru_cache(maxsize=64)(self._simulate)

    def costs(self, point: Floats) -> Floats:
        """Return Jsp, Jld and the point's Ms. The IAEs are huge for a loop far over that Ms."""
        return np.append(self._simulated(fopid_of(point)), point[4])

    def at_limit(self, point: Floats) -> Floats:
        """Return the point with the gain at which Ms, on the search's grid, reaches the point's."""
        gain = _highest_gain(self._loop(fopid_of(point)), point[4])
        return np.append(point[0] + math.log(gain), point[1:])

    def within_limit(self, point: Floats) -> Floats:
        """Return the point moved to its Ms limit, unless its gain is well under that."""
        limited = self.at_limit(point)
        return limited if limited[0] < point[0] + 0.01 else point

    def held(self, point: Floats, ms: float) -> Floats:
        """Return the point with its true Ms, and a gain at which it and its export hold `ms`."""

        def nearness(cut: float) -> float:
            fopid = fopid_of(np.append(point[0] - cut, point[1:]))
            power = oustaloup(fopid.mu, crossover(self.shape, fopid.at))
            exported = peak_sensitivity(self.shape, lambda w: fopid.at(w, power))
            return 1 / max(peak_sensitivity(self.shape, fopid.at), exported / _EXPORTED)

        cut, goal = 0.0, (1 + 1e-7) / ms
        if (reached := nearness(0)) < goal:
            far = next(cut for cut in 0.004 * 4.0 ** np.arange(9) if nearness(cut) > goal)
            cut = optimize.brentq(lambda cut: nearness(cut) - goal, 0, far, xtol=1e-8)
            reached = nearness(cut)
        return np.array([point[0] - cut, *point[1:4], 1 / reached])

    def solve(self, aim: Aim, start: Floats, ms: tuple[float, float]) -> Floats:
        """Return a local optimum with Ms in a range. It may miss the aim's constraints."""

        @functools.lru_cache(maxsize=16)
        def both(*x: float) -> Floats:
            point = np.array(x) * _STRIDE
            distance = abs(1 + self._loop(fopid_of(point)))
            nearest = np.minimum.reduceat(distance, np.arange(0, len(distance), 8))
            return np.append(aim(self.costs(point)), 10 * (nearest - (1 + _MARGIN) / point[4]))

        low, high = (
            np.append(ends, m) / _STRIDE for ends, m in ((self.lower, ms[0]), (self.upper, ms[1]))
        )
        start = np.clip(start / _STRIDE, low, high)
        found = slsqp(lambda x: both(*x), start, low, high, maxiter=25, ftol=2e-5, eps=5e-4)
        return self.within_limit(np.clip(found, low, high) * _STRIDE)

    def _loop(self, fopid: Fopid) -> Complexes:
        loop = fopid.at(self._w) * self._plant
        return np.where(self._far, -abs(loop), loop)

    def _simulate(self, fopid: Fopid) -> Floats:
        if (gain := _highest_gain(self._loop(fopid), 25)) < 1:
            return np.full(2, _FAILED * self.shape.span / gain)
        runs = both_steps(self.shape, fopid, crossover(self.shape, fopid.at), _TOLERANCE)
        return np.minimum([run.IAE[0] for run in runs], _FAILED * self.shape.span)


def _highest_gain(loop: Complexes, ms: float) -> float:
    """Return the factor at which the curve comes within 1/ms of -1, on its way to instability.

    With long lags the phase may dip towards -180 degrees and recover. Such a dip forbids a band of
    lower gains, which does not count if the answer is clear of it.
    """
    reach = loop.real**2 - abs(loop) ** 2 * (1 - ms**-2)
    hits = (reach >= 0) & (loop.real < 0)
    gains = np.full(len(loop), 1e6)
    gains[hits] = (1 - ms**-2) / (np.sqrt(reach[hits]) - loop.real[hits])
    exits = 1 + np.flatnonzero(hits[:-1] & ~hits[1:])
    recovered = exits[np.logical_and.accumulate(loop.imag[exits] < 0)].max(initial=0)
    gain = float(gains[recovered:].min())
    clear = abs(1 + gain * loop[:recovered]).min(initial=1) * ms > 1 - _MARGIN / 2
    return gain if clear else float(gains.min())
