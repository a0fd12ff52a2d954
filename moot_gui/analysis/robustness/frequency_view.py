"""The Nyquist plot, beside the Bode and sensitivity plots."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QFontMetricsF, QPainter

from engine.model import format_number
from engine.workflow import CURRENT, PINNED, LoopAnalysis, WhatIfAnalysis
from moot_gui.plots.chart import pen
from moot_gui.plots.curve_view import CurveView, ParametricCurve
from moot_gui.plots.frame import Axis, PlotArea
from moot_gui.plots.marks import area_tint, paint_symbol, paint_words
from moot_gui.state.scales import AxisRange
from moot_gui.theme import Colours

MODEL, WHAT_IF = "On the model", "What if"
STYLES = {
    MODEL: ("line", "measurement"),
    WHAT_IF: ("line", "output"),
    PINNED: ("dashes", "muted"),
    CURRENT: ("thin", "text"),
}
_GAIN = Axis("Loop gain", AxisRange(-1.5, 1.5), log=True)
_PEAKS = (2.2, 3.3, 4.4, 6.6, 11.0)
"""The tops of the sensitivity's axis."""


class FrequencyView(CurveView):
    """The plots in frequency. The marked margins are the what-if loop's, if there is one."""

    def __init__(self) -> None:
        super().__init__("Nyquist, Bode and sensitivity plots")
        self.analysis: WhatIfAnalysis | None = None
        self._others: Mapping[str, LoopAnalysis] = {}
        self._behind: list[ParametricCurve] = []
        self._unit = ""

    def show_loops(
        self, analysis: WhatIfAnalysis, others: Mapping[str, LoopAnalysis], unit: str
    ) -> None:
        if analysis is self.analysis and others == self._others and unit == self._unit:
            return
        if others != self._others:
            self._others, self._behind = others, [_curve(*item) for item in others.items()]
            self._redraw()
        self.analysis, self._unit = analysis, unit
        loops = {MODEL: analysis.model} | ({WHAT_IF: analysis.true} if analysis.true else {})
        own = [_curve(*item) for item in loops.items()]
        self.curves = [*self._behind, *(replace(c, shape="thin") for c in own[:-1]), own[-1]]
        names = [(curve.name, curve.shape, curve.tone) for curve in self.curves]
        keys = [*names[len(others) :], *names[: len(others)], ("Ms circle", "patch", "accent")]
        self._set_axes(self._axes_for([*loops.values()]), keys)

    def _axes_for(self, loops: list[LoopAnalysis]) -> list[Axis]:
        """Return the axes of frequency, phase and sensitivity, which hold still if they can."""
        ends = np.log10([loop.frequency.frequency[[0, -1]] for loop in loops])
        low, high = ends[:, 0].max(), ends[:, 1].min()
        if high - low < 1.5:
            low, high = ends.min(), ends.max()
        scale = self._axes[0].scale if self._axes else None
        if scale is None or max(abs(scale.low - low - 0.15), abs(scale.high - high + 0.15)) > 0.3:
            scale = AxisRange(low + 0.15, high - 0.15)
        top = 90 * math.ceil(max(loop.frequency.phase.max() for loop in loops) / 90)
        peak = max(loop.frequency.sensitivity.max() for loop in loops if loop.evaluation.stable)
        peak = next((p for p in _PEAKS if p > 1.05 * peak), _PEAKS[-1])
        return [
            Axis(f"Frequency (rad/{self._unit})", scale, log=True),
            Axis("Phase (°)", AxisRange(-290, max(top, 0) + 10), step=90),
            Axis("Sensitivity", AxisRange(0, peak)),
        ]

    def _lay_out(self, room: QRectF) -> list[PlotArea]:
        if not self._axes:
            return []
        left, below = self._margins()
        left -= QFontMetricsF(self.font()).horizontalAdvance("0")
        width, height = max(room.width() / 2 - left - 6, 1), max(room.height() - below, 30)
        box, per_unit = QRectF(left, room.top(), width, height), min(width / 3, height / 2.4)
        across, up = width / per_unit, height / per_unit
        real = Axis("Nyquist: real part", AxisRange(-0.55 - across / 2, -0.55 + across / 2))
        frames = [PlotArea(box, real, Axis("Imaginary part", AxisRange(-0.6 * up, 0.4 * up)))]
        along, phase, sensitivity = self._axes
        for row, axis in enumerate((_GAIN, phase, sensitivity)):
            top = room.top() + row * (height + 10) / 3
            box = QRectF(room.right() - width, top, width, (height - 20) / 3)
            frames.append(PlotArea(box, along, axis))
        return frames

    def _paint_still(self, painter: QPainter, colours: Colours) -> None:
        nyquist, gain, phase, sensitivity = self.frames
        for frame in self.frames:
            frame.paint(painter, colours, bottom=frame in (nyquist, sensitivity))
        painter.setPen(pen(colours.faint, 1, dashed=True))
        painter.setClipRect(nyquist.box.toRect())
        painter.drawEllipse(nyquist.point(0, 0), self._pixels(1), self._pixels(1))
        painter.setClipping(False)
        for frame, level in ((gain, 1), (phase, -180), (sensitivity, 1)):
            y = round(frame.point(1, level).y()) + 0.5
            painter.drawLine(QLineF(frame.box.left(), y, frame.box.right(), y))
        self._paint_curves(painter, colours, self._behind)

    def _paint_moving(self, painter: QPainter, colours: Colours) -> None:
        assert self.analysis
        critical = self.frames[0].point(-1, 0)
        if costs := self.analysis.model.evaluation.costs:
            painter.setPen(pen(colours.accent, 1))
            painter.setBrush(area_tint(colours.accent))
            painter.drawEllipse(critical, self._pixels(1 / costs.Ms), self._pixels(1 / costs.Ms))
        paint_symbol(painter, critical, "dot", "text", colours)
        self._paint_curves(painter, colours, self.curves[len(self._behind) :])
        self._paint_margins(painter, colours, self.analysis.true or self.analysis.model)
        self._paint_cursor(painter, colours)

    def _pixels(self, distance: float) -> float:
        return distance * self.frames[0].box.width() / self.frames[0].x.scale.size

    def _paint_margins(self, painter: QPainter, colours: Colours, loop: LoopAnalysis) -> None:
        costs, margins = loop.evaluation.costs, loop.evaluation.margins
        if not (costs and margins):
            return
        edge, phase = loop.phase_gap(margins.crossover)
        bars = [
            (2, margins.crossover, edge, phase, f"Phase margin {margins.phase:.1f}°"),
            (3, loop.peak_frequency, costs.Ms, costs.Ms, f"Ms {costs.Ms:.2f}"),
        ]
        if margins.gain and loop.phase_crossover:
            words = f"Gain margin {margins.gain:.2f}"
            bars.append((1, loop.phase_crossover, 1, 1 / margins.gain, words))
        metrics = QFontMetricsF(self.font())
        for number, frequency, start, end, words in bars:
            frame = self.frames[number]
            foot, head, box = frame.point(frequency, start), frame.point(frequency, end), frame.box
            painter.setClipRect(box.toRect())
            painter.setPen(pen(colours.text, 1.5))
            painter.drawLine(foot, head)
            paint_symbol(painter, head, "dot", "text", colours)
            width = metrics.horizontalAdvance(words)
            x = min(max(foot.x() - width / 2, box.left() + 3), box.right() - width)
            y = foot.y() + metrics.ascent() + 2 if number == 2 else foot.y() - 5
            y = min(max(y, box.top() + metrics.ascent()), box.bottom())
            paint_words(painter, QPointF(x, y), words, colours)
        painter.setClipping(False)

    def _read(self, parameter: float) -> str:
        period = format_number(2 * math.pi / parameter, 3)
        unit = self._unit
        lines = [f"{format_number(parameter, 3)} rad/{unit}, a period of {period} {unit}"]
        for curve in reversed(self.curves):
            if places := curve.at(parameter):
                gain, phase, sensitivity = (y for _, y in places[1:])
                lines.append(
                    f"{curve.name}: gain {format_number(gain, 3)}, phase {phase:.0f}°, "
                    f"sensitivity {format_number(sensitivity, 3)}"
                )
        return "\n".join(lines)


def _curve(name: str, loop: LoopAnalysis) -> ParametricCurve:
    found, w = loop.frequency, loop.frequency.frequency
    lines = (found.real, found.imaginary), (w, found.gain), (w, found.phase), (w, found.sensitivity)
    return ParametricCurve(name, *STYLES[name], w, lines)
