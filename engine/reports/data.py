"""The report without its drawings: for a spreadsheet, for a program, and as plain text."""

from datetime import datetime
from typing import Any

from engine.export.document import Document, Paragraph, Table
from engine.export.html import document_html
from engine.export.json import json_text
from engine.export.spreadsheet import Cell, spreadsheet_csv
from engine.model.version import __version__
from engine.model.wording import table
from engine.reports.content import compose
from engine.reports.record import Record
from engine.reports.sheet import sheet_dict

REPORT_FORMAT = "mootuning-report"
REPORT_FORMAT_VERSION = 1
_CSV_HEAD = ("section", "item", "column", "value", "unit")


def record_json(record: Record) -> str:
    """The keys of `moot tune`, and the record's own."""
    fit, current = record.fit, record.current
    fitted = fit and {"model": fit.model, "fit_percent": fit.fit_percent, "source": fit.source}
    return json_text(
        _header(record.tag, record.remarks, record.time_unit)
        | record.tuning.to_dict()
        | {
            "notes": list(record.warnings),
            "block": sheet_dict(record.sheet)["block"] if record.sheet else None,
            "current": current.to_dict() if current else None,
            "fit": fitted,
        }
    )


def record_html(record: Record) -> str:
    return document_html(compose(record))


def record_csv(record: Record) -> str:
    return document_csv(compose(record))


def record_text(record: Record) -> str:
    return document_text(compose(record))


def method_json(
    method: str, tag: str, remarks: str, time_unit: str, content: dict[str, Any]
) -> str:
    """The saved form of a design method's result: its command's JSON, and the record's keys."""
    return json_text(_header(tag, remarks, time_unit) | {"method": method} | content)


def _header(tag: str, remarks: str, time_unit: str) -> dict[str, Any]:
    return {
        "format": REPORT_FORMAT,
        "format_version": REPORT_FORMAT_VERSION,
        "program_version": __version__,
        "time_unit": time_unit or None,
        "date": datetime.now().astimezone().isoformat(timespec="seconds"),
        "tag": tag,
        "remarks": remarks,
    }


def document_csv(document: Document) -> str:
    """A row for each value and each line of text, in the report's order."""
    header = {
        "Format": REPORT_FORMAT,
        "Format version": str(REPORT_FORMAT_VERSION),
        "Tag": document.tag,
        "Made": document.byline,
    }
    rows: list[list[Cell]] = [["Report", name, "", text, ""] for name, text in header.items()]
    for section in document.sections:
        for part in section.parts:
            if isinstance(part, Table):
                rows += [[section.title, *row] for row in _values(part)]
            elif isinstance(part, Paragraph) and section.title != "Responses":
                rows += [[section.title, "", "", line, ""] for line in part.text.splitlines()]
    return spreadsheet_csv([_CSV_HEAD, *rows])


def document_text(document: Document) -> str:
    lines = [document.title, document.byline]
    for section in (each for each in document.sections if each.title != "Responses"):
        lines += ["", section.title]
        for part in section.parts:
            if isinstance(part, Table):
                rows = [part.head, *part.texts] if part.head else part.texts
                lines += [f"  {line}" for line in table(rows)]
            elif isinstance(part, Paragraph):
                lines += [f"  {line}" for line in part.text.splitlines()]
    return "\n".join(lines) + "\n"


def _values(part: Table) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for name, *others in part.rows:
        values = (cell if isinstance(cell, str) else cell.value for cell in others)
        cells: dict[str, Cell] = dict(zip(part.head[1:] or [""], values, strict=True))
        unit = cells.pop("Unit", "")
        cells.pop("Meaning", None)
        rows += [[str(name), column, value, unit] for column, value in cells.items()]
    return rows
