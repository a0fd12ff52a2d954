"""The tabs above the tuning."""

import itertools
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from moot_gui.commands import Commands
from moot_gui.panels.response import ResponseTab
from moot_gui.session import Session

if TYPE_CHECKING:
    from moot_gui.analysis.tab import AnalysisTab

TITLES = {
    "Response": "The closed loop after a step at time 0",
    "Trade-off": "The other tunings on offer",
    "Robustness": "The margins, and what happens if the model is wrong",
    "Compare": "The published rules beside this tuning",
}


class Tabs(QWidget):
    """Each tab has its own tools beside the bar. A tab is built when it is first opened, and only
    the one in view is kept up to date."""

    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__()
        self._session, self._commands = session, commands
        self.bar, self._tools, self._pages = QTabBar(), QStackedWidget(), QStackedWidget()
        self.response = ResponseTab(session, commands)
        self._tabs: dict[str, ResponseTab | AnalysisTab] = {}
        self._add("Response", self.response)

        self.bar.setDrawBase(False)
        self.bar.setUsesScrollButtons(False)
        self.bar.setToolTip("Views of the tuning.")
        self._pages.setObjectName("page")
        for index, (title, tip) in enumerate(TITLES.items()):
            keys = QKeySequence(f"Ctrl+{index + 1}")
            self.bar.addTab(title)
            self.bar.setTabToolTip(index, f"{tip} ({keys.toString()})")
            QShortcut(keys, self).activated.connect(partial(self.bar.setCurrentIndex, index))
        self.bar.currentChanged.connect(self._on_opened)
        for action in self.response.processes.values():  # its run is drawn there
            action.triggered.connect(lambda: self.open("Response"))

        column, top = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(top)
        top.addWidget(self.bar, 0, Qt.AlignmentFlag.AlignBottom)
        top.addWidget(self._tools, 1)
        column.addWidget(self._pages, 1)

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
            _chain([self.bar, *_stops(tab.tools), *_stops(tab)])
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
    """The widgets of `part` that the Tab key stops at, in their order."""
    stops, widget = [], part.nextInFocusChain()
    while widget and widget is not part:
        inside = part.isAncestorOf(widget) and not widget.focusProxy()
        if inside and widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
            stops.append(widget)
        widget = widget.nextInFocusChain()
    return stops


def _chain(widgets: list[QWidget]) -> None:
    """Left alone, widgets that are made late come last in the whole window."""
    for first, second in itertools.pairwise(widgets):
        QWidget.setTabOrder(first, second)
