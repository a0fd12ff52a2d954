"""The conditions and the result of a closed-loop run. This module does not import numba."""

import functools
from dataclasses import dataclass, replace
from typing import Any

from engine.model.arrays import Floats
from engine.model.errors import InputError
from engine.model.notes import Note, Terms, argument, notes_dict
from engine.model.numbers import LARGEST, not_negative, positive, within


@dataclass(frozen=True)
class Conditions:
    """The steps, made at time 0, and what a real controller has to live with.

    All are in engineering units: `setpoint_step` and `noise` (a standard deviation) in the
    measurement's, `rate_limit` in the output's per unit of time, and the rest in the output's.
    A `scan` of 0 is a continuous controller.

    >>> Conditions(output_start=120)
    Traceback (most recent call last):
    engine.model.errors.InputError: output_start must be from 0 to 100; got 120.
    """

    setpoint_step: float = 1.0
    load_step: float = 0.0
    output_start: float = 50.0
    output_low: float = 0.0
    output_high: float = 100.0
    rate_limit: float | None = None
    anti_windup: bool = True
    scan: float = 0.0
    noise: float = 0.0

    def __post_init__(self) -> None:
        keep = functools.partial(object.__setattr__, self)
        for field in ("setpoint_step", "load_step", "output_low", "output_high"):
            keep(field, within(getattr(self, field), field, -LARGEST, LARGEST))
        low, high = self.output_low, self.output_high
        if high <= low:
            fact = f"output_high must be above the low limit, {low:g}; got {high:g}."
            raise InputError("output_high", fact, "Raise it, or lower $output_low.")
        keep("output_start", within(self.output_start, "output_start", low, high))
        if self.rate_limit is not None:
            keep("rate_limit", positive(self.rate_limit, "rate_limit"))
        if self.anti_windup not in (True, False):
            raise InputError("anti_windup", "anti_windup must be True or False.")
        keep("anti_windup", bool(self.anti_windup))
        for field in ("scan", "noise"):
            keep(field, not_negative(getattr(self, field), field))


@dataclass(frozen=True, eq=False)
class ClosedLoopRun:
    """A simulated closed loop. The curves are thinned for drawing and keep their extremes.

    Time 0 comes twice: at rest, then just after the steps. The figures use every step of the
    simulation.
    """

    time: Floats
    setpoint: Floats
    measurement: Floats
    """The measurement, with its noise."""
    output: Floats
    IAE: float
    """The IAE of the true process value, without the noise."""
    TV: float
    """The output's total variation, its first jump included."""
    saturated: float
    """The share of the time for which a limit or the rate limit held the output back."""
    notes: tuple[Note, ...]

    def resting_at(self, level: float) -> "ClosedLoopRun":
        """Return the run with `level` added to the setpoint and the measurement."""
        return replace(self, setpoint=self.setpoint + level, measurement=self.measurement + level)

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        """Return the figures and the notes for JSON, without the curves."""
        figures = {"IAE": self.IAE, "TV": self.TV, "saturated": self.saturated}
        return figures | notes_dict(self.notes, terms)
