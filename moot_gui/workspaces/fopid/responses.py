"""The two steps, for each tuning compared."""

import numpy as np

from engine.methods.fopid import STEPS, TUNINGS, FopidDesign
from engine.model import format_number
from moot_gui import theme
from moot_gui.plots.chart import pen
from moot_gui.plots.step_figure import StepFigure

TONES = {"rule": "muted", "pid": "output", "fopid": "measurement"}
"""The tone of each tuning, in the order of drawing."""


class FopidResponses(StepFigure):
    HINT = "Steps of 1 at time 0; the load enters with the controller's output.\n"
    VALUES = "PV {:.4g}  OUT {:.4g}"
    found: FopidDesign | None = None

    def __init__(self) -> None:
        super().__init__({step: f"{words} +1" for step, words in STEPS.items()})

    def show_design(self, found: FopidDesign) -> None:
        self.found, self.span = found, found.duration
        for step, curves in found.curves.items():
            traces = {name: (c.time, c.measurement, c.output) for name, c in curves.items()}
            time = curves["fopid"].time[[0, 1, 2, -1]]
            self._draw_step(step, traces, (time, np.array([0.0, 0, 1, 1]) * (step == "sp")))
        self._set_pens()

    def _read(self, step: str, time: float, values: dict[str, str]) -> str:
        parts = [f"{TUNINGS[name].split()[0].lower()} {text}" for name, text in values.items()]
        return "   ".join([f"{format_number(time)} {self._time_unit}:", *parts[:2]])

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
