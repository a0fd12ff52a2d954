"""The column of options beside the front."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from moot_gui.widgets.buttons import ButtonRow, check_box
from moot_gui.widgets.fields import DropDown
from moot_gui.widgets.labels import label
from moot_gui.widgets.layouts import STRETCH, column, set_tab_order

VIEWS = (
    ("front", "Front", "Every tuning on offer, by two of its IAEs."),
    ("levels", "Levels", "Every IAE and inputs against the distance from the ideal."),
    ("travel", "Valve travel", "The input disturbance's IAE against the output's total variation."),
)
HINTS = {
    "front": "Each point is a tuning that no other beats in every IAE. Click one to take it.",
    "levels": "A tuning is at the same height in every plot: the lower, the nearer to being "
    "best at everything. Click one to take it.",
    "travel": "Click a small point to take it. The large ones move the valve least, but the "
    "sliders do not lead to them: a click pins one.",
}
_METHODS = (
    ("ennc", "ENNC", "The enhanced normalised normal constraint spreads the points evenly."),
    ("nnc", "NNC", "The normalised normal constraint. With two costs it is the same as ENNC."),
    ("nbi", "NBI", "Normal boundary intersection."),
    ("ws", "Weighted sum", "It bunches the points, and misses any hollow in the front."),
)
_PAIRS = (
    ("Jdi Jr", "Setpoint, input", "Setpoint IAE against input disturbance IAE."),
    ("Jdi Jdo", "Output, input", "Output disturbance IAE against input disturbance IAE."),
    ("Jdo Jr", "Setpoint, output", "Setpoint IAE against output disturbance IAE."),
)
_NORMS = (
    ("2", "2", "The straight distance from the ideal. The balanced pick is lowest."),
    ("1", "1", "The sum of the degradations."),
    ("infinity", "∞", "The worst of the degradations."),
)


class TradeOffOptions(QWidget):
    def __init__(self, edit: Callable[..., object]) -> None:
        super().__init__()
        self.method = DropDown("Method", _METHODS, lambda method: edit(method=method))
        self.pair = DropDown("Axes", _PAIRS, lambda pair: edit(pair=pair))
        self.norm = ButtonRow(_NORMS, lambda norm: edit(norm=norm))
        if norms := self.norm.layout():  # the first option is the default, but 1 stands before 2
            for value in ("2", "infinity"):
                norms.addWidget(self.norm.buttons[value])
        set_tab_order(*(self.norm.buttons[value] for value in ("1", "2", "infinity")))
        tip = "Add the fronts of the other limits: the price of robustness."
        self.others = check_box("Other Ms limits", tip, lambda on: edit(others="yes" if on else ""))
        self.note = label(tone="muted", wrap=True)
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._captions = {
            self.method: label("Method", "muted", tip="How the points are spread along the front."),
            self.pair: label("Axes", "muted", tip="Which two of the three IAEs are drawn."),
            self.norm: label("Norm", "muted", tip="How the degradations add up to a height."),
        }
        captioned = (part for pair in self._captions.items() for part in reversed(pair))
        rest = 4, self.others, 4, self.note, STRETCH
        column(*captioned, *rest, on=self, margins=(0, 2, 4, 6), spacing=3)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("Setpoint, output") + 66)

    def offer(self, view: str, three_costs: bool) -> None:
        """Show the options that the view has."""
        shown = {self.pair: view == "front" and three_costs, self.norm: view == "levels"}
        for control, visible in shown.items():
            control.setVisible(visible)
            self._captions[control].setVisible(visible)
        self.others.setVisible(view != "levels")
