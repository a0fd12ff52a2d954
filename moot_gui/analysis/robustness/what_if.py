"""The fields that change the true plant, and what becomes of the loop."""

from functools import partial

from PySide6.QtWidgets import QWidget

from engine.model import finite, format_number, within
from engine.workflow import Fields, ModelErrors, WhatIfAnalysis
from moot_gui.analysis.words import SHORT_WORDS, change_text
from moot_gui.session import Session
from moot_gui.terms import error_of, shown
from moot_gui.widgets.buttons import button
from moot_gui.widgets.fields import NumberField
from moot_gui.widgets.labels import LiveText, heading, label
from moot_gui.widgets.layouts import STRETCH, add, column, row

PAGE = "robustness"
_FIELDS = {
    "gain": ("gain ×", "Gain factor", "The true gain over the model's: 1.5 is half as much again."),
    "delay": ("dead time +", "Added dead time", "How much longer it is; negative if shorter."),
    "lags": ("time constants ×", "Time constant factor", "The true ones over the model's."),
}


class WhatIfForm(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.errors, self._fault, self._notes = ModelErrors(), "", ""
        self.fields: dict[str, NumberField] = {}
        self._unit, self.verdict = label(tone="muted"), LiveText("")
        clear = partial(session.edit_page, PAGE, **dict.fromkeys(_FIELDS, ""))
        self.reset = button("Reset", "Make the true plant the model again.", clear)
        line = row(heading("What if the true plant has", tip="The tuning stays as it is."))
        column(line, self.verdict, on=self, margins=(6, 0, 6, 0), spacing=3)
        for name, (caption, words, tip) in _FIELDS.items():
            field = self.fields[name] = NumberField(words, tip, f"{getattr(ModelErrors(), name):g}")
            field.setFixedWidth(self.fontMetrics().averageCharWidth() * 10)
            session.bind(field, name, PAGE)
            add(line, 10, label(caption, tip=tip), field)
            if name == "delay":
                line.addWidget(self._unit)
        add(line, 10, self.reset, STRETCH)

    def refresh(self) -> None:
        """Read the fields into `errors`, which are none while any field is bad."""
        inputs, read = self._session.state.inputs, Fields()
        texts, values = inputs.page(PAGE), dict[str, float]()
        for name, (_, words, _) in _FIELDS.items():
            text = texts.get(name, "")
            value = read.optional(text, words, finite if name == "delay" else _factor)
            values |= {} if value is None else {name: value}
            self.fields[name].show_state(text, error_of(words, read.errors.get(words)))
        self._fault = next(map(shown, read.errors.values()), "")
        self._notes = " ".join(map(shown, read.notes))
        self.errors = ModelErrors() if self._fault else ModelErrors(**values)
        self.reset.setEnabled(any(name in texts for name in _FIELDS))
        self._unit.setText(inputs.time_unit)

    def show_verdict(self, analysis: WhatIfAnalysis | None) -> None:
        """Say what becomes of the loop. `analysis` is None unless it belongs to the inputs."""
        if fault := self._fault or (shown(analysis.error) if analysis and analysis.error else ""):
            self.verdict.set(fault, tone="error")
        elif self.errors == ModelErrors():
            hint = "Type an error, or click the map. The tuning stays as it is."
            self.verdict.set(hint, tone="muted")
        elif analysis is None or analysis.true is None:
            self.verdict.set("")
        else:
            self._judge(analysis)

    def _judge(self, analysis: WhatIfAnalysis) -> None:
        assert analysis.true
        true, model = analysis.true.evaluation, analysis.model.evaluation.costs
        costs, margins, notes = true.costs, true.margins, f"   {self._notes}".rstrip()
        if not (costs and margins and model):
            self.verdict.set("The loop would be unstable, or would never settle.", notes, "error")
            return
        fragile, unit = analysis.fragile, self._session.state.inputs.time_unit
        iaes = ",  ".join(
            f"{words.lower()} {format_number(costs[n])} ({change_text(costs[n], model[n])})"
            for n, words in SHORT_WORDS.items()
        )
        self.verdict.set(
            f"{'Stable but fragile' if fragile else 'Stable'}: Ms {costs.Ms:.2f}, "
            f"delay margin {format_number(margins.delay, 3)} {unit}.   IAE: {iaes}",
            notes,
            "warning" if fragile else "text",
        )


def _factor(value: float, field: str) -> float:
    return within(value, field, 0.01, 100)
