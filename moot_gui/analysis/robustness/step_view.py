"""The responses on the model and on the what-if plant."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from engine.model import format_number
from engine.workflow import WhatIfAnalysis
from moot_gui.analysis.robustness.frequency_view import MODEL, STYLES, WHAT_IF
from moot_gui.plots.curve_view import CurveView, ParametricCurve
from moot_gui.plots.frame import Axis, PlotArea
from moot_gui.state.scales import AxisRange
from moot_gui.theme import Colours

_STEPS = {"Jr": "PV after setpoint +1", "Jdi": "PV after input dist. +1"}


class StepView(CurveView):
    def __init__(self) -> None:
        super().__init__("Responses on the model and on the what-if plant")
        self.analysis: WhatIfAnalysis | None = None
        self._unit = ""

    def show_loops(self, analysis: WhatIfAnalysis, unit: str) -> None:
        if (analysis is self.analysis and unit == self._unit) or analysis.model.responses is None:
            return
        self.analysis, self._unit = analysis, unit
        self.curves = [
            ParametricCurve(
                name, *STYLES[name], r.time, [(r.time, r.measurement[cost]) for cost in _STEPS]
            )
            for name, loop in ((MODEL, analysis.model), (WHAT_IF, analysis.true))
            if loop and (r := loop.responses)
        ]
        axes = [Axis(f"Time ({unit})", AxisRange(0, analysis.model.responses.duration))]
        for number, title in enumerate(_STEPS.values()):
            values = np.concatenate([curve.lines[number][1] for curve in self.curves])
            axes.append(self._axis_around(number + 1, title, values))
        self._set_axes(axes, [(curve.name, curve.shape, curve.tone) for curve in self.curves])

    def _lay_out(self, room: QRectF) -> list[PlotArea]:
        left, below = self._margins()
        height = max((room.height() - below - 12) / 2, 1)
        box = QRectF(left, room.top(), room.width() - left, height)
        return [
            PlotArea(box.translated(0, row * (height + 12)), self._axes[0], axis)
            for row, axis in enumerate(self._axes[1:])
        ]

    def _paint_still(self, painter: QPainter, colours: Colours) -> None:
        for frame in self.frames:
            frame.paint(painter, colours, bottom=frame is self.frames[-1])

    def _paint_moving(self, painter: QPainter, colours: Colours) -> None:
        self._paint_curves(painter, colours, self.curves)
        self._paint_cursor(painter, colours)

    def _read(self, parameter: float) -> str:
        lines = [f"PV at {format_number(parameter)} {self._unit}"]
        for curve in self.curves:
            if places := curve.at(parameter):
                (_, setpoint), (_, load) = places
                lines.append(f"{curve.name}: {setpoint:.4g} (setpoint), {load:.4g} (input dist.)")
        return "\n".join(lines)
