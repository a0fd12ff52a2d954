"""The error and the controller's output after each of the three steps, and their figures."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from engine.loop.curves import step_figures
from engine.loop.dynamics import dynamics_of, gains_for
from engine.loop.kernels.layout import LEAST_KR
from engine.loop.kernels.simulate import Mesh
from engine.loop.kernels.trace import fill_trace, filtered_rate
from engine.model.arrays import Floats
from engine.model.pid import Pid
from engine.model.process import Process
from engine.model.results import StepFigures

_BASE, _MOST_GRADING, _TOLERANCE = 6, 11, 2e-5
_USUAL_ROWS, _MOST_ROWS = 8192, 500_000


@dataclass(frozen=True, eq=False)
class Signals:
    """The three unit-step responses from time 0, in the user's units, keyed by cost name."""

    time: Floats
    error: dict[str, Floats]
    """The distance of the measurement from the setpoint, positive in the direction of the step."""
    output: dict[str, Floats]
    complete: bool
    """False for a loop that rings for too long to keep all of it."""

    def figures(self, name: str) -> StepFigures:
        """Return the figures of one step of a complete run."""
        return step_figures(self.time, self.error[name], self.output[name], load=name == "Jdi")


@functools.lru_cache(maxsize=2)
def signals_of(plant: Process, pid: Pid) -> Signals:
    """Simulate a stable loop on a mesh fine enough to show the derivative filter at work."""
    dynamics, gains = dynamics_of(plant.shape), gains_for(plant, pid)
    kp, ki, kd, tf, kr = gains[0, :LEAST_KR].tolist()
    delay = dynamics.delay
    filter_grading = math.ceil(math.log2(1 + delay / 8 / tf)) if tf > 0 else 0
    mesh = Mesh(_BASE, min(max(dynamics.grading, filter_grading), _MOST_GRADING), _TOLERANCE)
    trace = np.empty((_USUAL_ROWS, 4))
    needed = fill_trace(dynamics, gains, mesh, trace)
    if needed > len(trace):
        trace = np.empty((min(needed, _MOST_ROWS), 4))
        fill_trace(dynamics, gains, mesh, trace)

    # Through the first delay only the controller moves.
    before = np.tile([0.0, 0.0, 1.0, 1.0], (41, 1))
    before[:, 0] = np.linspace(0, 1, len(before)) ** 2 * min(delay, 12 * tf)
    time, w, v, rest = np.concatenate([before, trace[:needed]]).T.copy()
    area = np.concatenate([[0], np.cumsum(np.diff(time) * (v[1:] + v[:-1]) / 2)])
    derivative = kd * filtered_rate(time, v, tf) if tf > 0 else 0
    return Signals(
        time=time * plant.time_scale,
        error={"Jr": rest - kr * w, "Jdi": w * abs(plant.gain_scale), "Jdo": v},
        output={
            "Jr": (kr * v + ki * area) / plant.gain_scale,
            "Jdi": v - 1,
            "Jdo": -(kp * v + ki * area + derivative) / plant.gain_scale,
        },
        complete=needed <= len(trace),
    )
