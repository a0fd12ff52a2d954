"""From typed text to a job for the engine, or to a message for each bad field."""

from dataclasses import dataclass, replace
from typing import Any

from engine.blocks.target import Target
from engine.model.errors import InputError
from engine.model.noise import Noise
from engine.model.numbers import (
    nonzero,
    not_negative,
    positive,
)
from engine.model.plant import Plant
from engine.model.process import Process
from engine.model.request import Request, check_ms
from engine.model.transfer import TransferFunction
from engine.workflow.fields import Fields
from engine.workflow.form import UNIT_WORDS, LoopForm
from engine.workflow.kinds import KIND_FIELDS
from engine.workflow.origin import Origin
from moot_gui.state.blocks import CurrentReading, read_current, read_target
from moot_gui.state.job import TuneJob

DURATION_FIELD = "Time axis"

_NEEDS_SCAN = "Noise needs a scan time, which sets how much of it the derivative passes."


@dataclass(frozen=True)
class Reading:
    """What the inputs mean."""

    plant: Process | None
    origin: Origin | None
    """The trend's model, if the plant is still that model."""
    job: TuneJob | None
    errors: dict[str, str]
    """By field. A bad time axis spoils nothing else: the axis then fits the response."""
    notes: tuple[str, ...]
    target: Target | None
    current: CurrentReading


def read(inputs: LoopForm) -> Reading:
    fields = Fields()
    plant = _plant(inputs, fields)
    origin = _origin(inputs, plant)
    ms = fields.optional(inputs.ms_text, "Ms", lambda value, _: check_ms(value)) or inputs.ms_level
    scan = fields.optional(inputs.scan, "scan", not_negative) or 0.0
    max_kp = fields.optional(inputs.max_kp, "max_kp", nonzero)
    noise = _noise(inputs, fields, scan, origin)
    target = read_target(inputs, fields, scan)
    current = read_current(inputs, target, plant.gain if plant else 1.0, scan)

    request = None
    if plant and not fields.errors:
        limits = dict.fromkeys(inputs.limits, 1.0) if inputs.pick else inputs.limits
        try:
            request = Request(
                plant, ms, limits, inputs.controller, inputs.pick,
                scan=scan, max_kp=max_kp, noise=noise,
            )  # fmt: skip
        except InputError as error:
            fields.errors[error.field] = error.message
    duration = fields.optional(inputs.duration, DURATION_FIELD, positive)
    job = None
    if request:
        job = TuneJob(
            request, inputs.pinned, duration, request.plant.notes, origin, target, current.existing
        )
    return Reading(plant, origin, job, fields.errors, tuple(fields.notes), target, current)


def _plant(inputs: LoopForm, fields: Fields) -> Process | None:
    values: dict[str, Any]
    if inputs.kind == "transfer":
        values = {name: fields.numbers(getattr(inputs, name), name) for name in ("num", "den")}
    else:
        values = {"K": fields.number(inputs.K, "K", nonzero)}
        if inputs.kind == "integrating":
            values |= {"T": fields.optional(inputs.T, "T", not_negative) or 0, "integrating": True}
        else:
            values["T"] = fields.number(inputs.T, "T", positive)
            values["a"] = fields.optional(inputs.a, "a", not_negative) or 0
    values["L"] = fields.number(inputs.L, "L", not_negative)
    if fields.errors:
        return None
    try:
        return TransferFunction(**values) if inputs.kind == "transfer" else Plant(**values)
    except InputError as error:
        own = error.field in KIND_FIELDS[inputs.kind]  # or else a value derived from den
        fields.errors[error.field if own else "den"] = error.message
        return None


def _origin(inputs: LoopForm, plant: Process | None) -> Origin | None:
    """With a warning where the trend does not bear out the unit of time."""
    origin, chosen = inputs.origin, UNIT_WORDS[inputs.time_unit]
    if origin is None or origin.plant != plant:
        return None
    if inputs.trend is None or (unit := inputs.trend.time_unit) == inputs.time_unit:
        return origin
    if unit:
        doubt = (
            f"The trend's times are in {UNIT_WORDS[unit]}, but its model is now read as {chosen}. "
            "Changing the time unit converts nothing: change it back unless the trend is wrong."
        )
    elif inputs.block and inputs.block.needs_time_unit:
        doubt = f"The trend does not name its unit of time. The block's fields assume {chosen}."
    else:
        return origin
    return replace(origin, warnings=(doubt, *origin.warnings))


def _noise(inputs: LoopForm, fields: Fields, scan: float, origin: Origin | None) -> Noise | None:
    """A trend's sample time and move hold while either its noise or its model is still in use."""
    size = fields.optional(inputs.noise, "noise", not_negative)
    if not size:
        return None
    measured = inputs.origin.noise if inputs.origin else None
    if measured and (origin or size == measured.size):
        return replace(measured, size=size)
    if scan:
        return Noise(size, scan)
    if "scan" not in fields.errors:
        fields.errors["noise"] = _NEEDS_SCAN
    return None
