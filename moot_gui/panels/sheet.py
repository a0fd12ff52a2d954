"""The block's fields: the new values, each a click from the clipboard, over the current ones."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from engine import Block
from engine.blocks import (
    MEANINGS,
    Field,
    SheetRow,
    blank_values,
    equation_of,
    main_fields,
    standard_rows,
    unit_of,
)
from engine.model import Pid
from moot_gui.panels.figures import NOTHING
from moot_gui.session import Session
from moot_gui.state.job import Answer
from moot_gui.terms import field_words
from moot_gui.widgets.buttons import CopyButton
from moot_gui.widgets.fields import DropDown, NumberField
from moot_gui.widgets.labels import LiveText, label, plain_tip
from moot_gui.widgets.layouts import add_column, clear, column, grid, holder, row, set_tab_order

_LONGEST_UNIT = 5
"""A longer unit goes beside the field's name, so that the number keeps its size."""
_DIRECTION_TIP = 'Vendors disagree on "direct" and "reverse": go by what the output must do.'
_EQUATION_TIP = "The equation that the numbers are for. Check it against the controller's manual."


class SheetView(QWidget):
    """The block's fields. With no block they are the standard form's, to type a current tuning."""

    def __init__(self, session: Session, before: QWidget, tell: Callable[[str], object]) -> None:
        """`before` is the control from which Tab leads here, and `tell` shows a notice."""
        super().__init__()
        self._session, self._before, self._tell = session, before, tell
        self._built: tuple[Block, str] | None = None
        self.values: dict[str, CopyButton] = {}
        self.entries: dict[str, NumberField | DropDown] = {}
        self._units: dict[str, str] = {}
        self._pinned: dict[str, LiveText] = {}
        self._row_names: list[QWidget] = []
        self._grid, self._switches = grid(self, across=6, down=2), row()
        self._grid.setContentsMargins(0, 0, 0, 3)
        self.direction = LiveText("", _DIRECTION_TIP, bold=True)
        self.equation = LiveText("", _EQUATION_TIP)
        self.terms = holder(column(self._switches, self.direction, self.equation, spacing=3))
        """The switches, the direction and the equation, which need the card's whole width."""

    def refresh(self, comparing: bool) -> None:
        state = self._session.state
        inputs, target = state.inputs, state.reading.target
        if self._built != (inputs.fields_block, inputs.time_unit):
            self._built = (inputs.fields_block, inputs.time_unit)
            self._build(*self._built)
        self.equation.set(equation_of(target) if target else "")
        shown, tone = state.answer or state.outdated, "text" if state.answer else "faint"
        texts = self._texts(shown)
        sheet = shown.tuning.sheet if shown and texts else None
        self.direction.set(sheet.direction if sheet else "", tone=tone)
        for name, button in self.values.items():
            text, unit = (texts[name], self._short_unit(name)) if texts else (NOTHING, "")
            if name in self.entries:
                button.face.set(text, f" {unit}".rstrip(), tone)
            else:
                button.face.set(f"{name} = {text}", tone=tone)
            button.value, button.unit = texts.get(name, ""), self._units[name]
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
        """Return the values by field; none for another block or unit, not even to show in grey."""
        target = self._session.state.reading.target
        if answer is None or target is None:
            return _standard_texts(answer.tuning.pid) if answer else {}
        sheet = answer.tuning.sheet
        if sheet and (sheet.target.block, sheet.target.time_unit) == self._built:
            return {row.name: row.text for row in sheet.rows}
        return {}

    def _build(self, block: Block, time_unit: str) -> None:
        clear(self._grid)
        clear(self._switches)
        self.values, self.entries, self._pinned = {}, {}, {}
        self._units = {field.name: unit_of(block, field, time_unit) for field in block.fields}
        self._row_names = [label("New", "muted"), label("Current", "muted")]
        add_column(self._grid, 0, *self._row_names, start=1)
        main = main_fields(block)
        for place, field in enumerate(main, 1):
            caption = LiveText("", plain_tip(self._meaning(field)))
            short = self._short_unit(field.name)
            caption.set(field.name, "" if short else f"  {self._units[field.name]}".rstrip())
            self.entries[field.name] = self._entry(block, field)
            self._pinned[field.name] = LiveText("", "The pinned tuning's setting.")
            value = self._button(field, LiveText("", scale=1.5, bold=True))
            widgets = (caption, value, self.entries[field.name], self._pinned[field.name])
            letters = max(3 * (7 + len(short)), 2 * len(caption.text + caption.aside))
            _add_field(self._grid, place, letters, *widgets)
        if switches := [field for field in block.fields if field not in main]:
            self._switches.addWidget(label("Also set", "muted"))
            for field in switches:
                sample = f"{field.name} = {max(map(str, field.settings), key=len)} "
                self._switches.addWidget(self._button(field, LiveText(sample)))
            self._switches.addStretch()
        buttons = list(self.values.values())
        chain = (self._before, *buttons[: len(main)], *self.entries.values(), *buttons[len(main) :])
        set_tab_order(*chain)

    def _short_unit(self, name: str) -> str:
        return self._units[name] if len(self._units[name]) <= _LONGEST_UNIT else ""

    def _meaning(self, field: Field) -> str:
        return f"{field_words(field.name, MEANINGS[field.holds], self._units[field.name])}."

    def _button(self, field: Field, face: LiveText) -> CopyButton:
        self.values[field.name] = CopyButton(field.name, self._meaning(field), self._tell, face)
        return self.values[field.name]

    def _entry(self, block: Block, field: Field) -> NumberField | DropDown:
        type_in = partial(self._session.type_current, field.name)
        if field.role == "switch":
            weights = (int(weight) for weight in block.weights if weight in (0, 1))
            tip = "How the switch is set today."
            options = ((str(w), _setting(field, w), tip) for w in weights)
            return DropDown("Current switch", options, type_in)
        tip = plain_tip(f"{self._meaning(field)} Type what the controller holds today.")
        blank = blank_values(block).get(field.name, self._short_unit(field.name))
        entry = NumberField(f"Current {field.name}", tip, blank)
        entry.textEdited.connect(type_in)
        entry.editingFinished.connect(self._session.end_gesture)
        return entry


