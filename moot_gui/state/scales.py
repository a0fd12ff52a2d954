"""Axis ranges that are round and hold still while a slider moves."""

import math
from dataclasses import dataclass

_ROUND_SPANS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
_ROUND_STEPS = (1, 2, 2.5, 5, 10)
_LEAST_FILL = 0.6
_HEADROOM = 0.08


def _round_up(value: float, mantissas: tuple[float, ...]) -> float:
    exponent = math.floor(math.log10(value))
    candidates = (float(f"{mantissa}e{exponent}") for mantissa in mantissas)
    return next(round_value for round_value in candidates if round_value >= value * (1 - 1e-9))


def time_span(needed: float, previous: float | None = None) -> float:
    """Return the end of a time axis that shows `needed`: the previous one, if that still suits."""
    if previous is not None and _LEAST_FILL * previous <= needed <= previous:
        return previous
    return _round_up(needed, _ROUND_SPANS)


@dataclass(frozen=True)
class AxisRange:
    """The range of an axis."""

    low: float
    high: float

    @property
    def size(self) -> float:
        return self.high - self.low

    def ticks(self, most: int) -> list[float]:
        """Return round values inside the range, at most `most` steps apart from first to last."""
        step = _round_up(self.size / most, _ROUND_STEPS)
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        return [count * step for count in range(first, last + 1)]


def value_scale(low: float, high: float, previous: AxisRange | None = None) -> AxisRange:
    """Return a range around `low` to `high`: the previous one, if that still suits."""
    size = high - low or abs(high) or 1.0
    if previous and size >= _LEAST_FILL * previous.size:
        gap = min(low - previous.low, previous.high - high)
        if gap >= 0.01 * size:
            return previous
    return AxisRange(low - _HEADROOM * size, high + _HEADROOM * size)
