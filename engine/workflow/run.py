"""The realistic run of a tuning. Importing this module does not load numba."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.model.arrays import Floats
from engine.model.errors import InputError
from engine.model.noise import USUAL_MOVE
from engine.model.notes import Note, info, warning
from engine.model.numbers import LARGEST
from engine.model.pid import Pid
from engine.model.process import Process
from engine.model.request import Request
from engine.processes.catalogue import ExampleProcess
from engine.processes.conditions import Conditions
from engine.workflow.form import UNIT_WORDS

if TYPE_CHECKING:
    from engine.processes.realistic import RunComparison

RUN_STEP_WORDS = {"setpoint": "Setpoint", "load": "Load"}
_USUAL = Conditions()
_STEPS_IN_RANGE = 10


@dataclass(frozen=True)
class RunJob:
    """A tuning to run under `conditions`, on an example process or else on its own plant."""

    request: Request
    pid: Pid
    conditions: Conditions
    duration: float
    process: ExampleProcess | None


@dataclass(frozen=True, eq=False)
class RunResult:
    """The runs after the "setpoint" step and after the "load" step."""

    job: RunJob
    trials: "dict[str, RunComparison]"

    def notes(self, fitted: bool) -> list[Note]:
        """Return the runs' notes. `fitted` says whether the plant is still a trend's model."""
        runs = {step: trial.real.notes for step, trial in self.trials.items()}
        notes = [
            note
            if all(note in other for other in runs.values())
            else note.about(RUN_STEP_WORDS[step])
            for step, own in runs.items()
            for note in own
        ]
        if self.job.process:
            fact = "The model knows nothing of this load, so it has no linear response to it."
            notes.append(info("load-not-modelled", fact))
        if self.job.process and not fitted:
            fact = "The plant is no longer the model that was fitted"
            notes.append(warning("plant-edited", f"{fact}, but the run is still on the process."))
        return list(dict.fromkeys(notes))


def run_tuning(job: RunJob) -> RunResult:
    """Run the job's setpoint step and its load step, each beside the linear response."""
    from engine.processes.realistic import try_tuning

    trials = try_tuning(job.request, job.pid, job.conditions, job.duration, job.process)
    return RunResult(job, trials)


def usual_conditions(
    process: ExampleProcess | None,
    plant: Process | None,
    request: Request | None,
    test_output: Floats | None,
    given: Mapping[str, float],
) -> dict[str, float | None]:
    """Return the value of each of `Conditions` that holds unless it is given.

    A process has its own. A plant gets steps that the output can answer within its `given` limits:
    half the move of the output in the plant's test, or a tenth of the output's range.
    """
    usual = {
        "rate_limit": None,
        "scan": request.scan if request else 0.0,
        "noise": request.noise.size if request and request.noise else 0.0,
    }
    if process:
        return usual | {
            "setpoint_step": process.setpoint_step,
            "load_step": process.load_step,
            "output_start": process.output.rest,
            "output_low": process.output.low,
            "output_high": process.output.high,
        }
    low = given.get("output_low", _USUAL.output_low)
    high = given.get("output_high", _USUAL.output_high)
    start, move = _USUAL.output_start, USUAL_MOVE
    if test_output is not None:
        start, move = float(f"{test_output[0]:.4g}"), float(np.ptp(test_output)) / 2
    if not low < start < high:
        start, move = (low + high) / 2, (high - low) / _STEPS_IN_RANGE
    change = move
    if plant:
        # A short dead time brings a high gain, and with it a large first jump of the output.
        change *= abs(plant.gain_scale) * min(max(2.5 * plant.L / plant.time_scale, 0.1), 1)
    return usual | {
        "setpoint_step": float(f"{min(change, LARGEST):.1g}"),
        "load_step": float(f"{move:.1g}"),
        "output_start": start,
        "output_low": _USUAL.output_low,
        "output_high": _USUAL.output_high,
    }


def checked_conditions(process: ExampleProcess | None, time_unit: str, **values: Any) -> Conditions:
    """Return `Conditions(**values)`, or raise `InputError` if they or the unit do not suit."""
    if process and (unit := process.time_unit) not in ("", time_unit):
        fact = f"This process runs in {UNIT_WORDS[unit]}."
        raise InputError("time_unit", fact, f"Choose {unit} as $time_unit.")
    try:
        return Conditions(**values)
    except InputError as error:
        if not process or error.field != "output_start":
            raise
        fact = f"The limits must take in the output at rest, {process.output.rest:g}."
        raise InputError("output_low", fact) from None
