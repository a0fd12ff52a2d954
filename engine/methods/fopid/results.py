"""The results of the fractional PID design. No numba is imported."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.loop.curves import PLOT_LENGTH, cut_at, with_lead_in
from engine.methods.fopid.controller import Fopid, Rational
from engine.methods.fopid.rules import RANGE, RuleMs, RuleTuning
from engine.model import Floats, Note, Process, Terms, argument, notes_dict

STEPS = {"sp": "Setpoint step", "ld": "Load step"}
FIGURES = {
    "Jsp": "Setpoint IAE",
    "Jld": "Load IAE",
    "TVsp": "Setpoint travel",
    "TVld": "Load travel",
    "Ms": "Ms",
}
TUNINGS = {"fopid": "Fractional PID", "pid": "Ordinary PID", "rule": "Nash rule"}
FRONT_COLUMNS = ("Kp", "Ti", "Td", "mu", "Jsp", "Jld", "Ms")


@dataclass(frozen=True, eq=False)
class StepResponse:
    """The measurement and the controller's output after one unit step."""

    time: Floats
    measurement: Floats
    output: Floats

    def until(self, end: float) -> "StepResponse":
        """Return the response from a little before the step to `end`."""
        curves = np.array([self.measurement, self.output])
        time, rows = with_lead_in(*cut_at(end, self.time, curves))
        return StepResponse(time, *rows)


@dataclass(frozen=True, eq=False)
class FopidEvaluation:
    """A stable tuning with the simulator's figures for it, in the plant's units."""

    fopid: Fopid
    figures: dict[str, float]
    """The IAEs, the travels and Ms, keyed as in `FIGURES`."""
    crossover: float
    curves: dict[str, StepResponse]
    """The two responses, keyed as in `STEPS`."""
    settling: float
    """The time at which the later of the two errors last leaves a band of 2 %."""


@dataclass(frozen=True, eq=False)
class FopidFront:
    """Undominated tunings, in the order of their setpoint IAE."""

    rows: Floats
    """The `FRONT_COLUMNS` of each tuning, in the plant's units."""
    degradation: Floats
    """The degradations of the two IAEs, and of Ms where that is traded too."""
    nash: int

    def fopid(self, index: int) -> Fopid:
        return Fopid(*self.rows[index, :4].tolist())

    def to_list(self) -> list[dict[str, float]]:
        return [dict(zip(FRONT_COLUMNS, row, strict=True)) for row in self.rows.tolist()]


@dataclass(frozen=True, eq=False)
class FopidDesign:
    plant: Process
    ms: RuleMs
    scan: float
    tunings: dict[str, FopidEvaluation]
    """The answer under "fopid", and the tunings beside it, keyed as in `TUNINGS`."""
    ruling: RuleTuning | None
    """What the rule gives, or None outside its range."""
    front: FopidFront | None
    chosen: int | None
    """The answer's row in the front."""
    power: Rational
    """The rational approximation of s^mu."""
    controller: Rational
    """The whole controller with `power` in it."""
    controller_ms: float
    notes: tuple[Note, ...]

    @property
    def answer(self) -> FopidEvaluation:
        return self.tunings["fopid"]

    @property
    def duration(self) -> float:
        """The length of the plots' time axis."""
        return PLOT_LENGTH * max(t.settling for name, t in self.tunings.items() if name != "rule")

    @functools.cached_property
    def curves(self) -> dict[str, dict[str, StepResponse]]:
        """The responses cut for the plots, keyed by step and then by tuning."""
        return {
            step: {n: each.curves[step].until(self.duration) for n, each in self.tunings.items()}
            for step in STEPS
        }

    @property
    def shares(self) -> dict[str, Floats]:
        """Each tuning's five figures, as shares of their largest among the tunings."""
        table = np.array([[each.figures[n] for n in FIGURES] for each in self.tunings.values()])
        return dict(zip(self.tunings, table / table.max(axis=0), strict=True))

    @property
    def gpi(self) -> dict[str, float]:
        """The global performance index: the mean of the `shares`. Lower is better."""
        return {name: float(shares.mean()) for name, shares in self.shares.items()}

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        gpi, front, rule = self.gpi, self.front, self.ruling
        rows = [
            {"name": name, "settings": t.fopid.to_dict(), "costs": t.figures, "gpi": gpi[name]}
            for name, t in self.tunings.items()
        ]
        return {
            "plant": self.plant.to_dict(),
            "ms": RANGE if self.ms is None else self.ms,
            "scan": self.scan,
            "source": "optimized" if front else "rule",
            "fopid": self.answer.fopid.to_dict(),
            "costs": dict(self.answer.figures),
            "gpi": gpi["fopid"],
            "rule": rule and {"model": rule.model.to_dict(), "expected": rule.expected},
            "comparison": rows,
            "oustaloup": {"crossover": self.answer.crossover, **self.power.to_dict()},
            "controller": {**self.controller.to_dict(), "Ms": self.controller_ms},
            "front": front and front.to_list(),
            "chosen": self.chosen,
            **notes_dict(self.notes, terms),
        }
