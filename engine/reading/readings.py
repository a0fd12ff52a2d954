"""A tag's readings in the order of time, and the merging of two tags onto one time axis."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from engine.model import Floats, InputError, Ints, Mask, Note, counted, info, listed
from engine.reading.tags import Tag
from engine.reading.times.clock import HOUR, Clock, Timeline, align_timeline, unwrap_clock

Locator = Callable[[int], str]
"""Names a row's place in its source, such as "line 12"."""
TagClocks = Mapping[Tag, Clock]
"""The measurement, the input and any setpoint, in that order, each with its clock."""

_ONE_RECORDING = (
    "Keep one recording in the file, choose another column with $time, or set $sample_time if the "
    "rows are evenly spaced."
)
_MOST_ADDED = 8
"""Rows added between two readings of the measurement, whose value there is only interpolated."""


@dataclass(frozen=True, eq=False)
class Readings:
    """A tag's readings, each with its time and its row in the table. NaN marks a bad value."""

    name: str
    rows: Ints
    times: Floats
    values: Floats

    def only(self, which: Mask | Ints) -> "Readings":
        return Readings(self.name, self.rows[which], self.times[which], self.values[which])

    def held_at(self, times: Floats) -> Floats:
        """Return the last reading at or before each time, or the first where there is none."""
        return self.values[np.maximum(np.searchsorted(self.times, times, "right") - 1, 0)]


def on_one_timeline(clocks: TagClocks, where: Locator, notes: list[Note]) -> list[Readings]:
    """Return each tag's readings, with their times on the measurement's timeline."""
    placed: list[Readings] = []
    lead: Timeline | None = None
    tick = 0.0
    first_tag, first_clock = next(iter(clocks.items()))
    for tag, clock in clocks.items():
        shared = clock is first_clock and not tag.apart
        if lead and shared:
            line = lead
        else:
            line = unwrap_clock(clock, tag.rows if tag.apart else np.arange(len(clock.times)))
            line = align_timeline(line, lead, clock) if lead else line
        lead = lead or line
        notes += [*clock.notes, *line.notes, *tag.numbers.notes]
        readings = _timed_readings(tag, line, clock, where, notes)
        if not placed and (tick := _coarse_resolution(readings)):
            fact = "Several readings share each time, so they were spaced evenly up to the next."
            notes.append(info("coarse-times", fact, "time"))
        if tick and len(readings.rows):
            if placed and shared and tag.column is not first_tag.column:
                readings = _spread_like(readings, placed[0], tick)
            else:
                readings = _spread_out(readings, tick)
        placed.append(readings)
    blank = np.setdiff1d(placed[1].rows, placed[0].rows, assume_unique=True)
    same_rows = len(set(clocks.values())) == 1 and len({tag.column for tag in clocks}) > 1
    if len(placed[0].rows) and same_rows and len(blank):
        fact = f"{first_tag.name} is empty in {counted(len(blank), 'row')}."
        notes.append(info("empty-readings", fact, "output"))
    return placed


def _spread_like(readings: Readings, lead: Readings, tick: float) -> Readings:
    """Give the readings the times that spreading gave to the same rows of `lead`."""
    order = np.argsort(lead.rows)
    times = np.interp(readings.rows, lead.rows[order], lead.times[order])
    times = np.maximum.accumulate(np.clip(times, readings.times, readings.times + tick))
    return replace(readings, times=times)


def _timed_readings(
    tag: Tag, line: Timeline, clock: Clock, where: Locator, notes: list[Note]
) -> Readings:
    """Give each reading its time and sort them, adding to `notes` what is unusable."""
    values = tag.values
    position = np.full(len(clock.times), -1)
    position[tag.rows] = np.arange(len(values))
    own = position[line.rows] >= 0
    readings = Readings(tag.name, line.rows[own], line.times[own], values[position[line.rows[own]]])
    if untimed := len(values) - len(readings.rows):
        first = np.setdiff1d(tag.rows, readings.rows, assume_unique=True)[0]
        rows = counted(untimed, "row")
        fact = f"Dropped {rows} with no usable time, the first on {where(first)}."
        notes.append(info("dropped-without-time", fact, "time"))
    if flagged := np.count_nonzero(tag.flagged):
        fact = f"Dropped {counted(int(flagged), 'reading')} of {tag.name} flagged as bad."
        notes.append(info("dropped-bad-quality", fact))
    unread = readings.rows[np.isnan(readings.values) & ~tag.flagged[position[readings.rows]]]
    if len(unread):
        words = Counter(tag.column.cells[row] for row in unread[:1000])
        count = counted(len(unread), "reading")
        fact = f"Dropped {count} of {tag.name} with no number: {listed(words, 4)}."
        notes.append(info("dropped-without-number", fact))
    return _sorted(readings, clock, where, notes)


def _coarse_resolution(readings: Readings) -> float:
    """Return the resolution of the times if it is too coarse to tell readings apart, else 0.

    Rows that are merely written twice do not count: their values repeat with their stamps.
    """
    steps = np.diff(readings.times)
    repeated = steps == 0
    if repeated.all() or repeated.sum() < 0.15 * len(steps):
        return 0.0
    changes = np.abs(np.diff(readings.values)) > 0
    if changes[repeated].mean() <= 0.3 * changes[~repeated].mean():
        return 0.0
    return float(np.median(steps[~repeated]))


def _spread_out(readings: Readings, tick: float) -> Readings:
    """Space the readings that share a time evenly over the resolution, `tick`."""
    stamps, starts, counts = np.unique(readings.times, return_index=True, return_counts=True)
    room = np.minimum(np.diff(stamps, append=np.inf), tick)
    slots = counts.astype(float)
    if len(counts) > 2:  # the first and the last tick are only partly recorded
        slots[[0, -1]] = np.maximum(slots[[0, -1]], np.median(counts[1:-1]))
        starts[0] -= int(slots[0] - counts[0])
    ranks = np.arange(len(readings.times)) - np.repeat(starts, counts)
    times = readings.times + ranks * np.repeat(room / slots, counts)
    return replace(readings, times=times)


def _sorted(readings: Readings, clock: Clock, where: Locator, notes: list[Note]) -> Readings:
    steps = np.diff(readings.times)
    back = np.flatnonzero(steps < 0)
    if not len(back):
        return readings
    order = np.argsort(readings.times, kind="stable")
    result = readings.only(order)
    if len(back) <= 1 + len(steps) / 20:
        # Stretches that cover the same times with other values are separate recordings.
        copies = (np.diff(result.times) == 0) & ~(np.abs(np.diff(result.values)) > 0)
        stretch = np.searchsorted(back, order[np.append(True, ~copies)])
        mixed = np.count_nonzero(np.diff(stretch)) > 4 * len(back) + 4
        if mixed or (clock.period and steps.min() < -min(clock.period / 12, 2 * HOUR)):
            row = readings.rows[steps.argmin() + 1]
            fact = f"On {where(row)}, {clock.name} goes back to {clock.text(row)} and runs on."
            raise InputError("time", fact, _ONE_RECORDING if clock.columns else "Keep one run.")
    notes.append(info("rows-sorted", "Some rows were out of order, and were sorted by time."))
    return result


def merge_readings(
    input: Readings, output: Readings, notes: list[Note]
) -> tuple[Floats, Floats, Floats]:
    """Return times, input and measurement, with a row added wherever the input changes."""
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
