"""Reading a sheet of loops: each row's values by their options' names, or what is wrong with it.

The files of trends are decoded and cut by the same code. But a trend's table is found by where its
numbers are, and its odd rows are dropped. Here the header is known by its names: no row is lost.
"""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from engine.model.errors import InputError
from engine.model.files import read_limited
from engine.model.notes import Note, info, warning
from engine.model.numbers import parse_number
from engine.model.progress import silent
from engine.model.wording import counted, listed, quoted
from engine.reading.names import find
from engine.reading.options import ReadOptions
from engine.reading.tables import workbook
from engine.reading.tables.cells import UNIT, numeral
from engine.reading.tables.decoding import tidy
from engine.reading.tables.separators import SPACES, USUAL, find_separator, split
from engine.reading.tables.source import NO_SHEETS, text_of
from engine.workflow.batch.columns import NUMBERS, Heading, heading, headings, plain, time_unit

_BLANKS = ("", "-", "–", "—")
_CHOICES = ("controller", "pick", "integrating", "block")
_SUMMARIES = ("total", "totals", "grandtotal", "subtotal", "sum", "average", "mean")
_GROUPED = re.compile(r"\d,\d{3}\.\d|\d\.\d{3},\d")
MOST_LOOPS = 20_000
MOST_BYTES = 20_000_000
MOST_COLUMNS = 500
_TOO_MANY = f"The file is over the limit of {MOST_LOOPS} loops. Split it."
_HEAD = 100
"""The header must be among this many filled rows."""

Rows = dict[int, list[str]]
"""The rows that are not empty, by their line from 1."""


@dataclass(frozen=True)
class BatchRow:
    """A loop as its row gives it, or the `fault` that keeps the row from being read."""

    line: int
    tag: str
    carried: tuple[str, ...]
    """The row's cells in the columns that are not understood."""
    numbers: Mapping[str, tuple[float, str]] = field(default_factory=dict)
    """Each number, with the unit that its cell or its column gives."""
    words: Mapping[str, str] = field(default_factory=dict)
    fault: InputError | None = None
    notes: tuple[Note, ...] = ()


def read_rows(
    path: Path, options: ReadOptions, sheet: str | None
) -> tuple[tuple[BatchRow, ...], tuple[str, ...], tuple[Note, ...]]:
    """Return the loops' rows, the names of the columns that are not understood, and notes."""
    source = _read_source(path, options, sheet)
    names = source.rows[source.header]
    if len(names) > MOST_COLUMNS and any(names[MOST_COLUMNS:]):
        raise InputError("file", f"The file is over the limit of {MOST_COLUMNS} columns.")
    rows = {n: row for n, row in source.rows.items() if n > source.header and row != names}
    rows = {n: row for n, row in rows.items() if plain("".join(row))}  # not a ruled line
    columns = headings(names[:MOST_COLUMNS])
    if rows and _is_units(columns, rows[min(rows)]):
        units = [cell.strip("[]() ") for cell in rows.pop(min(rows))] + [""] * len(columns)
        columns = [c._replace(unit=c.unit or unit) for c, unit in zip(columns, units, strict=False)]
    if not rows:
        raise InputError("file", "The file has no loops under its header.")
    if len(rows) > MOST_LOOPS:
        raise InputError("file", _TOO_MANY)

    unknown = [n for n, column in enumerate(columns) if not column.key]
    carried = [n for n in unknown if any(any(row[n : n + 1]) for row in (names, *rows.values()))]
    carried_names = tuple(columns[n].text for n in carried)
    pairs = (pair for row in rows.values() for pair in zip(columns, row, strict=False))
    numbers = {cell for column, cell in pairs if column.key in NUMBERS}
    stated = options.decimal if "decimal" in source.consulted else None
    decimal, assumed = (stated, []) if stated else _decimal_mark(numbers, source.separator)
    notes = [*source.notes, *assumed, *options.unused(source.consulted)]
    if titles := sum(line < source.header for line in source.rows):
        notes.append(info("titles-skipped", f"Skipped {counted(titles, 'row')} above the header."))
    if carried:
        shown = listed(carried_names, MOST_COLUMNS)
        fact = f"Not understood, so not used, and copied to the output: {shown}."
        notes.append(warning("columns-not-used", fact))
    sure = bool(stated or (decimal and any(map(_GROUPED.search, numbers))))
    reader = _RowReader(columns, carried, decimal, sure, source.separator)
    return tuple(reader.read(n, row) for n, row in rows.items()), carried_names, tuple(notes)


