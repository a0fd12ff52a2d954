"""Reading a sheet of an xlsx workbook as a table."""

import datetime
import io
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from engine.model.errors import InputError
from engine.model.notes import Note, info
from engine.model.progress import Progress, stage
from engine.model.wording import quoted
from engine.reading.lookup import find
from engine.reading.options import ReadOptions
from engine.reading.tables.body import find_table
from engine.reading.tables.delimited import read_text
from engine.reading.tables.table import BATCH, DataTable, build_grid
from engine.reading.tables.workbook_size import DAMAGED, check_workbook

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

T = TypeVar("T")


def read_workbook(
    data: bytes, sheet: str | int | None, options: ReadOptions, progress: Progress
) -> DataTable:
    """Read one sheet: the one named, or else the first that is long enough to be the data."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    check_workbook(data, stage(progress, 0, 0.2))
    book = _guarded(lambda: CalamineWorkbook.from_filelike(io.BytesIO(data)))
    names = {
        number: about.name
        for number, about in enumerate(book.sheets_metadata, 1)
        if about.typ == SheetTypeEnum.WorkSheet
    }
    if not names:
        raise InputError("file", "The workbook has no sheet of cells.")

    def load(name: str) -> "CalamineSheet":
        progress(0.2)
        return _guarded(lambda: book.get_sheet_by_name(name))

    notes: tuple[Note, ...] = ()
    if sheet is not None:
        name = names[find(sheet, names, "sheet", "sheet")]
    else:
        name = next(iter(names.values()))
        if len(names) > 1:
            sizes = {name: _size(load(name)) for name in names.values()}
            name = next(name for name, size in sizes.items() if size >= max(sizes.values()) / 4)
            fact = f"Read sheet {quoted(name)} of {len(names)}."
            notes = (info("sheet-guessed", fact, "sheet", "Choose another with $sheet."),)
    table = _table(load(name), options, stage(progress, 0.3, 1))
    return replace(table, sheets=tuple(names.values()), sheet=name, notes=notes + table.notes)


def _guarded(call: Callable[[], T]) -> T:
    try:
        return call()
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the library is not an Exception
        raise InputError("file", DAMAGED) from None


def _size(sheet: "CalamineSheet") -> int:
    """Estimate how many rows hold something other than text."""
    if sheet.start is None:
        return 0
    rows = _guarded(lambda: sheet.to_python(nrows=200))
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
    grid = build_grid(batches, sheet.width)
    return find_table(grid, options, stage(progress, 0.8, 1))


def _batches(sheet: "CalamineSheet", progress: Progress) -> Iterator[list[list[str]]]:
    rows = _guarded(sheet.iter_rows)
    done, size = 0, max(BATCH // sheet.width, 1)
    while batch := _guarded(lambda: list(islice(rows, size))):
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
