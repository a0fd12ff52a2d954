"""Classifying a table's columns as times, numbers, quality flags or text."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from engine.model import Floats, Progress, stage
from engine.reading.names import is_counter, is_time, role, words
from engine.reading.options import ReadOptions
from engine.reading.quality import is_quality
from engine.reading.tables import DataTable, ParsedNumbers, TextColumn, read_numbers
from engine.reading.tables.cells import CellType, cell_type
from engine.reading.tables.table import sample_cells
from engine.reading.times.calendar import calendar_clocks
from engine.reading.times.clock import Clock
from engine.reading.times.numeric import numeric_clock
from engine.reading.times.timestamps import read_timestamps


@dataclass(frozen=True, eq=False)
class ColumnGroups:
    """A table's columns, grouped by what they hold.

    `clocks` are the likely time columns, the likeliest first; those of plain numbers are in
    `numbers` too. `counters` only number the rows.
    """

    clocks: list[Clock]
    counters: list[TextColumn]
    numbers: dict[TextColumn, ParsedNumbers]
    flags: list[TextColumn]
    texts: list[TextColumn]

    @property
    def measures(self) -> list[TextColumn]:
        """The columns of numbers that do not count time or rows."""
        counting = {*self.counters, *(clock.columns[0] for clock in self.clocks)}
        return [column for column in self.numbers if column not in counting]


def group_columns(table: DataTable, options: ReadOptions, progress: Progress) -> ColumnGroups:
    """Read every column as what it mostly holds."""
    stamps, numbers, flags, texts = {}, {}, [], []
    for index, column in enumerate(table.columns):
        step = stage(progress, index / len(table.columns), (index + 1) / len(table.columns))
        step(0)
        seen = Counter(map(cell_type, sample_cells(column.cells)))
        if seen[CellType.STAMP] > max(seen[CellType.NUMBER], seen[CellType.TEXT] / 4):
            stamps[column] = read_timestamps(column.cells, step)
        elif is_quality(column):
            flags.append(column)
        elif seen[CellType.NUMBER] > seen[CellType.TEXT] / 20:
            read = read_numbers(column, table, options.decimal, step)
            if np.isfinite(read.values).any():
                numbers[column] = read
        elif seen:
            texts.append(column)
    clocks = calendar_clocks(stamps, numbers, options)
    # A date that never changes is a detail of the export, such as the start of its range.
    moving = [clock for clock in clocks if _one_way_share(clock.times) > 0]
    clocks.sort(key=lambda clock: (clock not in moving, bool(clock.period), clock.local))
    for clock in clocks:
        for column in (*clock.columns, *clock.parts):
            numbers.pop(column, None)
    headed = any(column.name for column in table.columns)
    values = {column: each.values for column, each in numbers.items()}
    counters = [c for c in values if headed and is_counter(c.name) and _counts_by_one(values[c])]
    named = [column for column in values if is_time(column.name)]
    timing = [column for column in named if _is_steady(column, values[column])]
    if not timing and not clocks:
        shuffled = [column for column in named if _is_shuffled(column, values[column])]
        shapes = {column: each for column, each in values.items() if column not in counters}
        timing = shuffled[:1] or _paired_by_shape(shapes) or _times_by_shape(shapes)
    plain = [numeric_clock(column, numbers[column], options.time_format) for column in timing]
    plain.sort(key=lambda clock: _one_way_share(clock.times, repeats=True) < 0.1)
    return ColumnGroups(clocks + plain, counters, numbers, flags, texts)


def _one_way_share(values: Floats, repeats: bool = False) -> float:
    """Return the share of steps that go the main way. Steps of 0 count only with `repeats`."""
    steps = np.diff(values[np.isfinite(values)])
    count = len(steps) if repeats else np.count_nonzero(steps)
    return float(max((steps > 0).sum(), (steps < 0).sum()) / max(count, 1))


def _counts_by_one(values: Floats) -> bool:
    return len(values) > 1 and bool(np.mean(np.abs(np.diff(values)) == 1) > 0.8)


def _is_steady(column: TextColumn, values: Floats) -> bool:
    """Whether a column with a name for time runs one way. T and Tout may be temperatures."""
    if words(column.name) in (("t",), ("ts",), ("tout",)) and column.name[0] == "T":
        return _one_way_share(values, repeats=True) > 0.98 and _even_share(values) > 0.5
    return _one_way_share(values) > 0.8 or np.isfinite(values).sum() == 1


def _is_shuffled(column: TextColumn, values: Floats) -> bool:
    distinct = np.unique(values[np.isfinite(values)])
    return words(column.name)[:1] == ("time",) and len(distinct) > 0.2 * len(values)


def _paired_by_shape(numbers: dict[TextColumn, Floats]) -> list[TextColumn]:
    """Return every other column as a time, if each rises and is as long as its neighbour."""
    columns = list(numbers)
    lengths = [int(np.count_nonzero(column.cells != "")) for column in columns]
    paired = lengths[::2] == lengths[1::2] and len(set(lengths)) > 1
    times = columns[::2] if paired else []
    return times if all(_one_way_share(numbers[column]) > 0.97 for column in times) else []


def _even_share(values: Floats) -> float:
    """Return the share of the steps, other than 0, that are near the median step."""
    steps = np.diff(values[np.isfinite(values)])
    moves = steps[steps != 0]
    if len(moves) < max(2, len(steps) / 25):
        return 0.0
    usual = np.median(moves)
    return float(np.mean(np.abs(moves - usual) <= 0.3 * abs(usual)))


def _times_by_shape(numbers: dict[TextColumn, Floats]) -> list[TextColumn]:
    """Return the columns that rise steadily throughout, as only time does."""
    found = []
    for index, (column, values) in enumerate(numbers.items()):
        if role(column.name) or _one_way_share(values) < 0.97:
            continue
        moves = np.flatnonzero(np.abs(np.diff(values[np.isfinite(values)])) > 0)
        pause = np.diff(moves, prepend=-1, append=np.isfinite(values).sum() - 1)
        if pause.max() > 2 * np.median(pause) + 2:  # a response rests before the step
            continue
        if _even_share(values) > 0.8 or (index == 0 and _one_way_share(values, repeats=True) > 0.9):
            found.append(column)
    if len(found) > 1 and len(numbers) > 3:  # a row number may stand before the time
        found.sort(key=lambda column: _counts_by_one(numbers[column]))
    return found[: max(len(numbers) - 2, 1)]
