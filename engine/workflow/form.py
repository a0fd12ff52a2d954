"""Everything that the user has entered, as it was entered."""

from dataclasses import dataclass, field, replace
from typing import Any

from engine.blocks.block import Block
from engine.blocks.library import find_block
from engine.model.pid import Pid
from engine.model.request import MS_DEFAULT, TWO_COSTS
from engine.workflow.kept_trend import KeptTrend
from engine.workflow.origin import Origin
from resources.linear_examples import LinearExample, linear_examples

UNIT_WORDS = {"s": "seconds", "min": "minutes", "h": "hours"}
TIME_UNITS = tuple(UNIT_WORDS)
PRACTICAL_FIELDS = ("scan", "max_kp", "noise")
RUN_PAGE = "run"
"""The realistic run's conditions, which belong to the process."""


@dataclass(frozen=True)
class LoopForm:
    """One step of the undo history. Typed fields stay text, so that bad input is never lost."""

    kind: str = "lags"
    """Which of the plant's fields are read. The others keep their text."""
    K: str = ""
    T: str = ""
    a: str = ""
    num: str = ""
    den: str = ""
    L: str = ""
    time_unit: str = "s"
    ms_level: float = MS_DEFAULT
    ms_text: str = ""
    """A typed Ms limit. Unless it is blank, it takes the place of `ms_level`."""
    controller: str = "pid"
    scan: str = ""
    max_kp: str = ""
    noise: str = ""
    sliders: dict[str, float] = field(default_factory=lambda: {"Jr": 0.2, "Jdi": 0.0, "Jdo": 1.0})
    use_jdo: bool = False
    pick: str | None = None
    """While a pick is in force, the sliders follow the answer instead of leading it."""
    duration: str = ""
    """The end of the time axis; blank to fit the response."""
    pinned: Pid | None = None
    origin: Origin | None = None
    """The last model accepted from a trend."""
    trend: KeptTrend | None = None
    """The data that `origin` was fitted to."""
    block: Block | None = None
    pv_span: str = ""
    out_span: str = ""
    weight: float | None = None
    """One of the block's setpoint weights; None for its usual one."""
    current: dict[str, dict[str, str]] = field(default_factory=dict)
    """The tuning that the DCS holds today, by the block's name and then the field's."""
    tag: str = ""
    notes: str = ""
    pages: dict[str, dict[str, str]] = field(default_factory=dict)
    """What is entered in the tabs and the methods' workspaces, by page and then by field."""

    def page(self, name: str) -> dict[str, str]:
        return self.pages.get(name, {})

    def with_page(self, name: str, texts: dict[str, str]) -> "LoopForm":
        """With these texts as the whole page. Blank ones are not kept."""
        return replace(self, pages=_with_group(self.pages, name, texts))

    @property
    def fields_block(self) -> Block:
        """The block in whose fields the current tuning is typed."""
        return self.block or find_block("standard")

    @property
    def current_texts(self) -> dict[str, str]:
        return self.current.get(self.fields_block.name, {}) if self.current else {}

    def with_current(self, texts: dict[str, str]) -> "LoopForm":
        """With these texts as the current tuning of the chosen block. Blank ones are not kept."""
        return replace(self, current=_with_group(self.current, self.fields_block.name, texts))

    @property
    def limits(self) -> dict[str, float]:
        """The sliders of the costs in play."""
        return {n: limit for n, limit in self.sliders.items() if self.use_jdo or n in TWO_COSTS}

    def with_example(self, example: LinearExample) -> "LoopForm":
        """What belongs to the process that the example replaces goes with it."""
        cleared = (*PRACTICAL_FIELDS, "duration", "pv_span", "out_span", "tag", "notes")
        changes: dict[str, Any] = dict.fromkeys(cleared, "") | example.fields
        changes |= {"origin": None, "trend": None, "current": {}}
        changed = replace(self, kind=example.kind, time_unit=example.time_unit, **changes)
        return changed.with_page(RUN_PAGE, {})

    def example(self) -> LinearExample | None:
        """The example that the plant's fields hold, if any."""
        return next(filter(self._holds, linear_examples()), None)

    def _holds(self, example: LinearExample) -> bool:
        wanted = {"kind": example.kind, "time_unit": example.time_unit, **example.fields}
        return all(getattr(self, name) == text for name, text in wanted.items())


def _with_group(
    groups: dict[str, dict[str, str]], name: str, texts: dict[str, str]
) -> dict[str, dict[str, str]]:
    changed = groups | {name: {key: text for key, text in texts.items() if text}}
    return {key: group for key, group in changed.items() if group}


def first_inputs() -> LoopForm:
    """What a new user sees."""
    return LoopForm().with_example(linear_examples()[0])
