"""The front to choose from: a curve for two costs, level diagrams when Ms is a third."""

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget

from engine.methods.fopid import FIGURES, FRONT_COLUMNS, TUNINGS, FopidDesign, FopidFront
from engine.model import format_number
from engine.workflow import norm_levels
from moot_gui.plots.front_view import FrontView
from moot_gui.plots.level_diagrams import LevelDiagrams
from moot_gui.plots.marks import Mark
from moot_gui.workspaces.fopid.radar import SHAPES

_NO_FRONT = "A rule gives one tuning. Choose Optimise to see the trade-off, and to pick on it."
_LEVEL_COLUMNS = [4, 5, 6, 0, 1, 2, 3]


class Fronts(QStackedWidget):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.curve, self.diagrams = FrontView(), LevelDiagrams()
        self._front: FopidFront | None = None
        for view in (self.curve, self.diagrams):
            self.addWidget(view)
            view.picked.connect(self.picked)

    def set_outdated(self, outdated: bool) -> None:
        for view in (self.curve, self.diagrams):
            view.set_outdated(outdated)

    def show_design(self, found: FopidDesign) -> None:
        front, new = found.front, found.front is not self._front
        self._front = front
        self.curve.set_message("" if front else _NO_FRONT)
        self.setCurrentWidget(self.diagrams if front and found.ms is None else self.curve)
        if front is None or found.chosen is None:
            self.curve.set_marks([])
            self.curve.set_points([], ("", ""), str)
            return
        marks = []
        if found.ms is None:
            view: FrontView | LevelDiagrams = self.diagrams
            if new:
                titles = [FIGURES.get(FRONT_COLUMNS[n], FRONT_COLUMNS[n]) for n in _LEVEL_COLUMNS]
                table = np.c_[front.rows[:, _LEVEL_COLUMNS], norm_levels(front.degradation, "2")]
                self.diagrams.set_points(table, [*titles, "Distance from ideal"], self._words)
        else:
            view = self.curve
            if new:
                titles = [FIGURES["Jsp"], FIGURES["Jld"]]
                self.curve.set_points(front.rows[:, 4:6], titles, self._words, "Fractional PIDs")
            for name in (name for name in ("rule", "pid") if name in found.tunings):
                Jsp, Jld, *_, Ms = found.tunings[name].figures.values()
                words = f"{TUNINGS[name]}, Ms {Ms:.2f}"
                marks.append(Mark(words, (Jsp, Jld), SHAPES[name], "muted", text=words))
        marks.append(Mark("Nash pick", view.table[front.nash].tolist(), "star", "text"))
        view.set_marks([*marks, Mark("Chosen", view.table[found.chosen].tolist())])

    def _words(self, index: int) -> str:
        row = self._front.to_list()[index] if self._front else {}
        cells = [f"{FIGURES.get(name, name)} {format_number(x)}" for name, x in row.items()]
        return f"{'   '.join(cells[:4])}\n{'   '.join(cells[4:])}"
