"""Reading and writing a matrix file: {"G": [[{"K": 12.8, "T": 16.7, "L": 1}, ...], ...]}."""

import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import resources
from engine.methods.multiloop.matrix import Matrix, check_shape, entry_name
from engine.model.errors import InputError
from engine.model.files import read_limited
from engine.model.notes import Note, warning
from engine.model.numbers import comma_note, finite, parse_number
from engine.model.plant import Plant
from engine.model.request import choice
from engine.reading.tables.decoding import decode

FORMAT = 1
"""The version of the file format. A file that states none is of version 1."""

MOST_BYTES = 100_000
SYMBOLS = ("K", "T", "a", "L")
_FORM = '{"G": [[{"K": 12.8, "T": 16.7, "L": 1}, ...], ...]}'
_LABELS = ("name", "note", "comment")


@dataclass(frozen=True)
class MatrixFile:
    """What a matrix file holds. `time_unit` is blank if the file does not say."""

    matrix: Matrix
    time_unit: str = ""
    notes: tuple[Note, ...] = ()

    def text(self) -> str:
        """Return the content of the file, with a line for each entry."""
        rows = (",\n     ".join(map(json.dumps, row)) for row in self.matrix.to_dict()["G"])
        unit = f'  "time_unit": "{self.time_unit}",\n' if self.time_unit else ""
        head = f'{{\n  "format": {FORMAT},\n{unit}  "G": [\n    ['
        return head + "],\n    [".join(rows) + "]\n  ]\n}\n"


def wood_berry() -> Matrix:
    """Return Wood and Berry's distillation column, in minutes."""
    return parse_matrix(resources.read_text("examples/wood_berry.json")).matrix


def read_matrix(path: Path) -> MatrixFile:
    data = read_limited(path, MOST_BYTES, "It is no matrix file.")
    return parse_matrix(decode(data, None)[0])


def parse_matrix(text: str) -> MatrixFile:
    content = _json(text.strip("\ufeff\0\x1a"))
    version = content.get("format") if isinstance(content, dict) else None
    if isinstance(version, float) and version > FORMAT:
        raise InputError("file", "The file is from a newer MOOTuning. Update MOOTuning.")
    if not isinstance(content, dict) or "G" not in content:
        raise InputError("G", f'The file has no "G". A matrix file is {_FORM}.')
    rows = content["G"]
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise InputError("G", f"G must be a list of rows, each a list of entries: {_FORM}.")
    check_shape([len(row) for row in rows])
    notes: list[Note] = []
    G = tuple(
        tuple(read_entry(entry, entry_name(i, j), notes) for j, entry in enumerate(row))
        for i, row in enumerate(rows)
    )
    known = ("format", "G", "time_unit", *_LABELS)
    if unread := [repr(key[:20]) for key in content if key not in known]:
        fact = f"The file's {', '.join(unread[:5])} was not read."
        notes.append(warning("key-not-read", fact, "file"))
    unit = content.get("time_unit")
    unit = choice(str(unit).strip()[:20], "time_unit", ("s", "min", "h")) if unit else ""
    return MatrixFile(Matrix(G), unit, tuple(notes))


def read_entry(entry: object, name: str, notes: list[Note]) -> Plant | None:
    """Read an entry from numbers or their text; None for null, 0 or a K of 0. The field of an error
    is the entry's name and the symbol, such as "G12.T"."""
    if entry is None or (entry == 0 and entry is not False):
        return None
    if not isinstance(entry, Mapping):
        raise InputError(name, f'{name} must be like {{"K": 2, "T": 10, "L": 1}}, or 0.')
    if stray := [key for key in entry if key not in (*SYMBOLS, *_LABELS)]:
        raise InputError(name, f"{name} has {stray[0][:20]!r}; an entry takes K, T, L and a.")

    def number(symbol: str) -> float:
        value = entry.get(symbol)
        if value is None:
            raise InputError(symbol, f"{symbol} is missing.")
        if not isinstance(value, str):
            return finite(value if isinstance(value, float | int) else "a list or object", symbol)
        if note := comma_note(value, symbol):
            notes.append(note.about(name))
        return parse_number(value, symbol)

    try:
        if not (K := number("K")):
            return None
        has_a = entry.get("a") not in (None, "")
        return Plant(K, number("T"), number("a") if has_a else 0, number("L"))
    except InputError as error:
        raise InputError(f"{name}.{error.field}", f"{name}: {error}") from None


def _json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_once_each, parse_int=float)
    except json.JSONDecodeError as error:
        place = f"at line {error.lineno}, column {error.colno}"
        fault = f"not JSON: {place}: {error.msg}" if text.strip() else "empty"
    except RecursionError:
        fault = "nested too deeply"
    raise InputError("file", f"The file is {fault}. A matrix file is {_FORM}.")


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise InputError("file", f"The file gives {key[:20]!r} twice in one place.")
    return dict(pairs)
