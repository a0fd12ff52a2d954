"""The responses on the model and on the what-if plant."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from engine.model.numbers import format_number
from moot_gui.analysis.robustness.frequency_view import MODEL, STYLES, WHAT_IF
from moot_gui.analysis.robustness.work import Stress
from moot_gui.plots.curve_view import Curve, CurveView
from moot_gui.plots.frame import Axis, Frame
from moot_gui.state.scales import AxisRange
from moot_gui.theme import Colours

_STEPS = {"Jr": "PV after setpoint +1", "Jdi": "PV after input dist. +1"}


class StepView(CurveView):
    def __init__(self) -> None:
        super().__init__("Responses on the model and on the what-if plant")
        self.stress: Stress | None = None
        self._axes: list[Axis] = []
        self._unit = ""

    def show_loops(self, stress: Stress, unit: str) -> None:
        if (stress is self.stress and unit == self._unit) or stress.model.responses is None:
            return
        self.stress, self._unit = stress, unit
        self.curves = [
            Curve(name, *STYLES[name], r.time, [(r.time, r.measurement[cost]) for cost in _STEPS])
            for name, loop in ((MODEL, stress.model), (WHAT_IF, stress.true))
            if loop and (r := loop.responses)
        ]
        axes = [Axis(f"Time ({unit})", AxisRange(0, stress.model.responses.duration))]
        for number, title in enumerate(_STEPS.values()):
            values = np.concatenate([curve.lines[number][1] for curve in self.curves])
            axes.append(
                Axis.around(title, values, previous=self._axes[number + 1] if self._axes else None)
            )
        if axes != self._axes:
            self._axes, self._along = axes, axes[0]
            self._redraw()
        self._set_keys([(curve.name, curve.shape, curve.tone) for curve in self.curves])
        self.update()

    def _lay_out(self, room: QRectF) -> list[Frame]:
        left, below = self._margins()
        height = max((room.height() - below - 12) / 2, 1)
        box = QRectF(left, room.top(), room.width() - left, height)
        return [
            Frame(box.translated(0, row * (height + 12)), self._axes[0], axis)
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
