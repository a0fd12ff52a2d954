"""The sliders' front, for the tabs that draw it."""

from typing import TYPE_CHECKING

from engine.model.costs import Costs
from engine.model.results import Front
from moot_gui.analysis.setting import Setting
from moot_gui.analysis.words import CURRENT, NEW, PINNED, tuning_text
from moot_gui.tasks.task import ReportProgress

if TYPE_CHECKING:
    from engine.tuning.tradeoff import TradeOff

SYMBOLS = {NEW: ("ring", "output"), PINNED: ("triangle", "output"), CURRENT: ("wedge", "text")}
"""The shape and the tone of each of the user's own tunings."""


def find_front(job: tuple[Setting, str], report: ReportProgress) -> "TradeOff":
    """For a setting and a method."""
    from engine.tuning.tradeoff import trade_off

    report("Finding the front", 0)
    return trade_off(job[0].request(), job[1])


def point_text(front: Front, index: int, unit: str, heading: str = "") -> str:
    return tuning_text(front.pid(index), Costs(*front.costs[index].tolist()), unit, heading)
