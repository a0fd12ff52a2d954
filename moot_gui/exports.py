"""The kinds of file that an answer can be saved as."""

from collections.abc import Callable
from typing import NamedTuple

from engine.model.results import Responses
from engine.reports.data import record_csv, record_html, record_json, record_text
from engine.reports.record import ModelFit, Record
from engine.reports.text import responses_csv
from engine.workflow.form import LoopForm
from moot_gui.plots import pictures
from moot_gui.report_pdf import record_pdf
from moot_gui.state.job import Answer

_CURVE_NAMES = {"current": "new", "existing": "current", "pinned": "pinned"}


class Export(NamedTuple):
    text: str
    tip: str
    file_name: str
    kind: str
    """The name of the file type in the dialog."""
    suffix: str
    content: Callable[[Answer, LoopForm], str | bytes]
    shortcut: str = ""


def record_of(answer: Answer, inputs: LoopForm) -> Record:
    """The change record. It has the fit only while the plant is still the trend's model."""
    fit = None
    if origin := answer.job.origin:
        fit = ModelFit(origin.model, origin.fit_percent)
        if kept := inputs.trend:
            arrays = kept.fit_time, kept.fit_pv, kept.fit_curve, kept.fit_out
            fit = ModelFit(origin.model, origin.fit_percent, kept.name, *arrays)
    return Record(
        answer.tuning, inputs.time_unit, _named_curves(answer), inputs.tag, inputs.notes,
        answer.sheet, answer.current, fit,
    )  # fmt: skip


def _named_curves(answer: Answer) -> dict[str, Responses]:
    return {_CURVE_NAMES[name]: curve for name, curve in answer.curves.items()}


def _report(
    words: str, tip: str, suffix: str, write: Callable[[Record], str | bytes], shortcut: str = ""
) -> Export:
    return Export(
        f"Report as {words}…", tip, "report", f"Report as {words.replace('&', '')}", suffix,
        lambda answer, inputs: write(record_of(answer, inputs)), shortcut,
    )  # fmt: skip


EXPORTS = {
    "pdf": _report("&PDF", "For the change record, with plots", "pdf", record_pdf, "Ctrl+E"),
    "html": _report("&HTML", "The same, as one file for a browser", "html", record_html),
    "txt": _report("&text", "The same without plots, to read", "txt", record_text),
    "csv": _report("&CSV", "A row for each value, for a spreadsheet", "csv", record_csv),
    "json": _report("&JSON", "Every value, for a program", "json", record_json),
    "png": Export(
        "Plots as P&NG…", "A picture", "responses", "PNG image", "png",
        lambda answer, inputs: pictures.png(answer, inputs.time_unit),
    ),
    "svg": Export(
        "Plots as &SVG…", "A drawing", "responses", "SVG drawing", "svg",
        lambda answer, inputs: pictures.svg(answer, inputs.time_unit),
    ),
    "curves": Export(
        "Plots as CS&V…", "The points of every curve", "responses", "CSV table", "csv",
        lambda answer, inputs: responses_csv(_named_curves(answer), inputs.time_unit),
    ),
}  # fmt: skip
