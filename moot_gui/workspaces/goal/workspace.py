"""Goal attainment: the plant and the goals on the left, the compromise on the right."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from engine.blocks.target import Target
from engine.export.document import Document
from engine.methods.goal.goals import Goals
from engine.model.errors import InputError
from engine.model.numbers import format_number, not_negative
from engine.model.pid import EQUATION, action_text
from engine.model.process import Process
from engine.reports.goal import GoalRecord, goal_record
from engine.reports.settings import standard_rows
from engine.reports.text import responses_csv
from engine.workflow.fields import Fields
from moot_gui.commands import Commands
from moot_gui.panels.binding import bind_field
from moot_gui.panels.block_bar import BlockBar
from moot_gui.panels.plant import PlantPanel
from moot_gui.plots.response_figure import ResponseFigure
from moot_gui.session import Session
from moot_gui.state.blocks import read_target
from moot_gui.tasks.task import ReportProgress
from moot_gui.widgets.labels import LiveText
from moot_gui.workspaces.block_sheet import BlockSheet
from moot_gui.workspaces.frame import Workspace
from moot_gui.workspaces.goal.bars import Bars
from moot_gui.workspaces.goal.levels import LevelsCard, read_goals


@dataclass(frozen=True)
class GoalJob:
    plant: Process
    plant_notes: tuple[str, ...]
    goals: Goals
    scan: float
    time_unit: str
    target: Target | None


class GoalWorkspace(Workspace[GoalJob, GoalRecord]):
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
            lambda record: responses_csv({"new": record.curves}, record.time_unit),
        )  # fmt: skip

    def read(self) -> GoalJob:
        inputs, plant, fields = self.session.state.inputs, self.valid_plant(), Fields()
        scan = fields.optional(inputs.scan, "scan", not_negative) or 0.0
        target = read_target(inputs, fields, scan)
        if fields.errors:
            raise InputError(*next(iter(fields.errors.items())))
        notes = (*plant.notes, *self.plant_warnings)
        return GoalJob(plant, notes, read_goals(self.page), scan, inputs.time_unit, target)

    @staticmethod
    def compute(job: GoalJob, report: ReportProgress) -> GoalRecord:
        from engine.methods.goal.attain import attain

        found = attain(job.plant, job.goals, scan=job.scan)
        found = replace(found, notes=tuple(dict.fromkeys((*job.plant_notes, *found.notes))))
        return goal_record(found, job.time_unit, job.target)

    def draw(self, result: GoalRecord | None, current: bool) -> None:
        inputs, fault = self.session.state.inputs, self.fault
        self.plant.refresh()
        self.bar.refresh()
        self.levels.show_state(self.page, fault)
        self.levels.scan.show_state(
            inputs.scan, str(fault) if fault and fault.field == "scan" else ""
        )
        self.levels.scan_unit.setText(inputs.time_unit)
        self.bars.show_result(result.found if result else None, current)
        self.figure.set_outdated(not current)
        if result is None:
            return
        evaluation, unit = result.evaluation, result.time_unit
        self.figure.show_curves({"current": result.curves}, result.curves.duration)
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

    def summary(self, result: GoalRecord) -> tuple[str, Sequence[str], Sequence[str]]:
        sheet, kind = result.sheet, "PID" if result.found.series.Td else "PI"
        words = f"The best compromise: a {kind} with z = {result.found.z:z.2f}"
        words += ". The bars are before the block's filter and rounding" * bool(sheet)
        lines = [sheet.direction, sheet.equation] if sheet else [
            f"{action_text(result.evaluation.pid)} Standard form: {EQUATION}"
        ]  # fmt: skip
        remarks = sheet.remarks if sheet else ()
        warnings = [note for note in result.warnings if note not in remarks]
        return words, warnings, [*lines, *filter(None, [result.series_text()]), *remarks]

    def document(self, result: GoalRecord, tag: str, remarks: str) -> Document:
        return result.document(tag, remarks)

    def content(self, result: GoalRecord) -> dict[str, Any]:
        return result.to_dict()

    def copy_text(self, result: GoalRecord) -> str:
        return result.settings_text()
