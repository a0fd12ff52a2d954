"""What to type: every loop's Kp and Ti, or one loop's fields in the chosen block."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from engine import TunedMultiloop
from engine.methods.multiloop import SIZES
from moot_gui.panels.block_bar import BlockBar
from moot_gui.panels.sheet import BlockSheet
from moot_gui.terms import CAPTIONS
from moot_gui.widgets.buttons import ButtonRow
from moot_gui.widgets.fields import NumberField
from moot_gui.widgets.labels import LiveText, label
from moot_gui.widgets.layouts import column, holder, row
from moot_gui.workspaces.frame import Workspace
from moot_gui.workspaces.multiloop.front import NORM_TIPS, NORM_WORDS
from moot_gui.workspaces.multiloop.page import Page, pick_of, size_of

_BLT_TIP = "Luyben's tuning: Ziegler and Nichols's PIs, slowed alike until Lcm is 2 dB a loop."
_LOOPS = range(max(SIZES))


class Sheets(QWidget):
    def __init__(self, workspace: Workspace[Any, Any], pick: Callable[[str], object]) -> None:
        super().__init__()
        self._workspace, self.loop = workspace, 0
        """The loop whose sheet is in view."""
        tip = "Take the tuning for which {} is least."
        picks = [(norm, words, tip.format(NORM_TIPS[norm])) for norm, words in NORM_WORDS.items()]
        self.picks = ButtonRow([*picks, ("blt", "BLT", _BLT_TIP)], pick)
        self.bar = BlockBar(workspace.session, loop_options=False)
        loops = ((n, f"Loop {n + 1}", f"Show the fields of loop {n + 1}.") for n in _LOOPS)
        self.loops = ButtonRow(loops, self._show_loop)
        self.sheet = BlockSheet(workspace.card.show_notice, 1.3)
        self.direction = LiveText("", "The direction of action.")
        caption = label("Pick", tip="Let a rule choose, or click a tuning in the plots.")
        top = row(caption, self.picks, 12, (self.bar, 1))
        self._per_loop = holder(line := row(self.loops))
        column(top, self._per_loop, self.sheet, self.direction, on=self, spacing=4)

        self.spans: dict[str, NumberField] = {}
        self._captions = {span: label(CAPTIONS[span]) for span in ("pv_span", "out_span")}
        for span, caption in self._captions.items():
            line.addWidget(caption)
            for n in _LOOPS:
                name, tip = f"{span}{n + 1}", self.bar.fields[span].toolTip()
                self.spans[name] = NumberField(f"{caption.text()} of loop {n + 1}", tip, "in %")
                self.spans[name].setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 7))
                line.addWidget(self.spans[name])
                workspace.bind(self.spans[name], name)
        line.addStretch()
        self._per_loop.hide()

    def show_state(self, page: Page, record: TunedMultiloop | None, current: bool) -> None:
        block, size = self._workspace.session.state.inputs.block, size_of(page)
        self.bar.refresh()
        self.picks.select(pick_of(page))
        self.loop = self.loop if self.loop < size else 0
        self.loops.select(self.loop)
        for n in _LOOPS:
            self.loops.buttons[n].setVisible(n < size)
        for span, caption in self._captions.items():
            caption.setVisible(needed := bool(block and span in block.spans))
            for n in _LOOPS:
                self.spans[f"{span}{n + 1}"].setVisible(needed and n == self.loop)
        self._per_loop.setVisible(block is not None)
        self.direction.setVisible(block is not None)
        if record is None:
            return
        loops = range(len(record.loops.Kp))
        loop = min(self.loop, loops[-1])
        every = [replace(r, name=f"{r.name} {n + 1}") for n in loops for r in record.rows(n)]
        every = [replace(r, unit="") if r.name.startswith("Kp") else r for r in every]
        self.sheet.show_rows(record.rows(loop) if record.sheets else every, current)
        self.direction.set(record.direction(loop) if current else "")

    def _show_loop(self, loop: int) -> None:
        self.loop = loop
        self._workspace.refresh()
