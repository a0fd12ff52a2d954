"""The closed loop after each of the three steps: in full, and cut and thinned for drawing."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from engine.loop.costs import costs_of
from engine.loop.curves import PLOT_LENGTH, cut_at, step_figures, with_lead_in
from engine.loop.dynamics import dynamics_of, gains_for
from engine.loop.kernels.layout import LEAST_KR
from engine.loop.kernels.simulate import Mesh
from engine.loop.kernels.trace import fill_trace, filtered_rate
from engine.model import Floats, Ints, Pid, Process, Responses, StepFigures, positive

_ROUND_DURATIONS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
_STRAY = 0.001
"""How far a line between kept points may stray from its curve, as a share of the curve's range."""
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


def responses(plant: Process, pid: Pid, duration: float | None = None) -> Responses | None:
    """Return the three unit-step responses, or None if the loop is unstable.

    With no `duration`, the time axis ends at a round number after all three have settled.
    """
    if costs_of(plant, pid) is None:
        return None
    signals = signals_of(plant, pid)
    end = axis_end(signals, duration)
    error, output = signals.error, signals.output
    names = tuple(error)
    measured = {
        "Jr": 1 - error["Jr"],
        "Jdi": np.sign(plant.gain_scale) * error["Jdi"],
        "Jdo": error["Jdo"],
    }
    time, curves = cut_at(end, signals.time, np.array([*measured.values(), *output.values()]))
    kept = _points_to_draw(time, curves)
    time, curves = with_lead_in(time[kept], curves[:, kept])
    step = (np.arange(len(time)) >= 2).astype(float)
    return Responses(
        time=time,
        measurement=dict(zip(names, curves[: len(names)], strict=True)),
        output=dict(zip(names, curves[len(names) :], strict=True)),
        setpoint={name: step * (name == "Jr") for name in names},
        duration=end,
    )


def axis_end(signals: Signals, duration: float | None = None) -> float:
    """Return `duration`, or a time by which all has settled, within what was simulated."""
    end = _fitting_duration(signals) if duration is None else positive(duration, "duration")
    return end if signals.complete else min(end, float(signals.time[-1]))


def _fitting_duration(signals: Signals) -> float:
    settled = PLOT_LENGTH * max(signals.figures(name).settling_time for name in signals.error)
    decade = 10.0 ** math.floor(math.log10(settled))
    return next(step * decade for step in _ROUND_DURATIONS if step * decade >= settled * 0.999999)


def _points_to_draw(time: Floats, curves: Floats) -> Ints:
    """Choose the simulator's points to keep: more of them where the curves bend sharply."""
    h = np.diff(time)
    spans = np.maximum(np.ptp(curves, axis=1, keepdims=True), 1e-300)
    slopes = np.diff(curves) / spans / np.maximum(h, 1e-12 * time[-1])
    bend = abs(np.diff(slopes)).max(axis=0, initial=0) * (h[1:] + h[:-1]) / 2
    needed = np.cumsum(np.sqrt(bend / (8 * _STRAY)) + 50 * h[1:] / time[-1])
    inner = 1 + np.flatnonzero(np.diff(np.floor(needed), prepend=0))
    ends = np.concatenate([[0, len(time) - 1], curves.argmax(axis=1), curves.argmin(axis=1)])
    return np.union1d(inner, ends)
