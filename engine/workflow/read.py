"""From a loop's typed text to a `Loop`, or to an error for each bad field."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from engine.blocks.block import Block
from engine.blocks.target import Target
from engine.model.errors import InputError
from engine.model.noise import Noise
from engine.model.notes import Note, warning
from engine.model.numbers import finite, nonzero, not_negative, positive, within
from engine.model.plant import Plant
from engine.model.process import Process
from engine.model.request import MS_DEFAULT, check_ms
from engine.model.transfer import TransferFunction
from engine.workflow.fields import Fields
from engine.workflow.fitted import FittedModel
from engine.workflow.form import KIND_FIELDS, UNIT_WORDS, LoopForm
from engine.workflow.loop import Loop


@dataclass(frozen=True)
class FormReading:
    """As much of a form as can be read. There is a `loop` unless there are `errors`."""

    plant: Process | None
    """The plant as typed."""
    fit: FittedModel | None
    """The trend's model, while the plant's fields still hold it."""
    target: Target | None
    loop: Loop | None
    errors: dict[str, InputError]
    notes: tuple[Note, ...]
    current_errors: dict[str, InputError]
    """The current tuning's errors, by the block's field names. They do not hold up the loop."""


def loop_of(form: LoopForm) -> Loop:
    """Return the loop that a form states, or raise the `InputError` of its first bad field.

    It states nothing that follows from the rest, so that a caller can replace any one value.
    """
    reading = read_form(form)
    if (loop := reading.loop) is None:
        raise next(iter(reading.errors.values()))
    plain: dict[str, Any] = {"tag": form.tag, "remarks": form.notes}
    plain["notes"] = tuple(note for note in loop.notes if note not in loop.request.plant.notes)
    if loop.pick == "balanced" and not form.use_jdo:
        plain |= {"pick": None, "limits": None}
    if loop.fit and loop.noise == loop.fit.noise:
        plain["noise"] = None
    new_weight = loop.target.fixed_weight if loop.target else None
    if loop.current_weight == (1.0 if new_weight is None else new_weight):
        plain["current_weight"] = None
    return replace(loop, **plain)


def method_loop(form: LoopForm, *, with_block: bool) -> Loop:
    """Return the loop without the main tuner's own choices, as a design method takes it."""
    unread = dict.fromkeys(read_form(form).errors.keys() & {"max_kp", "noise"}, "")
    block = form.block if with_block else None
    loop = loop_of(replace(form, ms_text="", current={}, block=block, **unread))  # type: ignore[arg-type]
    return replace(
        loop, ms=MS_DEFAULT, limits=None, controller="pid", pick=None, tag="", remarks=""
    )


def read_form(form: LoopForm) -> FormReading:
    """Read every field. The loop has no tag or remarks, since no tuning depends on them."""
    fields, current_errors = Fields(), dict[str, InputError]()
    plant = _plant(form, fields)
    fit = _fit(form, plant)
    ms = fields.optional(form.ms_text, "Ms", lambda value, _: check_ms(value)) or form.ms_level
    stated: dict[str, Any] = {
        "pick": form.pick,
        "scan": fields.optional(form.scan, "scan", not_negative) or 0.0,
        "max_kp": fields.optional(form.max_kp, "max_kp", nonzero),
        "noise": _noise(form, fields, fit),
        "time_unit": form.known_unit,
    }
    if target := read_target(form, fields):
        stated |= vars(target)
    current = _current(form, fields, current_errors)
    if plant and form.origin and not fit:
        fact = "The plant is no longer the trend's model, so it is not checked against the trend."
        fields.notes.append(warning("trend-model-replaced", fact, "plant"))
    notes = (*fields.notes, *_unit_notes(form, fit), *(plant.notes if plant else ()))

    loop = None
    if plant and not fields.errors:
        limits = dict.fromkeys(form.limits, 1.0) if form.pick else form.limits
        model = replace(fit, noise=None) if fit and stated["noise"] is None else fit or plant
        try:
            loop = Loop(model, ms, limits, form.controller, **stated, notes=notes)
        except InputError as error:
            fields.errors[error.field] = error
    if loop and current:
        try:
            loop = replace(loop, **current)
        except InputError as error:
            current_errors[error.field] = error
    if faults := tuple(map(_current_note, current_errors.values())):
        loop = loop and replace(loop, notes=notes + faults)
    return FormReading(plant, fit, target, loop, fields.errors, notes + faults, current_errors)


