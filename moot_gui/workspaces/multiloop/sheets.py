"""What to type: every loop's Kp and Ti, or one loop's fields in the chosen block."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from engine.methods.multiloop.matrix import SIZES
from engine.model.errors import InputError
from engine.workflow.multiloop import TunedMultiloop
from moot_gui.panels.block_bar import BlockBar
from moot_gui.session import Session
from moot_gui.terms import CAPTIONS
from moot_gui.widgets.button_row import ButtonRow
from moot_gui.widgets.labels import LiveText, label
from moot_gui.widgets.number_field import NumberField
from moot_gui.workspaces.block_sheet import BlockSheet
from moot_gui.workspaces.multiloop.front import NORM_TIPS, NORM_WORDS
from moot_gui.workspaces.multiloop.page import Page, pick_of, size_of

_BLT_TIP = "Luyben's tuning: Ziegler and Nichols's PIs, slowed alike until Lcm is 2 dB a loop."
_LOOPS = range(max(SIZES))


class _Blocks(BlockBar):
    """Without the main loop's time unit, spans and scan time: the matrix has its own."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        unused = QWidget(self)
        unused.hide()
        for control in (self.units, *self.fields.values()):
            control.setParent(unused)
            self._captions[control].setParent(unused)


class Sheets(QWidget):
    def __init__(self, session: Session, bind: Callable[[NumberField, str], None]) -> None:
        super().__init__()
        self._session = session
        self.loop = 0
        """The loop whose sheet is in view."""
        picks = [
            (n, w, f"Take the tuning for which {NORM_TIPS[n]} is least.")
            for n, w in NORM_WORDS.items()
        ]
        self.picks = ButtonRow([*picks, ("blt", "BLT", _BLT_TIP)])
        self.bar = _Blocks(session)
        self.loops = ButtonRow(
            (n, f"Loop {n + 1}", f"Show the fields of loop {n + 1}.") for n in _LOOPS
        )
        self.sheet, self.direction = BlockSheet(1.3), LiveText("", "The direction of action.")
        self._per_loop = QWidget()
        column, top, row = QVBoxLayout(self), QHBoxLayout(), QHBoxLayout(self._per_loop)
        for layout in (column, row):
            layout.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addLayout(top)
        column.addWidget(self._per_loop)
        column.addWidget(self.sheet)
        column.addWidget(self.direction)
        top.addWidget(label("Pick", tip="Let a rule choose, or click a tuning in the plots."))
        top.addWidget(self.picks)
        top.addSpacing(12)
        top.addWidget(self.bar, 1)
        row.addWidget(self.loops)
        self.spans: dict[str, NumberField] = {}
        self._captions = {span: label(CAPTIONS[span]) for span in ("pv_span", "out_span")}
        for span, caption in self._captions.items():
            row.addWidget(caption)
            for n in _LOOPS:
                name, tip = f"{span}{n + 1}", self.bar.fields[span].toolTip()
                self.spans[name] = NumberField(f"{caption.text()} of loop {n + 1}", tip, "in %")
                self.spans[name].setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 7))
                row.addWidget(self.spans[name])
                bind(self.spans[name], name)
        row.addStretch()
        self._per_loop.hide()

    def show_state(
        self, page: Page, record: TunedMultiloop | None, current: bool, fault: InputError | None
    ) -> None:
        block, size = self._session.state.inputs.block, size_of(page)
        self.bar.refresh()
        self.picks.select(pick_of(page))
        self.loop = self.loop if self.loop < size else 0
        self.loops.select(self.loop)
        for n in _LOOPS:
            self.loops.buttons[n].setVisible(n < size)
        for span, caption in self._captions.items():
            caption.setVisible(span in (block.spans if block else ()))
        for name, field in self.spans.items():
            field.setVisible(
                name[:-1] in (block.spans if block else ()) and name[-1] == str(self.loop + 1)
            )
            field.show_state(page.get(name, ""), str(fault) * bool(fault and fault.field == name))
        self._per_loop.setVisible(block is not None)
        self.direction.setVisible(block is not None)
        if record is None:
            return
        loops = range(len(record.loops.Kp))
        loop = min(self.loop, loops[-1])
        every = [replace(r, name=f"{r.name} {n + 1}") for n in loops for r in record.rows(n)]
        every = [replace(row, unit="") if row.name.startswith("Kp") else row for row in every]
        self.sheet.show_rows(record.rows(loop) if record.sheets else every, current)
        self.direction.set(record.direction(loop) if current else "")
