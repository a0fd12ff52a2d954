"""The figures of the chosen tuning and of BLT."""

from PySide6.QtWidgets import QWidget

from engine import TunedMultiloop
from engine.export import Table
from engine.reports import PEAK_WORDS, STEP_WORDS, loop_table, step_table
from moot_gui.widgets import layouts
from moot_gui.widgets.labels import LiveText, label


class TableView(QWidget):
    """Shows a report's table, with a fainter second value in each cell that has one."""

    def __init__(self, tip: str) -> None:
        super().__init__()
        self.setToolTip(tip)
        self.cells: dict[tuple[int, int], LiveText] = {}
        self._grid = layouts.grid(self, down=4)

    def show_table(self, table: Table, beside: Table | None, current: bool) -> None:
        texts = [list(table.head), *table.texts]
        others = [list(table.head), *beside.texts] if beside else texts
        for row, line in enumerate(texts):
            for column, text in enumerate(line):
                if (row, column) not in self.cells:
                    self.cells[row, column] = LiveText("", bold=row == 0)
                    self._grid.addWidget(self.cells[row, column], row, column)
                    self._grid.setColumnStretch(column, round(10 * table.shares[column]))
                other = others[row][column]
                aside = f"  ({other})" if beside and row and column and other != "–" else ""
                self.cells[row, column].set(text, aside, "text" if current else "faint")
        for (row, _), cell in self.cells.items():
            cell.setVisible(row < len(texts))


class FiguresTab(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.tunings, self.steps = TableView(PEAK_WORDS), TableView(STEP_WORDS)
        self._words = label(tone="muted", wrap=True)
        parts = self.tunings, self.steps, self._words, layouts.STRETCH
        content = layouts.holder(layouts.column(*parts, margins=(8, 6, 8, 4), spacing=12))
        layouts.row(layouts.scrolled(content, "Figures"), on=self)

    def show_result(self, record: TunedMultiloop | None, current: bool) -> None:
        if record is None:
            return
        design, blt = record.design, record.blt_steps
        self.tunings.show_table(loop_table(record.loops), loop_table(design.blt.loops), current)
        self.steps.show_table(step_table(record.steps), step_table(blt) if blt else None, current)
        unit = f" Times are in {record.time_unit}." if record.time_unit else ""
        self._words.setText(f"BLT's figures are in brackets. {PEAK_WORDS} {STEP_WORDS}{unit}")
