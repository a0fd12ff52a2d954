"""The search for the best compromise, after Kookos, Arvanitis and Kalogeropoulos."""

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import minimize

from engine.loop.evaluate import evaluate
from engine.loop.margins import margins_of, ultimate_point
from engine.methods.goal.goals import GOAL_KINDS, Attainment, Goals
from engine.model.arrays import Floats
from engine.model.errors import InputError
from engine.model.forms import SeriesPid
from engine.model.notes import gravest_first, warning
from engine.model.numbers import not_negative
from engine.model.pid import ALPHA, Pid
from engine.model.plant import Plant
from engine.model.process import MAX_DELAY_RATIO, PlantLike, Process, check_plant
from engine.model.request import FRAGILE_MS

_GRID = 28
_STARTS = 2
_RESTARTS = 8
_NEAR = np.geomspace(1e-6, 20, 1100)
_FAR_STEP = 0.3


class WeightedError:
    """The integral of (e(t) e^(rate t))^2 after a setpoint step, for any PI on a plant whose dead
    time and shorter lag add up to about 1.

    By Parseval's theorem it is an integral of the error's transform along Re s = -rate, provided
    that every pole of the closed loop lies to the left of that line.
    """

    def __init__(self, plant: Plant, rate: float) -> None:
        lags = [lag.real for lag in plant.factors().lags]
        last = 60 if plant.integrating else max(60, 10 / lags[0])  # until the gain has fallen
        self._w = np.concatenate([[0], _NEAR, np.arange(_NEAR[-1] + _FAR_STEP, last, _FAR_STEP)])
        s = self._s = 1j * self._w - rate
        factors = [s] * plant.integrating + [lag * s + 1 for lag in lags]
        self._below = np.prod(factors, axis=0)
        self._above = plant.K * np.exp(-plant.L * s)
        self._turn = sum(float(np.angle(factor[-1])) for factor in (s, *factors))

    def __call__(self, Kp: float, Ti: float) -> float:
        """Return the integral; inf if any mode decays too slowly, even a cancelled one."""
        characteristic = self._s * self._below + Kp * (self._s + 1 / Ti) * self._above
        if characteristic[0].real <= 0:
            return math.inf
        turn = np.angle(characteristic[1:] / characteristic[:-1]).sum()
        if abs(turn - self._turn) > math.pi / 2:
            return math.inf
        density, w = abs(self._below / characteristic) ** 2, self._w
        area = density[0] * w[1] + np.trapezoid((density * w)[1:], np.log(w[1:]))
        return float(area + 1 / w[-1]) / math.pi


