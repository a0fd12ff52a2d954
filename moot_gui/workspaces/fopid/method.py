"""The choice between a rule and optimisation, and the robustness."""

from collections.abc import Mapping
from typing import Any

from engine.methods.fopid import (
    MS_LIMITS,
    MS_RANGE,
    RANGE,
    RATIOS,
    RULE_MS_LEVELS,
    RuleMs,
    parse_level,
)
from engine.model import MS_DEFAULT
from moot_gui.terms import error_of
from moot_gui.widgets.buttons import ButtonRow
from moot_gui.widgets.card import Card
from moot_gui.widgets.fields import NumberField
from moot_gui.widgets.labels import label
from moot_gui.widgets.layouts import STRETCH, add, add_row, grid
from moot_gui.workspaces.frame import PlantWorkspace

RULE, OPTIMISE = "", "optimise"
_HINTS = {
    RULE: "A formula for first order, L/T from {:g} to {:g}.".format(*RATIOS),
    OPTIMISE: "A search of some seconds, on the plant itself.",
}
_ABOUT = (
    "A derivative of order mu can lower the error at the same Ms, but moves the valve more. It "
    "needs a controller that takes poles and zeros."
)
_MS_TIP = "The peak sensitivity. The lower it is, the more model error the loop bears."
_RANGE_TIP = "Trade Ms too against the two IAEs, between {:g} and {:g}.".format(*MS_RANGE)
_OTHER_TIP = "For optimisation, any limit from {:g} to {:g}.".format(*MS_LIMITS)


def read_level(page: Mapping[str, str]) -> RuleMs:
    """Return the Ms that is asked for. A typed limit overrides the buttons."""
    return parse_level(page.get("ms", "").strip() or page.get("level", str(MS_DEFAULT)))


def read_way(page: Mapping[str, str]) -> str:
    return OPTIMISE if page.get("way") == OPTIMISE else RULE


class MethodCard(Card):
    def __init__(self, workspace: PlantWorkspace[Any, Any]) -> None:
        super().__init__(2, "Method")
        ways = (RULE, "Rule", _HINTS[RULE]), (OPTIMISE, "Optimise", _HINTS[OPTIMISE])
        self.ways = ButtonRow(ways, lambda way: workspace.edit(way=way, point=""))
        self.add_tools("", self.ways)

        def choose(level: str) -> None:
            workspace.edit(level=level, ms="", point="")

        levels = ((str(ms), str(ms), f"Ms {ms}. {_MS_TIP}") for ms in RULE_MS_LEVELS)
        self.levels = ButtonRow(levels, choose)
        self.range = ButtonRow([(RANGE, "Let it choose", _RANGE_TIP)], choose)
        self.other = NumberField("Ms limit", _OTHER_TIP, "other")
        workspace.session.bind(self.other, "ms", workspace.PAGE)
        self._hint, layout = label(tone="muted", wrap=True), grid(across=4, down=4)
        add_row(layout, 0, label("Robustness, Ms", tip=_MS_TIP), self.range, self.other)
        layout.addWidget(self.levels, 1, 0, 1, 3)
        add_row(layout, 2, *workspace.scan_row)
        add(self.body, self._hint, layout, STRETCH, label(_ABOUT, "muted", wrap=True))

    def show_state(self, page: Mapping[str, str], fault: Exception | None) -> None:
        typed = page.get("ms", "")
        self.ways.select(read_way(page))
        self._hint.setText(_HINTS[read_way(page)])
        for choice in (self.levels, self.range):
            choice.select(None if typed.strip() else page.get("level", str(MS_DEFAULT)))
        self.other.show_state(typed, error_of("Ms", fault), chosen=bool(typed.strip()))
