"""The goals' levels and weights."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from engine import GoalLevels, Goals
from engine.methods.goal import GAMMA, GOAL_KINDS
from engine.model import finite
from moot_gui.state.loop import page_number
from moot_gui.widgets.buttons import button
from moot_gui.widgets.card import Card
from moot_gui.widgets.fields import NumberField
from moot_gui.widgets.labels import label
from moot_gui.widgets.layouts import STRETCH, add, add_row, grid
from moot_gui.workspaces.frame import PlantWorkspace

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
    """Return the goals that the page states. A blank field has its usual value."""

    def value(name: str, words: str, usual: float) -> float:
        typed = page_number(page, name, words, finite, [])
        return usual if typed is None else typed

    levels = {
        name: GoalLevels(**{
            level: value(f"{name}_{level}", f"{kind.words} ({level})", usual)
            for level, usual in asdict(kind.usual).items()
        })
        for name, kind in GOAL_KINDS.items()
    }  # fmt: skip
    return Goals(levels, value("gamma", "gamma", GAMMA))


class LevelsCard(Card):
    def __init__(self, workspace: PlantWorkspace[Any, Any]) -> None:
        super().__init__(2, "Goals")
        tip = "Go back to the levels that the method's authors recommend."
        self.reset = button("Usual levels", tip, style="fold")
        self.reset.clicked.connect(lambda: workspace.edit(**dict.fromkeys(workspace.page, "")))
        self.add_tools("", self.reset)

        self.fields: dict[str, NumberField] = {}
        self.body.addLayout(layout := grid(down=3))
        headings = (label(level.capitalize(), "muted", tip=t) for level, t in _LEVEL_TIPS.items())
        add_row(layout, 0, *headings, start=1)
        for line, (name, kind) in enumerate(GOAL_KINDS.items(), 1):
            layout.addWidget(label(_CAPTIONS[name], tip=TIPS[name]), line, 0)
            for place, (level, usual) in enumerate(asdict(kind.usual).items(), 1):
                tip = f"{TIPS[name]}\n{_LEVEL_TIPS[level]}"
                field = NumberField(f"{kind.words}, {level}", tip, f"{usual:g}")
                layout.addWidget(field, line, place)
                self.fields[f"{name}_{level}"] = field
        self.fields["gamma"] = NumberField("gamma", _GAMMA_TIP, f"{GAMMA:g}")
        add_row(layout, 5, label("Late-error weight γ", tip=_GAMMA_TIP), self.fields["gamma"])
        add_row(layout, 6, *workspace.scan_row)
        add(self.body, STRETCH, label(_HINT, "muted", wrap=True))
        for name, field in self.fields.items():
            workspace.bind(field, name)
