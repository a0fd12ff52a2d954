"""Thousands of dots in a millisecond or two."""

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap

from engine.model.arrays import Floats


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
