"""Fractional PID: the plant and the method on the left, the tuning and its rival on the right."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtGui import QGuiApplication

from engine import Loop, TunedFopid, tune_fopid
from engine.methods.fopid import FIGURES, FOPID_EQUATION, RANGE, check_request
from engine.model import InputError, format_number, parse_numbers
from engine.reports import (
    direction_text,
    expected_text,
    fopid_curves_csv,
    fopid_front_csv,
    roots_csv,
    setting_rows,
    source_text,
    verdict_text,
)
from engine.workflow import method_loop
from moot_gui.tasks.task import ReportProgress
from moot_gui.widgets.layouts import add
from moot_gui.workspaces.fopid.method import OPTIMISE, MethodCard, read_level, read_way
from moot_gui.workspaces.fopid.views import Views
from moot_gui.workspaces.frame import PlantWorkspace


@dataclass(frozen=True)
class FopidJob:
    loop: Loop
    ms: float | str
    optimize: bool
    near: tuple[float, ...]
    """The degradations of the point that was picked, which keep their sense on another front."""


class FopidWorkspace(PlantWorkspace[FopidJob, TunedFopid]):
    PAGE, TITLE = "fopid", "Fractional PID"

    def build(self) -> None:
        super().build()
        self.method, self.views = MethodCard(self), Views()
        self.views.fronts.picked.connect(self._pick)
        self.views.nash.clicked.connect(lambda: self.edit(point=""))
        add(self.card.content, self.sheet, self.figures)
        self.lay_out((self.plant, self.method), self.views)
        self.add_curves_export(lambda found: fopid_curves_csv(found, self.unit))
        text, tip = "Poles and &zeros as CSV", "To build the controller from"
        self.add_export("poles", text, tip, lambda found: roots_csv(found, self.unit))
        self.add_export("front", "&Front as CSV", "A row a tuning", fopid_front_csv)
        self.views.save_roots.clicked.connect(self.saves["poles"].trigger)
        self.views.copy_roots.clicked.connect(self._copy_roots)

    def read(self) -> FopidJob:
        loop, page = method_loop(self.session.state.inputs, with_block=False), self.page
        ms, optimize, near = read_level(page), read_way(page) == OPTIMISE, []
        check_request(loop.request.plant, ms, optimize=optimize, scan=loop.request.scan)
        with contextlib.suppress(InputError):
            near = [min(max(x, 0), 1) for x in parse_numbers(page.get("point", ""), "point")]
        point = tuple(near) if optimize else ()
        return FopidJob(loop, RANGE if ms is None else ms, optimize, point)

    @staticmethod
    def compute(job: FopidJob, report: ReportProgress) -> TunedFopid:
        progress = partial(report, "Optimising")
        return tune_fopid(job.loop, job.ms, optimize=job.optimize, near=job.near, progress=progress)

    def draw(self, result: TunedFopid | None, current: bool) -> None:
        super().draw(result, current)
        self.method.show_state(self.page, self.fault)
        self.views.show_design(result, self.unit, current)
        self.views.nash.setVisible(bool(self.page.get("point")))
        if result is None:
            return
        self.sheet.show_rows(setting_rows(result.answer.fopid, self.unit), current)
        figures, gpi = result.answer.figures, result.gpi
        words = [f"{FIGURES[name]} {format_number(figures[name])}" for name in ("Ms", "Jsp", "Jld")]
        aside = f" (ordinary PID {gpi['pid']:.2f}; lower is better)" if "pid" in gpi else ""
        words.append(f"Global performance index {gpi['fopid']:.2f}")
        self.figures.set("     ".join(words), aside, "text" if current else "faint")

    def summary(self, result: TunedFopid) -> tuple[str, Sequence[str]]:
        form = f"{direction_text(result)} {FOPID_EQUATION}"
        remarks = form, verdict_text(result), expected_text(result)
        return source_text(result), [*filter(None, remarks)]

    def _pick(self, index: int) -> None:
        if (found := self.work.result) and found.front:
            place = " ".join(f"{x:.6f}" for x in found.front.degradation[index])
            self.edit(point=place * (index != found.front.nash))

    def _copy_roots(self) -> None:
        if found := self.work.result:
            QGuiApplication.clipboard().setText(roots_csv(found, self.unit))
            self.card.show_notice("Copied the poles and zeros.")
