"""The tabs above the tuning."""

from PySide6.QtCore import QLineF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from engine.export import Table
from engine.methods.fopid import PAIRS, FopidDesign
from engine.reports import FAIRNESS, ROOT_FORM, comparison_table, root_parts
from moot_gui import theme
from moot_gui.widgets import layouts
from moot_gui.widgets.buttons import button
from moot_gui.widgets.labels import LiveText, heading, label
from moot_gui.workspaces.fopid.front import Fronts
from moot_gui.workspaces.fopid.radar import Radar
from moot_gui.workspaces.fopid.responses import FopidResponses

_TIPS = {
    "Responses": "The fractional PID beside the best ordinary one.",
    "Comparison": "Their figures, and the global performance index.",
    "Trade-off": "The setpoint IAE against the load IAE, after optimising.",
    "Poles and zeros": "The controller as an ordinary transfer function, to build it from.",
}
_ROOTS_TIP = f"The transfer function is {ROOT_FORM}."


_PADDING = 5


class TableView(QWidget):
    """A painted table, which shrinks its text rather than cut a digit."""

    def __init__(self, name: str, tip: str, rows: int) -> None:
        super().__init__()
        self.table: Table | None = None
        self._outdated, self._rows = False, rows + 1
        self.setAccessibleName(name)
        self.setToolTip(tip)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

    def show_table(self, table: Table) -> None:
        self.table = table
        self.setAccessibleDescription("; ".join(map(" ".join, [table.head, *table.texts])))
        self.update()

    def set_outdated(self, outdated: bool) -> None:
        self._outdated = outdated
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(200, self._rows * (self.fontMetrics().height() + _PADDING))

    def paintEvent(self, event: QPaintEvent) -> None:
        if (table := self.table) is None:
            return
        colours, step = theme.colours(), min(self.height(), self.sizeHint().height()) / self._rows
        widths = [self.width() * share / sum(table.shares) for share in table.shares]
        with QPainter(self) as painter:
            for row, cells in enumerate([table.head, *table.texts]):
                painter.setPen(QColor(colours.grid if row else colours.border))
                below = (row + 1) * step - 1
                painter.drawLine(QLineF(0, below, self.width(), below))
                for column, text in enumerate(cells):
                    aside = not row or table.head[column] in ("Unit", "No.")
                    ink = colours.muted if aside else colours.text
                    font = theme.scaled_font(self, 1, bold=column == table.strong)
                    painter.setFont(theme.fitted_font(font, text, widths[column] - _PADDING))
                    painter.setPen(QColor(colours.faint if self._outdated else ink))
                    box = QRectF(sum(widths[:column]), row * step, widths[column], step)
                    painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)


class Views(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[FopidDesign | None, str] = None, ""
        self.responses, self.radar, self.fronts = FopidResponses(), Radar(), Fronts()
        self.comparison = TableView("Comparison", "The simulator's figures. Lower is better.", 10)
        self.roots = [TableView("Poles and zeros", _ROOTS_TIP, PAIRS + 1) for _ in range(2)]
        self._titles = [heading() for _ in self.roots]
        self._gains = [label(wrap=True) for _ in self.roots]
        self.readout = LiveText("", right=True)
        self.responses.cursor_moved.connect(lambda: self.readout.set(self.responses.readout()))
        tip = "The point with the largest product of the gains over the worst."
        self.nash = button("Back to the Nash pick", tip, style="fold")
        self.nash.hide()
        tip = "Both sets of poles and zeros with their gains, to ten digits."
        self.copy_roots, self.save_roots = button("Copy as CSV", tip), button("Save as CSV…", tip)

        pages = self.responses, self._comparison_page(), self.fronts, self._roots_page()
        self.bar, stack = layouts.tabs(_TIPS, "What to show.", *pages)
        top = layouts.row(self.bar, (self.readout, 1), self.nash, spacing=8)
        layouts.column(top, (stack, 1), on=self, spacing=0)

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
        layouts.add_column(grid, 1, self.comparison, label(FAIRNESS, "muted", wrap=True), stretch=3)
        grid.setRowStretch(2, 1)
        grid.setColumnStretch(0, 2)
        return page

    def _roots_page(self) -> QWidget:
        grid = QGridLayout(page := QWidget())
        grid.setHorizontalSpacing(24)
        for place, parts in enumerate(zip(self._titles, self._gains, self.roots, strict=True)):
            layouts.add_column(grid, place, *parts, stretch=1)
        grid.setRowStretch(2, 1)
        form = label(f"Each is {ROOT_FORM}.", "muted")
        foot = layouts.row((form, 1), self.copy_roots, self.save_roots, spacing=6)
        grid.addLayout(foot, 3, 0, 1, 2)
        return page
