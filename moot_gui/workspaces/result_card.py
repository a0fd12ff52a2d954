"""A workspace's last card: how the work stands, the result, its notes, and the ways out."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QProgressBar, QPushButton, QVBoxLayout

from engine.model.notes import Note
from moot_gui.panels.binding import action_button
from moot_gui.tasks.task import Task
from moot_gui.terms import shown
from moot_gui.widgets.card import Card
from moot_gui.widgets.labels import LiveText
from moot_gui.widgets.notes import NotesView

_NOTICE_MS = 4000
_STEPS = 1000


class ResultCard(Card):
    def __init__(self, step: int, work: Task[Any, Any], copy: QAction, exports: QMenu) -> None:
        super().__init__(step, "Tuning")
        self._work, self._status = work, ("", "muted")
        self._notice = QTimer(self, singleShot=True, interval=_NOTICE_MS)
        self._notice.timeout.connect(self._show_status)
        work.progressed.connect(self._show_status)

        self.status, self.notes = LiveText(""), NotesView()
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedWidth(140)
        self.progress.setToolTip("How far the search is. You can go on typing.")
        self.run_button = QPushButton()
        self.run_button.setToolTip("Stop the search, or start it again.")
        self.run_button.clicked.connect(lambda: work.cancel() if work.busy else work.resume())
        self.copy_button = action_button("Copy", copy)
        self.copy_button.setObjectName("primary")
        self.export_button = QPushButton("Export ")
        self.export_button.setToolTip("Save a report for the change record, or the plots.")
        self.export_button.setMenu(exports)
        self.header.addSpacing(8)
        self.header.addWidget(self.status, 1)
        for widget in (self.progress, self.run_button, self.copy_button, self.export_button):
            self.header.addWidget(widget)
        self.content = QVBoxLayout()
        """For the workspace to fill."""
        self.body.addLayout(self.content)
        self.body.addWidget(self.notes)

    def show_state(
        self,
        summary: tuple[str, Sequence[str]] | None,
        notes: Sequence[Note],
        error: Exception | None,
    ) -> None:
        work = self._work
        words, remarks = summary or ("", ())
        if summary is None:
            self._notice.stop()
            words = "Cancelled." if work.cancelled else "Calculating…"
        self._status = ("No tuning.", "error") if error else (words, "muted")
        self.notes.show_notes((), remarks, [shown(error)] if error else [], notes)
        self.export_button.setEnabled(summary is not None)
        self.progress.setVisible(work.busy)
        self.run_button.setVisible(work.busy or work.cancelled)
        self.run_button.setText("Cancel" if work.busy else "Run")
        self._show_status()

    def show_notice(self, text: str) -> None:
        self.status.set(text, tone="accent")
        self._notice.start()

    def _show_status(self) -> None:
        words, tone = self._status
        if self._work.busy:
            doing, share = self._work.progress
            words = f"{doing}…" if doing else words
            self.progress.setRange(0, _STEPS if share else 0)
            self.progress.setValue(int(share * _STEPS))
        if not self._notice.isActive():
            self.status.set(words, tone=tone)
