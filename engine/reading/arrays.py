"""Making a clean trend of a caller's arrays, by the stages that a file's rows go through."""

import datetime
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.model import LARGEST, Floats, InputError, choice, counted
from engine.reading.cleaning import FEWEST_READINGS, clean_trend
from engine.reading.tables import ParsedNumbers, TextColumn
from engine.reading.tables.limits import check_shape
from engine.reading.tables.table import TEXT
from engine.reading.tags import Tag
from engine.reading.times.clock import HOUR, Clock
from engine.reading.trend import ColumnChoice, Trend

_SECONDS = {"s": 1.0, "min": 60.0, "h": HOUR}


def read_arrays(
    time: ArrayLike, signals: dict[str, ArrayLike], time_unit: str, keep_dropouts: bool
) -> Trend:
    """Clean the output, input and any setpoint. NaN, None and masked values are bad readings."""
    unit = choice(time_unit, "time_unit", tuple(_SECONDS)) if time_unit else ""
    times = _vector(time, "time")
    if len(times) < FEWEST_READINGS:
        raise InputError("time", f"time has {counted(len(times), 'value')}, too few for a trend.")
    check_shape(len(times), field="time")
    if (seconds := _elapsed_seconds(times)) is not None:
        unit = unit or "s"
        times = seconds / _SECONDS[unit]
    clock = Clock((), _floats(times, "time"), unit)
    clocks = {_tag(values, name, len(times)): clock for name, values in signals.items()}
    columns = ColumnChoice("time", "input", "output")
    return clean_trend(clocks, "the row at index {}".format, columns, keep_dropouts, [])


def _tag(values: ArrayLike, name: str, count: int) -> Tag:
    numbers = _floats(_vector(values, name), name)
    if len(numbers) != count:
        fact = f"{name} has {counted(len(numbers), 'value')}, but time has {count}."
        raise InputError(name, fact)
    cells = np.broadcast_to(np.array("nan", TEXT), count)  # only those with no number are quoted
    column, parsed = TextColumn(0, name, "", cells), ParsedNumbers(numbers, "", (), None)
    return Tag(name, 0, column, parsed, np.arange(count), np.zeros(count, dtype=bool))


def _vector(values: ArrayLike, name: str) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:  # rows of different lengths
        array = np.array(values, dtype=object)
    if array.ndim != 1:
        raise InputError(name, f"{name} must have one dimension; got {array.ndim}.")
    masked = np.ma.is_masked(values)
    return np.where(np.ma.getmask(values), np.array(None), array) if masked else array


def _floats(array: NDArray[Any], name: str) -> Floats:
    """Return a copy as floats, with NaN for each value that is missing or too large."""
    kind = array.dtype.kind
    try:
        if kind not in "biufO" or (kind == "O" and any(isinstance(each, str) for each in array)):
            raise TypeError  # NumPy would convert text and dates, and drop imaginary parts
        numbers = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(name, f"{name} must hold only real numbers, or NaN for none.") from None
    return np.where(np.abs(numbers) < LARGEST, numbers + 0.0, np.nan)


def _elapsed_seconds(times: NDArray[Any]) -> Floats | None:
    """Return dates or durations as seconds from the first, or None if `times` are neither."""
    numpy_dates, kinds = times.dtype.kind in "mM", (datetime.date, datetime.timedelta)
    if not numpy_dates and not all(isinstance(each, kinds) for each in times):
        return None
    first = next((each for each in times if each == each), times[0])  # NaT equals nothing
    try:
        if numpy_dates:
            return np.asarray((times - first) / np.timedelta64(1, "s"))
        return np.array([(each - first).total_seconds() for each in times])
    except TypeError:
        fact = "time must hold dates or durations of one kind, all with a time zone or none."
        raise InputError("time", fact) from None
