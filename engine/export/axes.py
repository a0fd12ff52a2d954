"""One plot as strokes and labels: a frame, a grid, round ticks and curves."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.export.document import GRID, RULE, Label, Stroke
from engine.model import Floats

_MOST_POINTS = 1600


class Pen(NamedTuple):
    name: str
    colour: str
    width: float
    dashes: tuple[float, ...] = ()

    def stroke(self, x: Floats | Sequence[float], y: Floats | Sequence[float]) -> Stroke:
        return Stroke(np.column_stack([x, y]), self.colour, self.width, self.dashes)


class Curve(NamedTuple):
    time: Floats
    values: Floats
    pen: Pen


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


def plot(
    box: Box, title: str, curves: Sequence[Curve], span: tuple[float, float], time_label: str = ""
) -> list[Stroke | Label]:
    """Draw the curves over `span`, the last on top. Times are written only with a `time_label`."""
    shown = [_visible(curve, span) for curve in curves]
    low, high = _range(np.concatenate([curve.values for curve in shown]))
    left, top, right, bottom = box.left, box.top, box.left + box.width, box.top + box.height
    grid, frame = Pen("", GRID, 0.7), Pen("", RULE, 0.8)
    marks: list[Stroke | Label] = [Label(left, top - 5, title)]
    for value, text in ticks(low, high, 6 if box.height > 80 else 4):
        y = float(np.interp(value, (low, high), (bottom, top)))
        marks += [grid.stroke([left, right], [y, y]), Label(left - 4, y + 3.5, text, "end")]
    for value, text in ticks(*span, max(4, int(box.width / 60))):
        x = float(np.interp(value, span, (left, right)))
        marks.append(grid.stroke([x, x], [top, bottom]))
        if time_label:
            marks.append(Label(x, bottom + 13, text, "middle"))
    if time_label:
        marks.append(Label((left + right) / 2, bottom + 27, time_label, "middle"))
    marks.append(frame.stroke([left, right, right, left, left], [top, top, bottom, bottom, top]))
    for time, values, pen in shown:
        xs, ys = np.interp(time, span, (left, right)), np.interp(values, (low, high), (bottom, top))
        marks.append(pen.stroke(xs, ys))
    return marks


def legend(left: float, y: float, pens: Sequence[Pen]) -> list[Stroke | Label]:
    marks: list[Stroke | Label] = []
    for pen in pens:
        marks += [pen.stroke([left, left + 26], [y - 3.5] * 2), Label(left + 31, y, pen.name)]
        left += 50 + 6 * len(pen.name)
    return marks


def ticks(low: float, high: float, most: int) -> list[tuple[float, str]]:
    """Return round values in a range, each with the digits that tell it from the next.

    >>> [text for _, text in ticks(-0.1, 1.2, 5)]
    ['0', '0.5', '1']
    """
    decade = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(n * decade for n in (1, 2, 5, 10, 20) if n * decade * most >= high - low)
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    plain = 1e-4 <= step < 1e6
    digits = 12 if plain else len(str(max(map(abs, counts)))) + 1
    return [(n * step, f"{n * step:.{digits}g}") for n in counts]


def _range(values: Floats) -> tuple[float, float]:
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)
    size = max(abs(low), abs(high))
    margin = 0.07 * (high - low if high - low > 1e-9 * size else size or 1)
    return low - margin, high + margin


def _visible(curve: Curve, span: tuple[float, float]) -> Curve:
    """Return the part within `span`. A long curve keeps only the extremes of each stretch."""
    good = np.isfinite(curve.time) & np.isfinite(curve.values)
    time, values = curve.time[good], curve.values[good]
    inside = (time >= span[0]) & (time <= span[1])
    ends = [end for end in span if len(time) and time[0] < end < time[-1]]
    values = np.append(values[inside], np.interp(ends, time, values) if ends else [])
    time = np.append(time[inside], ends)
    kept = np.argsort(time, kind="stable")
    if len(kept) > _MOST_POINTS:
        stretches = np.array_split(kept, _MOST_POINTS // 2)
        extremes = [s[np.sort([values[s].argmin(), values[s].argmax()])] for s in stretches]
        kept = np.concatenate([kept[:1], *extremes, kept[-1:]])
    return Curve(time[kept], values[kept], curve.pen)