@dataclass(frozen=True)
class _RowReader:
    columns: list[Heading]
    carried: list[int]
    decimal: str | None
    sure: bool
    separator: str

    def read(self, line: int, row: list[str]) -> BatchRow:
        width = len(self.columns)
        cells = row[:width] + [""] * (width - len(row))
        given = {c.key: (cells[n], c.unit) for n, c in enumerate(self.columns) if c.key}
        loop = BatchRow(line, given.pop("tag", ("", ""))[0], tuple(cells[n] for n in self.carried))
        count = f"The row has {counted(len(row), 'cell')} and the header {width}"
        numbers, words = {}, {}
        try:
            if plain(loop.tag) in _SUMMARIES:
                raise InputError("tag", "The row sums up others: it is not a loop.")
            if self.separator and any(row[width:]):
                fault = f"{count}, so its values may be in the wrong columns."
                hint = " A decimal comma needs quotes here." * (self.separator == ",")
                raise InputError("file", fault + hint)
            for key, (cell, unit) in given.items():
                if cell in _BLANKS:
                    continue
                if key in NUMBERS:
                    value, own = _read_number(cell, key, self.decimal, self.sure)
                    if key == "K" and own == "%":
                        raise InputError(key, f"K must be a plain number; got {cell!r}.")
                    numbers[key] = value, own or unit
                elif key in _CHOICES:
                    words[key] = unicodedata.normalize("NFKC", cell).rstrip(".")
                else:
                    words[key] = cell
        except InputError as error:
            return replace(loop, fault=error)
        uneven = self.separator and len(row) != width
        fact = f"{count}: check that the model is the one meant."
        notes = (warning("uneven-row", fact),) if uneven else ()
        return replace(loop, numbers=numbers, words=words, notes=notes)


def _read_number(cell: str, key: str, decimal: str | None, sure: bool) -> tuple[float, str]:
    """Read a cell's number and the unit after it. If `sure`, the other mark parts thousands."""
    number = numeral(cell)
    if number is None:
        return parse_number(cell, key), ""
    if not number.unclear_mark or number.unclear_mark == decimal:
        return number.value, number.unit
    if sure:
        return round(number.value * 1000), number.unit
    fact = f"{key} = {quoted(cell)} could be {number.value:g} or {number.value * 1000:g}."
    raise InputError(key, fact, "Give the decimal mark with $decimal.")


def _is_units(columns: list[Heading], row: list[str]) -> bool:
    cells = {c.key: cell.strip("[]() ") for c, cell in zip(columns, row, strict=False) if cell}
    untagged = plain(cells.get("tag", "")) in ("", "unit", "units", "text")
    under_numbers = [cell for key, cell in cells.items() if key in NUMBERS]
    has_unit = any(time_unit(c) or re.fullmatch(UNIT, c) or c in _BLANKS for c in under_numbers)
    return untagged and has_unit and not any(map(numeral, cells.values()))


def _decimal_mark(cells: set[str], separator: str) -> tuple[str | None, list[Note]]:
    """Return the mark that is decimal in a number such as 1,200, if known, and any note on it."""
    if not separator:
        return ".", []
    numbers = [number for cell in cells if (number := numeral(cell))]
    proven, either = {n.mark for n in numbers} - {""}, {n.unclear_mark for n in numbers} - {""}
    if proven:
        return proven.pop() if len(proven) == 1 else None, []
    if separator == ",":
        return ".", []
    if len(either) != 1:
        return None, []
    mark = either.pop()
    fact = f"In numbers such as 1{mark}200, {mark!r} was read as the decimal mark."
    return mark, [info("decimal-comma-guessed", fact, "decimal", "If that is wrong, set $decimal.")]


