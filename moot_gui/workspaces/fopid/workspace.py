"""Fractional PID: the plant and the method on the left, the tuning and its rival on the right."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from engine.export.document import Document
from engine.methods.fopid.controller import EQUATION
from engine.methods.fopid.results import FIGURES, FopidDesign
from engine.methods.fopid.rules import Level, check_request
from engine.model.errors import InputError
from engine.model.numbers import format_number, not_negative, parse_numbers
from engine.model.process import Process
from engine.reports import fopid as export
from engine.workflow.fields import Fields
from moot_gui.commands import Commands
from moot_gui.panels.binding import bind_field
from moot_gui.panels.plant import PlantPanel
from moot_gui.session import Session
from moot_gui.tasks.task import ReportProgress
from moot_gui.widgets.labels import LiveText
from moot_gui.workspaces.block_sheet import BlockSheet
from moot_gui.workspaces.fopid.method import OPTIMISE, MethodCard, read_level, read_way
from moot_gui.workspaces.fopid.views import Views
from moot_gui.workspaces.frame import Workspace


@dataclass(frozen=True)
class FopidJob:
    plant: Process
    plant_notes: tuple[str, ...]
    ms: Level
    optimize: bool
    scan: float
    near: tuple[float, ...]
    """The degradations of the point that was picked, which keep their sense on another front."""


class FopidWorkspace(Workspace[FopidJob, FopidDesign]):
    PAGE, TITLE = "fopid", "Fractional PID"

    def __init__(self, parent: QWidget, session: Session, commands: Commands) -> None:
        super().__init__(parent, session, commands)
        self.plant = PlantPanel(session, self.from_trend)
        self.method, self.views = MethodCard(self.edit, self.bind), Views()
        bind_field(self.method.scan, session, "scan")
        self.views.fronts.picked.connect(self._pick)
        self.views.nash.clicked.connect(lambda: self.edit(point=""))
        self.sheet = BlockSheet()
        self.sheet.copied.connect(self.card.show_notice)
        self.figures = LiveText("", "The simulator's figures for the settings above.")
        for widget in (self.sheet, self.figures):
            self.card.content.addWidget(widget)
        self.lay_out((self.plant, self.method), self.views)
        self.add_export(
            "curves", "Plots as CS&V", "The points of every curve", "csv",
            lambda found: export.curves_csv(found, self._unit),
        )  # fmt: skip
        self.add_export(
            "poles", "Poles and &zeros as CSV", "To build the controller from", "csv",
            lambda found: export.roots_csv(found, self._unit),
        )  # fmt: skip
        self.add_export("front", "&Front as CSV", "A row a tuning", "csv", export.front_csv)
        self.views.save_roots.clicked.connect(self.saves["poles"].trigger)
        self.views.copy_roots.clicked.connect(self._copy_roots)

    def read(self) -> FopidJob:
        plant, fields, page = self.valid_plant(), Fields(), self.page
        scan = fields.optional(self.session.state.inputs.scan, "scan", not_negative) or 0.0
        if fields.errors:
            raise InputError(*next(iter(fields.errors.items())))
        ms, optimize, near = read_level(page), read_way(page) == OPTIMISE, []
        check_request(plant, ms, optimize=optimize, scan=scan)
        with contextlib.suppress(InputError):
            near = [min(max(x, 0), 1) for x in parse_numbers(page.get("point", ""), "point")]
        notes = (*plant.notes, *self.plant_warnings)
        return FopidJob(plant, notes, ms, optimize, scan, tuple(near))

    @staticmethod
    def compute(job: FopidJob, report: ReportProgress) -> FopidDesign:
        from engine.methods.fopid.design import design

        found = design(
            job.plant,
            job.ms,
            optimize=job.optimize,
            scan=job.scan,
            near=job.near,
            progress=lambda done, total: report("Optimising", done / total),
        )
        return replace(found, notes=tuple(dict.fromkeys((*job.plant_notes, *found.notes))))

    def draw(self, result: FopidDesign | None, current: bool) -> None:
        self.plant.refresh()
        self.method.show_state(self.page, self.session.state.inputs.scan, self.fault)
        self.method.scan_unit.setText(self._unit)
        self.views.show_design(result, self._unit, current)
        self.views.nash.setVisible(bool(self.page.get("point")))
        if result is None:
            return
        self.sheet.show_rows(export.setting_rows(result.answer.fopid, self._unit), current)
        figures, gpi = result.answer.figures, result.gpi
        words = [f"{FIGURES[name]} {format_number(figures[name])}" for name in ("Ms", "Jsp", "Jld")]
        aside = f" (ordinary PID {gpi['pid']:.2f}; lower is better)" if "pid" in gpi else ""
        words.append(f"Global performance index {gpi['fopid']:.2f}")
        self.figures.set("     ".join(words), aside, "text" if current else "faint")

    def summary(self, result: FopidDesign) -> tuple[str, Sequence[str], Sequence[str]]:
        form = f"{export.direction_text(result)} {EQUATION}"
        remarks = form, export.verdict_text(result), export.expected_text(result)
        return export.source_text(result), result.notes, [*filter(None, remarks)]

    def document(self, result: FopidDesign, tag: str, remarks: str) -> Document:
        return export.fopid_document(result, self._unit, tag, remarks)

    def content(self, result: FopidDesign) -> dict[str, Any]:
        return result.to_dict()

    def copy_text(self, result: FopidDesign) -> str:
        return export.settings_text(result, self._unit)

    @property
    def _unit(self) -> str:
        return self.session.state.inputs.time_unit

    def _pick(self, index: int) -> None:
        if (found := self.work.result) and found.front:
            place = " ".join(f"{x:.6f}" for x in found.front.degradation[index])
            self.edit(point=place * (index != found.front.nash))

    def _copy_roots(self) -> None:
        if found := self.work.result:
            QGuiApplication.clipboard().setText(export.roots_csv(found, self._unit))
            self.card.show_notice("Copied the poles and zeros.")
