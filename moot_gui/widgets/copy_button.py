"""A value that one click copies."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QPushButton

from moot_gui.widgets.labels import LiveText
from moot_gui.widgets.layouts import row


class CopyButton(QPushButton):
    def __init__(self, sample: str, *, scale: float = 1, bold: bool = False) -> None:
        super().__init__()
        self.setObjectName("value")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.face = LiveText(sample, scale=scale, bold=bold)
        self.face.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        row(self.face, on=self, margins=(5, 1, 3, 1))
        self.face.setMinimumWidth(1)

    def sizeHint(self) -> QSize:
        return self.face.sizeHint() + QSize(12, 4)

    def minimumSizeHint(self) -> QSize:
        return QSize(24, self.sizeHint().height())
