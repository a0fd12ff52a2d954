"""A loop as text: everything that the user has entered, as it was entered."""

import contextlib
from collections.abc import Iterable
from dataclasses import astuple, dataclass, field, replace
from typing import Any

from engine.blocks.block import SECONDS, TIMED, Block
from engine.blocks.library import find_block, shipped_blocks
from engine.model.errors import InputError
from engine.model.noise import Noise
from engine.model.numbers import parse_number, parse_numbers
from engine.model.pid import Pid
from engine.model.plant import Plant
from engine.model.process import Process
from engine.model.request import MS_DEFAULT, TWO_COSTS
from engine.workflow.fitted import FittedModel
from engine.workflow.kept_trend import KeptTrend
from resources.linear_examples import LinearExample, linear_examples

UNIT_WORDS = {"s": "seconds", "min": "minutes", "h": "hours"}
KIND_FIELDS = {
    "lags": ("K", "T", "a", "L"),
    "integrating": ("K", "T", "L"),
    "transfer": ("num", "den", "L"),
}
PLANT_FIELDS = ("K", "T", "a", "num", "den", "L")
PRACTICAL_FIELDS = ("scan", "max_kp", "noise")
RUN_PAGE = "run"
"""The realistic run's conditions, which belong to the process."""

_LOOP_PAGE = "loop"
"""Holds what format 1 has no key for: an assumed unit, a held weight and a script's noise."""


@dataclass(frozen=True)
class LoopForm:
    """What a loop file holds, and a step of undo. Fields stay text, so bad input is never lost."""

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
    origin: FittedModel | None = None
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
        """Replace a whole page with these texts. Blank ones are not kept."""
        return replace(self, pages=_with_group(self.pages, name, texts))

    @property
    def unit_assumed(self) -> bool:
        """Whether `time_unit` is only a default, which neither the user nor a trend has named."""
        stated = self.page(_LOOP_PAGE).get("unit")
        return stated == "assumed" if stated else bool(self.trend and not self.trend.time_unit)

    @property
    def known_unit(self) -> str | None:
        """The unit of time; None if it is assumed and no block needs one."""
        needed = self.block and self.block.needs_time_unit
        return self.time_unit if needed or not self.unit_assumed else None

    def with_unit(self, unit: str | None) -> "LoopForm":
        """State the unit of time; or, with None, mark the present one as assumed."""
        mark = (
            "assumed" if unit is None else "stated" * bool(self.trend and not self.trend.time_unit)
        )
        return replace(self._with_marks(unit=mark), time_unit=unit or self.time_unit)

    @property
    def held_weight(self) -> str:
        """The setpoint weight to keep to on a block whose weight is free; blank for the best."""
        return self.page(_LOOP_PAGE).get("weight", "")

    @property
    def chosen_weight(self) -> float | None:
        """The weight chosen among the block's own, while the block offers it."""
        return self.weight if self.block and self.weight in self.block.weights else None

    def with_weight(self, weight: float | None) -> "LoopForm":
        if self.block and self.block.weights:
            return replace(self, weight=weight)
        return self._with_marks(weight="" if weight is None else repr(weight))

    def with_block(self, block: Block | None) -> "LoopForm":
        """Choose a block. A weight that was held on another is let go."""
        return self if block == self.block else replace(self._with_marks(weight=""), block=block)

    @property
    def stated_noise(self) -> Noise | None:
        """A typed plant's noise with its own sample time and move, as a script can state it."""
        if text := self.page(_LOOP_PAGE).get("noise"):
            with contextlib.suppress(InputError, TypeError):
                return Noise(*parse_numbers(text, "noise"))
        return None

    def with_noise(self, noise: Noise) -> "LoopForm":
        marked = self._with_marks(noise=" ".join(map(repr, astuple(noise))))
        return replace(marked, noise=repr(noise.size))

    def _with_marks(self, **texts: str) -> "LoopForm":
        return self.with_page(_LOOP_PAGE, self.page(_LOOP_PAGE) | texts)

    @property
    def fields_block(self) -> Block:
        """The block in whose fields the current tuning is typed."""
        return self.block or find_block("standard")

    @property
    def current_texts(self) -> dict[str, str]:
        return self.current.get(self.fields_block.name, {}) if self.current else {}

    def with_current(self, texts: dict[str, str]) -> "LoopForm":
        """Replace the chosen block's current tuning with these texts. Blank ones are not kept."""
        return replace(self, current=_with_group(self.current, self.fields_block.name, texts))

    @property
    def limits(self) -> dict[str, float]:
        """The sliders of the costs in play."""
        return {n: limit for n, limit in self.sliders.items() if self.use_jdo or n in TWO_COSTS}

    def with_example(self, example: LinearExample) -> "LoopForm":
        """Take up an example, and clear all that belonged to the process that it replaces."""
        cleared = (*PRACTICAL_FIELDS, "duration", "pv_span", "out_span", "tag", "notes")
        changes: dict[str, Any] = dict.fromkeys(cleared, "") | example.fields
        changes |= {"origin": None, "trend": None, "current": {}}
        changed = replace(self, kind=example.kind, **changes).with_unit(example.time_unit)
        return changed.with_page(RUN_PAGE, {})

    def example(self) -> LinearExample | None:
        """Return the example that the plant's fields hold, if any."""
        return next(filter(self._holds, linear_examples()), None)

    def _holds(self, example: LinearExample) -> bool:
        wanted = {"kind": example.kind, "time_unit": example.time_unit, **example.fields}
        return all(getattr(self, name) == text for name, text in wanted.items())


