"""What the three analysis tabs share: their background tasks, views and saved options."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVarTuple

from PySide6.QtWidgets import QWidget

from engine.model import Evaluation
from engine.workflow import CURRENT, PINNED, FrontInputs
from moot_gui.panels.banner import Banner
from moot_gui.session import Session
from moot_gui.state.job import Answer, Failure, TuneJob
from moot_gui.state.loop import LoopState
from moot_gui.tasks.simulator import Phase
from moot_gui.tasks.task import ReportProgress, Result, Task, fault
from moot_gui.widgets.buttons import ButtonRow
from moot_gui.widgets.fields import DropDown
from moot_gui.widgets.labels import LiveText
from moot_gui.widgets.layouts import column, row

Arguments = TypeVarTuple("Arguments")

_REST_MS = 150
_KEPT = 8


class AnalysisTab(QWidget):
    """A tab whose entries are the page `page` of the inputs. It fills `body` and `tool_row`."""

    def __init__(self, session: Session, page: str, views: Sequence[tuple[str, str, str]]) -> None:
        super().__init__()
        self._session, self._page = session, page
        self._tasks: list[Task[Any, Any]] = []
        self.banner = Banner(session)
        self.body = column(self.banner, on=self, margins=(4, 4, 4, 0), spacing=4)

        self.status = LiveText("", right=True)
        self.tools = QWidget()
        """The tab's own controls, which stand beside the tab bar."""
        self.view, self.views = views[0][0], ButtonRow(views, self.show_view)
        """Which view is shown is no part of the loop, so it is neither saved nor undone."""
        self.tool_row = row((self.status, 1), self.views, on=self.tools, margins=(8, 0, 4, 3))

    @property
    def settled(self) -> bool:
        """Whether nothing more will come for the present inputs."""
        return self._session.settled and not any(task.busy for task in self._tasks)

    def show_view(self, view: str) -> None:
        self.view = view
        self.refresh()

    def refresh(self) -> None:
        self.views.select(self.view)
        self.banner.refresh()
        self._show()
        self._show_progress()

    def _show_progress(self) -> None:
        doing, share = next((t.progress for t in self._tasks if t.progress[0]), ("", 0.0))
        done = f" {100 * share:.0f} %" if share else ""
        self.status.set(doing and f"{doing}…{done}", tone="muted")

    def _show(self) -> None:
        raise NotImplementedError

    def _task(
        self,
        find: Callable[[*Arguments, Callable[[float], None]], Result],
        doing: str = "",
        rest_ms: int = _REST_MS,
        patience: float = 0,
    ) -> Task[tuple[*Arguments], Result]:
        """Make a task whose job is the arguments of `find`. The status names it as `doing`."""

        def compute(job: tuple[*Arguments], report: ReportProgress) -> Result:
            report(doing, 0)
            return find(*job, partial(report, doing))

        simulator = self._session.simulator
        task = Task(self, compute, simulator, rest_ms=rest_ms, patience=patience, kept=_KEPT)
        task.changed.connect(self._on_news)
        task.progressed.connect(self._show_progress)
        self._tasks.append(task)
        return task

    def _on_news(self) -> None:
        if self.isVisible():
            self.refresh()

    def _chosen(self, control: ButtonRow | DropDown, field: str) -> str:
        """Show a field of the page on its control. Any text but an option's means the first."""
        if isinstance(control, ButtonRow):
            options = [str(value) for value in control.buttons]
        else:
            options = [str(control.itemData(index)) for index in range(control.count())]
        text = self._session.state.inputs.page(self._page).get(field, "")
        value = text if text in options else options[0]
        control.select(value)
        return value

    def _obstacle(self, *tasks: Task[Any, Any]) -> str:
        """Return why these tasks' figure is missing or faded, unless the banner says so."""
        state, phase = self._session.state, self._session.simulator.phase
        if state.reading.job is None:
            return "Correct the marked field to see this."
        if phase is not Phase.READY:
            return "Waiting for the simulator…"
        faults = (fault(task) for task in tasks if not isinstance(state.reply, Failure))
        return next(filter(None, faults), "")


def front_inputs(job: TuneJob | None) -> FrontInputs | None:
    return FrontInputs.of(job.loop.request, job.loop.target) if job else None


def answer_on_front(state: LoopState) -> Answer | None:
    """Return the answer, or while it is awaited the last one, if that was for the same front."""
    old = state.outdated
    return old if old and front_inputs(old.job) == front_inputs(state.reading.job) else state.answer


def given_tunings(answer: Answer) -> dict[str, Evaluation]:
    """Return the current and the pinned tuning by name, where there are such."""
    current = {CURRENT: answer.tuning.current.evaluation} if answer.tuning.current else {}
    return current | ({PINNED: answer.pinned} if answer.pinned else {})
