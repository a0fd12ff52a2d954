"""The closed-loop responses, cut to a time axis and thinned for drawing."""

import math

import numpy as np

from engine.loop.costs import costs_of
from engine.loop.curves import PLOT_LENGTH, cut_at, with_lead_in
from engine.loop.signals import Signals, signals_of
from engine.model.arrays import Floats, Ints
from engine.model.numbers import positive
from engine.model.pid import Pid
from engine.model.process import Process
from engine.model.results import Responses

_ROUND_DURATIONS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
_STRAY = 0.001
"""How far a line between kept points may stray from its curve, as a share of the curve's range."""


def responses(plant: Process, pid: Pid, duration: float | None = None) -> Responses | None:
    """Return the three unit-step responses, or None if the loop is unstable.

    With no `duration`, the time axis ends at a round number after all three have settled.
    """
    if costs_of(plant, pid) is None:
        return None
    signals = signals_of(plant, pid)
    end = _fitting_duration(signals) if duration is None else positive(duration, "duration")
    if not signals.complete:
        end = min(end, float(signals.time[-1]))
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
