"""A block in one loop: between a controller in the plant's units and the block's fields."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from engine.blocks.block import SECONDS, Block, Field
from engine.model.errors import InputError
from engine.model.forms import IdealPid, SeriesPid
from engine.model.notes import Note, info, warning
from engine.model.numbers import finite, nonzero, not_negative, positive
from engine.model.pid import ALPHA, Pid
from engine.model.request import choice
from engine.model.structure import ControllerStructure

TIME_UNITS = ("s", "min", "h")
_SIDES = {"pv_span": "PV", "out_span": "output"}
_VARIABLES = {"gain": 0, "integral": 1, "derivative": 2}


@dataclass(frozen=True)
class Target:
    """A block, with what must be known of the loop to fill it in."""

    block: Block
    time_unit: str | None = None
    """The plant's. A block whose fields have time units needs it: it is never guessed."""
    pv_span: float | None = None
    out_span: float | None = None
    weight: float | None = None
    """A setpoint weight to keep to; by default the block's usual one, or the best if it is free."""

    def __post_init__(self) -> None:
        block = self.block
        if self.time_unit:
            object.__setattr__(self, "time_unit", choice(self.time_unit, "time_unit", TIME_UNITS))
        elif block.needs_time_unit:
            raise missing_time_unit(block)
        for name in ("pv_span", "out_span"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, positive(getattr(self, name), name))
        if self.weight is not None:
            weight = not_negative(self.weight, "weight")
            object.__setattr__(self, "weight", weight)
            if weight not in block.weights if block.weights else weight > 1:
                offered = " or ".join(f"{w:g}" for w in block.weights) or "from 0 to 1"
                raise InputError(
                    "weight", f"weight must be {offered} on {block.name}; got {weight:g}."
                )

    @property
    def fixed_weight(self) -> float | None:
        return next(iter(self.block.weights), None) if self.weight is None else self.weight

    def notes(self) -> tuple[Note, ...]:
        """Return what was assumed about the units, and which spans had no effect."""
        return (*self._unit_notes(), *self._unused_spans())

    def _unit_notes(self) -> Iterator[Note]:
        block, missing = self.block, [n for n in self.block.spans if getattr(self, n) is None]
        if block.needs_spans and missing:
            fact = "No spans were given, so K is taken as %/%: percent of span for PV and output."
            if len(missing) == 1:
                side = _SIDES[missing[0]]
                fact = f"No {side} span was given, so K is taken to have the {side} in percent."
            yield warning("span-assumed", fact, missing[0])
        elif block.percent_output and (span := self.out_span or 100) != 100:
            fact = (
                "This block's output is in percent, and K is taken as being for each percent of "
                f"it. If K is for each unit of an output whose span is {span:g}, multiply K by "
                f"{span / 100:g} and tune again."
            )
            yield warning("output-in-percent", fact, "out_span")
        elif block.basis == "engineering":
            fact = "The gain is in the units of K, not %/%: K must be in the block's own units."
            yield warning("gain-in-engineering-units", fact, "K")

    def _unused_spans(self) -> Iterator[Note]:
        for name, side in _SIDES.items():
            if getattr(self, name) is not None and name not in self.block.spans:
                fact = f"This block's gain does not depend on the {side} span."
                yield info("span-unused", fact, name)

    def structure(self, scan: float) -> ControllerStructure:
        """Return the controllers that the block can be."""
        block, weight = self.block, self.fixed_weight
        if block.needs_scan and not scan:
            fact = f"scan is missing: {block.name} has no derivative filter, so it needs one."
            raise InputError("scan", fact, "Set $scan.")
        lowest, highest = [0.0] * 3, [math.inf] * 3
        for field in block.fields:
            if field.role in _VARIABLES:
                ends = sorted(self._variable(field, end) for end in (field.low, field.high))
                lowest[_VARIABLES[field.role]], highest[_VARIABLES[field.role]] = ends
        return ControllerStructure(
            series=block.form == "series",
            alpha=block.alpha or 0.0,
            filter_time=scan / 2 if block.needs_scan else 0.0,
            weights=(0.0, 1.0) if weight is None else (weight, weight),
            lowest=(lowest[0], lowest[1], lowest[2]),
            highest=(highest[0], highest[1], highest[2]),
            filter_known=block.filter_known,
        )

    def values(self, pid: Pid) -> dict[str, float]:
        """Return the exact value of each field but the switches, for `pid` in its own form."""
        gain = pid.Kp if self.block.basis == "signed" else abs(pid.Kp) * self._gain_factor
        Tf, alpha = pid.gains().tf, pid.alpha if pid.Td else self.block.alpha or ALPHA
        values = {}
        for field in self.block.fields:
            Ti, Td, filter_time = (time / self._unit(field) for time in (pid.Ti, pid.Td, Tf))
            quantities = {
                "gain": gain,
                "band": 100 / gain,
                "integral_time": Ti,
                "repeats": 1 / Ti,
                "integral_gain": gain / Ti,
                "derivative_time": Td,
                "derivative_gain": gain * Td + 0.0,
                "filter_ratio": alpha,
                "filter_gain": 1 / alpha,
                "filter_time": filter_time,
                "weight": pid.beta,
                "weight_complement": 1 - pid.beta,
            }
            if field.role != "switch":
                values[field.name] = quantities[field.holds]
        return values

    def controller(self, values: Mapping[str, float], sign: float, scan: float) -> Pid:
        """Return the controller, in the block's own form, that these field values make.

        `sign` is the direction, unless the gain carries it. A filter or a weight that is left out
        takes the block's usual value, and a derivative that is left out is 0.
        """
        block = self.block
        unknown = set(values) - {field.name for field in block.fields}
        if unknown:
            name, known = (
                min(unknown),
                ", ".join(f.name for f in block.fields if f.role != "switch"),
            )
            raise InputError(name, f"The block {block.name} has no field {name!r}; it has {known}.")
        Kp = gain = Ti = Td = 0.0
        beta = 1.0 if self.fixed_weight is None else self.fixed_weight
        alpha, Tf = block.alpha, scan / 2 if block.needs_scan else None
        for field in sorted(block.fields, key=lambda field: field.role != "gain"):
            name, holds = field.name, field.holds
            if name not in values and field.role in ("gain", "integral"):
                raise InputError(name, f"{name} is missing.")
            if name not in values or field.role == "switch":
                continue
            value = finite(values[name], name)
            if field.role == "gain":
                value = nonzero(value, name) if block.basis == "signed" else positive(value, name)
                gain = 100 / value if holds == "band" else value
                Kp = (
                    gain
                    if block.basis == "signed"
                    else math.copysign(gain, sign) / self._gain_factor
                )
            elif field.role in _VARIABLES:
                if holds.endswith("_gain") and value * gain < 0:
                    raise InputError(name, f"{name} must have the sign of the gain.")
                size = abs(value / gain) if holds.endswith("_gain") else value
                if field.role == "integral":
                    if not value:
                        raise InputError(
                            name, f"{name} is 0: with no integral action the IAEs are infinite."
                        )
                    Ti = self._variable(field, positive(size, name))
                else:
                    Td = self._variable(field, not_negative(size, name))
            elif holds == "filter_time":
                Tf = not_negative(value, name) * self._unit(field)
            elif field.role == "filter":
                alpha = positive(value, name) ** (1 if holds == "filter_ratio" else -1)
            else:
                beta = not_negative(value if holds == "weight" else 1 - value, name)
        if block.form == "ideal":
            return IdealPid(Kp, Ti, Td, beta, Tf=(alpha or ALPHA) * Td if Tf is None else Tf)
        if Tf is not None:
            alpha = min(max(Tf / Td, 1e-6), 1e6) if Td else ALPHA
        return (SeriesPid if block.form == "series" else Pid)(Kp, Ti, Td, beta, alpha or ALPHA)

    @property
    def _gain_factor(self) -> float:
        return (self.pv_span or 100) / (self.out_span or 100) if self.block.needs_spans else 1.0

    def _unit(self, field: Field) -> float:
        """Return the field's unit of time, in the plant's."""
        return SECONDS[field.time_unit] / SECONDS[self.time_unit or "s"] if field.time_unit else 1.0

    def _variable(self, field: Field, value: float) -> float:
        """|Kp|, Ti or Td for a value of its field; of a parallel gain, for that over the gain."""
        inverse = math.inf if value == 0 else 1 / value
        if field.role == "gain":
            return (100 * inverse if field.holds == "band" else value) / self._gain_factor
        return (inverse if field.holds in ("repeats", "integral_gain") else value) * self._unit(
            field
        )


def missing_time_unit(block: Block) -> InputError:
    """Return the refusal of a block whose fields have units, for a plant that has none."""
    fact = f"time_unit is missing: {block.name} needs to know if the times are in s, min or h."
    return InputError("time_unit", fact, "Set $time_unit.")
