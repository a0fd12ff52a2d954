"""Curves of one parameter, such as time or frequency, in several frames under one cursor."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter

from engine.model import Floats
from moot_gui.plots.canvas import Canvas
from moot_gui.plots.marks import line_pen, paint_note, paint_symbol
from moot_gui.theme import Colours

_K = Qt.Key
_KEY_STEPS = {_K.Key_Left: -1, _K.Key_Right: 1, _K.Key_PageUp: -10, _K.Key_PageDown: 10}


@dataclass(frozen=True, eq=False)
class ParametricCurve:
    """A named curve that has a line in each frame, all along the same parameter."""

    name: str
    shape: str
    """One of line, thin and dashes."""
    tone: str
    parameter: Floats
    lines: Sequence[tuple[Floats, Floats]]
    """The x and y of its line in each frame."""

    def at(self, parameter: float) -> list[tuple[float, float]]:
        """Return its place in each frame, or no place beyond its ends."""
        if not self.parameter[0] <= parameter <= self.parameter[-1]:
            return []

        def value(values: Floats) -> float:
            return float(np.interp(parameter, self.parameter, values))

        return [(value(x), value(y)) for x, y in self.lines]


class CurveView(Canvas):
    """A figure whose first axis is the parameter's. A subclass sets `curves` and words them."""

    def __init__(self, name: str) -> None:
        super().__init__(name, "Point at a plot, or use the arrow keys, to read it.")
        self.curves: Sequence[ParametricCurve] = ()
        self.cursor_at: float | None = None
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
                if frame.x is not self._axes[0]:
                    curve = self.curves[-1]
                    gaps = np.hypot(*(frame.pixels(*curve.lines[number]) - place.toTuple()).T)
                    self.cursor_at = float(curve.parameter[gaps.argmin()])
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = _KEY_STEPS.get(Qt.Key(event.key()))
        if step is None or not self._axes:
            event.ignore()
            return
        share = 0.5 if self.cursor_at is None else float(self._axes[0].share(self.cursor_at))
        self.cursor_at = self._axes[0].value(min(max(share + step / 100, 0), 1))
        self.setAccessibleDescription(self.hover_text)
        self.update()

    def _clear_hover(self) -> None:
        self.cursor_at = None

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
