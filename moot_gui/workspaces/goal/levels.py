"""The goals' levels and weights."""

from collections.abc import Callable, Mapping
from dataclasses import asdict

from PySide6.QtWidgets import QGridLayout, QPushButton

from engine.methods.goal.goals import GAMMA, GOAL_KINDS, GoalLevels, Goals
from engine.model.errors import InputError
from engine.model.numbers import parse_number
from moot_gui.widgets.card import Card
from moot_gui.widgets.labels import label
from moot_gui.widgets.number_field import NumberField

TIPS = {
    "phase": "The phase lag, in degrees, that the loop can take before it oscillates.",
    "gain": "The factor by which the process gain can rise before the loop oscillates.",
    "crossover": "The loop's speed: the dead time's phase lag, in degrees, where the gain is 1.\n"
    "Half the scan time and the derivative's filter count as dead time.",
    "error": "The squared setpoint error, with late errors counting more,\n"
    "in percent over the least that any PI gives.",
}
_CAPTIONS = {
    "phase": "Phase margin, °",
    "gain": "Gain margin",
    "crossover": "L × crossover, °",
    "error": "Weighted error, %",
}
_LEVEL_TIPS = {
    "good": "The level that satisfies you.",
    "bad": "The level that you would only just accept.",
    "weight": "Above 1 this goal counts for more; 0 leaves it out.",
}
_HINT = (
    "Good satisfies you; bad you would only just accept. The tuning makes the goal that is met "
    "least as good as it can be."
)
_GAMMA_TIP = (
    "The error is weighted by e^(γ t / Pu), with Pu the ultimate period.\n"
    "A higher γ asks for a shorter tail."
)


def read_goals(page: Mapping[str, str]) -> Goals:
    """A blank field has its usual value."""

    def value(name: str, words: str, usual: float) -> float:
        try:
            return parse_number(page[name], words) if page.get(name, "").strip() else usual
        except InputError as error:
            raise InputError(name, error.message) from None

    levels = {
        name: GoalLevels(**{
            level: value(f"{name}_{level}", f"{kind.words} ({level})", usual)
            for level, usual in asdict(kind.usual).items()
        })
        for name, kind in GOAL_KINDS.items()
    }  # fmt: skip
    return Goals(levels, value("gamma", "gamma", GAMMA))


class LevelsCard(Card):
    def __init__(self, bind: Callable[[NumberField, str], None]) -> None:
        super().__init__(2, "Goals")
        self.fields: dict[str, NumberField] = {}
        self.reset = QPushButton("Usual levels")
        self.reset.setObjectName("fold")
        self.reset.setToolTip("Go back to the levels that the method's authors recommend.")
        self.header.addStretch()
        self.header.addWidget(self.reset)
        grid = self.grid = QGridLayout()
        grid.setVerticalSpacing(3)
        self.body.addLayout(grid)
        for column, (level, tip) in enumerate(_LEVEL_TIPS.items(), 1):
            grid.addWidget(label(level.capitalize(), "muted", tip=tip), 0, column)
        for row, (name, kind) in enumerate(GOAL_KINDS.items(), 1):
            grid.addWidget(label(_CAPTIONS[name], tip=TIPS[name]), row, 0)
            for column, (level, usual) in enumerate(asdict(kind.usual).items(), 1):
                tip = f"{TIPS[name]}\n{_LEVEL_TIPS[level]}"
                field = NumberField(f"{kind.words}, {level}", tip, f"{usual:g}")
                grid.addWidget(field, row, column)
                self.fields[f"{name}_{level}"] = field
        self.fields["gamma"] = NumberField("gamma", _GAMMA_TIP, f"{GAMMA:g}")
        grid.addWidget(label("Late-error weight γ", tip=_GAMMA_TIP), 5, 0)
        grid.addWidget(self.fields["gamma"], 5, 1)
        tip = "How often the controller runs, in the plant's unit. Half of it counts as dead time."
        self.scan = NumberField("Scan time", tip, "0")
        grid.addWidget(label("Scan time", tip=tip), 6, 0)
        grid.addWidget(self.scan, 6, 1)
        self.scan_unit = label(tone="muted")
        grid.addWidget(self.scan_unit, 6, 2)
        self.body.addStretch()
        self.body.addWidget(label(_HINT, "muted", wrap=True))
        for name, field in self.fields.items():
            bind(field, name)

    def show_state(self, page: Mapping[str, str], fault: InputError | None) -> None:
        self.reset.setVisible(bool(page))
        for name, field in self.fields.items():
            field.show_state(
                page.get(name, ""), fault.message if fault and fault.field == name else ""
            )
