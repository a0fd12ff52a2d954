"""Painting dots, symbols for the points that have names, their legend, and boxes of text."""

import functools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPen, QPixmap, QPolygonF

from engine.model import Floats
from moot_gui.plots.chart import pen, tint
from moot_gui.theme import Colours, fitted_font

_CORNERS = {
    "square": (4, 45, (5.7,)),
    "diamond": (4, 0, (6.2,)),
    "triangle": (3, -90, (6.5,)),
    "wedge": (3, 90, (6.5,)),
    "star": (10, -90, (7.5, 3.2)),
}
"""The number of corners, the angle of the first, and their distances in turn."""
_RADII = {"dot": 2.5, "circle": 4.5, "ring": 7.5}
LINES = ("line", "thin", "dashes")
_SAMPLE, _GAP = 19, 9

LegendEntry = tuple[str, str, str]
"""An entry of a legend: a name, a shape, and a tone or a colour."""


@dataclass(frozen=True)
class Mark:
    """A point with a name, which the legend gives."""

    name: str
    at: Sequence[float]
    """Its x and y on a front; on level diagrams, a value for each column and then the level."""
    shape: str = "ring"
    """One of ring, circle, square, diamond, triangle, wedge and star."""
    tone: str = "output"
    """One of the theme's colours."""
    label: str = ""
    """The words that are written beside it on a front."""
    text: str = ""
    """The words that are shown while it is pointed at."""
    fit: bool = True
    """Whether the axes stretch to show it. If not, an arrow at the edge may stand for it."""
    faded: bool = False
    """Whether it is drawn grey, as when it is about to move."""


@functools.cache
def _outline(shape: str) -> QPainterPath:
    path = QPainterPath()
    if shape in _RADII:
        path.addEllipse(QPointF(), _RADII[shape], _RADII[shape])
        return path
    if shape == "arrow":
        corners = [(6, 0), (-2, 5), (-2, 1.5), (-9, 1.5), (-9, -1.5), (-2, -1.5), (-2, -5), (6, 0)]
        path.addPolygon(QPolygonF([QPointF(x, y) for x, y in corners]))
        return path
    count, first, radii = _CORNERS[shape]
    polar = [(radii[n % len(radii)], math.radians(first + 360 * n / count)) for n in range(count)]
    path.addPolygon(QPolygonF([QPointF(r * math.cos(a), r * math.sin(a)) for r, a in polar]))
    path.closeSubpath()
    return path


def paint_symbol(
    painter: QPainter, place: QPointF, shape: str, tone: str, colours: Colours, angle: float = 0
) -> None:
    """Paint one of a mark's shapes, or a dot, arrow, patch, swatch or one of `LINES`."""
    ink = getattr(colours, tone, tone)
    painter.save()
    painter.translate(place)
    painter.rotate(angle)
    if shape in LINES:
        painter.setPen(line_pen(shape, ink))
        painter.drawLine(QLineF(-8, 0, 8, 0))
    elif shape == "patch":
        painter.fillRect(QRectF(-7, -5, 14, 10), area_tint(ink))
    elif shape == "swatch":
        painter.setPen(QColor(colours.border))
        painter.setBrush(QColor(ink))
        painter.drawRect(QRectF(-3.5, -5.5, 11, 11))
    elif shape == "ring":
        painter.strokePath(_outline(shape), pen(ink, 2.5))
    else:
        if shape != "dot":
            painter.strokePath(_outline(shape), pen(colours.card, 2))
        painter.fillPath(_outline(shape), QColor(ink))
    painter.restore()


def line_pen(shape: str, colour: str) -> QPen:
    return pen(colour, 2 if shape == "line" else 1, dashed=shape == "dashes")


def area_tint(colour: str) -> QColor:
    """Return the pale tint of a colour that fills an area."""
    return tint(colour, 0.13)


def legend_rows(
    metrics: QFontMetricsF, keys: Iterable[LegendEntry], room: float
) -> list[list[LegendEntry]]:
    rows: list[list[LegendEntry]] = []
    used = math.inf
    for key in keys:
        width = _SAMPLE + metrics.horizontalAdvance(key[0]) + _GAP
        if used + width > room + _GAP:
            rows.append([])
            used = 0
        rows[-1].append(key)
        used += width
    return rows


def paint_legend(
    painter: QPainter, box: QRectF, keys: Iterable[LegendEntry], colours: Colours
) -> None:
    """Paint a centred legend at the bottom of `box`, in as many rows as it needs."""
    metrics = QFontMetricsF(painter.font())
    for up, row in enumerate(reversed(legend_rows(metrics, keys, box.width()))):
        widths = [_SAMPLE + metrics.horizontalAdvance(name) + _GAP for name, _, _ in row]
        x = box.center().x() - (sum(widths) - _GAP) / 2
        y = box.bottom() - (up + 0.5) * metrics.height() - 3
        for (name, shape, tone), width in zip(row, widths, strict=True):
            paint_symbol(painter, QPointF(x + 8, round(y)), shape, tone, colours)
            painter.setPen(QColor(colours.muted))
            painter.drawText(QPointF(x + _SAMPLE, y + metrics.capHeight() / 2), name)
            x += width


def paint_words(painter: QPainter, baseline: QPointF, text: str, colours: Colours) -> None:
    """Paint text on a patch of the background, so that no curve runs through it."""
    box = QFontMetricsF(painter.font()).boundingRect(text).translated(baseline)
    painter.fillRect(box.adjusted(-1, 2, 1, -1).toRect(), tint(colours.card, 0.8))
    painter.setPen(QColor(colours.text))
    painter.drawText(baseline, text)


def paint_note(painter: QPainter, near: QPointF, room: QRectF, text: str, colours: Colours) -> None:
    """Paint a box of text beside a place, and inside `room`."""
    painter.save()
    painter.setFont(fitted_font(painter.font(), max(text.split("\n"), key=len), room.width() - 16))
    size = QFontMetricsF(painter.font()).size(0, text)
    box = QRectF(0, 0, size.width() + 12, size.height() + 8)
    x, y = near.x() + 14, near.y() - 12 - box.height()
    x = x if x + box.width() < room.right() else max(near.x() - 14 - box.width(), room.left() + 1)
    y = y if y > room.top() else min(near.y() + 12, room.bottom() - box.height() - 1)
    box.moveTo(round(x) + 0.5, round(y) + 0.5)
    painter.setPen(QColor(colours.border))
    painter.setBrush(QColor(colours.control))
    painter.drawRoundedRect(box, 4, 4)
    painter.setPen(QColor(colours.text))
    painter.drawText(box.adjusted(6, 4, 0, 0), Qt.AlignmentFlag.AlignLeft, text)
    painter.restore()


def paint_dots(painter: QPainter, places: Floats, colour: str, diameter: int) -> None:
    """Paint dots by copying one small picture to each place, on whole pixels."""
    if not len(places):
        return
    ratio = painter.device().devicePixelRatioF()
    size = round(diameter * ratio)
    fragments = PrimitiveArray(QPainter.PixmapFragment, 10)
    fragments.resize(len(places))
    rows = fragments.ndarray()
    rows[:, :2] = (np.round(places * ratio - size / 2) + size / 2) / ratio
    rows[:, 2:] = 0, 0, size, size, 1 / ratio, 1 / ratio, 0, 1
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    first, count = fragments.drawargs()
    painter.drawPixmapFragments(first, count, _dot(colour, size))
    painter.restore()


def _dot(colour: str, size: int) -> QPixmap:
    picture = QPixmap(size, size)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawEllipse(QRectF(0, 0, size, size))
    return picture
