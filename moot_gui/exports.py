"""The kinds of file that an answer can be saved as."""

from collections.abc import Callable
from typing import NamedTuple

from engine import reports  # its names load the methods, so they are looked up late
from engine.export import WRITERS, Document
from engine.workflow import LoopForm
from moot_gui.plots import pictures
from moot_gui.report_pdf import document_pdf
from moot_gui.state.job import Answer
from moot_gui.terms import control

REPORTS: dict[str, tuple[str, str, Callable[[Document], str | bytes]]] = {
    "pdf": ("&PDF", "For the change record, with plots", document_pdf),
    "html": ("&HTML", "The same, as one file for a browser", WRITERS["html"]),
    "txt": ("&text", "The same without plots, to read", WRITERS["txt"]),
    "csv": ("&CSV", "A row for each value, for a spreadsheet", WRITERS["csv"]),
    "json": ("&JSON", "Every value, for a program", WRITERS["json"]),
}
"""The name, the tooltip and the writer of each kind of report, by suffix."""


class Export(NamedTuple):
    text: str
    tip: str
    file_name: str
    kind: str
    """The name of the file type in the dialog."""
    suffix: str
    content: Callable[[Answer, LoopForm], str | bytes]
    shortcut: str = ""


def _report(suffix: str) -> Export:
    words, tip, write = REPORTS[suffix]

    def content(answer: Answer, inputs: LoopForm) -> str | bytes:
        return write(
            reports.report_on(answer.tuning, control, inputs.tag, inputs.notes, answer.curves)
        )

    kind, shortcut = f"Report as {words.replace('&', '')}", "Ctrl+E" * (suffix == "pdf")
    return Export(f"Report as {words}…", tip, "report", kind, suffix, content, shortcut)


EXPORTS = {
    **{suffix: _report(suffix) for suffix in REPORTS},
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
        lambda answer, inputs: reports.responses_csv(answer.curves, inputs.time_unit),
    ),
}  # fmt: skip
