"""A block: a row of data that says what each of its fields holds."""

import math
from collections.abc import Mapping
from dataclasses import MISSING, asdict, dataclass, fields
from typing import Any, TypeVar

from engine.model import InputError, choice, finite, within

BLOCK_FORMAT = 1

FORMS = ("standard", "parallel", "series", "ideal")
BASES = ("normalised", "engineering", "signed")
"""A gain in percent per percent of span; in output units per PV unit; the same with its sign."""

SECONDS = {"ms": 0.001, "s": 1.0, "min": 60.0, "h": 3600.0}
EVIDENCE = ("definition", "manual", "source", "secondary", "user")

ROLES = {
    "gain": ("gain", "band"),
    "integral": ("integral_time", "repeats", "integral_gain"),
    "derivative": ("derivative_time", "derivative_gain"),
    "filter": ("filter_ratio", "filter_gain", "filter_time"),
    "weight": ("weight", "weight_complement"),
    "switch": ("switch", "weight_switch", "direction_switch"),
}
"""What a field may hold, by the part of the controller that it sets."""

TIMED = (*ROLES["integral"], *ROLES["derivative"], "filter_time")
_RANGED = ("gain", "band", "integral_time", "repeats", "derivative_time")
_LONGEST_TEXT = 2000

Setting = str | int | bool
T = TypeVar("T")


@dataclass(frozen=True)
class Field:
    name: str
    holds: str
    """The quantity that the field holds: one of those in ROLES."""
    time_unit: str = ""
    """The field's unit of time; blank if it is the plant's own."""
    low: float = 0.0
    high: float = math.inf
    decimals: int | None = None
    """The most decimals that the field takes, if it has a limit."""
    settings: tuple[Setting, ...] = ()
    """A switch's one setting. Of a weight switch, those for the weights 0 and 1; of a direction
    switch, those for an output that must fall and one that must rise as the PV rises."""

    def __post_init__(self) -> None:
        what = f"The field {_text(self.name, 'name', required=True)}"
        quantities = tuple(quantity for role in ROLES.values() for quantity in role)
        object.__setattr__(self, "holds", choice(self.holds, f"{what}: holds", quantities))
        if self.time_unit and (self.holds not in TIMED or self.time_unit not in tuple(SECONDS)):
            raise InputError("time_unit", f"{what} cannot have the time unit {self.time_unit!r}.")
        if (self.low, self.high) != (0, math.inf):
            high = math.inf if self.high == math.inf else finite(self.high, f"{what}: high")
            if self.holds not in _RANGED or not 0 <= finite(self.low, f"{what}: low") < high:
                raise InputError("range", f"{what} cannot range from {self.low} to {self.high}.")
        if self.decimals is not None and (
            type(self.decimals) is not int or not 0 <= self.decimals <= 12
        ):
            raise InputError("decimals", f"{what} must have 0 to 12 decimals.")
        wanted = {"switch": 1, "weight_switch": 2, "direction_switch": 2}.get(self.holds, 0)
        if len(self.settings) != wanted or not all(isinstance(s, Setting) for s in self.settings):
            raise InputError("settings", f"{what} must have {wanted} settings.")

    @property
    def role(self) -> str:
        return next(role for role, quantities in ROLES.items() if self.holds in quantities)


