"""The sortable table of tunings."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QHeaderView, QTableWidget, QTableWidgetItem

from engine.workflow import CompareRow
from moot_gui import theme
from moot_gui.analysis.compare.columns import COLUMNS, texts_of

_STYLE = """QHeaderView::section { background: palette(base); color: palette(placeholder-text);
    border: none; border-bottom: 1px solid palette(mid); padding: 1px 3px }
QHeaderView::up-arrow, QHeaderView::down-arrow { image: none; width: 0 }"""
_KEYS = list(COLUMNS)
_WIDEST = "unstable"


class CompareTable(QTableWidget):
    """A table that writes only the rows that change, so that a slider's move repaints one."""

    sort_asked = Signal(str)
    """The key of the column whose heading was clicked."""
    selected = Signal()

    def __init__(self) -> None:
        super().__init__(0, len(COLUMNS))
        self.rows: list[CompareRow] = []
        self.chosen_name = ""
        """The name of the selected row, which is kept while that row is away."""
        self._ms = 0.0
        self._widths: dict[int, int] = {}
        """The width of each row's longest figure, so that no digit is cut off."""
        self._headings: tuple[str, str, bool, bool] | None = None
        self.setAccessibleName("Tunings compared")
        self.setToolTip("Click a heading to sort, and a row to find it on the front.")
        self.setStyleSheet(_STYLE)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        side, top = self.verticalHeader(), self.horizontalHeader()
        side.hide()
        side.setMinimumSectionSize(0)
        side.setDefaultSectionSize(self.fontMetrics().height() + 4)
        top.setHighlightSections(False)
        top.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        top.setSectionResizeMode(0, QHeaderView.ResizeMode.Fixed)
        top.resizeSection(0, self._width_of("uSORT2 PID, Ms 1.6"))
        figures = sum(column.brief for column in COLUMNS.values()) - 1
        self.setMinimumWidth(top.sectionSize(0) + figures * self._width_of(_WIDEST) + 20)
        top.sectionClicked.connect(lambda column: self.sort_asked.emit(_KEYS[column]))
        self.itemSelectionChanged.connect(self._on_selection)

    @property
    def chosen(self) -> CompareRow | None:
        return next((row for row in self.rows if row.name == self.chosen_name), None)

    def choose(self, name: str) -> None:
        self.setCurrentCell([row.name for row in self.rows].index(name), 0)

    def show_headings(self, unit: str, order: str, falling: bool, brief: bool) -> None:
        if (unit, order, falling, brief) == self._headings:
            return
        self._headings = unit, order, falling, brief
        for number, (key, column) in enumerate(COLUMNS.items()):
            arrow = ("↓ " if falling else "↑ ") if key == order else ""
            item = QTableWidgetItem(arrow + column.heading.format(unit))
            item.setToolTip(column.tip)
            item.setTextAlignment(_alignment(number) | Qt.AlignmentFlag.AlignBottom)
            self.setHorizontalHeaderItem(number, item)
            self.setColumnHidden(number, brief and not column.brief)

    def show_rows(self, rows: Sequence[CompareRow], ms: float, order: str, falling: bool) -> None:
        """Show the rows sorted by the column `order`. Those with no value there come last."""
        if order == "name":
            rows = sorted(rows, key=lambda row: row.name.lower(), reverse=falling)
            rows = sorted(rows, key=lambda row: row.is_rule)
        else:
            sign = -1 if falling else 1
            rows = sorted(rows, key=lambda row: sign * row.figures().get(order, sign * math.inf))
        old, self.rows = self.rows if ms == self._ms else [], list(rows)
        self._ms = ms
        self.blockSignals(True)
        self.setRowCount(len(rows))
        for number, row in enumerate(rows):
            if number >= len(old) or row != old[number]:
                self._write(number, row)
        widths = (self._widths[number] for number in range(len(rows)))
        self.horizontalHeader().setMinimumSectionSize(max([self._width_of(_WIDEST), *widths]))
        names = [row.name for row in rows]
        if self.chosen_name not in names:
            self.clearSelection()
        elif names != [row.name for row in old]:
            self.choose(self.chosen_name)
        self.blockSignals(False)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            for number, row in enumerate(getattr(self, "rows", ())):
                self._write(number, row)
        super().changeEvent(event)

    def _width_of(self, text: str) -> int:
        return self.fontMetrics().horizontalAdvance(text) + 9

    def _write(self, number: int, row: CompareRow) -> None:
        colours, font = theme.colours(), theme.scaled_font(self, 1, bold=not row.is_rule)
        warned = row.costs is None or row.exceeds(self._ms)
        texts = texts_of(row, self._ms)
        self._widths[number] = self._width_of(max(texts[1:], key=len))
        for column, text in enumerate(texts):
            if (item := self.item(number, column)) is None:
                self.setItem(number, column, item := QTableWidgetItem())
                item.setTextAlignment(_alignment(column) | Qt.AlignmentFlag.AlignVCenter)
            ink = colours.warning if warned and _KEYS[column] == "Ms" else colours.text
            item.setText(text)
            item.setForeground(QColor(colours.faint if row.outdated else ink))
            if column == 0:
                item.setFont(font)

    def _on_selection(self) -> None:
        items = self.selectedItems()
        self.chosen_name = self.rows[items[0].row()].name if items else ""
        self.selected.emit()


def _alignment(column: int) -> Qt.AlignmentFlag:
    return Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
