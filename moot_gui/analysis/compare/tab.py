"""The published rules and the user's own tunings, in a table and on the front."""

from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QHBoxLayout, QPushButton

from engine.model.costs import COST_NAMES
from engine.model.request import TWO_COSTS
from moot_gui.analysis.compare.columns import COLUMNS, over_limit, sentence
from moot_gui.analysis.compare.table import CompareTable
from moot_gui.analysis.compare.work import CompareRow, find_given, find_new, find_rules
from moot_gui.analysis.fronts import SYMBOLS, find_front, point_text
from moot_gui.analysis.setting import Setting, answer_on_front, setting_of
from moot_gui.analysis.tab import AnalysisTab, fault
from moot_gui.analysis.words import NEW, cost_title, tuning_text
from moot_gui.plots.front_view import FrontView, Mark
from moot_gui.session import Session
from moot_gui.widgets.drop_down import DropDown
from moot_gui.widgets.labels import LiveText, label

if TYPE_CHECKING:
    from engine.tuning.tradeoff import TradeOff

_VIEWS = (
    ("both", "Both", "The table beside the front."),
    ("table", "Table", "The whole table, with each tuning's settings."),
    ("front", "Front", "The front alone, with room for the names."),
)
_HINT = "Excess: the share of an IAE that the best PI or PID saves at that tuning's own Ms."
_FAR = 2
"""A rule that is this many times worse than the front's worst is shown by an arrow."""
_NO_RULES = "No published rule applies to this plant."


