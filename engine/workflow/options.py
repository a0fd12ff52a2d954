"""Changing a loop's form by named options, as a command, a batch's row or Python gives them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from engine.blocks.block import Block
from engine.blocks.library import find_block
from engine.blocks.target import missing_time_unit
from engine.identify.result import Identification
from engine.model.costs import COST_NAMES
from engine.model.errors import InputError
from engine.model.noise import USUAL_MOVE
from engine.model.notes import Note, warning
from engine.model.numbers import parse_number, within
from engine.model.request import CONTROLLERS, MS_LEVELS, PICKS, choice
from engine.workflow.fitted import FittedModel
from engine.workflow.form import KIND_FIELDS, PLANT_FIELDS, LoopForm, apply_model
from engine.workflow.loop import BLOCK_NUMBERS, Loop, check_time_unit, needs_block
from engine.workflow.read import loop_of, read_form

Options = Mapping[str, Any]
"""Values by their options' names. A number is its text; None is an option not given."""

BLANK = LoopForm(sliders=dict.fromkeys(COST_NAMES, 1.0), pick="balanced").with_unit(None)
"""A loop of which nothing has been stated."""

_TEXTS = ("scan", "max_kp", "noise", "pv_span", "out_span", "tag")
_REMOVABLE = ("scan", "max_kp", "noise", *BLOCK_NUMBERS, "current", "block")
_LIMITS = {name.lower(): name for name in COST_NAMES}


def state_loop(
    options: Options, form: LoopForm = BLANK, found: Identification | None = None
) -> tuple[LoopForm, Loop]:
    """Apply a trend's model and then the options to a form. Return it, and the loop it states.

    Raises `InputError` for an option that is bad or that would have no effect.
    """
    given = {name: value for name, value in options.items() if value is not None}
    for name, value in given.items():
        if name != "tag" and isinstance(value, str) and not value.strip():
            raise InputError(name, f"{name} is empty.")
    saved = form
    for name in _REMOVABLE if form is not BLANK else ():
        if given.get(name) == "none":
            form = _without(form, name)
            saved = form if name == "current" else saved
            del given[name]
    if given.get("current") == "none":
        raise InputError("current", "There is no saved current tuning to take out.")
    form = _with_plant(apply_model(form, FittedModel.of(found)) if found else form, given)
    if "time_unit" in given:
        form = form.with_unit(check_time_unit(given["time_unit"], found.time_unit if found else ""))
    form = replace(_with_aim(form, given), **{n: given[n] for n in _TEXTS if n in given})
    form = _with_block(form, given)
    loop = loop_of(form)
    notes: list[Note] = []
    if loop.target:  # the form passes over what the block cannot take; an option is refused
        exact: dict[str, Any] = {n: parse_number(given[n], n) for n in BLOCK_NUMBERS if n in given}
        replace(loop.target, **exact)
    if "current" in given:
        stated = replace(loop, current=given["current"], current_weight=None)
        notes += stated.in_service.notes if stated.in_service else ()
    elif saved.current_texts and not form.current_texts:
        notes.append(_other_block(saved.fields_block))
    return form, replace(loop, notes=(*loop.notes, *notes))


def form_of(loop: Loop) -> LoopForm:
    """Return the form that states a loop, to the last digit."""
    request, noise, fit = loop.request, loop.request.noise, loop.fit
    if noise and fit:
        fit = replace(fit, noise=noise)
    numbers = {name: getattr(loop.target, name, None) for name in BLOCK_NUMBERS}
    numbers |= {name.lower(): limit for name, limit in request.limits.items()}
    numbers |= {"ms": request.ms, "scan": request.scan or None, "max_kp": request.max_kp}
    if not fit:
        numbers |= request.plant.to_dict()
    options = {name: _text(value) for name, value in numbers.items() if value is not None} | {
        "controller": request.controller,
        "pick": request.pick,
        "time_unit": loop.unit or None,
        "block": loop.target.block if loop.target else None,
    }
    form = state_loop(options, apply_model(BLANK, fit) if fit else BLANK)[0]
    if noise and not fit:
        usual = (noise.sample_time, noise.move) == (request.scan, USUAL_MOVE)
        form = replace(form, noise=repr(noise.size)) if usual else form.with_noise(noise)
    if today := loop.in_service:
        form = _with_current(form, today.values, today.target.weight)
    return replace(form, tag=loop.tag, notes=loop.remarks)


