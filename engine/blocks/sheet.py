"""The sheet: what to type into a block, and what it assumes."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from engine.blocks.block import Block, Field, Setting
from engine.blocks.rounding import typed_text
from engine.blocks.target import Target
from engine.model.costs import COST_WORDS
from engine.model.notes import Note, Terms, argument, info, warning
from engine.model.numbers import PARAMETER_DIGITS, format_number
from engine.model.pid import Pid, action_text
from engine.model.results import Tuning
from engine.model.wording import table

MEANINGS = {
    "gain": "Gain",
    "band": "Proportional band",
    "integral_time": "Integral time",
    "repeats": "Integral rate",
    "integral_gain": "Integral gain",
    "derivative_time": "Derivative time",
    "derivative_gain": "Derivative gain",
    "filter_ratio": "Filter time over derivative time",
    "filter_gain": "Derivative time over filter time",
    "filter_time": "Filter time",
    "weight": "Setpoint weight",
    "weight_complement": "One minus the setpoint weight",
    "switch": "Assumed setting",
    "weight_switch": "Proportional action",
    "direction_switch": "Direction",
}

_EVIDENCE = {
    "definition": "",
    "manual": "Form and units are from the vendor's manual; no real controller was tried.",
    "source": "Form and units are from the library's source code.",
    "secondary": "This block is described from third-party sources only. Check its equation and "
    "units against your system's manual before you enter these numbers.",
    "user": "This is a custom block. Check its equation and units against your system's manual.",
}
_NOTICEABLE = 0.005


@dataclass(frozen=True)
class SheetRow:
    name: str
    value: float | Setting
    text: str
    """The value as it is to be typed."""
    unit: str
    meaning: str
    switch: bool


class FilledFields(ABC):
    """A block's fields, filled in."""

    target: Target
    rows: tuple[SheetRow, ...]

    @property
    @abstractmethod
    def pid(self) -> Pid:
        """The controller that the fields make."""

    @property
    def fields(self) -> dict[str, float | Setting]:
        return {row.name: row.value for row in self.rows}

    @property
    def equation(self) -> str:
        return equation_of(self.target)

    @property
    def direction(self) -> str:
        """The direction of action in physical words, and then in the vendor's."""
        terms, pid = self.target.block.direction, self.pid
        return action_text(pid) + (f" On this block: {terms[pid.Kp < 0]}." if terms else "")

    @property
    def remarks(self) -> tuple[Note, ...]:
        """The notes that hold for the block whatever the tuning."""
        return block_notes(self.target.block)

    @property
    def cautions(self) -> tuple[Note, ...]:
        """The notes on what was assumed about the units, and then the `remarks`."""
        return (*self.target.notes(), *self.remarks)

    def text(self) -> str:
        """Return all the fields, with what is needed to type them in correctly."""
        rows = [[row.name, row.text, row.unit, row.meaning] for row in self.rows]
        lines = [self.target.block.title, *table(rows), self.equation, self.direction]
        return "\n".join([*lines, *self.cautions]) + "\n"

    def block_dict(self) -> dict[str, Any]:
        target = self.target
        return {
            "name": target.block.name,
            "title": target.block.title,
            "fields": self.fields,
            "units": {row.name: row.unit for row in self.rows},
            "equation": self.equation,
            "direction": self.direction,
            "evidence": target.block.evidence,
            "time_unit": target.time_unit,
            "pv_span": target.pv_span,
            "out_span": target.out_span,
        }


@dataclass(frozen=True)
class Sheet(FilledFields):
    """A tuning in a block's own fields. Every figure is that of the rounded values.

    Attributes
    ----------
    fields : dict
        What to type, by the vendor's names. `rows` has the units too, and `text()` lists them.
    equation, direction : str
        What the values assume of the controller.
    tuning : Tuning
        Its `pid` is the block's controller, converted exactly to the standard form.
    free : Tuning
        The answer to the same request with no block.
    """

    target: Target
    tuning: Tuning
    rows: tuple[SheetRow, ...]
    free: Tuning

    @property
    def pid(self) -> Pid:
        return self.tuning.pid

    @property
    def price(self) -> dict[str, float]:
        """The share by which each cost in play is above that of the free optimum."""
        return {n: self.tuning.costs[n] / self.free.costs[n] - 1 for n in self.tuning.request.names}

    @property
    def price_text(self) -> str:
        price = self.price
        if max(map(abs, price.values())) < _NOTICEABLE:
            return "The block costs nothing against the free optimum."
        changes = (
            f"{words.lower()} {price[n]:+z.1%}" for n, words in COST_WORDS.items() if n in price
        )
        return f"IAE against the free optimum for the same limits: {', '.join(changes)}."

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        """Return the tuning's JSON, with the key `block`."""
        content = self.tuning.to_dict(terms)
        content["block"] = self.block_dict() | {
            "costs": self.tuning.costs.to_dict(),
            "price": self.price,
            "free": {"pid": self.free.pid.to_dict(), "costs": asdict(self.free.costs)},
        }
        return content


