"""One pair of axes with its curves."""

from collections.abc import Mapping
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPen, QTransform
from PySide6.QtWidgets import QSizePolicy

from engine.model import Floats
from moot_gui.state.scales import AxisRange, value_scale
from moot_gui.theme import Colours

Line = tuple[Floats, Floats]

_NARROW = 170
_LEAD = 0.03
"""The share of the time axis that comes before time 0."""


def tint(colour: str, opacity: float) -> QColor:
    """Return the colour made partly transparent."""
    ink = QColor(colour)
    ink.setAlphaF(opacity)
    return ink


def pen(colour: str, width: float, *, dashed: bool = False, opacity: float = 1.0) -> QPen:
    ink = tint(colour, opacity)
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(ink, width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.BevelJoin)


def tick_text(value: float) -> str:
    return f"{value:.5g}".replace("e+0", "e").replace("e-0", "e-")


class Chart(pg.GraphicsWidget):  # type: ignore[misc]
    """A time plot. Its two axes are separate items, for the figure to lay out.

    The grid and the curves are painted in pixels in one pass, which is several times faster than
    an item for each, serves any scale of gain or time, and gives plain paths in an SVG file.
    """

    def __init__(self, font: QFont) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.left, self.bottom = _axis("left", font), _axis("bottom", font)
        self.time_scale: AxisRange | None = None
        self.value_scale: AxisRange | None = None
        self.cursor_time: float | None = None
        self._paths: dict[str, QPainterPath] = {}
        self._pens: Mapping[str, QPen] = {}
        self._grid_pen = self._cursor_pen = QPen()
        self._columns: list[float] = []
        self._rows: list[float] = []
        self.widthChanged.connect(self._mark_time)

    def set_pens(self, pens: Mapping[str, QPen]) -> None:
        """Set the pen of each curve by name. They are drawn in this order."""
        self._pens = pens
        self.update()

    def apply_theme(self, colours: Colours) -> None:
        self._grid_pen, self._cursor_pen = pen(colours.grid, 1), pen(colours.muted, 1)
        for axis in (self.left, self.bottom):
            axis.setPen(colours.border)
            axis.setTextPen(colours.muted)
        self.update()

    def set_lines(self, lines: Mapping[str, Line], span: float) -> None:
        time_scale = AxisRange(-_LEAD * span, span)
        if time_scale != self.time_scale:
            self.time_scale = time_scale
            self._mark_time()
            self.value_scale = None  # the picture moves anyway, so fit it afresh
        low = min(float(values.min()) for _, values in lines.values())
        high = max(float(values.max()) for _, values in lines.values())
        scale = value_scale(low, high, self.value_scale)
        if scale != self.value_scale:
            self.value_scale, self._rows = scale, _mark(self.left, scale, 6)
        self._paths = {name: _path(line, time_scale, scale) for name, line in lines.items()}
        self.update()

    def _mark_time(self) -> None:
        if self.time_scale:
            most = 7 if self.width() > _NARROW else 4
            self._columns = _mark(self.bottom, self.time_scale, most)

    def set_cursor(self, time: float | None) -> None:
        if time != self.cursor_time:
            self.cursor_time = time
            self.update()

    def time_at(self, x: float) -> float | None:
        """Return the time at a place across the scene, if that is inside the chart."""
        share = (x - self.scenePos().x()) / self.width()
        if self.time_scale is None or not 0 <= share <= 1:
            return None
        return float(self.time_scale.low + share * self.time_scale.size)

    def paint(self, painter: QPainter, *_: Any) -> None:
        width, height = self.width(), self.height()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(self._grid_pen)
        grid = [QLineF(x * width, 0, x * width, height) for x in self._columns]
        grid += [QLineF(0, (1 - y) * height, width, (1 - y) * height) for y in self._rows]
        painter.drawLines(grid)
        if self.cursor_time is not None and self.time_scale:
            x = (self.cursor_time - self.time_scale.low) / self.time_scale.size * width
            painter.setPen(self._cursor_pen)
            painter.drawLine(QLineF(x, 0, x, height))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        to_pixels = QTransform(width, 0, 0, -height, 0, height)
        for name, curve_pen in self._pens.items():
            if name in self._paths:
                painter.setPen(curve_pen)
                painter.drawPath(to_pixels.map(self._paths[name]))

    def boundingRect(self) -> QRectF:
        return QRectF(self.rect()).adjusted(-1, -1, 1, 1)


def _axis(side: str, font: QFont) -> Any:
    axis = pg.AxisItem(side, maxTickLength=0)
    axis.setStyle(tickFont=font, hideOverlappingLabels=False)
    axis.setTicks([[]])
    return axis


def _mark(axis: Any, scale: AxisRange, most: int) -> list[float]:
    """Label an axis, which always runs from 0 to 1, and return where the labels are."""
    ticks = [((t - scale.low) / scale.size, tick_text(t)) for t in scale.ticks(most)]
    axis.setTicks([ticks])
    return [place for place, _ in ticks]


def _path(line: Line, across: AxisRange, up: AxisRange) -> QPainterPath:
    """Return the line as a path in the unit square."""
    x, y = (line[0] - across.low) / across.size, (line[1] - up.low) / up.size
    path: QPainterPath = pg.arrayToQPath(x, y, connect="all", finiteCheck=False)
    return path
