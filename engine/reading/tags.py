"""Finding the tags in a table: one a column, one a pair of columns, or one reading a row."""

import re
from bisect import bisect
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from engine.model import Floats, Ints, Mask, Progress
from engine.reading.columns import ColumnGroups
from engine.reading.names import is_time, words
from engine.reading.quality import bad_rows, looks_like_codes, subject
from engine.reading.tables import ParsedNumbers, TextColumn
from engine.reading.tables.limits import MOST_COLUMNS
from engine.reading.tables.table import batch_slices, sample_cells, unique_names
from engine.reading.times.clock import Clock

_TAG = re.compile(
    r"(?:tag|var|variable|point|item|signal|channel|sensor|pen|loop|node|datapoint|parameter|field"
    r"|metric|name|entity|topic|attribute|series|messstelle|id)(?:name|id|index|path)?"
)
_VALUE = re.compile(
    r"(?:var|float|num|tag|y|raw)?(?:values?|val|(?:mess)?wert|valor|valeur|reading)y?|state"
)


@dataclass(frozen=True, eq=False)
class Tag:
    """One tag's readings: the `rows` of `column` that are filled and belong to it.

    `flagged` marks the bad ones among those rows. `clock` is the tag's own time column, if each
    has one. `apart` says that its rows form a block, so that time starts again with it.
    """

    name: str
    number: int
    column: TextColumn
    numbers: ParsedNumbers
    rows: Ints
    flagged: Mask
    clock: Clock | None = None
    apart: bool = False

    @property
    def values(self) -> Floats:
        """The value in each of `rows`, or NaN where it is flagged as bad or is no number."""
        return np.where(self.flagged, np.nan, self.numbers.values[self.rows])


def find_tags(columns: ColumnGroups, progress: Progress) -> list[Tag]:
    """Return the tags of a table, each with a name of its own."""
    tags = _by_rows(columns, progress) or _by_columns(columns, progress)
    names = unique_names([tag.name for tag in tags])
    return [replace(tag, name=name) for tag, name in zip(tags, names, strict=True)]


def _matches(pattern: re.Pattern[str], name: str) -> bool:
    return bool(pattern.fullmatch("".join(words(name))))


def _by_columns(columns: ColumnGroups, progress: Progress) -> list[Tag]:
    measures = columns.measures
    own = _own_clocks(columns.clocks, measures)
    flags: dict[TextColumn, list[TextColumn]] = defaultdict(list)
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
    liveliest = max(measures, key=lambda c: len(set(sample_cells(c.cells))), default=None)
    whole_row = _flagged(shared, liveliest, columns) if liveliest else False
    tags = []
    for index, (column, numbers) in enumerate(columns.numbers.items()):
        progress(index / len(columns.numbers))
        if own and column not in own:
            continue
        rows = np.flatnonzero(column.cells != "")
        flagged = (_flagged(flags[column], column, columns) | whole_row)[rows]
        name = _paired_name(column, own[column]) if own else column.label
        tags.append(Tag(name, column.number, column, numbers, rows, flagged, own.get(column)))
    return tags


def _flagged(flags: list[TextColumn], column: TextColumn, columns: ColumnGroups) -> Mask:
    flagged = np.zeros(len(column.cells), dtype=bool)
    for flag in flags:
        flagged |= bad_rows(flag, columns.numbers[column].values)
    return flagged


def _by_stem(measures: list[TextColumn]) -> dict[str, list[TextColumn]]:
    """Index the columns by each run of whole words that their names start with."""
    found = defaultdict(list)
    for column in measures:
        name = column.name[:200].casefold()
        for word in re.finditer(r"[^\W_]+", name):
            found[name[: word.end()]].append(column)
    return found


def _flagged_by(
    flag: TextColumn, measures: list[TextColumn], by_stem: dict[str, list[TextColumn]], alone: bool
) -> list[TextColumn]:
    """Return the columns whose readings a quality column flags."""
    about = subject(flag).casefold()
    if about in by_stem:
        return by_stem[about]
    if alone:  # unless it is about something else, as Pump status is
        return measures if about in ("", "data", "opc", flag.name.casefold()) else []
    return measures[: bisect(measures, flag.number, key=lambda column: column.number)][-1:]


def _own_clocks(clocks: list[Clock], measures: list[TextColumn]) -> dict[TextColumn, Clock]:
    """Return each column's own clock, if columns of times and of values alternate."""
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


def _paired_name(column: TextColumn, clock: Clock) -> str:
    """Return the tag's name, which may stand over its times, with Value over its values."""
    over_times = clock.columns[0].name
    if column.name and not _matches(_VALUE, column.name):
        return column.name
    if over_times and (not is_time(over_times) or len(words(over_times)) > 2):
        return over_times
    return column.label


def _by_rows(columns: ColumnGroups, progress: Progress) -> list[Tag]:
    """Return the tags of a table with one reading a row, or none if it has another layout."""
    named = [c for c in (*columns.texts, *columns.measures) if _matches(_TAG, c.name)]
    for labels in dict.fromkeys(named + columns.texts):
        if not columns.clocks or not (labels.cells != labels.cells[0]).any():
            continue
        measures = [column for column in columns.measures if column is not labels]
        codes = [column for column in measures if looks_like_codes(column)]
        measures = [column for column in measures if column not in codes]
        values = [column for column in measures if _matches(_VALUE, column.name)]
        values = values if len(values) == 1 and labels in named else measures
        groups = _group(labels, progress) if values else {}
        if len(groups) > 1 and (len(values) == 1 or _overlap(groups, columns.clocks[0])):
            return _tagged(groups, values, replace(columns, flags=[*columns.flags, *codes]))
    return []


def _group(labels: TextColumn, progress: Progress) -> dict[str, Ints]:
    """Return the rows of each tag, or nothing if the column has too many texts to be tags."""
    codes: dict[str, int] = {}
    coded = np.empty(len(labels.cells), np.int64)
    for part in batch_slices(len(coded), progress):
        coded[part] = [codes.setdefault(label, len(codes)) for label in labels.cells[part].tolist()]
        if len(codes) > min(MOST_COLUMNS, len(coded) / 2):
            return {}
    rows = np.split(np.argsort(coded, kind="stable"), np.cumsum(np.bincount(coded))[:-1])
    # WinCC notes its own starts and stops under names such as $RT_OFF$.
    return {name: each for name, each in zip(codes, rows, strict=True) if name and name[0] != "$"}


def _overlap(groups: dict[str, Ints], clock: Clock) -> bool:
    """Whether the two largest groups of rows have most of their times in common."""
    first, second = (clock.times[rows] for rows in sorted(groups.values(), key=len)[-2:])
    return len(first) > len(second) / 20 and bool(np.isin(first, second).mean() > 0.5)


def _tagged(groups: dict[str, Ints], values: list[TextColumn], columns: ColumnGroups) -> list[Tag]:
    breaks = sum(int((np.diff(rows) > 1).sum()) for rows in groups.values())
    compact = all(rows[-1] - rows[0] < 1.5 * len(rows) + 2 for rows in groups.values())
    apart = breaks <= len(groups) and compact
    tags: list[Tag] = []
    for column in values:
        flagged, numbers = _flagged(columns.flags, column, columns), columns.numbers[column]
        filled = column.cells != ""
        for label, every in groups.items():
            rows = every[filled[every]]
            if np.isfinite(numbers.values[rows]).any():
                name = label if len(values) == 1 else f"{label}.{column.label}"
                number = len(tags) + 1
                tags.append(Tag(name, number, column, numbers, rows, flagged[rows], None, apart))
    return tags
