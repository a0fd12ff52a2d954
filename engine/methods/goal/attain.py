"""The search for the best compromise, after Kookos, Arvanitis and Kalogeropoulos."""

import itertools
import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize

from engine.loop.evaluate import evaluate
from engine.loop.margins import margins_of, ultimate_point
from engine.methods.goal.goals import GOAL_KINDS, Attainment, Goals
from engine.methods.goal.weighted_error import WeightedError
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
        self._grid = np.array([
            *itertools.product(
                np.log(Ku * np.geomspace(0.01, 0.9, _GRID)),
                np.log(np.geomspace(shortest, 2 * Pu / gamma, 2 * _GRID)),
            )
        ])  # fmt: skip
        self._grid = self._grid[[self.error(point) < math.inf for point in self._grid]]
        if not len(self._grid):
            raise InputError(
                "gamma",
                f"No PI makes the error die away as fast as gamma {gamma:g} asks. Lower it.",
            )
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
                result = minimize(
                    cost, point, method="Nelder-Mead",
                    options={"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-7},
                )  # fmt: skip
                gained, point, value = value - result.fun, result.x, result.fun
                if gained < 1e-6:
                    break
            found.append(point)
        return min(found, key=cost)

    def controller(self, point: Floats) -> SeriesPid:
        Kp, Ti = np.exp(point).tolist()
        return SeriesPid(Kp / self.gain, Ti * self.time, self.Td)


def attain(plant: PlantLike, goals: Goals | None = None, *, scan: float = 0.0) -> Attainment:
    """Find the controller with the least z, which is the worst of the goals' weighted scores.

    >>> found = attain(Plant(K=1, T=12.9, L=2.8))
    >>> round(found.series.Kp, 1), 0 < found.z < 1
    (2.8, True)
    """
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
