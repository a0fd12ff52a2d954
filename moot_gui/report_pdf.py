"""The report as an A4 PDF. Its parts are cut into strips, and the strips are dealt onto pages."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QPageSize,
    QPainter,
    QPdfWriter,
    QPen,
    QPolygonF,
    QTextLayout,
    QTextOption,
)

from engine.export import (
    ACCENT,
    DANGER_FILL,
    GRID,
    INK,
    LABEL_SIZE,
    MUTED,
    RULE,
    SHADE,
    WARNING_FILL,
    WIDTH,
    Document,
    Drawing,
    Label,
    Paragraph,
    Part,
    Table,
)
from engine.model import __version__

_MARGIN, _HEIGHT = 57, 990
_SIZE, _LEADING, _INSET = 12, 1.3, 6
_KEPT_WHOLE = 0.55 * _HEIGHT
"""A run of strips that is taller than this may break between any two."""

_FILLS = {"formula": SHADE, "warning": WARNING_FILL, "danger": DANGER_FILL}


@dataclass
class _Strip:
    """A piece that is never cut: a line of text or of a table's row, a drawing, or a gap."""

    height: float
    texts: Sequence[tuple[float, str, QFont]] = ()
    colour: str = INK
    fill: str = ""
    drawing: Drawing | None = None
    heading: list["_Strip"] = field(default_factory=list)
    """What is repeated above it if it starts a page."""


