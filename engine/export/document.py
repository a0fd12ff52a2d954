"""The one model of a report: its parts, with no layout. Every string in them is plain text."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from engine.model import Floats

REPORT_FORMAT, REPORT_FORMAT_VERSION = "mootuning-report", 1

WIDTH = 680
"""The width of the text and the drawings, in pixels of 1/96 inch: A4 with margins of 15 mm."""

INK, MUTED, RULE, GRID = "#1a222c", "#566270", "#c6cdd6", "#e6e9ee"
ACCENT, SHADE, WARNING_FILL, DANGER_FILL = "#0b63a5", "#f1f4f7", "#fff3d6", "#ffdcd9"
LABEL_SIZE = 10

# Control codes, halves of surrogate pairs, and the marks that reverse the text round them.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff]"
)


def printable(text: str) -> str:
    r"""Return text that any format can hold, with plain line ends.

    >>> printable("a\r\nb\tc")
    'a\nb c'
    """
    return _UNPRINTABLE.sub("\ufffd", "\n".join(text.splitlines()).replace("\t", " "))


class Number(NamedTuple):
    """A value and how it is shown."""

    value: float
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["plain", "formula", "aside", "warning", "danger"] = "plain"


@dataclass(frozen=True)
class Table:
    head: tuple[str, ...]
    """The columns' titles; none for a list of names and values."""
    rows: tuple[tuple[str | Number, ...], ...]
    shares: tuple[float, ...] = ()
    """The columns' relative widths. Plain text needs none."""
    strong: int | None = None
    """The column to stress."""

    @property
    def texts(self) -> list[list[str]]:
        return [[c if isinstance(c, str) else c.text for c in row] for row in self.rows]


class Stroke(NamedTuple):
    points: Floats
    """Rows (x, y), from the top left corner."""
    colour: str
    width: float = 0.7
    dashes: tuple[float, ...] = ()


class Label(NamedTuple):
    x: float
    y: float
    """The height of the baseline."""
    text: str
    anchor: Literal["start", "middle", "end"] = "start"
    bold: bool = False


@dataclass(frozen=True, eq=False)
class Drawing:
    description: str
    height: float
    marks: tuple[Stroke | Label, ...]


Part = Paragraph | Table | Drawing


@dataclass(frozen=True)
class Section:
    title: str
    parts: tuple[Part, ...]

    @property
    def written_parts(self) -> list[Paragraph | Table]:
        """The parts without the drawings and their captions."""
        pairs = zip((None, *self.parts), self.parts, strict=False)
        return [
            part
            for before, part in pairs
            if isinstance(part, Table)
            or (isinstance(part, Paragraph) and not isinstance(before, Drawing))
        ]


@dataclass(frozen=True)
class Document:
    sections: tuple[Section, ...]
    tag: str = ""
    byline: str = ""
    data: Mapping[str, Any] = field(default_factory=dict)
    """The same content for a program: the report's JSON."""

    @classmethod
    def of(cls, sections: Mapping[str, Sequence[Part]]) -> "Document":
        """Make a document from the parts under each title. Empty sections are left out."""
        return cls(
            tuple(Section(title, tuple(parts)) for title, parts in sections.items() if parts)
        )

    @property
    def title(self) -> str:
        return f"Tuning report: {self.tag}" if self.tag else "Tuning report"
