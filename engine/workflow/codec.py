"""A loop's form as JSON values, for the settings and for loop files."""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import asdict, fields, is_dataclass, replace
from typing import Any

from engine.blocks.block import Block
from engine.blocks.library import shipped_blocks
from engine.blocks.target import TIME_UNITS
from engine.model.costs import COST_WORDS
from engine.model.errors import InputError
from engine.model.noise import Noise
from engine.model.notes import NOTE_LEVELS, Level, Note
from engine.model.numbers import finite, within
from engine.model.pid import Pid
from engine.model.plant import Plant
from engine.model.process import Process
from engine.model.request import CONTROLLERS, MS_LEVELS, PICKS
from engine.model.transfer import TransferFunction
from engine.workflow.fitted import FittedModel
from engine.workflow.form import KIND_FIELDS, LoopForm

DECODING_ERRORS = (ValueError, KeyError, TypeError, RecursionError)
"""What decoding raises for content that is not as it was written."""

LONGEST_TEXT = 100_000
_FLAG = re.compile(r"(?<= |\()--([a-z]+(?:-[a-z]+)*)")
_UNCODED = "saved-with-trend"
_NAMES = tuple(each.name for each in fields(LoopForm) if each.name != "trend")
_KINDS = {str: "text", dict: "a table", list: "a list", bool: "true or false", int: "an integer"}


def encode_form(inputs: LoopForm) -> dict[str, Any]:
    """Encode everything but the trend's data."""
    content: dict[str, Any] = {}
    for name in _NAMES:
        value = getattr(inputs, name)
        if isinstance(value, Block):
            content[name] = value.name if value in shipped_blocks() else value.to_dict()
        elif isinstance(value, FittedModel):
            content[name] = _encode_origin(value)
        else:
            content[name] = asdict(value) if is_dataclass(value) else value  # type: ignore[arg-type]
    return content


def decode_form(saved: object) -> LoopForm:
    """Decode a form. A key that is missing takes its default, and an unknown one is passed over."""
    content, values = check_type(saved, dict), {}
    for name in filter(content.__contains__, _NAMES):
        try:
            values[name] = _DECODERS.get(name, text)(content[name])
        except DECODING_ERRORS as error:
            raise InputError(name, f"inputs.{name}: {damage_reason(error)}") from None
    return LoopForm(**values)


def damage_reason(error: Exception) -> str:
    return f"{error} is missing" if isinstance(error, KeyError) else str(error)[:200].rstrip(".")


def check_type(value: object, kind: type) -> Any:
    if type(value) is not kind:
        raise TypeError(f"{value!r:.40} is not {_KINDS[kind]}")
    return value


def text(value: object) -> str:
    found: str = check_type(value, str)
    if len(found) > LONGEST_TEXT:
        raise ValueError(f"a text is over {LONGEST_TEXT} characters long")
    found.encode()  # half of a surrogate pair could not be exported
    return found


def texts(saved: object) -> tuple[str, ...]:
    return tuple(map(text, check_type(saved, list)))


def one_of(value: object, allowed: Collection[object]) -> Any:
    if value not in tuple(allowed):
        raise ValueError(f"{value!r:.40} is not one of {', '.join(map(str, allowed))}")
    return value


def _process(saved: dict[str, Any]) -> Process:
    return TransferFunction(**saved) if "num" in saved else Plant(**saved)


def stored_text(note: Note) -> str:
    """Return a note's text as format 1 has it, with each field named as a flag."""
    return note.worded(lambda field: f"--{field.replace('_', '-')}")


def stored_notes(saved: object, level: Level, known: Iterable[Note]) -> tuple[Note, ...]:
    """Decode a list of texts. One that is not that of a `known` note was saved with no code."""
    by_text = {stored_text(note): note for note in known}
    return tuple(by_text.get(each) or _uncoded(each, level) for each in texts(saved))


def _uncoded(saved: str, level: Level) -> Note:
    remedy = _FLAG.sub(lambda flag: f"${{{flag[1].replace('-', '_')}}}", saved.replace("$", "$$"))
    return Note(_UNCODED, level, "", remedy=remedy)


def _encode_origin(fit: FittedModel) -> dict[str, Any]:
    content = {
        "plant": asdict(fit.typed_plant),
        "model": fit.model,
        "fit_percent": fit.fit_percent,
        "warnings": [stored_text(note) for note in fit.notes if note.level != "info"],
        "remarks": [stored_text(note) for note in fit.notes if note.level == "info"],
        "alternatives": [asdict(plant) for plant in fit.alternatives],  # type: ignore[call-overload]
        "noise": fit.noise and asdict(fit.noise) | {"size": fit.typed_noise},
    }
    if fit.plant != fit.typed_plant or (fit.noise and fit.noise.size != fit.typed_noise):
        content["exact"] = {"plant": asdict(fit.plant), "noise": fit.noise and asdict(fit.noise)}
    coded = [vars(note) for note in fit.notes if note.code != _UNCODED]
    return content | ({"messages": coded} if coded else {})


def _origin(saved: dict[str, Any]) -> FittedModel:
    known = [
        Note(**{key: text(value) for key, value in check_type(each, dict).items()})  # type: ignore[arg-type]
        for each in check_type(check_type(saved, dict).get("messages", []), list)
    ]
    for note in known:
        one_of(note.level, NOTE_LEVELS)
    fit = FittedModel(
        Plant(**saved["plant"]),
        text(saved["model"]),
        finite(saved["fit_percent"], "fit_percent"),
        stored_notes(saved["warnings"], "warning", known)
        + stored_notes(saved["remarks"], "info", known),
        tuple(map(_process, check_type(saved["alternatives"], list))),
        _noise(saved["noise"]),
    )
    if exact := saved.get("exact"):
        unrounded = replace(fit, plant=Plant(**exact["plant"]), noise=_noise(exact["noise"]))
        if (unrounded.typed_plant, unrounded.typed_noise) == (fit.plant, fit.typed_noise):
            return unrounded
    return fit


def _noise(saved: dict[str, Any] | None) -> Noise | None:
    return None if saved is None else Noise(**saved)


def _block(saved: object) -> Block:
    if not isinstance(saved, str):
        return Block.from_dict(saved)
    blocks = {block.name: block for block in shipped_blocks()}
    if saved not in blocks:
        raise ValueError(f"this MOOTuning has no block named {saved!r:.40}")
    return blocks[saved]


def _groups(saved: object) -> dict[str, dict[str, str]]:
    return {
        text(block): {text(name): text(value) for name, value in check_type(values, dict).items()}
        for block, values in check_type(saved, dict).items()
    }


def _optional(decode: Callable[[Any], object]) -> Callable[[Any], object]:
    return lambda saved: None if saved is None else decode(saved)


_DECODERS: dict[str, Callable[[Any], Any]] = {
    "kind": lambda saved: one_of(saved, KIND_FIELDS),
    "time_unit": lambda saved: one_of(saved, TIME_UNITS),
    "ms_level": lambda saved: one_of(saved, MS_LEVELS),
    "controller": lambda saved: one_of(saved, CONTROLLERS),
    "sliders": lambda saved: {name: within(saved[name], name, 0, 1) for name in COST_WORDS},
    "use_jdo": lambda saved: check_type(saved, bool),
    "pick": lambda saved: one_of(saved, (None, *PICKS)),
    "pinned": _optional(lambda saved: Pid(**saved)),
    "origin": _optional(_origin),
    "block": _optional(_block),
    "weight": _optional(lambda saved: within(saved, "weight", 0, 1)),
    "current": _groups,
    "pages": _groups,
}
"""The decoder of each entry that is not plain text."""
