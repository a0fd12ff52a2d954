"""The loop's tag and notes."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QPlainTextEdit, QWidget

from engine.workflow import LONGEST_TEXT
from moot_gui.session import Session
from moot_gui.widgets.fields import TextField
from moot_gui.widgets.labels import label

_LONGEST_TAG = 100


class TagDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Tag and notes")
        inputs = session.state.inputs
        tip = "The loop's name, in the title and in reports."
        self.tag = TextField("Tag", tip, "such as TIC-101")
        self.tag.setMaxLength(max(_LONGEST_TAG, len(inputs.tag)))
        self.tag.setText(inputs.tag)
        self.notes = QPlainTextEdit(inputs.notes)
        self.notes.setAccessibleName("Notes")
        self.notes.setToolTip("Saved with the loop, and printed in its reports.")
        self.notes.setPlaceholderText("Why the loop was retuned, and how it was tested")
        self.notes.setTabChangesFocus(True)
        self.message = label(tone="error")
        Button = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(Button.Ok | Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow("&Tag", self.tag)
        form.addRow("&Notes", self.notes)
        form.addRow(self.message, buttons)
        self.resize(560, 320)

    def accept(self) -> None:
        notes = self.notes.toPlainText()
        if len(notes) > LONGEST_TEXT:
            self.message.setText(f"Notes can have {LONGEST_TEXT} characters.")
            return
        self._session.edit(tag=self.tag.text().strip(), notes=notes)
        super().accept()
