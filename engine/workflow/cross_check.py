"""Judging a tuning on the other models that fit the trend about as well."""

from collections.abc import Iterable
from dataclasses import replace

from engine.model.errors import InputError
from engine.model.pid import Pid
from engine.model.plant import Plant
from engine.model.process import MAX_DELAY_RATIO, Process
from engine.model.results import Tuning

_MUCH_HIGHER = 1.25
_ADVICE = "Lower the Ms limit, cap the gain or use a PI, and try the tuning with care."


def with_doubts(tuning: Tuning, alternatives: Iterable[Process]) -> Tuning:
    """The tuning, with `model_doubts` among its notes."""
    doubts = model_doubts(alternatives, tuning.pid, tuning.costs.Ms, scan=tuning.request.scan)
    return replace(tuning, notes=(*doubts, *tuning.notes))


def model_doubts(
    alternatives: Iterable[Process], pid: Pid, ms: float, *, scan: float = 0.0
) -> tuple[str, ...]:
    """A warning for each of `alternatives` on which `pid` is unstable or far less robust.

    `ms` is the tuning's Ms on its own model. A scan time adds half of itself to the dead time.
    """
    from engine.loop.costs import costs_of

    doubts = []
    for plant in alternatives:
        other = f"Another model fits the trend {_described(plant)}, and on it"
        try:
            costs = costs_of(_scanned(plant, scan), pid)
        except InputError:
            doubts.append(f"{other} this tuning is too far out of scale to be judged.")
            continue
        if costs is None:
            doubts.append(f"{other} this tuning is unstable. {_ADVICE}")
        elif costs.Ms > _MUCH_HIGHER * ms:
            doubts.append(f"{other} this tuning has Ms {costs.Ms:.2f}, not {ms:.2f}. {_ADVICE}")
    return tuple(doubts)


def _scanned(plant: Process, scan: float) -> Process:
    if not isinstance(plant, Plant):
        return plant.scanned(scan)
    L = plant.L + scan / 2
    T = plant.T if plant.integrating else max(plant.T, L / MAX_DELAY_RATIO)
    return replace(plant, T=T, L=L)


def _described(plant: Process) -> str:
    if not isinstance(plant, Plant):
        return f"better, {plant.formula()}"
    values = [f"{n} = {v:.3g}" for n, v in plant.to_dict().items() if n != "integrating" and v]
    listed = ", ".join(["integrating", *values] if plant.integrating else values)
    return f"about as well ({listed})"
