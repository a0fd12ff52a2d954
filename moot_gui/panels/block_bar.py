"""Choosing the block, and telling it what it must know of the loop."""

from PySide6.QtWidgets import QWidget

from engine import Block
from engine.blocks import custom_blocks, shipped_blocks
from engine.model import Note
from engine.workflow import UNIT_WORDS
from moot_gui.dialogs.custom_block import CustomBlockDialog
from moot_gui.session import Session
from moot_gui.terms import CAPTIONS
from moot_gui.widgets.fields import DropDown, NumberField
from moot_gui.widgets.labels import label
from moot_gui.widgets.layouts import STRETCH, add, row

_BLOCK_TIP = "Tune for the controller as it is, and get the numbers in its own fields."
_UNIT_TIP = (
    "The unit of the plant's times, such as L. The block's times are converted from it,\n"
    "so a wrong unit here makes them wrong by a factor of 60 or more."
)
_WEIGHT_TIP = "What the proportional term acts on. On the PV, a setpoint step gives no kick."
_WEIGHT_WORDS = {1.0: "P on error", 0.0: "P on PV"}
_FIELDS = {
    "pv_span": (
        "The top of the PV's range less its bottom: 150 for 50 to 200 °C.\n"
        "Leave it blank if K has the PV in percent of span.",
        "in %",
    ),
    "out_span": ("The same for the output. Leave it blank if K has the output in percent.", "in %"),
    "scan": ("How often the controller runs, in the plant's unit of time.", ""),
}
_NONE, _NEW, _EDIT = -1, -2, -3
_HELD, _FREE = -1.0, -2.0


class BlockBar(QWidget):
    """The list of blocks, and each of the block's options while the block needs it.

    A workspace with its own time unit, spans and scan time sets `loop_options` to False.
    """

    def __init__(self, session: Session, *, loop_options: bool = True) -> None:
        super().__init__()
        self._session, self._loop_options = session, loop_options
        self._library: list[Block] = []
        self._listed: list[Block] = []
        self._shown: tuple[Block | None, str] | None = None
        self.faults: list[Note] = []
        """Why a saved custom block is not in the list."""
        self.row = row(on=self)
        self._captions = {}

        self.blocks = DropDown("Block", (), self._choose)
        self.blocks.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 16))
        self.blocks.setSizeAdjustPolicy(DropDown.SizeAdjustPolicy.AdjustToContents)
        self.blocks.setMaximumWidth(self.fontMetrics().horizontalAdvance("0" * 38))
        self.blocks.setMaxVisibleItems(24)
        units = ((unit, words, _UNIT_TIP) for unit, words in UNIT_WORDS.items())
        self.units = DropDown("Plant's times", units, session.set_unit)
        self.fields = {n: NumberField(CAPTIONS[n], *row) for n, row in _FIELDS.items()}
        self.weights = DropDown("Proportional action", (), self._choose_weight)
        for box, words in ((self.units, "minutes"), (self.weights, "P on error")):
            box.setFixedWidth(self.fontMetrics().horizontalAdvance(words) + 36)
        for name, field in self.fields.items():
            field.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 7))
            session.bind(field, name)
        named: dict[QWidget, str] = {self.blocks: "Bloc&k", self.units: "Plant in"}
        named |= {field: CAPTIONS[name] for name, field in self.fields.items()}
        for control, words in named.items():
            self._captions[control] = label(words, of=control)
            add(self.row, self._captions[control], control)
        add(self.row, self.weights, STRETCH)
        self._read_library()
        self._show_options(None)

    def refresh(self) -> None:
        state = self._session.state
        inputs, block = state.inputs, state.inputs.block
        if self._shown != (block, inputs.held_weight):
            self._shown = (block, inputs.held_weight)
            self._show_block(*self._shown)
        if block is None:
            return
        self.units.select(inputs.time_unit)
        self._captions[self.fields["scan"]].setText(f"Scan ({inputs.time_unit})")
        for name, field in self.fields.items():
            field.show_state(getattr(inputs, name), state.errors.get(name, ""))
        if block.weights:
            weight = inputs.chosen_weight
            self.weights.select(block.weights[0] if weight is None else weight)

    def define(self, block: Block | None = None) -> CustomBlockDialog:
        """Open the dialog for a new custom block, or for this one."""
        dialog = CustomBlockDialog(self.window(), block)
        dialog.saved.connect(self._on_saved)
        dialog.deleted.connect(self._on_deleted)
        dialog.open()
        return dialog

    def _on_saved(self, block: Block) -> None:
        self._read_library()
        self._session.set_inputs(self._session.state.inputs.with_block(block))

    def _on_deleted(self) -> None:
        self._read_library()
        self._session.changed.emit()

    def _read_library(self) -> None:
        own, self.faults = custom_blocks()
        self._library, self._shown = [*shipped_blocks(), *own], None

    def _choose_weight(self, weight: float) -> None:
        if weight != _HELD:
            inputs = self._session.state.inputs
            self._session.set_inputs(inputs.with_weight(None if weight == _FREE else weight))

    def _choose(self, place: int) -> None:
        block = self._session.state.inputs.block
        if place in (_NEW, _EDIT):
            self.blocks.select(self._listed.index(block) if block else _NONE)
            self.define(block if place == _EDIT else None)
        else:
            chosen = None if place == _NONE else self._listed[place]
            self._session.set_inputs(self._session.state.inputs.with_block(chosen))

    def _show_block(self, block: Block | None, held_weight: str) -> None:
        self._listed = [*self._library]
        titles = [
            (each.title or each.name) + ("" if each in shipped_blocks() else " (custom)")
            for each in self._library
        ]
        if block and block not in self._library:
            self._listed.append(block)
            titles.append(f"{block.title or block.name} (in this loop only)")
        actions = [(_NEW, "New custom block…")]
        if block and block not in shipped_blocks():
            actions.append((_EDIT, "Edit this block…"))
        rows = [(_NONE, "None: choose your controller"), *enumerate(titles), *actions]
        self.blocks.set_options((place, words, _BLOCK_TIP) for place, words in rows)
        self.blocks.insertSeparator(self.blocks.findData(_NEW))
        self.blocks.select(self._listed.index(block) if block else _NONE)

        self._show_options(block)
        weights = block.weights if block else ()
        options = {w: _WEIGHT_WORDS.get(w, f"β = {w:g}") for w in weights}
        if block and not weights and held_weight:
            options = {_HELD: f"β = {held_weight[:8]}", _FREE: "β free"}
        self.weights.set_options((w, words, _WEIGHT_TIP) for w, words in options.items())
        self.weights.setVisible(len(options) > 1)

    def _show_options(self, block: Block | None) -> None:
        block = block if self._loop_options else None
        wanted = (*(block.spans if block else ()), "scan" if block and block.needs_scan else "")
        visible: dict[QWidget, bool] = {self.units: bool(block and block.needs_time_unit)}
        visible |= {field: name in wanted for name, field in self.fields.items()}
        for control, shown in visible.items():
            control.setVisible(shown)
            self._captions[control].setVisible(shown)
