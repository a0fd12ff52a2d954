"""Reading figures from any step response, and cutting it for a plot. No numba is imported."""

import numpy as np

from engine.model import Floats, StepFigures

SETTLING_BAND = 0.02
PLOT_LENGTH = 1.15
"""The length of a plot's time axis, in settling times."""
_LEAD_IN = 0.03


def step_figures(time: Floats, error: Floats, output: Floats, *, load: bool) -> StepFigures:
    """Return the figures of a settled response to a unit step.

    A `load` moves the error gradually, so its band and overshoot are shares of the peak error.
    """
    peak = float(abs(error).max())
    size = peak if load else 1.0
    overshoot = -float(error.min()) / size
    return StepFigures(
        peak_error=peak,
        overshoot=100 * overshoot if overshoot > 1e-6 else 0.0,
        settling_time=_last_time_above(time, abs(error), SETTLING_BAND * size),
        total_variation=total_variation(output),
    )


def total_variation(output: Floats) -> float:
    """Return the whole travel of a signal that jumps from 0 to its first value."""
    return float(abs(output[0]) + abs(np.diff(output)).sum())


def cut_at(end: float, time: Floats, curves: Floats) -> tuple[Floats, Floats]:
    """Return the times and the curves, a row each, ending exactly at `end`."""
    count, last = int(np.searchsorted(time, end)), [np.interp(end, time, row) for row in curves]
    return np.append(time[:count], end), np.column_stack([curves[:, :count], last])


def with_lead_in(time: Floats, curves: Floats) -> tuple[Floats, Floats]:
    """Return the times and the curves, a row each, with a short rest before the step."""
    rest = np.zeros((len(curves), 2))
    return np.append([-_LEAD_IN * time[-1], 0], time), np.hstack([rest, curves])


def _last_time_above(time: Floats, size: Floats, band: float) -> float:
    last = int(np.flatnonzero(size > band)[-1])
    if last + 1 == len(time):
        return float(time[last])
    share = (size[last] - band) / (size[last] - size[last + 1])
    return float(time[last] + share * (time[last + 1] - time[last]))
