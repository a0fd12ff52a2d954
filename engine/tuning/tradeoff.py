"""A front with its landmarks, and the sliders that lead to each of its points."""

import contextlib
import functools
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from engine.model.arrays import Floats, Mask
from engine.model.costs import COST_NAMES, Costs
from engine.model.errors import InputError
from engine.model.progress import Progress, silent, stage
from engine.model.request import MS_LEVELS, PICKS, Request
from engine.model.results import Front, Tuning
from engine.pareto.dominance import undominated
from engine.tuning.anchors import anchors_for
from engine.tuning.fronts import front_for
from engine.tuning.goals import Ranges
from engine.tuning.kernels.probe import COSTS
from engine.tuning.solve import optimal_tuning
from engine.tuning.travel import travel_front

_AT_AN_ANCHOR = 1e-4


@dataclass(frozen=True, eq=False)
class TradeOff:
    """A front with its anchors and picks, none of which depends on the limits on the costs."""

    front: Front
    ranges: Ranges
    """The best and the worst of each cost, in the plant's units."""
    anchors: dict[str, Costs]
    picks: dict[str, Tuning]

    @functools.cached_property
    def degradation(self) -> Floats:
        """The degradations, with a row for each point and a column for each traded cost."""
        return np.maximum(self.ranges.degradation(self.front.costs), 0)

    def degradation_of(self, costs: Costs) -> Floats:
        return self.ranges.degradation(np.array([costs[name] for name in COST_NAMES]))

    def allowed(self, limits: Mapping[str, float]) -> Mask:
        """Return a mask of the points that meet the limits."""
        return np.asarray((self.degradation <= self._binding(limits) + _AT_AN_ANCHOR).all(axis=1))

    def caps(self, limits: Mapping[str, float]) -> dict[str, float]:
        """Return the highest IAE that each limit allows; inf where it sets none."""
        caps = self.ranges.scale.best + self._binding(limits) * self.ranges.scale.span
        return dict(zip(self.front.names, caps.tolist(), strict=True))

    def limits_for(self, index: int) -> dict[str, float]:
        """Return limits that give this point: its most degraded cost at 0, the others as caps."""
        names, own = self.front.names, self.degradation[index]
        if own.min() < _AT_AN_ANCHOR:
            return dict.fromkeys(names, 1.0) | {names[own.argmin()]: 0.0}
        caps = np.minimum(np.ceil(own * 1e5 + 0.5) / 1e5, 1).tolist()
        return dict(zip(names, caps, strict=True)) | {names[own.argmax()]: 0.0}

    def _binding(self, limits: Mapping[str, float]) -> Floats:
        """Return the limits, with inf for those that cap nothing: a 1, or the main cost's 0."""
        binding = Request(self.front.plant, limits=limits).binding
        return np.array([binding.get(name, np.inf) for name in self.front.names])


def trade_off(request: Request, method: str = "ennc") -> TradeOff:
    """Find the front, anchors and picks for the request's plant, Ms, controller and costs."""
    names, anchors, units = request.names, anchors_for(request), request.loop_plant.cost_units
    corners = anchors.of(names)[:, COSTS:] * units
    free = replace(request, limits=dict.fromkeys(names, 1.0), noise=None)
    return TradeOff(
        front=front_for(request, method),
        ranges=Ranges.of(names, corners),
        anchors={name: Costs(*row) for name, row in zip(names, corners.tolist(), strict=True)},
        picks={pick: optimal_tuning(replace(free, pick=pick)) for pick in PICKS},
    )


def other_fronts(
    request: Request, pair: tuple[str, str], progress: Progress = silent
) -> dict[float, Floats]:
    """Return the front of two costs, or of Jdi and "TV", at each other usual Ms limit.

    Each has a row for each point, in the order of the first cost. A limit that no tuning holds is
    left out.
    """
    limits = [ms for ms in MS_LEVELS if ms != request.ms]
    costs = dict.fromkeys((name for name in pair if name != "TV"), 1.0)
    found: dict[float, Floats] = {}
    for done, ms in enumerate(limits):
        report = stage(progress, done / len(limits), (done + 1) / len(limits))
        report(0)
        other = replace(request, ms=ms, limits=costs, pick=None)
        with contextlib.suppress(InputError):
            front = travel_front(other, report) if "TV" in pair else front_for(other)
            points = np.array(front.rows())[:, [front.columns.index(name) for name in pair]]
            points = points[undominated(points)]
            found[ms] = points[np.argsort(points[:, 0])]
    return found