def document_pdf(document: Document) -> bytes:
    """Lay out a document on A4 pages. This needs a `QGuiApplication`, for its fonts."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(96)
    writer.setTitle(document.title)
    writer.setCreator(f"MOOTuning {__version__}")
    pages = _pages(_runs(document))
    with QPainter(writer) as painter:
        for number, strips in enumerate(pages, 1):
            if number > 1:
                writer.newPage()
            painter.resetTransform()
            painter.translate(_MARGIN, _MARGIN)
            _draw_footer(painter, document, f"Page {number} of {len(pages)}")
            for strip in strips:
                _draw(painter, strip)
                painter.translate(0, strip.height)
    return bytes(buffer.data().data())


def _runs(document: Document) -> Iterator[list[_Strip]]:
    """Yield the runs of strips that belong on one page: a part, with its heading or caption."""
    yield _lines(document.title, _font(20, bold=True))
    yield _lines(document.byline, _font(_SIZE), MUTED)
    for section in document.sections:
        run = [_Strip(12), *_lines(section.title, _font(15, bold=True), ACCENT)]
        for part, following in itertools.zip_longest(section.parts, section.parts[1:]):
            run += [_Strip(5), *_strips(part)]
            leads = isinstance(part, Paragraph) and isinstance(following, Table)
            if not (leads or (isinstance(following, Paragraph) and following.style == "aside")):
                yield run
                run = []


def _pages(runs: Iterator[list[_Strip]]) -> list[list[_Strip]]:
    pages: list[list[_Strip]] = [[]]
    used = 0.0
    for run in runs:
        whole = sum(strip.height for strip in run) <= _KEPT_WHOLE
        for piece in [run] if whole else [run[:7], *([strip] for strip in run[7:])]:
            if used + sum(strip.height for strip in piece) > _HEIGHT:
                pages.append(list(piece[0].heading))
                used = sum(strip.height for strip in pages[-1])
            pages[-1] += piece
            used += sum(strip.height for strip in piece)
    return pages


def _strips(part: Part) -> list[_Strip]:
    if isinstance(part, Drawing):
        return [_Strip(part.height, drawing=part)]
    if isinstance(part, Paragraph):
        if fill := _FILLS.get(part.style):
            return _row([part.text], [WIDTH], [False], fill)
        return _lines(part.text, _font(_SIZE), MUTED if part.style == "aside" else INK)
    return _table(part)


def _table(table: Table) -> list[_Strip]:
    widths = [WIDTH * share / sum(table.shares) for share in table.shares]
    head = _row(table.head, widths, [True] * len(widths), SHADE) if table.head else []
    bold = [column == table.strong for column in range(len(widths))]
    rule = _Strip(0.7, fill=GRID)
    body = [strip for row in table.texts for strip in (*_row(row, widths, bold), rule)]
    for strip in body:
        strip.heading = head
    return head + body


def _row(
    cells: Sequence[str], widths: Sequence[float], bold: Sequence[bool], fill: str = ""
) -> list[_Strip]:
    fonts = [_font(_SIZE, bold=each) for each in bold]
    lefts = list(itertools.accumulate(widths[:-1], initial=float(_INSET)))
    columns = map(_wrapped, cells, fonts, (width - 2 * _INSET for width in widths))
    strips = [
        _Strip(_SIZE * _LEADING, list(zip(lefts, line, fonts, strict=True)), fill=fill)
        for line in itertools.zip_longest(*columns, fillvalue="")
    ]
    return [_Strip(1.5, fill=fill), *strips, _Strip(1.5, fill=fill)]


def _lines(text: str, font: QFont, colour: str = INK) -> list[_Strip]:
    height = font.pixelSize() * _LEADING
    return [_Strip(height, [(0, line, font)], colour) for line in _wrapped(text, font, WIDTH)]


def _wrapped(text: str, font: QFont, width: float) -> list[str]:
    option, lines = QTextOption(), []
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    option.setUseDesignMetrics(True)
    for paragraph in text.split("\n"):
        layout, units = QTextLayout(paragraph, font), paragraph.encode("utf-16-le")
        layout.setTextOption(option)
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            start, end = line.textStart(), line.textStart() + line.textLength()
            lines.append(units[2 * start : 2 * end].decode("utf-16-le", "replace"))
        layout.endLayout()
    return lines


def _font(size: int, *, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def _draw(painter: QPainter, strip: _Strip) -> None:
    if strip.fill:
        overlap = 0.5 if strip.height > 1 else 0  # or a viewer shows a seam between two strips
        painter.fillRect(QRectF(0, 0, WIDTH, strip.height + overlap), QColor(strip.fill))
    for left, text, font in strip.texts:
        _write(painter, QPointF(left, font.pixelSize()), text, font, strip.colour)
    for mark in strip.drawing.marks if strip.drawing else ():
        if isinstance(mark, Label):
            _draw_label(painter, mark)
            continue
        pen = QPen(QColor(mark.colour), mark.width)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        if mark.dashes:
            pen.setDashPattern([length / mark.width for length in mark.dashes])
        painter.setPen(pen)
        painter.drawPolyline(QPolygonF([QPointF(x, y) for x, y in mark.points.tolist()]))


def _draw_label(painter: QPainter, label: Label, colour: str = INK) -> None:
    font = _font(LABEL_SIZE, bold=label.bold)
    share = {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
    left = label.x - share * QFontMetricsF(font).horizontalAdvance(label.text)
    _write(painter, QPointF(left, label.y), label.text, font, colour)


def _draw_footer(painter: QPainter, document: Document, page: str) -> None:
    metrics, y = QFontMetricsF(_font(LABEL_SIZE)), _HEIGHT + 28
    room = WIDTH - metrics.horizontalAdvance(f"{document.byline}{page}") - 50
    title = metrics.elidedText(document.title, Qt.TextElideMode.ElideRight, room)
    painter.fillRect(QRectF(0, y - 15, WIDTH, 0.7), QColor(RULE))
    _draw_label(painter, Label(0, y, title), MUTED)
    _draw_label(painter, Label(WIDTH, y, f"{document.byline}      {page}", "end"), MUTED)


def _write(painter: QPainter, baseline: QPointF, text: str, font: QFont, colour: str) -> None:
    painter.setFont(font)
    painter.setPen(QColor(colour))
    painter.drawText(baseline, text)
