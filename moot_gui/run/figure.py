"""The run over the linear response, for a step in the setpoint and one in the load."""

import numpy as np

from engine.model.numbers import format_number
from engine.processes.conditions import ClosedLoopRun
from engine.workflow.run import RUN_STEP_WORDS, RunJob, RunResult
from moot_gui import theme
from moot_gui.plots.chart import Line, pen
from moot_gui.plots.step_figure import SIGNALS, StepFigure

_LEAD = 0.03
"""The share of the run for which the rest ahead of it is drawn."""
_CALM_TRAVEL = 12
"""A curve that crosses its own range more often than this is slow to draw with a wide pen."""


class RunFigure(StepFigure):
    def __init__(self) -> None:
        super().__init__(RUN_STEP_WORDS)
        self.result: RunResult | None = None
        self.setAccessibleName("Realistic run")
        self.setToolTip("Steps at time 0. Point at a plot, or use the arrow keys, to read it.")
        self._apply_theme()

    def show_result(self, result: RunResult) -> None:
        if result is self.result:
            return
        self.result, self.span = result, result.job.duration
        for (step, signal), chart in self.charts.items():
            trial = result.trials[step]
            lines = {"real": _line(trial.real, signal)}
            if trial.linear:
                lines["linear"] = _line(trial.linear, signal)
            if signal == "measurement":
                lines["setpoint"] = _line(trial.real, "setpoint")
            chart.set_lines(lines, self.span)
        for name, text in _labels(result.job).items():
            self.labels[name].set_text(text)
        self._set_pens()

    def readout(self) -> str:
        """Return the values under the cursor, in words."""
        if self._cursor is None or self.outdated or self.result is None:
            return ""
        step, time = self._cursor
        trial = self.result.trials[step]

        def values(run: ClosedLoopRun) -> str:
            pv, out = (np.interp(time, run.time, getattr(run, signal)) for signal in SIGNALS)
            return f"PV {pv:.4g}   OUT {out:.4g}"

        aside = f"   (linear  {values(trial.linear)})" if trial.linear else ""
        return f"At {format_number(time)} {self._time_unit}:   {values(trial.real)}{aside}"

    def _set_pens(self) -> None:
        colours, result = theme.colours(), self.result
        setpoint, linear = pen(colours.muted, 1, dashed=True), pen(colours.text, 1, opacity=0.8)
        grey = {"linear": pen(colours.grid, 1), "real": pen(colours.faint, 1)}
        for (step, signal), chart in self.charts.items():
            calm = result is None or _is_calm(result.trials[step].real, signal)
            real = pen(getattr(colours, signal), 2 if calm else 1)
            live = {"setpoint": setpoint, "real": real, "linear": linear}
            chart.set_pens(grey if self.outdated else live)
        process = result.job.process if result else None
        runs = tuple(pen(getattr(colours, signal), 2) for signal in SIGNALS)
        self.legend.set_entries(
            {
                "Setpoint (SP)": (setpoint,),
                process.title if process else "Realistic run": runs,
                "Linear model, no limits or noise": (linear,),
            }
        )


def _line(run: ClosedLoopRun, signal: str) -> Line:
    values = getattr(run, signal)
    return np.append(-_LEAD * run.time[-1], run.time), np.append(values[0], values)


def _is_calm(run: ClosedLoopRun, signal: str) -> bool:
    values = getattr(run, signal)
    return bool(np.abs(np.diff(values)).sum() <= _CALM_TRAVEL * np.ptp(values))


def _labels(job: RunJob) -> dict[str, str]:
    setpoint, load = job.conditions.setpoint_step, job.conditions.load_step
    if process := job.process:
        return {
            "setpoint": f"Setpoint {setpoint:+g} {process.pv.unit}",
            "load": f"{process.load.name} {load:+g} {process.load.unit}",
            "measurement": process.pv.label,
            "output": process.output.label,
        }
    steps = {"setpoint": f"Setpoint {setpoint:+g}", "load": f"Load {load:+g}"}
    return SIGNALS | steps | {"measurement": "Change in PV"}
