"""Telling what a single cell holds, and reading the number in it."""

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

from engine.reading.tables.date_formats import LONGEST, NINES, date_format

UNIT = (
    r"%|[°º˚]\s?[CFK]?|℃|deg\.? ?[CFK]?|[CFK]|[mµuk]?[VAW]|MW|k?Hz|rpm|rad|[mck]?m|in|ft|pH|ppm"
    r"|m?bar[ag]?|[hkM]?Pa|psi[ag]?|kg|t|[lL]|m[39³]|gpm|lpm|Nm|pct|percent|[Vv]olts?|counts?"
    r"|(?:mm|in)(?:H[29]O|WC|Hg)|Nm[39³]|s?cfm|lbs?|g|m[lL]|[mµu]S|NTU|k?N"
    r"|[mµu]?s|m?secs?|seconds?|mins?|minutes?|h|hrs?|hours?"
)
UNIT = rf"(?:{UNIT})(?:/\w{{1,4}})?"
"""Units that may follow a number. Their digits may be nines, as in a spelling."""

_GOOD_STATUS = r" ?\{(?:ok|overridden|(?:unacked)?alarm|,)+\}(?: @ \w{1,3})?"
"""As Niagara writes it after a value. With any other status the cell holds no number."""

_NUMERAL = re.compile(
    r"(?P<sign>[-+(]?) ?(?P<body>\d[\d.,' ]*\d|\d\.?|\d+\.|[.,]\d+)(?:[ed](?P<power>[-+]?\d{1,4}))?"
    rf"(?P<close>[-)]?) ?(?P<unit>(?-i:{UNIT}))?(?:{_GOOD_STATUS})?",
    re.IGNORECASE | re.ASCII,
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([.,' ])\d{3})(?:\1\d{3})*(?:(?!\1)([.,])\d*)?")
_PLAIN = re.compile(r"\d*([.,]?)\d*")
_DASHES = str.maketrans("−–’", "--'")


class CellType(Enum):
    BLANK = 0
    NUMBER = 1
    STAMP = 2
    TEXT = 3


@dataclass(slots=True)
class Numeral:
    """A number as it is written in a cell.

    `mark` is the decimal mark that it proves. `unclear_mark` is the mark in a number such as
    1,234, which could be decimal or part thousands. `value` takes such a mark as decimal.
    """

    value: float
    mark: str
    unclear_mark: str
    unit: str


def numeral(cell: str) -> Numeral | None:
    """Read a number in any common spelling.

    >>> numeral("1.234,5").value, numeral("(3.5)").value, numeral("1,234").unclear_mark
    (1234.5, -3.5, ',')
    """
    if len(cell) > LONGEST:
        return None
    if not cell.isascii():
        cell = "".join(
            letter if letter in "³²º˚℃µ" else unicodedata.normalize("NFKC", letter)
            for letter in cell.translate(_DASHES)
        )
    match = _NUMERAL.fullmatch(cell.strip("'"))
    if not match or match["sign"] + match["close"] not in ("", "+", "-", "()"):
        return None
    body, mark, either = match["body"], "", ""
    grouped = _GROUPED.fullmatch(body)
    if plain := _PLAIN.fullmatch(body):
        mark, either = ("", plain[1]) if grouped and not match["power"] else (plain[1], "")
    elif grouped:
        body = body.replace(grouped[1], "")
        mark = grouped[2] or {",": ".", ".": ","}.get(grouped[1], "")
    else:
        return None
    value = float(f"{body.replace(',', '.')}e{match['power'] or 0}")
    negative = match["sign"] == "-" or match["close"]
    return Numeral(-value if negative else value, mark, either, match["unit"] or "")


def cell_type(cell: str) -> CellType:
    """Tell whether a trimmed cell is blank, a number, a date or time, or other text."""
    if not cell:
        return CellType.BLANK
    return _shape_type(cell.translate(NINES)) if len(cell) <= LONGEST else CellType.TEXT


@lru_cache(maxsize=4096)
def _shape_type(shape: str) -> CellType:
    if numeral(shape):
        return CellType.NUMBER
    return CellType.STAMP if date_format(shape) else CellType.TEXT
