"""From the run's page to a job, or to a message for each bad field; and the reply. No Qt."""

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from engine.model.errors import InputError
from engine.model.noise import USUAL_MOVE
from engine.model.numbers import LARGEST, within
from engine.model.pid import Pid
from engine.model.request import Request
from engine.processes.catalogue import Example
from engine.processes.conditions import Conditions
from engine.workflow.fields import Fields
from engine.workflow.form import RUN_PAGE, UNIT_WORDS
from moot_gui.run.page import NO_ANTI_WINDUP, is_set, process_in_use
from moot_gui.state.loop import LoopState
from moot_gui.tasks.task import ReportProgress

if TYPE_CHECKING:
    from engine.processes.trial import Trial

FIELD_WORDS = {
    "setpoint_step": "Setpoint step",
    "load_step": "Load step",
    "output_start": "Output at rest",
    "output_low": "Low limit",
    "output_high": "High limit",
    "rate_limit": "Rate limit",
    "scan": "Scan time",
    "noise": "Noise",
}
_USUAL = Conditions()
_STEPS_IN_RANGE = 10


@dataclass(frozen=True)
class RunJob:
    request: Request
    pid: Pid
    conditions: Conditions
    duration: float
    process: Example | None


@dataclass(frozen=True, eq=False)
class RunReply:
    job: RunJob
    trials: "dict[str, Trial]"


@dataclass(frozen=True)
class RunReading:
    job: RunJob | None = None
    """There is none without a tuning."""
    usual: dict[str, float | None] = field(default_factory=dict)
    """What each field means while it is blank."""
    errors: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


def read_run(state: LoopState) -> RunReading:
    inputs, fields = state.inputs, Fields()
    process, page = process_in_use(inputs), inputs.page(RUN_PAGE)
    names = {n: words for n, words in FIELD_WORDS.items() if not process or n != "output_start"}
    read = {n: fields.optional(page.get(n, ""), words, _bounded) for n, words in names.items()}
    typed = {name: value for name, value in read.items() if value is not None}
    errors = {name: fields.errors[words] for name, words in names.items() if words in fields.errors}

    request = state.reading.job.request if state.reading.job else None
    usual = _usual_for_process(process) if process else _usual_for_plant(state, typed)
    usual["scan"] = request.scan if request else 0.0
    usual["noise"] = request.noise.size if request and request.noise else 0.0
    if process and process.time_unit not in ("", inputs.time_unit):
        unit = process.time_unit
        errors["unit"] = f"This process runs in {UNIT_WORDS[unit]}: choose {unit} as Time unit."
    job = None
    try:
        conditions = Conditions(anti_windup=not is_set(inputs, NO_ANTI_WINDUP), **usual | typed)
    except InputError as error:
        name, message = in_own_words(error, process)
        errors = errors or {name: message}
    else:
        if (answer := state.answer) and not errors:
            duration = answer.job.duration or (process.duration if process else answer.span)
            job = RunJob(answer.tuning.request, answer.tuning.pid, conditions, duration, process)
    return RunReading(job, {"rate_limit": None, **usual}, errors, tuple(fields.notes))


def in_own_words(error: InputError, process: Example | None) -> tuple[str, str]:
    """The field at fault and the message, with the captions in place of the engine's names."""
    if process and error.field == "output_start":
        return "output_low", f"The limits must take in the output at rest, {process.output.rest:g}."
    names = r"^(scan|noise)\b|\b[a-z]+_[a-z]+\b"
    return error.field, re.sub(names, lambda m: FIELD_WORDS.get(m[0], m[0]), error.message)


def work(job: RunJob, report: ReportProgress) -> RunReply:
    from engine.processes.trial import try_tuning

    return RunReply(
        job, try_tuning(job.request, job.pid, job.conditions, job.duration, job.process)
    )


def _bounded(value: float, name: str) -> float:
    return within(value, name, -LARGEST, LARGEST)


def _usual_for_process(process: Example) -> dict[str, float]:
    return {
        "setpoint_step": process.setpoint_step,
        "load_step": process.load_step,
        "output_start": process.output.rest,
        "output_low": process.output.low,
        "output_high": process.output.high,
    }


def _usual_for_plant(state: LoopState, typed: dict[str, float]) -> dict[str, float]:
    """Steps that the output can answer: by half the trend's move, or a tenth of its range."""
    low = typed.get("output_low", _USUAL.output_low)
    high = typed.get("output_high", _USUAL.output_high)
    start, move = _USUAL.output_start, USUAL_MOVE
    if state.reading.origin and (trend := state.inputs.trend):
        start, move = float(f"{trend.out[0]:.4g}"), float(np.ptp(trend.out)) / 2
    if not low < start < high:
        start, move = (low + high) / 2, (high - low) / _STEPS_IN_RANGE
    change = move
    if plant := state.reading.plant:
        # A short dead time brings a high gain, and with it a large first jump of the output.
        change *= abs(plant.gain_scale) * min(max(2.5 * plant.L / plant.time_scale, 0.1), 1)
    return {
        "setpoint_step": float(f"{min(change, LARGEST):.1g}"),
        "load_step": float(f"{move:.1g}"),
        "output_start": start,
        "output_low": _USUAL.output_low,
        "output_high": _USUAL.output_high,
    }
