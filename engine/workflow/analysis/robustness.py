"""A tuning in frequency, and on a plant that is not its model."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from engine.model import FRAGILE_MS, Evaluation, InputError, Progress, Responses
from engine.workflow.analysis.compare import MS_ROUNDING

if TYPE_CHECKING:
    from engine.loop.robustness import ErrorMap as ErrorMap
    from engine.loop.robustness import FrequencyResponse


class ModelErrors(NamedTuple):
    """How the true plant differs from the model: two factors, and a time that is added."""

    gain: float = 1.0
    delay: float = 0.0
    lags: float = 1.0


@dataclass(frozen=True, eq=False)
class LoopAnalysis:
    """One tuning on one plant: its figures, and its curves in frequency and in time."""

    evaluation: Evaluation
    frequency: "FrequencyResponse"
    phase_crossover: float | None
    responses: Responses | None
    """The step responses, if they were asked for and the loop is stable."""

    @property
    def peak_frequency(self) -> float:
        """The frequency at which the sensitivity is highest."""
        return float(self.frequency.frequency[self.frequency.sensitivity.argmax()])

    def phase_gap(self, frequency: float) -> tuple[float, float]:
        """Return the odd multiple of 180 degrees nearest to the phase there, and that phase."""
        phase = float(np.interp(frequency, self.frequency.frequency, self.frequency.phase))
        return 360 * round((phase + 180) / 360) - 180, phase


@dataclass(frozen=True, eq=False)
class WhatIfAnalysis:
    """A tuning on its model, and on the true plant if that differs from the model."""

    model: LoopAnalysis
    true: LoopAnalysis | None = None
    error: InputError | None = None
    """Why no plant has these model errors."""

    @property
    def fragile(self) -> bool:
        """Whether the true loop is stable, but fragile and more so than on the model."""
        true, model = self.true and self.true.evaluation.costs, self.model.evaluation.costs
        return bool(true and model and true.Ms > max(FRAGILE_MS + MS_ROUNDING, model.Ms))


def analyse_what_if(
    evaluation: Evaluation, errors: ModelErrors, span: float | None, progress: Progress
) -> WhatIfAnalysis:
    """Analyse a tuning with and without `errors`, with responses until the time `span` if given."""
    from engine.loop.robustness import what_if

    model = _analyse(evaluation, span)
    if errors == ModelErrors():
        return WhatIfAnalysis(model)
    try:
        return WhatIfAnalysis(model, _analyse(what_if(evaluation, *errors), span))
    except InputError as error:
        return WhatIfAnalysis(model, error=error)


def analyse_loops(loops: dict[str, Evaluation], progress: Progress) -> dict[str, LoopAnalysis]:
    """Return the frequency analysis of each named loop."""
    return {name: _analyse(evaluation, None) for name, evaluation in loops.items()}


def map_errors(evaluation: Evaluation, lags: float, progress: Progress) -> "ErrorMap":
    """Return Ms over errors in gain and dead time, with the plant's lags times `lags`."""
    from engine.loop.robustness import error_map

    return error_map(evaluation, lags, progress)


def _analyse(evaluation: Evaluation, span: float | None) -> LoopAnalysis:
    from engine.loop.response import responses
    from engine.loop.robustness import frequency_response, phase_crossover

    plant, pid = evaluation.plant.scanned(evaluation.scan), evaluation.pid
    return LoopAnalysis(
        evaluation,
        frequency_response(plant, pid),
        phase_crossover(plant, pid) if evaluation.stable else None,
        responses(plant, pid, span) if span else None,
    )
