"""The plant's own step response. This module does not import numba."""

from dataclasses import replace

import numpy as np

from engine.loop.discretise import held_step, state_space
from engine.model import Floats, Process

_POINTS = 256


def open_loop_step(plant: Process) -> tuple[Floats, Floats]:
    """Return the time and the measurement after a unit input step, until it settles or ramps."""
    shape = plant.shape
    shape = replace(shape, lags=tuple(lag for lag in shape.lags if abs(lag) > 1e-9))
    decays = [abs(lag) ** 2 / lag.real for lag in shape.lags]
    duration = 4 * max(decays, default=0) + 1.5 * (shape.span - shape.delay)
    duration += shape.delay * (2 if shape.integrating else 0.2)
    A, B, C = state_space(shape)
    leap, states = held_step(A, B, duration / (_POINTS - 1)), np.eye(len(B) + 1)[:, -1:]
    while states.shape[1] < _POINTS:
        states, leap = np.hstack([states, leap @ states]), leap @ leap
    time = plant.L + plant.time_scale * np.linspace(0, duration, _POINTS)
    return np.append(0, time), np.append(0, plant.gain_scale * (C @ states[:-1]))
