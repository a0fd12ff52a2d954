"""The linear responses to the three unit steps."""

from collections.abc import Mapping, Sequence

from engine.model import COST_WORDS, Responses, format_number
from moot_gui import theme
from moot_gui.plots.chart import pen
from moot_gui.plots.step_figure import SIGNALS, StepFigure


class ResponseFigure(StepFigure):
    def __init__(self, colours: theme.Colours | None = None, headings: Sequence[str] = ()) -> None:
        self.curves: Mapping[str, Responses] = {}
        super().__init__({c: f"{words} +1" for c, words in COST_WORDS.items()}, colours, headings)

    def show_curves(self, curves: Mapping[str, Responses], span: float) -> None:
        """Draw the "new" responses, and any of the "pinned" and the "current" tuning."""
        if curves is self.curves:
            return
        relabel, new = curves.keys() != self.curves.keys(), curves["new"]
        self.curves, self.span = curves, span
        for cost in COST_WORDS:
            traces = {n: (c.time, c.measurement[cost], c.output[cost]) for n, c in curves.items()}
            self._draw_step(cost, traces, (new.time, new.setpoint[cost]))
        if relabel:
            self._set_pens()

    def _read(self, step: str, time: float, values: dict[str, str]) -> str:
        forms = {"new": "{}", "pinned": "(pinned  {})", "current": "[current  {}]"}
        drawn = [name for name in values if time <= self.curves[name].duration]
        parts = [forms[name].format(values[name]) for name in drawn]
        lead = f"{COST_WORDS[step]} at {format_number(time)} {self._time_unit}:"
        return "   ".join([lead, *parts]) if "new" in drawn else ""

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
