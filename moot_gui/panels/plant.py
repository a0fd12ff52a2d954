"""Step 1: the process model."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QBoxLayout, QGridLayout, QLabel

from engine.model import Process
from engine.workflow import KIND_FIELDS, PLANT_FIELDS, UNIT_WORDS
from moot_gui.plots.preview import OpenLoopPreview
from moot_gui.session import Session
from moot_gui.widgets.buttons import ButtonRow, action_button
from moot_gui.widgets.card import Card
from moot_gui.widgets.fields import DropDown, NumberField
from moot_gui.widgets.formula import Formula
from moot_gui.widgets.labels import LiveText, label
from moot_gui.widgets.layouts import add, add_row, column, grid, holder, row, scrolled

_KINDS = (
    ("lags", "Lags and dead time", "The measurement settles after a step: most loops."),
    ("integrating", "Integrating (level)", "The measurement ramps after a step, as a level does."),
    ("transfer", "Transfer function", "High order, inverse response or oscillation."),
)
_POWERS = "Coefficients from the highest power of s down, with spaces between:\n"
_RATIO_TIP = "The shorter lag divided by T. Leave 0 or blank for one lag."
_DEAD_TIME_TIP = "How long the measurement takes to start moving after the output does."
_PLACEHOLDERS = {"a": "0", "num": "such as  -4 1", "den": "such as  30 13 1"}
_FIELDS = {
    "K": (
        "Process &gain K",
        "PV/OUT",
        "The final change in the measurement for a change of 1 in the controller's output.\n"
        "Negative if the measurement falls when the output rises.",
    ),
    "T": ("Time &constant T", "{}", "The longer lag of the process."),
    "a": ("Second l&ag ratio a", "× T", _RATIO_TIP),
    "num": ("N&umerator num", "", f"{_POWERS}-4 1 is −4s + 1."),
    "den": ("Denominator den", "", f"{_POWERS}30 13 1 is 30s² + 13s + 1."),
    "L": ("&Dead time L", "{}", _DEAD_TIME_TIP),
}
"""The caption, the unit with {} for that of time, and the tooltip."""
_INTEGRATING = {
    "K": (
        "Inte&grating gain K",
        "PV/OUT/{}",
        "The change in the measurement's slope for a change of 1 in the controller's output.\n"
        "Negative if the measurement falls when the output rises.",
    ),
    "T": ("Time &constant T", "{}", "A lag besides the integrator. Leave 0 or blank for none."),
}
_UNIT_TIP = "Times are in {}. Changing the unit relabels the numbers; it does not convert them."
_FIT_TIP = "The model that you accepted from a trend, and how well it fits the data."


class PlantPanel(Card):
    def __init__(self, session: Session, from_trend: QAction) -> None:
        super().__init__(1, "Plant")
        self._session = session
        self._drawn: tuple[Process, str] | None = None
        self._labelled: tuple[str, str] | None = None

        units = ((unit, unit, _UNIT_TIP.format(word)) for unit, word in UNIT_WORDS.items())
        self.units = ButtonRow(units, session.set_unit)
        self.add_tools("Time unit", self.units)

        self.kinds = DropDown("Kind of plant", _KINDS, session.set_kind)
        self.trend_button = action_button("From a trend…", from_trend)
        self.body.addLayout(row((self.kinds, 1), self.trend_button))

        self.fields: dict[str, NumberField] = {}
        self.captions: dict[str, QLabel] = {}
        self.suffixes: dict[str, QLabel] = {}
        self.body.addLayout(self._lay_out_fields())

        self.formula, self.preview, self.fit = Formula(), OpenLoopPreview(), LiveText("", _FIT_TIP)
        written = column((self.formula, 1), self.fit, spacing=0)
        self._beside = row((written, 1), (self.preview, 1), spacing=4)
        self._model = holder(self._beside)
        self.message = label(tone="error", wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._faults = scrolled(self.message)
        self._faults.setMinimumHeight(self.preview.minimumHeight())
        self._faults.setSizePolicy(self.preview.sizePolicy())
        add(self.body, (self._model, 1), (self._faults, 1))

    def refresh(self) -> None:
        inputs, reading = self._session.state.inputs, self._session.state.reading
        self.units.select(inputs.time_unit)
        if self._labelled != (inputs.kind, inputs.time_unit):
            self._labelled = (inputs.kind, inputs.time_unit)
            self._show_kind(*self._labelled)
        for name, field in self.fields.items():
            field.show_state(getattr(inputs, name), reading.errors.get(name, ""))
        self.message.setText("\n".join(f.error for f in self.fields.values() if f.error))
        self._model.setVisible(reading.plant is not None)
        self._faults.setVisible(reading.plant is None)
        self.fit.setVisible(reading.origin is not None)
        if origin := reading.origin:
            words = f"{origin.model.capitalize()}, fit {origin.fit_percent:.1f} %"
            self.fit.set(words, tone="accent")
        if reading.plant and self._drawn != (reading.plant, inputs.time_unit):
            self._drawn = (reading.plant, inputs.time_unit)
            self.formula.set_plant(reading.plant)
            self.preview.set_plant(reading.plant, inputs.time_unit)

    def _lay_out_fields(self) -> QGridLayout:
        layout = grid(down=3)
        for line, name in enumerate(PLANT_FIELDS):
            field = self.fields[name] = NumberField("", "", _PLACEHOLDERS.get(name, ""))
            self._session.bind(field, name)
            self.captions[name], self.suffixes[name] = label(of=field), label(tone="muted")
            if _FIELDS[name][1]:
                add_row(layout, line, self.captions[name], field, self.suffixes[name])
            else:
                layout.addWidget(self.captions[name], line, 0)
                layout.addWidget(field, line, 1, 1, 2)
        layout.setColumnMinimumWidth(2, self.fontMetrics().horizontalAdvance("PV/OUT"))
        return layout

    def _show_kind(self, kind: str, time_unit: str) -> None:
        self.kinds.select(kind)
        integrating = kind == "integrating"
        for name, (caption, unit, tip) in (_FIELDS | (_INTEGRATING if integrating else {})).items():
            field, title, suffix = self.fields[name], self.captions[name], self.suffixes[name]
            title.setText(caption)
            suffix.setText(unit.format(time_unit))
            field.setAccessibleName(caption.replace("&", ""))
            for widget in (title, field, suffix) if unit else (title, field):
                widget.setToolTip(tip)
                widget.setVisible(name in KIND_FIELDS[kind])
        self.fields["T"].setPlaceholderText("0" if integrating else "")
        Direction = QBoxLayout.Direction  # polynomials need the whole width
        stacked = kind == "transfer"
        self._beside.setDirection(Direction.TopToBottom if stacked else Direction.LeftToRight)
        self._beside.setStretch(0, 0 if stacked else 1)
