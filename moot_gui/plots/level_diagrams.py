"""Linked level diagrams (Blasco and others, 2008), for a front of any number of objectives."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from moot_gui.plots.frame import PlotArea
from moot_gui.plots.point_view import Describe, PointView
from moot_gui.theme import Colours

_GAP = 14


class LevelDiagrams(PointView):
    """A small plot for each column of a table. A row is at the same height, its level, in all.


    The plots fill as many rows as suit the widget's shape; 21 of them need about 900 by 400 pixels.
    """

    def __init__(self, name: str = "Level diagrams") -> None:
        super().__init__(name, 4)
        self._titles: Sequence[str] = ("", "")

    def set_points(self, table: ArrayLike, titles: Sequence[str], describe: Describe) -> None:
        """Set a row for each point and a column for each title, the level last. Marks go."""
        self._titles, self.marks = titles, ()
        self._set_table(np.reshape(table, (-1, len(titles))).astype(float), describe)

    def _fit(self) -> None:
        axes = [self._axis_around(n, name, self._fitted(n)) for n, name in enumerate(self._titles)]
        self._set_axes(axes, self._mark_keys())

    def _lay_out(self, room: QRectF) -> list[PlotArea]:
        if not len(self.table):
            return []
        (left, below), count = self._margins(), len(self._titles) - 1

        def size(rows: int) -> tuple[float, float]:
            across = (room.width() - left + _GAP) / math.ceil(count / rows) - _GAP
            return across, (room.height() + 4) / rows - below - 4

        rows = max(range(1, count + 1), key=lambda n: min(size(n)[0], 1.6 * size(n)[1]))
        width, height = (max(side, 1) for side in size(rows))
        frames = []
        for number, axis in enumerate(self._axes[:-1]):
            row, column = divmod(number, math.ceil(count / rows))
            x, y = left + column * (width + _GAP), room.top() + row * (height + below + 4)
            frames.append(PlotArea(QRectF(x, y, width, height), axis, self._axes[-1]))
        return frames

    def _paint_still(self, painter: QPainter, colours: Colours) -> None:
        for frame in self.frames:
            frame.paint(painter, colours, left=frame.box.left() == self.frames[0].box.left())
        super()._paint_still(painter, colours)
