"""From the chosen block and the typed current tuning to what the engine takes."""

import contextlib
from dataclasses import dataclass, field, replace

from engine.blocks.block import Block, Field
from engine.blocks.library import custom_folder, read_block
from engine.blocks.target import Target
from engine.model.errors import InputError
from engine.model.numbers import finite, positive
from engine.workflow.fields import Fields
from engine.workflow.form import LoopForm
from moot_gui.state.job import Existing

_NEEDS_SCAN = "This block has no derivative filter, so it needs the scan time."


@dataclass(frozen=True)
class CurrentReading:
    """The typed current tuning. Nothing that is wrong with it holds up the new one."""

    existing: Existing | None = None
    errors: dict[str, str] = field(default_factory=dict)
    """By the block's own field names."""
    missing: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def delete_block(block: Block | None) -> None:
    """Take a custom block out of the user's library."""
    try:
        for path in custom_folder().glob("*.json"):
            with contextlib.suppress(InputError):
                if read_block(path) == block:
                    path.unlink()
    except OSError as error:
        raise InputError("file", f"The block cannot be deleted: {error.strerror}.") from None


def spans_of(block: Block | None) -> tuple[str, ...]:
    """The spans that matter to a block."""
    if block and block.needs_spans:
        return ("pv_span", "out_span")
    return ("out_span",) if block and block.percent_output else ()


def main_fields(block: Block) -> list[Field]:
    """The fields that set the controller; the rest are switches that are assumed."""
    return [f for f in block.fields if f.role != "switch" or f is weight_switch(block)]


def weight_switch(block: Block) -> Field | None:
    """The switch between the weights 0 and 1, if the block has one and offers both."""
    switches = (each for each in block.fields if each.holds == "weight_switch")
    return next(switches, None) if {0, 1} <= set(block.weights) else None


def blank_values(block: Block) -> dict[str, str]:
    """What a field of the current tuning is taken to hold while it is blank."""
    alpha = block.alpha or 1
    usual = {
        "derivative_time": "0", "derivative_gain": "0", "weight": "1", "weight_complement": "0",
        "filter_ratio": f"{alpha:g}", "filter_gain": f"{1 / alpha:g}",
        "filter_time": f"{alpha:g} Td",
    }  # fmt: skip
    return {each.name: usual[each.holds] for each in block.fields if each.holds in usual}


def chosen_weight(inputs: LoopForm) -> float | None:
    """The weight asked for, while the block offers it."""
    return inputs.weight if inputs.block and inputs.weight in inputs.block.weights else None


def read_target(inputs: LoopForm, fields: Fields, scan: float) -> Target | None:
    if (block := inputs.block) is None:
        return None
    spans = {
        name: fields.optional(getattr(inputs, name), name, positive) for name in spans_of(block)
    }
    if block.needs_scan and not scan:
        fields.errors.setdefault("scan", _NEEDS_SCAN)
    return Target(block, inputs.time_unit, weight=chosen_weight(inputs), **spans)


def read_current(
    inputs: LoopForm, target: Target | None, sign: float, scan: float
) -> CurrentReading:
    block, texts = inputs.fields_block, inputs.current_texts
    if not texts:
        return CurrentReading()
    target = replace(target, weight=None) if target else Target(block, inputs.time_unit)
    fields, values = Fields(), {}
    for each in main_fields(block):
        text = texts.get(each.name, "")
        if each.role == "switch":  # today's setting need not be the new one
            target = replace(target, weight={"0": 0.0, "1": 1.0}.get(text))
        elif (value := fields.optional(text, each.name, finite)) is not None:
            values[each.name] = value
    needed = (each.name for each in block.fields if each.role in ("gain", "integral"))
    missing = tuple(name for name in needed if not texts.get(name, "").strip())
    if fields.errors or missing:
        return CurrentReading(None, fields.errors, missing)
    try:
        pid = target.controller(values, sign, scan)
    except InputError as error:
        return CurrentReading(None, {error.field: error.message})
    if pid.Kp * sign < 0:
        fields.notes.append("The current gain has not the sign of K, and here the sign counts.")
    return CurrentReading(Existing(target, values), notes=tuple(fields.notes))
