"""What is drawn beside a tuning: its responses, and where its sliders can stand."""

import functools
import math
from collections.abc import Mapping
from dataclasses import replace

from engine.blocks.current import evaluate_cached
from engine.model import Evaluation, InputError, Pid, Process, Responses, Tuning
from engine.workflow.loop import Loop

_PLACES = 1000
"""A picked point is rounded up to one of this many places on a slider, so it can still be met."""


def slider_places(tuning: Tuning) -> dict[str, float]:
    """Return the limits that were asked for, or for a pick those that lead to it."""
    if not tuning.request.pick:
        return tuning.request.limits
    return {n: min(math.ceil(d * _PLACES) / _PLACES, 1.0) for n, d in tuning.degradation.items()}


def slider_reach(loop: Loop, limits: Mapping[str, float]) -> dict[str, float]:
    """Return, for each cost in play, the lowest limit that the other `limits` allow."""
    from engine.blocks.optimise import for_block
    from engine.tuning.solve import lowest_degradations

    request = replace(loop.request, limits=dict(limits), pick=None)
    return lowest_degradations(for_block(request, loop.target) if loop.target else request)


def suggested_caps(tuning: Tuning) -> dict[str, float]:
    """Return, for a nervous tuning, the gain cap that calms each controller. A PI stays a PI."""
    jitter, present = tuning.evaluation.jitter, tuning.request.controller
    caps = (jitter.max_kp if jitter else None) or {}
    return {kind: cap for kind, cap in caps.items() if kind in ("pi", present)}


def judge_pinned(tuning: Tuning, pid: Pid) -> Evaluation | None:
    """Judge another tuning on the same plant. None if it is too far out of scale."""
    try:
        return evaluate_cached(tuning.plant, pid, tuning.request.scan, tuning.request.noise)
    except InputError:
        return None


def settling_span(judged: Evaluation) -> float:
    """Return how long a time axis must be to show the responses of a stable loop."""
    from engine.loop.response import axis_end, signals_of

    return axis_end(signals_of(judged.plant.scanned(judged.scan), judged.pid))


def responses_of(judged: Evaluation, duration: float) -> Responses | None:
    """Simulate the three steps until `duration`. Return None if the loop is unstable."""
    return _responses(judged.plant.scanned(judged.scan), judged.pid, duration)


@functools.lru_cache(maxsize=3)  # a drag leaves the current and the pinned tuning as they are
def _responses(plant: Process, pid: Pid, duration: float) -> Responses | None:
    from engine.loop.response import responses

    return responses(plant, pid, duration)
