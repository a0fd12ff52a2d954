"""The tuning that the DCS holds today, judged on the model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from engine.blocks.sheet import SheetRow, rows_of
from engine.blocks.target import Target
from engine.loop.evaluate import evaluate
from engine.model.request import FRAGILE_MS, Request
from engine.model.results import Evaluation


@dataclass(frozen=True)
class CurrentTuning:
    rows: tuple[SheetRow, ...]
    """Every field, with the usual value where none was given."""
    evaluation: Evaluation
    """Its `pid` is in the block's own form, which `responses` takes too."""
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        figures = self.evaluation.to_dict()
        kept = {key: figures[key] for key in ("stable", "costs", "margins", "steps", "noise")}
        return {"fields": {row.name: row.value for row in self.rows}} | kept


def judge_current(request: Request, target: Target, values: Mapping[str, float]) -> CurrentTuning:
    """Judge the block's present field values on the plant as it was given.

    Unless the gain carries a sign, the block's direction is taken to be the right one. Raises
    `InputError` with the vendor's name for a field that is bad.
    """
    plant = request.plant
    pid = target.controller(values, plant.gain, request.scan)
    evaluation = evaluate(plant, pid, scan=request.scan, noise=request.noise)
    warnings = []
    if evaluation.costs is None:
        warnings.append(
            "The current tuning is unstable on this model. If the real loop runs steadily with it, "
            "the model, the time unit or the spans are wrong: settle that before you retune."
        )
    elif round(evaluation.costs.Ms, 2) > FRAGILE_MS:
        warnings.append(
            f"The current tuning is fragile on this model: Ms is {evaluation.costs.Ms:.2f}."
        )
    if plant != request.tuned_plant:
        warnings.append(
            f"The current tuning is judged with the dead time as given, L = {plant.L:g}, and the "
            f"new one with L = {request.tuned_plant.L:g}."
        )
    usual = {name: float(f"{value:.6g}") for name, value in target.values(pid).items()}
    given = {name: float(value) for name, value in values.items() if name in usual}
    return CurrentTuning(rows_of(target, usual | given, pid), evaluation, tuple(warnings))
