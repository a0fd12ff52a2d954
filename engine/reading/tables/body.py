"""Finding the rows of data among titles, headers and damaged lines."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from engine.model.arrays import Ints, Mask
from engine.model.errors import InputError
from engine.model.notes import (
    info,
)
from engine.model.wording import counted
from engine.reading.options import ReadOptions
from engine.reading.progress import Progress
from engine.reading.tables.cells import Kind, kind
from engine.reading.tables.header import Header, find_header
from engine.reading.tables.numerals import proven_mark
from engine.reading.tables.separators import SPACES
from engine.reading.tables.table import Column, DataTable, Grid, sample, spread, text_cells

HEAD = 2000
"""The data must start within this many lines."""

_RUN = 8
_VALUES = (Kind.NUMBER, Kind.STAMP)


def find_table(
    grid: Grid,
    options: ReadOptions,
    progress: Progress,
    separator: str = "",
    text: Sequence[str] = (),
) -> DataTable:
    """The table in a grid. `text` has the first lines as they were before they were cut."""
    filled = np.zeros(len(grid.lengths), dtype=bool)
    for cells in grid.columns:
        filled |= cells != ""
    rows = np.flatnonzero(filled)
    if not len(rows):
        raise InputError("file", "The file is empty.")
    if 1 < len(rows) <= 8 and grid.lengths[rows].min() > 100:  # a row for each signal
        length = grid.lengths[rows].min()
        turned = [text_cells(grid.row(row)[:length]) for row in rows.tolist()]
        return find_table(Grid(turned, np.full(length, len(rows))), options, progress)
    start = _start(grid, rows)
    above, rows = rows[:start], rows[start:]
    usual = int(np.bincount(grid.lengths[rows]).argmax())
    kinds = _profile(grid, rows[grid.lengths[rows] <= max(usual, grid.lengths[rows[0]])])
    header = find_header(
        [(grid.row(row), text[row] if row < len(text) else "") for row in above[-40:]],
        kinds,
        separator,
        int(grid.lengths[rows].max()),
    )
    width = max(usual, len(header.names), _last_value_column(kinds))
    damaged = _damaged(grid, rows, usual, width, _last_value_column(kinds), separator)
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


def _profile(grid: Grid, rows: Ints) -> list[Kind]:
    """What each column holds. Status words among its values do not make it text."""
    rows = np.union1d(rows[:_RUN], rows[spread(len(rows), 120)])
    kinds = []
    for cells in grid.columns:
        seen = Counter(kind(cells[row]) for row in rows)
        value = max(_VALUES, key=lambda each: seen[each])
        if seen[value] > seen[Kind.TEXT] / 4:
            kinds.append(value)
        else:
            kinds.append(Kind.TEXT if seen[Kind.TEXT] else Kind.BLANK)
    return kinds


def _start(grid: Grid, rows: Ints) -> int:
    """How many of the filled rows come before the data."""
    kinds = _profile(grid, rows[len(rows) // 2 :])
    if not any(each in _VALUES for each in kinds):
        return min(1, len(rows) - 1)
    head = rows[:HEAD]
    fits: list[bool] = []
    for row in head:
        fits.append(_is_data(grid.row(row), kinds))
        if len(fits) >= _RUN and all(fits[-_RUN:]):
            break
    if not any(fits):
        return min(1, len(rows) - 1)
    start = len(fits) - 1 - fits[::-1].index(True)
    # Upwards to the header, past lone damaged rows and remarks.
    for index in range(start - 1, -1, -1):
        cells = grid.row(head[index])
        if fits[index] and (index == start - 1 or len(cells) >= _last_value_column(kinds)):
            start = index
        elif start - index > 2 or _has_names(cells, kinds):
            break
    first = [cell for cell in grid.row(head[start]) if cell]
    numbered = len(first) > 2 and first == [str(number) for number in range(len(first))]
    return start + int(numbered and start == 0 and len(rows) > 1)


def _is_data(cells: list[str], kinds: list[Kind]) -> bool:
    pairs = [(kind(cell), wanted) for cell, wanted in zip(cells, kinds, strict=False) if cell]
    label = next(cell for cell in cells if cell)
    found, wanted = pairs[0]
    if found is Kind.TEXT and (wanted is not Kind.TEXT or label.endswith((":", "="))):
        return False
    matches = sum(found is wanted and found in _VALUES for found, wanted in pairs)
    stamps = [found is wanted for found, wanted in pairs if wanted is Kind.STAMP]
    return matches > 0 and (any(stamps) or not stamps)


def _has_names(cells: list[str], kinds: list[Kind]) -> bool:
    pairs = zip(cells, kinds, strict=False)
    words = sum(kind(cell) is Kind.TEXT and wanted in _VALUES for cell, wanted in pairs)
    return words >= min(2, sum(each in _VALUES for each in kinds))


def _last_value_column(kinds: list[Kind]) -> int:
    return max((number for number, each in enumerate(kinds, 1) if each in _VALUES), default=0)


def _damaged(grid: Grid, rows: Ints, usual: int, width: int, needed: int, separator: str) -> Mask:
    """Rows whose cells may have slipped into the wrong columns."""
    lengths = grid.lengths[rows]
    damaged: Mask = lengths > len(grid.columns)
    if not separator:
        return damaged
    for cells in grid.columns[width:]:
        for index in np.flatnonzero((cells != "")[rows]):
            # A remark after the last cell moves nothing, unless spaces part the cells.
            damaged[index] |= separator == SPACES or kind(cells[rows[index]]) is not Kind.TEXT
    short = lengths < min(usual, needed)
    # Where many rows are short, the writer leaves out the empty cells at their ends.
    ends_early = short.sum() > 1 and short[short.argmax() :].all()
    if separator == SPACES or (short.mean() < 0.1 and not ends_early):
        damaged |= short
    return damaged


def _columns(
    grid: Grid, rows: Ints, header: Header, width: int, progress: Progress
) -> tuple[Column, ...]:
    whole = len(rows) and rows[-1] - rows[0] == len(rows) - 1
    pick = slice(rows[0], rows[-1] + 1) if whole else rows
    names, units = ([*texts, *[""] * width] for texts in (header.names, header.units))
    columns = []
    for index, cells in enumerate(grid.columns[:width]):
        progress(index / width)
        if names[index] or (cells[pick] != "").any():
            columns.append(Column(index + 1, names[index], units[index], cells[pick]))
    return tuple(columns)


def _refuse_cut_numbers(columns: Sequence[Column]) -> None:
    seen = [cell for column in columns for cell in sample(column.cells, 50)]
    if not any("." in cell for cell in seen if kind(cell) is Kind.NUMBER):
        raise InputError(
            "decimal",
            "The rows have more cells than the header has names, so commas may be both separators "
            "and decimal marks.",
            "Export with semicolons, or set $decimal to a point (.) if the numbers are whole.",
        )
