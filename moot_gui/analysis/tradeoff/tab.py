"""The front and its level diagrams, with the tuning's place on them."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedLayout

from engine.model.arrays import Floats
from engine.model.costs import COST_WORDS
from engine.model.request import TWO_COSTS
from engine.model.results import PID_COLUMNS, Front
from engine.reports.text import front_csv
from moot_gui.analysis.fronts import find_front
from moot_gui.analysis.setting import Setting, answer_on_front, setting_of
from moot_gui.analysis.tab import AnalysisTab, fault
from moot_gui.analysis.tradeoff.options import HINTS, VIEWS, Options
from moot_gui.analysis.tradeoff.scene import LEAST_TRAVEL, PICK_NAMES, Scene
from moot_gui.analysis.tradeoff.work import find_others, find_travel
from moot_gui.analysis.words import change_text, cost_title, limit_words
from moot_gui.commands import Commands
from moot_gui.plots.front_view import FrontView, Mark, Overlay
from moot_gui.plots.level_diagrams import LevelDiagrams
from moot_gui.session import Session

PAGE = "tradeoff"


class TradeOffTab(AnalysisTab):
    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(session, PAGE, VIEWS)
        self._commands = commands
        self._fronts, self._travels = self._task(find_front), self._task(find_travel, 0)
        self._others = self._task(find_others)
        self.scene: Scene | None = None
        """What is drawn, while it belongs to the inputs."""
        self._overlaid: dict[float, Floats] | None = None

        self.front, self.levels, self.options = FrontView(), LevelDiagrams(), Options()
        self._stack, row = QStackedLayout(), QHBoxLayout()
        self.body.addLayout(row, 1)
        row.addLayout(self._stack, 1)
        row.addWidget(self.options)
        for figure in (self.front, self.levels):
            self._stack.addWidget(figure)
            figure.picked.connect(self._take_point)
            figure.mark_picked.connect(self._take_mark)

        self.export = QPushButton("Export points…")
        self.export.setToolTip("Save the front's settings, IAEs and Ms as a CSV table.")
        self.export.clicked.connect(self._ask_where)
        self.tool_row.addWidget(self.export)
        for field in ("method", "pair", "norm"):
            self._bind(getattr(self.options, field), field)
        self.options.others.clicked.connect(
            lambda checked: session.edit_page(PAGE, others="yes" if checked else "")
        )

    def _show(self) -> None:
        state, options = self._session.state, self.options
        setting, view = setting_of(state), self.view
        options.offer(view, state.inputs.use_jdo)
        options.others.setChecked(state.inputs.page(PAGE).get("others") == "yes")
        figure = self.levels if view == "levels" else self.front
        self._stack.setCurrentWidget(figure)
        scene = self._scene_for(setting, view)
        if scene != self.scene:
            self.scene = scene
            if scene and setting:
                self._draw(scene, setting, view)
        scene = self.scene
        figure.set_outdated(scene is None)
        figure.set_message(self._obstacle(self._fronts, self._travels))
        self.export.setEnabled(scene is not None)
        overlaid = options.others.isChecked() and view != "levels"
        others = self._others.ask((setting, scene.pair) if overlaid and setting and scene else None)
        options.note.setText("\n\n".join(self._remarks(scene, others)) or HINTS[view])
        if scene is None:
            return

        if others is not self._overlaid:
            self._overlaid = others
            lines = (others or {}).items()
            self.front.set_overlays([Overlay(limit_words(ms), *rows.T) for ms, rows in lines])
        figure.set_marks(scene.marks(answer_on_front(state), faded=state.answer is None))
        limits = None if state.inputs.pick else state.inputs.limits
        figure.set_allowed(scene.found.allowed(limits) if limits else None)
        if view == "front" and limits:
            caps, (x, y) = scene.found.caps(limits), scene.pair
            self.front.set_region((caps[x], caps[y]))
        elif view != "levels":
            self.front.set_region(None)

    def _scene_for(self, setting: Setting | None, view: str) -> Scene | None:
        options, unit = self.options, self._session.state.inputs.time_unit
        method, norm = self._chosen(options.method, "method"), self._chosen(options.norm, "norm")
        pair = tuple(self._chosen(options.pair, "pair").split())
        found = self._fronts.ask((setting, method) if setting else None)
        wanted = (setting, found.front) if setting and found and view == "travel" else None
        travel = self._travels.ask(wanted)
        if found is None:
            return None
        if view == "travel":
            return Scene(found, ("Jdi", "TV"), unit, travel=travel) if travel else None
        front = found.front
        if view == "front":
            return Scene(found, pair if "Jdo" in front.names else TWO_COSTS, unit)
        costs = [name for name in COST_WORDS if name in front.names]
        settings = [name for name in PID_COLUMNS if name != "Td" or front.controller == "pid"]
        return Scene(found, (*costs, *settings, "level"), unit, norm)

    def _draw(self, scene: Scene, setting: Setting, view: str) -> None:
        if view == "levels":
            title = f"{scene.norm.replace('infinity', '∞')}-norm"
            table, heights = scene.table[:, :-1], scene.table[:, -1]
            self.levels.set_points(table, scene.short_titles(), heights, title, scene.describe)
            return
        name = f"{setting.controller.upper()}, {limit_words(setting.ms).replace('No', 'no')}"
        (x, y), (across, up) = scene.table.T, map(cost_title, scene.pair)
        self._overlaid = None
        self.front.set_overlays([])
        self.front.set_marks([])
        self.front.set_points(x, y, across, up, scene.describe, name=name)

    def _remarks(self, scene: Scene | None, others: dict[float, Floats] | None) -> list[str]:
        remarks = [fault(self._others)] if fault(self._others) else []
        if scene and len(scene.table) == 1 and not scene.travel:
            remarks.append("One tuning is the best for every IAE here.")
        if scene and others:
            best = scene.table[:, 0].min()
            prices = (
                f"{limit_words(ms)}:  {change_text(rows[:, 0].min(), best)}"
                for ms, rows in others.items()
            )
            cost = COST_WORDS[scene.pair[0]].lower()
            remarks.append("\n".join([f"The best {cost} IAE would change by:", *prices]))
        return remarks

    def _take_point(self, index: int) -> None:
        if self.scene:
            self._session.set_limits(self.scene.found.limits_for(index))

    def _take_mark(self, mark: Mark) -> None:
        if pick := next((pick for pick, name in PICK_NAMES.items() if name == mark.name), None):
            self._session.edit(pick=pick)
        elif mark.name == LEAST_TRAVEL and self.scene and self.scene.travel:
            least = self.scene.travel.least
            self._session.edit(pinned=least.pid(least.costs[:, 0].tolist().index(mark.at[0])))

    def _points(self) -> Front | None:
        scene = self.scene
        return None if scene is None else scene.travel.least if scene.travel else scene.found.front

    def _ask_where(self) -> None:
        def points() -> str | None:
            front = self._points()
            return None if front is None else front_csv(front)

        commands = self._commands
        commands.export(self.window(), "front", "CSV table", "csv", points, commands.done.emit)
