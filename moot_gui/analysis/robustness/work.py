"""The tab's engine calls. They run on a task's thread, and only there may numba be loaded."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from engine.model.errors import InputError
from engine.model.results import Evaluation, Responses
from moot_gui.tasks.task import ReportProgress

if TYPE_CHECKING:
    from engine.loop.robustness import ErrorMap, FrequencyResponse


class Errors(NamedTuple):
    """How the true plant differs from the model: two factors, and a time that is added."""

    gain: float = 1.0
    delay: float = 0.0
    lags: float = 1.0


@dataclass(frozen=True, eq=False)
class LoopAnalysis:
    evaluation: Evaluation
    frequency: "FrequencyResponse"
    phase_crossover: float | None
    responses: Responses | None
    """If they were asked for, and the loop is stable."""


@dataclass(frozen=True, eq=False)
class Stress:
    model: LoopAnalysis
    true: LoopAnalysis | None = None
    """The same tuning on the plant with the errors, if there are any."""
    fault: str = ""
    """Why there is no such plant."""


def find_stress(job: tuple[Evaluation, Errors, float | None], report: ReportProgress) -> Stress:
    """For a tuning, the errors, and the end of the time axis if responses are wanted."""
    from engine.loop.robustness import what_if

    evaluation, errors, span = job
    model = _loop(evaluation, span)
    if errors == Errors():
        return Stress(model)
    try:
        return Stress(model, _loop(what_if(evaluation, *errors), span))
    except InputError as error:
        return Stress(model, fault=error.message)


def find_loops(
    job: tuple[tuple[str, Evaluation], ...], report: ReportProgress
) -> dict[str, LoopAnalysis]:
    return {name: _loop(evaluation, None) for name, evaluation in job}


def find_map(job: tuple[Evaluation, float], report: ReportProgress) -> "ErrorMap":
    """For a tuning and the factor on the lags."""
    from engine.loop.robustness import error_map

    return error_map(*job, lambda _: report("Mapping", 0))


def _loop(evaluation: Evaluation, span: float | None) -> LoopAnalysis:
    from engine.loop.response import responses
    from engine.loop.robustness import frequency_response, phase_crossover

    plant, pid = evaluation.plant.scanned(evaluation.scan), evaluation.pid
    return LoopAnalysis(
        evaluation,
        frequency_response(plant, pid),
        phase_crossover(plant, pid) if evaluation.stable else None,
        responses(plant, pid, span) if span else None,
    )