class BlockSheet(QWidget):
    """A workspace's row of settings, each a click from the clipboard. `tell` shows a notice."""

    def __init__(self, tell: Callable[[str], object], scale: float = 1.5) -> None:
        super().__init__()
        self._tell, self._scale, self._grid = tell, scale, grid(self, across=6, down=2)
        self.values: dict[str, CopyButton] = {}

    def show_rows(self, rows: Sequence[SheetRow], current: bool) -> None:
        """Show the rows. Unless they are `current`, they are grey and cannot be copied."""
        rows = sorted(rows, key=lambda each: each.switch)
        if [(n, b.unit) for n, b in self.values.items()] != [(r.name, r.unit) for r in rows]:
            clear(self._grid)
            self.values = {each.name: self._add(place, each) for place, each in enumerate(rows)}
        for place, each in enumerate(rows):
            button = self.values[each.name]
            button.value, button.unit = each.text, each.unit
            button.face.set(each.text, f" {each.unit}".rstrip(), "text" if current else "faint")
            button.setEnabled(current)
            length = len(each.text) + 1 if each.switch else self._scale * (8 + len(each.unit))
            self._grid.setColumnStretch(place, int(max(length, len(each.name) + 1)))

    def _add(self, place: int, setting: SheetRow) -> CopyButton:
        meaning = f"{field_words(setting.name, setting.meaning, setting.unit)}."
        caption = LiveText("", plain_tip(meaning))
        caption.set(setting.name)
        face = LiveText("", scale=1 if setting.switch else self._scale, bold=not setting.switch)
        button = CopyButton(setting.name, meaning, self._tell, face)
        _add_field(self._grid, place, 0, caption, button)
        return button


def _add_field(layout: QGridLayout, place: int, stretch: int, *widgets: QWidget) -> None:
    """Add a column whose width follows `stretch`, and not the text in its widgets."""
    for widget in widgets:
        widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    add_column(layout, place, *widgets, stretch=stretch)


def _setting(field: Field, place: int) -> str:
    setting = field.settings[place]
    return str(setting).lower() if isinstance(setting, bool) else str(setting)


def _standard_texts(pid: Pid) -> dict[str, str]:
    return {each.name: each.text for each in standard_rows(pid, "")}
