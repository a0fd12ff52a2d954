"""The drawings of a fractional PID's report."""

import numpy as np

from engine.export.axes import Box, Curve, Pen, legend, plot
from engine.export.document import GRID, RULE, WIDTH, Drawing, Label
from engine.methods.fopid.results import FIGURES, STEPS, TUNINGS, FopidDesign
from engine.model import Floats

RINGS = (0.25, 0.5, 0.75, 1.0)

_PENS = {
    "fopid": Pen(TUNINGS["fopid"], "#0072b2", 1.7),
    "pid": Pen(TUNINGS["pid"], "#d55e00", 1.4, (6, 3)),
    "rule": Pen(TUNINGS["rule"], "#566270", 1.1, (1.5, 2.5)),
}
_TICK_ROOM, _RADIUS = 50, 85


def radar_corners(shares: Floats | float) -> Floats:
    """Return the (x, y) on each figure's spoke. The first points up, and y runs down."""
    angles = 2 * np.pi * np.arange(len(FIGURES)) / len(FIGURES)
    return np.column_stack([shares * np.sin(angles), -shares * np.cos(angles)])


def radar_drawing(found: FopidDesign) -> Drawing:
    centre = np.array([WIDTH / 2, _RADIUS + 42])
    marks = legend(_TICK_ROOM, 11, [_PENS[name] for name in found.tunings])
    for corner, words in zip(radar_corners(_RADIUS), FIGURES.values(), strict=True):
        marks.append(Pen("", GRID, 0.8).stroke(*np.transpose([centre, centre + corner])))
        x, y = (centre + 1.1 * corner).tolist()
        label = Label(x, y + 3, words, "start" if corner[0] > 0 else "end")
        marks.append(label._replace(anchor="middle") if abs(corner[0]) < 1 else label)
    outlines = [(Pen("", RULE if ring == 1 else GRID, 0.8), np.array(ring)) for ring in RINGS]
    outlines += [(_PENS[name], shares) for name, shares in reversed(found.shares.items())]
    for pen, shares in outlines:
        corners = centre + radar_corners(_RADIUS * shares)
        marks.append(pen.stroke(*np.vstack([corners, corners[:1]]).T))
    return Drawing("The five figures, each over its largest", 2 * _RADIUS + 40, tuple(marks))


def responses_drawing(found: FopidDesign, time_unit: str) -> Drawing:
    """Draw the measurement above the output, for each of the two steps."""
    marks = legend(_TICK_ROOM, 11, [_PENS[name] for name in found.tunings])
    column, time = (WIDTH - 20) / len(STEPS), f"Time ({time_unit})" if time_unit else "Time"
    for place, (step, words) in enumerate(STEPS.items()):
        left, width = place * column + _TICK_ROOM, column - _TICK_ROOM
        shown = list(found.curves[step].items())[::-1]
        span = float(shown[0][1].time[0]), found.duration
        measured = [Curve(each.time, each.measurement, _PENS[name]) for name, each in shown]
        outputs = [Curve(each.time, each.output, _PENS[name]) for name, each in shown]
        marks.append(Label(left, 34, words, bold=True))
        marks += plot(Box(left, 54, width, 130), "Measurement", measured, span)
        marks += plot(Box(left, 206, width, 100), "Controller output", outputs, span, time)
    return Drawing("The simulated responses to the two unit steps", 338, tuple(marks))
