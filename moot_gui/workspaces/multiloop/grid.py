"""The transfer matrix as a grid of fields, with the relative gains under its entries."""

import itertools
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from engine.methods.multiloop import SIZES, SYMBOLS
from engine.workflow import UNIT_WORDS
from moot_gui.widgets.buttons import ButtonRow, button, check_box
from moot_gui.widgets.card import Card
from moot_gui.widgets.fields import NumberField
from moot_gui.widgets.labels import LiveText, heading, label
from moot_gui.widgets.layouts import STRETCH, add, grid, row
from moot_gui.workspaces.frame import Workspace
from moot_gui.workspaces.multiloop.page import (
    Page,
    cell,
    entered_as,
    grid_pairing,
    repaired,
    size_of,
    unit_of,
)

_WORDS = {"K": "Gain K", "T": "Lag T", "a": "Ratio a", "L": "Dead time L"}
_TIPS = {
    "K": "How far PV {} moves in the end for a step of 1 in OUT {}.",
    "T": "The time constant of PV {} after a step in OUT {}.",
    "a": "The second lag of PV {} after a step in OUT {}, as a share of T.",
    "L": "How long PV {} waits after a step in OUT {}.",
}
_UNIT_TIP = "The matrix's times are in {}. Changing the unit does not convert the numbers."
_RGA_TIP = (
    "The gain with the other loops in manual, over that with them in automatic.\n"
    "On the diagonal, near 1 is best, and below 0 is a wrong pairing."
)
_INDEX_TIP = "Below 0, loops that are stable alone are unstable together, whatever their PIs."
_PLACES = range(max(SIZES))


class GridCard(Card):
    def __init__(self, workspace: Workspace[Any, Any]) -> None:
        super().__init__(1, "Plant")
        units = ((unit, unit, _UNIT_TIP.format(word)) for unit, word in UNIT_WORDS.items())
        self.units = ButtonRow(units, lambda unit: workspace.edit(time_unit=unit))
        self.add_tools("Time unit", self.units)
        sizes = ((n, f"{n} × {n}", f"A plant with {n} loops.") for n in SIZES)
        self.sizes = ButtonRow(sizes, lambda size: workspace.edit(size=str(size)))
        tip = "Show a field for a second lag, aT, in each entry."
        self.second_lags = check_box("Second lags", tip, lambda _: workspace.refresh())
        self._grid = grid(across=2, down=2)
        add(self.body, row(self.sizes, STRETCH, self.second_lags), self._grid)

        self.fields: dict[str, NumberField] = {}
        self.gains: dict[tuple[int, int], LiveText] = {}
        self.outputs: list[QLabel] = []
        self._captions: dict[QLabel, str] = {}
        self._needs: list[tuple[QWidget, int, str]] = []
        """Each widget of the grid, the size from which it is shown, and its symbol."""
        for place in _PLACES:
            self._add_loop(place)
        for name, field in self.fields.items():
            workspace.bind(field, name)

        self.index = LiveText("", _INDEX_TIP)
        tip = "Put the columns in the order that the note under the tuning gives."
        self.repair = button("Pair as advised", tip)
        self.repair.clicked.connect(lambda: workspace.edit(**repaired(workspace.page)))
        self.buttons = row()
        """The row for the buttons that open and save a matrix."""
        add(self.body, row((self.index, 1), self.repair), STRETCH, self.buttons)
        self._arranged = 0, False
        self._arrange(SIZES[0], False)

    @property
    def width_wanted(self) -> int:
        """The width in which the usual numbers are seen whole, with room for a scroll bar."""
        advance = self.fontMetrics().horizontalAdvance
        return advance("PV 1 Dead time L, min") + 56 + self._arranged[0] * (advance("-0.0049") + 20)

    def show_state(self, page: Page) -> None:
        size, unit, pairing = size_of(page), unit_of(page), grid_pairing(page)
        self.sizes.select(size)
        self.units.select(unit)
        in_use = any(page.get(cell(i, j, "a")) for i in range(size) for j in range(size))
        self.second_lags.setEnabled(not in_use)
        if in_use:
            self.second_lags.setChecked(True)
        self._arrange(size, self.second_lags.isChecked())
        for n, output in enumerate(self.outputs, 1):
            was = entered_as(page, n)
            output.setText(f"OUT {n}" + f"\n(was {was})" * (was != n))
        for caption, symbol in self._captions.items():
            caption.setText(_WORDS[symbol] + f", {unit}" * bool(unit and symbol in "TL"))
        for (i, j), text in self.gains.items():
            if pairing is None or max(i, j) >= size:
                text.set(" –", tone="faint")
            else:
                own = "error" if pairing.rga[i, j] <= 0 else "accent"
                text.set(f" {pairing.rga[i, j]:z.2f}", tone=own if i == j else "muted")
        index = pairing.niederlinski if pairing else None
        words = f"Niederlinski index {'–' if index is None else format(index, '.3g')}"
        self.index.set(words, tone="error" if pairing and pairing.fault else "muted")
        self.repair.setVisible(bool(pairing and pairing.better))

    def _add_loop(self, i: int) -> None:
        """Add the heading of column i, and the lines of row i."""
        top = 1 + i * (len(SYMBOLS) + 1)
        output = heading(f"OUT {i + 1}", tip=f"The output of controller {i + 1}.")
        measured = heading(f"PV {i + 1}", tip=f"The measurement that OUT {i + 1} controls.")
        self.outputs.append(output)
        output.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._add(output, 0, 2 + i, i)
        self._add(measured, top, 0, i)
        for line, symbol in enumerate(SYMBOLS, top):
            self._captions[caption := label(tone="muted")] = symbol
            caption.setContentsMargins(4, 0, 2, 0)
            self._add(caption, line, 1, i, symbol)
        last = top + len(SYMBOLS)
        caption = label("Relative gain", "muted", tip=_RGA_TIP)
        caption.setContentsMargins(4, 3, 2, 3)
        self._add(caption, last, 1, i)
        for j, (line, symbol) in itertools.product(_PLACES, enumerate(SYMBOLS, top)):
            tip = _TIPS[symbol].format(i + 1, j + 1)
            tip += "\nLeave the entry blank if it has no effect." * (i != j)
            blank = "0" if symbol == "a" or (symbol == "K" and i != j) else ""
            field = NumberField(f"{_WORDS[symbol]} from OUT {j + 1} to PV {i + 1}", tip, blank)
            self.fields[cell(i, j, symbol)] = field
            self._add(field, line, 2 + j, max(i, j), symbol)
        for j in _PLACES:
            self.gains[i, j] = LiveText("", _RGA_TIP, bold=i == j)
            self._add(self.gains[i, j], last, 2 + j, max(i, j))

    def _add(self, widget: QWidget, line: int, place: int, loop: int, symbol: str = "") -> None:
        self._grid.addWidget(widget, line, place)
        self._needs.append((widget, loop + 1, symbol))

    def _arrange(self, size: int, second_lags: bool) -> None:
        if self._arranged != (size, second_lags):
            self._arranged = size, second_lags
            for widget, needed, symbol in self._needs:
                widget.setVisible(needed <= size and (second_lags or symbol != "a"))
            for place in _PLACES:
                self._grid.setColumnStretch(2 + place, int(place < size))
