"""Finding the rows of data among titles, headers and damaged lines."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from engine.model import InputError, Ints, Mask, Progress, counted, info
from engine.reading.options import ReadOptions
from engine.reading.tables.cells import CellType, cell_type
from engine.reading.tables.header import Header, find_header
from engine.reading.tables.numerals import proven_mark
from engine.reading.tables.separators import SPACES
from engine.reading.tables.table import (
    CellGrid,
    DataTable,
    TextColumn,
    sample_cells,
    spread_indices,
)

HEAD = 2000
"""The data must start within this many lines."""

_RUN = 8
_VALUES = (CellType.NUMBER, CellType.STAMP)


def find_table(
    grid: CellGrid,
    options: ReadOptions,
    progress: Progress,
    separator: str = "",
    text: Sequence[str] = (),
) -> DataTable:
    """Return the header and data in a grid. `text` has the first lines, not cut into cells."""
    filled = np.zeros(len(grid.lengths), dtype=bool)
    for cells in grid.columns:
        filled |= cells != ""
    rows = np.flatnonzero(filled)
    if not len(rows):
        raise InputError("file", "The file is empty.")
    if 1 < len(rows) <= 8 and grid.lengths[rows].min() > 100:  # a row for each signal
        return find_table(grid.turned(rows), options, progress)
    start = _rows_above_data(grid, rows)
    above, rows = rows[:start], rows[start:]
    usual = int(np.bincount(grid.lengths[rows]).argmax())
    types = _column_types(grid, rows[grid.lengths[rows] <= max(usual, grid.lengths[rows[0]])])
    candidates = [(grid.row(row), text[row] if row < len(text) else "") for row in above[-40:]]
    header = find_header(candidates, types, separator, int(grid.lengths[rows].max()))
    width = max(usual, len(header.names), _last_value_column(types))
    damaged = _damaged(grid, rows, min(usual, _last_value_column(types)), width, separator)
    notes = list(header.notes)
    if titles := len(above) - header.rows:
        notes.append(info("titles-skipped", f"Skipped {counted(titles, 'row')} above the table."))
    if damaged.any():
        count, line = counted(int(damaged.sum()), "row"), rows[damaged][0] + 1
        fact = f"Dropped {count} with too few or too many cells, the first on line {line}."
        notes.append(info("dropped-damaged-rows", fact))
    rows = rows[~damaged]
    columns = _columns(grid, rows, header, width, progress)
    if header.short and separator == "," and not options.decimal:
        _refuse_cut_numbers(columns)
    places = np.flatnonzero(~damaged)
    return DataTable(columns, rows + 1, places, proven_mark(columns), separator, notes=tuple(notes))


def _column_types(grid: CellGrid, rows: Ints) -> list[CellType]:
    """Return what each column holds. Status words among its values do not make it text."""
    rows = np.union1d(rows[:_RUN], rows[spread_indices(len(rows), 120)])
    types = []
    for cells in grid.columns:
        seen = Counter(cell_type(cells[row]) for row in rows)
        value = max(_VALUES, key=lambda each: seen[each])
        other = CellType.TEXT if seen[CellType.TEXT] else CellType.BLANK
        types.append(value if seen[value] > seen[CellType.TEXT] / 4 else other)
    return types


def _rows_above_data(grid: CellGrid, rows: Ints) -> int:
    """Return how many of the filled rows come before the data."""
    types = _column_types(grid, rows[len(rows) // 2 :])
    head = rows[:HEAD]
    fits: list[bool] = []
    for row in head if _last_value_column(types) else ():
        fits.append(_is_data(grid.row(row), types))
        if len(fits) >= _RUN and all(fits[-_RUN:]):
            break
    if not any(fits):
        return min(1, len(rows) - 1)
    start = len(fits) - 1 - fits[::-1].index(True)
    # Upwards to the header, past lone damaged rows and remarks.
    for index in range(start - 1, -1, -1):
        cells = grid.row(head[index])
        if fits[index] and (index == start - 1 or len(cells) >= _last_value_column(types)):
            start = index
        elif start - index > 2 or _has_names(cells, types):
            break
    first = [cell for cell in grid.row(head[start]) if cell]
    numbered = len(first) > 2 and first == [str(number) for number in range(len(first))]
    return start + int(numbered and start == 0 and len(rows) > 1)


def _is_data(cells: list[str], types: list[CellType]) -> bool:
    pairs = [(cell_type(cell), wanted) for cell, wanted in zip(cells, types, strict=False) if cell]
    label = next(cell for cell in cells if cell)
    found, wanted = pairs[0]
    if found is CellType.TEXT and (wanted is not CellType.TEXT or label.endswith((":", "="))):
        return False
    matches = sum(found is wanted and found in _VALUES for found, wanted in pairs)
    stamps = [found is wanted for found, wanted in pairs if wanted is CellType.STAMP]
    return matches > 0 and (any(stamps) or not stamps)


def _has_names(cells: list[str], types: list[CellType]) -> bool:
    pairs = zip(cells, types, strict=False)
    words = sum(cell_type(cell) is CellType.TEXT and wanted in _VALUES for cell, wanted in pairs)
    return words >= min(2, sum(each in _VALUES for each in types))


def _last_value_column(types: list[CellType]) -> int:
    return max((number for number, each in enumerate(types, 1) if each in _VALUES), default=0)


def _damaged(grid: CellGrid, rows: Ints, needed: int, width: int, separator: str) -> Mask:
    """Mark the rows whose cells may have slipped into the wrong columns."""
    lengths = grid.lengths[rows]
    damaged: Mask = lengths > len(grid.columns)
    if not separator:
        return damaged
    for cells in grid.columns[width:]:
        for index in np.flatnonzero((cells != "")[rows]):
            # A remark after the last cell moves nothing, unless spaces part the cells.
            remark = separator != SPACES and cell_type(cells[rows[index]]) is CellType.TEXT
            damaged[index] |= not remark
    short = lengths < needed
    # Where many rows are short, the writer leaves out the empty cells at their ends.
    ends_early = short.sum() > 1 and short[short.argmax() :].all()
    if separator == SPACES or (short.mean() < 0.1 and not ends_early):
        damaged |= short
    return damaged


def _columns(
    grid: CellGrid, rows: Ints, header: Header, width: int, progress: Progress
) -> tuple[TextColumn, ...]:
    whole = len(rows) and rows[-1] - rows[0] == len(rows) - 1
    pick = slice(rows[0], rows[-1] + 1) if whole else rows
    names, units = ([*texts, *[""] * width] for texts in (header.names, header.units))
    columns = []
    for index, cells in enumerate(grid.columns[:width]):
        progress(index / width)
        if names[index] or (cells[pick] != "").any():
            columns.append(TextColumn(index + 1, names[index], units[index], cells[pick]))
    return tuple(columns)


def _refuse_cut_numbers(columns: Sequence[TextColumn]) -> None:
    seen = [cell for column in columns for cell in sample_cells(column.cells, 50)]
    if not any("." in cell for cell in seen if cell_type(cell) is CellType.NUMBER):
        raise InputError(
            "decimal",
            "The rows have more cells than the header has names, so commas may be both separators "
            "and decimal marks.",
            "Export with semicolons, or set $decimal to a point (.) if the numbers are whole.",
        )
