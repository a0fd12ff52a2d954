"""Limits on the size of what is read."""

from engine.model import InputError

MOST_BYTES = 200_000_000
MOST_ROWS = 5_000_000
MOST_COLUMNS = 16_384
MOST_CELLS = 100_000_000
MOST_SHEET_CELLS = 20_000_000
"""A sheet is held as a full rectangle, however few of its cells are filled."""

ADVICE = "Export a shorter time or fewer tags."


def check_bytes(size: int, what: str) -> None:
    """Refuse a size over `MOST_BYTES`."""
    if size > MOST_BYTES:
        raise InputError("file", f"{what} is over the limit of {MOST_BYTES / 1e6:g} MB. {ADVICE}")


def check_shape(rows: int, columns: int = 1, field: str = "file") -> None:
    """Refuse a table that is too long or too wide."""
    for count, most, what in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (rows * columns, MOST_CELLS, "cells"),
    ):
        if count > most:
            limit = f"{most / 1e6:g} million" if most >= 1e6 else most
            raise InputError(field, f"The {field} is over the limit of {limit} {what}. {ADVICE}")
