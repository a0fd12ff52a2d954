"""A custom block as it is being typed, and the block that it makes."""

from dataclasses import dataclass, replace

from engine.blocks.block import Block, Field
from engine.model import ALPHA, InputError, parse_number, within

PARTS = ("gain", "integral", "derivative", "filter", "weight")
_FIXED_WEIGHTS = {"one": (1.0,), "zero": (0.0,), "weight_switch": (1.0, 0.0)}
_SWITCH_SETTINGS = ("PV", "error")
_NO_FIELD = ("fixed", "none", "one", "zero")
_PARALLEL = {"integral": ("integral_gain",), "derivative": ("derivative_gain",)}


@dataclass(frozen=True)
class BlockDraft:
    """A custom block's entries: for each part, what its field holds, its name and its unit."""

    name: str = ""
    form: str = "standard"
    basis: str = "normalised"
    gain: str = "gain"
    gain_name: str = "Gain"
    integral: str = "integral_time"
    integral_name: str = "Ti"
    integral_unit: str = "s"
    derivative: str = "derivative_time"
    derivative_name: str = "Td"
    derivative_unit: str = "s"
    filter: str = "fixed"
    filter_name: str = "Filter"
    filter_unit: str = "s"
    weight: str = "one"
    weight_name: str = "Weight"
    alpha: str = f"{ALPHA:g}"
    falls: str = ""
    rises: str = ""
    base: Block | None = None
    """The block being edited. What the draft does not show, such as ranges, is kept from it."""

    @classmethod
    def of(cls, block: Block) -> "BlockDraft":
        values = {
            "filter": "fixed" if block.alpha else "none",
            "weight": "zero" if block.weights[:1] == (0,) else "one",
        }
        for each in block.fields:
            if part := _part_of(each):
                values |= {part: each.holds, f"{part}_name": each.name}
                if hasattr(cls, f"{part}_unit"):
                    values[f"{part}_unit"] = each.time_unit
        values |= dict(zip(("falls", "rises"), block.direction, strict=False))
        alpha = f"{block.alpha or ALPHA:.15g}"
        return cls(block.name, block.form, block.basis, alpha=alpha, base=block, **values)

    def options(self, part: str) -> tuple[str, ...]:
        """Return what a part can be in this form."""
        if self.form == "parallel" and part in _PARALLEL:
            return _PARALLEL[part]
        filters = ("fixed", "filter_ratio", "filter_gain", "filter_time", "none")
        return {
            "gain": ("gain", "band"),
            "integral": ("integral_time", "repeats"),
            "derivative": ("derivative_time",),
            "filter": {"ideal": ("filter_time",), "series": filters[:-1]}.get(self.form, filters),
            "weight": ("one", "zero", "weight_switch", "weight", "weight_complement"),
        }[part]

    def edited(self, name: str, text: str) -> "BlockDraft":
        """Return the draft with one change, and whatever else a change of form forces."""
        draft = replace(self, **{name: text})  # type: ignore[arg-type]
        forced = {
            p: draft.options(p)[0] for p in PARTS if getattr(draft, p) not in draft.options(p)
        }
        return replace(draft, **forced)  # type: ignore[arg-type]

    def has_field(self, part: str) -> bool:
        return getattr(self, part) not in _NO_FIELD

    def has_unit(self, part: str) -> bool:
        return part in _PARALLEL or getattr(self, part) == "filter_time"

    def block(self) -> Block:
        """Make the block, or raise `InputError` with the name of the entry at fault."""
        made = {part: self._field(part) for part in PARTS if self.has_field(part)}
        switches = [each for each in self.base.fields if not _part_of(each)] if self.base else []
        names = [each.name for each in switches]
        for part, each in made.items():
            if each.name in names:
                raise InputError(f"{part}_name", f"Two fields are named {each.name}.")
            names.append(each.name)
        alpha = None
        if self.filter != "none":
            alpha = within(parse_number(self.alpha, "alpha"), "alpha", 0.001, 0.5)
        direction = (self.falls.strip(), self.rises.strip())
        if any(direction) and not all(direction):
            blank = "rises" if direction[0] else "falls"
            raise InputError(blank, "Give both words for the direction, or neither.")
        if not (name := self.name.strip()):
            raise InputError("name", "Give the block a name.")
        base, fields = self.base, (*made.values(), *switches)
        same_weight = base and BlockDraft.of(base).weight == self.weight
        weights = base.weights if base and same_weight else _FIXED_WEIGHTS.get(self.weight, ())
        title = base.title if base and base.name == name else name
        block = Block(
            name, title, self.form, self.basis, fields, alpha,
            weights=weights, direction=direction if all(direction) else (),
        )  # fmt: skip
        if base is None:
            return block
        return replace(
            block, digits=base.digits, sources=base.sources, notes=base.notes,
            filter_known=base.filter_known or alpha != base.alpha,
            percent_output=base.percent_output and self.basis == base.basis,
        )  # fmt: skip

    def _field(self, part: str) -> Field:
        holds, name = getattr(self, part), getattr(self, f"{part}_name").strip()
        if not name:
            raise InputError(f"{part}_name", f"Give the {part} field a name.")
        unit = getattr(self, f"{part}_unit") if self.has_unit(part) else ""
        for old in self.base.fields if self.base else ():
            if (old.holds, old.time_unit) == (holds, unit):
                return replace(old, name=name)
        return Field(
            name, holds, unit, settings=_SWITCH_SETTINGS if holds == "weight_switch" else ()
        )


def _part_of(field: Field) -> str:
    """Return the part that a field sets; blank for a switch that is only assumed."""
    if field.role != "switch":
        return field.role
    return "weight" if field.holds == "weight_switch" else ""
