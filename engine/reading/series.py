"""From a signal's rows to readings in the order of time, one for each time."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from engine.model.arrays import Floats, Ints, Mask
from engine.model.errors import InputError
from engine.model.notes import (
    Note,
    info,
)
from engine.model.wording import counted, listed
from engine.reading.layouts import Signal
from engine.reading.times.clock import HOUR, Clock
from engine.reading.times.jumps import Timeline

Locator = Callable[[int], str]
"""Names a row's place in its source, such as "line 12"."""

_ONE_RECORDING = (
    "Keep one recording in the file, choose another column with $time, or set $sample_time if the "
    "rows are evenly spaced."
)
_MOST_ADDED = 8
"""Rows added between two readings of the measurement, whose value there is only interpolated."""


@dataclass(frozen=True, eq=False)
class Series:
    """Readings, each with its row in the table. A value is NaN where it is unusable."""

    name: str
    rows: Ints
    times: Floats
    values: Floats

    def only(self, which: Mask | Ints) -> "Series":
        return Series(self.name, self.rows[which], self.times[which], self.values[which])

    def held_at(self, times: Floats) -> Floats:
        """Return the last reading at or before each time, or the first where there is none."""
        return self.values[np.maximum(np.searchsorted(self.times, times, "right") - 1, 0)]


def place(
    signal: Signal, line: Timeline, clock: Clock, where: Locator, notes: list[Note]
) -> Series:
    """Give each reading its time and sort them, adding to `notes` what is unusable."""
    values = signal.values
    position = np.full(len(clock.times), -1)
    position[signal.rows] = np.arange(len(values))
    own = position[line.rows] >= 0
    series = Series(signal.name, line.rows[own], line.times[own], values[position[line.rows[own]]])
    if untimed := len(values) - len(series.rows):
        first = np.setdiff1d(signal.rows, series.rows, assume_unique=True)[0]
        rows = counted(untimed, "row")
        fact = f"Dropped {rows} with no usable time, the first on {where(first)}."
        notes.append(info("dropped-without-time", fact, "time"))
    if flagged := np.count_nonzero(signal.flagged):
        fact = f"Dropped {counted(int(flagged), 'reading')} of {signal.name} flagged as bad."
        notes.append(info("dropped-bad-quality", fact))
    unread = series.rows[np.isnan(series.values) & ~signal.flagged[position[series.rows]]]
    if len(unread):
        words = Counter(signal.column.cells[row] for row in unread[:1000])
        readings = counted(len(unread), "reading")
        fact = f"Dropped {readings} of {signal.name} with no number: {listed(words, 4)}."
        notes.append(info("dropped-without-number", fact))
    return _sorted(series, clock, where, notes)


def coarse_tick(series: Series) -> float:
    """The resolution of the stamps, if they are too coarse to tell the readings apart; else 0.

    Rows that are merely written twice do not count: their values repeat with their stamps.
    """
    steps = np.diff(series.times)
    repeated = steps == 0
    if repeated.all() or repeated.sum() < 0.15 * len(steps):
        return 0.0
    changes = np.abs(np.diff(series.values)) > 0
    if changes[repeated].mean() <= 0.3 * changes[~repeated].mean():
        return 0.0
    return float(np.median(steps[~repeated]))


def spread_out(series: Series, tick: float) -> Series:
    """Space the readings of each stamp evenly over a `tick`."""
    stamps, starts, counts = np.unique(series.times, return_index=True, return_counts=True)
    room = np.minimum(np.diff(stamps, append=np.inf), tick)
    slots = counts.astype(float)
    if len(counts) > 2:  # the first and the last tick are only partly recorded
        slots[[0, -1]] = np.maximum(slots[[0, -1]], np.median(counts[1:-1]))
        starts[0] -= int(slots[0] - counts[0])
    ranks = np.arange(len(series.times)) - np.repeat(starts, counts)
    times = series.times + ranks * np.repeat(room / slots, counts)
    return replace(series, times=times)


def one_a_time(series: Series, notes: list[Note]) -> Series:
    """The usable readings. Of several with one time, the last."""
    series = series.only(np.isfinite(series.values))
    last = np.diff(series.times, append=np.inf) > 0
    if not last.all():
        rows = counted(int((~last).sum()), "row")
        fact = f"Dropped {rows} whose time is repeated, keeping the last for each time."
        notes.append(info("dropped-repeated-times", fact, "time"))
    return series.only(last)


def _sorted(series: Series, clock: Clock, where: Locator, notes: list[Note]) -> Series:
    steps = np.diff(series.times)
    back = np.flatnonzero(steps < 0)
    if not len(back):
        return series
    order = np.argsort(series.times, kind="stable")
    result = series.only(order)
    if len(back) <= 1 + len(steps) / 20:
        # Stretches that cover the same times with other values are separate recordings.
        copies = (np.diff(result.times) == 0) & ~(np.abs(np.diff(result.values)) > 0)
        stretch = np.searchsorted(back, order[np.append(True, ~copies)])
        mixed = np.count_nonzero(np.diff(stretch)) > 4 * len(back) + 4
        if mixed or (clock.period and steps.min() < -min(clock.period / 12, 2 * HOUR)):
            row = series.rows[steps.argmin() + 1]
            fact = f"On {where(row)}, {clock.name} goes back to {clock.text(row)} and runs on."
            raise InputError("time", fact, _ONE_RECORDING if clock.columns else "Keep one run.")
    notes.append(info("rows-sorted", "Some rows were out of order, and were sorted by time."))
    return result


def merge(input: Series, output: Series, notes: list[Note]) -> tuple[Floats, Floats, Floats]:
    """Times, input and measurement, with a row wherever the input changes between readings."""
    moves = np.abs(np.diff(input.values, prepend=input.values[0]))
    inside = (moves > 0) & (input.times > output.times[0]) & (input.times < output.times[-1])
    when, sizes = input.times[inside], moves[inside]
    interval = np.searchsorted(output.times, when)
    new = output.times[interval] != when
    when, sizes, interval = when[new], sizes[new], interval[new]
    order = np.lexsort((-sizes, interval))
    kept = np.arange(len(order)) - np.searchsorted(interval, interval) < _MOST_ADDED
    times = np.sort(np.append(output.times, when[order[kept]]))
    u = input.held_at(times)
    if not kept.all():  # the smaller changes are averaged, which keeps the input's integral
        area = np.append(0, np.cumsum(input.values[:-1] * np.diff(input.times)))
        last = np.searchsorted(input.times, times, "right") - 1
        areas = area[last] + u * (times - input.times[last])
        busy = np.unique(np.searchsorted(times, when[order[~kept]]) - 1)
        u[busy] = (np.diff(areas) / np.diff(times))[busy]
    if len(when):
        added = f"{output.name} was interpolated at {counted(int(kept.sum()), 'time')}"
        fact = f"{added} when {input.name} changes between its readings."
        notes.append(info("interpolated", fact, "output"))
    return times, u, np.interp(times, output.times, output.values)
