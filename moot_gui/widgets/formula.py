"""The plant's transfer function, set as a fraction."""

import re
import textwrap
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QSize
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from engine.model import Process, TransferFunction, polynomial_text
from moot_gui import theme

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_SMALLEST = 0.7
"""A polynomial that would have to shrink further loses its middle terms instead."""


class Formula(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._above = self._exponent = self._below = ""
        self._polynomials = False
        self.setMinimumHeight(round(self.fontMetrics().height() * 2.4))

    def set_plant(self, plant: Process) -> None:
        self._polynomials = isinstance(plant, TransferFunction)
        if isinstance(plant, TransferFunction):
            above, self._below = _polynomial(plant.num), _polynomial(plant.den)
            above = f"({above})" if plant.L and " " in above else above
        else:
            above, factors = f"{plant.gain:g}".replace("-", "−"), plant.factors()
            lags = "".join(f"({lag.real:g}s + 1)" for lag in factors.lags)
            self._below = "s" * factors.integrating + lags
        self._above = above + (" e" if plant.L else "")
        self._exponent = f"−{plant.L:g}s" if plant.L else ""
        self.setAccessibleName(plant.formula())
        self.setToolTip(f"The model as it was understood:\n{textwrap.fill(plant.formula(), 80)}")
        self.update()

    def parts(self) -> tuple[str, str, str]:
        """Return the numerator, the dead time's exponent and the denominator, cut to fit."""
        if not self._polynomials:
            return self._above, self._exponent, self._below
        metrics, room = QFontMetricsF(theme.scaled_font(self, 1.2)), self.width() / _SMALLEST
        above = _abridged(self._above, metrics, room - metrics.horizontalAdvance(self._exponent))
        return above, self._exponent, _abridged(self._below, metrics, room)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 22, self.minimumHeight())

    def paintEvent(self, event: QPaintEvent) -> None:
        top, exponent, bottom = self.parts()
        large, small = theme.scaled_font(self, 1.2), theme.scaled_font(self, 0.9)
        metrics = QFontMetricsF(large)
        top_width, below = metrics.horizontalAdvance(top), metrics.horizontalAdvance(bottom)
        above = top_width + QFontMetricsF(small).horizontalAdvance(exponent)
        half = max(above, below) / 2 + 3
        with QPainter(self) as painter:
            painter.translate(self.width() / 2, self.height() // 2)
            shrink = min(1.0, self.width() / (2 * half))
            painter.setPen(QColor(theme.colours().text))
            painter.drawLine(QPointF(-half * shrink, 0), QPointF(half * shrink, 0))
            painter.scale(shrink, shrink)
            painter.setFont(large)
            painter.drawText(QPointF(-above / 2, -metrics.descent() - 1), top)
            painter.drawText(QPointF(-below / 2, metrics.ascent() + 1), bottom)
            painter.setFont(small)
            painter.drawText(QPointF(top_width - above / 2, -metrics.ascent() * 0.7), exponent)


def _polynomial(coefficients: Sequence[float]) -> str:
    text = re.sub(r"(?<=\d) s", "s", polynomial_text(coefficients)).replace("-", "−")
    return re.sub(r"\^(\d+)", lambda power: power[1].translate(_RAISED), text)


def _abridged(text: str, metrics: QFontMetricsF, room: float) -> str:
    """Shorten a polynomial by whole terms, so that no number is ever cut."""
    *terms, last = re.split(r" (?=[+−] )", text)
    while len(terms) > 1 and metrics.horizontalAdvance(text) > room:
        terms.pop()
        text = " ".join([*terms, "+ …", last])
    return text
