"""Options that settle what a file leaves ambiguous."""

import codecs
from dataclasses import dataclass

from engine.model.errors import InputError

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = (".", ",")
TIME_FORMATS = ("s", "ms", "min", "h", "days")


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file. `None` leaves a question to the reader.

    A refusal that one of these settles has the option's name as its `field`.
    """

    encoding: str | None = None
    """A text encoding, such as "utf-8" or "cp1251"."""
    separator: str | None = None
    """The character between cells, or "tab" or "space"."""
    decimal: str | None = None
    """The decimal mark, one of `DECIMAL_MARKS`."""
    date_order: str | None = None
    """How to read 03/04/26, one of `DATE_ORDERS`."""
    time_format: str | None = None
    """What a time column of plain numbers counts, one of `TIME_FORMATS`."""
    keep_dropouts: bool = False
    """Whether to keep the readings that look like drop-outs, such as a sudden 0."""

    def __post_init__(self) -> None:
        for field, allowed in (
            ("decimal", DECIMAL_MARKS),
            ("date_order", DATE_ORDERS),
            ("time_format", TIME_FORMATS),
        ):
            value = getattr(self, field)
            if value is not None and value not in allowed:
                raise self._refusal(field, f"one of {', '.join(map(repr, allowed))}")
        if self.separator not in (None, "tab", "space") and (
            len(str(self.separator)) != 1 or str(self.separator) in '"\r\n'
        ):
            raise self._refusal("separator", "one character, 'tab' or 'space'")
        if self.encoding is not None:
            try:
                "a".encode(codecs.lookup(self.encoding).name)
            except (LookupError, TypeError, ValueError):
                raise self._refusal("encoding", "a name such as utf-8 or cp1252") from None

    def _refusal(self, field: str, allowed: str) -> InputError:
        fact = f"{getattr(self, field)!r} is not allowed."
        return InputError(field, fact, f"${field} must be {allowed}.")
