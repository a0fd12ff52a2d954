"""Parsing a column of dates and times. Cells of one format are read together."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.model import Floats, Ints, Progress
from engine.reading.tables.date_formats import NINES, DateFormat, date_format
from engine.reading.tables.table import Cells, batch_slices
from engine.reading.times.clock import DAY, HOUR

KNOWN, YEAR_LAST, ANY_ORDER = 1, 2, 3
"""How much a date's spelling tells of its order."""

LEAP_YEAR = 2000
"""The year of a date that has none."""


@dataclass(eq=False)
class Timestamps:
    """The date and the time of day in each cell of a column.

    `dates` packs a date's three numbers as written, and its order: see `unpack`. It is 0 where
    there is no date. `seconds` is NaN where there is no time, and has any offset taken off.
    `two_part` counts times such as 12:30 that have no date, and `minutes` those such as 12:30.5.
    """

    dates: Ints
    seconds: Floats
    two_part: int = 0
    minutes: int = 0
    zoned: int = 0


def unpack(dates: Ints) -> Ints:
    """Return four rows: packed dates' orders and numbers, as year, month and day if `KNOWN`."""
    return np.array([dates // place % 10**4 for place in (10**12, 10**8, 10**4, 1)])


def read_timestamps(cells: Cells, progress: Progress) -> Timestamps:
    """Read every cell that is a date, a time or both."""
    stamps = Timestamps(np.zeros(len(cells), np.int64), np.full(len(cells), np.nan))
    for part in batch_slices(len(cells), progress):
        texts = cells[part].tolist()
        joined = "\0".join(texts)
        shapes = joined.translate(NINES).split("\0")
        if len(shapes) != len(texts):
            shapes = [text.translate(NINES) for text in texts]
        letters = np.frombuffer(joined.encode("utf-32-le"), np.int32)
        starts = np.cumsum([0, *(len(text) + 1 for text in texts)])
        groups = defaultdict(list)
        for index, shape in enumerate(shapes):
            groups[shape].append(index)
        for shape, members in groups.items():
            if layout := date_format(shape):
                rows = np.array(members)
                _store(stamps, part.start + rows, layout, _fields(letters, starts[rows], layout))
    return _dotted_times(stamps)


def _dotted_times(stamps: Timestamps) -> Timestamps:
    """Reread dates such as 23.52.10 as times, if their last part takes too many values."""
    order, hours, minutes, seconds = unpack(stamps.dates)
    timely = (order == ANY_ORDER) & (hours < 24) & (minutes < 60) & (seconds < 60)
    if timely.mean() < 0.9 or np.isfinite(stamps.seconds).any() or np.ptp(seconds[timely]) < 32:
        return stamps
    clock = np.where(timely, HOUR * hours + 60 * minutes + seconds, np.nan)
    return Timestamps(np.zeros_like(stamps.dates), clock)


def _fields(letters: NDArray[np.int32], starts: Ints, layout: DateFormat) -> dict[str, Ints]:
    fields: dict[str, Ints] = defaultdict(lambda: np.zeros(len(starts), np.int64))
    for name, (first, last) in layout.spans.items():
        for place in range(first, last):
            fields[name] = 10 * fields[name] + letters[starts + place] - ord("0")
    return fields


def _store(stamps: Timestamps, rows: Ints, layout: DateFormat, fields: dict[str, Ints]) -> None:
    valid = np.ones(len(rows), dtype=bool)
    has_date = "day" in layout.spans or "a" in layout.spans
    if "m" in layout.spans:
        hours = fields["h"]
        valid &= (fields["s"] <= 60) & ((fields["m"] < 60) | ("h" not in layout.spans))
        if has_date or layout.afternoon is not None:
            valid &= hours <= 24
        if layout.afternoon is not None:
            hours = np.where(hours > 12, hours, hours % 12 + 12 * layout.afternoon)
        elif not has_date and "s" not in layout.spans:
            stamps.two_part += len(rows)
        offset = layout.zone_sign * (HOUR * fields["zh"] + 60 * fields["zm"]) + HOUR * layout.summer
        whole = DAY * fields["days"] + HOUR * hours + 60 * fields["m"] + fields["s"] - offset
        stamps.seconds[rows[valid]] = (whole + layout.fraction_unit * fields["fraction"])[valid]
        stamps.minutes += len(rows) * ("h" not in layout.spans)
        stamps.zoned += len(rows) * layout.zoned
    if has_date:
        stamps.dates[rows[valid]] = _pack(layout, fields)[valid]


def _pack(layout: DateFormat, fields: dict[str, Ints]) -> Ints:
    if "a" not in layout.spans:
        year = fields["year"] + (0 if "year" in layout.spans else LEAP_YEAR)
        order, parts = KNOWN, (year, fields["mon"] + layout.month, fields["day"])
    else:
        start, end = layout.spans.get("c", (0, 0))
        order = ANY_ORDER if end - start == 2 else YEAR_LAST
        parts = (fields["a"], fields["b"], fields["c"] + (0 if end else LEAP_YEAR))
    return order * 10**12 + parts[0] * 10**8 + parts[1] * 10**4 + parts[2]
