"""Warnings above remarks, in a space that grows so that no warning is out of sight."""

from collections.abc import Sequence

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from engine.model import NOTE_LEVELS, Note
from moot_gui.terms import shown
from moot_gui.widgets.labels import label
from moot_gui.widgets.layouts import STRETCH, column, holder, scrolled

_FEWEST_LINES, _MOST_LINES = 3, 8
_USUAL_LINES, _REMARK_LINES = 4, 2
"""Remarks fill the usual height, and have their own lines however many warnings there are.
The rest of them scroll, to leave room for the plots."""


class NotesView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.faults = label(tone="error", wrap=True)
        self.warnings = label(tone="warning", wrap=True)
        self.remarks = label(tone="muted", wrap=True)
        words = holder(column(self.faults, self.warnings, self.remarks, STRETCH, spacing=0))
        column(scrolled(words, "Notes and warnings"), on=self)
        self._fit()

    def show_notes(
        self,
        warnings: Sequence[str],
        remarks: Sequence[str],
        faults: Sequence[str] = (),
        notes: Sequence[Note] = (),
    ) -> None:
        """Show the window's own lines of each kind, and the engine's `notes` by their level."""
        of = {each: [shown(note) for note in notes if note.level == each] for each in NOTE_LEVELS}
        for part, lines in (
            (self.faults, [*(f"Danger: {line}" for line in of["danger"]), *faults]),
            (self.warnings, [*warnings, *of["warning"]]),
            (self.remarks, [*remarks, *of["info"]]),
        ):
            if (text := "\n".join(lines)) != part.text():
                part.setText(text)
                self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        needed, line = 0, self.fontMetrics().lineSpacing()
        for part in (self.faults, self.warnings, self.remarks):
            part.setVisible(bool(part.text()))
            height = part.heightForWidth(self.width()) if part.text() else 0
            if part is self.remarks:
                height = min(height, max(_USUAL_LINES * line - needed, _REMARK_LINES * line))
            needed += height
        self.setFixedHeight(min(max(needed, _FEWEST_LINES * line), _MOST_LINES * line) + 4)
