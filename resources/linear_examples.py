"""The linear plants of the Examples menu."""

import tomllib
from dataclasses import dataclass
from functools import cache

from resources import read_text


@dataclass(frozen=True)
class LinearExample:
    """A named plant, as it would be typed."""

    name: str
    description: str
    kind: str
    """The kind of plant: "lags", "integrating" or "transfer"."""
    fields: dict[str, str]
    time_unit: str


@cache
def linear_examples() -> tuple[LinearExample, ...]:
    """Return the examples, in the order of the menu. The first is shown at the first start."""
    rows = tomllib.loads(read_text("examples/linear.toml"))["example"]
    return tuple(LinearExample(**row) for row in rows)
