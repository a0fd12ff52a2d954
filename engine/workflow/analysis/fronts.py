"""The front that the sliders move along, as a table to plot."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from engine.blocks.target import Target
from engine.model.arrays import Floats
from engine.model.costs import COST_NAMES, Costs
from engine.model.errors import InputError
from engine.model.pid import Pid
from engine.model.process import Process
from engine.model.progress import Progress, stage
from engine.model.request import TWO_COSTS, Request
from engine.model.results import PID_COLUMNS, Front
from engine.pareto.levels import norm_levels

if TYPE_CHECKING:
    from engine.tuning.tradeoff import TradeOff

_NEAR = 3
"""A tuning is near a front while none of its degradations is beyond this."""


@dataclass(frozen=True)
class FrontInputs:
    """A request and its block without the sliders, so that moving one reuses the front."""

    plant: Process
    ms: float
    controller: str
    scan: float
    max_kp: float | None = None
    names: tuple[str, ...] = TWO_COSTS
    target: Target | None = None

    @classmethod
    def of(cls, request: Request, target: Target | None) -> "FrontInputs":
        r = request
        return cls(r.plant, r.ms, r.controller, r.scan, r.max_kp, r.names, target)

    def for_comparing(self) -> "FrontInputs":
        """Return only the inputs that bear on how a given tuning is judged."""
        return FrontInputs(self.plant, self.ms, self.controller, self.scan)

    def request(self) -> Request:
        """Return the request, with no limit on any cost."""
        from engine.blocks.optimise import for_block

        limits = dict.fromkeys(self.names, 1.0)
        request = Request(
            self.plant, self.ms, limits, self.controller, scan=self.scan, max_kp=self.max_kp
        )
        return for_block(request, self.target) if self.target else request


@dataclass(frozen=True, eq=False)
class ValveTravel:
    """The output's total variation after an input disturbance."""

    least: Front
    """The tunings that move the valve least for their Jdi."""
    of_points: Floats
    """The travel of each point of the sliders' front."""


@dataclass(frozen=True)
class FrontTable:
    """Some columns of a front. Besides its own there are "TV", and "level" for the `norm`."""

    found: "TradeOff"
    columns: tuple[str, ...] = TWO_COSTS
    norm: str = "2"
    travel: ValveTravel | None = None

    @cached_property
    def values(self) -> Floats:
        """The table, with a row for each point of the front."""
        front = self.found.front
        known = dict(zip(front.columns, np.array(front.rows()).T, strict=True))
        known["level"] = norm_levels(self.found.degradation, self.norm)
        known |= {"TV": self.travel.of_points} if self.travel else {}
        return np.column_stack([known[name] for name in self.columns])

    def row_for(self, pid: Pid, costs: Costs, travel: float = math.nan) -> tuple[float, ...]:
        """Return the same columns for any tuning, with NaN where it has no value."""
        known, own = costs.to_dict() | {"TV": travel}, standard_form(pid)
        known |= {name: getattr(own, name, math.nan) for name in PID_COLUMNS}
        degradation = np.maximum(self.found.degradation_of(costs), 0)
        known["level"] = float(norm_levels(degradation, self.norm))
        return tuple(known[name] for name in self.columns)

    def anchor_row(self, cost: str) -> tuple[float, ...]:
        """Return the row of the tuning that is best in one cost."""
        front = self.found.front
        best = int(front.costs[:, COST_NAMES.index(cost)].argmin())
        return self.row_for(front.pid(best), self.found.anchors[cost])

    def is_near(self, costs: Costs) -> bool:
        """Return whether a tuning can share the front's axes without squeezing it."""
        return bool(abs(self.found.degradation_of(costs)).max() < _NEAR)


def standard_form(pid: Pid) -> Pid | None:
    """Return the tuning in the standard form, or None if it has no equivalent there."""
    try:
        return pid.standard()
    except InputError:
        return None


def find_front(inputs: FrontInputs, method: str, progress: Progress) -> FrontTable:
    """Return the front with its anchors and picks, as a table of Jdi and Jr."""
    from engine.tuning.tradeoff import trade_off

    return FrontTable(trade_off(inputs.request(), method))


def find_travel(inputs: FrontInputs, front: Front, progress: Progress) -> ValveTravel:
    """Return the travel of each point of `front`, and the tunings that travel least."""
    from engine.tuning.travel import travel_front, travel_of

    request, travels = inputs.request(), np.empty(len(front.pids))
    least = travel_front(request, stage(progress, 0, 0.8))
    for index in range(len(travels)):
        stage(progress, 0.8, 1)(index / len(travels))
        travels[index] = travel_of(request.loop_plant, front.pid(index))
    return ValveTravel(least, travels)


def find_other_fronts(
    inputs: FrontInputs, pair: tuple[str, str], progress: Progress
) -> dict[float, Floats]:
    """Return the front of two costs at each of the other usual Ms limits."""
    from engine.tuning.tradeoff import other_fronts

    return other_fronts(inputs.request(), pair, progress)
