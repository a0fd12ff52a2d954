"""Finding the tags in a table: one a column, one a pair of columns, or one reading a row."""

import re
from bisect import bisect
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from engine.model.arrays import Floats, Ints, Mask
from engine.reading.columns import Sorted
from engine.reading.names import is_time, words
from engine.reading.progress import Progress
from engine.reading.quality import bad_rows, looks_like_codes, subject
from engine.reading.tables import Column, Numbers
from engine.reading.tables.limits import MOST_COLUMNS
from engine.reading.tables.table import sample, slices, unique_names
from engine.reading.times.clock import Clock

_TAG = re.compile(
    r"(?:tag|var|variable|point|item|signal|channel|sensor|pen|loop|node|datapoint|parameter|field"
    r"|metric|name|entity|topic|attribute|series|messstelle|id)(?:name|id|index|path)?"
)
_VALUE = re.compile(
    r"(?:var|float|num|tag|y|raw)?(?:values?|val|(?:mess)?wert|valor|valeur|reading)y?|state"
)


@dataclass(frozen=True, eq=False)
class Signal:
    """A tag's readings, which are the `rows` of `column` that are filled and its own.

    `flagged` marks the bad ones among those rows. `clock` is the tag's own time column, if each
    has one. `apart` says that its rows form a block, so that time starts again with it.
    """

    name: str
    number: int
    column: Column
    numbers: Numbers
    rows: Ints
    flagged: Mask
    clock: Clock | None = None
    apart: bool = False

    @property
    def values(self) -> Floats:
        """A value for each of `rows`, NaN where it is flagged or no number."""
        return np.where(self.flagged, np.nan, self.numbers.values[self.rows])


def find_signals(columns: Sorted, progress: Progress) -> list[Signal]:
    """The tags of a table, under names that differ."""
    signals = _by_rows(columns, progress) or _by_columns(columns, progress)
    names = unique_names([signal.name for signal in signals])
    return [replace(signal, name=name) for signal, name in zip(signals, names, strict=True)]


def _matches(pattern: re.Pattern[str], name: str) -> bool:
    return bool(pattern.fullmatch("".join(words(name))))


def _by_columns(columns: Sorted, progress: Progress) -> list[Signal]:
    measures = columns.measures
    own = _own_clocks(columns.clocks, measures)
    flags: dict[Column, list[Column]] = defaultdict(list)
    by_stem = _by_stem(measures)
    shared = []
    for flag in columns.flags:
        about = _flagged_by(flag, measures, by_stem, alone=len(columns.flags) == 1 and not own)
        if len(about) == len(measures):
            shared.append(flag)
        else:
            for column in about:
                flags[column].append(flag)
    # Which code is good is judged once for a whole row, on its liveliest column.
    liveliest = max(measures, key=lambda c: len(set(sample(c.cells))), default=None)
    whole_row = _flagged(shared, liveliest, columns) if liveliest else False
    signals = []
    for index, (column, numbers) in enumerate(columns.numbers.items()):
        progress(index / len(columns.numbers))
        if own and column not in own:
            continue
        rows = np.flatnonzero(column.cells != "")
        flagged = (_flagged(flags[column], column, columns) | whole_row)[rows]
        name = _paired_name(column, own[column]) if own else column.label
        signals.append(Signal(name, column.number, column, numbers, rows, flagged, own.get(column)))
    return signals


def _flagged(flags: list[Column], column: Column, columns: Sorted) -> Mask:
    flagged = np.zeros(len(column.cells), dtype=bool)
    for flag in flags:
        flagged |= bad_rows(flag, columns.numbers[column].values)
    return flagged


def _by_stem(measures: list[Column]) -> dict[str, list[Column]]:
    """Columns under each run of whole words that their names start with."""
    found = defaultdict(list)
    for column in measures:
        name = column.name[:200].casefold()
        for word in re.finditer(r"[^\W_]+", name):
            found[name[: word.end()]].append(column)
    return found


def _flagged_by(
    flag: Column, measures: list[Column], by_stem: dict[str, list[Column]], alone: bool
) -> list[Column]:
    """The columns that a quality column speaks of."""
    about = subject(flag).casefold()
    if about in by_stem:
        return by_stem[about]
    if alone:  # unless it is about something else, as Pump status is
        return measures if about in ("", "data", "opc", flag.name.casefold()) else []
    return measures[: bisect(measures, flag.number, key=lambda column: column.number)][-1:]


