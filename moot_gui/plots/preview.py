"""A sketch of the plant's own step response, to check the model by eye."""

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QTransform
from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.model import Process
from engine.workflow import open_loop_step
from moot_gui import theme
from moot_gui.plots.chart import pen


class OpenLoopPreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._path = QPainterPath()
        self._settles = True
        self._levels = (0.0, 1.0)
        """The heights of the start and the end, from 0 at the top to 1 at the bottom."""
        self.gain_text = self.time_text = ""
        self.setFont(theme.scaled_font(self, 0.9))
        self.setMinimumHeight(48)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self.setAccessibleName("Open-loop step response")
        self.setToolTip("The measurement after a step of 1 in the output, with no controller.")

    def set_plant(self, plant: Process, time_unit: str) -> None:
        time, measurement = open_loop_step(plant)
        self._settles = not plant.factors().integrating
        final = plant.gain if self._settles else float(f"{measurement[-1]:.3g}")
        top, bottom = max(measurement.max(), final), min(measurement.min(), final)
        across = (time - time[0]) / (time[-1] - time[0])
        self._path = pg.arrayToQPath(across, (top - measurement) / (top - bottom), connect="all")
        self._levels = (top / (top - bottom), (top - final) / (top - bottom))
        end = float(f"{time[-1]:.3g}")
        self.gain_text, self.time_text = f"{final:.5g}", f"{end:g} {time_unit}"
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(140, 70)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, metrics, Align = theme.colours(), self.fontMetrics(), Qt.AlignmentFlag
        margin = metrics.horizontalAdvance(self.gain_text) + 5
        box = QRectF(self.rect()).adjusted(margin, 7, -1, -metrics.height() - 3)
        start, end = (box.top() + level * box.height() for level in self._levels)
        marks = [(self.gain_text, end)] + [("0", start)] * int(abs(end - start) > metrics.ascent())
        with QPainter(self) as painter:
            painter.setPen(QColor(colours.muted))
            for text, y in marks:
                x = margin - 4 - metrics.horizontalAdvance(text)
                painter.drawText(QPointF(x, y + metrics.capHeight() / 2), text)
            footer = QRectF(self.rect()).adjusted(margin, 0, 0, 0)
            if metrics.horizontalAdvance(f"open loop  {self.time_text}") <= footer.width():
                painter.drawText(footer, Align.AlignBottom | Align.AlignLeft, "open loop")
            painter.drawText(footer, Align.AlignBottom | Align.AlignRight, self.time_text)
            painter.setPen(pen(colours.border, 1))
            painter.drawLine(QLineF(box.left(), start, box.right(), start))
            if self._settles:
                painter.setPen(pen(colours.border, 1, dashed=True))
                painter.drawLine(QLineF(box.left(), end, box.right(), end))
            else:
                painter.drawLine(QLineF(box.left(), start, box.left(), end))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(colours.measurement, 2))
            to_pixels = QTransform(box.width(), 0, 0, box.height(), box.left(), box.top())
            painter.drawPath(to_pixels.map(self._path))
