"""Putting a model that was fitted to a trend into the inputs."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from engine.model.errors import InputError
from engine.model.noise import Noise
from engine.model.numbers import parse_number
from engine.model.plant import Plant
from engine.workflow.form import TIME_UNITS, LoopForm
from engine.workflow.kinds import KIND_FIELDS, kind_of
from engine.workflow.origin import Origin

if TYPE_CHECKING:
    from engine.identify.result import Identification

_SECONDS = dict(zip(TIME_UNITS, (1, 60, 3600), strict=True))


def with_model(inputs: LoopForm, found: "Identification") -> LoopForm:
    """The inputs with the model's plant, time unit and noise."""
    plant, size = _rounded(found.plant), f"{found.noise:.3g}"
    noise = Noise(float(size), found.sample_time, found.move) if found.noise else None
    unit, remarks = found.time_unit, found.remarks
    if unit not in TIME_UNITS:
        unit = inputs.time_unit
        remarks += ("Times are in the unit of the trend's time column: choose it as Time unit.",)
    origin = Origin(
        plant, found.model, float(found.fit_percent), found.warnings, remarks,
        found.alternatives, noise,
    )  # fmt: skip
    kind = kind_of(plant)
    texts: dict[str, Any] = {n: f"{getattr(plant, n):.15g}" for n in KIND_FIELDS[kind]}
    texts |= {"noise": size if noise else "", "scan": _scan_in(unit, inputs), "duration": ""}
    return replace(inputs, kind=kind, time_unit=unit, origin=origin, **texts)


def _rounded(plant: Plant) -> Plant:
    """To four digits, unless that would carry it over one of the engine's bounds."""

    def to(digits: int) -> Plant:
        K, T, a, L = (float(f"{getattr(plant, name):.{digits}g}") for name in "KTaL")
        return Plant(K, T, a, L, plant.integrating)

    try:
        return to(4)
    except InputError:
        return to(15)


def _scan_in(unit: str, inputs: LoopForm) -> str:
    """The controller's scan is the same length of time, whatever unit the trend brings."""
    if unit == inputs.time_unit:
        return inputs.scan
    try:
        return (
            f"{parse_number(inputs.scan, 'scan') * _SECONDS[inputs.time_unit] / _SECONDS[unit]:g}"
        )
    except InputError:
        return inputs.scan
