"""Loop files: all of a loop's work as one JSON file."""

import base64
import hashlib
import json
import os
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from engine.blocks.target import TIME_UNITS
from engine.identify.result import METHODS
from engine.model import Floats, InputError, Note, __version__, as_path, expect, holds, write_whole
from engine.workflow import codec
from engine.workflow.form import LoopForm
from engine.workflow.kept_trend import FIT_ARRAYS, TREND_ARRAYS, KeptTrend
from engine.workflow.loop import Loop
from engine.workflow.options import form_of
from engine.workflow.read import loop_of

LOOP_SUFFIX = "moot"
FORMAT, VERSION = "mootuning-loop", 1
MOST_BYTES = 400_000_000
"""Room for the longest trend that can be read."""

_TEXTS = ("name", "start", "end", "input_before")
_FLOAT = "<f8"


class FileStamp(NamedTuple):
    """The path of a loop file, and its state when it was opened or saved."""

    path: Path
    stamp: str
    """The file's size and time; blank if it was not there."""

    @classmethod
    def of(cls, path: Path) -> "FileStamp":
        try:
            facts = path.stat()
        except (OSError, ValueError):
            return cls(path, "")
        return cls(path, f"{facts.st_size} {facts.st_mtime_ns}")

    @property
    def overwritten(self) -> bool:
        return FileStamp.of(self.path).stamp not in (self.stamp, "")


def is_loop_file(path: Path) -> bool:
    """Recognise a loop file by its suffix, or by how it begins if it has been renamed."""
    return path.suffix.lower() == f".{LOOP_SUFFIX}" or holds(path, f'"{FORMAT}"')


def check_replaceable(path: Path) -> None:
    """Refuse to save a loop over a file of another kind, such as its trend."""
    if os.path.isfile(path) and path.stat().st_size and not is_loop_file(path):  # noqa: PTH113
        raise InputError("file", f"{path} is not a loop file, so it is not replaced.")


def load_loop(path: str | PathLike[str]) -> Loop:
    """Open a loop file, as saved by the window, by `moot tune` or by `save_loop`.

    Parameters
    ----------
    path : path-like

    Returns
    -------
    Loop
        Change it with `dataclasses.replace`. Its model, typed or fitted, is `request.plant`.

    Raises
    ------
    InputError
        If the file is damaged, or one of its fields cannot be read.
    """
    return loop_of(open_form(as_path(path)))


def save_loop(path: str | PathLike[str], loop: Loop) -> None:
    """Save a loop, with its trend, as a file that the window and `moot tune` open.

    Parameters
    ----------
    path : path-like
    loop : Loop
        It has no pinned tuning and no entries of the window's tabs, so the file has none.

    Raises
    ------
    InputError
        If the file cannot be written, or is there and is no loop file. Any old one is then intact.
    """
    check_replaceable(path := as_path(path))
    expect(loop, Loop, "loop", "a Loop, such as a result's loop")
    save_form(path, form_of(loop))


def save_form(path: Path, inputs: LoopForm, **extra: str) -> None:
    """Write the file whole, or raise `InputError` and leave the old one as it is."""
    content = {
        "format": FORMAT,
        "format_version": VERSION,
        "program": f"MOOTuning {__version__}",
        **extra,
        "inputs": codec.encode_form(inputs),
        "trend": inputs.trend and _encode_trend(inputs.trend),
    }
    try:  # a file that could not be opened must not replace one that can
        codec.decode_form(json.loads(json.dumps(content["inputs"])))
    except InputError as error:
        raise InputError("file", f"{path} cannot be written: {error}.") from None
    data = json.dumps(content | {"checksum": _checksum(content)}, indent=2) + "\n"
    if len(data) > MOST_BYTES:
        raise InputError("file", f"{path} cannot be written: {_too_large()}")
    write_whole(path, data)


def open_form(path: Path) -> LoopForm:
    """Return a loop file's form, or raise `InputError` with the reason why it cannot be used."""
    return read_loop_file(path)[0]


