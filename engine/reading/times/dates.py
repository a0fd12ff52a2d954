"""Settling whether the day or the month comes first."""

import datetime
import math
from collections.abc import Sequence

import numpy as np

from engine.model.arrays import Floats, Ints
from engine.model.errors import InputError
from engine.model.notes import Note, info
from engine.reading.options import DATE_ORDERS
from engine.reading.times.timestamps import ANY_ORDER, KNOWN, unpack

_WORDS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_LONGEST_GAP = 7
"""Days between two dates, up to which a reading counts as continuous."""


def count_days(
    columns: Sequence[Ints], order: str | None
) -> tuple[list[Floats], tuple[Note, ...], InputError | None]:
    """Return each column of packed dates as days since the first, with any note or ambiguity.

    Of the orders that make the most dates real, the one with the shortest span is taken.
    """
    dates, counts = np.unique(np.concatenate([[0], *columns]), return_counts=True)
    readings = {
        each: np.array([_day(date, each) for date in dates.tolist()]) for each in DATE_ORDERS
    }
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
            ambiguity = InputError(
                "date_order",
                "The dates can be read day first or month first, and neither makes the times "
                "continuous.",
                "Say which with $date_order.",
            )
    return [days[np.searchsorted(dates, column)] for column in columns], notes, ambiguity


def _day(date: int, order: str) -> float:
    known, *parts = unpack(date)
    if not known or (order == "ymd" and known not in (KNOWN, ANY_ORDER)):
        return math.nan
    named = dict(zip("ymd" if known == KNOWN else order, parts, strict=True))
    year = named["y"] if named["y"] >= 100 else 1969 + (named["y"] - 69) % 100
    try:
        return datetime.date(year, named["m"], named["d"]).toordinal()
    except ValueError:
        return math.nan
