"""Measuring a workbook before it is opened, since opening one cannot be stopped."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator

from engine.model.errors import InputError
from engine.model.progress import Progress
from engine.reading.tables import limits

DAMAGED = "The workbook is damaged or locked. Open it in a spreadsheet and save it as xlsx or CSV."

_BLOCK = 1_000_000
_DECLARED = re.compile(rb"dimension\s+ref\s*=\s*[\"'](?:\w+:)?([A-Za-z]+)(\d+)")
_COLUMNS = re.compile(rb"\sr\s*=\s*[\"']([A-Za-z]+)")
_ROWS = re.compile(rb"\sr\s*=\s*[\"'][A-Za-z]*(\d+)")
_STRINGS = re.compile(rb"uniqueCount\s*=\s*[\"'](\d+)")


def check_workbook(data: bytes, progress: Progress) -> None:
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
            raise InputError(
                "file",
                f"A sheet spans {rows} rows and {columns} columns, over the limit of "
                f"{limits.MOST_SHEET_CELLS / 1e6:g} million cells. Copy the data to a new "
                "workbook, or save it as CSV.",
            )
        limits.check_shape(rows)
        if any(int(count[:12]) > limits.MOST_SHEET_CELLS for count in _STRINGS.findall(block)):
            raise InputError("file", DAMAGED)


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
        raise InputError("file", DAMAGED) from None


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:8].upper():
        number = 26 * number + letter - ord("A") + 1
    return number
