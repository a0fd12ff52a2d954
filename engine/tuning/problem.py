"""One normalised plant with its Ms limit and controller: what every solve works on.

Tunings travel as points: rows (log Kp, log Ti, log Td, beta, Jdi, Jdo, Jr, Ms).
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

from engine.loop.dynamics import dynamics_of, gains_of
from engine.loop.kernels.costs import fill_costs
from engine.loop.kernels.layout import KR, MOST_KR
from engine.model.arrays import Floats, Mask
from engine.model.forms import SeriesPid
from engine.model.gains import parallel_gains
from engine.model.pid import ALPHA, Pid
from engine.model.process import Process
from engine.model.request import Request
from engine.model.shape import Shape
from engine.model.structure import FREE, ControllerStructure
from engine.tuning.goals import SLACK, excess, objective
from engine.tuning.kernels.probe import BETA, COSTS, POINT, SearchSpace
from engine.tuning.kernels.sweep import sweep

LONGEST_TI = 20.0
"""An integrator's longest Ti, in units of L + T. Its best Jr would have no integral action."""

FINEST = 1e-8
"""The precision of an anchor. An optimum is flat: the other costs at it, and so `worst`, are
found only to about the square root of this."""

FINE = 1e-7
"""The precision of the tuning that answers a request."""

ROUGH = 1e-6
"""The precision of a point of a front, which is also enough to tell rival optima apart."""


@dataclass(frozen=True)
class Problem:
    """The search for tunings within an Ms limit, on a normalised plant."""

    shape: Shape
    ms: float
    controller: str
    structure: ControllerStructure = FREE
    """The controller's structure, normalised as the plant is."""

    @classmethod
    def of(cls, request: Request) -> "Problem":
        plant = request.loop_plant
        capped = request.structure.capped(request.max_kp)
        structure = capped.scaled(plant.gain_scale, plant.time_scale)
        return cls(plant.shape, request.ms, request.controller, structure)

    @functools.cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        """The least and the most of Kp, Ti and Td.

        Under a cap on the gain Td is bounded too. Without that, a tiny Kp with an enormous Td
        would get round the cap, for the filtered derivative is then a gain of Kp/alpha. So it is
        where the filter is only a guess.
        """
        shape, structure, Ti, Td = self.shape, self.structure, np.inf, np.inf
        if shape.integrating:
            Ti = LONGEST_TI * shape.span
        if structure.highest[0] < np.inf or not structure.filter_known:
            Td = shape.delay + sum(abs(lag) ** 2 / lag.real for lag in shape.lags)
        highest = np.minimum(structure.highest, [np.inf, Ti, Td]) * (1 - 1e-12)
        shortest_Td = 1e-5 * structure.filter_time + 1e-200
        lowest = np.maximum(structure.lowest, [1e-200, 1e-200, shortest_Td])
        return np.minimum(lowest * (1 + 1e-12), highest), highest

    @property
    def widest_ratio(self) -> float:
        """The most Td/Ti. At 1/alpha a series controller is a lag, with no standard form."""
        return 0.8 / self.structure.alpha if self.structure.series else math.inf

    def pids(self, points: Floats) -> Floats:
        """Return rows (Kp, Ti, Td, beta). Of a series controller, all but Kp are its own."""
        pids = np.concatenate([np.exp(points[:, :BETA]), points[:, BETA:COSTS]], axis=1)
        pids[:, 2] *= self.controller == "pid"
        return pids

    def pid(self, point: Floats, plant: Process) -> Pid:
        """Return the tuning of a point in the plant's units, in the standard form."""
        structure = self.structure
        Kp, Ti, Td, beta = (self.pids(point[None])[0] * plant.pid_units).tolist()
        beta = min(max(beta, structure.weights[0]), structure.weights[1])
        alpha = structure.alpha + structure.filter_time * plant.time_scale / Td if Td else ALPHA
        if not structure.series:
            return Pid(Kp, Ti, Td, beta, max(alpha, 1e-6))
        own = parallel_gains(True, Kp, Ti, Td, alpha * Td)[0]
        return SeriesPid(own, Ti, Td, beta, alpha).standard()

    def points(self, pids: Floats, *, ms_cut: float = np.inf) -> Floats:
        """Evaluate rows that begin (Kp, Ti, Td), each moved into bounds and with its best beta.

        The costs are inf where Ms is above `ms_cut`, which saves simulating them.
        """
        points = np.full((len(pids), POINT), self.structure.weights[1])
        points[:, :BETA] = np.log(np.clip(pids[:, :BETA], *self.bounds))
        points[:, 2] = np.minimum(points[:, 2], points[:, 1] + self._space.ratio)
        gains, costs = gains_of(self.pids(points), self.structure), np.empty((len(pids), 4))
        fill_costs(dynamics_of(self.shape), gains, costs, ms_cut, True)
        points[:, BETA] *= gains[:, KR] / np.maximum(gains[:, MOST_KR], 1e-300)
        points[:, COSTS:] = costs
        return points

    def solve(self, goal: Floats, starts: Floats, *, precision: float) -> Floats:
        """Return the local optimum of `goal` from each start, best first."""
        goals = np.repeat(goal[None], len(starts), axis=0)
        return self.ranked(goal, self.solve_each(goals, starts, precision=precision))

    def solve_each(self, goals: Floats, starts: Floats, *, precision: float = ROUGH) -> Floats:
        """Return the local optimum of each goal, from its own start."""
        points = starts.copy()
        self._sweep(goals, points, 0, precision)
        return points

    def solve_all(self, goals: Floats, known: Floats) -> Floats:
        """Return the optimum of each goal, starting from the `known` points and one another."""
        points = np.concatenate([known, np.zeros((len(goals), POINT))])
        self._sweep(goals, points, len(known), ROUGH)
        self._sweep(goals, points, len(points), ROUGH)
        return points[len(known) :]

    def ranked(self, goal: Floats, points: Floats) -> Floats:
        """Return the points within the Ms limit: first those that meet `goal`, best first, then the
        rest by how far they miss it."""
        points = points[self.within_limit(points)]
        costs = points[:, COSTS:]
        return points[np.lexsort([objective(goal, costs), np.maximum(excess(goal, costs), SLACK)])]

    def within_limit(self, points: Floats) -> Mask:
        return np.asarray(np.isfinite(points).all(axis=1) & (points[:, -1] <= self.ms))

    @functools.cached_property
    def _space(self) -> SearchSpace:
        structure, (lowest, highest) = self.structure, np.log(self.bounds).tolist()
        return SearchSpace(
            self.ms,
            self.controller == "pid",
            structure.series,
            structure.alpha,
            structure.filter_time,
            structure.weights,
            tuple(lowest),
            tuple(highest),
            math.log(self.widest_ratio),
        )

    def _sweep(self, goals: Floats, points: Floats, known: int, precision: float) -> None:
        sweep(dynamics_of(self.shape), self._space, goals, points, known, precision)
