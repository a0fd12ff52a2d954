"""A pair of axes in pixels."""

import math
from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath

from engine.model import Floats
from moot_gui.plots.chart import pen, tick_text
from moot_gui.state.scales import AxisRange, value_scale
from moot_gui.theme import Colours, fitted_font

_FAR = 2e4
"""The farthest place in pixels: Qt draws badly, or slowly, to any beyond it."""

_STRAY = 0.15
"""The pixels by which a drawn line may stray from its curve."""


@dataclass(frozen=True)
class Axis:
    """An axis with its title. If it is logarithmic, `scale` holds powers of ten."""

    title: str
    scale: AxisRange
    log: bool = False
    step: float = 0.0
    """The distance between ticks, where round numbers will not do."""

    @classmethod
    def around(
        cls, title: str, values: ArrayLike, log: bool = False, previous: "Axis | None" = None
    ) -> "Axis":
        """Return an axis that shows the finite `values`: the previous one, if it still suits."""
        shown = np.ravel(values)
        shown = shown[np.isfinite(shown)]
        shown = np.log10(shown[shown > 0]) if log else shown
        low, high = (float(shown.min()), float(shown.max())) if len(shown) else (0.0, 1.0)
        least = 1e-3 * (1 if log else max(abs(low), abs(high)))
        if high - low < least:
            low, high = low - least, high + least
        same = previous and (previous.title, previous.log) == (title, log)
        kept = previous.scale if previous and same else None
        return cls(title, value_scale(low, high, kept), log)

    def share(self, values: ArrayLike) -> Floats:
        """Return how far along the axis the values are, from 0 to 1."""
        places = np.log10(np.maximum(values, 1e-300)) if self.log else np.asarray(values)
        return (places - self.scale.low) / self.scale.size

    def value(self, share: float) -> float:
        place = self.scale.low + share * self.scale.size
        return 10**place if self.log else place

    def ticks(self, most: int) -> list[float]:
        low, high = self.value(0), self.value(1)
        if self.step:
            counts = range(math.ceil(low / self.step), math.floor(high / self.step) + 1)
            return [count * self.step for count in counts]
        if not self.log or self.scale.size < 0.7:
            return AxisRange(low, high).ticks(most)
        powers = range(math.floor(self.scale.low), math.ceil(self.scale.high) + 1)
        for steps in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
            ticks = [t for p in powers for step in steps if low <= (t := step * 10.0**p) <= high]
            if len(ticks) <= most + 1:
                break
        return ticks[:: math.ceil(len(ticks) / (most + 1)) or 1]


@dataclass(frozen=True)
class PlotArea:
    """A plot's area, `box`, and its two axes, whose numbers and titles are painted around it."""

    box: QRectF
    x: Axis
    y: Axis

    def pixels(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Return the pixels of the points, a row for each."""
        return np.column_stack([self._across(x), self._down(y)])

    def point(self, x: float, y: float) -> QPointF:
        return QPointF(float(self._across(x)), float(self._down(y)))

    def values(self, place: QPointF) -> tuple[float, float]:
        across = (place.x() - self.box.left()) / self.box.width()
        up = (self.box.bottom() - place.y()) / self.box.height()
        return self.x.value(across), self.y.value(up)

    def path(self, x: ArrayLike, y: ArrayLike) -> QPainterPath:
        """Return a path through as few points as keep the line's shape, as wide pens are slow."""
        across, down = self._across(x), self._down(y)
        if len(across) > 2:
            box, places = self.box.adjusted(-9, -9, 9, 9), across + 1j * down
            steps = places[1:] - places[:-1]
            bends, lengths = steps[1:] * steps[:-1].conj(), abs(steps)
            turns = np.where(bends == 0, np.pi, abs(np.arctan2(bends.imag, bends.real)))
            shares = np.sqrt(turns * (lengths[1:] + lengths[:-1]) / (16 * _STRAY))
            needed = shares.cumsum().astype(int)
            sides = (across < box.left()) + 2 * (across > box.right())
            sides += 4 * (down < box.top()) + 8 * (down > box.bottom())
            kept = np.ones(len(across), bool)
            kept[2:-1] = (needed[1:] != needed[:-1]) & (sides[2:-1] == 0)
            crossing = sides[1:] != sides[:-1]
            kept[1:] |= crossing
            kept[:-1] |= crossing
            across, down = across[kept], down[kept]
        path: QPainterPath = pg.arrayToQPath(across, down, connect="all", finiteCheck=False)
        return path

    def paint(
        self, painter: QPainter, colours: Colours, *, left: bool = True, bottom: bool = True
    ) -> None:
        """Paint the grid, with numbers on the sides that are asked for."""
        box, font = self.box, painter.font()
        metrics = QFontMetricsF(font)
        line, digit = metrics.height(), metrics.horizontalAdvance("0")
        longest = max((len(tick_text(tick)) for tick in self.x.ticks(5)), default=1)
        xs = self.x.ticks(max(min(int(box.width() / (digit * (longest + 3))), 8), 2))
        ys = self.y.ticks(max(min(int(box.height() / (1.7 * line)), 7), 2))
        columns = (box.left() + self.x.share(xs) * box.width()).tolist()
        rows = (box.bottom() - self.y.share(ys) * box.height()).tolist()
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(pen(colours.grid, 1))
        painter.drawLines([QLineF(x, box.top(), x, box.bottom()) for x in columns])
        painter.drawLines([QLineF(box.left(), y, box.right(), y) for y in rows])
        painter.setPen(pen(colours.border, 1))
        painter.drawPolyline([box.topLeft(), box.bottomLeft(), box.bottomRight()])
        painter.setPen(QColor(colours.muted))
        centre, widest = Qt.AlignmentFlag.AlignCenter, 0.0
        if bottom:
            for x, text in zip(columns, map(tick_text, xs), strict=True):
                painter.drawText(QRectF(x - 50, box.bottom() + 1, 100, line), centre, text)
            painter.setFont(fitted_font(font, self.x.title, box.width() + 8))
            room = QRectF(box.left() - 20, box.bottom() + line, box.width() + 40, line)
            painter.drawText(room, centre, self.x.title)
        if left:
            painter.setFont(font)
            for y, text in zip(rows, map(tick_text, ys), strict=True):
                widest = max(widest, width := metrics.horizontalAdvance(text))
                painter.drawText(QPointF(box.left() - 4 - width, y + metrics.capHeight() / 2), text)
            painter.setFont(fitted_font(font, self.y.title, box.height() + line))
            painter.translate(max(box.left() - widest - 8 - line, 0), box.bottom() + line)
            painter.rotate(-90)
            painter.drawText(QRectF(0, 0, box.height() + 2 * line, line), centre, self.y.title)
        painter.restore()

    def _across(self, x: ArrayLike) -> Floats:
        return _clamped(self.box.left() + self.x.share(x) * self.box.width())

    def _down(self, y: ArrayLike) -> Floats:
        return _clamped(self.box.bottom() - self.y.share(y) * self.box.height())


def _clamped(pixels: Floats) -> Floats:
    return np.minimum(np.maximum(pixels, -_FAR), _FAR)
