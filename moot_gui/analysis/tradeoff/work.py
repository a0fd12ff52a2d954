"""The tab's engine calls. They run on a task's thread, and only there may numba be loaded."""

from dataclasses import dataclass

import numpy as np

from engine.model.arrays import Floats
from engine.model.results import Front
from moot_gui.analysis.setting import Setting
from moot_gui.tasks.task import ReportProgress

Pair = tuple[str, str]


@dataclass(frozen=True, eq=False)
class Travel:
    least: Front
    """The tunings that move the valve least for their Jdi."""
    of_points: Floats
    """The travel of each point of the sliders' front."""


def find_travel(job: tuple[Setting, Front], report: ReportProgress) -> Travel:
    from engine.tuning.travel import travel_front, travel_of

    request, front = job[0].request(), job[1]
    least = travel_front(request, lambda share: report("Finding the least travel", 0.8 * share))
    travels = np.empty(len(front.pids))
    for index in range(len(travels)):
        report("Finding the least travel", round(0.8 + 0.2 * index / len(travels), 2))
        travels[index] = travel_of(request.loop_plant, front.pid(index))
    return Travel(least, travels)


def find_others(job: tuple[Setting, Pair], report: ReportProgress) -> dict[float, Floats]:
    from engine.tuning.tradeoff import other_fronts

    return other_fronts(job[0].request(), job[1], lambda share: report("Other Ms limits", share))
