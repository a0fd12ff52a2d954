"""Reads the run's fields, and keeps the run up to date with the tuning."""

from dataclasses import dataclass, field

from PySide6.QtCore import QObject

from engine.model import LARGEST, InputError, Note, within
from engine.workflow import (
    NO_ANTI_WINDUP,
    RUN_PAGE,
    Fields,
    RunJob,
    RunResult,
    checked_conditions,
    is_set,
    process_in_use,
    run_tuning,
    usual_conditions,
)
from moot_gui.state.loop import LoopState
from moot_gui.tasks.task import Task
from moot_gui.terms import shown

FIELD_TIPS = {
    "setpoint_step": "The change in the setpoint, in the measurement's unit.",
    "load_step": "An upset that adds to the controller's output.\n"
    "On an example process it is the change in that process's own load.",
    "output_start": "The controller's output before the step.",
    "output_low": "The lowest output that the controller may give.",
    "output_high": "The highest output that the controller may give.",
    "rate_limit": "The fastest that the output may move. Blank for no limit.",
    "scan": "How often the controller runs in this run; 0 is continuous.\n"
    "Blank takes the scan time of the practical limits. The tuning does not change.",
    "noise": "The standard deviation of the measurement's noise in this run.\n"
    "Blank takes the noise of the practical limits.",
}
_REST_MS = 50
"""A run waits this long for the next change, so that it takes no time from a slider's drag."""


@dataclass(frozen=True)
class RunReading:
    """What the run's fields mean. There is no job while there is no tuning or a field is bad."""

    job: RunJob | None = None
    usual: dict[str, float | None] = field(default_factory=dict)
    """The value of each field while it is blank."""
    errors: dict[str, InputError] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()


def read_run(state: LoopState) -> RunReading:
    """Read the run's page of the inputs, which may hold any text."""
    inputs, reading, fields = state.inputs, state.reading, Fields()
    process, page = process_in_use(inputs), inputs.page(RUN_PAGE)
    names = [name for name in FIELD_TIPS if not process or name != "output_start"]
    read = {name: fields.optional(page.get(name, ""), name, _bounded) for name in names}
    typed = {name: value for name, value in read.items() if value is not None}
    request = reading.job.loop.request if reading.job else None
    test_output = inputs.trend.out if reading.origin and inputs.trend else None
    usual = usual_conditions(process, reading.plant, request, test_output, typed)
    values = {**usual, **typed, "anti_windup": not is_set(inputs, NO_ANTI_WINDUP)}
    job, errors = None, fields.errors
    try:
        conditions = checked_conditions(process, inputs.time_unit, **values)
    except InputError as error:
        errors = errors or {error.field: error}
    if (answer := state.answer) and not errors:
        duration = answer.job.duration or (process.duration if process else answer.span)
        job = RunJob(answer.tuning.request, answer.tuning.pid, conditions, duration, process)
    return RunReading(job, usual, errors, tuple(fields.notes))


class RunTask(Task[RunJob, RunResult]):
    """The realistic run. Its job needs a checked tuning, so the simulator is always ready."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, lambda job, _: run_tuning(job), rest_ms=_REST_MS)
        self.reading = RunReading()

    @property
    def errors(self) -> dict[str, str]:
        """The message for each field that stops the run."""
        if isinstance(self.error, InputError):
            return {self.error.field: shown(self.error)}
        return {name: shown(error) for name, error in self.reading.errors.items()}

    def follow(self, state: LoopState) -> None:
        self.reading = read_run(state)
        self.ask(self.reading.job)


def _bounded(value: float, name: str) -> float:
    return within(value, name, -LARGEST, LARGEST)
