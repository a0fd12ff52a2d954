"""Reading a column of cells as numbers, whatever its decimal mark."""

import math
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import numpy as np

from engine.model import LARGEST, Floats, InputError, Note, Progress, info, not_used, quoted, silent
from engine.reading.tables.cells import Numeral, numeral
from engine.reading.tables.table import Cells, DataTable, TextColumn, batch_slices, sample_cells

_OTHER = {".": ",", ",": "."}


@dataclass(frozen=True, eq=False)
class ParsedNumbers:
    """A column read as numbers. `values` is NaN where a cell holds no usable number.

    `unit` is one written after the numbers. `ambiguity` is the error to raise if the column is
    used, since its numbers can be read in two ways.
    """

    values: Floats
    unit: str
    notes: tuple[Note, ...]
    ambiguity: InputError | None


def proven_mark(columns: Iterable[TextColumn]) -> str | None:
    """Return the decimal mark that these columns prove, if they agree on one."""
    marks = {number.mark for column in columns for number in _numerals(column.cells, 100)} - {""}
    return marks.pop() if len(marks) == 1 else None


def read_numbers(
    column: TextColumn, table: DataTable, decimal: str | None = None, progress: Progress = silent
) -> ParsedNumbers:
    """Read a column of `table`. `decimal` settles numbers such as 1,234 where nothing else does."""
    seen = _numerals(column.cells, 500)
    unit = Counter(number.unit for number in seen).most_common(1)[0][0] if seen else ""
    thousands, notes, ambiguity = _thousands(seen, column, table, decimal)
    values = np.full(len(column.cells), np.nan)
    for part in batch_slices(len(values), progress):
        cells = column.cells[part]
        filled = cells != ""
        values[part][filled] = _read(cells[filled], thousands, unit)
    values[~(np.abs(values) < LARGEST)] = np.nan
    return ParsedNumbers(values + 0.0, unit, notes, ambiguity)


def _numerals(cells: Cells, most: int) -> list[Numeral]:
    return [number for cell in sample_cells(cells, most) if (number := numeral(cell))]


def _thousands(
    seen: list[Numeral], column: TextColumn, table: DataTable, decimal: str | None
) -> tuple[str, tuple[Note, ...], InputError | None]:
    """Return the thousands mark in numbers such as 1,234, with any note or ambiguity."""
    proven = Counter(number.mark for number in seen if number.mark)
    open_marks = Counter(number.unclear_mark for number in seen if number.unclear_mark)
    if len(proven) == 2 and min(proven.values()) > len(seen) / 50:
        fact = f"{column.label} has both decimal points and decimal commas."
        return "", (info("mixed-decimal-marks", fact, "decimal"),), None
    decimal = decimal if "decimal" in table.consulted else None
    if known := (proven.most_common(1)[0][0] if proven else decimal):
        overruled = table.separator and decimal not in (None, known)
        why = f"The numbers of {column.label} can only have {known!r} as their decimal mark."
        return _OTHER[known], (not_used("decimal", why),) if overruled else (), None
    if not open_marks:
        return _OTHER.get(table.decimal or "", ""), (), None
    mark = open_marks.most_common(1)[0][0]
    if mark == table.decimal:
        return "", (), None
    marked = [number.value for number in seen if number.unclear_mark == mark]
    whole = [abs(number.value) for number in seen if not number.unclear_mark]
    text = f"{marked[0]:.3f}".replace(".", mark)
    if max(whole, default=0) >= 100 and min(map(abs, marked)) < 10:  # it runs 999, 1,000
        fact = f"In {column.label}, {text} was read as {marked[0] * 1000:g}."
        remedy = "If that is wrong, set $decimal."
        return mark, (info("thousands-guessed", fact, "decimal", remedy),), None
    if table.decimal or mark == table.separator:
        fact = f"In {column.label}, {quoted(text)} could be {marked[0]:g} or {marked[0] * 1000:g}."
        return "", (), InputError("decimal", fact, "Say which with $decimal.")
    fact = "Commas in numbers were read as decimal marks."
    note = info("decimal-comma-guessed", fact, "decimal", "If they part thousands, set $decimal.")
    return "", (note,) if mark == "," else (), None


def _read(cells: Cells, thousands: str, unit: str) -> Floats:
    odd = np.strings.find(cells, "_") >= 0  # Python would read 1_0 as 10
    if thousands:
        odd |= np.strings.find(cells, thousands) >= 0
    plain = np.strings.replace(cells, ",", ".")
    if not odd.any():
        with suppress(ValueError), np.errstate(all="ignore"):
            return plain.astype(np.float64)
    values = np.empty(len(cells))
    value_of = cache(lambda cell: _value(numeral(cell), thousands, unit))
    for index, (text, is_odd) in enumerate(zip(plain.tolist(), odd.tolist(), strict=True)):
        try:
            values[index] = value_of(cells[index]) if is_odd else float(text)
        except ValueError:
            values[index] = value_of(cells[index])
    return values


def _value(number: Numeral | None, thousands: str, unit: str) -> float:
    if number is None or number.unit not in ("", unit):
        return math.nan
    in_thousands = thousands and number.unclear_mark == thousands
    return round(number.value * 1000) if in_thousands else number.value
