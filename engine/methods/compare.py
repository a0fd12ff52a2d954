"""Comparing any tuning with the optimum: its costs on the plant, and how much could be saved."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.loop.costs import costs_of
from engine.loop.margins import ultimate_point
from engine.methods.rules import model_based, tyreus_luyben
from engine.model.arrays import Floats
from engine.model.costs import COST_NAMES, Costs
from engine.model.pid import Pid
from engine.model.progress import Progress, silent
from engine.model.request import MS_MAX, TWO_COSTS, Request
from engine.model.structure import FREE
from engine.tuning.anchors import Anchors, find_anchors
from engine.tuning.goals import anchor_goal
from engine.tuning.kernels.probe import COSTS
from engine.tuning.polish import optimum
from engine.tuning.problem import Problem


@dataclass(frozen=True)
class ComparedTuning:
    name: str
    pid: Pid
    costs: Costs | None
    """The tuning's costs, or None if the loop is unstable."""
    saving: dict[str, float] | None
    """By cost, the share of it that its anchor saves: the free PI or PID, as this tuning is, that
    is best in that cost at this tuning's own Ms. It is negative only for a tuning that is outside
    the anchors' bounds, as with a beta over 1. None if there is no best: nothing holds that Ms,
    or nothing in the plant bounds that controller's gain."""
    joint_saving: float | None = None
    """The share of both Jdi and Jr that one such PI or PID saves: 0 for a tuning on its front."""

    def to_dict(self) -> dict[str, Any]:
        costs = self.costs.to_dict() if self.costs else None
        savings = {"saving": self.saving, "joint_saving": self.joint_saving}
        return {"name": self.name, "pid": self.pid.to_dict(), "costs": costs, **savings}


def judge_rules(request: Request, progress: Progress = silent) -> list[ComparedTuning]:
    """Evaluate every rule that applies on the request's plant and scan time, sorted by name."""
    plant = request.loop_plant
    pids = dict(model_based(plant, request.ms))
    if ultimate := ultimate_point(plant):
        pids |= tyreus_luyben(*ultimate)
    entries: list[ComparedTuning] = []
    for name in sorted(pids, key=str.lower):
        progress(len(entries) / len(pids))
        entries.append(compare_with_best(request, name, pids[name]))
    return entries


def compare_with_best(
    request: Request, name: str, pid: Pid, *, as_given: bool = False
) -> ComparedTuning:
    """Judge a controller of any form. It takes as long as the first answer for a new plant.

    A controller that is in service is judged `as_given`: with no stand-in for a short dead time.
    """
    plant = request.plant.scanned(request.scan) if as_given else request.loop_plant
    costs = costs_of(plant, pid)
    if costs is None:
        return ComparedTuning(name, pid, None, None)
    ms, controller = min(max(costs.Ms, 1.0001), MS_MAX), "pid" if pid.Td else "pi"
    problem = replace(Problem.of(request), ms=ms, controller=controller, structure=FREE)
    bounded = plant == request.loop_plant and plant.for_tuning(controller) is plant
    anchors = find_anchors(problem) if bounded else None
    if anchors is None:
        return ComparedTuning(name, pid, costs, None)
    own = np.array([costs[name] for name in COST_NAMES]) / plant.cost_units[:-1]
    savings = (1 - anchors.ranges(COST_NAMES).scale.best / own).tolist()
    saving = dict(zip(COST_NAMES, savings, strict=True))
    return ComparedTuning(name, pid, costs, saving, _joint_saving(anchors, own))


def _joint_saving(anchors: Anchors, own: Floats) -> float:
    """Minimise the larger of the two costs' ratios to `own`: each, while it is the larger."""
    columns = [COST_NAMES.index(name) for name in TWO_COSTS]
    points = [*anchors.points]
    for name, sign in zip(TWO_COSTS, (1, -1), strict=True):
        larger = np.zeros((1, 4))
        larger[0, columns] = sign * np.array([-1, 1]) / own[columns]
        points.append(optimum(anchors, np.concatenate([anchor_goal(name), larger])))
    found = np.array(points)
    ratios = found[anchors.problem.within_limit(found), COSTS:][:, columns] / own[columns]
    return float(1 - ratios.max(axis=1).min())
