"""The front and its level diagrams, with the tuning's place on them."""

from functools import partial

from PySide6.QtWidgets import QStackedLayout

from engine.model import COST_WORDS, PID_COLUMNS, TWO_COSTS, Floats
from engine.reports import front_csv
from engine.workflow import FrontInputs, FrontTable, find_front, find_other_fronts, find_travel
from moot_gui.analysis.tab import AnalysisTab, answer_on_front, front_inputs
from moot_gui.analysis.tradeoff.drawing import LEAST_TRAVEL, PICK_NAMES, FrontDrawing
from moot_gui.analysis.tradeoff.options import HINTS, VIEWS, TradeOffOptions
from moot_gui.analysis.words import change_text, cost_title, limit_words
from moot_gui.commands import Commands
from moot_gui.plots.front_view import FrontView
from moot_gui.plots.level_diagrams import LevelDiagrams
from moot_gui.plots.marks import Mark
from moot_gui.session import Session
from moot_gui.tasks.task import fault
from moot_gui.widgets.buttons import button
from moot_gui.widgets.layouts import row

PAGE = "tradeoff"


class TradeOffTab(AnalysisTab):
    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(session, PAGE, VIEWS)
        self._commands = commands
        self._fronts = self._task(find_front, "Finding the front")
        self._travels = self._task(find_travel, "Finding the least travel", 0)
        self._others = self._task(find_other_fronts, "Other Ms limits")
        self.drawing: FrontDrawing | None = None
        """What is drawn, while it belongs to the inputs."""
        self._overlaid: dict[float, Floats] | None = None

        self.front, self.levels = FrontView(), LevelDiagrams()
        self.options = TradeOffOptions(partial(session.edit_page, PAGE))
        self._stack = QStackedLayout()
        self.body.addLayout(row((self._stack, 1), self.options), 1)
        for figure in (self.front, self.levels):
            self._stack.addWidget(figure)
            figure.picked.connect(self._take_point)
            figure.mark_picked.connect(self._take_mark)

        tip = "Save the front's settings, IAEs and Ms as a CSV table."
        self.export = button("Export points…", tip, self._ask_where)
        self.tool_row.addWidget(self.export)

    def _show(self) -> None:
        state, options = self._session.state, self.options
        inputs, view = front_inputs(state.reading.job), self.view
        options.offer(view, state.inputs.use_jdo)
        options.others.setChecked(state.inputs.page(PAGE).get("others") == "yes")
        figure = self.levels if view == "levels" else self.front
        self._stack.setCurrentWidget(figure)
        table = self._table_for(inputs, view)
        drawing = FrontDrawing(table, state.inputs.time_unit) if table else None
        if drawing != self.drawing:
            self.drawing = drawing
            if drawing and inputs:
                self._draw(drawing, inputs, view)
        drawing = self.drawing
        figure.set_outdated(drawing is None)
        figure.set_message(self._obstacle(self._fronts, self._travels))
        self.export.setEnabled(drawing is not None)
        overlaid = options.others.isChecked() and view != "levels"
        wanted = (inputs, drawing.pair) if overlaid and inputs and drawing else None
        others = self._others.ask(wanted)
        options.note.setText("\n\n".join(self._remarks(drawing, others)) or HINTS[view])
        if drawing is None:
            return

        if others is not self._overlaid:
            self._overlaid = others
            lines = (others or {}).items()
            self.front.set_overlays({limit_words(ms): rows for ms, rows in lines})
        figure.set_marks(drawing.marks(answer_on_front(state), faded=state.answer is None))
        limits = None if state.inputs.pick else state.inputs.limits
        figure.set_allowed(drawing.table.found.allowed(limits) if limits else None)
        if view == "front" and limits:
            caps, (x, y) = drawing.table.found.caps(limits), drawing.pair
            self.front.set_region((caps[x], caps[y]))
        elif view != "levels":
            self.front.set_region(None)

    def _table_for(self, inputs: FrontInputs | None, view: str) -> FrontTable | None:
        options = self.options
        method, norm = self._chosen(options.method, "method"), self._chosen(options.norm, "norm")
        pair = tuple(self._chosen(options.pair, "pair").split())
        table = self._fronts.ask((inputs, method) if inputs else None)
        found = table.found if table else None
        wanted = (inputs, found.front) if inputs and found and view == "travel" else None
        travel = self._travels.ask(wanted)
        if found is None:
            return None
        if view == "travel":
            return FrontTable(found, ("Jdi", "TV"), travel=travel) if travel else None
        front = found.front
        if view == "front":
            return FrontTable(found, pair if "Jdo" in front.names else TWO_COSTS)
        costs = [name for name in COST_WORDS if name in front.names]
        settings = [name for name in PID_COLUMNS if name != "Td" or front.controller == "pid"]
        return FrontTable(found, (*costs, *settings, "level"), norm)

    def _draw(self, drawing: FrontDrawing, inputs: FrontInputs, view: str) -> None:
        if view == "levels":
            self.levels.set_points(drawing.table.values, drawing.short_titles(), drawing.describe)
            return
        name = f"{inputs.controller.upper()}, {limit_words(inputs.ms).replace('No', 'no')}"
        titles, self._overlaid = [*map(cost_title, drawing.pair)], None
        self.front.set_overlays({})
        self.front.set_marks([])
        self.front.set_points(drawing.table.values, titles, drawing.describe, name)

    def _remarks(
        self, drawing: FrontDrawing | None, others: dict[float, Floats] | None
    ) -> list[str]:
        remarks = [fault(self._others)] if fault(self._others) else []
        if drawing and len(drawing.table.values) == 1 and not drawing.table.travel:
            remarks.append("One tuning is the best for every IAE here.")
        if drawing and others:
            best = drawing.table.values[:, 0].min()
            prices = (
                f"{limit_words(ms)}:  {change_text(rows[:, 0].min(), best)}"
                for ms, rows in others.items()
            )
            cost = COST_WORDS[drawing.pair[0]].lower()
            remarks.append("\n".join([f"The best {cost} IAE would change by:", *prices]))
        return remarks

    def _take_point(self, index: int) -> None:
        if self.drawing:
            self._session.set_limits(self.drawing.table.found.limits_for(index))

    def _take_mark(self, mark: Mark) -> None:
        if pick := next((pick for pick, name in PICK_NAMES.items() if name == mark.name), None):
            self._session.edit(pick=pick)
        elif mark.name == LEAST_TRAVEL and self.drawing and self.drawing.table.travel:
            least = self.drawing.table.travel.least
            self._session.edit(pinned=least.pid(least.costs[:, 0].tolist().index(mark.at[0])))

    def _ask_where(self) -> None:
        def points() -> str | None:
            table = self.drawing.table if self.drawing else None
            if table is None:
                return None
            return front_csv(table.travel.least if table.travel else table.found.front)

        commands = self._commands
        commands.export(self.window(), "front", "CSV table", "csv", points, commands.done.emit)
