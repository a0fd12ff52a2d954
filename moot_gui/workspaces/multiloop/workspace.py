"""Multiloop PI: the matrix and the limits on the left, the tunings to choose from on the right."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QScrollArea, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from engine.methods.multiloop.pairing import check_pairing
from engine.methods.multiloop.results import NoTuning
from engine.reports.multiloop.tables import multiloop_front_csv, steps_csv
from engine.workflow.multiloop import TunedMultiloop, tune_multiloop
from moot_gui.commands import Commands
from moot_gui.session import Session
from moot_gui.tasks.task import ReportProgress
from moot_gui.workspaces.frame import Workspace
from moot_gui.workspaces.multiloop.figures import FiguresTab
from moot_gui.workspaces.multiloop.files import MatrixFiles
from moot_gui.workspaces.multiloop.front import FrontTab
from moot_gui.workspaces.multiloop.grid import GridCard
from moot_gui.workspaces.multiloop.limits import LimitsCard
from moot_gui.workspaces.multiloop.page import (
    SETTINGS,
    MultiloopJob,
    filled,
    grid_pairing,
    norm_of,
    point_text,
    read_job,
    repaired,
)
from moot_gui.workspaces.multiloop.responses import ResponsesTab
from moot_gui.workspaces.multiloop.sheets import Sheets

_TABS = {
    "Trade-off": "Every tuning that was found, to choose from.",
    "Responses": "The loops after a step in each setpoint, and in all at once.",
    "Figures": "The peaks and the step figures, beside those of BLT.",
}


class MultiloopWorkspace(Workspace[MultiloopJob, TunedMultiloop]):
    PAGE, TITLE = "multiloop", "Multiloop PI"

    def __init__(self, parent: QWidget, session: Session, commands: Commands) -> None:
        super().__init__(parent, session, commands)
        self.grid, self.limits = GridCard(self.bind), LimitsCard(self.bind)
        self.files = MatrixFiles(self, self.grid.buttons)
        self.front, self.responses, self.figures = FrontTab(), ResponsesTab(), FiguresTab()
        self.sheets = Sheets(session, self.bind)
        self.card.content.addWidget(self.sheets)
        self.lay_out((self.grid, self.limits), self._build_tabs())
        (self._side,) = (a for a in self.findChildren(QScrollArea) if a.isAncestorOf(self.grid))
        self._least_width = self._side.minimumWidth()
        self.add_export(
            "front",
            "&Front as CSV",
            "A row for each tuning",
            "csv",
            lambda r: multiloop_front_csv(r.design),
        )
        self.add_export("curves", "Plots as CS&V", "The points of every curve", "csv", steps_csv)

        self.grid.sizes.chosen.connect(lambda size: self.edit(size=str(size)))
        self.grid.units.chosen.connect(lambda unit: self.edit(time_unit=unit))
        self.grid.second_lags.clicked.connect(self.refresh)
        self.grid.repair.clicked.connect(lambda: self.edit(**repaired(self.page)))
        self.limits.relax.clicked.connect(self._relax)
        self.front.norms.chosen.connect(lambda norm: self.edit(norm=norm))
        self.front.diagrams.picked.connect(self._take_point)
        self.front.diagrams.mark_picked.connect(lambda _: self._take_pick("blt"))
        self.sheets.picks.chosen.connect(self._take_pick)
        self.sheets.loops.chosen.connect(self._show_loop)
        self.sheets.sheet.copied.connect(self.card.show_notice)

    @property
    def page(self) -> dict[str, str]:
        return filled(super().page)

    def edit(self, gesture: str | None = None, /, **texts: str) -> None:
        """A tuning that was chosen by hand goes with the search that it came from."""
        page = self.page
        changed = (name for name, text in texts.items() if text != page.get(name, ""))
        if any(name.startswith("G") or name in ("size", *SETTINGS) for name in changed):
            page["point"] = ""
        super().edit(gesture, **page | texts)

    def read(self) -> MultiloopJob:
        job = read_job(self.page, self.session.state.inputs)
        check_pairing(job["matrix"].matrix)
        return job

    @staticmethod
    def compute(job: MultiloopJob, report: ReportProgress) -> TunedMultiloop:
        return tune_multiloop(**job, progress=partial(report, "Searching"))

    def draw(self, result: TunedMultiloop | None, current: bool) -> None:
        page, error = self.page, self.work.error
        self.grid.show_state(page, grid_pairing(page), self.fault)
        self._side.setFixedWidth(max(self._least_width, self.grid.width_wanted))
        self.limits.show_state(page, self.fault, isinstance(error, NoTuning) and bool(error.relax))
        self.sheets.show_state(page, result, current, self.fault)
        if (tab := self._pages.currentWidget()) is self.front:
            self.front.show_result(result, current, norm_of(page))
        else:
            (self.responses if tab is self.responses else self.figures).show_result(result, current)

    def summary(self, result: TunedMultiloop) -> tuple[str, Sequence[str]]:
        loops, sheets = result.loops, result.sheets
        words = result.title + ", rounded for the block" * bool(sheets)
        words += f": Lcm {loops.Lcm:.2f} dB, Ms up to {max(loops.Ms):.2f}"
        lines = [result.equation(0)] if sheets else [
            f"Standard form: {result.equation(0)}. {result.directions()}"
        ]  # fmt: skip
        return words, lines

    def _build_tabs(self) -> QWidget:
        self.tabs, self._pages = QTabBar(), QStackedWidget()
        self.tabs.setDrawBase(False)
        self.tabs.setExpanding(False)
        self.tabs.setToolTip("What to show of the tunings.")
        self._pages.setObjectName("page")
        pages = self.front, self.responses, self.figures
        for (title, tip), page in zip(_TABS.items(), pages, strict=True):
            self.tabs.setTabToolTip(self.tabs.addTab(title), tip)
            self._pages.addWidget(page)
        self.tabs.currentChanged.connect(self._pages.setCurrentIndex)
        self.tabs.currentChanged.connect(lambda _: self.refresh())
        column = QVBoxLayout(view := QWidget())
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.tabs)
        column.addWidget(self._pages, 1)
        return view

    def _take_pick(self, pick: str) -> None:
        self.edit(pick=pick, point="", **({} if pick == "blt" else {"norm": pick}))

    def _take_point(self, index: int) -> None:
        if result := self.work.result:
            self.edit(pick="", point=point_text(result.design.front[index]))

    def _show_loop(self, loop: int) -> None:
        self.sheets.loop = loop
        self.refresh()

    def _relax(self) -> None:
        if isinstance(error := self.work.error, NoTuning):
            self.edit(**{name: f"{limit:g}" for name, limit in error.relax.items()})
