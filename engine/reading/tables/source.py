"""Opening a file or a pasted block, by what it holds and not by its name."""

from dataclasses import replace
from pathlib import Path

from engine.model.errors import InputError
from engine.model.notes import Note
from engine.model.progress import Progress, silent
from engine.reading.options import ReadOptions
from engine.reading.tables import limits
from engine.reading.tables.decoding import decode
from engine.reading.tables.delimited import read_text
from engine.reading.tables.matlab import is_matlab, read_matlab
from engine.reading.tables.table import DataTable
from engine.reading.tables.workbook import read_workbook

_UNREAD = (
    (b"\xd0\xcf\x11\xe0", "an xls workbook or has a password. Save it as xlsx or CSV, without one"),
    (b"\x1f\x8b", "compressed. Unpack it first"),
    (b"%PDF", "a PDF. Export the data as CSV"),
    ((b"<?xml", b"<html", b"<!doctype", b"<table"), "XML or HTML. Save it as xlsx or CSV"),
)


def read_table(
    source: Path | str,
    *,
    sheet: str | int | None = None,
    options: ReadOptions | None = None,
    progress: Progress | None = None,
) -> DataTable:
    """Read a file, given as a `Path`, or a block of pasted text.

    >>> table = read_table("Loops\\n\\nname;K\\nTIC1;0,6\\nFIC2;1,25")
    >>> [column.name for column in table.columns], table.lines.tolist(), table.decimal
    (['name', 'K'], [4, 5], ',')
    """
    options, progress = options or ReadOptions(), progress or silent
    progress(0.0)
    if isinstance(source, str):
        limits.check_bytes(len(source), "The pasted text")
        text, notes = source.encode("utf-8", "replace").decode(), list[Note]()
    else:
        data = _load(source)
        if data.startswith(b"PK\x03\x04"):
            return read_workbook(data, sheet, options, progress)
        if is_matlab(data, source.suffix.lower()):
            return read_matlab(data, sheet, progress)
        for marks, what in _UNREAD:
            if data.startswith(marks) or data[:20].lower().startswith(marks):
                raise InputError("file", f"The file is {what}.")
        text, notes = decode(data, options.encoding)
        del data
    if sheet not in (None, 1, "1"):
        raise InputError("sheet", "This is text, which has no sheets.", "Leave out $sheet.")
    table = read_text(text, options, progress)
    return replace(table, notes=(*notes, *table.notes))


def _load(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("file", f"{path} is a folder. Choose a file in it.")
        limits.check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            data = file.read(limits.MOST_BYTES + 1)  # a pipe has no size to check first
    except OSError as error:
        raise InputError("file", f"Cannot read {path}: {error.strerror or error}.") from None
    limits.check_bytes(len(data))
    return data
