"""A sheet of loops: each row's values by their options' names, or what is wrong with the row."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from engine.model.errors import InputError
from engine.model.notes import Note, info, warning
from engine.model.wording import counted, listed
from engine.reading.options import ReadOptions
from engine.reading.tables.cells import UNIT, numeral
from engine.workflow.batch.columns import Heading, headings, plain
from engine.workflow.batch.source import (
    MOST_COLUMNS,
    MOST_LOOPS,
    BatchSource,
    Rows,
    read_source,
    too_many,
)
from engine.workflow.batch.values import NUMBERS, read_number, time_unit

_BLANKS = ("", "-", "–", "—")
_CHOICES = ("controller", "pick", "integrating", "block")
_SUMMARIES = ("total", "totals", "grandtotal", "subtotal", "sum", "average", "mean")
_GROUPED = re.compile(r"\d,\d{3}\.\d|\d\.\d{3},\d")


@dataclass(frozen=True)
class BatchRow:
    line: int
    tag: str
    carried: tuple[str, ...]
    """Its cells in the columns that are not understood."""
    numbers: Mapping[str, tuple[float, str]] = field(default_factory=dict)
    """Each number, with the unit that its cell or its column gives."""
    words: Mapping[str, str] = field(default_factory=dict)
    fault: InputError | None = None
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True)
class BatchTable:
    rows: tuple[BatchRow, ...]
    carried: tuple[str, ...]
    """The names of the columns that are not understood."""
    notes: tuple[Note, ...]


def read_rows(path: Path, options: ReadOptions, sheet: str | None = None) -> BatchTable:
    source = read_source(path, options, sheet)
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
        raise too_many()

    carried = [
        place
        for place, column in enumerate(columns)
        if not column.key
        and (names[place] or any(any(r[place : place + 1]) for r in rows.values()))
    ]
    decimal, assumed = _decimal_mark(source, _number_cells(columns, rows), options)
    notes = [*source.notes, *assumed]
    if titles := sum(line < source.header for line in source.rows):
        notes.append(info("titles-skipped", f"Skipped {counted(titles, 'row')} above the header."))
    if carried:
        unknown = listed((columns[place].text for place in carried), MOST_COLUMNS)
        fact = f"Not understood, so not used, and copied to the output: {unknown}."
        notes.append(warning("columns-not-used", fact))
    grouped = decimal and any(_GROUPED.search(cell) for cell in _number_cells(columns, rows))
    reader = _RowReader(
        columns, carried, decimal, bool(options.decimal or grouped), source.separator
    )
    return BatchTable(
        tuple(reader.read(line, row) for line, row in rows.items()),
        tuple(columns[place].text for place in carried),
        tuple(notes),
    )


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
        given = {
            c.key: (cell, c.unit) for c, cell in zip(self.columns, cells, strict=True) if c.key
        }
        loop = BatchRow(line, given.pop("tag", ("", ""))[0], tuple(cells[n] for n in self.carried))
        if plain(loop.tag) in _SUMMARIES:
            return replace(
                loop, fault=InputError("tag", "The row sums up others: it is not a loop.")
            )
        count = f"The row has {counted(len(row), 'cell')} and the header {width}"
        if self.separator and any(row[width:]):
            fault = f"{count}, so its values may be in the wrong columns."
            hint = " A decimal comma needs quotes here." * (self.separator == ",")
            return replace(loop, fault=InputError("file", fault + hint))
        numbers, words = {}, {}
        try:
            for key, (cell, unit) in given.items():
                if cell in _BLANKS:
                    continue
                if key in NUMBERS:
                    value, own = read_number(cell, key, self.decimal, self.sure)
                    if key == "K" and own == "%":
                        raise InputError(key, f"K must be a plain number; got {cell!r}.")
                    numbers[key] = value, own or unit
                else:
                    words[key] = _word(key, cell)
        except InputError as error:
            return replace(loop, fault=error)
        uneven = self.separator and len(row) != width
        fact = f"{count}: check that the model is the one meant."
        notes = (warning("uneven-row", fact),) if uneven else ()
        return replace(loop, numbers=numbers, words=words, notes=notes)


def _word(key: str, cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).rstrip(".") if key in _CHOICES else cell


def _is_units(columns: list[Heading], row: list[str]) -> bool:
    cells = {c.key: cell.strip("[]() ") for c, cell in zip(columns, row, strict=False) if cell}
    return (
        plain(cells.get("tag", "")) in ("", "unit", "units", "text")
        and not any(map(numeral, cells.values()))
        and any(
            time_unit(cell) or re.fullmatch(UNIT, cell) or cell in _BLANKS
            for key, cell in cells.items()
            if key in NUMBERS
        )
    )


def _number_cells(columns: list[Heading], rows: Rows) -> set[str]:
    pairs = (pair for row in rows.values() for pair in zip(columns, row, strict=False))
    return {cell for column, cell in pairs if column.key in NUMBERS}


def _decimal_mark(
    source: BatchSource, cells: set[str], options: ReadOptions
) -> tuple[str | None, list[Note]]:
    """Return the mark that is decimal in a number such as 1,200, if known, and any note on it."""
    if options.decimal or not source.separator:
        return options.decimal or ".", []
    numbers = [number for cell in cells if (number := numeral(cell))]
    proven, either = {n.mark for n in numbers} - {""}, {n.unclear_mark for n in numbers} - {""}
    if proven:
        return proven.pop() if len(proven) == 1 else None, []
    if source.separator == ",":
        return ".", []
    if len(either) != 1:
        return None, []
    mark = either.pop()
    fact = f"In numbers such as 1{mark}200, {mark!r} was read as the decimal mark."
    return mark, [info("decimal-comma-guessed", fact, "decimal", "If that is wrong, set $decimal.")]
