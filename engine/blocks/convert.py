"""A block's sheet for a controller that was designed elsewhere: converted and rounded."""

from dataclasses import dataclass, replace

from engine.blocks.rounding import roundings, typed_text
from engine.blocks.sheet import FilledFields, SheetRow, rows_of, unit_of
from engine.blocks.target import Target
from engine.model import IdealPid, InputError, Pid, SeriesPid


@dataclass(frozen=True)
class ConvertedSheet(FilledFields):
    target: Target
    rows: tuple[SheetRow, ...]
    controller: Pid
    """What the rounded fields make, in the block's own form. Judge this, not the design."""

    @property
    def pid(self) -> Pid:
        return self.controller


def convert_to_block(target: Target, pid: Pid, scan: float = 0.0) -> ConvertedSheet:
    """Return the fields nearest to `pid`, which may be of any form.

    A filter or a setpoint weight that the block fixes replaces the design's. Raises `InputError`
    for a value that its field cannot take.
    """
    block = target.block
    if pid.Td:
        target.structure(scan)  # refuses a block with no filter and no scan time
    own = pid.standard()
    if block.form == "series":
        own = pid if isinstance(pid, SeriesPid) else SeriesPid.of(pid)
    elif block.form == "ideal":
        own = IdealPid.of(pid)
    weight = target.fixed_weight
    exact = target.values(replace(own, beta=min(own.beta, 1) if weight is None else weight))
    values = {}
    for field in (field for field in block.fields if field.name in exact):
        value = exact[field.name]
        near = roundings(field, value, block.digits)
        if not near:
            wanted = f"{value:.4g} {unit_of(block, field, target.time_unit)}".strip()
            step = f", to {field.decimals} decimals" if field.decimals is not None else ""
            most = "up" if field.high == float("inf") else f"to {typed_text(field.high)}"
            raise InputError(
                "block",
                f"{field.name} would be {wanted}, but {block.name} takes {typed_text(field.low)} "
                f"{most}{step}. Check the time unit and the spans.",
            )
        values[field.name] = near[0] if field.role == "weight" else _nearest(near, value)
    made = target.controller(values, pid.Kp, scan)
    return ConvertedSheet(target, rows_of(target, values, made), made)


def _nearest(options: list[float], value: float) -> float:
    return min(options, key=lambda option: abs(option - value))
