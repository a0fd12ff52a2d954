"""Several loops around a matrix of elements, each with its own exact dead time.

Over a cell a signal is a mean and a slope, as in `engine.loop.discretise`. The dead times need
not share a measure: each element's output is kept as a continuous chain of parabolas, and is read
back later by projecting it on the cell, which conserves its area. A cell is halved where the
signals stray from their lines and doubled where they do not, until it is far wider than any delay.
"""

from typing import NamedTuple

import numpy as np

from engine.jit.compile import helper, kernel
from engine.model.arrays import Floats, Ints

SETTLED, FULL, DIVERGED = range(3)

# Rows of the figures, with a column for each loop.
AREA, TRAVEL, PEAK_Y, PEAK_U = range(4)

GAUSS = ((-(0.6**0.5), 5 / 9), (0.0, 8 / 9), (0.6**0.5, 5 / 9))
_QUIET = 1e-6
"""A run has settled when doubling its length adds under this share to every area and travel."""


class NetworkMatrices(NamedTuple):
    """The blocks, which are N controllers and then the elements, prepared for each cell size."""

    steps: Floats
    """By block and level, a step matrix with its feedthrough, padded to the largest."""
    orders: Ints
    rows: Ints
    """The measurement that each element feeds."""
    columns: Ints
    """The controller that feeds each element."""
    delays: Floats
    feedthrough: Floats
    closures: Floats
    """By level, what turns the errors of the opened loops into those of the closed ones."""
    widths: Floats
    earliest: float
    """No run is taken to have settled before this time."""


@helper
def _advance(step: Floats, n: int, x: Floats, mean: float, slope: float, new: Floats) -> None:
    """Fill `new` with the next state, then the output's mean and slope."""
    for row in range(n + 2):
        total = step[row, n] * mean + step[row, n + 1] * slope
        for column in range(n):
            total += step[row, column] * x[column]
        new[row] = total


@helper
def _delayed(
    trace: Floats, at: int, cell: int, last: int, delay: float, width: float
) -> tuple[float, float, float]:
    """Return a delayed output's mean and slope over the cell `last`, and its stray from them.

    `cell` is the first that can overlap. A row of `trace` has a cell's end time, and from column
    `at` the output's value then and its mean over the cell.
    """
    mean = slope = stray = 0.0
    start = trace[last - 1, 0] - delay
    end, first = start + width, cell
    while cell <= last and trace[cell - 1, 0] < end:
        left, right = trace[cell - 1, 0], trace[cell, 0]
        low, high = max(left, start), min(right, end)
        if high > low:
            before, after, level = trace[cell - 1, at], trace[cell, at], trace[cell, at + 1]
            rise, bend = (after - before) / 2, (after + before) / 2 - level
            half = (high - low) / 2
            # A cell wider than the delay feeds itself. A cubic term keeps its own slope, without
            # which the fast modes would not be damped.
            cubic = 2.5 * bend if right - left > delay else 0.0
            for side, weight in GAUSS:
                x = 2 * (low - left + half * (1 + side)) / (right - left) - 1
                value = level + rise * x + bend * (1.5 * x * x - 0.5) + cubic * x * (1 - x * x)
                part = weight * half / width * value
                mean += part
                slope += 3 * part * (2 * (low - start + half * (1 + side)) / width - 1)
        cell += 1
    for node in range(first - 1, cell):
        if start <= trace[node, 0] <= end:
            line = mean + slope * (2 * (trace[node, 0] - start) / width - 1)
            stray = max(stray, abs(trace[node, at] - line))
    return mean, slope, stray


