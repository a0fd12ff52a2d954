"""Opening a file or a pasted block, by what it holds and not by its name."""

from dataclasses import replace
from pathlib import Path

from engine.model import InputError, Note, Progress, not_used, read_limited, silent
from engine.reading.options import ReadOptions
from engine.reading.tables import limits
from engine.reading.tables.decoding import decode
from engine.reading.tables.delimited import read_text
from engine.reading.tables.matlab import is_matlab, read_matlab
from engine.reading.tables.table import DataTable
from engine.reading.tables.workbook import ZIP_MARK, read_workbook

NO_SHEETS = "This is text, which has no sheets."
_UNREAD = (
    (b"\xd0\xcf\x11\xe0", "an xls workbook or has a password. Save it as xlsx or CSV, without one"),
    (b"\x1f\x8b", "compressed. Unpack it first"),
    (b"%PDF", "a PDF. Export the data as CSV"),
    ((b"<?xml", b"<html", b"<!doctype", b"<table"), "XML or HTML. Save it as xlsx or CSV"),
)


def read_table(
    source: Path | str, sheet: str | int | None, options: ReadOptions, progress: Progress = silent
) -> DataTable:
    """Read a file, given as a `Path`, or a block of pasted text.

    >>> table = read_table("Loops\\n\\nname;K\\nTIC1;0,6\\nFIC2;1,25", None, ReadOptions())
    >>> [column.name for column in table.columns], table.lines.tolist(), table.decimal
    (['name', 'K'], [4, 5], ',')
    """
    progress(0.0)
    if isinstance(source, str):
        limits.check_bytes(len(source), "The pasted text")
        text, notes = source.encode("utf-8", "replace").decode(), list[Note]()
    else:
        data = read_limited(source, limits.MOST_BYTES, limits.ADVICE)
        if data.startswith(ZIP_MARK):
            return read_workbook(data, sheet, options, progress)
        if is_matlab(data, source.suffix.lower()):
            return read_matlab(data, sheet, progress)
        text, notes = text_of(data, options.encoding)
        del data
    if sheet not in (None, 1, "1"):
        raise InputError("sheet", NO_SHEETS, "Leave out $sheet.")
    if sheet is not None:
        notes.append(not_used("sheet", NO_SHEETS))
    table = read_text(text, options, progress)
    consulted = table.consulted if isinstance(source, str) else ("encoding", *table.consulted)
    return replace(table, notes=(*notes, *table.notes), consulted=consulted)


def text_of(data: bytes, encoding: str | None) -> tuple[str, list[Note]]:
    """Decode a file that should hold a table, or refuse it if it is of a kind that is not read."""
    for marks, what in _UNREAD:
        if data.startswith(marks) or data[:20].lower().startswith(marks):
            raise InputError("file", f"The file is {what}.")
    return decode(data, encoding)
