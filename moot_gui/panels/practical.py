"""The practical limits: scan time, a cap on the gain, and noise. Folded away until wanted."""

from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from moot_gui.panels.binding import bind_field
from moot_gui.session import Session
from moot_gui.terms import CAPTIONS
from moot_gui.widgets.labels import LiveText, label
from moot_gui.widgets.number_field import NumberField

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
    """While it is folded, a summary names the limits in force. A bad field unfolds it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.toggle = QPushButton()
        self.toggle.setObjectName("fold")
        self.toggle.setCheckable(True)
        self.toggle.setToolTip("Optional: the scan time, a cap on the gain, and measurement noise.")
        self.summary = LiveText("", "The practical limits in force.", right=True)
        self.message = label(tone="error", wrap=True)

        self._form = QWidget()
        grid = QGridLayout(self._form)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(1)
        self.fields = {n: NumberField(CAPTIONS[n], row[2], "none") for n, row in _FIELDS.items()}
        self._captions = {name: label(tip=row[2]) for name, row in _FIELDS.items()}
        for place, (name, field) in enumerate(self.fields.items()):
            bind_field(field, session, name)
            grid.addWidget(self._captions[name], 0, place)
            grid.addWidget(field, 1, place)
            grid.setColumnStretch(place, 1)

        column, top = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(1)
        column.addLayout(top)
        top.addWidget(self.toggle)
        top.addWidget(self.summary, 1)
        column.addWidget(self._form)
        column.addWidget(self.message)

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