@kernel
def run_network(
    blocks: NetworkMatrices,
    setpoints: Floats,
    loads: Floats,
    tolerance: float,
    sizes: Floats,
    figures: Floats,
    trace: Floats,
) -> tuple[int, int]:
    """Simulate from rest; return the rows of `trace` that were filled, and why it ended.

    A row holds the time, each y, each u, and two columns for each element. `sizes` are the
    `figures` of a rougher run, by which errors are judged, or zeros.
    """
    steps, orders, rows, columns, delays, feedthrough, closures, widths, earliest = blocks
    N, elements, kept = len(setpoints), len(delays), 1 + 2 * len(setpoints)
    x, new = np.zeros((len(orders), steps.shape[2])), np.zeros((len(orders), steps.shape[2]))
    # By loop: the mean and slope of the error and of y, two strays and sizes, and two totals.
    work = np.zeros((5, 2 * N))
    error, y, strays, peaks, marks = work[0], work[1], work[2], work[3], work[4]
    oldest = np.zeros(elements, np.int64)
    for column in range(trace.shape[1]):
        trace[0, column] = 0.0
    for i in range(N):
        trace[0, 1 + N + i] = feedthrough[i] * setpoints[i]
        figures[AREA, i] = figures[PEAK_Y, i] = 0.0
        figures[TRAVEL, i] = figures[PEAK_U, i] = abs(trace[0, 1 + N + i])
    cell, level, check = 1, 0, earliest / 2
    while cell < len(trace):
        time, width = trace[cell - 1, 0], widths[level]
        trace[cell, 0] = time + width
        for k in range(2 * N):
            error[k] = 0.0
        for closed in range(2):
            for i in range(N):
                n = orders[i]
                _advance(steps[i, level], n, x[i], error[2 * i], error[2 * i + 1], new[i])
                y[2 * i] = y[2 * i + 1] = strays[i] = peaks[i] = 0.0
            for k in range(elements):
                i, j, n, at = rows[k], columns[k], orders[N + k], kept + 2 * k
                mean, slope = new[j, orders[j]] + loads[j], new[j, orders[j] + 1]
                _advance(steps[N + k, level], n, x[N + k], mean, slope, new[N + k])
                mean, slope = new[N + k, n], new[N + k, n + 1]
                trace[cell, at], trace[cell, at + 1] = mean + slope, mean
                strays[i] = max(strays[i], abs(mean - slope - trace[cell - 1, at]))
                peaks[i] = max(peaks[i], abs(mean + slope))
                while trace[oldest[k] + 1, 0] < time - delays[k]:
                    oldest[k] += 1
                mean, slope, stray = _delayed(trace, at, oldest[k] + 1, cell, delays[k], width)
                y[2 * i] += mean
                y[2 * i + 1] += slope
                strays[i] = max(strays[i], stray)
            if not closed:
                for k in range(2 * N):
                    for i in range(N):
                        error[k] += closures[level, k, 2 * i] * (setpoints[i] - y[2 * i])
                        error[k] -= closures[level, k, 2 * i + 1] * y[2 * i + 1]

        worst = 0.0
        for i in range(N):
            mean, slope = new[i, orders[i]], new[i, orders[i] + 1]
            trace[cell, 1 + i], trace[cell, 1 + N + i] = y[2 * i] + y[2 * i + 1], mean + slope
            if not abs(mean) + abs(y[2 * i]) < 1e150:
                return cell, DIVERGED
            size = max(sizes[PEAK_U, i], figures[PEAK_U, i], abs(mean + slope), 1e-300)
            worst = max(worst, abs(mean - slope - trace[cell - 1, 1 + N + i]) / size)
            size = max(figures[PEAK_Y, i], peaks[i])
            if sizes[PEAK_Y, i] > 0:  # a late, low tail may still hold much of the area
                size = min(sizes[PEAK_Y, i], 10 * sizes[AREA, i] / (time + width))
            worst = max(worst, strays[i] / max(size, 1e-9 * peaks[i], 1e-300))
        if worst > tolerance and level > 0 and widths[level - 1] > 1e-12 * time:
            level -= 1
            continue

        for block in range(len(orders)):
            for k in range(orders[block]):
                x[block, k] = new[block, k]
        for i in range(N):
            mean, slope = abs(error[2 * i]), abs(error[2 * i + 1])
            figures[AREA, i] += width * (mean if mean >= slope else (slope + mean**2 / slope) / 2)
            figures[TRAVEL, i] += abs(trace[cell, 1 + N + i] - trace[cell - 1, 1 + N + i])
            figures[PEAK_Y, i] = max(figures[PEAK_Y, i], abs(trace[cell, 1 + i]))
            figures[PEAK_U, i] = max(figures[PEAK_U, i], abs(trace[cell, 1 + N + i]))
        cell += 1
        if time + width >= check:
            quiet = check >= earliest
            for i in range(N):
                for k in range(2):
                    quiet = quiet and figures[k, i] - marks[2 * i + k] <= _QUIET * figures[k, i]
                    marks[2 * i + k] = figures[k, i]
            if quiet:
                return cell, SETTLED
            check = 2 * (time + width)
        if worst < tolerance / 5 and level + 1 < len(widths) and width < time / 4 + earliest / 64:
            level += 1
    return cell, FULL
