"""The block's fields: the new values, each a click from the clipboard, over the current ones."""

from functools import partial
from itertools import pairwise

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLayout, QSizePolicy, QVBoxLayout, QWidget

from engine.blocks.block import Block, Field
from engine.blocks.sheet import MEANINGS, blank_values, equation_of, main_fields, unit_of
from engine.model.numbers import PARAMETER_DIGITS, format_number
from engine.model.pid import Pid
from moot_gui.panels.figures import NOTHING
from moot_gui.session import Session
from moot_gui.state.job import Answer
from moot_gui.widgets.copy_button import CopyButton
from moot_gui.widgets.drop_down import DropDown
from moot_gui.widgets.labels import LiveText, label, plain_tip
from moot_gui.widgets.number_field import NumberField

_LONGEST_UNIT = 5
"""A longer unit goes beside the field's name, so that the number keeps its size."""
_DIRECTION_TIP = 'Vendors disagree on "direct" and "reverse": go by what the output must do.'
_EQUATION_TIP = "The equation that the numbers are for. Check it against the controller's manual."


class SheetView(QWidget):
    """With no block it has the standard form's fields, so that the current tuning can be typed."""

    copied = Signal(str)

    def __init__(self, session: Session, before: QWidget) -> None:
        """`before` is the control from which Tab leads into the sheet."""
        super().__init__()
        self._session, self._before = session, before
        self._built: tuple[Block, str] | None = None
        self.values: dict[str, CopyButton] = {}
        self.entries: dict[str, NumberField | DropDown] = {}
        self._units: dict[str, str] = {}
        self._pinned: dict[str, LiveText] = {}
        self._row_names: list[QWidget] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 3)
        self._grid.setHorizontalSpacing(6)
        self._grid.setVerticalSpacing(2)

        self.terms = QWidget()
        """The switches, the direction and the equation, which need the card's whole width."""
        self.direction = LiveText("", _DIRECTION_TIP, bold=True)
        self.equation = LiveText("", _EQUATION_TIP)
        self._switches, lines = QHBoxLayout(), QVBoxLayout(self.terms)
        lines.setContentsMargins(0, 0, 0, 0)
        lines.setSpacing(3)
        lines.addLayout(self._switches)
        lines.addWidget(self.direction)
        lines.addWidget(self.equation)

    def refresh(self, comparing: bool) -> None:
        state = self._session.state
        inputs, target = state.inputs, state.reading.target
        if self._built != (inputs.fields_block, inputs.time_unit):
            self._built = (inputs.fields_block, inputs.time_unit)
            self._build(*self._built)
        self.equation.set(equation_of(target) if target else "")
        shown, tone = state.answer or state.outdated, "text" if state.answer else "faint"
        texts = self._texts(shown)
        self.direction.set(
            shown.sheet.direction if texts and shown and shown.sheet else "", tone=tone
        )
        for name, button in self.values.items():
            text, unit = (texts[name], self._short_unit(name)) if texts else (NOTHING, "")
            if name in self.entries:
                button.face.set(text, f" {unit}".rstrip(), tone)
            else:
                button.face.set(f"{name} = {text}", tone=tone)
            button.setEnabled(state.answer is not None)
        pinned = _standard_texts(inputs.pinned) if inputs.pinned and not inputs.block else {}
        for name, line in self._pinned.items():
            line.setVisible(name in pinned)
            line.set(f"pinned {pinned.get(name)}", tone="muted")

        for widget in (*self._row_names, *self.entries.values()):
            widget.setVisible(comparing)
        for name, entry in self.entries.items():
            text = inputs.current_texts.get(name, "")
            if isinstance(entry, NumberField):
                entry.show_state(text, state.reading.current_errors.get(name, "") if text else "")
            else:
                entry.select(text if text in ("0", "1") else entry.itemData(0))

    def _texts(self, answer: Answer | None) -> dict[str, str]:
        """Nothing for an answer to another block or another unit, not even in grey."""
        target = self._session.state.reading.target
        if answer is None or target is None:
            return _standard_texts(answer.tuning.pid) if answer else {}
        sheet = answer.sheet
        if sheet and (sheet.target.block, sheet.target.time_unit) == self._built:
            return {row.name: row.text for row in sheet.rows}
        return {}

    def _copy(self, name: str) -> None:
        if text := self._texts(self._session.state.answer).get(name):
            QGuiApplication.clipboard().setText(text)
            self.copied.emit(f"Copied {name}: {text} {self._units[name]}".rstrip())

    def _build(self, block: Block, time_unit: str) -> None:
        for layout in (self._grid, self._switches):
            _empty(layout)
        for column in range(self._grid.columnCount()):
            self._grid.setColumnStretch(column, 0)
        self.values, self.entries, self._pinned = {}, {}, {}
        self._units = {field.name: unit_of(block, field, time_unit) for field in block.fields}
        self._row_names = [label("New", "muted"), label("Current", "muted")]
        self._grid.addWidget(self._row_names[0], 1, 0)
        self._grid.addWidget(self._row_names[1], 2, 0)
        main = main_fields(block)
        for column, field in enumerate(main, 1):
            caption = LiveText("", plain_tip(self._meaning(field)))
            short = self._short_unit(field.name)
            caption.set(field.name, "" if short else f"  {self._units[field.name]}".rstrip())
            self.entries[field.name] = self._entry(block, field)
            self._pinned[field.name] = LiveText("", "The pinned tuning's setting.")
            value = self._button(field, CopyButton("", scale=1.5, bold=True))
            widgets = (caption, value, self.entries[field.name], self._pinned[field.name])
            for row, widget in enumerate(widgets):
                widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
                self._grid.addWidget(widget, row, column)
            letters = max(3 * (7 + len(short)), 2 * len(caption.text + caption.aside))
            self._grid.setColumnStretch(column, letters)
        if switches := [field for field in block.fields if field not in main]:
            self._switches.addWidget(label("Also set", "muted"))
            for field in switches:
                sample = f"{field.name} = {max(map(str, field.settings), key=len)} "
                self._switches.addWidget(self._button(field, CopyButton(sample)))
            self._switches.addStretch()
        buttons = list(self.values.values())
        chain = (self._before, *buttons[: len(main)], *self.entries.values(), *buttons[len(main) :])
        for pair in pairwise(chain):
            QWidget.setTabOrder(*pair)

    def _short_unit(self, name: str) -> str:
        return self._units[name] if len(self._units[name]) <= _LONGEST_UNIT else ""

    def _meaning(self, field: Field) -> str:
        unit = self._units[field.name]
        return f"{field.name}: {MEANINGS[field.holds].lower()}{f', in {unit}' if unit else ''}."

    def _button(self, field: Field, button: CopyButton) -> CopyButton:
        button.setToolTip(plain_tip(f"{self._meaning(field)} Click to copy."))
        button.setAccessibleName(f"Copy {field.name}")
        button.clicked.connect(partial(self._copy, field.name))
        self.values[field.name] = button
        return button

    def _entry(self, block: Block, field: Field) -> NumberField | DropDown:
        type_in = partial(self._session.type_current, field.name)
        if field.role == "switch":
            weights = (int(weight) for weight in block.weights if weight in (0, 1))
            tip = "How the switch is set today."
            box = DropDown("Current switch", ((str(w), _setting(field, w), tip) for w in weights))
            box.chosen.connect(type_in)
            return box
        tip = plain_tip(f"{self._meaning(field)} Type what the controller holds today.")
        blank = blank_values(block).get(field.name, self._short_unit(field.name))
        entry = NumberField(f"Current {field.name}", tip, blank)
        entry.textEdited.connect(type_in)
        entry.editingFinished.connect(self._session.end_gesture)
        return entry


def _setting(field: Field, place: int) -> str:
    setting = field.settings[place]
    return str(setting).lower() if isinstance(setting, bool) else str(setting)


def _standard_texts(pid: Pid) -> dict[str, str]:
    names = ("Kp", "Ti", "Td", "beta", "alpha")
    return {name: format_number(getattr(pid, name), PARAMETER_DIGITS) for name in names}


def _empty(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()
