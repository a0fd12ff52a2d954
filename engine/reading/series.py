"""From a signal's rows to readings in the order of time, one for each time."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.model.arrays import Floats, Ints
from engine.model.errors import InputError
from engine.model.notes import (
    Note,
    info,
)
from engine.model.wording import counted, listed
from engine.reading.signals import Signal
from engine.reading.times.clock import HOUR, Clock
from engine.reading.times.jumps import Timeline


@dataclass(frozen=True, eq=False)
class Series:
    """Readings, each with its row in the table. A value is NaN where it is unusable."""

    name: str
    rows: Ints
    times: Floats
    values: Floats

    def only(self, which: NDArray[np.bool_] | Ints) -> "Series":
        return Series(self.name, self.rows[which], self.times[which], self.values[which])


def place(signal: Signal, line: Timeline, clock: Clock, lines: Ints, notes: list[Note]) -> Series:
    """Give each reading its time and sort them, adding to `notes` what is unusable."""
    values = signal.values
    where = np.full(len(lines), -1)
    where[signal.rows] = np.arange(len(values))
    own = where[line.rows] >= 0
    series = Series(signal.name, line.rows[own], line.times[own], values[where[line.rows[own]]])
    if untimed := len(values) - len(series.rows):
        first = np.setdiff1d(signal.rows, series.rows, assume_unique=True)[0]
        rows = counted(untimed, "row")
        fact = f"Dropped {rows} with no usable time, the first on line {lines[first]}."
        notes.append(info("dropped-without-time", fact, "time"))
    if flagged := np.count_nonzero(signal.flagged):
        fact = f"Dropped {counted(int(flagged), 'reading')} of {signal.name} flagged as bad."
        notes.append(info("dropped-bad-quality", fact))
    unread = series.rows[np.isnan(series.values) & ~signal.flagged[where[series.rows]]]
    if len(unread):
        words = Counter(signal.column.cells[row] for row in unread[:1000])
        readings = counted(len(unread), "reading")
        fact = f"Dropped {readings} of {signal.name} with no number: {listed(words, 4)}."
        notes.append(info("dropped-without-number", fact))
    return _sorted(series, clock, lines, notes)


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
    return Series(series.name, series.rows, times, series.values)


def one_a_time(series: Series, notes: list[Note]) -> Series:
    """The usable readings. Of several with one time, the last."""
    series = series.only(np.isfinite(series.values))
    last = np.diff(series.times, append=np.inf) > 0
    if not last.all():
        rows = counted(int((~last).sum()), "row")
        fact = f"Dropped {rows} whose time is repeated, keeping the last for each time."
        notes.append(info("dropped-repeated-times", fact, "time"))
    return series.only(last)


def _sorted(series: Series, clock: Clock, lines: Ints, notes: list[Note]) -> Series:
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
            raise InputError(
                "time",
                f"On line {lines[row]}, {clock.name} goes back to {clock.text(row)} and runs on "
                "from there.",
                "Keep one recording in the file, choose another column with $time, or set "
                "$sample_time if the rows are evenly spaced.",
            )
    notes.append(info("rows-sorted", "Some rows were out of order, and were sorted by time."))
    return result
