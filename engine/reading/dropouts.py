"""Telling the values that a logger writes for a lost reading from real ones.

A marker is a value such as 0 or 9999. It is a drop-out only where the signal could not have got
there: where the jumps to it and from it are far larger than the signal's own steps.
"""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.model import Floats, Ints, Mask
from engine.reading.readings import Readings

_NINES = [round(10**whole - 10.0**-part, part) for whole in range(3, 10) for part in range(5)]
_LARGE = np.array(
    [*_NINES, 8888, 32767, 32768, 65535, 2**31 - 1, 2**31, 2**32 - 1, 1e9, 1e10, 1e20]
)
_SMALL = np.array([0, -1, -99, -99.9, -99.99, -127, 3276.7, -3276.8, 327.67, -327.68])
_NEAR = 10
"""Readings on each side that show how fast a signal moves there."""


def is_marker(values: Floats) -> Mask:
    """Mark the values that loggers write for a lost reading, such as 0 and 9999."""
    return np.isin(values, _SMALL) | np.isin(np.abs(values), _LARGE)


def without_spikes(values: Floats) -> Floats:
    """Return the median of every three neighbouring values."""
    return np.asarray(np.median(sliding_window_view(values, 3), axis=1))


def in_measurement(output: Readings, input: Readings) -> Mask:
    """Mark a measurement's drop-outs, and lone readings far outside all the others."""
    y = output.values
    marked = is_marker(y)
    rest = y[~marked]
    lost = np.zeros(len(y), dtype=bool)
    if len(rest) < 3:
        return lost
    steps = np.abs(np.diff(rest))
    moves = steps[steps > 0]
    if not len(moves):
        return np.isin(np.abs(y), _LARGE[10 * abs(rest[0]) < _LARGE]) if rest[0] else lost
    # For each marked reading, the steps around it and the readings that it lies between.
    gap = np.cumsum(~marked)[marked]
    steps[gap[(gap > 0) & (gap < len(rest))] - 1] = 0
    around = sliding_window_view(np.pad(steps, (_NEAR + 1, _NEAR + 1)), 2 * _NEAR + 1).max(axis=1)
    pace = np.maximum(around[gap], np.quantile(moves, 0.75))
    before, after = rest[np.maximum(gap - 1, 0)], rest[np.minimum(gap, len(rest) - 1)]
    value = y[marked]
    jump = np.minimum(np.abs(before - value), np.abs(after - value))
    between = (before - value) * (after - value) <= 0
    at_end = (gap == 0) | (gap == len(rest))
    lost[marked] = (jump > np.where(at_end, 10, 3) * pace) & ~between
    lost &= ~_shut_off(output, input)
    lost[~lost] = _outliers(y[~lost])
    return lost


def in_held(held: Readings, output: Readings, lost: Mask) -> Mask:
    """Mark the drop-outs of a controller's output or a setpoint, which may really step anywhere.

    `lost` marks the drop-outs of the measurement, `output`.
    """
    u = held.values
    large = np.isin(np.abs(u), _LARGE)
    rest = u[~large & (u != 0)]
    found: Mask = large & (np.abs(u) > (10 * np.abs(rest).max() if len(rest) else np.inf))
    found &= found.sum() < len(u) / 4  # longer stays are at the end of a scale of raw counts
    outages = np.append(lost, False)
    runs = list(_runs((large | (u == 0)) & ~found))
    interval = np.median(np.diff(output.times)) if len(output.times) > 1 else 0
    brief = [
        start > 0
        and end < len(u)
        and held.times[end] - held.times[start] < 3.5 * interval
        and abs(u[end] - u[start - 1]) < 0.2 * abs(u[end] - u[start])
        for start, end in runs
    ]
    # Brief visits are drop-outs if the signal never stays there and makes its own, smaller moves.
    foreign = all(brief) and len(rest) and 0 < np.ptp(rest) < 2 * np.abs(rest).min()
    for start, end in runs:
        first, last = np.searchsorted(output.times, held.times[[start, end - 1]])
        if foreign or outages[first : last + 1].all():
            found[start:end] = True
    return found


def lone_zeros(held: Readings) -> Ints:
    """Return where a signal that is far from 0 goes there briefly and comes back unchanged."""
    u = held.values
    runs = list(_runs(u == 0))
    brief = np.count_nonzero(u == 0) < 0.05 * len(u)
    starts = [start for start, end in runs if start and end < len(u) and u[start - 1] == u[end]]
    return np.array(starts if brief else [], dtype=np.int64)


def _runs(mask: Mask) -> Iterator[tuple[int, int]]:
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return zip(edges[::2], edges[1::2], strict=True)


def _shut_off(output: Readings, input: Readings) -> Mask:
    """Mark the zeros that the input explains, as when a flow stops whenever its valve shuts."""
    zero = output.values == 0
    real = np.zeros(len(zero), dtype=bool)
    if not zero.any() or not len(input.values) or not np.ptp(input.values):
        return real
    u = input.held_at(output.times)
    for end in (u.min(), u.max()):
        there = u == end
        if there.sum() < 5 or zero[there].mean() <= 0.5:
            continue
        # When both are 0 in the very same rows, it is the logger that has stopped.
        together = set(_runs(there)) if end == 0 else set()
        for start, stop in set(_runs(zero)) - together:
            real[start:stop] |= there[start:stop].any()
    return real


def _outliers(y: Floats) -> Mask:
    """Mark the readings that lie further outside the signal's range than that range is wide."""
    if len(y) < 30:
        return np.zeros(len(y), dtype=bool)
    smooth = without_spikes(y)
    reach = max(np.ptp(smooth), 20 * np.quantile(np.abs(np.diff(y)), 0.9))
    outside: Mask = (y > smooth.max() + reach) | (y < smooth.min() - reach)
    return outside & (np.ptp(smooth) > 0)
