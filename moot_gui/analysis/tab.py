"""What the three tabs share."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from moot_gui.analysis.feed import Feed
from moot_gui.panels.banner import Banner
from moot_gui.session import Session
from moot_gui.state.job import Failure
from moot_gui.tasks.runner import Report
from moot_gui.tasks.worker import Phase
from moot_gui.widgets.choice import Choice
from moot_gui.widgets.drop_down import DropDown
from moot_gui.widgets.labels import LiveText

Job = TypeVar("Job")
Result = TypeVar("Result")

_REST_MS = 150


class AnalysisTab(QWidget):
    """Its entries are the page `page` of the inputs. The subclass fills `body` and `tool_row`."""

    def __init__(self, session: Session, page: str, views: Sequence[tuple[str, str, str]]) -> None:
        super().__init__()
        self._session, self._page = session, page
        self._feeds: list[Feed[Any, Any]] = []
        self.banner = Banner(session)
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(4, 4, 4, 0)
        self.body.setSpacing(4)
        self.body.addWidget(self.banner)

        self.status = LiveText("", right=True)
        self.tools = QWidget()
        """The tab's own controls, which stand beside the tab bar."""
        self.tool_row = QHBoxLayout(self.tools)
        self.tool_row.setContentsMargins(8, 0, 4, 3)
        self.tool_row.addWidget(self.status, 1)
        self.view, self.views = views[0][0], Choice(views)
        """Which view is shown is no part of the loop, so it is neither saved nor undone."""
        self.views.chosen.connect(self.show_view)
        self.tool_row.addWidget(self.views)

    @property
    def settled(self) -> bool:
        """Nothing more will come for the present inputs."""
        return self._session.settled and not any(feed.busy for feed in self._feeds)

    def show_view(self, view: str) -> None:
        self.view = view
        self.refresh()

    def refresh(self) -> None:
        self.views.select(self.view)
        self.banner.refresh()
        self._show()
        self.status.set(next(filter(None, (f.progress for f in self._feeds)), ""), tone="muted")

    def stop(self) -> None:
        for feed in self._feeds:
            feed.stop()

    def _show(self) -> None:
        raise NotImplementedError

    def _feed(
        self, work: Callable[[Job, Report], Result], rest_ms: int = _REST_MS, patience: float = 0
    ) -> Feed[Job, Result]:
        feed = Feed(self._session, work, self, self._on_news, rest_ms, patience)
        self._feeds.append(feed)
        return feed

    def _on_news(self) -> None:
        if self.isVisible():
            self.refresh()

    def _bind(self, control: Choice | DropDown, field: str) -> None:
        control.chosen.connect(lambda value: self._session.edit_page(self._page, **{field: value}))

    def _chosen(self, control: Choice | DropDown, field: str) -> str:
        """Show a field of the page on its control. Any text but an option's means the first."""
        if isinstance(control, Choice):
            options = [str(value) for value in control.buttons]
        else:
            options = [str(control.itemData(row)) for row in range(control.count())]
        text = self._session.state.inputs.page(self._page).get(field, "")
        value = text if text in options else options[0]
        control.select(value)
        return value

    def _obstacle(self, *feeds: Feed[Any, Any]) -> str:
        """Why a figure of these feeds is missing or faded, unless the banner says so."""
        state, phase = self._session.state, self._session.worker.phase
        if state.reading.job is None:
            return "Correct the marked field to see this."
        if phase is not Phase.READY:
            return "Waiting for the simulator…"
        faults = (feed.fault for feed in feeds if not isinstance(state.reply, Failure))
        return next(filter(None, faults), "")
