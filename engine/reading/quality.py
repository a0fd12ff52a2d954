"""Columns that flag readings as good or bad."""

import re
from collections import Counter

import numpy as np

from engine.model import Floats, Mask
from engine.reading.names import words
from engine.reading.tables import TextColumn
from engine.reading.tables.table import batch_slices, sample_cells

_QUALITY = re.compile(
    r"(?:opc|data)?qual(?:ity|itat|ite)?|qc|valid(?:ity)?|good|questionable|confidence"
)
_STATUS = re.compile(r"stat(?:us)?|sts|flags?")
_GOOD = re.compile(r"good|ok|valid|gut|normal|success|192$", re.IGNORECASE)
_BAD = re.compile(
    r"bad|uncertain|questionable|invalid|suspect|stale|fail|fault|err|time ?out|timed out|no data"
    r"|not |comm|offline|schlecht|unsicher|ungültig|^[eubd?]$",
    re.IGNORECASE,
)
_WHOLE = re.compile(r"-?[0-9]{1,12}(?:\.0*)?")
_OPC_GOOD = range(192, 220)
_MOST_CODES = 12


def is_quality(column: TextColumn) -> bool:
    """Whether a column holds flags, by its name or by its words."""
    seen = set(sample_cells(column.cells))
    if len(seen) > _MOST_CODES or any(re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*", c) for c in seen):
        return False
    says_good = any(cell.lower().startswith("good") or cell.lower() == "ok" for cell in seen)
    return _named(column, _QUALITY) or _named(column, _STATUS) or says_good


def subject(column: TextColumn) -> str:
    """Return a quality column's name without the word for quality: the tag that it flags."""
    pattern = rf"(?i)[\W_]*(?:{_QUALITY.pattern}|{_STATUS.pattern})(?:[\W_]*(?:code|detail))?$"
    return re.sub(pattern, "", column.name[:200])


def bad_rows(column: TextColumn, values: Floats) -> Mask:
    """Mark the rows that a quality column calls bad. `values` show which unknown code is good."""
    counts: Counter[str] = Counter()
    for part in batch_slices(len(values)):
        counts.update(column.cells[part].tolist())
    bad = {code for code in counts if _BAD.search(code) and not _GOOD.match(code)}
    rest = [code for code, _ in counts.most_common(_MOST_CODES) if code not in bad]
    numbers = {code: int(code.partition(".")[0]) for code in rest if _WHOLE.fullmatch(code)}
    if any(number in _OPC_GOOD for number in numbers.values()):
        bad |= {code for code, number in numbers.items() if number not in _OPC_GOOD}
    elif numbers or {code.lower() for code in rest} == {"true", "false"}:
        # Systems disagree on whether 0 or 1 is good, but a bad reading stands still.
        moved = np.abs(np.diff(values, prepend=np.nan)) > 0
        good = max(rest, key=lambda code: (moved[column.cells == code].sum(), counts[code]))
        others = [code for code in rest if code and code != good]
        if _named(column, _QUALITY):
            bad.update(others)
        elif counts[good] > 0.8 * len(values):  # a status may as well be a mode of running
            lively = moved[column.cells == good].mean() / 2
            bad.update(
                c for c in others if counts[c] < 10 or moved[column.cells == c].mean() < lively
            )
    flagged = np.zeros(len(values), dtype=bool)
    for part in batch_slices(len(values)) if bad else ():
        flagged[part] = [code in bad for code in column.cells[part].tolist()]
    return flagged


def looks_like_codes(column: TextColumn) -> bool:
    """Whether a nameless column holds OPC quality codes, most of them good."""
    seen = Counter(sample_cells(column.cells))
    return len(seen) < 5 and seen["192"] > seen.total() / 2


def _named(column: TextColumn, pattern: re.Pattern[str]) -> bool:
    parts = [word for word in words(column.name) if word not in ("code", "detail")]
    return bool(parts and pattern.fullmatch(parts[-1]))
