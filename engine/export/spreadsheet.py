"""CSV that a spreadsheet opens as it was meant: numbers as numbers, and text never as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from engine.export.document import REPORT_FORMAT, REPORT_FORMAT_VERSION, Document, Table

Cell = str | float | None

_NUMBER = re.compile(r"[+-]?[0-9]*[.,]?[0-9]+([eE][+-]?[0-9]+)?")
# A spreadsheet that is set to another separator starts a cell after that one too.
_FORMULA = re.compile(r'^(?=\s*[=+\-@＝＋－＠])|(?<=[;,\t\n\r])(?=[ "]*[=@]|"*[+-])')  # noqa: RUF001


def as_text(text: str) -> str:
    """Put an apostrophe before whatever a spreadsheet would compute.

    >>> as_text("=1+1"), as_text("-0,6"), as_text("TIC-101")
    ("'=1+1", '-0,6', 'TIC-101')
    """
    return text if _NUMBER.fullmatch(text) else _FORMULA.sub("'", text)


def spreadsheet_csv(
    rows: Iterable[Sequence[Cell]], separator: str = ",", decimal: str = "."
) -> str:
    """Write rows as CSV. Excel needs a byte-order mark to read UTF-8, so any but ASCII has one."""

    def written(cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return as_text(cell or "")
        if isinstance(cell, bool):
            return str(cell).lower()
        return f"{cell + 0.0:.10g}".replace(".", decimal)

    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=separator, lineterminator="\n")
    writer.writerows(map(written, row) for row in rows)
    text = stream.getvalue().encode(errors="replace").decode()
    return text if text.isascii() else f"\ufeff{text}"


def document_csv(document: Document) -> str:
    """Write a row for each value and each line of text, in the document's order."""
    header = {
        "Format": REPORT_FORMAT,
        "Format version": str(REPORT_FORMAT_VERSION),
        "Tag": document.tag,
        "Made": document.byline,
    }
    rows: list[list[Cell]] = [["Report", name, "", text, ""] for name, text in header.items()]
    for section in document.sections:
        for part in section.written_parts:
            if isinstance(part, Table):
                rows += [[section.title, *row] for row in _values(part)]
            else:
                rows += [[section.title, "", "", line, ""] for line in part.text.splitlines()]
    return spreadsheet_csv([("section", "item", "column", "value", "unit"), *rows])


def _values(part: Table) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for name, *others in part.rows:
        values = (cell if isinstance(cell, str) else cell.value for cell in others)
        cells: dict[str, Cell] = dict(zip(part.head[1:] or [""], values, strict=True))
        unit = cells.pop("Unit", "")
        cells.pop("Meaning", None)
        rows += [[str(name), column, value, unit] for column, value in cells.items()]
    return rows
