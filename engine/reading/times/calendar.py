"""Making clocks of the columns that hold dates and times."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from engine.model import Floats, InputError, Ints, Note, info, quoted
from engine.reading.options import DATE_ORDERS, ReadOptions
from engine.reading.tables import ParsedNumbers, TextColumn
from engine.reading.tables.table import sample_cells
from engine.reading.times.clock import DAY, HOUR, Clock
from engine.reading.times.timestamps import ANY_ORDER, KNOWN, Timestamps, unpack

Numbers = Mapping[TextColumn, ParsedNumbers]
_MILLISECONDS = re.compile(r"millitm|ms|msecs?|millis(ec(ond)?s?)?", re.IGNORECASE)
_PARTS = (r"h|hh|hours?|hr", r"mm|mins?|minutes?", r"s|ss|secs?|seconds?")
_WORDS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_LONGEST_GAP = 7
"""Days between two dates, up to which a reading counts as continuous."""


def calendar_clocks(
    stamps: Mapping[TextColumn, Timestamps], numbers: Numbers, options: ReadOptions
) -> list[Clock]:
    """Return a clock for each column of dates or times, with the columns that complete it."""
    counts, notes, ambiguity = _count_days([s.dates for s in stamps.values()], options.date_order)
    days = dict(zip(stamps, counts, strict=True))
    is_open = any(unpack(each.dates.max())[0] > KNOWN for each in stamps.values())
    consulted = ("date_order",) if is_open else ()
    new_clock = partial(Clock, notes=notes, ambiguity=ambiguity, consulted=consulted)
    timed = [column for column, each in stamps.items() if np.isfinite(each.seconds).any()]
    dates = [column for column in stamps if column not in timed]
    clocks = []
    for column in timed:
        own = stamps[column]
        clock = new_clock((column,), own.seconds, local=not own.zoned)
        if np.count_nonzero(own.dates) > np.isfinite(own.seconds).sum() / 2:
            # A spreadsheet writes midnight as the date alone.
            clock = replace(clock, times=days[column] * DAY + np.nan_to_num(own.seconds))
        elif dates:
            date = min(dates, key=lambda each: abs(each.number - column.number + 0.1))
            clock = replace(clock, columns=(date, column), times=days[date] * DAY + own.seconds)
        else:
            clock = _time_of_day(clock, own, options.time_format)
        clocks.append(_with_milliseconds(clock, numbers))
    for date in dates if not timed else ():
        clock = new_clock((date,), days[date] * DAY, local=True)
        for column, each in numbers.items():
            of_day = np.nanmin(each.values) >= 0 and np.nanmax(each.values) < 1
            if column.number == date.number + 1 and of_day and "time" in column.name.lower():
                times = clock.times + np.round(each.values * DAY, 3)
                clock = replace(clock, columns=(date, column), times=times)
        if len(clock.columns) > 1 or len(np.unique(clock.times)) > len(clock.times) / 2:
            clocks.append(clock)
    return clocks or _from_parts(numbers)


def _time_of_day(clock: Clock, stamps: Timestamps, time_format: str | None) -> Clock:
    """Interpret a clock that has no date, where 12:30 may count hours or minutes."""
    column = clock.columns[0]
    most = np.isfinite(stamps.seconds).sum() / 2
    hours = replace(clock, period=DAY)
    if stamps.minutes > most:
        return replace(clock, period=HOUR, local=False)
    if stamps.two_part <= most:
        return hours
    minutes = replace(clock, times=clock.times / 60, period=HOUR, local=False)
    heading = f"{column.name} {column.unit}".lower()
    if time_format in ("min", "s"):
        return replace(hours if time_format == "min" else minutes, consulted=("time_format",))
    if "hh:mm" in heading or "mm:ss" in heading:
        return hours if "hh:mm" in heading else minutes
    times = clock.times[np.isfinite(clock.times)]
    if times.max() > DAY:
        fact = f"{column.label} was read as minutes and seconds."
        note = info("time-format", fact, "time_format", "If not, set $time_format to min.")
        return replace(minutes, notes=(*clock.notes, note))
    if np.abs(np.diff(times)).max(initial=0) > 0.95 * DAY:
        return hours
    cell = quoted(sample_cells(column.cells)[-1])
    fact = f"In {column.label}, {cell} could be hours and minutes, or minutes and seconds."
    remedy = "Set $time_format to what the last part counts: min or s."
    return replace(hours, ambiguity=InputError("time_format", fact, remedy))


def _with_milliseconds(clock: Clock, numbers: Numbers) -> Clock:
    for column, each in numbers.items():
        if column.number == clock.number + 1 and _MILLISECONDS.fullmatch(column.name):
            rises = np.all(np.diff(each.values) > 0)  # then it is the time since the start
            if np.nanmax(each.values) < 1000 and not rises:
                times = clock.times + np.nan_to_num(each.values) / 1000
                return replace(clock, times=times, parts=(column,))
    return clock


def _from_parts(numbers: Numbers) -> list[Clock]:
    """Return the clock that columns of hours, minutes and seconds make, if there are such."""
    columns = []
    seconds: Floats = np.zeros(1)
    for pattern in _PARTS:
        named = [column for column in numbers if re.fullmatch(pattern, column.name.lower())]
        if not named or np.nanmax(numbers[named[0]].values) > 60:
            return []
        columns.append(named[0])
        seconds = 60 * seconds + numbers[named[0]].values
    if any((np.nan_to_num(numbers[column].values) % 1).any() for column in columns[:2]):
        return []
    return [_with_milliseconds(Clock(tuple(columns), seconds, period=DAY, local=True), numbers)]


def _count_days(
    columns: Sequence[Ints], order: str | None
) -> tuple[list[Floats], tuple[Note, ...], InputError | None]:
    """Return each column of packed dates as days since the first, with any note or ambiguity.

    Of the orders that make the most dates real, the one with the shortest span is taken.
    """
    dates, counts = np.unique(np.concatenate([[0], *columns]), return_counts=True)
    written = unpack(dates).T.tolist()
    readings = {each: np.array([_day(each, *date) for date in written]) for each in DATE_ORDERS}
    real = {each: int(counts[np.isfinite(days)].sum()) for each, days in readings.items()}
    if not any(real.values()):
        return [np.full(len(column), np.nan) for column in columns], (), None
    readings = {each: days - np.nanmin(days) for each, days in readings.items() if real[each]}
    rivals = [each for each in readings if real[each] == max(real.values())]
    best = min(rivals, key=lambda each: np.nanmax(readings[each]))
    ambiguity = None
    if order and order not in rivals:
        fact = f"Some dates cannot be read {_WORDS[order]}."
        ambiguity = InputError("date_order", fact, "Check $date_order.")
    elif order:
        best = order
    days = readings[best]
    differ = any(not np.array_equal(readings[each], days, equal_nan=True) for each in rivals)
    notes: tuple[Note, ...] = ()
    if differ and not order:
        fact = f"Dates were read {_WORDS[best]}, which makes the times continuous."
        notes = (info("date-order-guessed", fact, "date_order"),)
        if np.diff(np.unique(days[np.isfinite(days)])).max(initial=0) > _LONGEST_GAP:
            either = "The dates can be read day first or month first"
            fact = f"{either}, and neither makes the times continuous."
            ambiguity = InputError("date_order", fact, "Say which with $date_order.")
    return [days[np.searchsorted(dates, column)] for column in columns], notes, ambiguity


def _day(order: str, known: int, *parts: int) -> float:
    if not known or (order == "ymd" and known not in (KNOWN, ANY_ORDER)):
        return np.nan
    named = dict(zip("ymd" if known == KNOWN else order, parts, strict=True))
    year = named["y"] if named["y"] >= 100 else 1969 + (named["y"] - 69) % 100
    try:
        return datetime.date(year, named["m"], named["d"]).toordinal()
    except ValueError:
        return np.nan