@dataclass(frozen=True)
class _Source:
    """A sheet's rows, the line of its `header`, and the `separator`, blank for a workbook."""

    rows: Rows
    header: int
    separator: str
    notes: tuple[Note, ...]
    consulted: tuple[str, ...]
    """The options that apply to such a file."""


def _read_source(path: Path, options: ReadOptions, sheet: str | None) -> _Source:
    data = read_limited(path, MOST_BYTES, "Split it.")
    if data.startswith(workbook.ZIP_MARK):
        found = _from_workbook(data, options, sheet)
    elif sheet is not None:
        raise InputError("sheet", NO_SHEETS, "Leave out $sheet.")
    else:
        text, notes = text_of(data, options.encoding)
        found = _from_text(text, options, tuple(notes))
        found = found and replace(found, consulted=("encoding", *found.consulted))
    if found is None:
        fact = "The file has no row that names its columns, such as: tag, K, T, L, ms, block."
        raise InputError("file", fact)
    return found


def _from_text(text: str, options: ReadOptions, notes: tuple[Note, ...]) -> _Source | None:
    lines = tidy(text).split("\n")
    filled = [line for line in lines if line.strip(' \t,;|"')]
    if len(filled) > MOST_LOOPS + _HEAD:
        raise InputError("file", _TOO_MANY)
    head = [line[:5000] for line in filled[:_HEAD]]
    named = {"tab": "\t", "space": SPACES}.get(options.separator or "", options.separator)
    guess = find_separator(head)
    marks = [named] if named else [guess, *USUAL] if guess == ", " else [*USUAL, guess]
    separator = max(marks, key=lambda mark: max(map(_known, split(head, mark)), default=0))
    rows = _filled(split(lines, separator))
    if header := _header(rows):
        return _Source(rows, header, separator, notes, ("separator", "decimal"))
    whole = split(lines, ",")
    if all(len(row) <= 1 for row in whole) and any(line.startswith('"') for line in head):
        # A spreadsheet that opened the file as one column has saved each line as one cell.
        inner = "\n".join("".join(row) for row in whole)
        return _from_text(inner, options, notes) if 0 < len(inner) < len(text) - 2 else None
    return None


def _from_workbook(data: bytes, options: ReadOptions, sheet: str | None) -> _Source | None:
    """Read the sheet named, or else the first that has a header."""
    book, names = workbook.open_workbook(data, silent)
    for name in names.values() if sheet is None else [names[find(sheet, names, "sheet", "sheet")]]:
        page = workbook.guarded(partial(book.get_sheet_by_name, name))
        values = workbook.guarded(partial(page.to_python, skip_empty_area=False))
        cells = [[f"{c:.15g}" if isinstance(c, float) else str(c) for c in row] for row in values]
        guessed = sheet is None and len(names) > 1
        notes = (workbook.sheet_note(name, len(names)),) if guessed else ()
        rows = _filled(cells)
        if header := _header(rows):
            marked = options.decimal and workbook.has_text_numbers(values)
            return _Source(rows, header, "", notes, ("decimal",) if marked else ())
        lines = [row[0] for row in cells if len(row) == 1]  # text that was opened as one column
        if found := _from_text("\n".join(lines), options, notes):
            return found
    return None


def _filled(rows: list[list[str]]) -> Rows:
    trimmed = ([cell.strip() for cell in row] for row in rows)
    return {line: row for line, row in enumerate(trimmed, 1) if any(row)}


def _known(row: list[str]) -> int:
    return len({heading(cell.strip()).key for cell in row[:MOST_COLUMNS]} - {""})


def _header(rows: Rows) -> int | None:
    best = max(list(rows)[:_HEAD], key=lambda line: _known(rows[line]), default=None)
    return best if best and _known(rows[best]) >= 2 else None
