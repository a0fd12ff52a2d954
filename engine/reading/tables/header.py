"""Finding the columns' names and units in the rows above the data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from engine.model import Note, info, quoted
from engine.reading.tables.cells import UNIT, CellType, cell_type
from engine.reading.tables.separators import SPACES, USUAL, split

_UNIT = re.compile(
    rf"{UNIT}|[\[(].*[\])]|-+|units?:?|[hmsdy]{{2,4}}(?:[-:/. ][hmsdy]{{2,4}})+", re.I
)
_FAMILIAR = re.compile(
    r"^t$|time|date|zeit|value|(?<![a-z])(?:pv|sp|op|out|co|cv|mv)(?![a-z])", re.I
)
_REMARKS = re.compile(r"comments?|notes?|remarks?|annotations?|events?|markers?|", re.I)
_COMMENT = re.compile(r"^\s*(?:#+|%+|//|;|!)\s*(?=[^\W\d]|\")")


@dataclass(frozen=True)
class Header:
    """A table's names and units, from so many `rows`. `short` marks one with too few names."""

    names: Sequence[str] = ()
    units: Sequence[str] = ()
    rows: int = 0
    short: bool = False
    notes: tuple[Note, ...] = ()


def find_header(
    above: list[tuple[list[str], str]], types: list[CellType], separator: str, longest: int
) -> Header:
    """Choose among the rows above the data, each given as its cells and its uncut text.

    `types` tells what each column holds, and `longest` how many cells the longest row has.
    """
    used = [index for index, each in enumerate(types) if each is not CellType.BLANK]
    if not above or not used:
        return Header()
    width = used[-1] + 1
    needed = max((index + 1 for index in used if types[index] is not CellType.TEXT), default=width)
    rows = [_recut(cells, text, needed, width, separator) for cells, text in above]
    scores = [_score(row, used, needed) for row in rows]
    best = max(range(len(rows)), key=lambda index: (scores[index], index))
    names = rows[best]
    if not scores[best][0]:
        return _unusable(*above[-1], needed)
    # Each name must stand over its own column. In a sheet it cannot do otherwise.
    spare = names[width if separator == SPACES else longest :]
    if separator and (len(names) < needed or not all(map(_REMARKS.fullmatch, spare))):
        return _unusable(*above[best], needed)
    count = 1
    units = next((row for row in rows[best + 1 :] if _is_units(row)), [])
    filled = [name for name in names if name]
    if len(set(filled)) < len(filled) and best > 0:
        groups = rows[best - 1]
        if sum(map(bool, groups)) > 1 and not _is_units(groups):
            names, count = _under(groups, names), 2
    return Header(names, [unit.strip("[]() ") for unit in units], count + bool(units))


def _unusable(cells: list[str], text: str, needed: int) -> Header:
    filled = [cell for cell in cells if cell]
    if len(filled) < 2 or filled[0].endswith(":"):
        return Header()
    shown = quoted(text or ", ".join(filled))
    fact = f"The header {shown} does not match the rows, so the columns go by their numbers."
    return Header(rows=1, short=len(cells) < needed, notes=(info("header-unusable", fact),))


def _recut(cells: list[str], text: str, needed: int, width: int, separator: str) -> list[str]:
    """Return a row's cells, cut at another separator if that gives one for each column."""
    text = _COMMENT.sub("", text, count=1) if not text.startswith(separator) else text
    cuts = [cells]
    if text:
        cuts = [split([text], each)[0] for each in (separator, *USUAL[:4])]
        joined = re.sub(r"(?i)(?<=\S) (?=[\[(])|(?<=date) (?=time)", "\0", text)
        spaced = [
            re.split(r"\s{2,}|\t", text.strip()),
            [word.replace("\0", " ") for word in split([joined], SPACES)[0]],
            [word.replace("\0", " ") for word in re.sub(r" (?=[\[(])", "\0", text).split()],
        ]
        if separator == SPACES or (len(cuts[0]) == 1 and _FAMILIAR.search(text)):
            cuts += spaced
    fitting = next((cut for cut in cuts if needed <= len(cut) <= width), cuts[0])
    own = cuts[0] if separator != SPACES and len(cuts[0]) >= needed else fitting
    return [" ".join(cell.split()).strip("'\"") for cell in own]


def _score(row: list[str], used: list[int], needed: int) -> tuple[bool, bool, bool, float]:
    cells = [row[index] for index in used if index < len(row) and row[index]]
    words = [c for c in cells if not c.endswith(":") and cell_type(c) is not CellType.STAMP]
    texts = [word for word in words if cell_type(word) is CellType.TEXT]
    labelled = bool(cells) and cells[0].endswith(":") and len(texts) < 2
    possible = bool(texts) and not labelled and len(words) >= max(len(used) / 2, min(2, len(used)))
    familiar = sum(bool(_FAMILIAR.search(word)) for word in texts if word.count(" ") < 2)
    return possible, len(row) >= needed, not _is_units(row), len(set(texts)) + familiar


def _is_units(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    symbols = [cell for cell in filled if len(cell) == 1 and cell not in "%-shmVAWCFK"]
    units = [cell for cell in filled if _UNIT.fullmatch(cell) and cell not in symbols]
    return len(units) > len(filled) / 2


def _under(groups: list[str], names: list[str]) -> list[str]:
    """Put before each name the nearest group name above it or to its left."""
    joined, group = [], ""
    for index, name in enumerate(names):
        group = (groups[index] if index < len(groups) else "") or group
        joined.append(f"{group} {name}".strip() if name else "")
    return joined
