"""Measurement above output for each of several steps, with a cursor."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QGraphicsItem

from engine.model import Floats
from moot_gui import theme
from moot_gui.plots.chart import Chart, Line
from moot_gui.plots.text import Caption, Legend
from moot_gui.theme import Colours

SIGNALS = {"measurement": "Measurement (PV)", "output": "Output (OUT)"}
_KEY_STEPS = 100


Trace = Sequence[Floats]
"""One tuning's response to one step: the times, and then each of `SIGNALS`."""


class StepFigure(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    """A figure with a column for each of `steps`, a title by name. A subclass gives the curves.

    It follows the theme on the screen. For a file it is given `colours`, and `headings` on top.
    """

    cursor_moved = Signal()
    NAME, HINT = "Closed-loop responses", "Steps of 1 at time 0. "
    VALUES = "PV {:.4g}   OUT {:.4g}"

    def __init__(
        self, steps: Mapping[str, str], colours: Colours | None = None, headings: Sequence[str] = ()
    ) -> None:
        self._built = False
        super().__init__()
        self._steps, self._fixed_colours = list(steps), colours
        self.span, self.outdated, self._time_unit = 0.0, False, ""
        self._traces: dict[str, Mapping[str, Trace]] = {}
        self._cursor: tuple[str, float] | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(self.NAME)
        self.setToolTip(f"{self.HINT}Point at a plot, or use the arrow keys, to read it.")
        self._lay_out(steps, headings)
        if colours is None:  # what seldom changes is drawn from a pixmap
            axes = [axis for chart in self.charts.values() for axis in (chart.left, chart.bottom)]
            for item in (*axes, *self._titles, *self._captions):
                item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        self._built = True
        self._apply_theme()

    def readout(self) -> str:
        """Return the values under the cursor, in words."""
        if self._cursor is None or self.outdated or not self._traces:
            return ""
        step, time = self._cursor
        values = {
            name: self.VALUES.format(*(np.interp(time, times, each) for each in signals))
            for name, (times, *signals) in self._traces[step].items()
        }
        return self._read(step, time, values)

    def set_time_unit(self, time_unit: str) -> None:
        self._time_unit = time_unit
        for caption in self._time_captions:
            caption.set_text(f"Time ({time_unit})")

    def set_outdated(self, outdated: bool) -> None:
        """Grey the curves, which no longer belong to the inputs."""
        if outdated != self.outdated:
            self.outdated = outdated
            self._set_pens()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x = self.mapToScene(event.position().toPoint()).x()
        times = ((step, self.charts[step, "output"].time_at(x)) for step in self._steps)
        self._move_cursor(next(((c, max(t, 0.0)) for c, t in times if t is not None), None))

    def leaveEvent(self, event: QEvent) -> None:
        self._move_cursor(None)

    def focusInEvent(self, event: QFocusEvent) -> None:
        if self._cursor is None and self.span:
            self._move_cursor((self._steps[0], self.span / 4))

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._move_cursor(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        along = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()), 0)
        across = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}.get(Qt.Key(event.key()), 0)
        if not (along or across):
            event.ignore()
            return
        step, time = self._cursor or (self._steps[0], 0.0)
        steps = self._steps
        time = min(max(time + along * self.span / _KEY_STEPS, 0.0), self.span)
        self._move_cursor((steps[(steps.index(step) + across) % len(steps)], time))

    def changeEvent(self, event: QEvent) -> None:
        if self._built and event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self._apply_theme()
        super().changeEvent(event)

    def _draw_step(self, step: str, traces: Mapping[str, Trace], setpoint: Line) -> None:
        """Draw the named traces and the setpoint in a step's column, up to the time `span`."""
        self._traces[step] = traces
        measured = {name: (time, pv) for name, (time, pv, _) in traces.items()}
        outputs = {name: (time, out) for name, (time, _, out) in traces.items()}
        self.charts[step, "measurement"].set_lines(measured | {"setpoint": setpoint}, self.span)
        self.charts[step, "output"].set_lines(outputs, self.span)

    def _move_cursor(self, cursor: tuple[str, float] | None) -> None:
        self._cursor = cursor
        for (step, _), chart in self.charts.items():
            chart.set_cursor(cursor[1] if cursor and cursor[0] == step else None)
        self.cursor_moved.emit()

    def _lay_out(self, steps: Mapping[str, str], headings: Sequence[str]) -> None:
        plain, bold = theme.scaled_font(self, 0.95), theme.scaled_font(self, 1, bold=True)
        grid, metrics, top = self.ci.layout, self.fontMetrics(), len(headings)
        grid.setContentsMargins(4, 4, 16, 2)
        grid.setSpacing(0)
        self._titles = [Caption(text, plain if n else bold) for n, text in enumerate(headings)]
        for row, heading in enumerate(self._titles):
            grid.addItem(heading, row, 0, 1, 1 + 2 * len(steps))
            grid.setRowSpacing(row, 12 if row == top - 1 else 0)
        self.legend = Legend(plain)
        grid.addItem(self.legend, top + 5, 0, 1, 1 + 2 * len(steps))
        for row, gap in ((top, 4), (top + 1, 12), (top + 4, 2)):
            grid.setRowSpacing(row, gap)
        self._time_captions = [Caption("", plain) for _ in steps]
        self._captions = [self.legend, *self._time_captions]
        self.labels: dict[str, Caption] = {}
        """The caption of each signal and the title of each step."""
        for row, (signal, words) in enumerate(SIGNALS.items(), top + 1):
            self.labels[signal] = Caption(words, plain, standing=True)
            self._captions.append(self.labels[signal])
            grid.addItem(self.labels[signal], row, 0)
            grid.setRowStretchFactor(row, 1)

        self.charts = {(step, signal): Chart(plain) for step in steps for signal in SIGNALS}
        for place, (step, words) in enumerate(steps.items()):
            column = 2 + 2 * place
            self.labels[step] = Caption(words, bold)
            self._titles.append(self.labels[step])
            grid.addItem(self._titles[-1], top, column)
            for row, signal in enumerate(SIGNALS, top + 1):
                chart = self.charts[step, signal]
                chart.left.setWidth(metrics.horizontalAdvance("-0.0025") + 8)
                chart.setPreferredSize(100, 100)
                grid.addItem(chart.left, row, column - 1)
                grid.addItem(chart, row, column)
            time_axis = self.charts[step, "output"].bottom
            time_axis.setHeight(metrics.height() + 1)
            grid.addItem(time_axis, top + 3, column)
            grid.addItem(self._time_captions[place], top + 4, column)
            grid.setColumnStretchFactor(column, 1)

    def _apply_theme(self) -> None:
        colours = self._fixed_colours or theme.colours()
        self.setBackground(colours.card)
        for captions, colour in ((self._titles, colours.text), (self._captions, colours.muted)):
            for caption in captions:
                caption.colour = colour
                caption.update()
        for chart in self.charts.values():
            chart.apply_theme(colours)
        self._set_pens()

    def _set_pens(self) -> None:
        """Set the pens and the legend."""
        raise NotImplementedError

    def _read(self, step: str, time: float, values: dict[str, str]) -> str:
        """Word the read-out, given the values of each trace at the cursor."""
        raise NotImplementedError
