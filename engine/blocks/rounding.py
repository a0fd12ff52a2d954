"""From an optimum to the digits that will be typed."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from engine.blocks.block import Field
from engine.blocks.target import Target
from engine.model import Pid


def typed_text(value: float) -> str:
    """Return a rounded value as it is to be typed: every digit, and no exponent.

    >>> typed_text(0.00001234), typed_text(12350.0)
    ('0.00001234', '12350')
    """
    return f"{Decimal(repr(value + 0.0)).normalize():f}"


def neighbours(target: Target, pid: Pid, reach: int) -> Iterator[dict[str, float]]:
    """Sets of rounded field values round a controller that is in the block's own form.

    Each field is rounded both ways. With `reach` above 0 the gain and Ti move too, by more as it
    grows: for when no nearer values hold the limit.
    """
    fields = {field.name: field for field in target.block.fields}
    shift = 1 + 0.3 * 10.0 ** (1 - target.block.digits) * 2.0**reach
    shifts = [(1.0, 1.0), (1 / shift, 1.0)] + [(1 / shift, shift), (1.0, shift), (shift, 1.0)] * (
        reach > 0
    )
    seen = set()
    for gain, time in shifts:
        exact = target.values(replace(pid, Kp=pid.Kp * gain, Ti=pid.Ti * time))
        options = [roundings(fields[n], value, target.block.digits) for n, value in exact.items()]
        for values in itertools.product(*options):
            if values not in seen:
                seen.add(values)
                yield dict(zip(exact, values, strict=True))


def roundings(field: Field, value: float, digits: int) -> list[float]:
    """Return the values near this one that the field can take."""
    if not value:
        return [0.0]
    size, most = abs(value), 99 if field.decimals is None else field.decimals
    decimals = min(digits - 1 - math.floor(math.log10(size)), most)
    if field.role == "weight":
        # Where the lag is far longer than the delay, Jr hangs on the weight's later digits.
        sizes = {round(size, min(places, most)) for places in (3, 5)}
    elif field.role == "filter":
        sizes = {round(size, decimals if field.holds == "filter_time" else min(6, most))}
    else:
        scaled = round(size * 10.0**decimals, 6)
        sizes = {
            float(Decimal(n).scaleb(-decimals)) for n in (math.floor(scaled), math.ceil(scaled))
        }
    may_be_zero = field.role in ("derivative", "weight")
    return [
        math.copysign(size, value) + 0.0
        for size in sorted(sizes)
        if (field.low <= size <= field.high if size else may_be_zero)
    ]
