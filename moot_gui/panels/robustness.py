"""Step 2: the robustness limit, the kind of controller and the practical limits."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from engine.model import MS_LEVELS, MS_MAX, MS_MIN
from moot_gui.session import Session
from moot_gui.terms import CAPTIONS
from moot_gui.widgets.buttons import ButtonRow, button
from moot_gui.widgets.card import Card
from moot_gui.widgets.fields import NumberField
from moot_gui.widgets.labels import LiveText, label
from moot_gui.widgets.layouts import add_column, column, grid, holder, row

_MEANINGS = (
    "Very robust: for a rough or changing model.",
    "Robust: a sound choice for most loops.",
    "Faster: for a model that you trust.",
    "Fast, with the least margin in common use.",
    f"No real limit (Ms {MS_MAX:g}): the loop may be fragile.",
)
"""The meaning of each of `MS_LEVELS`."""
_CONTROLLERS = (
    ("pi", "PI", "No derivative action: calmer with a noisy measurement."),
    ("pid", "PID", "With derivative action on the measurement: faster at the same Ms."),
)
_TYPED = "A lower Ms forgives more model error."
_MS_TIP = (
    "The limit on the peak sensitivity Ms. The lower it is, the more model error the loop bears."
)


class RobustnessPanel(Card):
    def __init__(self, session: Session) -> None:
        super().__init__(2, "Robustness")
        self._session = session

        self.controllers = ButtonRow(_CONTROLLERS, lambda kind: session.edit(controller=kind))
        self.add_tools("Controller", self.controllers)

        names = ("none" if level == MS_MAX else f"{level:.1f}" for level in MS_LEVELS)
        levels = zip(MS_LEVELS, names, _MEANINGS, strict=True)
        self.levels = ButtonRow(levels, lambda level: session.edit(ms_level=level, ms_text=""))
        self.other = NumberField("Ms limit", f"Any limit from {MS_MIN:g} to {MS_MAX:g}.", "other")
        self.other.setMinimumWidth(self.fontMetrics().horizontalAdvance("other") + 20)
        session.bind(self.other, "ms_text")
        caption = label("Limi&t Ms", tip=_MS_TIP, of=self.other)
        self.body.addLayout(row(caption, 4, self.levels, (self.other, 1), spacing=3))

        self._meaning = label(tone="muted", wrap=True)
        self.message = label(tone="error", wrap=True)
        self.message.hide()
        for line in (self._meaning, self.message):
            self.body.addWidget(line, 0, Qt.AlignmentFlag.AlignTop)
        self.practical = PracticalLimits(session)
        self.body.addWidget(self.practical)
        self.practical.toggle.clicked.connect(self.refresh)

    def refresh(self) -> None:
        inputs = self._session.state.inputs
        error = self._session.state.errors.get("Ms", "")
        typed = bool(inputs.ms_text.strip())
        self.controllers.select(inputs.controller)
        self.levels.select(None if typed else inputs.ms_level)
        self.other.show_state(inputs.ms_text, error, chosen=typed)
        self._meaning.setText(_TYPED if typed else _MEANINGS[MS_LEVELS.index(inputs.ms_level)])
        self.practical.refresh()
        self._meaning.setVisible(not (error or self.practical.toggle.isChecked()))
        self.message.setText(error)
        self.message.setVisible(bool(error))


_FIELDS = {
    "scan": (
        "Scan time ({})",
        "scan {value} {unit}",
        "How often the controller runs. Half of it counts as dead time.",
    ),
    "max_kp": ("Gain cap |Kp|", "Kp ≤ {value}", "The largest gain that you will accept."),
    "noise": (
        "Noise (PV rms)",
        "noise {value}",
        "The standard deviation of the measurement's noise: about a fifth of its band.\n"
        "It does not change the tuning; it shows how much the output will move.",
    ),
}
"""The caption, the words in the summary, and the tooltip."""


class PracticalLimits(QWidget):
    """The scan time, gain cap and noise, folded into a summary until wanted or a field is bad."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        tip = "Optional: the scan time, a cap on the gain, and measurement noise."
        self.toggle = button("", tip, style="fold")
        self.toggle.setCheckable(True)
        self.summary = LiveText("", "The practical limits in force.", right=True)
        self.message = label(tone="error", wrap=True)

        self._form = holder(layout := grid(down=1))
        self.fields: dict[str, NumberField] = {}
        self._captions = {name: label(tip=tip) for name, (_, _, tip) in _FIELDS.items()}
        for place, (name, caption) in enumerate(self._captions.items()):
            field = self.fields[name] = NumberField(CAPTIONS[name], caption.toolTip(), "none")
            session.bind(field, name)
            add_column(layout, place, caption, field, stretch=1)
        column(row(self.toggle, (self.summary, 1)), self._form, self.message, on=self, spacing=1)

    def refresh(self) -> None:
        inputs, errors = self._session.state.inputs, self._session.state.errors
        in_force = []
        for name, (caption, brief, _) in _FIELDS.items():
            text = getattr(inputs, name)
            self.fields[name].show_state(text, errors.get(name, ""))
            self._captions[name].setText(caption.format(inputs.time_unit))
            if text.strip():
                in_force.append(brief.format(value=text.strip(), unit=inputs.time_unit))
        faults = "\n".join(field.error for field in self.fields.values() if field.error)
        self.message.setText(faults)
        self.message.setVisible(bool(faults))
        unfolded = self.toggle.isChecked() or bool(faults)
        self.toggle.setChecked(unfolded)
        if (title := f"{'▾' if unfolded else '▸'} Practical &limits") != self.toggle.text():
            self.toggle.setText(title)
        self._form.setVisible(unfolded)
        self.summary.set("" if unfolded else ", ".join(in_force))
