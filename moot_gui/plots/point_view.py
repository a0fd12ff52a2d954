"""What a front and level diagrams share: points to point at and to pick, and marks among them."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter

from engine.model import Floats
from moot_gui.plots.canvas import Canvas
from moot_gui.plots.marks import LegendEntry, Mark, paint_dots, paint_note, paint_symbol
from moot_gui.theme import Colours

Describe = Callable[[int], str]

_TIP = (
    "Point at a point to read it, and click it to choose it.\n"
    "Or walk with the arrow keys, Page Up, Page Down, Home and End, and press Enter."
)
_REACH, _MARK_REACH = 14, 7
_K = Qt.Key
_STEPS = {_K.Key_Left: -1, _K.Key_Right: 1, _K.Key_PageUp: -10, _K.Key_PageDown: 10}
_STEPS |= {_K.Key_Home: -(10**9), _K.Key_End: 10**9, _K.Key_Down: -1, _K.Key_Up: 1}


class PointView(Canvas):
    """Draws each row of a table in every frame, with one column across and the last one up."""

    picked = Signal(int)
    """Carries the row of the point that was clicked, or that Enter was pressed on."""
    mark_picked = Signal(object)
    """Carries the `Mark` that was clicked. Only those with a text can be."""

    def __init__(self, name: str, diameter: int) -> None:
        super().__init__(name, _TIP)
        self.table: Floats = np.empty((0, 2))
        self.marks: Sequence[Mark] = ()
        self.allowed: NDArray[np.bool_] | None = None
        self.hovered: int | Mark | None = None
        self._describe: Describe = str
        self._diameter, self._frame = diameter, 0
        self._places: Floats | None = None

    def set_marks(self, marks: Sequence[Mark]) -> None:
        """Set the marks, which are drawn in this order. Moving one is cheap."""
        self.marks = marks
        if isinstance(self.hovered, Mark):
            old = (self.hovered.name, *self.hovered.at)
            self.hovered = next((m for m in marks if m.text and (m.name, *m.at) == old), None)
        self._fit()

    def set_allowed(self, allowed: NDArray[np.bool_] | None) -> None:
        """Grey the points that are False here. They can still be picked."""
        self.allowed = allowed
        self.update()

    def place_of(self, index: int, frame: int = 0) -> QPoint:
        """Return where a point is drawn."""
        return QPointF(*self._pixels()[frame, index].tolist()).toPoint()

    def place_of_mark(self, mark: Mark, frame: int = 0) -> QPointF:
        return self.frames[frame].point(mark.at[frame], mark.at[-1])

    @property
    def hover_text(self) -> str:
        if self.hovered is None or self.outdated:
            return ""
        return self.hovered.text if isinstance(self.hovered, Mark) else self._describe(self.hovered)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hover(*self._under(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.mouseMoveEvent(event)
            self._pick()

    def event(self, event: QEvent) -> bool:
        """Hold the tooltip back while it would cover a point's own text."""
        covers = event.type() == QEvent.Type.ToolTip and bool(self.hover_text)
        return covers or super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in (_K.Key_Return, _K.Key_Enter, _K.Key_Space):
            self._pick()
        elif key in _STEPS and len(self.table):
            column = -1 if key in (_K.Key_Up, _K.Key_Down) else self._frame
            stops: list[tuple[int | Mark, float]] = [*enumerate(self.table[:, column].tolist())]
            stops += [(mark, mark.at[column]) for mark in self.marks if mark.text]
            order = [stop for stop, _ in sorted(stops, key=lambda stop: stop[1])]
            start = self._first_stop() if self.hovered is None else self.hovered
            place = next(n for n, stop in enumerate(order) if _same(stop, start)) + _STEPS[key]
            self._hover(order[min(max(place, 0), len(order) - 1)], self._frame)
        else:
            event.ignore()

    def _clear_hover(self) -> None:
        self._hover(None, self._frame)

    def _set_table(self, table: Floats, describe: Describe) -> None:
        self.table, self._describe, self._axes = table, describe, ()
        self.allowed, self.hovered, self._frame = None, None, 0
        self._redraw()
        self._fit()

    def _fit(self) -> None:
        """Bring the axes and the legend up to date."""
        raise NotImplementedError

    def _fitted(self, column: int) -> Floats:
        """Return the values that a column's axis has to show."""
        marks = [mark.at[column] for mark in self.marks if mark.fit]
        return np.concatenate([self.table[:, column], marks]) if len(self.table) else np.empty(0)

    def _mark_keys(self) -> list[LegendEntry]:
        keys = ((m.name, m.shape, m.tone) for m in reversed(self.marks) if m.name)
        return list(dict.fromkeys(keys))

    def _redraw(self) -> None:
        self._places = None
        super()._redraw()

    def _pixels(self) -> Floats:
        """Return each point's place, by frame and then by point."""
        if self._places is None:
            across, up = self.table.T[:-1], self.table[:, -1]
            frames = zip(self.frames, across, strict=True)
            self._places = np.array([frame.pixels(x, up) for frame, x in frames])
        return self._places

    def _first_stop(self) -> int:
        """Return the point nearest to the last mark, which is the one on top."""
        if not self.marks:
            return 0
        place = self.place_of_mark(self.marks[-1], self._frame)
        return int(np.hypot(*(self._pixels()[self._frame] - place.toTuple()).T).argmin())

    def _under(self, place: QPointF) -> tuple[int | Mark | None, int]:
        if not self.frames:
            return None, 0
        gaps = np.linalg.norm(self._pixels() - place.toTuple(), axis=2)
        frame, index = (int(n) for n in np.unravel_index(gaps.argmin(), gaps.shape))
        found: tuple[int | Mark | None, int] = (index, frame) if gaps.min() <= _REACH else (None, 0)
        least = min(_MARK_REACH, gaps.min() + 2)
        for number in (n for n, f in enumerate(self.frames) if f.box.contains(place)):
            for mark in (mark for mark in self.marks if mark.text):
                gap = self._shown_at(mark, number) - place
                if (distance := math.hypot(gap.x(), gap.y())) <= least:
                    least, found = distance, (mark, number)
        return found

    def _shown_at(self, mark: Mark, frame: int) -> QPointF:
        """Return a mark's place, or where the line to it leaves the axes."""
        place, box = self.place_of_mark(mark, frame), self.frames[frame].box
        if box.contains(place):
            return place
        away = place - box.center()
        beyond = max(abs(away.x()) / box.width(), abs(away.y()) / box.height()) * 2
        return box.center() + away * (1 / beyond - 7 / math.hypot(away.x(), away.y()))

    def _hover(self, hovered: int | Mark | None, frame: int) -> None:
        if not _same(hovered, self.hovered) or frame != self._frame:
            self.hovered, self._frame = hovered, frame
            self.setAccessibleDescription(self.hover_text)
            hand = isinstance(hovered, int) and not self.outdated
            Shape = Qt.CursorShape
            self.setCursor(Shape.PointingHandCursor if hand else Shape.ArrowCursor)
            self.update()

    def _pick(self) -> None:
        if self.hovered is not None and not self.outdated:
            (self.mark_picked if isinstance(self.hovered, Mark) else self.picked).emit(self.hovered)

    def _paint_still(self, painter: QPainter, colours: Colours) -> None:
        paint_dots(painter, self._pixels().reshape(-1, 2), colours.faint, self._diameter)

    def _paint_moving(self, painter: QPainter, colours: Colours) -> None:
        lit = self._pixels() if self.allowed is None else self._pixels()[:, self.allowed]
        paint_dots(painter, lit.reshape(-1, 2), colours.measurement, self._diameter)
        self._paint_marks(painter, colours)
        if not (text := self.hover_text):
            return
        if isinstance(self.hovered, Mark):
            near = self._shown_at(self.hovered, self._frame)
        else:
            places = [QPointF(*place) for place in self._pixels()[:, self.hovered].tolist()]
            near = places[self._frame]
            for place in places:
                paint_symbol(painter, place, "circle", "text", colours)
        paint_note(painter, near, QRectF(self.rect()), text, colours)

    def _paint_marks(self, painter: QPainter, colours: Colours) -> None:
        if not self.marks:
            return
        at = np.array([mark.at for mark in self.marks], dtype=float)
        for number, frame in enumerate(self.frames):
            places = frame.pixels(at[:, number], at[:, -1]).tolist()
            for mark, (x, y) in zip(self.marks, places, strict=True):
                tone = "faint" if mark.faded else mark.tone
                if frame.box.contains(x, y):
                    paint_symbol(painter, QPointF(x, y), mark.shape, tone, colours)
                elif math.isfinite(x + y):
                    edge = self._shown_at(mark, number)
                    angle = math.degrees(math.atan2(y - edge.y(), x - edge.x()))
                    paint_symbol(painter, edge, "arrow", tone, colours, angle)


def _same(one: int | Mark | None, other: int | Mark | None) -> bool:
    return one is other or (isinstance(one, int) and one == other)
