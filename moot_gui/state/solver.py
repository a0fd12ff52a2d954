"""The reply to one job: the tuning from `tune_loop`, and what is drawn beside it."""

from engine import TunedLoop, tune_loop
from engine.model import Infeasible, InputError, Process
from engine.workflow import judge_pinned, responses_of, settling_span, slider_places, slider_reach
from moot_gui.state.job import Answer, Failure, Reply, TuneJob, Unmet
from moot_gui.state.scales import time_span
from moot_gui.terms import shown


class Answerer:
    """Answers jobs one after another, keeping the time axis while it suits."""

    def __init__(self) -> None:
        self._span: float | None = None
        self._plant: Process | None = None

    def solve(self, job: TuneJob) -> Reply:
        try:
            try:
                return self._answer(job, tune_loop(job.loop))
            except Infeasible as error:
                return Unmet(job, error.relax, slider_reach(job.loop, job.loop.request.limits))
        except InputError as error:
            return Failure(job, shown(error), error.field)

    def _answer(self, job: TuneJob, tuned: TunedLoop) -> Answer:
        span, limits = job.duration or self._fitted_span(tuned), slider_places(tuned)
        pinned = judge_pinned(tuned, job.pinned) if job.pinned else None
        current = tuned.current.evaluation if tuned.current else None
        judged = {"new": tuned.evaluation, "pinned": pinned, "current": current}
        curves = {n: c for n, each in judged.items() if each and (c := responses_of(each, span))}
        return Answer(job, tuned, limits, slider_reach(job.loop, limits), curves, span, pinned)

    def _fitted_span(self, tuned: TunedLoop) -> float:
        plant, last_plant = tuned.request.loop_plant, self._plant
        self._plant = plant
        self._span = time_span(
            settling_span(tuned.evaluation), self._span if plant == last_plant else None
        )
        return self._span
