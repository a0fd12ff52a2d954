"""The report's drawings. Curves differ in dash as well as colour, for a printer with one ink."""

from collections.abc import Mapping

import numpy as np

from engine.export.axes import Box, Curve, Pen, legend, plot
from engine.export.document import WIDTH, Drawing, Label
from engine.model import COST_WORDS, Responses
from engine.workflow.kept_trend import KeptTrend

Curves = Mapping[str, Responses]
"""Responses under "new", and perhaps "current" and "pinned"."""

_TUNINGS = {
    "new": Pen("New", "#0072b2", 1.7),
    "current": Pen("Current", "#d55e00", 1.4, (6, 3)),
    "pinned": Pen("Pinned", "#009e73", 1.3, (7, 2.5, 1.5, 2.5)),
}
_SETPOINT = Pen("Setpoint", "#566270", 0.9, (1.5, 2.5))
_DATA, _MODEL = Pen("Measured", "#a3acb7", 0.9), Pen("Model", "#0072b2", 1.7)
_OUTPUT = Pen("Controller output", "#d55e00", 1.2)
_TICK_ROOM = 50
_RIGHT = WIDTH - 20
"""The plots end short of the edge by half of the last time's label."""


def response_drawing(curves: Curves, time_unit: str) -> Drawing:
    """Draw the measurement above the output, for each of the three steps."""
    new = curves["new"]
    span = float(new.time[0]), new.duration
    shown = [(curves[key], pen) for key, pen in _TUNINGS.items() if key in curves]
    marks = legend(_TICK_ROOM, 11, [*(pen for _, pen in shown), _SETPOINT])
    column = _RIGHT / len(COST_WORDS)
    for place, (name, words) in enumerate(COST_WORDS.items()):
        left, width = place * column + _TICK_ROOM, column - _TICK_ROOM
        measured = [Curve(new.time, new.setpoint[name], _SETPOINT)]
        measured += [Curve(each.time, each.measurement[name], pen) for each, pen in shown[::-1]]
        outputs = [Curve(each.time, each.output[name], pen) for each, pen in shown[::-1]]
        marks.append(Label(left, 34, f"{words} step", bold=True))
        marks += plot(Box(left, 54, width, 130), "Measurement", measured, span)
        marks += plot(Box(left, 206, width, 100), _OUTPUT.name, outputs, span, _time(time_unit))
    return Drawing("The simulated responses to the three unit steps", 338, tuple(marks))


def fit_drawing(trend: KeptTrend, time_unit: str) -> Drawing:
    """Draw the model over the data, above the controller's output."""
    time, box = trend.fit_time, Box(_TICK_ROOM, 20, _RIGHT - _TICK_ROOM, 130)
    span = float(time[0]), float(time[-1])
    curves = [Curve(time, trend.fit_pv, _DATA), Curve(time, trend.fit_curve, _MODEL)]
    marks = legend(_RIGHT - 165, 13, [_DATA, _MODEL]) + plot(box, "Measurement", curves, span)
    held = Curve(np.repeat(time, 2)[1:], np.repeat(trend.fit_out, 2)[:-1], _OUTPUT)
    marks += plot(box._replace(top=172, height=60), _OUTPUT.name, [held], span, _time(time_unit))
    return Drawing("The model over the measured trend", 264, tuple(marks))


def _time(time_unit: str) -> str:
    return f"Time ({time_unit})" if time_unit else "Time"