def block_notes(block: Block) -> tuple[Note, ...]:
    """Return what holds for a block whatever the tuning, such as how well it is documented."""
    fact, notes = _EVIDENCE[block.evidence], []
    if block.evidence in ("secondary", "user"):
        notes.append(warning("block-unverified", fact, "block"))
    elif fact:
        notes.append(info("block-evidence", fact, "block"))
    notes += [info("block-remark", text, "block") for text in block.notes if text]
    if not block.filter_known:
        fact = f"Its derivative filter is not documented; alpha = {block.alpha:g} is assumed."
        notes.append(info("filter-assumed", fact, "block"))
    return tuple(notes)


def rows_of(target: Target, values: Mapping[str, float], pid: Pid) -> tuple[SheetRow, ...]:
    """Make a row for each field, with the switches set for `pid` in the block's own form."""
    rows = []
    for field in target.block.fields:
        value: float | Setting
        if field.role == "switch":
            place = {"weight_switch": pid.beta > 0.5, "direction_switch": pid.Kp < 0}
            value = field.settings[place.get(field.holds, 0)]
            text = str(value).lower() if isinstance(value, bool) else str(value)
        else:
            value, text = values[field.name], typed_text(values[field.name])
        unit, meaning = unit_of(target.block, field, target.time_unit), MEANINGS[field.holds]
        rows.append(SheetRow(field.name, value, text, unit, meaning, field.role == "switch"))
    return tuple(rows)


def unit_of(block: Block, field: Field, time_unit: str | None) -> str:
    """Return the unit of a field, given the plant's unit of time."""
    time = field.time_unit or time_unit or "time unit"
    gain = "%/%" if block.needs_spans else "% per PV unit" if block.percent_output else "OUT per PV"
    scale = "" if block.needs_spans else f"{gain} "
    return {
        "gain": gain,
        "band": "%" if block.needs_spans else "PV per 100 OUT",
        "integral_time": time,
        "repeats": f"repeats/{time}",
        "integral_gain": f"{scale}per {time}" if scale else f"1/{time}",
        "derivative_time": time,
        "derivative_gain": f"{scale}times {time}" if scale else time,
        "filter_time": time,
    }.get(field.holds, "")


def equation_of(target: Target) -> str:
    """Return the block's equation in its own field names."""
    block = target.block
    name = {field.holds: field.name for field in block.fields}
    gain = name.get("gain") or f"(100/{name.get('band')})"
    weight = name.get("weight") or (
        "weight_complement" in name and f"(1 - {name['weight_complement']})"
    )
    fixed = {1.0: "SP - PV", 0.0: "-PV"}.get(
        target.fixed_weight or 0, f"{target.fixed_weight} SP - PV"
    )
    error = f"{weight} SP - PV" if weight else fixed
    Td = name.get("derivative_time") or f"({name.get('derivative_gain')}/{gain})"
    Tf = name.get("filter_time") or (
        f"({Td}/{name['filter_gain']})"
        if "filter_gain" in name
        else f"{name.get('filter_ratio', block.alpha)} {Td}"
    )
    lag = "" if block.needs_scan else f"/({Tf} s + 1)"
    if block.form == "parallel":
        Ki, Kd = name["integral_gain"], name["derivative_gain"]
        return f"OUT = {gain} ({error}) + {Ki} (SP - PV)/s - {Kd} s{lag} PV"
    integral = f"{name['repeats']}/s" if "repeats" in name else f"1/({name['integral_time']} s)"
    if block.form == "standard":
        return f"OUT = {gain} [({error}) + {integral} (SP - PV) - {Td} s{lag} PV]"
    setpoint = f"({weight or format(target.fixed_weight, 'g')} + {integral}) SP"
    if block.form == "series":
        return f"OUT = {gain} [{setpoint} - (1 + {integral})({Td} s + 1){lag} PV]"
    return f"OUT = {gain} [{setpoint} - (1 + {integral} + {Td} s){lag} PV]"


def main_fields(block: Block) -> list[Field]:
    """Return the fields that set the controller; the rest are switches that are assumed."""
    return [f for f in block.fields if f.role != "switch" or f is block.weight_switch]


def blank_values(block: Block) -> dict[str, str]:
    """Return what a field of the current tuning is taken to hold while it is blank."""
    alpha = block.alpha or 1
    usual = {
        "derivative_time": "0", "derivative_gain": "0", "weight": "1", "weight_complement": "0",
        "filter_ratio": f"{alpha:g}", "filter_gain": f"{1 / alpha:g}",
        "filter_time": f"{alpha:g} Td",
    }  # fmt: skip
    return {each.name: usual[each.holds] for each in block.fields if each.holds in usual}


def standard_rows(pid: Pid, time_unit: str) -> list[SheetRow]:
    """Return a row for each setting of the standard form."""
    time = time_unit or "time unit"
    fields = {
        "Kp": ("OUT per PV", "gain"),
        "Ti": (time, "integral_time"),
        "Td": (time, "derivative_time"),
        "beta": ("", "weight"),
        "alpha": ("", "filter_ratio"),
    }
    return [
        SheetRow(name, value, format_number(value, PARAMETER_DIGITS), unit, MEANINGS[holds], False)
        for name, (unit, holds) in fields.items()
        for value in [getattr(pid, name)]
    ]
