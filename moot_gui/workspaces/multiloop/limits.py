"""The limits and the settings of the search."""

from typing import Any

from engine import MultiloopLimits
from engine.methods.multiloop import EVALUATIONS, NoTuning
from moot_gui.widgets.buttons import button
from moot_gui.widgets.card import Card
from moot_gui.widgets.fields import NumberField
from moot_gui.widgets.labels import label
from moot_gui.widgets.layouts import STRETCH, add, add_row, grid
from moot_gui.workspaces.frame import Workspace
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
    def __init__(self, workspace: Workspace[Any, Any]) -> None:
        super().__init__(2, "Limits")
        self._nearest: dict[str, str] = {}
        tip = "Change the limits to the nearest that a tuning was found to keep."
        self.relax = button("Relax", tip, lambda: workspace.edit(**self._nearest))
        self.add_tools("", self.relax)
        self.fields = {name: NumberField(words, _TIPS[name]) for name, words in SETTINGS.items()}
        self._captions = {}
        add(self.body, layout := grid(down=3), STRETCH)
        for place, (name, field) in enumerate(self.fields.items()):
            row, column = divmod(place + (place > 4), 2)
            words = SETTINGS[name] + ", dB" * (name == "Lcm")
            self._captions[name] = label(words, tip=_TIPS[name])
            add_row(layout, row, self._captions[name], field, start=2 * column)
            workspace.bind(field, name)

    def show_state(self, page: Page, error: Exception | None) -> None:
        usual = MultiloopLimits().to_dict(size_of(page)) | {"evaluations": EVALUATIONS}
        nearest = error.relax if isinstance(error, NoTuning) else {}
        self._nearest = {name: f"{limit:g}" for name, limit in nearest.items()}
        self.relax.setVisible(bool(nearest))
        self._captions["scan"].setText(f"Scan, {unit_of(page)}".rstrip(", "))
        for name, field in self.fields.items():
            field.setPlaceholderText(f"{usual.get(name, 0):g}")
