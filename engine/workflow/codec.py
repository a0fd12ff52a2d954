"""The inputs as JSON values, for the settings and for loop files."""

from collections.abc import Callable, Collection
from dataclasses import asdict, fields, is_dataclass
from typing import Any

from engine.blocks.block import Block
from engine.blocks.library import shipped_blocks
from engine.model.costs import COST_WORDS
from engine.model.errors import InputError
from engine.model.noise import Noise
from engine.model.numbers import finite, within
from engine.model.pid import Pid
from engine.model.plant import Plant
from engine.model.process import Process
from engine.model.request import CONTROLLERS, MS_LEVELS, PICKS
from engine.model.transfer import TransferFunction
from engine.workflow.form import TIME_UNITS, LoopForm
from engine.workflow.kinds import KIND_FIELDS
from engine.workflow.origin import Origin

DAMAGE = (ValueError, KeyError, TypeError, RecursionError)
"""What decoding raises for content that is not as it was written."""

LONGEST_TEXT = 100_000
_NAMES = tuple(each.name for each in fields(LoopForm) if each.name != "trend")
_KINDS = {str: "text", dict: "a table", list: "a list", bool: "true or false", int: "an integer"}


def encode_inputs(inputs: LoopForm) -> dict[str, Any]:
    """Everything but the trend's data."""
    content: dict[str, Any] = {}
    for name in _NAMES:
        value = getattr(inputs, name)
        if isinstance(value, Block):
            content[name] = value.name if value in shipped_blocks() else value.to_dict()
        else:
            content[name] = asdict(value) if is_dataclass(value) else value  # type: ignore[arg-type]
    return content


def decode_inputs(saved: object) -> LoopForm:
    """A key that is missing takes its default, and one that is not known is passed over."""
    content, values = typed(saved, dict), {}
    for name in filter(content.__contains__, _NAMES):
        try:
            values[name] = _DECODERS.get(name, text)(content[name])
        except DAMAGE as error:
            raise InputError(name, f"inputs.{name}: {reason(error)}") from None
    return LoopForm(**values)


def reason(error: Exception) -> str:
    return f"{error} is missing" if isinstance(error, KeyError) else str(error)[:200].rstrip(".")


def typed(value: object, kind: type) -> Any:
    if type(value) is not kind:
        raise TypeError(f"{value!r:.40} is not {_KINDS[kind]}")
    return value


def text(value: object) -> str:
    found: str = typed(value, str)
    if len(found) > LONGEST_TEXT:
        raise ValueError(f"a text is over {LONGEST_TEXT} characters long")
    found.encode()  # half of a surrogate pair could not be exported
    return found


def texts(saved: object) -> tuple[str, ...]:
    return tuple(map(text, typed(saved, list)))


def one_of(value: object, allowed: Collection[object]) -> Any:
    if value not in tuple(allowed):
        raise ValueError(f"{value!r:.40} is not one of {', '.join(map(str, allowed))}")
    return value


def _process(saved: dict[str, Any]) -> Process:
    return TransferFunction(**saved) if "num" in saved else Plant(**saved)


def _origin(saved: dict[str, Any]) -> Origin:
    return Origin(
        Plant(**saved["plant"]),
        text(saved["model"]),
        finite(saved["fit_percent"], "fit_percent"),
        texts(saved["warnings"]),
        texts(saved["remarks"]),
        tuple(map(_process, typed(saved["alternatives"], list))),
        None if saved["noise"] is None else Noise(**saved["noise"]),
    )


def _block(saved: object) -> Block:
    if not isinstance(saved, str):
        return Block.from_dict(saved)
    blocks = {block.name: block for block in shipped_blocks()}
    if saved not in blocks:
        raise ValueError(f"this MOOTuning has no block named {saved!r:.40}")
    return blocks[saved]


def _groups(saved: object) -> dict[str, dict[str, str]]:
    return {
        text(block): {text(name): text(value) for name, value in typed(values, dict).items()}
        for block, values in typed(saved, dict).items()
    }


def _optional(decode: Callable[[Any], object]) -> Callable[[Any], object]:
    return lambda saved: None if saved is None else decode(saved)


_DECODERS: dict[str, Callable[[Any], Any]] = {
    "kind": lambda saved: one_of(saved, KIND_FIELDS),
    "time_unit": lambda saved: one_of(saved, TIME_UNITS),
    "ms_level": lambda saved: one_of(saved, MS_LEVELS),
    "controller": lambda saved: one_of(saved, CONTROLLERS),
    "sliders": lambda saved: {name: within(saved[name], name, 0, 1) for name in COST_WORDS},
    "use_jdo": lambda saved: typed(saved, bool),
    "pick": lambda saved: one_of(saved, (None, *PICKS)),
    "pinned": _optional(lambda saved: Pid(**saved)),
    "origin": _optional(_origin),
    "block": _optional(_block),
    "weight": _optional(lambda saved: within(saved, "weight", 0, 1)),
    "current": _groups,
    "pages": _groups,
}
"""For the inputs that are not plain text."""
