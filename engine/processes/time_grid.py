"""Choosing the time step of a run."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.model.arrays import Complexes, Floats
from engine.model.errors import InputError
from engine.model.pid import Gains

MOST_STEPS = 4_000_000
NOISE_DRAWS = 1000
"""The number of values that the noise takes in a run with no scan time."""

_FEWEST_STEPS, _CHEAP_STEPS = 4000, 50_000
_RADIANS_PER_STEP = ((1.0, 0.02), (0.3, 0.2))
"""Pairs of a loop gain and how far the fastest wave with that gain may turn in a step."""
_FINEST_OF_DELAY, _FINEST_OF_SCAN = 1 / 400, 1 / 8
_WAVES = np.geomspace(1, 10 * MOST_STEPS, 160)


class TimeGrid(NamedTuple):
    h: float
    steps: int
    """The number of steps of length `h` that reach the end; the last may overshoot it."""
    steps_per_scan: int
    steps_per_noise: int


def loop_step(
    response: Callable[[Floats], Complexes], delay: float, gains: Gains, duration: float
) -> float:
    """Return the longest step that follows the closed loop, given the process's `response`."""
    w = _WAVES / duration
    with np.errstate(all="ignore"):
        size = abs(response(w) * gains.frequency_response(w))
    h = min(turn / w[size >= gain].max(initial=w[0]) for gain, turn in _RADIANS_PER_STEP)
    h = min(h, max(h / 4, duration / _CHEAP_STEPS))  # finer where cheap, for the output's corners
    # A loop that is much faster than its dead time is unstable, and swings at the delay's pace.
    return max(float(h), _FINEST_OF_DELAY * delay)


def time_grid(duration: float, scan: float, for_process: float, for_loop: float) -> TimeGrid:
    """Choose steps that fit the scan, and are no longer than the process and the loop allow."""
    h = min(duration / _FEWEST_STEPS, for_process, max(for_loop, _FINEST_OF_SCAN * scan))
    _check_length(duration, h, "duration", "Shorten it, or check the tuning and the time unit.")
    if not scan:
        steps_per_noise = math.ceil(duration / h / NOISE_DRAWS - 1e-9)
        steps = steps_per_noise * NOISE_DRAWS
        return TimeGrid(duration / steps, steps, 1, steps_per_noise)
    scan = min(scan, 2 * duration)  # any longer one is also the only scan
    steps_per_scan = math.ceil(scan / h)
    h = scan / steps_per_scan
    _check_length(duration, h, "scan", "Shorten it, or use a longer scan; 0 is continuous control.")
    return TimeGrid(h, math.ceil(duration / h - 1e-9), steps_per_scan, steps_per_scan)


def _check_length(duration: float, h: float, field: str, remedy: str) -> None:
    if duration > MOST_STEPS * h:
        fact = f"A duration of {duration:g} needs more than {MOST_STEPS:,} steps of {h:.3g}."
        raise InputError(field, fact, remedy)
