"""A response to steps in the setpoints, and its figures."""

from dataclasses import dataclass, replace

import numpy as np

from engine.loop.curves import PLOT_LENGTH, cut_at, with_lead_in
from engine.model.arrays import Floats


@dataclass(frozen=True)
class LoopFigures:
    """One loop's figures after unit steps. It has a rise time and an overshoot if its own setpoint
    moved, and a largest deviation if it did not."""

    IAE: float
    TV: float
    rise_time: float | None
    """The time from 10 % to 90 % of the step."""
    settling_time: float
    """The time at which the error last leaves 2 % of the step, or of the largest deviation."""
    overshoot: float | None
    """The overshoot in percent of the step."""
    largest_deviation: float | None


@dataclass(frozen=True, eq=False)
class SetpointStep:
    """The response to unit steps in the setpoints, with a row of `y` and `u` for each loop."""

    setpoints: tuple[float, ...]
    time: Floats
    y: Floats
    u: Floats
    figures: tuple[LoopFigures, ...] | None
    """Each loop's figures, or None if the loops ring for too long to simulate all of it."""

    @property
    def name(self) -> str:
        return "All setpoints" if all(self.setpoints) else f"Setpoint {self.setpoints.index(1) + 1}"

    @property
    def duration(self) -> float:
        """The length of a time axis that shows every loop settle."""
        if self.figures is None:
            return float(self.time[-1])
        return PLOT_LENGTH * max(each.settling_time for each in self.figures)

    def until(self, end: float) -> "SetpointStep":
        """Return the response from just before the steps to `end`, if the run is that long."""
        last = end if self.figures else min(end, self.time[-1])
        time, rows = with_lead_in(*cut_at(last, self.time, np.vstack([self.y, self.u])))
        return replace(self, time=time, y=rows[: len(self.y)], u=rows[len(self.y) :])

    def setpoint_line(self, loop: int) -> tuple[Floats, Floats]:
        size = self.setpoints[loop]
        return np.array([self.time[0], 0, 0, self.time[-1]]), np.array([0, 0, size, size])
