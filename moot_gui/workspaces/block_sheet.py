"""A row of settings, each a click from the clipboard."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from engine.blocks.sheet import SheetRow
from moot_gui.widgets.copy_button import CopyButton
from moot_gui.widgets.labels import LiveText, plain_tip


class BlockSheet(QWidget):
    """Shows the `rows` of a `GivenSheet`, or those of `standard_rows`, or any others.

    Join `copied` to the card's `show_notice`. The sheet's equation, direction and cautions belong
    in the card's notes.
    """

    copied = Signal(str)

    def __init__(self, scale: float = 1.5) -> None:
        super().__init__()
        self._scale = scale
        self._rows: dict[str, SheetRow] = {}
        self._captions: list[LiveText] = []
        self.values: dict[str, CopyButton] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(6)
        self._grid.setVerticalSpacing(2)

    def show_rows(self, rows: Sequence[SheetRow], current: bool) -> None:
        """Show the rows. Unless they are `current`, they are grey and cannot be copied."""
        rows = sorted(rows, key=lambda row: row.switch)
        before, self._rows = self._rows, {row.name: row for row in rows}
        if [(r.name, r.unit) for r in before.values()] != [(r.name, r.unit) for r in rows]:
            self._build()
        for column, row in enumerate(rows):
            button = self.values[row.name]
            button.face.set(row.text, f" {row.unit}".rstrip(), "text" if current else "faint")
            button.setEnabled(current)
            length = len(row.text) + 1 if row.switch else self._scale * (8 + len(row.unit))
            self._grid.setColumnStretch(column, int(max(length, len(row.name) + 1)))

    def _build(self) -> None:
        for widget in (*self._captions, *self.values.values()):
            self._grid.removeWidget(widget)
            widget.hide()
            widget.deleteLater()
        for column in range(self._grid.columnCount()):
            self._grid.setColumnStretch(column, 0)
        self._captions, self.values = [], {}
        for column, row in enumerate(self._rows.values()):
            meaning = f"{row.name}: {row.meaning.lower()}{f', in {row.unit}' if row.unit else ''}."
            self._captions.append(caption := LiveText("", plain_tip(meaning)))
            caption.set(row.name)
            button = CopyButton("", scale=1 if row.switch else self._scale, bold=not row.switch)
            button.setToolTip(plain_tip(f"{meaning} Click to copy."))
            button.setAccessibleName(f"Copy {row.name}")
            button.clicked.connect(partial(self._copy, row.name))
            self.values[row.name] = button
            for line, part in enumerate((caption, button)):
                part.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
                self._grid.addWidget(part, line, column)

    def _copy(self, name: str) -> None:
        row = self._rows[name]
        QGuiApplication.clipboard().setText(row.text)
        self.copied.emit(f"Copied {name}: {row.text} {row.unit}".rstrip())
