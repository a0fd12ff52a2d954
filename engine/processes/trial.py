"""A tuning tried under real conditions, beside the linear response that it was made for."""

from dataclasses import dataclass, replace

from engine.model.numbers import LARGEST
from engine.model.pid import Pid
from engine.model.request import Request
from engine.processes.catalogue import ExampleProcess
from engine.processes.conditions import ClosedLoopRun, Conditions
from engine.processes.nonlinear import run_under
from engine.processes.realistic import realistic_run


@dataclass(frozen=True)
class RunComparison:
    real: ClosedLoopRun
    linear: ClosedLoopRun | None
    """The run with no limits or noise; None for a process's own load, which no model knows."""


def try_tuning(
    request: Request,
    pid: Pid,
    conditions: Conditions,
    duration: float,
    process: ExampleProcess | None = None,
) -> dict[str, RunComparison]:
    """Run the "setpoint" and the "load" step, each alone, on `process` or the request's plant."""

    def trial(step: Conditions, predictable: bool) -> RunComparison:
        if process:
            real = run_under(process, pid, step, duration)
        else:
            plant = request.tuned_plant
            real = realistic_run(plant, pid, step, duration)
            # The plant's own notes are shown with the tuning.
            real = replace(real, notes=tuple(n for n in real.notes if n not in plant.notes))
        if not predictable:
            return RunComparison(real, None)
        start = float(real.output[0])
        ideal = Conditions(step.setpoint_step, step.load_step, start, -LARGEST, LARGEST)
        linear = realistic_run(request.loop_plant, pid, ideal, duration)
        return RunComparison(real, linear.resting_at(process.pv.rest if process else 0.0))

    return {
        "setpoint": trial(replace(conditions, load_step=0), True),
        "load": trial(replace(conditions, setpoint_step=0), process is None),
    }
