"""Making a clock from plain numbers: a column that counts time, or a given sample time."""

import math
import re
from dataclasses import replace

import numpy as np

from engine.model import Floats, Ints, info
from engine.reading.tables import ParsedNumbers, TextColumn
from engine.reading.times.clock import DAY, HOUR, Clock, runs_backwards

_UNITS = {
    "us": r"[uµμ]s|[uµμ]secs?|micros|microseconds?",
    "ms": r"ms|msecs?|millis|milliseconds?",
    "s": r"s|se[ckg]s?|seconds?|sekunden?|segundos?|secondes?",
    "min": r"mins?|minutes?|minuten|minutos?",
    "h": r"h|hrs?|hours?|std|stunden?|horas?|heures?",
    "days": r"days?",
}
_SECONDS = {"us": 1e-6, "ms": 1e-3, "days": DAY}
_WORDS = {"us": "microseconds", "ms": "milliseconds", "days": "days"}
_EPOCHS = (
    (9e8, 4.2e9, 1.0, "epoch seconds"),
    (9e11, 4.2e12, 1e-3, "epoch milliseconds"),
    (9e14, 4.2e15, 1e-6, "epoch microseconds"),
    (1.2e17, 7e17, 1e-7, "Windows ticks"),
    (9e17, 4.2e18, 1e-9, "epoch nanoseconds"),
)
_SERIALS = ((25_000, 75_000), (719_000, 768_000))
"""The days of our times in a spreadsheet and in MATLAB."""


def _stated_unit(column: TextColumn, numbers: ParsedNumbers) -> str:
    """Return the unit of time in a column's cells, units row or name, or "" if it has none."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", column.name)
    words = re.findall(r"[^\W\d_]+", f"{spaced} {column.unit} {numbers.unit}".lower())
    units = (unit for word in words[::-1] for unit in _UNITS if re.fullmatch(_UNITS[unit], word))
    return next(units, "")


def numeric_clock(column: TextColumn, numbers: ParsedNumbers, time_format: str | None) -> Clock:
    """Return the clock of a column of numbers. Epoch times and serial dates become seconds."""
    clock = Clock((column,), numbers.values, "", plain=True, consulted=("time_format",))
    clock = replace(clock, notes=numbers.notes, ambiguity=numbers.ambiguity)
    values = numbers.values[np.isfinite(numbers.values)]
    middle = float(np.median(values))
    unit = time_format or _stated_unit(column, numbers)

    def read_as(what: str, seconds: Floats, local: bool = False, period: float = 0) -> Clock:
        fact = f"{column.label} was read as {what}, and times are in seconds."
        remedy = "" if time_format else "If that is wrong, set $time_format."
        notes = (*clock.notes, info("time-format", fact, "time_format", remedy))
        return replace(clock, times=seconds, unit="s", local=local, period=period, notes=notes)

    serial = any(low < middle < high for low, high in _SERIALS)
    if not time_format:
        if column.name.lower() == "time_ms" and 3e10 < middle < 7e10:
            return read_as("millionths of a day, as WinCC counts", _days(clock.times / 1e6), True)
        for low, high, tick, what in _EPOCHS:
            if low < middle < high and (unit in ("", "s") or _SECONDS.get(unit) == tick):
                return read_as(what, (clock.times - middle) * tick + round(middle * tick, 6))
        if _is_packed(values):
            period = DAY if values.max() < 240_000 else 0
            return read_as("hhmmss", _unpacked(clock.times), not period, period)
    if unit == "days" or (not unit and _steps_in_days(values, serial)):
        return read_as("days", _days(clock.times), serial, DAY if values.max() <= 1 else 0)
    if unit in _SECONDS:
        return read_as(_WORDS[unit], clock.times * _SECONDS[unit])
    return replace(clock, unit=unit)


def _days(days: Floats) -> Floats:
    return np.round(days * DAY, 3)


def _steps_in_days(values: Floats, serial: bool) -> bool:
    """Whether the steps are odd as they stand, and natural as parts of a day."""
    distinct = np.unique(values)
    steps = np.diff(distinct)
    if len(steps) < 2:
        return serial and bool((values % 1).any())
    step = float(steps[steps < 3 * np.median(steps)].mean())
    if _near(step, 10.0 ** math.floor(math.log10(step)) / 2):
        return False
    if serial:
        return step < 0.0009 or (step < 0.05 and _near(step * DAY, 30))
    of_day = values[0] > 100 * step and distinct[-1] < 2
    return bool(of_day) and any(abs(step * DAY / s - 1) < 2e-3 for s in (0.1, 0.5, 1, 2, 5, 10))


def _near(value: float, tick: float) -> bool:
    return abs(value - round(value / tick) * tick) < 2e-3 * value


def _is_packed(values: Floats) -> bool:
    """Whether these are digits of a clock, which skip from 59 to 100."""
    if values.min() < 0 or (values % 100 >= 60).any() or (values % 10_000 >= 6000).any():
        return False
    if 1.97e13 < values.min() <= values.max() < 2.1e13:
        return True
    steps = np.abs(np.diff(values))
    skips = np.count_nonzero(np.diff(values // 100))
    return bool(values.max() < 240_000 and skips >= 2 and 0 < np.median(steps) <= 30)


def _unpacked(values: Floats) -> Floats:
    seconds = values // 10_000 % 100 * HOUR + values // 100 % 100 * 60 + values % 100
    dated = values > 1e13
    digits = np.where(dated, values // 1e6, 19700101).astype(np.int64)
    months = ((digits // 10_000 - 1970) * 12 + digits // 100 % 100 - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]").astype(np.int64) + digits % 100 - 1
    return np.asarray(seconds + days * DAY)


def even_clock(places: Ints, step: float, replaced: Clock | None, unit: str | None) -> Clock:
    """Return a clock of rows `step` apart. The `replaced` clock tells which end is the newest."""
    apart = f"{step:g} {unit}" if unit else f"{step:g}"
    note = info("rows-evenly-spaced", f"The rows were taken as {apart} apart.", "sample_time")
    scale, unit = (_SECONDS[unit], "s") if unit in _SECONDS else (1.0, unit or "")
    times = places.astype(np.float64) * (step * scale)
    if replaced and runs_backwards(replaced.times[np.isfinite(replaced.times)], replaced.period):
        times = times[-1] - times
    return Clock((), times, unit, notes=(note,), consulted=("time_format",))