def read_target(form: LoopForm, fields: Fields) -> Target | None:
    """Read the block's options. A bad span is an error only if the block uses it."""
    if (block := form.block) is None:
        return None
    spans = {
        name: (fields if name in block.spans else Fields()).optional(text, name, positive)
        for name, text in (("pv_span", form.pv_span), ("out_span", form.out_span))
    }
    weight = form.chosen_weight
    if not block.weights:
        weight = fields.optional(form.held_weight, "weight", lambda x, n: within(x, n, 0, 1))
    return Target(block, form.known_unit, weight=weight, **spans)


def _plant(form: LoopForm, fields: Fields) -> Process | None:
    values: dict[str, Any]
    if form.kind == "transfer":
        values = {name: fields.numbers(getattr(form, name), name) for name in ("num", "den")}
    else:
        values = {"K": fields.number(form.K, "K", nonzero)}
        if form.kind == "integrating":
            values |= {"T": fields.optional(form.T, "T", not_negative) or 0, "integrating": True}
        else:
            values["T"] = fields.number(form.T, "T", positive)
            values["a"] = fields.optional(form.a, "a", not_negative) or 0
    values["L"] = fields.number(form.L, "L", not_negative)
    if fields.errors:
        return None
    try:
        return TransferFunction(**values) if form.kind == "transfer" else Plant(**values)
    except InputError as error:
        own = error.field in KIND_FIELDS[form.kind]  # or else a value derived from den
        fields.errors[error.field if own else "den"] = error
        return None


def _fit(form: LoopForm, plant: Process | None) -> FittedModel | None:
    fit = form.origin
    if fit is None or plant not in (fit.plant, fit.typed_plant):
        return None
    return replace(fit, trend=form.trend)


def _noise(form: LoopForm, fields: Fields, fit: FittedModel | None) -> Noise | float | None:
    """Read the noise. Its sample time and move hold while its size or its trend's model does."""
    size, origin = fields.optional(form.noise, "noise", not_negative), form.origin
    if origin and origin.noise and size in (origin.typed_noise, origin.noise.size):
        return origin.noise
    stated = form.stated_noise
    return stated if stated and stated.size == size and not fit else size


def _unit_notes(form: LoopForm, fit: FittedModel | None) -> Iterator[Note]:
    if form.unit_assumed and form.known_unit:
        chosen = UNIT_WORDS[form.time_unit]
        subject = "The trend" if fit else "The loop"
        fact = f"{subject} does not name its unit of time. The block's fields assume {chosen}."
        yield warning("time-unit-assumed", fact, "time_unit", "Confirm it with $time_unit.")


def _current(form: LoopForm, fields: Fields, errors: dict[str, InputError]) -> dict[str, Any]:
    """Return the loop's arguments for the current tuning, and put its faults in `errors`."""
    if not (texts := form.current_texts):
        return {}
    block, own = form.fields_block, Fields()
    typed = {
        each.name: own.optional(texts.get(each.name, ""), each.name, finite)
        for each in block.fields
        if each.role != "switch"
    }
    errors |= own.errors
    fields.notes += own.notes
    values = {name: value for name, value in typed.items() if value is not None}
    return {} if errors else {"current": values, "current_weight": _current_weight(block, texts)}


def _current_weight(block: Block, texts: dict[str, str]) -> float | None:
    """Today's weight is that of its own switch, or the usual one. It need not be the new one."""
    if switch := block.weight_switch:
        return {"0": 0.0, "1": 1.0}.get(texts.get(switch.name, ""), block.weights[0])
    return None if block.weights else 1.0


def _current_note(error: InputError) -> Note:
    return warning(
        "current-not-judged", f"The current tuning is not judged: {error.fact}", "current"
    )
