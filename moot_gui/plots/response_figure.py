"""The linear responses to the three unit steps."""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.model.costs import COST_WORDS
from engine.model.numbers import format_number
from engine.model.results import Responses
from moot_gui import theme
from moot_gui.plots.chart import pen
from moot_gui.plots.step_figure import SIGNALS, StepFigure


class ResponseFigure(StepFigure):
    def __init__(self, colours: theme.Colours | None = None, headings: Sequence[str] = ()) -> None:
        super().__init__({c: f"{words} +1" for c, words in COST_WORDS.items()}, colours, headings)
        self.curves: Mapping[str, Responses] = {}
        self.setAccessibleName("Closed-loop responses")
        self.setToolTip("Steps of 1 at time 0. Point at a plot, or use the arrow keys, to read it.")
        self._apply_theme()

    def show_curves(self, curves: Mapping[str, Responses], span: float) -> None:
        """Draw the "new" responses, and any of the "pinned" and the "current" tuning."""
        if curves is self.curves:
            return
        relabel = curves.keys() != self.curves.keys()
        self.curves, self.span = curves, span
        for (cost, signal), chart in self.charts.items():
            lines = {name: (c.time, getattr(c, signal)[cost]) for name, c in curves.items()}
            if signal == "measurement":
                lines["setpoint"] = (curves["new"].time, curves["new"].setpoint[cost])
            chart.set_lines(lines, span)
        if relabel:
            self._apply_theme()

    def readout(self) -> str:
        """Return the values under the cursor, in words."""
        if self._cursor is None or self.outdated or not self.curves:
            return ""
        cost, time = self._cursor
        if time > self.curves["new"].duration:
            return ""
        parts = [f"{COST_WORDS[cost]} at {format_number(time)} {self._time_unit}:"]
        for name, curve in self.curves.items():
            if time > curve.duration:
                continue
            pv, out = (np.interp(time, curve.time, getattr(curve, s)[cost]) for s in SIGNALS)
            values = f"PV {pv:.4g}   OUT {out:.4g}"
            asides = {"pinned": f"(pinned  {values})", "current": f"[current  {values}]"}
            parts.append(asides.get(name, values))
        return "   ".join(parts)

    def _set_pens(self) -> None:
        colours = self._fixed_colours or theme.colours()
        setpoint = pen(colours.muted, 1, dashed=True)
        inks = {signal: getattr(colours, signal) for signal in SIGNALS}
        new = {signal: pen(ink, 2) for signal, ink in inks.items()}
        pinned = {signal: pen(ink, 1, opacity=0.75) for signal, ink in inks.items()}
        current = pen(colours.text, 1, opacity=0.8)
        grey = dict.fromkeys(("current", "pinned"), pen(colours.grid, 1))
        grey["new"] = pen(colours.faint, 1)
        for (_, signal), chart in self.charts.items():
            live = {"setpoint": setpoint, "pinned": pinned[signal], "new": new[signal]}
            chart.set_pens(grey if self.outdated else {"current": current} | live)
        entries = {
            "Setpoint (SP)": (setpoint,),
            "Measurement (PV)": (new["measurement"],),
            "Controller output (OUT)": (new["output"],),
        }
        held = {"Pinned tuning": tuple(pinned.values())} if "pinned" in self.curves else {}
        today = {"Current tuning": (current,)} if "current" in self.curves else {}
        self.legend.set_entries(entries | today | held)