def read_loop_file(path: Path) -> tuple[LoopForm, dict[str, Any]]:
    """Return the form, and the file's whole content."""
    content = _parse(path)
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise _refusal(path, "it is not a loop file.")
    version = content.get("format_version")
    if type(version) is int and version > VERSION:
        raise _refusal(
            path,
            f"it is from a newer MOOTuning (format {version}; this one reads {VERSION}). "
            "Update MOOTuning.",
        )
    try:
        if type(version) is not int or version != VERSION:
            raise ValueError(f"its format_version is {version!r:.40}")
        if "checksum" in content and content.pop("checksum") != _checksum(content):
            raise ValueError("its checksum shows that it was altered after it was saved")
        inputs = codec.decode_form(content["inputs"])
        if "time_unit" not in content["inputs"]:  # the one default that would mislead
            raise KeyError("inputs.time_unit")
        if content.get("trend") is not None:
            known = inputs.origin.notes if inputs.origin else ()
            trend = _decode_trend(codec.check_type(content["trend"], dict), known)
            inputs = replace(inputs, trend=trend)
    except codec.DECODING_ERRORS as error:
        raise _refusal(path, f"it is damaged ({codec.damage_reason(error)}).") from None
    return inputs, content


def _parse(path: Path) -> object:
    try:
        size = path.stat().st_size
        data = path.read_bytes() if path.is_file() and size <= MOST_BYTES else None
    except (OSError, ValueError) as error:
        raise _refusal(path, f"{getattr(error, 'strerror', None) or error}.") from None
    if data is None:
        raise _refusal(path, _too_large() if size > MOST_BYTES else "it is not a file.")
    if not data:
        raise _refusal(path, "it is empty.")
    try:
        return json.loads(data)
    except (ValueError, RecursionError) as error:
        if FORMAT.encode() not in data[:400].replace(b"\0", b""):
            raise _refusal(path, "it is not a loop file.") from None
        raise _refusal(
            path, f"it is damaged or cut short ({codec.damage_reason(error)})."
        ) from None


def _refusal(path: Path, why: str) -> InputError:
    return InputError("file", f"{path} cannot be opened: {why}")


def _too_large() -> str:
    return f"it is over the limit of {MOST_BYTES / 1e6:g} MB for a loop file."


def _checksum(content: dict[str, Any]) -> str:
    """Hash the values, not the bytes, so that another encoding or other line ends do no harm."""
    plain = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(plain.encode()).hexdigest()


def _encode_trend(trend: KeptTrend) -> dict[str, Any]:
    content = {name: getattr(trend, name) for name in (*_TEXTS, "time_unit", "method")}
    content["notes"] = [codec.stored_text(note) for note in trend.notes]
    for name in (*TREND_ARRAYS, *FIT_ARRAYS):
        array = getattr(trend, name)
        packed = None if array is None else np.asarray(array, _FLOAT).tobytes()
        content[name] = packed and base64.b64encode(packed).decode()
    return content


def _decode_trend(saved: dict[str, Any], known: tuple[Note, ...]) -> KeptTrend:
    values: dict[str, Any] = {"sp": None} | {name: codec.text(saved[name]) for name in _TEXTS}
    for names in (TREND_ARRAYS, FIT_ARRAYS):
        arrays = {n: _array(saved[n], n) for n in names if n != "sp" or saved.get(n) is not None}
        time = arrays[names[0]]
        if any(len(array) != len(time) for array in arrays.values()):
            raise ValueError("the trend's columns differ in length")
        if len(time) < 2 or (time[1:] <= time[:-1]).any():
            raise ValueError("the trend's times do not rise")
        values |= arrays
    return KeptTrend(
        time_unit=codec.one_of(saved["time_unit"], ("", *TIME_UNITS)),
        method=codec.one_of(saved["method"], METHODS),
        notes=codec.stored_notes(saved["notes"], "info", known),
        **values,
    )


def _array(saved: object, name: str) -> Floats:
    array = np.frombuffer(base64.b64decode(codec.check_type(saved, str), validate=True), _FLOAT)
    if not np.isfinite(array).all():
        raise ValueError(f"trend.{name} holds a value that is not a number")
    return array.astype(float)
