"""A bar for each goal, which grows from the bad level towards the good one."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from engine.methods.goal import GOAL_KINDS, Attainment
from moot_gui import theme

_MARGIN = 0.3
"""How far the track runs past each level, as a share of the distance between them."""

_UNITS = {"phase": "°", "gain": "", "crossover": "°", "error": " % over its least"}


class Bars(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.found: Attainment | None = None
        self._current = False
        self.setToolTip(
            "How well each goal is met: 0 % at its bad level and 100 % at its good one.\n"
            "The tuning makes the worst of them as good as it can be."
        )
        self.setFixedHeight((self.fontMetrics().height() + 9) * len(GOAL_KINDS) + 6)

    def show_result(self, found: Attainment | None, current: bool) -> None:
        self.found, self._current = found, current
        self.setAccessibleName("; ".join(" ".join(self.words(name)) for name in GOAL_KINDS))
        self.update()

    def words(self, name: str) -> tuple[str, str, str]:
        """Return the goal, the value reached, and how well that meets it."""
        if (found := self.found) is None:
            return GOAL_KINDS[name].words, "", ""
        score = found.score(name)
        verdict = "past good" if score < -0.005 else "past bad" if score > 1.005 else ""
        verdict = verdict or f"{100 * (1 - score):z.0f} % met"
        reached = f"{found.values[name]:.{2 if name == 'gain' else 1}f}{_UNITS[name]}"
        if found.values[name] >= 1000:
            reached = "over 1000" + " %" * (name == "error")
        verdict = verdict if found.goals.levels[name].weight else "left out"
        return GOAL_KINDS[name].words, reached, verdict

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, metrics = theme.colours(), self.fontMetrics()
        step, centred = metrics.height() + 9, Qt.AlignmentFlag.AlignVCenter
        second = metrics.horizontalAdvance(GOAL_KINDS["crossover"].words) + 28
        left = second + metrics.horizontalAdvance(f"100.0{_UNITS['error']}") + 12
        width = self.width() - left - metrics.horizontalAdvance("100 % met") - 32

        def x_of(score: float) -> float:
            return left + width * min(max((1 + _MARGIN - score) / (1 + 2 * _MARGIN), 0.01), 1)

        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for row, name in enumerate(GOAL_KINDS):
                top = 6 + row * step
                painter.setPen(QColor(colours.text if self._current else colours.faint))
                for x, text in zip((12, second, left + width + 12), self.words(name), strict=True):
                    painter.drawText(QRectF(x, top, 400, step - 5), centred, text)
                painter.fillRect(QRectF(left, top, width, step - 5), QColor(colours.grid))
                if self.found is None:
                    continue
                levels, score = self.found.goals.levels[name], self.found.score(name)
                live = self._current and levels.weight
                ink = QColor(colours.output if score > 1.005 else colours.measurement)
                ink = ink if live else QColor(colours.faint)
                ink.setAlphaF(0.5)
                painter.fillRect(QRectF(left, top, x_of(score) - left, step - 5), ink)
                for place, text in ((1, f"bad {levels.bad:g}"), (0, f"good {levels.good:g}")):
                    at = x_of(place)
                    painter.drawLine(QLineF(at, top - 1, at, top + step - 4))
                    painter.drawText(QRectF(at + 5, top, 200, step - 5), centred, text)
