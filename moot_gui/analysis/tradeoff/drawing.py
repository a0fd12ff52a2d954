"""The points, titles and marks of the Trade-off tab's three views."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from engine.model import format_number
from engine.workflow import NEW, FrontTable
from moot_gui.analysis.tab import given_tunings
from moot_gui.analysis.words import SHORT_WORDS, SYMBOLS, point_text, tuning_text
from moot_gui.plots.marks import Mark
from moot_gui.state.job import Answer

PICK_NAMES = {"balanced": "Balanced", "nash": "Nash"}
LEAST_TRAVEL = "Least travel"


@dataclass(frozen=True)
class FrontDrawing:
    """What one view draws of a front. It lasts while the sliders move."""

    table: FrontTable
    unit: str

    @property
    def pair(self) -> tuple[str, str]:
        """The columns that are drawn across and up."""
        return self.table.columns[0], self.table.columns[-1]

    def short_titles(self) -> list[str]:
        titles = {"Kp": "Gain Kp", "beta": "β"} | {n: f"{n} ({self.unit})" for n in ("Ti", "Td")}
        titles |= {name: f"{words} IAE" for name, words in SHORT_WORDS.items()}
        titles["level"] = f"{self.table.norm.replace('infinity', '∞')}-norm"
        return [titles[name] for name in self.table.columns]

    def describe(self, index: int) -> str:
        text, travel = point_text(self.table.found.front, index, self.unit), self.table.travel
        return _with_travel(text, travel.of_points[index]) if travel else text

    def marks(self, answer: Answer | None, faded: bool) -> list[Mark]:
        return [*self._landmarks, *(self._own_marks(answer, faded) if answer else ())]

    @cached_property
    def _landmarks(self) -> list[Mark]:
        """The marks that no slider moves: the anchors and picks, or the tunings of least travel."""
        table, found, marks = self.table, self.table.found, []
        if table.travel:
            least = table.travel.least
            for index, travel in enumerate(least.extra["TV"].tolist()):
                text = _with_travel(point_text(least, index, self.unit, "Click to pin"), travel)
                place: tuple[float, ...] = float(least.costs[index, 0]), travel
                marks.append(Mark(LEAST_TRAVEL, place, "circle", "muted", text=text))
            return marks
        for name in found.anchors:
            label = f"Best {SHORT_WORDS[name].lower()}" if len(found.front.pids) > 1 else ""
            marks.append(Mark("Anchors", table.anchor_row(name), "diamond", "muted", label))
        for (pick, tuning), shape in zip(found.picks.items(), ("star", "square"), strict=True):
            text = tuning_text(tuning.pid, tuning.costs, self.unit, PICK_NAMES[pick])
            place = table.row_for(tuning.pid, tuning.costs)
            marks.append(Mark(PICK_NAMES[pick], place, shape, "text", text=text))
        return marks[::-1]

    def _own_marks(self, answer: Answer, faded: bool) -> Iterator[Mark]:
        for name, own in (given_tunings(answer) | {NEW: answer.tuning.evaluation}).items():
            if own.costs and (own.steps or not self.table.travel):
                travel = own.steps["Jdi"].total_variation if own.steps else math.nan
                text, fit = "", False
                if name != NEW:  # which must not hide the point under it, nor move the axes
                    text = tuning_text(own.pid, own.costs, self.unit, name)
                    text = _with_travel(text, travel) if self.table.travel else text
                    fit = self.table.is_near(own.costs)
                place = self.table.row_for(own.pid, own.costs, travel)
                yield Mark(name, place, *SYMBOLS[name], "", "" if faded else text, fit, faded)


def _with_travel(text: str, travel: float) -> str:
    return f"{text}\nValve travel {format_number(travel)}"
