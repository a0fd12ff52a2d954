"""A document as plain text, and data as JSON."""

import json
from collections.abc import Mapping
from typing import Any

from engine.export.document import Document, Table
from engine.model import table


def document_text(document: Document) -> str:
    """Write the title, the date and the sections, for a file."""
    return f"{document.title}\n{document.byline}\n\n{sections_text(document)}"


def sections_text(document: Document) -> str:
    """Write the sections alone, for a terminal."""
    blocks = []
    for section in document.sections:
        lines = []
        for part in section.written_parts:
            if isinstance(part, Table):
                lines += table([part.head, *part.texts] if part.head else part.texts)
            else:
                lines += part.text.splitlines()
        if lines:
            blocks.append("\n  ".join([section.title, *lines]))
    return "\n\n".join(blocks) + "\n"


def json_text(content: Mapping[str, Any]) -> str:
    return json.dumps(content, indent=2, allow_nan=False) + "\n"
