"""A row of buttons of which at most one is down."""

from collections.abc import Iterable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from moot_gui.widgets.layouts import row


class ButtonRow(QWidget):
    """A button for each (value, text, tooltip). Only `select` sets which one is down."""

    chosen = Signal(object)

    def __init__(self, options: Iterable[tuple[object, str, str]]) -> None:
        super().__init__()
        self.buttons: dict[object, QPushButton] = {}
        for value, text, tip in options:
            button = self.buttons[value] = _Option(text)
            button.setToolTip(tip)
            button.setCheckable(True)
            button.setObjectName("choice")
            width = button.fontMetrics().horizontalAdvance(max(text, "1.4", key=len))
            button.setMinimumWidth(width + 18)
            button.clicked.connect(self._on_click)
        row(*self.buttons.values(), on=self, spacing=3)

    def select(self, selected: object) -> None:
        for value, button in self.buttons.items():
            button.setChecked(value == selected)

    def _on_click(self) -> None:
        self.chosen.emit(next(v for v, button in self.buttons.items() if button is self.sender()))


class _Option(QPushButton):
    def nextCheckState(self) -> None:
        """Leave the button as it is: a click only reports itself."""
