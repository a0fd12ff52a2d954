"""Multiloop PI: the matrix and the limits on the left, the tunings to choose from on the right."""

from collections.abc import Sequence
from functools import partial

from engine import TunedMultiloop, tune_multiloop
from engine.methods.multiloop import check_pairing
from engine.reports import multiloop_front_csv, steps_csv
from moot_gui.tasks.task import ReportProgress
from moot_gui.widgets.layouts import column, holder, tabs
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
    norm_of,
    pis_text,
    read_job,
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

    def build(self) -> None:
        self.grid, self.limits = GridCard(self), LimitsCard(self)
        self.files = MatrixFiles(self, self.grid.buttons)
        self.front = FrontTab(lambda norm: self.edit(norm=norm))
        self.front.diagrams.picked.connect(self._take_point)
        self.front.diagrams.mark_picked.connect(lambda _: self._take_pick("blt"))
        self.responses, self.figures = ResponsesTab(), FiguresTab()
        self.sheets = Sheets(self, self._take_pick)
        self.card.content.addWidget(self.sheets)

        pages = self.front, self.responses, self.figures
        self.tabs, self._pages = tabs(_TABS, "What to show of the tunings.", *pages)
        self.tabs.setExpanding(False)
        self.tabs.currentChanged.connect(lambda _: self.refresh())
        view = holder(column(self.tabs, (self._pages, 1), spacing=0))
        self.lay_out((self.grid, self.limits), view)
        self._least_width = self.side.minimumWidth()
        tip = "A row for each tuning"
        self.add_export("front", "&Front as CSV", tip, lambda r: multiloop_front_csv(r.design))
        self.add_curves_export(steps_csv)

    @property
    def page(self) -> dict[str, str]:
        return filled(super().page)

    def edit(self, gesture: str | None = None, /, **texts: str) -> None:
        """Change fields. A tuning that was chosen by hand goes with the search that found it."""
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
        page = self.page
        self.grid.show_state(page)
        self.side.setFixedWidth(max(self._least_width, self.grid.width_wanted))
        self.limits.show_state(page, self.work.error)
        self.sheets.show_state(page, result, current)
        if (tab := self._pages.currentWidget()) is self.front:
            self.front.show_result(result, current, norm_of(page))
        else:
            (self.responses if tab is self.responses else self.figures).show_result(result, current)

    def summary(self, result: TunedMultiloop) -> tuple[str, Sequence[str]]:
        loops, sheets = result.loops, result.sheets
        words = result.title + ", rounded for the block" * bool(sheets)
        words += f": Lcm {loops.Lcm:.2f} dB, Ms up to {max(loops.Ms):.2f}"
        standard = f"Standard form: {result.equation(0)}. {result.directions()}"
        return words, [result.equation(0) if sheets else standard]

    def _take_pick(self, pick: str) -> None:
        self.edit(pick=pick, point="", **({} if pick == "blt" else {"norm": pick}))

    def _take_point(self, index: int) -> None:
        if result := self.work.result:
            self.edit(pick="", point=pis_text(result.design.front[index]))
