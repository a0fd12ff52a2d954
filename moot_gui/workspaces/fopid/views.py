"""The tabs above the tuning."""

from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from engine.methods.fopid.controller import PAIRS
from engine.methods.fopid.results import FopidDesign
from engine.reports.fopid import FAIRNESS, ROOT_FORM, comparison_table, root_parts
from moot_gui import theme
from moot_gui.widgets.labels import LiveText, label
from moot_gui.workspaces.fopid.front import Fronts
from moot_gui.workspaces.fopid.radar import Radar
from moot_gui.workspaces.fopid.responses import FopidResponses
from moot_gui.workspaces.fopid.tables import TableView

_TIPS = {
    "Responses": "The fractional PID beside the best ordinary one.",
    "Comparison": "Their figures, and the global performance index.",
    "Trade-off": "The setpoint IAE against the load IAE, after optimising.",
    "Poles and zeros": "The controller as an ordinary transfer function, to build it from.",
}
_ROOTS_TIP = f"The transfer function is {ROOT_FORM}."


class Views(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[FopidDesign | None, str] = None, ""
        self.responses, self.radar, self.fronts = FopidResponses(), Radar(), Fronts()
        self.comparison = TableView("Comparison", "The simulator's figures. Lower is better.", 10)
        self.roots = [TableView("Poles and zeros", _ROOTS_TIP, PAIRS + 1) for _ in range(2)]
        self._titles = [label() for _ in self.roots]
        self._gains = [label(wrap=True) for _ in self.roots]
        self.readout = LiveText("", right=True)
        self.responses.cursor_moved.connect(lambda: self.readout.set(self.responses.readout()))
        self.nash = QPushButton("Back to the Nash pick")
        self.nash.setObjectName("fold")
        self.nash.setToolTip("The point with the largest product of the gains over the worst.")
        self.nash.hide()
        self.copy_roots, self.save_roots = QPushButton("Copy as CSV"), QPushButton("Save as CSV…")
        for button in (self.copy_roots, self.save_roots):
            button.setToolTip("Both sets of poles and zeros with their gains, to ten digits.")

        self.bar, pages = QTabBar(), QStackedWidget()
        self.bar.setDrawBase(False)
        pages.setObjectName("page")
        widgets: list[QWidget] = [self.responses, self._comparison_page(), self.fronts]
        widgets.append(self._roots_page())
        for (title, tip), page in zip(_TIPS.items(), widgets, strict=True):
            self.bar.setTabToolTip(self.bar.addTab(title), tip)
            pages.addWidget(page)
        self.bar.setToolTip("What to show.")
        self.bar.currentChanged.connect(pages.setCurrentIndex)
        column, top = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        top.setSpacing(8)
        for widget, stretch in ((self.bar, 0), (self.readout, 1), (self.nash, 0)):
            top.addWidget(widget, stretch)
        column.addLayout(top)
        column.addWidget(pages, 1)

    def show_design(self, found: FopidDesign | None, time_unit: str, current: bool) -> None:
        for view in (self.responses, self.radar, self.fronts):
            view.set_outdated(not current)
        for sheet in (self.comparison, *self.roots):
            sheet.set_outdated(not current)
        for widget in (self.copy_roots, self.save_roots, *self._gains):
            widget.setEnabled(current)
        self.responses.set_time_unit(time_unit)
        if found is None or (found, time_unit) == self._shown:
            return
        self._shown = found, time_unit
        self.responses.show_design(found)
        self.radar.show_shares(found.shares)
        self.comparison.show_table(comparison_table(found, time_unit))
        self.fronts.show_design(found)
        for place, (title, words, table) in enumerate(root_parts(found, time_unit)):
            self._titles[place].setText(title)
            self._gains[place].setText(words)
            self.roots[place].show_table(table)

    def _comparison_page(self) -> QWidget:
        grid = QGridLayout(page := QWidget())
        grid.addWidget(self.radar, 0, 0, 3, 1)
        grid.addWidget(self.comparison, 0, 1)
        grid.addWidget(label(FAIRNESS, "muted", wrap=True), 1, 1)
        grid.setRowStretch(2, 1)
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 3)
        return page

    def _roots_page(self) -> QWidget:
        grid, foot = QGridLayout(page := QWidget()), QHBoxLayout()
        grid.setHorizontalSpacing(24)
        for column, parts in enumerate(zip(self._titles, self._gains, self.roots, strict=True)):
            parts[0].setFont(theme.scaled_font(page, 1, bold=True))
            grid.setColumnStretch(column, 1)
            for row, part in enumerate(parts):
                grid.addWidget(part, row, column)
        grid.setRowStretch(2, 1)
        foot.setSpacing(6)
        foot.addWidget(label(f"Each is {ROOT_FORM}.", "muted"), 1)
        foot.addWidget(self.copy_roots)
        foot.addWidget(self.save_roots)
        grid.addLayout(foot, 3, 0, 1, 2)
        return page
