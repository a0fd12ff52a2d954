"""From a file to rows of cells under a header.

The files of trends are decoded and cut by the same code. But a trend's table is found by where its
numbers are, and its odd rows are dropped. Here the header is known by its names: no row is lost.
"""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from engine.model.errors import InputError
from engine.model.notes import Note, info
from engine.model.progress import silent
from engine.model.wording import quoted
from engine.reading.lookup import find
from engine.reading.options import ReadOptions
from engine.reading.tables import read_table
from engine.reading.tables.decoding import decode, tidy
from engine.reading.tables.separators import SPACES, USUAL, find_separator, split
from engine.reading.tables.workbook_size import DAMAGED, check_workbook
from engine.workflow.batch.columns import heading

MOST_LOOPS = 20_000
MOST_BYTES = 20_000_000
MOST_COLUMNS = 500
_HEAD = 100
"""The header must be among this many filled rows."""

Rows = dict[int, list[str]]
"""The rows that are not empty, by their line from 1."""


@dataclass(frozen=True)
class BatchSource:
    rows: Rows
    header: int
    """The line of the names."""
    separator: str = ""
    """The character between cells; blank for a workbook."""
    notes: tuple[Note, ...] = ()


def read_source(path: Path, options: ReadOptions, sheet: str | None = None) -> BatchSource:
    data = _load(path)
    if data.startswith(b"PK\x03\x04"):
        return _from_workbook(data, options, sheet)
    if sheet is not None:
        raise InputError("sheet", "This is text, which has no sheets.", "Leave out $sheet.")
    if data.startswith((b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF")):
        read_table(path)  # refuses it, and says what kind of file it is
    text, notes = decode(data, options.encoding)
    return _from_text(text, options, tuple(notes)) or _refuse()


def too_many() -> InputError:
    return InputError("file", f"The file is over the limit of {MOST_LOOPS} loops. Split it.")


def _load(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError("file", f"Cannot read {path}: {error.strerror or error}.") from None
    if len(data) > MOST_BYTES:
        raise InputError(
            "file", f"The file is over the limit of {MOST_BYTES / 1e6:g} MB. Split it."
        )
    return data


def _from_text(text: str, options: ReadOptions, notes: tuple[Note, ...]) -> BatchSource | None:
    lines = tidy(text).split("\n")
    filled = [line for line in lines if line.strip(' \t,;|"')]
    if len(filled) > MOST_LOOPS + _HEAD:
        raise too_many()
    head = [line[:5000] for line in filled[:_HEAD]]
    named = {"tab": "\t", "space": SPACES}.get(options.separator or "", options.separator)
    guess = find_separator(head)
    marks = [named] if named else [guess, *USUAL] if guess == ", " else [*USUAL, guess]
    separator = max(marks, key=lambda mark: max(map(_known, split(head, mark)), default=0))
    rows = _filled(split(lines, separator))
    if header := _header(rows):
        return BatchSource(rows, header, separator, notes)
    whole = split(lines, ",")
    if all(len(row) <= 1 for row in whole) and any(line.startswith('"') for line in head):
        # A spreadsheet that opened the file as one column has saved each line as one cell.
        inner = "\n".join("".join(row) for row in whole)
        return _from_text(inner, options, notes) if 0 < len(inner) < len(text) - 2 else None
    return None


def _from_workbook(data: bytes, options: ReadOptions, sheet: str | None) -> BatchSource:
    """Read the sheet named, or else the first that has a header."""
    check_workbook(data, silent)
    for name, count, cells in _sheets(data, sheet):
        fact = f"Read sheet {quoted(name)} of {count}."
        read = info("sheet-guessed", fact, "sheet", "Choose another with $sheet.")
        notes = (read,) if count > 1 and sheet is None else ()
        rows = _filled(cells)
        if header := _header(rows):
            return BatchSource(rows, header, "", notes)
        if all(len(row) == 1 for row in cells) and (
            found := _from_text("\n".join(row[0] for row in cells), options, notes)
        ):
            return found
    return _refuse()


def _sheets(data: bytes, sheet: str | None) -> Iterator[tuple[str, int, list[list[str]]]]:
    from python_calamine import CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = dict(enumerate(book.sheet_names, 1))
        for number in names if sheet is None else [find(sheet, names, "sheet", "sheet")]:
            rows = book.get_sheet_by_name(names[number]).to_python(skip_empty_area=False)
            yield names[number], len(names), [[_text(cell) for cell in row] for row in rows]
    except (InputError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException:  # a panic in the library is not an Exception
        raise InputError("file", DAMAGED) from None


def _text(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _filled(rows: list[list[str]]) -> Rows:
    trimmed = ([cell.strip() for cell in row] for row in rows)
    return {line: row for line, row in enumerate(trimmed, 1) if any(row)}


def _known(row: list[str]) -> int:
    return len({heading(cell.strip()).key for cell in row[:MOST_COLUMNS]} - {""})


def _header(rows: Rows) -> int | None:
    best = max(list(rows)[:_HEAD], key=lambda line: _known(rows[line]), default=None)
    return best if best and _known(rows[best]) >= 2 else None


def _refuse() -> BatchSource:
    raise InputError(
        "file", "The file has no row that names its columns, such as: tag, K, T, L, ms, block."
    )
