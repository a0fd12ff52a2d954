"""A figure whose still part is painted once and kept."""

from collections.abc import Sequence

from numpy.typing import ArrayLike
from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from moot_gui import theme
from moot_gui.plots.chart import tint
from moot_gui.plots.frame import Axis, PlotArea
from moot_gui.plots.marks import LegendEntry, legend_rows, paint_legend


class Canvas(QWidget):
    """A figure whose subclass lays out its frames, and paints what is still and what moves."""

    def __init__(self, name: str, tip: str) -> None:
        super().__init__()
        self.outdated, self.message = False, ""
        self._keys: Sequence[LegendEntry] = ()
        self._axes: Sequence[Axis] = ()
        self._frames: list[PlotArea] | None = None
        self._still: QPixmap | None = None
        self.setFont(theme.scaled_font(self, 0.95))
        self.setAccessibleName(name)
        self.setToolTip(tip)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumSize(QSize(160, 120))

    def set_outdated(self, outdated: bool) -> None:
        """Fade the figure, which no longer belongs to the inputs, and let nothing be picked."""
        if outdated != self.outdated:
            self.outdated = outdated
            self.update()

    def set_message(self, message: str) -> None:
        """Write words across the figure, such as why it is empty."""
        if message != self.message:
            self.message = message
            self.update()

    @property
    def frames(self) -> list[PlotArea]:
        if self._frames is None:
            metrics, room = QFontMetricsF(self.font()), QRectF(self.rect())
            legend = len(legend_rows(metrics, self._keys, room.width())) * metrics.height()
            self._frames = self._lay_out(room.adjusted(0, 6, -12, -legend - 6))
        return self._frames

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, whole = theme.colours(), QRectF(self.rect())
        still = self._still_picture(colours)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, still)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.frames:
                self._paint_moving(painter, colours)
            if self.outdated:
                painter.fillRect(whole, tint(colours.card, 0.7))
            if self.message:
                painter.setPen(QColor(colours.text))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(whole.adjusted(24, 0, -24, 0), flags, self.message)
            if self.hasFocus():
                painter.setPen(QColor(colours.border))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRoundedRect(whole.adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._redraw()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self._redraw()

    def leaveEvent(self, event: QEvent) -> None:
        self._clear_hover()
        self.update()

    def focusOutEvent(self, event: QEvent) -> None:
        self.leaveEvent(event)

    def _clear_hover(self) -> None:
        """Forget what is pointed at, in a figure that can be pointed at."""

    def _axis_around(self, index: int, title: str, values: ArrayLike, log: bool = False) -> Axis:
        """Return an axis that shows `values`: the present one at `index`, if that still suits."""
        return Axis.around(title, values, log, self._axes[index] if self._axes else None)

    def _set_axes(self, axes: Sequence[Axis], keys: Sequence[LegendEntry]) -> None:
        """Take the axes and the legend, and paint the still part again only if they changed."""
        if axes != self._axes:
            self._axes = axes
            self._redraw()
        self._set_keys(keys)
        self.update()

    def _redraw(self) -> None:
        """Lay the frames out and paint the still part again."""
        self._frames = self._still = None
        self.update()

    def _set_keys(self, keys: Sequence[LegendEntry]) -> None:
        if keys != self._keys:
            self._keys = keys
            self._redraw()

    def _margins(self) -> tuple[float, float]:
        """Return the room for an axis's numbers and title, on the left and below."""
        metrics = QFontMetricsF(self.font())
        return metrics.horizontalAdvance("0.0025") + metrics.height() + 6, 2 * metrics.height() + 2

    def _still_picture(self, colours: theme.Colours) -> QPixmap:
        ratio = self.devicePixelRatioF()
        if self._still is None or self._still.devicePixelRatio() != ratio:
            self._still = QPixmap(self.size() * ratio)
            self._still.setDevicePixelRatio(ratio)
            self._still.fill(QColor(colours.card))
            with QPainter(self._still) as painter:
                painter.setFont(self.font())
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                if self.frames:
                    paint_legend(painter, QRectF(self.rect()), self._keys, colours)
                    self._paint_still(painter, colours)
        return self._still

    def _lay_out(self, room: QRectF) -> list[PlotArea]:
        """Return the frames, or none if there is nothing to show."""
        raise NotImplementedError

    def _paint_still(self, painter: QPainter, colours: theme.Colours) -> None:
        raise NotImplementedError

    def _paint_moving(self, painter: QPainter, colours: theme.Colours) -> None:
        """Paint what changes often, in a figure that has any such part."""
