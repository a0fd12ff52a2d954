"""The front as level diagrams, with the chosen tuning and BLT marked."""

from collections.abc import Callable

import numpy as np
from PySide6.QtWidgets import QWidget

from engine import TunedMultiloop
from engine.methods.multiloop import MultiloopDesign, MultiloopTuning
from engine.model import format_number
from engine.reports import column_names, front_row
from moot_gui.plots.level_diagrams import LevelDiagrams
from moot_gui.plots.marks import Mark
from moot_gui.widgets.buttons import ButtonRow
from moot_gui.widgets.labels import LiveText, label
from moot_gui.widgets.layouts import column, row

NORM_WORDS = {"1": "1-norm", "2": "2-norm", "infinity": "∞-norm"}
NORM_TIPS = {
    "1": "the sum of its shortfalls from the best of each figure",
    "2": "its straight distance from the best of every figure",
    "infinity": "its largest shortfall from the best of any figure",
}
_HINT = "A tuning is at the same height in every plot; lower is nearer the ideal. Click one."


class FrontTab(QWidget):
    def __init__(self, choose_norm: Callable[[str], object]) -> None:
        super().__init__()
        norms = ((n, NORM_WORDS[n], f"A tuning's height is {tip}.") for n, tip in NORM_TIPS.items())
        self.norms = ButtonRow(norms, choose_norm)
        hint = LiveText("", "Ki is |Kp/Ti|: more removes a load sooner.", right=True)
        hint.set(_HINT, tone="muted")
        self.diagrams = LevelDiagrams()
        self._drawn: tuple[MultiloopDesign, str] | None = None
        self._marked: TunedMultiloop | None = None
        top = row(label("Height", "muted"), self.norms, (hint, 1))
        column(top, (self.diagrams, 1), on=self, margins=(4, 2, 4, 0))

    def show_result(self, record: TunedMultiloop | None, current: bool, norm: str) -> None:
        self.norms.select(norm)
        self.diagrams.set_outdated(not current)
        if record is None or (record is self._marked and self._drawn == (record.design, norm)):
            return
        design = record.design
        if self._drawn != (design, norm):
            self.diagrams.set_points(
                np.c_[[front_row(loops) for loops in design.front], design.levels[norm]],
                [*column_names(len(design.matrix)), NORM_WORDS[norm]],
                lambda n: _describe(f"Tuning {n + 1}", design.front[n]),
            )
        self._drawn, self._marked = (design, norm), record

        def place(loops: MultiloopTuning) -> list[float]:
            return [*front_row(loops), design.level_of(loops, norm)]

        blt = design.blt.loops
        marks = [Mark("Chosen", place(record.loops))]
        if blt.stable:
            text = _describe("BLT", blt)
            marks.insert(0, Mark("BLT", place(blt), "diamond", "text", text=text, fit=False))
        self.diagrams.set_marks(marks)


def _describe(name: str, loops: MultiloopTuning) -> str:
    lines = [
        f"Loop {n}:  Kp {format_number(Kp)}   Ti {format_number(Ti)}   Ms {Ms:.2f}   Mp {Mp:.2f}"
        for n, (Kp, Ti, Ms, Mp) in enumerate(
            zip(loops.Kp, loops.Ti, loops.Ms, loops.Mp, strict=True), 1
        )
    ]
    return "\n".join([f"{name}:  Lcm {loops.Lcm:.2f} dB", *lines])
