"""The tabs above the tuning."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QStackedWidget, QWidget

from moot_gui.commands import Commands
from moot_gui.panels.response import ResponseTab
from moot_gui.session import Session
from moot_gui.widgets.layouts import column, row, set_tab_order, tabs

if TYPE_CHECKING:
    from moot_gui.analysis.tab import AnalysisTab

TITLES = {
    "Response": "The closed loop after a step at time 0",
    "Trade-off": "The other tunings on offer",
    "Robustness": "The margins, and what happens if the model is wrong",
    "Compare": "The published rules beside this tuning",
}


class Tabs(QWidget):
    """The tabs and their tools. Each is built when first opened, and updated only while in view."""

    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__()
        self._session, self._commands = session, commands
        tips = {title: f"{tip} (Ctrl+{n})" for n, (title, tip) in enumerate(TITLES.items(), 1)}
        (self.bar, self._pages), self._tools = tabs(tips, "Views of the tuning."), QStackedWidget()
        self.response = ResponseTab(session, commands)
        self._tabs: dict[str, ResponseTab | AnalysisTab] = {}
        self._add("Response", self.response)

        self.bar.setUsesScrollButtons(False)
        for index in range(len(TITLES)):
            keys = QKeySequence(f"Ctrl+{index + 1}")
            QShortcut(keys, self).activated.connect(partial(self.bar.setCurrentIndex, index))
        self.bar.currentChanged.connect(self._on_opened)
        for action in self.response.processes.values():  # its run is drawn there
            action.triggered.connect(lambda: self.open("Response"))

        top = row(self.bar, (self._tools, 1))
        top.setAlignment(self.bar, Qt.AlignmentFlag.AlignBottom)
        column(top, (self._pages, 1), on=self, spacing=0)

    @property
    def current(self) -> "ResponseTab | AnalysisTab":
        return self._tabs[self.bar.tabText(self.bar.currentIndex())]

    def open(self, title: str) -> "ResponseTab | AnalysisTab":
        self.bar.setCurrentIndex(list(TITLES).index(title))
        return self.current

    def refresh(self) -> None:
        self.current.refresh()

    def _on_opened(self, index: int) -> None:
        if (title := self.bar.tabText(index)) not in self._tabs:
            tab = self._build(title)
            self._add(title, tab)
            # Left alone, widgets that are made late come last in the whole window.
            set_tab_order(self.bar, *_stops(tab.tools), *_stops(tab))
        self._tools.setCurrentWidget(self.current.tools)
        self._pages.setCurrentWidget(self.current)
        self.refresh()

    def _add(self, title: str, tab: "ResponseTab | AnalysisTab") -> None:
        self._tabs[title] = tab
        self._tools.addWidget(tab.tools)
        self._pages.addWidget(tab)

    def _build(self, title: str) -> "AnalysisTab":
        if title == "Trade-off":
            from moot_gui.analysis.tradeoff.tab import TradeOffTab

            return TradeOffTab(self._session, self._commands)
        if title == "Robustness":
            from moot_gui.analysis.robustness.tab import RobustnessTab

            return RobustnessTab(self._session)
        from moot_gui.analysis.compare.tab import CompareTab

        return CompareTab(self._session)


def _stops(part: QWidget) -> list[QWidget]:
    """Return the widgets of `part` that the Tab key stops at, in their order."""
    stops, widget = [], part.nextInFocusChain()
    while widget and widget is not part:
        inside = part.isAncestorOf(widget) and not widget.focusProxy()
        if inside and widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
            stops.append(widget)
        widget = widget.nextInFocusChain()
    return stops
