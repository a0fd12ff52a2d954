"""Step 2: the robustness limit, the kind of controller and the practical limits."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout

from engine.model.request import MS_LEVELS, MS_MAX, MS_MIN
from moot_gui.panels.binding import bind_field
from moot_gui.panels.practical import PracticalLimits
from moot_gui.session import Session
from moot_gui.widgets.button_row import ButtonRow
from moot_gui.widgets.card import Card
from moot_gui.widgets.labels import label
from moot_gui.widgets.number_field import NumberField

_MEANINGS = dict(
    zip(
        MS_LEVELS,
        (
            "Very robust: for a rough or changing model.",
            "Robust: a sound choice for most loops.",
            "Faster: for a model that you trust.",
            "Fast, with the least margin in common use.",
            f"No real limit (Ms {MS_MAX:g}): the loop may be fragile.",
        ),
        strict=True,
    )
)
_TYPED = "A lower Ms forgives more model error."
_MS_TIP = (
    "The limit on the peak sensitivity Ms. The lower it is, the more model error the loop bears."
)


class RobustnessPanel(Card):
    def __init__(self, session: Session) -> None:
        super().__init__(2, "Robustness")
        self._session = session

        self.controllers = ButtonRow(
            (
                ("pi", "PI", "No derivative action: calmer with a noisy measurement."),
                ("pid", "PID", "With derivative action on the measurement: faster at the same Ms."),
            )
        )
        self.controllers.chosen.connect(lambda kind: session.edit(controller=kind))
        self.header.addStretch()
        self.header.addWidget(label("Controller", "muted"))
        self.header.addWidget(self.controllers)

        self.levels = ButtonRow(
            (level, "none" if level == MS_MAX else f"{level:.1f}", meaning)
            for level, meaning in _MEANINGS.items()
        )
        self.levels.chosen.connect(lambda level: session.edit(ms_level=level, ms_text=""))
        self.other = NumberField("Ms limit", f"Any limit from {MS_MIN:g} to {MS_MAX:g}.", "other")
        self.other.setMinimumWidth(self.fontMetrics().horizontalAdvance("other") + 20)
        bind_field(self.other, session, "ms_text")
        caption = label("Limi&t Ms", tip=_MS_TIP)
        caption.setBuddy(self.other)
        row = QHBoxLayout()
        row.setSpacing(3)
        row.addWidget(caption)
        row.addSpacing(4)
        row.addWidget(self.levels)
        row.addWidget(self.other, 1)
        self.body.addLayout(row)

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
        self._meaning.setText(_TYPED if typed else _MEANINGS[inputs.ms_level])
        self.practical.refresh()
        self._meaning.setVisible(not (error or self.practical.toggle.isChecked()))
        self.message.setText(error)
        self.message.setVisible(bool(error))
