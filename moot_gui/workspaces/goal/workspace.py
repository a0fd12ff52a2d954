"""Goal attainment: the plant and the goals on the left, the compromise on the right."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from engine.blocks.sheet import standard_rows
from engine.methods.goal.goals import Goals
from engine.model.numbers import format_number
from engine.model.pid import EQUATION, action_text
from engine.reports.goal import series_text
from engine.reports.points import responses_csv
from engine.workflow.goal import TunedGoal, tune_goal
from engine.workflow.loop import Loop
from engine.workflow.read import method_loop
from moot_gui.commands import Commands
from moot_gui.panels.binding import bind_field
from moot_gui.panels.block_bar import BlockBar
from moot_gui.panels.plant import PlantPanel
from moot_gui.plots.response_figure import ResponseFigure
from moot_gui.session import Session
from moot_gui.tasks.task import ReportProgress
from moot_gui.terms import shown
from moot_gui.widgets.labels import LiveText
from moot_gui.workspaces.block_sheet import BlockSheet
from moot_gui.workspaces.frame import Workspace
from moot_gui.workspaces.goal.bars import Bars
from moot_gui.workspaces.goal.levels import LevelsCard, read_goals

GoalJob = tuple[Loop, Goals]


class GoalWorkspace(Workspace[GoalJob, TunedGoal]):
    PAGE, TITLE = "goal", "Goal attainment"

    def __init__(self, parent: QWidget, session: Session, commands: Commands) -> None:
        super().__init__(parent, session, commands)
        self.plant, self.levels = PlantPanel(session, self.from_trend), LevelsCard(self.bind)
        bind_field(self.levels.scan, session, "scan")
        self.levels.reset.clicked.connect(lambda: self.edit(**dict.fromkeys(self.page, "")))
        self.bars, self.figure, self.readout = Bars(), ResponseFigure(), LiveText("", right=True)
        self.figure.cursor_moved.connect(lambda: self.readout.set(self.figure.readout()))
        view = QFrame()
        view.setObjectName("card")
        column = QVBoxLayout(view)
        column.setContentsMargins(4, 4, 4, 4)
        column.setSpacing(0)
        for part, stretch in ((self.bars, 0), (self.readout, 0), (self.figure, 1)):
            column.addWidget(part, stretch)

        self.bar, self.sheet = BlockBar(session), BlockSheet()
        self.sheet.copied.connect(self.card.show_notice)
        self.figures = LiveText("", "The simulator's figures for the settings above.")
        for widget in (self.bar, self.sheet, self.figures):
            self.card.content.addWidget(widget)
        self.lay_out((self.plant, self.levels), view)
        self.add_export(
            "curves", "Plots as CS&V", "The points of every curve", "csv",
            lambda record: responses_csv({"new": record.curves}, record.loop.unit),
        )  # fmt: skip

    def read(self) -> GoalJob:
        return method_loop(self.session.state.inputs, with_block=True), read_goals(self.page)

    @staticmethod
    def compute(job: GoalJob, report: ReportProgress) -> TunedGoal:
        return tune_goal(*job)

    def draw(self, result: TunedGoal | None, current: bool) -> None:
        inputs, fault = self.session.state.inputs, self.fault
        self.plant.refresh()
        self.bar.refresh()
        self.levels.show_state(self.page, fault)
        self.levels.scan.show_state(
            inputs.scan, shown(fault) if fault and fault.field == "scan" else ""
        )
        self.levels.scan_unit.setText(inputs.time_unit)
        self.bars.show_result(result.found if result else None, current)
        self.figure.set_outdated(not current)
        if result is None:
            return
        evaluation, unit = result.evaluation, inputs.time_unit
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
        lines = [sheet.direction, sheet.equation] if sheet else [
            f"{action_text(result.evaluation.pid)} Standard form: {EQUATION}"
        ]  # fmt: skip
        return words, [*lines, *filter(None, [series_text(result)])]
