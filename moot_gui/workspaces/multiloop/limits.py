"""The limits and the settings of the search."""

from collections.abc import Callable

from PySide6.QtWidgets import QGridLayout, QPushButton

from engine.methods.multiloop.limits import EVALUATIONS, MultiloopLimits
from engine.model.errors import InputError
from moot_gui.widgets.card import Card
from moot_gui.widgets.labels import label
from moot_gui.widgets.number_field import NumberField
from moot_gui.workspaces.multiloop.page import SETTINGS, Page, size_of, unit_of

_TIPS = {
    "min_Ms": "A loop whose peak sensitivity is under this counts as too sluggish.",
    "Ms": "The peak sensitivity of each loop alone. Lower is more robust.",
    "Mp": "The resonant peak from each loop's setpoint to its PV. Lower overshoots less.",
    "Lcm": "The resonant peak of all the loops together, in dB. Lower is more robust.",
    "scan": "How often the controllers run, in the matrix's unit. Half counts as dead time.",
    "seed": "The search is random. The same seed gives the same tunings.",
    "evaluations": "How many tunings the search tries, from 100 to 50000.",
}


class LimitsCard(Card):
    def __init__(self, bind: Callable[[NumberField, str], None]) -> None:
        super().__init__(2, "Limits")
        self.relax = QPushButton("Relax")
        self.relax.setToolTip("Change the limits to the nearest that a tuning was found to keep.")
        self.header.addStretch()
        self.header.addWidget(self.relax)
        self.fields = {name: NumberField(words, _TIPS[name]) for name, words in SETTINGS.items()}
        self._captions = {}
        self.body.addLayout(grid := QGridLayout())
        grid.setVerticalSpacing(3)
        for place, (name, field) in enumerate(self.fields.items()):
            row, column = divmod(place + (place > 4), 2)
            words = SETTINGS[name] + ", dB" * (name == "Lcm")
            self._captions[name] = label(words, tip=_TIPS[name])
            grid.addWidget(self._captions[name], row, 2 * column)
            grid.addWidget(field, row, 2 * column + 1)
            bind(field, name)
        self.body.addStretch()

    def show_state(self, page: Page, fault: InputError | None, can_relax: bool) -> None:
        usual = MultiloopLimits().to_dict(size_of(page)) | {"evaluations": EVALUATIONS}
        self.relax.setVisible(can_relax)
        self._captions["scan"].setText(f"Scan, {unit_of(page)}".rstrip(", "))
        for name, field in self.fields.items():
            field.setPlaceholderText(f"{usual.get(name, 0):g}")
            field.show_state(page.get(name, ""), str(fault) * bool(fault and fault.field == name))
