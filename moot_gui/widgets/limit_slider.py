"""The slider for the limit on one cost."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QFocusEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSlider

from moot_gui import theme

STEPS = 100
_INSET = 11
_HANDLE = 7.0


class LimitSlider(QSlider):
    """A slider from 0, the best that a cost can be, to 1, no limit.

    The track is hatched up to `reach`, where the limit cannot be met, and a pointer under it
    shows `attained`, where the tuning stands.
    """

    moved = Signal(float)
    finished = Signal()
    """A drag, or a run of keys, has ended."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.reach = 0.0
        self.attained: float | None = None
        self._grip = 0.0
        self.setRange(0, STEPS)
        self.setPageStep(STEPS // 10)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.valueChanged.connect(lambda value: self.moved.emit(value / STEPS))
        self.sliderReleased.connect(self.finished)

    def show_state(self, limit: float, reach: float, attained: float | None) -> None:
        self.blockSignals(True)
        self.setValue(round(limit * STEPS))
        self.blockSignals(False)
        if (reach, attained) != (self.reach, self.attained):
            self.reach, self.attained = reach, attained
            self.update()

    def x_of(self, limit: float) -> float:
        return _INSET + min(max(limit, 0), 1) * (self.width() - 2 * _INSET)

    def sizeHint(self) -> QSize:
        return QSize(120, 22)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.finished.emit()
            self.setSliderDown(True)
            off_centre = event.position().x() - self.x_of(self.value() / STEPS)
            self._grip = off_centre if abs(off_centre) <= _HANDLE else 0.0
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            share = (event.position().x() - self._grip - _INSET) / (self.width() - 2 * _INSET)
            self.setValue(round(share * STEPS))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.setSliderDown(False)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.finished.emit()
        super().focusOutEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, middle = theme.colours(), self.height() / 2
        accent = QColor(colours.accent if self.isEnabled() else colours.border)
        start, handle = self.x_of(0), self.x_of(self.value() / STEPS)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            track = QColor(colours.border if self.isEnabled() else colours.grid)
            painter.setBrush(track)
            painter.drawRoundedRect(QRectF(start, middle - 2, self.x_of(1) - start, 4), 2, 2)
            if self.isEnabled():
                painter.setBrush(accent)
                painter.drawRoundedRect(QRectF(start, middle - 2, handle - start, 4), 2, 2)
            if self.reach > 0:
                shade = QRectF(start, middle - 5, self.x_of(self.reach) - start, 10)
                painter.fillRect(shade, QColor(colours.warning_fill))
                painter.fillRect(shade, QBrush(QColor(colours.warning), Qt.BrushStyle.BDiagPattern))
            if self.attained is not None:
                x = self.x_of(self.attained)
                painter.setBrush(QColor(colours.text))
                corners = ((x, middle + 4), (x - 4, middle + 10), (x + 4, middle + 10))
                painter.drawConvexPolygon([QPointF(*corner) for corner in corners])
            painter.setPen(QPen(QColor(colours.text) if self.hasFocus() else accent, 2))
            painter.setBrush(accent if self.hasFocus() else QColor(colours.card))
            painter.drawEllipse(QPointF(handle, middle), _HANDLE, _HANDLE)
