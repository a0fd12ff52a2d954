"""A list that opens, for one choice among several with long names."""

from collections.abc import Iterable

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox

_WIDEST_LIST = 700


class DropDown(QComboBox):
    """A list of (value, text, tooltip). `chosen` tells only of the user's own choices."""

    chosen = Signal(object)

    def __init__(self, name: str, options: Iterable[tuple[object, str, str]]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.set_options(options)
        self.activated.connect(self._on_activated)

    def set_options(self, options: Iterable[tuple[object, str, str]]) -> None:
        self.clear()
        for index, (value, text, tip) in enumerate(options):
            self.addItem(text, value)
            self.setItemData(index, tip, Qt.ItemDataRole.ToolTipRole)

    def select(self, value: object) -> None:
        self.setCurrentIndex(self.findData(value))
        self.setToolTip(f"{self.accessibleName()}. {self.currentData(Qt.ItemDataRole.ToolTipRole)}")

    def showPopup(self) -> None:
        """Open wide enough for every name, as two may differ only in the part that is cut."""
        view = self.view()
        view.setMinimumWidth(min(view.sizeHintForColumn(0) + 24, _WIDEST_LIST))
        super().showPopup()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Paint an arrow too, as a style sheet takes Qt's own away."""
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(self.width() - 13, self.height() / 2)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(self.palette().text())
            painter.drawConvexPolygon([QPointF(-4, -2), QPointF(4, -2), QPointF(0, 3)])

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Ignore the wheel, so that scrolling past the list does not change the choice."""
        event.ignore()

    def _on_activated(self, index: int) -> None:
        self.chosen.emit(self.itemData(index))
