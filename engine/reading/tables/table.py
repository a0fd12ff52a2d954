"""Cells as a file has them, and the table that is found among them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.model.arrays import Ints
from engine.model.notes import (
    Note,
)
from engine.reading.progress import Progress, silent
from engine.reading.tables.limits import check_shape

Cells = NDArray[Any]
"""The trimmed text of each cell of a column, as `TEXT`."""

TEXT = np.dtypes.StringDType()
BATCH = 20_000
"""Cells or rows handled between two reports of progress."""


@dataclass(frozen=True, eq=False)
class Column:
    """`name` and `unit` come from the header and may be empty. `number` counts from 1."""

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
    and `separator` is empty unless the source is text.
    """

    columns: tuple[Column, ...]
    lines: Ints
    places: Ints
    decimal: str | None = None
    separator: str = ""
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True, eq=False)
class Grid:
    """Every row, padded to one width. `lengths` counts the cells that each row came with."""

    columns: list[Cells]
    lengths: Ints

    def row(self, index: int) -> list[str]:
        return [column[index] for column in self.columns[: self.lengths[index]]]


def text_cells(texts: Sequence[Any]) -> Cells:
    """A column of these texts, trimmed."""
    return np.strings.strip(np.array(texts, dtype=TEXT))


def build_grid(batches: Iterator[list[list[str]]], width: int) -> Grid:
    """Gather batches of rows. A row keeps its first `width` cells."""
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
    return Grid(columns, np.concatenate(lengths))


def slices(count: int, progress: Progress = silent) -> Iterator[slice]:
    """Cover `count` items in batches, and report before each."""
    for start in range(0, count, BATCH):
        progress(start / count)
        yield slice(start, start + BATCH)


def spread(count: int, most: int) -> Ints:
    """Up to `most` places among `count`, from end to end and in step with no period."""
    if count <= most:
        return np.arange(count)
    golden = np.arange(most - 1) * 0.6180339887498949 % 1
    return np.unique(np.append(golden * count, count - 1).astype(np.int64))


def sample(cells: Cells, most: int = 200) -> list[str]:
    """Up to `most` filled cells, from end to end."""
    filled = np.flatnonzero(cells != "")
    return [cells[index] for index in filled[spread(len(filled), most)]]


def unique_names(names: Sequence[str]) -> list[str]:
    """Tell equal names apart.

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
