"""The map of Ms and stability over errors in gain and dead time."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QKeyEvent, QMouseEvent, QPainter

from engine.workflow import ModelErrors
from moot_gui import theme
from moot_gui.plots.canvas import Canvas
from moot_gui.plots.frame import Axis, PlotArea
from moot_gui.plots.marks import paint_note, paint_symbol
from moot_gui.state.scales import AxisRange

if TYPE_CHECKING:
    from engine.workflow import ErrorMap

_TIP = (
    "The tuning's Ms if the true gain and dead time differ from the model's (the diamond).\n"
    "Click or drag to try a plant; or walk with the arrow keys and press Enter."
)
_BANDS = {"Ms ≤ 1.4": 1.4, "≤ 2": 2.0, "≤ 3": 3.0, "> 3": np.finfo(float).max, "unstable": np.inf}
_FILLS = {
    theme.LIGHT: ("#8fc1e3", "#d3e7f5", "#fdf0c4", "#f5bd7c", "#8b8f97"),
    theme.DARK: ("#2f76a8", "#27475f", "#5f5730", "#9a6224", "#0c0e11"),
}
_K = Qt.Key
_MOVES = {_K.Key_Left: (0, -3), _K.Key_Right: (0, 3), _K.Key_Down: (-3, 0), _K.Key_Up: (3, 0)}


class MapView(Canvas):
    picked = Signal(float, float)
    """Carries a factor on the gain, and a time to add to the dead time."""
    finished = Signal()
    """A drag has ended."""

    def __init__(self) -> None:
        super().__init__("Map of Ms over model errors", _TIP)
        self.map: ErrorMap | None = None
        self.errors = ModelErrors()
        self.hovered: tuple[int, int] | None = None
        self._unit = ""
        self._set_bands()

    def show_map(self, found: "ErrorMap", unit: str) -> None:
        if found is not self.map or unit != self._unit:
            self.map, self._unit, self.hovered = found, unit, None
            self._redraw()

    def show_errors(self, errors: ModelErrors) -> None:
        if errors != self.errors:
            self.errors = errors
            self.update()

    def place_of(self, gain: float, delay: float) -> QPointF:
        return self.frames[0].point(gain, delay)

    @property
    def hover_text(self) -> str:
        if self.map is None or self.hovered is None or self.outdated:
            return ""
        (gain, delay), ms = self._values(*self.hovered), self.map.ms[self.hovered]
        verdict = f"Ms {ms:.2f}" if np.isfinite(ms) else "Unstable"
        return f"Gain × {gain:g}, dead time {delay:+g} {self._unit}\n{verdict}"

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        inside = self.frames and self.frames[0].box.contains(event.position())
        self.hovered = self._cell(*self.frames[0].values(event.position())) if inside else None
        self.update()
        if event.buttons() & Qt.MouseButton.LeftButton:
            self._pick()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.finished.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in (_K.Key_Return, _K.Key_Enter, _K.Key_Space):
            self._pick()
            self.finished.emit()
        elif key in _MOVES and self.map:
            start = self.hovered or self._cell(self.errors.gain, self.errors.delay)
            row, column = np.clip(np.add(start, _MOVES[key]), 0, np.subtract(self.map.ms.shape, 1))
            self.hovered = int(row), int(column)
            self.setAccessibleDescription(self.hover_text)
            self.update()
        else:
            event.ignore()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._set_bands()
        super().changeEvent(event)

    def _clear_hover(self) -> None:
        self.hovered = None

    def _set_bands(self) -> None:
        fills = zip(_BANDS, _FILLS[theme.colours()], strict=True)
        self._set_keys([(name, "swatch", fill) for name, fill in fills])

    def _cell(self, gain: float, delay: float) -> tuple[int, int]:
        assert self.map
        return int(abs(self.map.delays - delay).argmin()), int(abs(self.map.gains - gain).argmin())

    def _values(self, row: int, column: int) -> tuple[float, float]:
        assert self.map
        return float(self.map.gains[column]), float(self.map.delays[row])

    def _pick(self) -> None:
        if self.hovered and not self.outdated:
            self.picked.emit(*self._values(*self.hovered))

    def _lay_out(self, room: QRectF) -> list[PlotArea]:
        if self.map is None:
            return []
        left, below = self._margins()
        left -= QFontMetricsF(self.font()).horizontalAdvance("0")

        def edges(centres: np.ndarray) -> AxisRange:
            half = (centres[-1] - centres[0]) / (len(centres) - 1) / 2
            return AxisRange(float(centres[0] - half), float(centres[-1] + half))

        gain = Axis("True gain ÷ model's gain", edges(np.log10(self.map.gains)), log=True)
        delay = Axis(f"Added dead time ({self._unit})", edges(self.map.delays))
        return [PlotArea(room.adjusted(left, 0, 0, -below), gain, delay)]

    def _paint_still(self, painter: QPainter, colours: theme.Colours) -> None:
        assert self.map
        frame = self.frames[0]
        frame.paint(painter, colours)
        fills = np.array([QColor(fill).rgb() for fill in _FILLS[colours]], np.uint32)
        pixels = fills[np.searchsorted([*_BANDS.values()], self.map.ms[::-1])].tobytes()
        height, width = self.map.ms.shape
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(frame.box, QImage(pixels, width, height, QImage.Format.Format_RGB32))
        model = self.place_of(1, 0)
        paint_symbol(painter, model, "diamond", "text", colours)
        painter.setPen(QColor(colours.text))
        lags = self.errors.lags
        words = "Model" if lags == 1 else f"Model, T × {lags:g}"
        half = painter.fontMetrics().horizontalAdvance(words) / 2
        painter.drawText(model - QPointF(half, 11), words)

    def _paint_moving(self, painter: QPainter, colours: theme.Colours) -> None:
        place = self.place_of(self.errors.gain, self.errors.delay)
        if self.errors != ModelErrors() and self.frames[0].box.contains(place):
            paint_symbol(painter, place, "ring", "output", colours)
        if self.hovered and (text := self.hover_text):
            place = self.place_of(*self._values(*self.hovered))
            paint_symbol(painter, place, "dot", "text", colours)
            paint_note(painter, place, QRectF(self.rect()), text, colours)
