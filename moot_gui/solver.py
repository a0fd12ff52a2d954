"""The engine calls behind one job. Importing this loads numba: only the worker thread may."""

import math
from dataclasses import replace
from functools import lru_cache

from engine.blocks.current import CurrentTuning, judge_current
from engine.blocks.optimise import fill_sheet, for_block
from engine.blocks.sheet import Sheet
from engine.loop.evaluate import evaluate
from engine.loop.response import responses
from engine.model.errors import Infeasible, InputError
from engine.model.noise import Noise
from engine.model.pid import Pid
from engine.model.process import Process
from engine.model.request import Request
from engine.model.results import Evaluation, Responses, Tuning
from engine.tuning.answer import answer, reach
from engine.workflow.origin import Origin
from moot_gui.state.job import Answer, Failure, Reply, TuneJob, Unmet
from moot_gui.state.scales import time_span

_PLACES = 1000
"""A picked point is rounded up to one of this many places on a slider, so it can still be met."""


class Solver:
    """Answers jobs one after another, keeping the time axis while it suits."""

    def __init__(self) -> None:
        self._span: float | None = None
        self._plant: Process | None = None
        self._judge = lru_cache(maxsize=1)(_judge)  # a drag leaves the pinned tuning as it is
        self._current: tuple[object, CurrentTuning, Responses | None] | None = None

    def solve(self, job: TuneJob) -> Reply:
        try:
            request = for_block(job.request, job.target) if job.target else job.request
            try:
                sheet = fill_sheet(job.request, job.target) if job.target else None
                tuning = _with_origin(sheet.tuning if sheet else answer(request), job.origin)
            except Infeasible as error:
                return Unmet(job, error.relax, reach(request))
            sheet = sheet and replace(sheet, tuning=tuning)
            return self._with_current(self._complete(job, request, tuning, sheet))
        except InputError as error:
            return Failure(job, error.message, error.field)

    def _complete(
        self, job: TuneJob, request: Request, tuning: Tuning, sheet: Sheet | None
    ) -> Answer:
        plant = request.loop_plant
        if request.pick:
            places = {n: math.ceil(d * _PLACES) / _PLACES for n, d in tuning.degradation.items()}
            limits = {name: min(max(place, 0.0), 1.0) for name, place in places.items()}
            request = replace(request, limits=limits, pick=None)

        span = job.duration or self._fitted_span(plant, tuning.pid)
        curves = {"current": _stable_responses(plant, tuning.pid, span)}
        pinned, fault = None, ""
        if job.pinned:
            try:
                pinned, curve = self._judge(
                    request.tuned_plant, job.pinned, span, request.scan, request.noise
                )
            except InputError:
                curve, fault = None, "too far from suiting this plant to be simulated"
            if curve:
                curves["pinned"] = curve
            else:
                fault = fault or "unstable on this plant"
        return Answer(
            job, tuning, request.limits, reach(request), curves, span, pinned, fault, sheet
        )

    def _with_current(self, found: Answer) -> Answer:
        if (existing := found.job.existing) is None:
            return found
        request = found.job.request
        key = (
            request.plant,
            request.tuned_plant,
            request.scan,
            request.noise,
            existing,
            found.span,
        )
        if not self._current or self._current[0] != key:
            try:
                current = judge_current(request, existing.target, existing.values)
                plant = request.plant.scanned(request.scan)
                curve = responses(plant, current.evaluation.pid, found.span)
            except InputError as error:
                return replace(found, current_fault=error.message)
            self._current = key, current, curve
        _, current, curve = self._current
        curves = found.curves | ({"existing": curve} if curve else {})
        return replace(found, current=current, curves=curves)

    def _fitted_span(self, plant: Process, pid: Pid) -> float:
        needed = _stable_responses(plant, pid, None).duration
        self._span = time_span(needed, self._span if plant == self._plant else None)
        self._plant = plant
        return self._span


def _with_origin(tuning: Tuning, origin: Origin | None) -> Tuning:
    """With the trend's warnings among its notes, so that they go wherever the tuning goes."""
    if origin is None:
        return tuning
    from engine.workflow.cross_check import model_doubts

    scan = tuning.request.scan
    doubts = model_doubts(origin.alternatives, tuning.pid, tuning.costs.Ms, scan=scan)
    return replace(tuning, notes=(*doubts, *tuning.notes, *origin.warnings, *origin.account))


def _judge(
    plant: Process, pid: Pid, span: float, scan: float, noise: Noise | None
) -> tuple[Evaluation, Responses | None]:
    return evaluate(plant, pid, scan=scan, noise=noise), responses(plant.scanned(scan), pid, span)


def _stable_responses(plant: Process, pid: Pid, span: float | None) -> Responses:
    found = responses(plant, pid, span)
    if found is None:
        raise RuntimeError(f"The engine answered with an unstable tuning: {pid} on {plant}.")
    return found
