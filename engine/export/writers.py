"""The kinds of file that a document can be saved as. The window adds PDF."""

from collections.abc import Callable
from pathlib import Path

from engine.export.document import Document
from engine.export.html import document_html
from engine.export.spreadsheet import document_csv
from engine.export.text import document_text, json_text
from engine.model import InputError

Writer = Callable[[Document], str]
WRITERS: dict[str, Writer] = {
    "html": document_html,
    "txt": document_text,
    "csv": document_csv,
    "json": lambda document: json_text(document.data),
}
"""The writer for each suffix of a file."""


def writer_for(path: Path) -> Writer:
    """Return the writer for a file's suffix, or refuse the suffix."""
    if writer := WRITERS.get(path.suffix.lower()[1:]):
        return writer
    suffixes = ", ".join(f".{suffix}" for suffix in WRITERS)
    raise InputError("report", f"report must end in {suffixes}. The window saves a PDF.")
