"""The run over the linear response, for a step in the setpoint and one in the load."""

import numpy as np

from engine.model import Floats, format_number
from engine.workflow import RUN_STEP_WORDS, ClosedLoopRun, RunJob, RunResult
from moot_gui import theme
from moot_gui.plots.chart import pen
from moot_gui.plots.step_figure import SIGNALS, StepFigure

_LEAD = 0.03
"""The share of the run for which the rest ahead of it is drawn."""
_CALM_TRAVEL = 12
"""A curve that crosses its own range more often than this is slow to draw with a wide pen."""


class RunFigure(StepFigure):
    NAME, HINT = "Realistic run", "Steps at time 0. "
    result: RunResult | None = None

    def __init__(self) -> None:
        super().__init__(RUN_STEP_WORDS)

    def show_result(self, result: RunResult) -> None:
        if result is self.result:
            return
        self.result, self.span = result, result.job.duration
        for step, trial in result.trials.items():
            runs = {"real": trial.real, "linear": trial.linear}
            traces = {name: _from_rest(run, *SIGNALS) for name, run in runs.items() if run}
            time, setpoint = _from_rest(trial.real, "setpoint")
            self._draw_step(step, traces, (time, setpoint))
        for name, text in _labels(result.job).items():
            self.labels[name].set_text(text)
        self._set_pens()

    def _read(self, step: str, time: float, values: dict[str, str]) -> str:
        aside = f"   (linear  {values['linear']})" if "linear" in values else ""
        return f"At {format_number(time)} {self._time_unit}:   {values['real']}{aside}"

    def _set_pens(self) -> None:
        colours, result = theme.colours(), self.result
        setpoint, linear = pen(colours.muted, 1, dashed=True), pen(colours.text, 1, opacity=0.8)
        grey = {"linear": pen(colours.grid, 1), "real": pen(colours.faint, 1)}
        for (step, signal), chart in self.charts.items():
            calm = result is None or _is_calm(result.trials[step].real, signal)
            real = pen(getattr(colours, signal), 2 if calm else 1)
            live = {"setpoint": setpoint, "real": real, "linear": linear}
            chart.set_pens(grey if self.outdated else live)
        title = result.job.process.title if result and result.job.process else self.NAME
        runs = tuple(pen(getattr(colours, signal), 2) for signal in SIGNALS)
        entries = {"Setpoint (SP)": (setpoint,), title: runs}
        self.legend.set_entries(entries | {"Linear model, no limits or noise": (linear,)})


def _from_rest(run: ClosedLoopRun, *signals: str) -> list[Floats]:
    """Return the run's times and these signals, led by a stretch of rest."""
    curves = (np.append(getattr(run, name)[0], getattr(run, name)) for name in signals)
    return [np.append(-_LEAD * run.time[-1], run.time), *curves]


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
