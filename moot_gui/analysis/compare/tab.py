"""The published rules and the user's own tunings, in a table and on the front."""

from dataclasses import replace

from engine.model import TWO_COSTS
from engine.workflow import (
    NEW,
    CompareRow,
    FrontInputs,
    FrontTable,
    compare_given,
    compare_tuning,
    find_front,
    rule_rows,
)
from moot_gui.analysis.compare.columns import COLUMNS, sentence
from moot_gui.analysis.compare.table import CompareTable
from moot_gui.analysis.tab import AnalysisTab, answer_on_front, front_inputs
from moot_gui.analysis.words import SYMBOLS, cost_title, point_text, tuning_text
from moot_gui.plots.front_view import FrontView
from moot_gui.plots.marks import Mark
from moot_gui.session import Session
from moot_gui.tasks.task import fault
from moot_gui.widgets import layouts
from moot_gui.widgets.buttons import button
from moot_gui.widgets.fields import DropDown
from moot_gui.widgets.labels import LiveText, label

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
        self._rules = self._task(rule_rows, "Judging the rules")
        self._fronts = self._task(find_front, "Finding the front")
        self._given, self._new = self._task(compare_given), self._task(compare_tuning)
        self.drawn: FrontTable | None = None
        """The front that is drawn, while it belongs to the inputs."""
        self._steady_rows: list[CompareRow] = []
        self._steady_marks: tuple[object, list[tuple[CompareRow, Mark]]] = None, []
        self._ms, self._sorting = 0.0, ("name", False)

        names = (
            (key, c.heading.split("\n(")[0].replace("\n", " "), c.tip) for key, c in COLUMNS.items()
        )
        self.order = DropDown("Sort by", names, self._sort)
        self.tool_row.insertWidget(1, label("Sort by", "muted"))
        self.tool_row.insertWidget(2, self.order)
        layouts.set_tab_order(self.order, *self.views.buttons.values())

        self.table, self.front = CompareTable(), FrontView("The rules beside the front", log=True)
        self.table.sort_asked.connect(self._sort)
        self.table.selected.connect(self.refresh)
        self.front.picked.connect(self._take_point)
        self.front.mark_picked.connect(self._choose_row)
        tip = "Pin the selected rule, to see its responses beside the new tuning's."
        self.detail, self.pin = LiveText(""), button("Pin this rule", tip, self._pin)
        foot = layouts.row((self.detail, 1), self.pin, margins=(4, 0, 0, 2))
        layouts.add(self.body, (layouts.row((self.table, 1), (self.front, 1)), 1), foot)

    def _show(self) -> None:
        state = self._session.state
        unit, inputs = state.inputs.time_unit, front_inputs(state.reading.job)
        view, (order, falling) = self.view, self._sorting
        self.order.select(order)
        self.table.setVisible(view != "front")
        self.front.setVisible(view != "table")
        new = self._gather(inputs)
        self.table.show_headings(unit, order, falling, brief=view == "both")
        self.table.show_rows([*new, *self._steady_rows], self._ms, order, falling)
        self._show_front(inputs, new)

        chosen = self.table.chosen
        self.pin.setEnabled(bool(chosen and chosen.is_rule and not chosen.outdated))
        if obstacle := self._obstacle(self._rules, self._given):
            self.detail.set(obstacle, tone="warning")
        elif chosen:
            self.detail.set(sentence(chosen, unit), tone="faint" if chosen.outdated else "text")
        else:
            self.detail.set(_NO_RULES if self._rules.result == [] else _HINT, tone="muted")

    def _gather(self, inputs: FrontInputs | None) -> list[CompareRow]:
        """Update the rows that stay while a slider moves, and return the new tuning's."""
        state, basis = self._session.state, inputs.for_comparing() if inputs else None
        job, answer = state.reading.job, answer_on_front(state)
        rules = self._rules.ask((basis,) if basis else None)
        pinned, today = (job.pinned, job.loop.in_service) if job else (None, None)
        current = today.pid if today else None
        given = self._given.ask((basis, pinned, current) if basis and (pinned or current) else None)
        if given is None and (job is None or self._given.busy):
            given = [replace(row, outdated=True) for row in self._steady_rows if not row.is_rule]
        if rules is None and not fault(self._rules):
            rules = [replace(row, outdated=True) for row in self._steady_rows if row.is_rule]
        self._steady_rows = [*(given or ()), *(rules or ())]
        self._ms = inputs.ms if inputs else self._ms

        pid = state.answer.tuning.pid if state.answer else None
        judged = self._new.ask((basis, NEW, pid) if basis and pid else None)
        if answer is None:
            return []
        row = judged or CompareRow(NEW, answer.tuning.pid)
        return [replace(row, costs=answer.tuning.costs, outdated=state.answer is None)]

    def _show_front(self, inputs: FrontInputs | None, new: list[CompareRow]) -> None:
        found = self._fronts.ask((inputs, "ennc") if inputs else None)
        if found and found is not self.drawn:
            titles = [*map(cost_title, TWO_COSTS)]
            self.front.set_points(found.values, titles, self._describe, "Front")
        self.drawn = found
        self.front.set_outdated(found is None)
        self.front.set_message(self._obstacle(self._fronts))
        if found is None:
            return
        key = (found, self._steady_rows, self._ms, self._session.state.inputs.time_unit)
        if key != self._steady_marks[0]:
            self._steady_marks = key, self._marks(self._steady_rows[::-1], found)
        marks = self._steady_marks[1] + self._marks(new, found)
        chosen = [mark for row, mark in marks if row.name == self.table.chosen_name != NEW]
        rings = [Mark("", mark.at, "ring", "accent", fit=False) for mark in chosen]
        self.front.set_marks(rings + [mark for _, mark in marks])

    def _marks(self, rows: list[CompareRow], found: FrontTable) -> list[tuple[CompareRow, Mark]]:
        marks, unit = [], self._session.state.inputs.time_unit
        for row in rows:
            if row.costs is None or (row.outdated and row.name != NEW):
                continue
            place = row.costs.Jdi, row.costs.Jr
            text = tuning_text(row.pid, row.costs, unit, row.name)
            anchors = found.found.anchors.values()
            near = all(row.costs[n] < _FAR * max(c[n] for c in anchors) for n in TWO_COSTS)
            if row.name == NEW:
                mark = Mark(NEW, place, *SYMBOLS[NEW], fit=False, faded=row.outdated)
            elif not row.is_rule:
                mark = Mark(row.name, place, *SYMBOLS[row.name], text=text)
            elif row.exceeds(self._ms):
                mark = Mark("Over the Ms limit", place, "diamond", "warning", row.name, text, near)
            else:
                mark = Mark("Rule", place, "circle", "muted", row.name, text, near)
            marks.append((row, mark))
        return marks

    def _describe(self, index: int) -> str:
        unit = self._session.state.inputs.time_unit
        return point_text(self.drawn.found.front, index, unit) if self.drawn else ""

    def _sort(self, order: str) -> None:
        """Sort by a column. Asking for the same one again turns the order round."""
        self._sorting = order, self._sorting == (order, False)
        self.refresh()

    def _take_point(self, index: int) -> None:
        if self.drawn:
            self._session.set_limits(self.drawn.found.limits_for(index))

    def _choose_row(self, mark: Mark) -> None:
        self.table.choose(mark.label or mark.name)

    def _pin(self) -> None:
        if row := self.table.chosen:
            self._session.edit(pinned=row.pid)
