"""Taking a column of dates and times apart. Cells of one spelling are read together."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.model.arrays import Floats, Ints
from engine.reading.progress import Progress
from engine.reading.tables.spellings import NINES, Spelling, spelling
from engine.reading.tables.table import Cells, slices
from engine.reading.times.clock import DAY, HOUR

KNOWN, YEAR_LAST, ANY_ORDER = 1, 2, 3
"""How much a date's spelling tells of its order."""

LEAP_YEAR = 2000
"""The year of a date that has none."""


@dataclass(eq=False)
class Stamps:
    """The parts of each cell.

    `dates` packs a date's three numbers as written, and its order: see `unpack`. It is 0 where
    there is no date. `seconds` is NaN where there is no time, and has any offset taken off.
    `two_part` counts times such as 12:30 that have no date, and `minutes` those such as 12:30.5.
    """

    dates: Ints
    seconds: Floats
    two_part: int = 0
    minutes: int = 0
    zoned: int = 0


def unpack(date: int) -> tuple[int, int, int, int]:
    """The order, and three numbers that are year, month and day if the order is `KNOWN`."""
    return date // 10**12, date // 10**8 % 10**4, date // 10**4 % 10**4, date % 10**4


def read_stamps(cells: Cells, progress: Progress) -> Stamps:
    """Read every cell that is a date, a time or both."""
    stamps = Stamps(np.zeros(len(cells), np.int64), np.full(len(cells), np.nan))
    for part in slices(len(cells), progress):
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
            if form := spelling(shape):
                rows = np.array(members)
                _store(stamps, part.start + rows, form, _fields(letters, starts[rows], form))
    return _undotted(stamps)


def _undotted(stamps: Stamps) -> Stamps:
    """Times such as 23.52.10 are spelled like dates, but their last part takes too many values."""
    order, hours, minutes, seconds = (
        stamps.dates // size % 10**4 for size in (10**12, 10**8, 10**4, 1)
    )
    timely = (order == ANY_ORDER) & (hours < 24) & (minutes < 60) & (seconds < 60)
    if timely.mean() < 0.9 or np.isfinite(stamps.seconds).any() or np.ptp(seconds[timely]) < 32:
        return stamps
    clock = np.where(timely, HOUR * hours + 60 * minutes + seconds, np.nan)
    return Stamps(np.zeros_like(stamps.dates), clock)


def _fields(letters: NDArray[np.int32], starts: Ints, form: Spelling) -> dict[str, Ints]:
    fields: dict[str, Ints] = defaultdict(lambda: np.zeros(len(starts), np.int64))
    for name, (first, last) in form.spans.items():
        for place in range(first, last):
            fields[name] = 10 * fields[name] + letters[starts + place] - ord("0")
    return fields


def _store(stamps: Stamps, rows: Ints, form: Spelling, fields: dict[str, Ints]) -> None:
    valid = np.ones(len(rows), dtype=bool)
    if form.has_clock:
        hours = fields["h"]
        valid &= (fields["s"] <= 60) & ((fields["m"] < 60) | ("h" not in form.spans))
        if form.has_date or form.afternoon is not None:
            valid &= hours <= 24
        if form.afternoon is not None:
            hours = np.where(hours > 12, hours, hours % 12 + 12 * form.afternoon)
        elif not form.has_date and "s" not in form.spans:
            stamps.two_part += len(rows)
        offset = form.zone_sign * (HOUR * fields["zh"] + 60 * fields["zm"]) + HOUR * form.summer
        whole = DAY * fields["days"] + HOUR * hours + 60 * fields["m"] + fields["s"] - offset
        stamps.seconds[rows[valid]] = (whole + form.fraction_unit * fields["fraction"])[valid]
        stamps.minutes += len(rows) * ("h" not in form.spans)
        stamps.zoned += len(rows) * form.zoned
    if form.has_date:
        stamps.dates[rows[valid]] = _pack(form, fields)[valid]


def _pack(form: Spelling, fields: dict[str, Ints]) -> Ints:
    if "a" not in form.spans:
        year = fields["year"] + (0 if "year" in form.spans else LEAP_YEAR)
        order, parts = KNOWN, (year, fields["mon"] + form.month, fields["day"])
    else:
        start, end = form.spans.get("c", (0, 0))
        order = ANY_ORDER if end - start == 2 else YEAR_LAST
        parts = (fields["a"], fields["b"], fields["c"] + (0 if end else LEAP_YEAR))
    return order * 10**12 + parts[0] * 10**8 + parts[1] * 10**4 + parts[2]
