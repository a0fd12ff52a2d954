"""Curves of one parameter, such as time or frequency, in several frames under one cursor."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter

from engine.model.arrays import Floats
from moot_gui.plots.canvas import Canvas
from moot_gui.plots.frame import Axis
from moot_gui.plots.marks import line_pen, paint_note, paint_symbol
from moot_gui.theme import Colours

_KEY_STEPS = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_PageUp: -10,
    Qt.Key.Key_PageDown: 10,
}


@dataclass(frozen=True, eq=False)
class ParametricCurve:
    name: str
    shape: str
    """line, thin or dashes."""
    tone: str
    parameter: Floats
    lines: Sequence[tuple[Floats, Floats]]
    """x and y, for each frame."""

    def at(self, parameter: float) -> list[tuple[float, float]]:
        """Its place in each frame; none beyond its ends."""
        if not self.parameter[0] <= parameter <= self.parameter[-1]:
            return []
        places = (
            np.interp(parameter, self.parameter, part) for line in self.lines for part in line
        )
        values = [float(value) for value in places]
        return list(zip(values[::2], values[1::2], strict=True))


class CurveView(Canvas):
    """A subclass lays the frames out, sets `_along` and `curves`, and words the cursor's values."""

    def __init__(self, name: str) -> None:
        super().__init__(name, "Point at a plot, or use the arrow keys, to read it.")
        self.curves: Sequence[ParametricCurve] = ()
        self.cursor_at: float | None = None
        self._along: Axis | None = None
        """The axis of the parameter."""
        self._frame = 0

    @property
    def hover_text(self) -> str:
        return "" if self.cursor_at is None or self.outdated else self._read(self.cursor_at)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place = event.position()
        self.cursor_at = None
        for number, frame in enumerate(self.frames):
            if frame.box.contains(place):
                self._frame, self.cursor_at = number, frame.values(place)[0]
                if frame.x is not self._along:
                    curve = self.curves[-1]
                    gaps = np.hypot(*(frame.pixels(*curve.lines[number]) - place.toTuple()).T)
                    self.cursor_at = float(curve.parameter[gaps.argmin()])
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self.cursor_at = None
        self.update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.leaveEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = _KEY_STEPS.get(Qt.Key(event.key()))
        if step is None or self._along is None:
            event.ignore()
            return
        share = 0.5 if self.cursor_at is None else float(self._along.share(self.cursor_at))
        self.cursor_at = self._along.value(min(max(share + step / 100, 0), 1))
        self.setAccessibleDescription(self.hover_text)
        self.update()

    def _read(self, parameter: float) -> str:
        raise NotImplementedError

    def _paint_curves(
        self, painter: QPainter, colours: Colours, curves: Sequence[ParametricCurve]
    ) -> None:
        for number, frame in enumerate(self.frames):
            painter.setClipRect(frame.box.toRect())
            for curve in curves:
                ink = line_pen(curve.shape, getattr(colours, curve.tone))
                painter.strokePath(frame.path(*curve.lines[number]), ink)
        painter.setClipping(False)

    def _paint_cursor(self, painter: QPainter, colours: Colours) -> None:
        if self.cursor_at is None or not (text := self.hover_text):
            return
        for curve in self.curves:
            for frame, values in zip(self.frames, curve.at(self.cursor_at), strict=False):
                if frame.box.contains(place := frame.point(*values)):
                    paint_symbol(painter, place, "circle", curve.tone, colours)
        box = self.frames[self._frame].box
        left = box.center().x() > self.width() / 2
        corner = QPointF(-14 if left else self.width() + 12, -12)
        paint_note(painter, corner + QPointF(2, 16), QRectF(self.rect()), text, colours)
