"""A tuning under a real controller, with limits, a scan time and noise, beside the ideal run."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from engine.loop.discretise import held_step, state_space
from engine.model.arrays import Floats
from engine.model.errors import InputError
from engine.model.notes import gravest_first
from engine.model.numbers import LARGEST
from engine.model.pid import Pid
from engine.model.process import PlantLike, Process, check_plant
from engine.model.request import Request
from engine.processes.catalogue import ExampleProcess
from engine.processes.closed_loop import SimulatedProcess, close_loop
from engine.processes.conditions import ClosedLoopRun, Conditions
from engine.processes.kernels.equations import LINEAR
from engine.processes.nonlinear import run_under

_STEPS_PER_LAG = 10


def realistic_run(
    plant: PlantLike, pid: Pid, conditions: Conditions, duration: float
) -> ClosedLoopRun:
    """Step the setpoint and the load at time 0, and run until `duration`.

    The measurement is a change from 0, the output is absolute, and the load adds to the output.
    The sampling is real, so `plant` must not include the half scan that `evaluate` adds.

    >>> from engine import Plant
    >>> run = realistic_run(Plant(K=1, T=1, L=1), Pid(Kp=0.847, Ti=1.32), Conditions(0, 1), 30)
    >>> round(run.IAE, 2), run.saturated
    (1.57, 0.0)
    """
    if not isinstance(conditions, Conditions):
        raise InputError("conditions", f"conditions must be Conditions; got {conditions!r}.")
    plant = check_plant(plant)
    run = close_loop(_simulated(plant), pid, conditions, duration, rest=0.0)
    return replace(run, notes=gravest_first([*plant.notes, *run.notes]))


@functools.lru_cache(maxsize=4)
def _simulated(plant: Process) -> SimulatedProcess:
    shape, unit = plant.shape, plant.time_scale
    A, B, C = state_space(shape)
    n = len(B)

    @functools.lru_cache(maxsize=4)
    def matrix(h: float) -> Floats:
        step = held_step(A, B, h / unit)
        step[n] = plant.gain_scale * C @ step[:n]
        return step

    # The step is exact however short a lag is, but the curves must show the longest and any ring.
    shown = min([1.0, *(abs(lag) for lag in shape.lags if lag.imag)])
    longest = unit * shown / _STEPS_PER_LAG
    return SimulatedProcess(LINEAR, np.zeros(n), plant.frequency_response, longest, matrix, plant.L)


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
