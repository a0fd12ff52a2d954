"""Simulating the curves of a report."""

from engine.blocks.current import CurrentTuning
from engine.loop.response import responses
from engine.model.results import Responses, Tuning

_LONGEST = 3
"""How many times longer a slow current tuning may make the time axis."""


def record_curves(tuning: Tuning, current: CurrentTuning | None = None) -> dict[str, Responses]:
    """The responses of the new tuning and of a stable current one, on one time axis."""
    judged = {"new": tuning.evaluation} | ({"current": current.evaluation} if current else {})
    loops = {key: (each.plant.scanned(each.scan), each.pid) for key, each in judged.items()}
    needed = [found.duration for loop in loops.values() if (found := responses(*loop))]
    duration = min(max(needed), _LONGEST * needed[0])
    return {key: found for key, loop in loops.items() if (found := responses(*loop, duration))}
