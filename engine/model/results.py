"""The results of evaluating a tuning, tuning a plant and finding a front."""

from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from engine.model.arrays import Floats
from engine.model.costs import COST_NAMES, Costs
from engine.model.noise import Jitter
from engine.model.notes import Note, Terms, argument, notes_dict
from engine.model.pid import ALPHA, Pid
from engine.model.process import Process
from engine.model.request import Request

PID_COLUMNS = ("Kp", "Ti", "Td", "beta")
COST_COLUMNS = (*COST_NAMES, "Ms")


@dataclass(frozen=True)
class Margins:
    """How far a loop is from instability.

    Attributes
    ----------
    gain, gain_down : float or None
        The factors to which the gain may rise and fall; None where there is no limit.
    phase, crossover : float
        The phase margin in degrees, and its frequency in radians per time unit.
    delay : float
        The dead time that may be added.
    """

    gain: float | None
    phase: float
    delay: float
    gain_down: float | None
    crossover: float


@dataclass(frozen=True)
class StepFigures:
    """The figures of the response to one unit step.

    Percentages are of the step; for the input disturbance, of `peak_error`.
    """

    peak_error: float
    overshoot: float
    """The largest error of the opposite sign, in percent."""
    settling_time: float
    """The time at which the error last leaves a band of 2 %."""
    total_variation: float
    """The whole travel of the controller's output, its first jump included."""


@dataclass(frozen=True)
class Evaluation:
    """The simulator's figures for the tuning `pid` on `plant`.

    Attributes
    ----------
    costs, margins : Costs, Margins
        Like the other figures, they are None unless the loop is `stable`.
    steps : dict of StepFigures
        The overshoot, settling time and travel after each step, keyed by the cost's name.
    notes : tuple of Note
        What the user should know, the gravest first.
    scan : float
        The controller's scan time. The figures are for a dead time longer by half of it.
    jitter : Jitter
        How much the output moves under the noise, if any was given.
    """

    plant: Process
    pid: Pid
    stable: bool
    costs: Costs | None = None
    margins: Margins | None = None
    steps: dict[str, StepFigures] | None = None
    notes: tuple[Note, ...] = ()
    scan: float = 0.0
    jitter: Jitter | None = None

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        steps = {name: asdict(step) for name, step in self.steps.items()} if self.steps else None
        setpoint = steps["Jr"] if steps else {}
        return {
            "plant": self.plant.to_dict(),
            "pid": self.pid.to_dict(),
            "stable": self.stable,
            "costs": self.costs.to_dict() if self.costs else None,
            "margins": asdict(self.margins) if self.margins else None,
            **{key: setpoint.get(key) for key in ("overshoot", "settling_time", "total_variation")},
            "steps": steps,
            "scan": self.scan,
            "noise": asdict(self.jitter) if self.jitter else None,
            **notes_dict(self.notes, terms),
        }


@dataclass(frozen=True)
class Tuning:
    """The optimal tuning `pid` for a `request`, with its `costs` and whole `evaluation`.

    Attributes
    ----------
    best, worst, degradation : dict of float
        For each traded cost: its lowest value, its highest at the other costs' optima, and
        (cost - best) / (worst - best).
    main : str
        The cost that was minimised; for a pick, the one that is degraded least.
    source : {"database", "optimized"}
        Where the solver started.
    polished : bool
        False if the tuning is the database's blend, not solved on the plant itself.
    notes : tuple of Note
        What the user should know, the gravest first.
    """

    request: Request
    evaluation: Evaluation
    costs: Costs
    best: dict[str, float]
    worst: dict[str, float]
    degradation: dict[str, float]
    main: str
    source: str
    polished: bool
    notes: tuple[Note, ...]

    @property
    def plant(self) -> Process:
        """The plant that the figures are for. The notes say if it is not the one asked for."""
        return self.evaluation.plant

    @property
    def pid(self) -> Pid:
        return self.evaluation.pid

    def to_control(self, *, setpoint: bool = False) -> Any:
        """Return the controller as a `control.TransferFunction`; see `Pid.to_control`."""
        return self.pid.to_control(setpoint=setpoint)

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        return {
            **self.evaluation.to_dict(),
            "ms": self.request.ms,
            "controller": self.request.controller,
            "limits": dict(self.request.limits),
            "pick": self.request.pick,
            "max_kp": self.request.max_kp,
            "main": self.main,
            "best": dict(self.best),
            "worst": dict(self.worst),
            "degradation": dict(self.degradation),
            "source": self.source,
            "polished": self.polished,
            **notes_dict(self.notes, terms),
        }


@dataclass(frozen=True, eq=False)
class Front:
    """Tunings of which none beats another in every traded cost. `pid(index)` gives one.

    Attributes
    ----------
    plant, ms, controller, method, names
        What the front is for, how its points were spread, and the costs that are traded.
    source : {"database", "optimized"}
    pids, costs : ndarray of shape (n, 4)
        Rows (Kp, Ti, Td, beta), and rows (Jdi, Jdo, Jr, Ms).
    extra : dict of ndarray
        Further columns: "alpha" on a block, and "TV" on a front of Jdi against total variation.
    """

    plant: Process
    ms: float
    controller: str
    names: tuple[str, ...]
    method: str
    source: str
    pids: Floats
    costs: Floats
    notes: tuple[Note, ...] = ()
    extra: dict[str, Floats] = field(default_factory=dict)

    @property
    def columns(self) -> tuple[str, ...]:
        return (*PID_COLUMNS, *COST_COLUMNS, *self.extra)

    def rows(self) -> list[list[float]]:
        table = np.column_stack([self.pids, self.costs, *self.extra.values()])
        return [row.tolist() for row in table]

    def pid(self, index: int) -> Pid:
        alpha = self.extra["alpha"][index] if "alpha" in self.extra else ALPHA
        Kp, Ti, Td, beta = self.pids[index]
        return Pid(Kp, Ti, Td, beta, alpha)

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        return {
            "plant": self.plant.to_dict(),
            "ms": self.ms,
            "controller": self.controller,
            "objectives": list(self.names),
            "method": self.method,
            "source": self.source,
            "points": [dict(zip(self.columns, row, strict=True)) for row in self.rows()],
            **notes_dict(self.notes, terms),
        }


@dataclass(frozen=True, eq=False)
class Responses:
    """The closed loop after each of the three unit steps at time 0, by cost name.

    The times are uneven, dense where the response is fast. Time 0 appears twice, before and
    after the step, and a little time before it is included.
    """

    time: Floats
    measurement: dict[str, Floats]
    output: dict[str, Floats]
    setpoint: dict[str, Floats]
    duration: float
    """The time at which the curves end."""
