"""The frame around each numbered step, and the last step, which holds the tuning."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from moot_gui.widgets.buttons import action_button, button
from moot_gui.widgets.labels import LiveText, heading, label
from moot_gui.widgets.layouts import STRETCH, add, column, row
from moot_gui.widgets.notes import NotesView

_NOTICE_MS = 4000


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
        self.header = row(number, heading(title, scale=1.2), spacing=6)
        self.body = column(self.header, on=self, margins=(12, 7, 12, 7), spacing=5)

    def add_tools(self, caption: str, *tools: QWidget) -> None:
        """Put controls at the right of the header, after a caption unless that is blank."""
        add(self.header, STRETCH, *([label(caption, "muted")] if caption else []), *tools)


class TuningCard(Card):
    """The parts that every card with a tuning has. A subclass lays them out."""

    def __init__(self, step: int, copy: QAction) -> None:
        super().__init__(step, "Tuning")
        self.status, self.notes = LiveText(""), NotesView()
        self.progress = QProgressBar(maximum=0, textVisible=False)
        self.copy_button = action_button("Copy", copy, style="primary")
        self.export_button = button("Export ", "Save a report for the change record, or the plots.")
        self._notice = QTimer(self, singleShot=True, interval=_NOTICE_MS)
        self._notice.timeout.connect(self._show_status)

    def show_notice(self, text: str) -> None:
        """Show a short notice in place of the status, for a few seconds."""
        self.status.set(text, tone="accent")
        self._notice.start()

    def _show_status(self) -> None:
        if not self._notice.isActive():
            text, tone = self._status()
            self.status.set(text, tone=tone)

    def _status(self) -> tuple[str, str]:
        """Return the status line and its tone."""
        raise NotImplementedError
