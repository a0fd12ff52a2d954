"""The two steps, for each tuning compared."""

import numpy as np

from engine.methods.fopid.results import STEPS, TUNINGS, FopidDesign
from engine.model.numbers import format_number
from moot_gui import theme
from moot_gui.plots.chart import pen
from moot_gui.plots.step_figure import SIGNALS, StepFigure

TONES = {"rule": "muted", "pid": "output", "fopid": "measurement"}
"""In the order of drawing."""


class FopidResponses(StepFigure):
    def __init__(self) -> None:
        super().__init__({step: f"{words} +1" for step, words in STEPS.items()})
        self.found: FopidDesign | None = None
        self.setAccessibleName("Closed-loop responses")
        self.setToolTip(
            "Steps of 1 at time 0; the load enters with the controller's output.\n"
            "Point at a plot, or use the arrow keys, to read it."
        )
        self._apply_theme()

    def show_design(self, found: FopidDesign) -> None:
        self.found, self.span = found, found.duration
        for (step, signal), chart in self.charts.items():
            lines = {name: (c.time, getattr(c, signal)) for name, c in found.curves[step].items()}
            if signal == "measurement":
                time = lines["fopid"][0][[0, 1, 2, -1]]
                lines["setpoint"] = time, np.array([0.0, 0, 1, 1]) * (step == "sp")
            chart.set_lines(lines, self.span)
        self._apply_theme()

    def readout(self) -> str:
        """The values under the cursor."""
        if self._cursor is None or self.outdated or self.found is None:
            return ""
        step, time = self._cursor
        parts = [f"{format_number(time)} {self._time_unit}:"]
        for name, curve in list(self.found.curves[step].items())[:2]:
            pv, out = (np.interp(time, curve.time, getattr(curve, s)) for s in SIGNALS)
            parts.append(f"{TUNINGS[name].split()[0].lower()} PV {pv:.4g}  OUT {out:.4g}")
        return "   ".join(parts)

    def _set_pens(self) -> None:
        colours, shown = theme.colours(), self.found.tunings if self.found else {}
        pens = {"setpoint": pen(colours.faint, 1, dashed=True)}
        for name, tone in TONES.items():
            ink = colours.faint if self.outdated else getattr(colours, tone)
            pens[name] = pen(ink, 1 if name == "rule" else 2, dashed=name == "pid")
        for chart in self.charts.values():
            chart.set_pens(pens)
        entries = {TUNINGS[name]: (pens[name],) for name in shown}
        self.legend.set_entries(entries | {"Setpoint (SP)": (pens["setpoint"],)})
