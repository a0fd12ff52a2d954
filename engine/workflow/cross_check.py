"""What a loop's model means for any tuning of it, whichever method made that tuning."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial

from engine.model.errors import InputError
from engine.model.notes import Note, danger, not_used, warning
from engine.model.pid import Pid
from engine.model.plant import Plant
from engine.model.process import MAX_DELAY_RATIO, Process
from engine.model.request import MS_DEFAULT
from engine.workflow.form import UNIT_WORDS
from engine.workflow.loop import Loop

PeakOn = Callable[[Process], float | None]
"""Gives a controller's Ms on a plant, or None if that loop is unstable."""

_MUCH_HIGHER = 1.25
_ANY_METHOD = "Ask for more robustness, or tune on that model, and try the tuning with care."


def model_notes(
    loop: Loop, controller: Pid | PeakOn, ms: float, remedy: str = _ANY_METHOD
) -> Iterator[Note]:
    """Yield the notes of the loop and its trend, and a cross-check on the trend's rival models.

    `ms` is the controller's Ms on the loop's own model.
    """
    fit = loop.fit
    peak_on = partial(_peak, controller) if isinstance(controller, Pid) else controller
    for plant in fit.alternatives if fit else ():
        other = f"Another model fits the trend {_described(plant)}, and on it this tuning"
        try:
            peak = peak_on(_scanned(plant, loop.request.scan))
        except InputError:
            fact = f"{other} is too far out of scale to be judged."
            yield warning("rival-model-not-judged", fact, "model")
            continue
        if peak is None:
            yield danger("unstable-on-rival-model", f"{other} is unstable.", "model", remedy)
        elif peak > _MUCH_HIGHER * ms:
            fact = f"{other} has Ms {peak:.2f}, not {ms:.2f}."
            yield warning("fragile-on-rival-model", fact, "model", remedy)
    if fit and fit.trend and fit.trend.time_unit not in ("", loop.unit):
        fact = (
            f"The trend's times are in {UNIT_WORDS[fit.trend.time_unit]}, but its model is now "
            f"read as {UNIT_WORDS[loop.unit]}. Changing the time unit converts nothing."
        )
        remedy = "Change $time_unit back, unless the trend is wrong."
        yield danger("time-unit-changed", fact, "time_unit", remedy)
    yield from loop.notes
    yield from (fit.source_note, *fit.notes) if fit else ()


def _peak(pid: Pid, plant: Process) -> float | None:
    from engine.loop.costs import costs_of

    costs = costs_of(plant, pid)
    return costs.Ms if costs else None


def _scanned(plant: Process, scan: float) -> Process:
    """Add half a scan to the dead time, raising a lag that would then be too short."""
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


def unused_notes(loop: Loop, used: Collection[str]) -> Iterator[Note]:
    """Yield a warning for each thing that the loop states and a design method does not use."""
    request = loop.request
    if request.max_kp:
        yield warning("cap-not-held", "This method does not hold the gain cap.", "max_kp")
    if request.noise and request.noise.size:
        fact = "This method does not check how much the noise will move the output."
        yield warning("noise-not-checked", fact, "noise")
    stated = {"ms": request.ms != MS_DEFAULT, "controller": request.controller != "pid"}
    stated |= {"pick" if request.pick else "limits": request.pick != "balanced"}
    stated |= {"block": bool(loop.target), "current": bool(loop.in_service)}
    for name in (name for name, given in stated.items() if given and name not in used):
        yield not_used(name, "This method has its own aims and its own controller.")
