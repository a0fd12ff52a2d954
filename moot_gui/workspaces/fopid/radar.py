"""The five figures of each tuning on five spokes."""

from collections.abc import Mapping

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPolygonF

from engine.methods.fopid import FIGURES, TUNINGS
from engine.model import Floats
from engine.reports import RINGS, radar_corners
from moot_gui.plots.canvas import Canvas
from moot_gui.plots.chart import pen
from moot_gui.plots.frame import Axis, PlotArea
from moot_gui.plots.marks import area_tint, paint_symbol
from moot_gui.theme import Colours
from moot_gui.workspaces.fopid.responses import TONES

SHAPES = {"fopid": "circle", "pid": "square", "rule": "diamond"}
_TIP = "Each figure over its largest among the tunings. Nearer the centre is better."


class Radar(Canvas):
    def __init__(self) -> None:
        super().__init__("Radar chart", _TIP)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.shares: Mapping[str, Floats] = {}

    def show_shares(self, shares: Mapping[str, Floats]) -> None:
        self.shares = shares
        self._set_keys([(TUNINGS[name], SHAPES[name], TONES[name]) for name in shares])
        self._redraw()

    def _lay_out(self, room: QRectF) -> list[PlotArea]:
        metrics = QFontMetricsF(self.font())
        beside = metrics.horizontalAdvance("Setpoint") + 14
        side = max(min(room.width() - 2 * beside, room.height() - 3 * metrics.height()), 20)
        box, axis = QRectF(0, 0, side, side), Axis.around("", [-1, 1])
        box.moveCenter(room.center() + QPointF(6, 0))
        return [PlotArea(box, axis, axis)] if self.shares else []

    def _paint_still(self, painter: QPainter, colours: Colours) -> None:
        box, line = self.frames[0].box, QFontMetricsF(self.font()).height()

        def corners(shares: Floats | float) -> list[QPointF]:
            places = radar_corners(shares * box.width() / 2).tolist()
            return [box.center() + QPointF(*place) for place in places]

        for ring in RINGS:
            painter.setPen(pen(colours.border if ring == 1 else colours.grid, 1))
            painter.drawPolygon(QPolygonF(corners(ring)))
        for corner, words in zip(corners(1.0), FIGURES.values(), strict=True):
            painter.setPen(pen(colours.grid, 1))
            painter.drawLine(box.center(), corner)
            outward = (corner - box.center()) / (box.width() / 2)
            text = words.replace(" ", "\n") if abs(outward.x()) > 0.9 else words
            place = QRectF(0, 0, 200, 2 * line)
            place.moveCenter(corner + QPointF(2.3 * line * outward.x(), 1.1 * line * outward.y()))
            painter.setPen(QColor(colours.text))
            painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)
        painter.setPen(QColor(colours.muted))
        for ring in RINGS[:-1]:
            painter.drawText(corners(ring)[0] + QPointF(4, 4), f"{ring:g}")
        for name in (name for name in TONES if name in self.shares):
            ink, points = getattr(colours, TONES[name]), corners(self.shares[name])
            painter.setPen(pen(ink, 1 if name == "rule" else 2, dashed=name == "pid"))
            painter.setBrush(area_tint(ink) if name == "fopid" else Qt.BrushStyle.NoBrush)
            painter.drawPolygon(QPolygonF(points))
            for point in points:
                paint_symbol(painter, point, SHAPES[name], TONES[name], colours)
