"""Defining a block that is not in the list."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QGridLayout, QVBoxLayout, QWidget

from engine import Block
from engine.blocks import (
    MEANINGS,
    PARTS,
    BlockDraft,
    Target,
    custom_blocks,
    delete_block,
    equation_of,
    save_block,
    unit_of,
)
from engine.model import InputError
from moot_gui.terms import error_of, field_words, shown
from moot_gui.widgets import layouts
from moot_gui.widgets.buttons import button
from moot_gui.widgets.fields import DropDown, TextField
from moot_gui.widgets.labels import label

_LONGEST_NAME = 60
_WORDS = {
    "standard": "Standard (ISA, non-interacting)",
    "parallel": "Parallel (independent gains)",
    "series": "Series (interacting)",
    "ideal": "Ideal, with a filter on all terms",
    "normalised": "Percent of span, %/%",
    "engineering": "Engineering units, always positive",
    "signed": "Engineering units, with a sign",
    "gain": "Gain",
    "band": "Proportional band, 100/gain",
    "integral_time": "Time per repeat",
    "repeats": "Repeats per time",
    "integral_gain": "Integral gain, gain/Ti",
    "derivative_time": "Derivative time",
    "derivative_gain": "Derivative gain, gain × Td",
    "fixed": "Fixed at alpha × Td",
    "filter_ratio": "A field for alpha",
    "filter_gain": "A field for N = 1/alpha",
    "filter_time": "A field for the filter's time",
    "none": "None: needs the scan time",
    "one": "Always 1: P acts on the error",
    "zero": "Always 0: P acts on the PV",
    "weight_switch": "A switch between error and PV",
    "weight": "A field for β",
    "weight_complement": "A field for 1 − β",
    "ms": "milliseconds",
    "s": "seconds",
    "min": "minutes",
    "h": "hours",
    "": "as the plant",
}
_ROWS = {
    "form": ("Form", "How the block joins its three terms. Compare the equation with its manual."),
    "basis": ("Gain is in", "Whether the block scales PV and OUT to percent of span."),
    "gain": ("Proportional", "Whether the block takes a gain or a band."),
    "integral": ("Integral", "How the block takes its integral action."),
    "derivative": ("Derivative", "How the block takes its derivative action."),
    "filter": ("Derivative filter", "The lag on the derivative, and whether a field sets it."),
    "weight": ("Setpoint weight", "The setpoint's share in the proportional term."),
}
_CHOICES = {
    "form": ("standard", "parallel", "series", "ideal"),
    "basis": ("normalised", "engineering", "signed"),
}
_UNITS = ("ms", "s", "min", "h", "")
_TEXTS = {
    "alpha": ("Filter's alpha", "The filter's time over Td, from 0.001 to 0.5.", ""),
    "falls": ("PV up, OUT down", "The vendor's word for this direction.", "such as Reverse"),
    "rises": ("PV up, OUT up", "The vendor's word for this direction.", "such as Direct"),
}


class CustomBlockDialog(QDialog):
    saved = Signal(object)
    """The `Block`, once it is in the user's library."""
    deleted = Signal()

    def __init__(self, parent: QWidget, block: Block | None = None) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Edit a custom block" if block else "New custom block")
        self.draft = BlockDraft.of(block) if block else BlockDraft()
        library = custom_blocks()[0]
        self._taken = {each.name.strip().casefold() for each in library}
        self.lists: dict[str, DropDown] = {}
        self.fields: dict[str, TextField] = {}
        self.preview, self.message = label(wrap=True), label(tone="error", wrap=True)
        self.preview.setObjectName("preview")
        self.preview.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.preview.setMinimumHeight(self.fontMetrics().lineSpacing() * 9 + 20)
        cancel = button("Cancel", "Close without saving (Esc).", self.reject)
        tip = "Keep the block for every loop, and tune this one for it."
        self.save_button = button("", tip, self.accept, style="primary")
        tip = "Take it off the list. Loops that use it keep their copy."
        self.delete_button = button("Delete", tip, self._delete)
        heading = label("Preview: check it against the controller's manual", "muted")
        footer = layouts.row(self.delete_button, (self.message, 1), cancel, self.save_button)
        layouts.add(QVBoxLayout(self), self._lay_out(), heading, (self.preview, 1), footer)
        self.save_button.setDefault(True)
        self.delete_button.setVisible(block in library)
        self._refresh()
        self.resize(self.sizeHint().expandedTo(self.size()))

    def accept(self) -> None:
        try:
            block = self.draft.block()
            save_block(block)
        except InputError as error:
            self._show(error)
            return
        self.saved.emit(block)
        super().accept()

    def _delete(self) -> None:
        try:
            delete_block(self.draft.base)
        except InputError as error:
            self._show(error)
            return
        self.deleted.emit()
        self.reject()

    def _lay_out(self) -> QGridLayout:
        grid = QGridLayout()
        grid.addWidget(label("Name"), 0, 0)
        tip = "The block's name in the list of blocks."
        grid.addWidget(self._text("name", "Name", tip, "such as Boiler house PLC"), 0, 1, 1, 3)
        grid.addWidget(label("Field's name", "muted"), 2, 2, Qt.AlignmentFlag.AlignBottom)
        grid.addWidget(label("Time unit", "muted"), 2, 3, Qt.AlignmentFlag.AlignBottom)
        for row, (name, (caption, tip)) in enumerate(_ROWS.items(), 1):
            layouts.add_row(grid, row, label(caption, tip=tip), self._list(name, caption))
            if name in PARTS:
                tip = "What the controller calls this field."
                grid.addWidget(self._text(f"{name}_name", f"{caption} field", tip), row, 2)
            if hasattr(self.draft, f"{name}_unit"):
                grid.addWidget(self._list(f"{name}_unit", f"{caption} time unit"), row, 3)
        for row, (name, (caption, tip, example)) in enumerate(_TEXTS.items(), len(_ROWS) + 1):
            field = self._text(name, caption, tip, example)
            layouts.add_row(grid, row, label(caption, tip=tip), field)
        for column, widest in ((1, "engineering"), (3, "ms")):
            width = self.fontMetrics().horizontalAdvance(_WORDS[widest])
            grid.setColumnMinimumWidth(column, width + 40)
        return grid

    def _text(self, name: str, caption: str, tip: str, example: str = "") -> TextField:
        field = self.fields[name] = TextField(caption, tip, example)
        field.setMaxLength(max(_LONGEST_NAME, len(getattr(self.draft, name))))
        field.textEdited.connect(partial(self._edit, name))
        return field

    def _list(self, name: str, caption: str) -> DropDown:
        self.lists[name] = DropDown(caption, (), partial(self._edit, name))
        return self.lists[name]

    def _edit(self, name: str, text: str) -> None:
        self.draft = self.draft.edited(name, text)
        self._refresh()

    def _refresh(self) -> None:
        draft = self.draft
        for name, box in self.lists.items():
            values = draft.options(name) if name in PARTS else _CHOICES.get(name, _UNITS)
            tip = _ROWS[name][1] if name in _ROWS else "The unit that the field is typed in."
            box.set_options((value, _WORDS[value], tip) for value in values)
            box.select(getattr(draft, name))
        for part in PARTS:
            self.fields[f"{part}_name"].setVisible(draft.has_field(part))
        self.lists["filter_unit"].setVisible(draft.has_unit("filter"))
        self.fields["alpha"].setEnabled(draft.filter != "none")
        taken = draft.name.strip().casefold() in self._taken
        self.save_button.setText("Replace and use" if taken else "Save and use")
        fault = None
        try:
            named = draft.edited("name", draft.name.strip() or "?")
            self.preview.setText(_described(named.block()))
        except InputError as error:
            self.preview.clear()
            fault = error
        self.save_button.setEnabled(fault is None)
        self._show(fault)

    def _show(self, fault: InputError | None) -> None:
        self.message.setText(shown(fault) if fault else "")
        for name, field in self.fields.items():
            field.show_state(getattr(self.draft, name), error_of(name, fault))


def _described(block: Block) -> str:
    lines = [equation_of(Target(block, "s")), ""]
    for field in block.fields:
        lines.append(field_words(field.name, MEANINGS[field.holds], unit_of(block, field, None)))
    return "\n".join(lines)
