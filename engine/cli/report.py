"""The options that save a report for the change record."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from engine.blocks.sheet import Sheet
from engine.cli.outputs import check_output
from engine.export.document import Document
from engine.export.html import document_html
from engine.model.errors import InputError
from engine.model.files import write_whole
from engine.model.results import Tuning
from engine.reports.content import compose
from engine.reports.data import document_csv, document_text, method_json, record_json
from engine.reports.record import ModelFit, Record

if TYPE_CHECKING:
    from engine.blocks.current import CurrentTuning

_WRITERS = {".html": document_html, ".csv": document_csv, ".txt": document_text}
_FORMATS = (*_WRITERS, ".json")


@dataclass(frozen=True)
class ReportOptions:
    report: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help=f"Save a report: {', '.join(_FORMATS)}."),
    ] = None
    tag: Annotated[str, typer.Option(metavar="TEXT", help="The loop's name in the report.")] = ""

    def check(self, trend: Path | None) -> None:
        """Refuse now what could not be saved after the work."""
        if self.report is None:
            if self.tag:
                raise InputError("report", "--tag needs a --report.")
            return
        if self.report.suffix.lower() not in _FORMATS:
            raise InputError(
                "report", f"report must end in {', '.join(_FORMATS)}. The window saves a PDF."
            )
        check_output(self.report, trend)

    def save(
        self,
        tuning: Tuning,
        time_unit: str,
        sheet: Sheet | None,
        current: "CurrentTuning | None",
        fit: ModelFit | None,
    ) -> None:
        if self.report is None:
            return
        from engine.reports.curves import record_curves

        curves = record_curves(tuning, current)
        record = Record(tuning, time_unit, curves, self.tag, "", sheet, current, fit)
        self._write(compose(record), record_json(record))

    def write(
        self, document: Document, method: str, time_unit: str, content: dict[str, Any]
    ) -> None:
        """Save a design method's report, if one was asked for. `content` is its command's JSON."""
        self._write(document, method_json(method, self.tag, "", time_unit, content))

    def _write(self, document: Document, as_json: str) -> None:
        if self.report:
            writer = _WRITERS.get(self.report.suffix.lower())
            write_whole(self.report, writer(document) if writer else as_json)
