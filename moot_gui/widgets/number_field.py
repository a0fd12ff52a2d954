"""A field for a number."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit

_LONGEST = 1000
"""The longest text: enough for the coefficients of the highest order at full precision."""


class NumberField(QLineEdit):
    """Accepts any text, and is marked when the text is refused. Undo belongs to the window."""

    def __init__(self, name: str, tip: str, placeholder: str = "") -> None:
        super().__init__()
        self.error = ""
        self.setAccessibleName(name)
        self.setToolTip(tip)
        self.setPlaceholderText(placeholder)
        self.setMaxLength(_LONGEST)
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