def _with_group(
    groups: dict[str, dict[str, str]], name: str, texts: dict[str, str]
) -> dict[str, dict[str, str]]:
    changed = groups | {name: {key: text for key, text in texts.items() if text}}
    return {key: group for key, group in changed.items() if group}


def first_form() -> LoopForm:
    """Return the form that a new user sees."""
    return LoopForm().with_example(linear_examples()[0])


def apply_model(form: LoopForm, fit: FittedModel) -> LoopForm:
    """Return the form with the model's plant, noise, trend and unit of time."""
    plant, unit = fit.typed_plant, fit.trend.time_unit if fit.trend else ""
    if unit not in ("", form.time_unit) and not form.unit_assumed:
        form = _rescaled(form, SECONDS[form.time_unit] / SECONDS[unit])
    kind = kind_of(plant)
    texts: dict[str, Any] = {n: f"{getattr(plant, n):.15g}" for n in KIND_FIELDS[kind]}
    texts |= {"noise": "" if fit.typed_noise is None else f"{fit.typed_noise:g}", "duration": ""}
    form = replace(form, kind=kind, origin=replace(fit, trend=None), trend=fit.trend, **texts)
    return form.with_unit(unit or None)


def _rescaled(form: LoopForm, factor: float) -> LoopForm:
    """Convert what belongs to the controller, and so stays the same length of time."""

    def scaled(text: str, power: int = 1) -> str:
        try:
            return f"{parse_number(text, '') * factor**power:g}"
        except InputError:
            return text

    current = {name: dict(texts) for name, texts in form.current.items()}
    for name, block in {b.name: b for b in (*shipped_blocks(), form.fields_block)}.items():
        for each in block.fields:
            if each.holds in TIMED and not each.time_unit and each.name in current.get(name, {}):
                power = -1 if each.holds in ("repeats", "integral_gain") else 1
                current[name][each.name] = scaled(current[name][each.name], power)
    pinned = form.pinned
    if pinned:
        pinned = replace(pinned, Ti=pinned.Ti * factor, Td=pinned.Td * factor)
    return replace(form, scan=scaled(form.scan), current=current, pinned=pinned)


def kind_of(plant: Process) -> str:
    if not isinstance(plant, Plant):
        return "transfer"
    return "integrating" if plant.integrating else "lags"


def polynomial_texts(plant: Process) -> dict[str, str]:
    """Return what to type for `plant` as a transfer function."""
    num, den = plant.factors().polynomials()
    return {"num": _listed(plant.gain * num), "den": _listed(den)}


def _listed(numbers: Iterable[float]) -> str:
    return " ".join(f"{number:g}" for number in numbers)
