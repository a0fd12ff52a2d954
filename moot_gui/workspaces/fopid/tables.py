"""A report's table on the screen."""

from PySide6.QtCore import QLineF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.export.document import Table
from moot_gui import theme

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
