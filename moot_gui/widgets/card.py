"""The frame around each numbered step."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from moot_gui import theme
from moot_gui.widgets.labels import label
from moot_gui.widgets.layouts import column, row


class Card(QFrame):
    """A number and a title in `header`, above whatever is added to `body`."""

    def __init__(self, step: int, title: str) -> None:
        super().__init__()
        self.setObjectName("card")
        self.setAccessibleName(title)
        number = label(str(step))
        number.setObjectName("step")
        number.setFixedSize(20, 20)
        number.setAlignment(Qt.AlignmentFlag.AlignCenter)
        heading = label(title)
        heading.setFont(theme.scaled_font(heading, 1.2, bold=True))

        self.header = row(number, heading, spacing=6)
        self.body = column(self.header, on=self, margins=(12, 7, 12, 7), spacing=5)
