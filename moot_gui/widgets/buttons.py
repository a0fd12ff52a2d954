"""Buttons and check boxes, each of which has a tooltip."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import QCheckBox, QPushButton, QWidget

from moot_gui.widgets.labels import LiveText, plain_tip
from moot_gui.widgets.layouts import row


def button(
    text: str, tip: str, clicked: Callable[[], object] | None = None, *, style: str = ""
) -> QPushButton:
    """Make a button that calls `clicked`. `style` is "primary", or "fold" for a plain link."""
    made = QPushButton(text)
    made.setToolTip(tip)
    made.setObjectName(style)
    if clicked:
        made.clicked.connect(lambda: clicked())
    return made


def action_button(text: str, action: QAction, *, style: str = "") -> QPushButton:
    """Make a button that triggers an action, and is enabled while that is."""
    tip = f"{action.toolTip()} ({action.shortcut().toString()})"
    made = button(text, tip, action.trigger, style=style)
    made.setEnabled(action.isEnabled())
    action.enabledChanged.connect(made.setEnabled)
    return made


def check_box(text: str, tip: str, clicked: Callable[[bool], object]) -> QCheckBox:
    """Make a check box that gives its state to `clicked` when the user changes it."""
    made = QCheckBox(text)
    made.setToolTip(tip)
    made.clicked.connect(lambda checked: clicked(checked))
    return made


class ButtonRow(QWidget):
    """A button for each (value, text, tooltip). A click gives its value to `chosen`.

    Only `select` sets which button is down.
    """

    def __init__(
        self, options: Iterable[tuple[object, str, str]], chosen: Callable[[Any], object]
    ) -> None:
        super().__init__()
        self.buttons: dict[object, QPushButton] = {}
        for value, text, tip in options:
            option = self.buttons[value] = _Option(text)
            option.setToolTip(tip)
            option.setCheckable(True)
            option.setObjectName("choice")
            width = option.fontMetrics().horizontalAdvance(max(text, "1.4", key=len))
            option.setMinimumWidth(width + 18)
            option.clicked.connect(lambda _=False, value=value: chosen(value))
        row(*self.buttons.values(), on=self, spacing=3)

    def select(self, selected: object) -> None:
        for value, option in self.buttons.items():
            option.setChecked(value == selected)


class _Option(QPushButton):
    def nextCheckState(self) -> None:
        """Leave the button as it is: a click only reports itself."""


class CopyButton(QPushButton):
    """The value of a setting, which a click copies. `tell` is given a notice of that."""

    def __init__(
        self, name: str, meaning: str, tell: Callable[[str], object], face: LiveText
    ) -> None:
        super().__init__()
        self._name, self._tell, self.face = name, tell, face
        self.value = self.unit = ""
        self.setObjectName("value")
        self.setAccessibleName(f"Copy {name}")
        self.setToolTip(plain_tip(f"{meaning} Click to copy."))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.clicked.connect(self._copy)
        face.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        face.setMinimumWidth(1)
        row(face, on=self, margins=(5, 1, 3, 1))

    def sizeHint(self) -> QSize:
        return self.face.sizeHint() + QSize(12, 4)

    def minimumSizeHint(self) -> QSize:
        return QSize(24, self.sizeHint().height())

    def _copy(self) -> None:
        if self.value:
            QGuiApplication.clipboard().setText(self.value)
            self._tell(f"Copied {self._name}: {self.value} {self.unit}".rstrip())
