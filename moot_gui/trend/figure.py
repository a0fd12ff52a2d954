"""The measurement with the models over it, the residual, and the controller's output."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor, QPen
from PySide6.QtWidgets import QFrame

from engine.workflow import DOUBLE_POLE, FIRST_ORDER, INTEGRATING, SECOND_ORDER, Line
from moot_gui import theme
from moot_gui.plots.chart import pen, tint
from moot_gui.plots.text import Caption, Legend
from moot_gui.state.scales import AxisRange, value_scale

MODEL_WORDS = {
    FIRST_ORDER: ("First order", "One lag and a dead time: K e^(-Ls) / (Ts + 1)."),
    SECOND_ORDER: ("Second order", "Two lags, T and aT, and a dead time."),
    INTEGRATING: ("Integrating", "Ramps without end, as a level does. K is a rate."),
    DOUBLE_POLE: ("Double pole", "Two equal lags and a dead time."),
}
_PLOTS = {"measurement": ("Measurement", 5), "residual": ("Residual", 2), "output": ("Output", 2)}
_CURVES = ("setpoint", "measurement", *MODEL_WORDS, "residual", "output")
_DASHES: tuple[list[float], ...] = ([6, 4], [1.5, 3], [8, 3, 1.5, 3], [8, 3, 1.5, 3])


class TrendFigure(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    """Draws lines that are already cut down to its width, and a range that can be dragged."""

    dragged = Signal(float, float)
    released = Signal()

    def __init__(self) -> None:
        self._built = False
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAcceptDrops(False)  # a dropped file is for the dialog
        self.viewport().setAcceptDrops(False)
        self.setAccessibleName("The trend and its models")
        self.setToolTip("Drag either edge of the shaded range to choose what is fitted.")
        self.chosen: str | None = None
        self.outdated = self._placing = False
        self._lines: dict[str, Line] = {}
        self._lay_out()
        self.curves = {name: pg.PlotCurveItem(skipFiniteCheck=True) for name in _CURVES}
        for name, curve in self.curves.items():
            self.plots[name if name in _PLOTS else "measurement"].addItem(curve)
        self.regions = [self._add_region(plot) for plot in self.plots.values()]
        self._built = True
        self._apply_theme()

    def show_lines(
        self, lines: dict[str, Line], span: tuple[float, float], chosen: str | None, outdated: bool
    ) -> None:
        """Draw `lines`: the signals, the models and the chosen one's "residual", by name."""
        changed = [name for name in self.curves if lines.get(name) is not self._lines.get(name)]
        if not changed and (chosen, outdated) == (self.chosen, self.outdated):
            return
        self._lines, self.chosen, self.outdated = lines, chosen, outdated
        for name in changed:
            self.curves[name].setData(*lines.get(name, ([], [])))
        for plot_name, plot in self.plots.items():
            # A model that is far off must not squeeze the data, so only the chosen one counts.
            names = {plot_name, "setpoint", chosen} if plot_name == "measurement" else {plot_name}
            values = [lines[name][1] for name in lines if name in names]
            low = min((float(each.min()) for each in values), default=0)
            scale = value_scale(low, max((float(each.max()) for each in values), default=0))
            plot.setXRange(*span, padding=0.012)
            plot.setYRange(scale.low, scale.high, padding=0)
            most = 7 if plot_name == "measurement" else 4
            ticks = scale.ticks(most) if plot_name in lines else []
            # A label on the edge would touch the next plot's.
            low, high = scale.low + scale.size / 25, scale.high - scale.size / 25
            self._mark(plot_name, [tick for tick in ticks if low < tick < high])
        self._mark("time", AxisRange(*span).ticks(10))
        self._set_pens()

    def show_range(self, start: float, end: float, span: tuple[float, float]) -> None:
        self._placing = True
        for region in self.regions:
            if not _is_held(region):
                region.setBounds(span)
                region.setRegion((start, end))
        self._placing = False

    @property
    def dragging(self) -> bool:
        return any(map(_is_held, self.regions))

    def set_time_unit(self, time_unit: str) -> None:
        self._time_caption.set_text(f"Time from the first row{f' ({time_unit})' * bool(time_unit)}")

    def changeEvent(self, event: QEvent) -> None:
        if self._built and event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self._apply_theme()
        super().changeEvent(event)

    def _lay_out(self) -> None:
        font, grid = theme.scaled_font(self, 0.95), self.ci.layout
        grid.setContentsMargins(0, 0, 6, 0)
        grid.setHorizontalSpacing(0)
        grid.setVerticalSpacing(6)
        self.legend, self._time_caption = Legend(font), Caption("", font)
        self._captions = [self.legend, self._time_caption]
        grid.addItem(self.legend, 0, 2)
        grid.addItem(self._time_caption, len(_PLOTS) + 2, 2)
        self.plots: dict[str, Any] = {}
        self._axes: dict[str, Any] = {}
        for row, (name, (words, height)) in enumerate(_PLOTS.items(), 1):
            self._captions.append(Caption(words, font, standing=True))
            grid.addItem(self._captions[-1], row, 0)
            plot = self.plots[name] = pg.ViewBox(enableMouse=False, enableMenu=False)
            plot.setPreferredSize(100, 10 * height)
            self.ci.addItem(plot, row, 2)
            self._add_axis(name, "left", plot, (row, 1))
            self._axes[name].setWidth(self.fontMetrics().horizontalAdvance("-0.00025") + 8)
            grid.setRowStretchFactor(row, height)
        self._add_axis("time", "bottom", self.plots["output"], (len(_PLOTS) + 1, 2))
        self._axes["time"].setHeight(self.fontMetrics().height() + 2)

    def _add_axis(self, name: str, side: str, plot: Any, cell: tuple[int, int]) -> None:
        axis = self._axes[name] = pg.AxisItem(side, linkView=plot, maxTickLength=3)
        axis.setStyle(tickFont=theme.scaled_font(self, 0.95), hideOverlappingLabels=False)
        self.ci.addItem(axis, *cell)

    def _mark(self, name: str, ticks: list[float]) -> None:
        self._axes[name].setTicks([[(tick, f"{tick:.8g}") for tick in ticks]])

    def _add_region(self, plot: Any) -> Any:
        region = pg.LinearRegionItem(swapMode="block")
        region.setZValue(-10)
        for line in region.lines:
            line.setCursor(Qt.CursorShape.SizeHorCursor)
            if plot is self.plots["measurement"]:
                line.addMarker("<|>", 0.5, 7)
        region.sigRegionChanged.connect(self._on_drag)
        region.sigRegionChangeFinished.connect(self._on_release)
        plot.addItem(region, ignoreBounds=True)
        return region

    def _on_drag(self, region: Any) -> None:
        if not self._placing:
            self.dragged.emit(*region.getRegion())

    def _on_release(self) -> None:
        if not self._placing:
            self.released.emit()

    def _apply_theme(self) -> None:
        colours = theme.colours()
        self.setBackground(colours.card)
        for caption in self._captions:
            caption.colour = colours.muted
            caption.update()
        for axis in self._axes.values():
            axis.setPen(colours.border)
            axis.setTextPen(colours.muted)
        shade = tint(colours.accent, 0.08)
        for region in self.regions:
            region.setBrush(shade)
            region.setHoverBrush(shade)
            for line in region.lines:
                line.setPen(_pen(colours.accent, 2))
                line.setHoverPen(_pen(colours.accent, 4))
        self._set_pens()

    def _set_pens(self) -> None:
        colours = theme.colours()
        ink = colours.faint if self.outdated else colours.text
        pens = {
            "measurement": _pen(_paled(colours.measurement, colours.card), 4),
            "setpoint": _pen(colours.measurement, 1, _DASHES[0]),
            "output": _pen(colours.output, 2),
            "residual": _pen(colours.faint if self.outdated else colours.muted, 1),
        }
        others = colours.faint if self.outdated else colours.muted
        for name, dashes in zip(MODEL_WORDS, _DASHES, strict=True):
            pens[name] = _pen(ink, 1.5) if name == self.chosen else _pen(others, 1, dashes)
        for name, curve in self.curves.items():
            curve.setPen(pens[name])
            curve.opts["antialias"] = name in MODEL_WORDS
            # One thick path that zigzags takes Qt seconds; its pieces take milliseconds.
            curve.setSegmentedLineMode("on" if pens[name].widthF() > 1 else "off")
            curve.setZValue(name == self.chosen)
        words = {"measurement": "Measurement (PV)", "setpoint": "Setpoint (SP)"}
        words |= {name: text for name, (text, _) in MODEL_WORDS.items()}
        self.legend.set_entries({words[n]: (pens[n],) for n in words if n in self._lines})


def _is_held(region: Any) -> bool:
    return bool(region.moving or any(line.moving for line in region.lines))


def _paled(colour: str, ground: str) -> str:
    """Return the colour mixed with its ground, so that a thin line shows on it."""
    ink, paper = QColor(colour), QColor(ground)
    channels = (QColor.red, QColor.green, QColor.blue)
    return QColor(*((3 * of(ink) + 2 * of(paper)) // 5 for of in channels)).name()


def _pen(colour: str, width: float, dashes: Sequence[float] = ()) -> QPen:
    made = pen(colour, width)
    made.setCosmetic(True)
    if width > 2:
        made.setCapStyle(Qt.PenCapStyle.SquareCap)
    if dashes:
        made.setDashPattern(dashes)
    return made
