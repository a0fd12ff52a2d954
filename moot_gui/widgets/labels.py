"""Labels that show text as text, never as markup."""

import html

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from moot_gui import theme


def label(
    text: str = "", tone: str = "", *, tip: str = "", wrap: bool = False, of: QWidget | None = None
) -> QLabel:
    """Make a plain label, perhaps `of` a control. `tone` is "muted", "warning" or "error"."""
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setProperty("tone", tone)
    widget.setToolTip(tip)
    if of:
        widget.setBuddy(of)
    return widget


def heading(text: str = "", *, tip: str = "", scale: float = 1) -> QLabel:
    """Make a bold label."""
    widget = label(text, tip=tip)
    widget.setFont(theme.scaled_font(widget, scale, bold=True))
    return widget


def plain_tip(text: str) -> str:
    """Return a tooltip that shows `text` as it is, where Qt might take it for markup."""
    return f"<p style='white-space:pre'>{html.escape(text)}</p>"


class LiveText(QWidget):
    """One line that changes often, with a fainter aside after it.

    Unlike a label it never asks for a new layout, and it shrinks its text rather than cut a digit.
    """

    def __init__(
        self,
        sample: str,
        tip: str = "",
        *,
        scale: float = 1,
        bold: bool = False,
        right: bool = False,
    ) -> None:
        super().__init__()
        self.text, self.aside, self.tone = "", "", "text"
        self._sample, self._right = sample, right
        self.setFont(theme.scaled_font(self, scale, bold=bold))
        self.setToolTip(tip)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def set(self, text: str, aside: str = "", tone: str = "text") -> None:
        """Show the text, in the theme's colour that `tone` names."""
        if (text, aside, tone) != (self.text, self.aside, self.tone):
            self.text, self.aside, self.tone = text, aside, tone
            self.setAccessibleName(text + aside)
            self.update()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(metrics.horizontalAdvance(self._sample), metrics.height())

    def minimumSizeHint(self) -> QSize:
        size = self.sizeHint()
        return QSize(size.width() * 2 // 3, size.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        whole = self.text + self.aside
        font = theme.fitted_font(self.font(), whole, self.width())
        metrics, baseline = QFontMetricsF(font), self.fontMetrics().ascent()
        left = self.width() - metrics.horizontalAdvance(whole) if self._right else 0
        colours = theme.colours()
        with QPainter(self) as painter:
            painter.setFont(font)
            painter.setPen(QColor(getattr(colours, self.tone)))
            painter.drawText(int(left), baseline, self.text)
            if self.aside:
                painter.setPen(QColor(colours.faint if self.tone == "faint" else colours.muted))
                left += metrics.horizontalAdvance(self.text)
                painter.drawText(int(left), baseline, self.aside)
