"""A front of any two quantities."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from engine.model import Floats
from moot_gui.plots.chart import pen
from moot_gui.plots.frame import PlotArea
from moot_gui.plots.marks import LegendEntry, Mark, area_tint, paint_dots
from moot_gui.plots.point_view import Describe, PointView
from moot_gui.theme import Colours


class FrontView(PointView):
    """Points that can be pointed at and picked, by mouse or keyboard, with named marks."""

    def __init__(self, name: str = "Front", *, log: bool = False) -> None:
        super().__init__(name, 5)
        self.overlays: Mapping[str, Floats] = {}
        self.region: tuple[float, float] | None = None
        self._titles: Sequence[str] = ("", "")
        self._log, self._points_name = log, ""
        self._labelled: list[Mark] = []

    def set_points(
        self, points: ArrayLike, titles: Sequence[str], describe: Describe, name: str = ""
    ) -> None:
        """Set a row (x, y) for each point. `describe` words one, and `name` all in the legend."""
        self._titles, self._points_name = titles, name
        self._set_table(np.reshape(points, (-1, 2)).astype(float), describe)

    def set_overlays(self, overlays: Mapping[str, Floats]) -> None:
        """Set other fronts by label, each drawn as a thin line through its rows (x, y)."""
        self.overlays, self._axes = overlays, ()
        self._fit()

    def set_region(self, corner: tuple[float, float] | None) -> None:
        """Tint all that is below and to the left of `corner`, which may be infinite."""
        self.region = corner
        self._set_keys(self._all_keys())
        self.update()

    def _all_keys(self) -> list[LegendEntry]:
        keys = [(self._points_name, "dot", "measurement")] if self._points_name else []
        region = [("Within the limits", "patch", "accent")] if self.region else []
        return keys + self._mark_keys() + region

    def _fit(self) -> None:
        axes = []
        for column, title in enumerate(self._titles):
            values = [self._fitted(column), *(rows[:, column] for rows in self.overlays.values())]
            axes.append(self._axis_around(column, title, np.concatenate(values), self._log))
        labelled = [mark for mark in self.marks if mark.label]
        if [(m.label, *m.at) for m in labelled] != [(m.label, *m.at) for m in self._labelled]:
            self._labelled = labelled
            self._redraw()
        self._set_axes(axes, self._all_keys())

    def _lay_out(self, room: QRectF) -> list[PlotArea]:
        left, below = self._margins()
        return [PlotArea(room.adjusted(left, 0, 0, -below), *self._axes)] if len(self.table) else []

    def _paint_still(self, painter: QPainter, colours: Colours) -> None:
        frame = self.frames[0]
        frame.paint(painter, colours)
        labels = []
        for label, rows in self.overlays.items():
            painter.strokePath(frame.path(*rows.T), pen(colours.muted, 1.2))
            ends = frame.pixels(*rows.T)[[0, -1]]
            paint_dots(painter, ends, colours.muted, 4)
            labels.append((QPointF(*ends[0].tolist()), label))
        super()._paint_still(painter, colours)
        labels += [(self._shown_at(mark, 0), mark.label) for mark in self._labelled]
        painter.setPen(QColor(colours.muted))
        self._paint_labels(painter, labels)

    def _paint_labels(self, painter: QPainter, labels: list[tuple[QPointF, str]]) -> None:
        """Paint each label on the side of its point where it hides least, if there is room."""
        metrics, room = QFontMetricsF(self.font()), self.frames[0].box.adjusted(0, -6, 12, 0)
        taken: list[QRectF] = []
        spots = [place for place, _ in labels] + [self._shown_at(m, 0) for m in self.marks if m.fit]
        x, y = self._pixels()[0].T
        for place, text in labels:
            # Beside another point, it would be taken for that one's.
            others = [QRectF(s.x() - 11, s.y() - 7, 22, 14) for s in spots if _apart(s, place)]
            w, h = metrics.horizontalAdvance(text) + 1, metrics.ascent()
            sides = [(9, -h / 2), (-w - 9, -h / 2), (-w / 2, -h - 7), (-w / 2, 7)]
            sides += [(6, -h - 3), (6, 3), (-w - 6, -h - 3), (-w - 6, 3)]
            boxes = [QRectF(place.x() + dx, place.y() + dy, w, h) for dx, dy in sides]
            free = [
                b for b in boxes if room.contains(b) and not any(map(b.intersects, taken + others))
            ]
            hidden = [
                ((abs(x - b.center().x()) < w / 2 + 4) & (abs(y - b.center().y()) < h)).sum()
                for b in free
            ]
            if free:
                taken.append(free[int(np.argmin(hidden))])
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
                painter.drawText(taken[-1], flags, text)

    def _paint_moving(self, painter: QPainter, colours: Colours) -> None:
        if self.region:
            frame = self.frames[0]
            corner, box = frame.point(*self.region), frame.box
            area = QRectF(QPointF(box.left() - 1e5, corner.y()), QPointF(corner.x(), 1e5))
            painter.fillRect(area.intersected(box).toRect(), area_tint(colours.accent))
        super()._paint_moving(painter, colours)


def _apart(one: QPointF, other: QPointF) -> bool:
    return (one - other).manhattanLength() > 3