def _text(value: Any) -> str | bool:
    if isinstance(value, list):
        return " ".join(str(_text(each)) for each in value)
    return value if isinstance(value, bool) else repr(float(value)).removesuffix(".0")


def _without(form: LoopForm, name: str) -> LoopForm:
    if name == "block":
        return form.with_block(None)
    if name == "weight":
        return form.with_weight(None)
    return form.with_current({}) if name == "current" else replace(form, **{name: ""})  # type: ignore[arg-type]


def _with_plant(form: LoopForm, given: Options) -> LoopForm:
    texts = {name: given[name] for name in PLANT_FIELDS if name in given}
    polynomials = texts.keys() & {"num", "den"}
    lags = texts.keys() & {"K", "T", "a"} or given.get("integrating")
    if polynomials and lags:
        raise InputError(
            "den", "", "$num and $den replace $K, $T, $a and $integrating: give one set."
        )
    kind = "transfer" if polynomials else form.kind
    if lags or (kind == "integrating" and "integrating" in given):
        kind = "integrating" if given.get("integrating", kind == "integrating") else "lags"
    if kind != form.kind:  # another kind's fields may hold anything
        kept = set(KIND_FIELDS[kind]) & set(KIND_FIELDS[form.kind])
        texts = {name: "" for name in PLANT_FIELDS if name not in kept} | texts
    form = replace(form, kind=kind, **texts)
    if kind == "integrating" and "a" in given and parse_number(given["a"], "a"):
        raise InputError("a", "a must be 0 for an integrating plant, which has one lag.")
    if kind == "transfer" and polynomials and not form.L:
        form = replace(form, L="0")
    for name in KIND_FIELDS[kind]:
        if not getattr(form, name).strip() and name != ("T" if kind == "integrating" else "a"):
            raise InputError(name, f"{name} is missing.", f"Give it with ${name}.")
    return form


def _with_aim(form: LoopForm, given: Options) -> LoopForm:
    if "ms" in given:
        level = next((level for level in MS_LEVELS if f"{level:g}" == given["ms"]), None)
        form = replace(form, ms_level=level or form.ms_level, ms_text="" if level else given["ms"])
    if "controller" in given:
        form = replace(form, controller=choice(given["controller"], "controller", CONTROLLERS))
    texts = {name: given[option] for option, name in _LIMITS.items() if option in given}
    if named := {name: within(parse_number(t, name), name, 0, 1) for name, t in texts.items()}:
        sliders = (BLANK if form.pick else form).sliders | named
        form = replace(form, sliders=sliders, use_jdo=form.use_jdo or "Jdo" in named, pick=None)
    if "pick" in given:
        if min(named.values(), default=1) < 1:
            raise InputError(
                "pick", "A pick chooses the trade-off itself.", "Give $pick or limits, not both."
            )
        form = replace(form, pick=choice(given["pick"], "pick", PICKS))
    return form


def _with_block(form: LoopForm, given: Options) -> LoopForm:
    if block := given.get("block"):
        form = form.with_block(block if isinstance(block, Block) else find_block(block))
        if form.unit_assumed and form.known_unit:
            raise missing_time_unit(form.fields_block)
    for name in BLOCK_NUMBERS:
        if name in given and form.block is None:
            raise needs_block(name)
    if "weight" in given:
        form = form.with_weight(parse_number(given["weight"], "weight"))
    if "current" not in given:
        return form
    # Today's weight is the one saved with it, unless one is given; or else that of the new tuning.
    reading = read_form(form)
    saved = reading.loop.in_service if reading.loop and "weight" not in given else None
    weight = saved.pid.beta if saved else reading.target.weight if reading.target else None
    return _with_current(form, given["current"], weight)


def _with_current(form: LoopForm, values: Mapping[str, float], weight: float | None) -> LoopForm:
    """Type in the current tuning, with `weight` in the switch or the field that holds it."""
    block, texts = form.fields_block, {name: str(_text(value)) for name, value in values.items()}
    if switch := block.weight_switch:
        texts[switch.name] = "" if weight is None else f"{weight:g}"
    elif weight is not None and (field := block.field_for("weight")):
        texts.setdefault(field.name, str(_text(weight if field.holds == "weight" else 1 - weight)))
    return form.with_current(texts)


def _other_block(block: Block) -> Note:
    fact = f"The saved current tuning is for the block {block.name}, so it is not judged."
    return warning("current-not-judged", fact, "current", "Give today's fields with $current.")