def _own_clocks(clocks: list[Clock], measures: list[Column]) -> dict[Column, Clock]:
    """Each column's clock, where times and values alternate."""
    if len(clocks) < 2 or len(measures) < 2:
        return {}
    alike = [clock for clock in clocks if clock.plain == clocks[0].plain]
    places = sorted(clock.number for clock in alike)
    values_first = measures[0].number < places[0] and measures[-1].number < places[-1]
    way = -1 if values_first else 1
    alike.sort(key=lambda clock: way * clock.number)
    own = {}
    for column in measures:
        before = [clock for clock in alike if way * (column.number - clock.number) > 0]
        own[column] = before[-1] if before else alike[0]
    used = set(own.values())
    same_scale = len({(clock.unit, clock.period) for clock in used}) == 1
    if alike[0].plain:  # a count of running hours, say, is not a second time column
        starts, ends = ([end(clock.times) for clock in used] for end in (np.nanmin, np.nanmax))
        same_scale &= bool(max(starts) <= min(ends))
    return own if len(used) > 1 and same_scale else {}


def _paired_name(column: Column, clock: Clock) -> str:
    """The tag's name may stand over its times, with nothing or Value over its values."""
    over_times = clock.columns[0].name
    if column.name and not _matches(_VALUE, column.name):
        return column.name
    if over_times and (not is_time(over_times) or len(words(over_times)) > 2):
        return over_times
    return column.label


def _by_rows(columns: Sorted, progress: Progress) -> list[Signal]:
    """The tags of a table with one reading a row, or nothing if it is not one."""
    named = [c for c in (*columns.texts, *columns.measures) if _matches(_TAG, c.name)]
    for tags in dict.fromkeys(named + columns.texts):
        if not columns.clocks or not (tags.cells != tags.cells[0]).any():
            continue
        measures = [column for column in columns.measures if column is not tags]
        codes = [column for column in measures if looks_like_codes(column)]
        measures = [column for column in measures if column not in codes]
        values = [column for column in measures if _matches(_VALUE, column.name)]
        values = values if len(values) == 1 and tags in named else measures
        groups = _group(tags, progress) if values else {}
        if len(groups) > 1 and (len(values) == 1 or _overlap(groups, columns.clocks[0])):
            return _tagged(groups, values, [*columns.flags, *codes], columns)
    return []


def _group(tags: Column, progress: Progress) -> dict[str, Ints]:
    """The rows of each tag. Nothing, if there are too many kinds to be tags."""
    codes: dict[str, int] = {}
    coded = np.empty(len(tags.cells), np.int64)
    for part in slices(len(coded), progress):
        coded[part] = [codes.setdefault(tag, len(codes)) for tag in tags.cells[part].tolist()]
        if len(codes) > min(MOST_COLUMNS, len(coded) / 2):
            return {}
    rows = np.split(np.argsort(coded, kind="stable"), np.cumsum(np.bincount(coded))[:-1])
    # WinCC notes its own starts and stops under names such as $RT_OFF$.
    return {tag: each for tag, each in zip(codes, rows, strict=True) if tag and tag[0] != "$"}


def _overlap(groups: dict[str, Ints], clock: Clock) -> bool:
    """Whether the two largest groups of rows have most of their times in common."""
    first, second = (clock.times[rows] for rows in sorted(groups.values(), key=len)[-2:])
    return len(first) > len(second) / 20 and bool(np.isin(first, second).mean() > 0.5)


def _tagged(
    groups: dict[str, Ints], values: list[Column], flags: list[Column], columns: Sorted
) -> list[Signal]:
    breaks = sum(int((np.diff(rows) > 1).sum()) for rows in groups.values())
    apart = breaks <= len(groups) and all(
        rows[-1] - rows[0] < 1.5 * len(rows) + 2 for rows in groups.values()
    )
    signals: list[Signal] = []
    for column in values:
        flagged, numbers = _flagged(flags, column, columns), columns.numbers[column]
        filled = column.cells != ""
        for tag, every in groups.items():
            rows = every[filled[every]]
            if np.isfinite(numbers.values[rows]).any():
                name = tag if len(values) == 1 else f"{tag}.{column.label}"
                number = len(signals) + 1
                signals.append(
                    Signal(name, number, column, numbers, rows, flagged[rows], None, apart)
                )
    return signals
