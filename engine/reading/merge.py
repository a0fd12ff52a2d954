"""Putting held signals and a measurement on one time axis."""

import numpy as np

from engine.model.arrays import Floats
from engine.model.notes import (
    Note,
    info,
)
from engine.model.wording import counted
from engine.reading.series import Series

_MOST_ADDED = 8
"""Rows added between two readings of the measurement, whose value there is only interpolated."""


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
    u = hold(input, times)
    if not kept.all():  # the smaller changes are averaged, which keeps the input's integral
        area = np.append(0, np.cumsum(input.values[:-1] * np.diff(input.times)))
        last = np.searchsorted(input.times, times, "right") - 1
        areas = area[last] + u * (times - input.times[last])
        busy = np.unique(np.searchsorted(times, when[order[~kept]]) - 1)
        u[busy] = (np.diff(areas) / np.diff(times))[busy]
    if len(when):
        fact = (
            f"{output.name} was interpolated at {counted(int(kept.sum()), 'time')} when "
            f"{input.name} changes between its readings."
        )
        notes.append(info("interpolated", fact, "output"))
    return times, u, np.interp(times, output.times, output.values)


def hold(series: Series, times: Floats) -> Floats:
    """The last reading at or before each time, or the first where there is none."""
    return series.values[np.maximum(np.searchsorted(series.times, times, "right") - 1, 0)]
