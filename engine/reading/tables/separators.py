"""Cutting lines into cells, and finding what to cut them at."""

import csv
import re
from collections import Counter

from engine.reading.tables.cells import CellType, cell_type

SPACES = " "
"""Any run of white space."""

USUAL = ("\t", ";", ",", "|", ", ", SPACES)

_DATE = r"\d{1,4}[-/.]\w{1,9}[-/.]\d{1,4}|\d\d? [^\W\d]{3,9} \d{4}|[^\W\d]{3,9} \d\d?, \d{4}"
_WORD = re.compile(
    rf'"([^"]*)"|((?:(?:{_DATE}) +)?\d+:\d\d\S*(?: [AaPp][Mm]\b)?(?: [-+]\d\d:\d\d| UTC)?|\S+)'
)


def split(lines: list[str], separator: str) -> list[list[str]]:
    """Return the cells of each line. A quote that is never closed spoils only its own line."""
    if separator == SPACES:
        return [
            [a or b for a, b in _WORD.findall(line)] if '"' in line or ":" in line else line.split()
            for line in lines
        ]
    if len(separator) > 1 or not any('"' in line for line in lines):
        return [line.split(separator) for line in lines]
    rows = _unquote(lines, separator)
    if len(rows) == len(lines):
        return rows
    return [(_unquote([line], separator) or [[line]])[0] for line in _join_wrapped(lines)]


def find_separator(lines: list[str]) -> str:
    """Return the separator that cuts these lines most evenly, into the most numbers and times.

    >>> find_separator(["0;42,5;71,2", "1;42,5;71,3"]), find_separator(["0 1,5", "1 1,5"])
    (';', ' ')
    """
    marks = Counter(mark for line in lines for mark in set(re.findall(r"[^\w\s\"'.+()/%-]", line)))
    common = [mark for mark, count in marks.most_common(4) if count > len(lines) / 2]
    unusual = [mark for mark in common if mark not in USUAL]
    scores = {separator: _score(lines, separator) for separator in (*USUAL, *unusual)}
    for separator in (SPACES, *unusual):  # these also occur inside names and times
        scores[separator] *= 0.4 if separator == ":" else 0.7
    spaced = [line for line in lines if ", " in line and "." not in line]
    decimals = sum(bool(re.search(r"\d,\d", line)) for line in spaced)
    scores[", "] *= 1.01 if decimals > len(lines) / 2 else 0  # only there to save decimal commas
    return max(scores, key=lambda separator: scores[separator])


def _score(lines: list[str], separator: str) -> float:
    rows = [row for row in split(lines, separator) if len(row) > 1]
    types = Counter(cell_type(cell.strip()) for row in rows for cell in row[:50])
    values = types[CellType.NUMBER] + types[CellType.STAMP]
    if not rows:
        return 0.0
    even = Counter(map(len, rows)).most_common(1)[0][1] / len(rows)
    return len(rows) * (0.01 + values / max(values + types[CellType.TEXT], 1)) * (4 + even)


def _unquote(lines: list[str], separator: str) -> list[list[str]]:
    try:
        return list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    except (csv.Error, ValueError):
        return []


def _join_wrapped(lines: list[str]) -> list[str]:
    """Join the lines of a quoted cell with line breaks. Empty lines keep the count."""
    lines = lines.copy()
    odd = [index for index, line in enumerate(lines) if line.count('"') % 2]
    for first, last in zip(odd[::2], odd[1::2], strict=False):
        if last - first <= 3:
            lines[first : last + 1] = [" ".join(lines[first : last + 1])] + [""] * (last - first)
    return lines
