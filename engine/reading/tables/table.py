"""Cells as a file has them, and the table that is found among them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.model import Ints, Note, Progress, silent
from engine.reading.tables.limits import check_shape

Cells = NDArray[Any]
"""The trimmed text of each cell of a column, as `TEXT`."""

TEXT = np.dtypes.StringDType()
BATCH = 20_000
"""Cells or rows handled between two reports of progress."""


@dataclass(frozen=True, eq=False)
class TextColumn:
    """A column of text cells. `number` counts from 1; the header's `name` and `unit` may be ""."""

    number: int
    name: str
    unit: str
    cells: Cells

    @property
    def label(self) -> str:
        return self.name or f"Column {self.number}"


@dataclass(frozen=True, eq=False)
class DataTable:
    """The rows of data, without titles, header and empty rows.

    `lines` is each row's line in the file, from 1, and `places` its place among the rows of data,
    from 0, where damaged rows count. `decimal` is the mark that the file is known to use, if any,
    and `separator` is empty unless the source is text. `consulted` names the options that apply.
    """

    columns: tuple[TextColumn, ...]
    lines: Ints
    places: Ints
    decimal: str | None = None
    separator: str = ""
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    notes: tuple[Note, ...] = ()
    consulted: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class CellGrid:
    """Every row of a file, padded to one width. `lengths` counts the cells that each row had."""

    columns: list[Cells]
    lengths: Ints

    def row(self, index: int) -> list[str]:
        return [column[index] for column in self.columns[: self.lengths[index]]]

    def turned(self, rows: Ints) -> "CellGrid":
        """Return the grid whose columns are these rows, each cut to the shortest."""
        length = self.lengths[rows].min()
        columns = [text_cells(self.row(row)[:length]) for row in rows.tolist()]
        return CellGrid(columns, np.full(length, len(rows)))


def text_cells(texts: Sequence[Any]) -> Cells:
    """Return these texts, trimmed, as the cells of a column."""
    return np.strings.strip(np.array(texts, dtype=TEXT))


def build_grid(batches: Iterator[list[list[str]]], width: int) -> CellGrid:
    """Gather batches of rows into a grid. A row keeps its first `width` cells."""
    parts: list[list[Cells]] = [[] for _ in range(width)]
    lengths = [np.zeros(0, np.int64)]
    count = 0
    for rows in batches:
        count += len(rows)
        check_shape(count - 1, width - 1)  # less the header and a spare column
        lengths.append(np.fromiter(map(len, rows), np.int64, len(rows)))
        for index in np.flatnonzero(lengths[-1] != width):
            row = rows[index]
            if len(row) > width and not any(row[width:]):
                lengths[-1][index] = width
            rows[index] = row[:width] + [""] * (width - len(row))
        for part, cells in zip(parts, zip(*rows, strict=True), strict=False):
            part.append(text_cells(cells))
    columns: list[Cells] = []
    while parts:  # each column's parts are freed as it is joined
        columns.append(np.concatenate([text_cells([]), *parts.pop(0)]))
    return CellGrid(columns, np.concatenate(lengths))


def batch_slices(count: int, progress: Progress = silent) -> Iterator[slice]:
    """Yield slices that cover `count` items in batches, and report progress before each."""
    for start in range(0, count, BATCH):
        progress(start / count)
        yield slice(start, start + BATCH)


def spread_indices(count: int, most: int) -> Ints:
    """Return up to `most` indices below `count`, from end to end and in step with no period."""
    if count <= most:
        return np.arange(count)
    golden = np.arange(most - 1) * 0.6180339887498949 % 1
    return np.unique(np.append(golden * count, count - 1).astype(np.int64))


def sample_cells(cells: Cells, most: int = 200) -> list[str]:
    """Return up to `most` filled cells, from end to end of the column."""
    filled = np.flatnonzero(cells != "")
    return [cells[index] for index in filled[spread_indices(len(filled), most)]]


def unique_names(names: Sequence[str]) -> list[str]:
    """Return the names, with a number after each that repeats an earlier one.

    >>> unique_names(["PV", "OP", "PV"])
    ['PV', 'OP', 'PV (2)']
    """
    taken: dict[str, int] = {}
    for name in names:
        free = name
        while free in taken:
            taken[name] += 1
            free = f"{name} ({taken[name]})"
        taken[free] = 1
    return list(taken)
