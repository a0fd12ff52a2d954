"""The controls that take a value: fields to type in, and a list that opens."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QLineEdit

_LONGEST = 1000
"""The longest text: enough for the coefficients of the highest order at full precision."""


class NumberField(QLineEdit):
    """Accepts any text, and is marked when the text is refused. Undo belongs to the window."""

    def __init__(self, name: str, tip: str, placeholder: str = "") -> None:
        super().__init__(placeholderText=placeholder, maxLength=_LONGEST)
        self.error = ""
        self.setAccessibleName(name)
        self.setToolTip(tip)
        self.setProperty("mark", "")
        self.setAcceptDrops(False)  # a dropped file is for the window

    def show_state(self, text: str, error: str = "", *, chosen: bool = False) -> None:
        if text != self.text():
            self.setText(text)
            if not self.hasFocus():
                self.setCursorPosition(0)
        if error != self.error:
            self.error = error
            self.setAccessibleDescription(error)
        mark = "bad" if error else "chosen" if chosen else ""
        if mark != self.property("mark"):
            self.setProperty("mark", mark)
            self.style().polish(self)
            self.update()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self._is_for_window(event):
            event.ignore()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._is_for_window(event):
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = self.createStandardContextMenu()
        for action in menu.actions():
            if action.objectName() in ("edit-undo", "edit-redo"):
                menu.removeAction(action)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(event.globalPos())

    def _is_for_window(self, event: QEvent) -> bool:
        Key = QKeySequence.StandardKey
        return isinstance(event, QKeyEvent) and (
            event.matches(Key.Undo)
            or event.matches(Key.Redo)
            or QKeySequence(event.keyCombination()) == QKeySequence("Ctrl+E")  # X11's end of line
            or (event.matches(Key.Copy) and not self.hasSelectedText())
        )


class TextField(NumberField):
    """A field for a dialog, where undo and copy are the field's own."""

    def _is_for_window(self, event: QEvent) -> bool:
        return False


_WIDEST_LIST = 700


class DropDown(QComboBox):
    """A list of (value, text, tooltip). `chosen` is given only the user's own choices."""

    def __init__(
        self, name: str, options: Iterable[tuple[object, str, str]], chosen: Callable[[Any], object]
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.set_options(options)
        self.activated.connect(lambda index: chosen(self.itemData(index)))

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

    def wheelEvent(self, event: QEvent) -> None:
        """Ignore the wheel, so that scrolling past the list does not change the choice."""
        event.ignore()
