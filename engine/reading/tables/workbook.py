"""Opening an xlsx workbook, and reading a sheet of it as a table."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from engine.model import InputError, Note, Progress, info, quoted, stage
from engine.reading.names import find
from engine.reading.options import ReadOptions
from engine.reading.tables import limits
from engine.reading.tables.body import find_table
from engine.reading.tables.cells import numeral
from engine.reading.tables.delimited import read_text
from engine.reading.tables.table import BATCH, DataTable, build_grid

if TYPE_CHECKING:
    from python_calamine import CalamineSheet, CalamineWorkbook

T = TypeVar("T")

ZIP_MARK = b"PK\x03\x04"
_DAMAGED = "The workbook is damaged or locked. Open it in a spreadsheet and save it as xlsx or CSV."
_BLOCK = 1_000_000
_DECLARED = re.compile(rb"dimension\s+ref\s*=\s*[\"'](?:\w+:)?([A-Za-z]+)(\d+)")
_COLUMNS = re.compile(rb"\sr\s*=\s*[\"']([A-Za-z]+)")
_ROWS = re.compile(rb"\sr\s*=\s*[\"'][A-Za-z]*(\d+)")
_STRINGS = re.compile(rb"uniqueCount\s*=\s*[\"'](\d+)")


def open_workbook(data: bytes, progress: Progress) -> tuple["CalamineWorkbook", dict[int, str]]:
    """Return the workbook, and the names of its sheets of cells by their numbers from 1."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    _check_size(data, progress)  # opening cannot be stopped
    book = guarded(lambda: CalamineWorkbook.from_filelike(io.BytesIO(data)))
    sheets = enumerate(book.sheets_metadata, 1)
    if names := {n: sheet.name for n, sheet in sheets if sheet.typ == SheetTypeEnum.WorkSheet}:
        return book, names
    raise InputError("file", "The workbook has no sheet of cells.")


def read_workbook(
    data: bytes, sheet: str | int | None, options: ReadOptions, progress: Progress
) -> DataTable:
    """Read one sheet: the one named, or else the first that is long enough to be the data."""
    book, names = open_workbook(data, stage(progress, 0, 0.2))

    def load(name: str) -> "CalamineSheet":
        progress(0.2)
        return guarded(lambda: book.get_sheet_by_name(name))

    name = names[min(names) if sheet is None else find(sheet, names, "sheet", "sheet")]
    notes: tuple[Note, ...] = ()
    if sheet is None and len(names) > 1:
        sizes = {name: _size(load(name)) for name in names.values()}
        name = next(name for name, size in sizes.items() if size >= max(sizes.values()) / 4)
        notes = (sheet_note(name, len(names)),)
    table = _table(load(name), options, stage(progress, 0.3, 1))
    return replace(table, sheets=tuple(names.values()), sheet=name, notes=notes + table.notes)


def sheet_note(name: str, count: int) -> Note:
    fact = f"Read sheet {quoted(name)} of {count}."
    return info("sheet-guessed", fact, "sheet", "Choose another with $sheet.")


def has_text_numbers(rows: Iterable[Iterable[object]]) -> bool:
    """Whether any cell holds a number as text, and so with a decimal mark of its own."""
    return any(isinstance(cell, str) and numeral(cell.strip()) for row in rows for cell in row)


def guarded(call: Callable[[], T]) -> T:
    """Call the library, and refuse the workbook if that fails."""
    try:
        return call()
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the library is not an Exception
        raise InputError("file", _DAMAGED) from None


def _size(sheet: "CalamineSheet") -> int:
    """Estimate how many rows hold something other than text."""
    if sheet.start is None:
        return 0
    rows = guarded(lambda: sheet.to_python(nrows=200))
    valued = sum(
        any(not isinstance(cell, str) or cell[:1].isdigit() for cell in row) for row in rows
    )
    return sheet.height * valued // max(len(rows), 1)


def _table(sheet: "CalamineSheet", options: ReadOptions, progress: Progress) -> DataTable:
    if sheet.start is None:
        raise InputError("sheet", f"Sheet {quoted(sheet.name)} is empty.", "Set $sheet to another.")
    batches = _batches(sheet, stage(progress, 0, 0.8))
    if sheet.width == 1:  # delimited text that was opened as one column
        text = "\n".join(row[-1] for rows in batches for row in rows)
        return read_text(text, options, stage(progress, 0.8, 1))
    table = find_table(build_grid(batches, sheet.width), options, stage(progress, 0.8, 1))
    marked = options.decimal and has_text_numbers(sheet.iter_rows())
    return replace(table, consulted=("decimal",) if marked else ())


def _batches(sheet: "CalamineSheet", progress: Progress) -> Iterator[list[list[str]]]:
    rows = guarded(sheet.iter_rows)
    done, size = 0, max(BATCH // sheet.width, 1)
    while batch := guarded(lambda: list(islice(rows, size))):
        progress(done / (sheet.total_height + 1))
        done += len(batch)
        yield [[_text(cell) for cell in row] for row in batch]


def _text(cell: object) -> str:
    if isinstance(cell, float):
        text = repr(cell).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." else text  # 1.234 could pass for thousands
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(cell)


def _check_size(data: bytes, progress: Progress) -> None:
    """Refuse an archive that is no workbook, unpacks past the limit, or spans too many cells."""
    size = 0
    columns = rows = 1
    for start, block, total in _unpack(data):
        progress(size / max(total, 1))
        size += len(block)
        if start:
            columns = rows = 1
        declared = _DECLARED.findall(block) if start else []
        letters = {*_COLUMNS.findall(block), *(letter for letter, _ in declared)}
        digits = {*_ROWS.findall(block), *(digit for _, digit in declared)}
        columns = max(columns, *map(_column_number, letters), 1)
        rows = max(rows, *(int(digit[:12]) for digit in digits), 1)
        if rows * columns > limits.MOST_SHEET_CELLS:
            limit = f"the limit of {limits.MOST_SHEET_CELLS / 1e6:g} million cells"
            fact = f"A sheet spans {rows} rows and {columns} columns, over {limit}."
            raise InputError("file", f"{fact} Copy the data to a new workbook, or save it as CSV.")
        limits.check_shape(rows)
        if any(int(count[:12]) > limits.MOST_SHEET_CELLS for count in _STRINGS.findall(block)):
            raise InputError("file", _DAMAGED)


def _unpack(data: bytes) -> Iterator[tuple[bool, bytes, int]]:
    """Yield overlapping blocks of each part, as (is its first, block, total size of all)."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            total = sum(part.file_size for part in archive.infolist())
            limits.check_bytes(total, "The unpacked workbook")
            if "xl/workbook.xml" not in map(str.lower, archive.namelist()):
                fact = "The file is an archive but not an xlsx workbook."
                raise InputError("file", fact, "Save it as xlsx or CSV.")
            for part in archive.infolist():
                # Reading to the end also proves the declared size, by the checksum.
                with archive.open(part) as stream:
                    tail = b""
                    while block := stream.read(_BLOCK):
                        if not part.filename.startswith("xl/media"):
                            yield not tail, tail + block, total
                        tail = block[-64:]
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError):
        raise InputError("file", _DAMAGED) from None


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:8].upper():
        number = 26 * number + letter - ord("A") + 1
    return number
