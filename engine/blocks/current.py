"""The tuning that the controller holds today, judged on the model."""

import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from engine.blocks.sheet import SheetRow, rows_of
from engine.blocks.target import Target
from engine.model import FRAGILE_MS, Evaluation, Noise, Note, Pid, Process, Request, warning


@dataclass(frozen=True)
class CurrentSettings:
    """The values that a block's fields hold today, and the controller that they make."""

    target: Target
    values: dict[str, float]
    pid: Pid
    """The controller, in the block's own form."""
    notes: tuple[Note, ...]

    @classmethod
    def of(cls, target: Target, values: Mapping[str, float], request: Request) -> "CurrentSettings":
        """Check the values. Unless the gain carries a sign, the direction is taken as right."""
        pid, notes = target.controller(values, request.plant.gain, request.scan), []
        switches = [f.name for f in target.block.fields if f.role == "switch" and f.name in values]
        if switches:
            fact = f"{', '.join(switches)}: a switch is not read from the current tuning."
            notes.append(warning("current-switch-not-read", fact, "current"))
        if pid.Kp * request.plant.gain < 0:
            fact = "The current gain has not the sign of K, and here the sign counts."
            notes.append(warning("current-wrong-sign", fact, "current"))
        numbers = {name: float(value) for name, value in values.items() if name not in switches}
        return cls(target, numbers, pid, tuple(notes))


@dataclass(frozen=True)
class CurrentTuning:
    """The tuning in service, judged on the plant as it was given.

    Attributes
    ----------
    rows : tuple of SheetRow
        Every field of the block, with the usual value where none was given.
    evaluation : Evaluation
        Its figures. The `pid` is in the block's own form.
    notes : tuple of Note
    """

    rows: tuple[SheetRow, ...]
    evaluation: Evaluation
    notes: tuple[Note, ...]

    def to_dict(self) -> dict[str, Any]:
        figures = self.evaluation.to_dict()
        kept = {key: figures[key] for key in ("stable", "costs", "margins", "steps", "noise")}
        return {"fields": {row.name: row.value for row in self.rows}} | kept


def judge_current(request: Request, settings: CurrentSettings) -> CurrentTuning:
    """Judge the settings with the dead time as given, however short it is."""
    target, pid = settings.target, settings.pid
    evaluation = evaluate_cached(request.plant, pid, request.scan, request.noise)
    usual = {name: float(f"{value:.6g}") for name, value in target.values(pid).items()}
    rows = rows_of(target, usual | settings.values, pid)
    return CurrentTuning(rows, evaluation, (*settings.notes, *_notes(request, evaluation)))


@functools.lru_cache(maxsize=2)
def evaluate_cached(plant: Process, pid: Pid, scan: float, noise: Noise | None) -> Evaluation:
    """Evaluate a tuning that stays the same while a slider moves: the current or a pinned one."""
    from engine.loop.evaluate import evaluate

    return evaluate(plant, pid, scan=scan, noise=noise)


def _notes(request: Request, evaluation: Evaluation) -> Iterator[Note]:
    if evaluation.costs is None:
        fact = (
            "The current tuning is unstable on this model. If the real loop runs steadily with it, "
            "the model, the time unit or the spans are wrong: settle that before you retune."
        )
        yield warning("current-unstable", fact, "current")
    else:
        if round(evaluation.costs.Ms, 2) > FRAGILE_MS:
            fact = f"The current tuning is fragile on this model: Ms is {evaluation.costs.Ms:.2f}."
            yield warning("current-fragile", fact, "current")
        for note in evaluation.notes:
            if note not in evaluation.plant.notes:
                yield warning(f"current-{note.code}", f"Current tuning: {note.fact}", "current")
    if request.plant != request.tuned_plant:
        fact = (
            f"The current tuning is judged with the dead time as given, L = {request.plant.L:g}, "
            f"and the new one with L = {request.tuned_plant.L:g}."
        )
        yield warning("current-dead-time-as-given", fact, "L")
