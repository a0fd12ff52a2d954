"""Goal attainment: the plant and the goals on the left, the compromise on the right."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame

from engine import Goals, Loop, TunedGoal, tune_goal
from engine.blocks import standard_rows
from engine.model import EQUATION, action_text, format_number
from engine.reports import responses_csv, series_text
from engine.workflow import method_loop
from moot_gui.panels.block_bar import BlockBar
from moot_gui.plots.response_figure import ResponseFigure
from moot_gui.tasks.task import ReportProgress
from moot_gui.widgets.labels import LiveText
from moot_gui.widgets.layouts import add, column
from moot_gui.workspaces.frame import PlantWorkspace
from moot_gui.workspaces.goal.bars import Bars
from moot_gui.workspaces.goal.levels import LevelsCard, read_goals

GoalJob = tuple[Loop, Goals]


class GoalWorkspace(PlantWorkspace[GoalJob, TunedGoal]):
    PAGE, TITLE = "goal", "Goal attainment"

    def build(self) -> None:
        super().build()
        self.levels, self.bar = LevelsCard(self), BlockBar(self.session)
        self.bars, self.figure, self.readout = Bars(), ResponseFigure(), LiveText("", right=True)
        self.figure.cursor_moved.connect(lambda: self.readout.set(self.figure.readout()))
        view = QFrame()
        view.setObjectName("card")
        column(self.bars, self.readout, (self.figure, 1), on=view, margins=(4, 4, 4, 4), spacing=0)
        add(self.card.content, self.bar, self.sheet, self.figures)
        self.lay_out((self.plant, self.levels), view)
        self.add_curves_export(lambda tuned: responses_csv({"new": tuned.curves}, tuned.loop.unit))

    def read(self) -> GoalJob:
        return method_loop(self.session.state.inputs, with_block=True), read_goals(self.page)

    @staticmethod
    def compute(job: GoalJob, report: ReportProgress) -> TunedGoal:
        return tune_goal(*job)

    def draw(self, result: TunedGoal | None, current: bool) -> None:
        super().draw(result, current)
        self.bar.refresh()
        self.levels.reset.setVisible(bool(self.page))
        self.bars.show_result(result.found if result else None, current)
        self.figure.set_outdated(not current)
        if result is None:
            return
        evaluation, unit = result.evaluation, self.unit
        self.figure.show_curves({"new": result.curves}, result.curves.duration)
        self.figure.set_time_unit(unit)
        rows = result.sheet.rows if result.sheet else standard_rows(evaluation.pid, unit)
        self.sheet.show_rows(rows, current)
        if (costs := evaluation.costs) and (margins := evaluation.margins):
            self.figures.set(
                f"Ms {costs.Ms:.2f}     Phase margin {margins.phase:.1f}°     Gain margin "
                f"{margins.gain:.2f}     Delay margin {format_number(margins.delay, 3)} {unit}     "
                f"IAE: setpoint {format_number(costs.Jr)}, input disturbance "
                f"{format_number(costs.Jdi)}",
                tone="text" if current else "faint",
            )

    def summary(self, result: TunedGoal) -> tuple[str, Sequence[str]]:
        sheet, kind = result.sheet, "PID" if result.found.series.Td else "PI"
        words = f"The best compromise: a {kind} with z = {result.found.z:z.2f}"
        words += ". The bars are before the block's filter and rounding" * bool(sheet)
        standard = f"{action_text(result.evaluation.pid)} Standard form: {EQUATION}"
        lines = [sheet.direction, sheet.equation] if sheet else [standard]
        return words, [*lines, *filter(None, [series_text(result)])]
