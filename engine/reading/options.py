"""Options that settle what a file leaves ambiguous."""

import codecs
from collections.abc import Collection
from dataclasses import dataclass

from engine.model import InputError, Note, not_used

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = (".", ",")
TIME_FORMATS = ("s", "ms", "min", "h", "days")
_WHY_UNUSED = {
    "encoding": "The rows do not come from a text file.",
    "separator": "The cells are not cut from lines of text.",
    "decimal": "No number in the file is written as text.",
    "date_order": "The times do not come from dates whose order is open.",
    "time_format": "The times are those of a clock, which has its own units.",
}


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
        choices = {"decimal": DECIMAL_MARKS, "date_order": DATE_ORDERS, "time_format": TIME_FORMATS}
        for field, allowed in choices.items():
            if getattr(self, field) not in (None, *allowed):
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

    def unused(self, consulted: Collection[str]) -> list[Note]:
        """Return a warning for each option that is set, but that the reading did not consult."""
        given = (field for field in _WHY_UNUSED if getattr(self, field))
        return [not_used(field, _WHY_UNUSED[field]) for field in given if field not in consulted]

    def _refusal(self, field: str, allowed: str) -> InputError:
        fact = f"{getattr(self, field)!r} is not allowed."
        return InputError(field, fact, f"${field} must be {allowed}.")