class ReducedLoop:
    """The loop that is left for the PI once Td has cancelled the second lag, with L scaled to 1.

    The derivative's filter stays behind as a short lag, which is counted in the dead time. A point
    is the logarithms of Kp and Ti.
    """

    def __init__(self, plant: Process, gamma: float) -> None:
        factors = plant.factors()
        lags = [lag.real for lag in factors.lags]
        if (
            factors.leads
            or any(abs(lag.imag) > 1e-6 * abs(lag) for lag in factors.lags)
            or len(lags) + factors.integrating > 2
        ):
            raise InputError(
                "den",
                "Goal attainment takes one or two lags, or an integrator with at most one lag, "
                "and a dead time. Fit such a model, or use the main tuner on this one.",
            )
        T = 0.0 if factors.integrating else lags.pop(0)
        self.Td = lags[0] if lags else 0.0
        self.time = plant.L + ALPHA * self.Td
        short, L = ALPHA * self.Td / self.time, plant.L / self.time
        if factors.integrating:
            self.gain, self.plant = plant.gain * self.time, Plant(1, short, 0, L, integrating=True)
        else:
            self.gain, self.plant = plant.gain, Plant(1, T / self.time, ALPHA * self.Td / T, L)
        lag = T and max(T / self.time, 1 / MAX_DELAY_RATIO)
        ultimate = ultimate_point(Plant(1, lag, 0, 1, factors.integrating))
        assert ultimate, "a dead time always gives one"
        Ku, Pu = ultimate
        self._error = WeightedError(self.plant, gamma / Pu)
        shortest = 0.05 * (min(self.plant.T, 1) if T else 1)
        gains = Ku * np.geomspace(0.01, 0.9, _GRID)
        times = np.geomspace(shortest, 2 * Pu / gamma, 2 * _GRID)
        grid = np.array([*itertools.product(np.log(gains), np.log(times))])
        self._grid = grid[[self.error(point) < math.inf for point in grid]]
        if not len(self._grid):
            fact = f"No PI makes the error die away as fast as gamma {gamma:g} asks. Lower it."
            raise InputError("gamma", fact)
        self.least_error = self.error(self.minimise(self.error))

    def error(self, point: Floats) -> float:
        return self._error(*np.exp(point)) if abs(point).max() < 30 else math.inf

    def values(self, point: Floats) -> dict[str, float] | None:
        """Return each goal's value, or None if the weighted error is infinite."""
        if (error := self.error(point)) == math.inf:
            return None
        margins = margins_of(self.plant, Pid(*np.exp(point)))
        return {
            "phase": margins.phase,
            "gain": margins.gain or math.inf,
            "crossover": math.degrees(margins.crossover),
            "error": 100 * max(error / self.least_error - 1, 0),
        }

    def minimise(self, cost: Callable[[Floats], float]) -> Floats:
        """Minimise `cost` by Nelder-Mead from the grid's best points, restarting at creases."""
        found: list[Floats] = []
        for point in self._grid[np.argsort([cost(point) for point in self._grid])[:_STARTS]]:
            value = cost(point)
            for turn in range(_RESTARTS):
                angles = turn + np.array([0, np.pi / 2])
                steps = 0.1 * np.column_stack([np.cos(angles), np.sin(angles)])
                simplex = np.vstack([point, point + steps])
                options: Any = {"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-7}
                result = minimize(cost, point, method="Nelder-Mead", options=options)
                gained, point, value = value - result.fun, result.x, result.fun
                if gained < 1e-6:
                    break
            found.append(point)
        return min(found, key=cost)

    def controller(self, point: Floats) -> SeriesPid:
        Kp, Ti = np.exp(point).tolist()
        return SeriesPid(Kp / self.gain, Ti * self.time, self.Td)


def attain(plant: PlantLike, goals: Goals | None = None, *, scan: float = 0.0) -> Attainment:
    """Find the controller with the least z, which is the worst of the goals' weighted scores."""
    aims, scan = goals or Goals(), not_negative(scan, "scan")
    plant = check_plant(plant).for_tuning("pid", scan)
    loop = ReducedLoop(plant.scanned(scan), aims.gamma)

    def z(point: Floats) -> float:
        values = loop.values(point)
        return max(aims.weighted(values).values()) if values else math.inf

    point = loop.minimise(z)
    series, values = loop.controller(point), loop.values(point)
    evaluation = evaluate(plant, series.standard(), scan=scan)
    if values is None or evaluation.costs is None:
        raise InputError("goals", "These goals lead to the edge of stability. Ask for more margin.")
    notes = [*evaluation.notes]
    for name, levels in aims.levels.items():
        if levels.weight and levels.score(values[name]) > 1.005:
            kind = GOAL_KINDS[name]
            fact = (
                f"{kind.words} is {values[name]:.3g} ({kind.unit}), worse than its bad level of "
                f"{levels.bad:g}: on this plant the goals conflict at these levels and weights."
            )
            notes.append(warning("goal-missed", fact, "goals"))
    if round(evaluation.costs.Ms, 2) > FRAGILE_MS:
        fact = f"This tuning is fragile: Ms is {evaluation.costs.Ms:.2f}."
        remedy = "Ask for more margin, or lower the crossover's levels."
        notes.append(warning("fragile", fact, "goals", remedy))
    return Attainment(aims, series, evaluation, values, gravest_first(notes))
