"""Putting a model that was fitted to a trend into a loop's form."""

from dataclasses import replace
from typing import Any

from engine.blocks.block import SECONDS
from engine.model.errors import InputError
from engine.model.numbers import parse_number
from engine.workflow.fitted import FittedModel
from engine.workflow.form import LoopForm
from engine.workflow.kinds import KIND_FIELDS, kind_of


def apply_model(form: LoopForm, fit: FittedModel) -> LoopForm:
    """Return the form with the model's plant, noise, trend and unit of time."""
    plant, unit = fit.typed_plant, fit.trend.time_unit if fit.trend else ""
    kind = kind_of(plant)
    texts: dict[str, Any] = {n: f"{getattr(plant, n):.15g}" for n in KIND_FIELDS[kind]}
    texts["noise"] = "" if fit.typed_noise is None else f"{fit.typed_noise:g}"
    texts |= {"scan": _scan_in(unit or form.time_unit, form), "duration": ""}
    form = replace(form, kind=kind, origin=replace(fit, trend=None), trend=fit.trend, **texts)
    return form.with_unit(unit or None)


def _scan_in(unit: str, form: LoopForm) -> str:
    """Convert the scan time, which is the same length of time whatever unit the trend brings."""
    if unit == form.time_unit:
        return form.scan
    try:
        return f"{parse_number(form.scan, 'scan') * SECONDS[form.time_unit] / SECONDS[unit]:g}"
    except InputError:
        return form.scan
