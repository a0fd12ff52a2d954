"""The choice between a rule and optimisation, and the robustness."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QGridLayout

from engine.methods.fopid.rules import (
    MS_LIMITS,
    MS_RANGE,
    RANGE,
    RATIOS,
    RULE_MS_LEVELS,
    RuleMs,
    parse_level,
)
from engine.model.errors import InputError
from engine.model.request import MS_DEFAULT
from moot_gui.widgets.button_row import ButtonRow
from moot_gui.widgets.card import Card
from moot_gui.widgets.labels import label
from moot_gui.widgets.number_field import NumberField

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
_SCAN_TIP = "How often the controller runs, in the plant's unit. Half of it counts as dead time."


def read_level(page: Mapping[str, str]) -> RuleMs:
    """A typed limit overrides the buttons."""
    return parse_level(page.get("ms", "").strip() or page.get("level", str(MS_DEFAULT)))


def read_way(page: Mapping[str, str]) -> str:
    return OPTIMISE if page.get("way") == OPTIMISE else RULE


class MethodCard(Card):
    def __init__(self, edit: Callable[..., None], bind: Callable[[NumberField, str], None]) -> None:
        super().__init__(2, "Method")
        self.ways = ButtonRow(
            (way, words, _HINTS[way]) for way, words in ((RULE, "Rule"), (OPTIMISE, "Optimise"))
        )
        self.ways.chosen.connect(lambda way: edit(way=way, point=""))
        self.header.addStretch()
        self.header.addWidget(self.ways)
        self.levels = ButtonRow((str(ms), str(ms), f"Ms {ms}. {_MS_TIP}") for ms in RULE_MS_LEVELS)
        self.range = ButtonRow([(RANGE, "Let it choose", _RANGE_TIP)])
        for choice in (self.levels, self.range):
            choice.chosen.connect(lambda level: edit(level=level, ms="", point=""))
        self.other = NumberField("Ms limit", _OTHER_TIP, "other")
        bind(self.other, "ms")
        self.scan = NumberField("Scan time", _SCAN_TIP, "0")
        self._hint = label(tone="muted", wrap=True)

        grid = QGridLayout()
        grid.setSpacing(4)
        grid.addWidget(label("Robustness, Ms", tip=_MS_TIP), 0, 0)
        grid.addWidget(self.range, 0, 1)
        grid.addWidget(self.other, 0, 2)
        grid.addWidget(self.levels, 1, 0, 1, 3)
        grid.addWidget(label("Scan time", tip=_SCAN_TIP), 2, 0)
        grid.addWidget(self.scan, 2, 1)
        self.scan_unit = label(tone="muted")
        grid.addWidget(self.scan_unit, 2, 2)
        self.body.addWidget(self._hint)
        self.body.addLayout(grid)
        self.body.addStretch()
        self.body.addWidget(label(_ABOUT, "muted", wrap=True))

    def show_state(self, page: Mapping[str, str], scan: str, fault: InputError | None) -> None:
        errors, typed = {fault.field: fault.message} if fault else {}, page.get("ms", "")
        self.ways.select(read_way(page))
        self._hint.setText(_HINTS[read_way(page)])
        for choice in (self.levels, self.range):
            choice.select(None if typed.strip() else page.get("level", str(MS_DEFAULT)))
        self.other.show_state(typed, errors.get("Ms", ""), chosen=bool(typed.strip()))
        self.scan.show_state(scan, errors.get("scan", ""))
