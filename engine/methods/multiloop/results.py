"""The results of the multiloop design: tunings, the front, and responses to steps."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.loop.curves import PLOT_LENGTH, cut_at, with_lead_in
from engine.methods.multiloop.limits import MultiloopLimits, objective_rows
from engine.methods.multiloop.matrix import Matrix
from engine.methods.multiloop.pairing import Pairing
from engine.model import Floats, Infeasible, Note, Pid, Terms, argument, info, notes_dict, warning
from engine.pareto.levels import norm_levels

_ROUNDING = 1e-6


@dataclass(frozen=True)
class MultiloopTuning:
    """A PI for each loop, with its figures. Ms and Mp are of each loop with the others open, and
    Lcm, in dB, of all closed. What is unstable has inf."""

    Kp: tuple[float, ...]
    Ti: tuple[float, ...]
    Ms: tuple[float, ...]
    Mp: tuple[float, ...]
    Lcm: float
    effort: tuple[float, ...]
    """The left side of the limit on each controller's first move, over the ultimate gain."""

    @property
    def stable(self) -> bool:
        """Whether the system is stable with all the loops closed."""
        return math.isfinite(self.Lcm)

    @property
    def pids(self) -> tuple[Pid, ...]:
        return tuple(map(Pid, self.Kp, self.Ti))

    @property
    def objectives(self) -> Floats:
        """This tuning's row of `objective_rows`."""
        parts = (np.array([part]) for part in (self.Kp, self.Ti, self.Ms, self.Mp, self.Lcm))
        return objective_rows(*parts).ravel()

    def breaches(self, limits: MultiloopLimits) -> tuple[str, ...]:
        """Return a phrase for each limit that the tuning breaks."""
        most, found = limits.most_Lcm(len(self.Kp)), []
        if not self.stable:
            found.append("the loops are unstable together")
        elif self.Lcm > most + _ROUNDING:
            found.append(f"Lcm is {self.Lcm:.3f} dB, above {most:g}")
        for n, (Ms, Mp, effort) in enumerate(zip(self.Ms, self.Mp, self.effort, strict=True), 1):
            if not math.isfinite(Ms):
                found.append(f"loop {n} is unstable alone")
                continue
            if Ms < limits.min_Ms - _ROUNDING:
                found.append(f"Ms of loop {n} is {Ms:.3f}, below {limits.min_Ms:g}")
            if Ms > limits.Ms + _ROUNDING:
                found.append(f"Ms of loop {n} is {Ms:.3f}, above {limits.Ms:g}")
            if Mp > limits.Mp + _ROUNDING:
                found.append(f"Mp of loop {n} is {Mp:.3f}, above {limits.Mp:g}")
            if effort > 1 + _ROUNDING:
                found.append(f"the first move of loop {n} is {effort:.3f} times its ultimate gain")
        return tuple(found)

    def to_dict(self) -> dict[str, Any]:
        """Return the settings and figures for JSON, with None for those of an unstable loop."""
        return {
            "Kp": list(self.Kp),
            "Ti": list(self.Ti),
            "Ms": [Ms if math.isfinite(Ms) else None for Ms in self.Ms],
            "Mp": [Mp if math.isfinite(Mp) else None for Mp in self.Mp],
            "Lcm": self.Lcm if self.stable else None,
        }


@dataclass(frozen=True)
class Blt:
    """Luyben's biggest log modulus tuning: Ziegler and Nichols's PIs, all detuned by F."""

    loops: MultiloopTuning
    F: float

    def notes(self, limits: MultiloopLimits) -> tuple[Note, ...]:
        """Return a note if this reference tuning is unstable or outside the limits."""
        if not self.loops.stable:
            fact = "BLT is unstable: no detuning factor was found that makes it stable."
            return (warning("blt-unstable", fact),)
        if breaches := self.loops.breaches(limits):
            fact = f"BLT is outside the limits: {'; '.join(breaches)}."
            return (info("blt-outside-limits", fact, "limits"),)
        return ()

    def to_dict(self, limits: MultiloopLimits) -> dict[str, Any]:
        facts = {"F": self.F, "stable": self.loops.stable, "feasible": not self.notes(limits)}
        return self.loops.to_dict() | facts


@dataclass(frozen=True, eq=False)
class MultiloopDesign:
    """The front, in rising order of the 2-norm of its normalised objectives."""

    given: Matrix
    scan: float
    matrix: Matrix
    """The plant that the figures are for: see `Matrix.for_tuning`."""
    pairing: Pairing
    limits: MultiloopLimits
    seed: int
    evaluations: int
    front: tuple[MultiloopTuning, ...]
    objectives: Floats
    """The objectives, with a row for each tuning on the front."""
    levels: dict[str, Floats]
    """By norm, each tuning's distance from the ideal point."""
    blt: Blt
    notes: tuple[Note, ...]

    def pick(self, norm: str) -> int:
        """Return the index on the front of the tuning with the least norm."""
        return int(np.argmin(self.levels[norm]))

    def level_of(self, loops: MultiloopTuning, norm: str) -> float:
        """Return any tuning's level on the front's scale. Beating the front's best counts as 0."""
        best, span = self.objectives.min(axis=0), np.ptp(self.objectives, axis=0)
        excess = np.maximum(loops.objectives - best, 0)
        return float(norm_levels(excess / np.where(span > 0, span, 1), norm))

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        return {
            "plant": self.given.to_dict(),
            "scan": self.scan,
            "rga": self.pairing.rga.tolist(),
            "niederlinski": self.pairing.niederlinski,
            "limits": self.limits.to_dict(len(self.matrix)),
            "seed": self.seed,
            "evaluations": self.evaluations,
            "front": [loops.to_dict() for loops in self.front],
            "picks": {norm: self.pick(norm) for norm in self.levels},
            "blt": self.blt.to_dict(self.limits),
            **notes_dict(self.notes, terms),
        }


class NoTuning(Infeasible):
    """The search found nothing inside the limits. With the limits in `relax`, if there are any,
    the nearest tuning that it found is inside them."""

    def __init__(self, message: str, relax: dict[str, float], blt: Blt) -> None:
        super().__init__(relax)
        self.message, self.blt = message, blt

    def __str__(self) -> str:
        return self.message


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
