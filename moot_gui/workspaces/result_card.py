"""A workspace's last card: how the work stands, the result, its notes, and the ways out."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from moot_gui.tasks.task import Task
from moot_gui.terms import shown
from moot_gui.widgets.buttons import button
from moot_gui.widgets.card import TuningCard
from moot_gui.widgets.layouts import add, column

_STEPS = 1000


class ResultCard(TuningCard):
    def __init__(self, work: Task[Any, Any], copy: QAction, exports: QMenu) -> None:
        super().__init__(3, copy, exports)
        self._work, self._verdict = work, ("", "muted")
        work.progressed.connect(self._show_progress)
        self.progress.setFixedWidth(140)
        self.progress.setToolTip("How far the search is. You can go on typing.")
        tip = "Stop the search, or start it again."
        self.run_button = button("", tip, lambda: work.cancel() if work.busy else work.resume())
        buttons = self.run_button, self.copy_button, self.export_button
        add(self.header, 8, (self.status, 1), self.progress, *buttons)
        self.content = column()
        """The room for the workspace's own view of the result."""
        add(self.body, self.content, self.notes)

    def show_state(
        self, summary: tuple[str, Sequence[str]] | None, error: Exception | None
    ) -> None:
        work = self._work
        words, remarks = summary or ("Cancelled." if work.cancelled else "Calculating…", ())
        if summary is None:
            self._notice.stop()
        self._verdict = ("No tuning.", "error") if error else (words, "muted")
        notes = work.result.notes if work.result else ()
        self.notes.show_notes((), remarks, [shown(error)] if error else [], notes)
        self.export_button.setEnabled(summary is not None)
        self.progress.setVisible(work.busy)
        self.run_button.setVisible(work.busy or work.cancelled)
        self.run_button.setText("Cancel" if work.busy else "Run")
        self._show_progress()

    def _show_progress(self) -> None:
        share = self._work.progress[1]
        self.progress.setRange(0, _STEPS if share else 0)
        self.progress.setValue(int(share * _STEPS))
        self._show_status()

    def _status(self) -> tuple[str, str]:
        doing, (words, tone) = self._work.progress[0], self._verdict
        return f"{doing}…" if doing else words, tone
