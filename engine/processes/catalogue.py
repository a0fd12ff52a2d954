"""The nonlinear example processes, from resources/examples. No numba is imported."""

import tomllib
from dataclasses import dataclass
from typing import Any

from engine.model import choice
from engine.processes.conditions import Conditions
from engine.processes.kernels.equations import KINDS
from resources import read_text


@dataclass(frozen=True)
class Quantity:
    """A signal of a process, its value at rest and its range."""

    name: str
    unit: str
    """The signal's unit, or blank if it has none."""
    rest: float
    low: float = float("-inf")
    high: float = float("inf")

    @property
    def label(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name


@dataclass(frozen=True)
class ExampleProcess:
    """A nonlinear example process, with a step test and a closed-loop run that suit it."""

    name: str
    title: str
    description: str
    time_unit: str
    """One of "s", "min" and "h", or blank for dimensionless time."""
    pv: Quantity
    output: Quantity
    load: Quantity
    bump_size: float
    bump_duration: float
    sample_time: float
    """The time between the rows of the step test."""
    setpoint_step: float
    load_step: float
    duration: float
    """The length of a closed-loop run."""
    kind: int
    """Which of the equations it obeys."""
    state: tuple[float, ...]
    """The state at rest, in the order of the equations."""
    longest_step: float
    """The longest step that integrates the equations well, anywhere in the signals' ranges."""
    controller: str = "pid"
    scan: float = 0.0
    max_kp: float | None = None
    """With no dead time to bound the gain, these three give a tuning that a plant could use."""

    def conditions(self, setpoint: float, load: float, scan: float, noise: float = 0) -> Conditions:
        """Return the conditions of a run with these steps, from rest and over the whole range."""
        rest, low, high = self.output.rest, self.output.low, self.output.high
        return Conditions(setpoint, load, rest, low, high, scan=scan, noise=noise)


def _example(row: dict[str, Any]) -> ExampleProcess:
    row |= {signal: Quantity(**row[signal]) for signal in ("pv", "output", "load")}
    row |= {"state": tuple(row["state"]), "kind": KINDS.index(row["name"])}
    return ExampleProcess(**row)


_ROWS = tomllib.loads(read_text("examples/nonlinear.toml"))["process"]
EXAMPLES = {row["name"]: _example(row) for row in _ROWS}


def example_named(name: str) -> ExampleProcess:
    return EXAMPLES[choice(name, "process", tuple(EXAMPLES))]