@dataclass(frozen=True)
class Block:
    """A controller as its maker builds it.

    Attributes
    ----------
    name : str
        The name by which the block is asked for.
    alpha : float or None
        The derivative's filter over Td; None for no filter, which needs the scan time.
    weights : tuple of float
        The setpoint weights on offer, the usual one first; none if any from 0 to 1 is.
    direction : tuple of str
        The vendor's terms for an output that must fall, and must rise, as the PV rises.
    percent_output : bool
        Whether a gain in engineering units is always in percent of output.
    """

    name: str
    title: str
    form: str
    basis: str
    fields: tuple[Field, ...]
    alpha: float | None = 0.1
    filter_known: bool = True
    weights: tuple[float, ...] = ()
    direction: tuple[str, ...] = ()
    digits: int = 4
    percent_output: bool = False
    evidence: str = "user"
    sources: str = ""
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        _text(self.name, "name", required=True)
        for text in (self.title, self.sources, *self.notes, *self.direction):
            _text(text, "title")
        for name, allowed in (("form", FORMS), ("basis", BASES), ("evidence", EVIDENCE)):
            object.__setattr__(self, name, choice(getattr(self, name), name, allowed))
        if self.alpha is not None:
            object.__setattr__(self, "alpha", within(self.alpha, "alpha", 0.001, 0.5))
        elif self.form not in ("standard", "parallel"):
            raise InputError("alpha", f"A block of the {self.form} form needs a filter.")
        object.__setattr__(self, "weights", tuple(within(w, "weight", 0, 1) for w in self.weights))
        if type(self.digits) is not int or not 2 <= self.digits <= 10:
            raise InputError("digits", "digits must be a whole number from 2 to 10.")
        if len(self.direction) not in (0, 2):
            raise InputError("direction", "direction must have two terms, or none.")
        self._check_fields()

    def field_for(self, role: str) -> Field | None:
        return next((each for each in self.fields if each.role == role), None)

    @property
    def needs_time_unit(self) -> bool:
        return any(each.time_unit for each in self.fields)

    @property
    def needs_spans(self) -> bool:
        return self.basis == "normalised"

    @property
    def spans(self) -> tuple[str, ...]:
        """The names of the spans that matter to this block."""
        return ("pv_span", "out_span") if self.needs_spans else ("out_span",) * self.percent_output

    @property
    def weight_switch(self) -> Field | None:
        """The switch between the weights 0 and 1, if the block has one and offers both."""
        switches = (each for each in self.fields if each.holds == "weight_switch")
        return next(switches, None) if {0, 1} <= set(self.weights) else None

    @property
    def needs_scan(self) -> bool:
        return self.alpha is None

    def to_dict(self) -> dict[str, Any]:
        content: dict[str, Any] = asdict(self) | {"alpha": self.alpha or "none"}
        content["fields"] = [
            {key: value for key, value in each.items() if value not in (None, math.inf)}
            for each in content["fields"]
        ]
        return {"format": BLOCK_FORMAT} | content

    @classmethod
    def from_dict(cls, content: object) -> "Block":
        """Make a block from what `to_dict` gives, or raise `InputError`."""
        if not isinstance(content, Mapping) or type(content.get("format")) is not int:
            raise InputError("block", "It is not a block: it has no format number.")
        if content["format"] > BLOCK_FORMAT:
            raise InputError("block", "The block is of a newer format. Update MOOTuning.")
        values = {key: value for key, value in content.items() if key != "format"}
        listed = values.get("fields")
        if isinstance(listed, list | tuple):
            values["fields"] = [_build(Field, each) for each in listed]
        if values.get("alpha") == "none":
            values["alpha"] = None
        return _build(cls, values)

    def _check_fields(self) -> None:
        names = [each.name for each in self.fields]
        if len(set(names)) < len(names):
            raise InputError("fields", "Two fields have the same name.")
        for role in ("gain", "integral", "derivative", "filter", "weight"):
            count = sum(each.role == role for each in self.fields)
            if count > 1 or (not count and role in ("gain", "integral", "derivative")):
                raise InputError("fields", f"A block needs exactly one {role} field.")
        if bool(self.weights) == bool(self.field_for("weight")):
            raise InputError(
                "weight", "A block has either a field for its weight or fixed weights."
            )
        for each in self.fields:
            multiplied = each.holds in ("integral_gain", "derivative_gain")
            if each.role in ("integral", "derivative") and multiplied != (self.form == "parallel"):
                raise InputError(
                    "fields", f"The field {each.name} does not suit the {self.form} form."
                )
        filter_field = self.field_for("filter")
        if self.form == "ideal" and not (filter_field and filter_field.holds == "filter_time"):
            raise InputError(
                "fields", "A block of the ideal form needs a field for its filter time."
            )
        if filter_field and self.alpha is None:
            raise InputError("fields", "A block with no filter cannot have a field for one.")


def _text(value: object, what: str, *, required: bool = False) -> str:
    if not isinstance(value, str) or len(value) > _LONGEST_TEXT or (required and not value.strip()):
        raise InputError(what, f"A {what} must be text of 1 to {_LONGEST_TEXT} characters.")
    return value


def _build(kind: type[T], values: object) -> T:
    if not isinstance(values, Mapping):
        raise InputError("block", f"A {kind.__name__.lower()} must be a table of values.")
    members = {each.name: each for each in fields(kind)}  # type: ignore[arg-type]
    for key in sorted({*values, *members}):
        if key not in members:
            raise InputError("block", f"A {kind.__name__.lower()} has no {key!r}.")
        if key not in values and members[key].default is MISSING:
            raise InputError("block", f"A {kind.__name__.lower()} needs its {key!r}.")
        default = members[key].default
        if isinstance(default, bool | str) and type(values.get(key, default)) is not type(default):
            raise InputError(
                "block",
                f"{key!r} must be {'text' if isinstance(default, str) else 'true or false'}.",
            )
        listed = key == "fields" or default == ()
        if key in values and listed != isinstance(values[key], list | tuple):
            raise InputError("block", f"{key!r} must {'' if listed else 'not '}be a list.")
    return kind(**{k: tuple(v) if isinstance(v, list) else v for k, v in values.items()})