class CompareTab(AnalysisTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "compare", _VIEWS)
        self._rules, self._fronts = self._task(find_rules), self._task(find_front)
        self._given, self._new = self._task(find_given), self._task(find_new)
        self.found: TradeOff | None = None
        """The front that is drawn, while it belongs to the inputs."""
        self._still: list[CompareRow] = []
        self._still_marks: tuple[object, list[tuple[CompareRow, Mark]]] = None, []
        self._ms, self._sorting = 0.0, ("name", False)

        names = (
            (key, c.heading.split("\n(")[0].replace("\n", " "), c.tip) for key, c in COLUMNS.items()
        )
        self.order = DropDown("Sort by", names)
        self.order.chosen.connect(self._sort)
        self.tool_row.insertWidget(1, label("Sort by", "muted"))
        self.tool_row.insertWidget(2, self.order)
        for first, second in pairwise([self.order, *self.views.buttons.values()]):
            self.setTabOrder(first, second)

        self.table, self.front = CompareTable(), FrontView("The rules beside the front")
        self.table.sort_asked.connect(self._sort)
        self.table.selected.connect(self.refresh)
        self.front.picked.connect(self._take_point)
        self.front.mark_picked.connect(self._choose_row)
        self.detail, self.pin = LiveText(""), QPushButton("Pin this rule")
        self.pin.setToolTip("Pin the selected rule, to see its responses beside the new tuning's.")
        self.pin.clicked.connect(self._pin)
        row, foot = QHBoxLayout(), QHBoxLayout()
        self.body.addLayout(row, 1)
        self.body.addLayout(foot)
        row.addWidget(self.table, 1)
        row.addWidget(self.front, 1)
        foot.setContentsMargins(4, 0, 0, 2)
        foot.addWidget(self.detail, 1)
        foot.addWidget(self.pin)

    def _show(self) -> None:
        inputs, setting = self._session.state.inputs, setting_of(self._session.state)
        view, (order, falling) = self.view, self._sorting
        self.order.select(order)
        self.table.setVisible(view != "front")
        self.front.setVisible(view != "table")
        new = self._gather(setting)
        self.table.show_headings(inputs.time_unit, order, falling, brief=view == "both")
        self.table.show_rows([*new, *self._still], self._ms, order, falling)
        self._show_front(setting, new)

        chosen = self.table.chosen
        self.pin.setEnabled(bool(chosen and chosen.is_rule and not chosen.faded))
        if obstacle := self._obstacle(self._rules, self._given):
            self.detail.set(obstacle, tone="warning")
        elif chosen:
            self.detail.set(
                sentence(chosen, inputs.time_unit), tone="faint" if chosen.faded else "text"
            )
        else:
            self.detail.set(_NO_RULES if self._rules.result == [] else _HINT, tone="muted")

    def _gather(self, setting: Setting | None) -> list[CompareRow]:
        """Bring the rows that stay while a slider moves up to date, and give the new tuning's."""
        state, bare = self._session.state, setting.bare() if setting else None
        job, answer = state.reading.job, answer_on_front(state)
        rules = self._rules.ask(bare)
        any_given = bare and job and (job.pinned or job.existing)
        given = self._given.ask(
            (bare, job.pinned, job.existing) if bare and job and any_given else None
        )
        if given is None and (job is None or self._given.busy):
            given = [replace(row, faded=True) for row in self._still if not row.is_rule]
        if rules is None and not fault(self._rules):
            rules = [replace(row, faded=True) for row in self._still if row.is_rule]
        self._still = [*(given or ()), *(rules or ())]
        self._ms = setting.ms if setting else self._ms

        judged = self._new.ask((bare, state.answer.tuning.pid) if bare and state.answer else None)
        if answer is None:
            return []
        row = judged or CompareRow(NEW, answer.tuning.pid)
        return [replace(row, costs=answer.tuning.costs, faded=state.answer is None)]

    def _show_front(self, setting: Setting | None, new: list[CompareRow]) -> None:
        found = self._fronts.ask((setting, "ennc") if setting else None)
        if found and found is not self.found:
            x, y = (found.front.costs[:, COST_NAMES.index(name)] for name in TWO_COSTS)
            across, up = map(cost_title, TWO_COSTS)
            self.front.set_points(x, y, across, up, self._describe, log=True, name="Front")
        self.found = found
        self.front.set_outdated(found is None)
        self.front.set_message(self._obstacle(self._fronts))
        if found is None:
            return
        key = (found, self._still, self._ms, self._session.state.inputs.time_unit)
        if key != self._still_marks[0]:
            self._still_marks = key, self._marks(self._still[::-1], found)
        marks = self._still_marks[1] + self._marks(new, found)
        rings = [
            Mark("", mark.at, "ring", "accent", fit=False)
            for row, mark in marks
            if row.name == self.table.chosen_name != NEW
        ]
        self.front.set_marks(rings + [mark for _, mark in marks])

    def _marks(self, rows: list[CompareRow], found: "TradeOff") -> list[tuple[CompareRow, Mark]]:
        marks, unit = [], self._session.state.inputs.time_unit
        for row in rows:
            if not (row.costs and row.pid) or (row.faded and row.name != NEW):
                continue
            place, text = (
                (row.costs.Jdi, row.costs.Jr),
                tuning_text(row.pid, row.costs, unit, row.name),
            )
            near = all(
                row.costs[n] < _FAR * max(c[n] for c in found.anchors.values()) for n in TWO_COSTS
            )
            if row.name == NEW:
                mark = Mark(NEW, place, *SYMBOLS[NEW], fit=False, faded=row.faded)
            elif not row.is_rule:
                mark = Mark(row.name, place, *SYMBOLS[row.name], text=text)
            elif over_limit(row, self._ms):
                mark = Mark("Over the Ms limit", place, "diamond", "warning", row.name, text, near)
            else:
                mark = Mark("Rule", place, "circle", "muted", row.name, text, near)
            marks.append((row, mark))
        return marks

    def _describe(self, index: int) -> str:
        unit = self._session.state.inputs.time_unit
        return point_text(self.found.front, index, unit) if self.found else ""

    def _sort(self, order: str) -> None:
        """Asking for the same order again turns it round."""
        self._sorting = order, self._sorting == (order, False)
        self.refresh()

    def _take_point(self, index: int) -> None:
        if self.found:
            self._session.set_limits(self.found.limits_for(index))

    def _choose_row(self, mark: Mark) -> None:
        self.table.choose(mark.label or mark.name)

    def _pin(self) -> None:
        if row := self.table.chosen:
            self._session.edit(pinned=row.pid)
