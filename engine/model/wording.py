"""Small phrases for notes and refusals."""

from collections.abc import Iterable, Sequence


def counted(count: int, noun: str) -> str:
    """Return a count followed by its noun, in the plural unless the count is 1.

    >>> counted(1, "row"), counted(3, "row")
    ('1 row', '3 rows')
    """
    return f"{count} {noun}{'' if count == 1 else 's'}"


def quoted(text: str) -> str:
    """Return text from a file in quotes, shortened and printable."""
    return repr(text if len(text) <= 50 else text[:47] + "...")


def listed(texts: Iterable[str], most: int = 12) -> str:
    """Return the first few of `texts`, quoted, and how many more there are.

    >>> listed("abc", most=2)
    "'a', 'b' and 1 more"
    """
    items = list(texts)
    shown = ", ".join(map(quoted, items[:most]))
    return shown if len(items) <= most else f"{shown} and {len(items) - most} more"


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Return a line of text for each row, with the cells aligned in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
