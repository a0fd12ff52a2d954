"""The signals of one run, for plots and for the figures that are read from them."""

import math

import numpy as np

from engine.jit.compile import kernel, variable
from engine.jit.lanes import WIDTH
from engine.loop.kernels.frequency import PEAKS, feedback_gains, ringing, walk_nyquist
from engine.loop.kernels.layout import Dynamics
from engine.loop.kernels.simulate import Mesh, base_for, set_lane, simulate, simulator_memory
from engine.model.arrays import Floats


@kernel
def fill_trace(plant: Dynamics, gains: Floats, least: Mesh, trace: Floats) -> int:
    """Fill rows (time, w, v, rest) for the first row of `gains`, from the end of the first delay.

    The mesh is `least`, or finer if the loop rings. Returns the number of rows in the whole run,
    which may be more than fitted.
    """
    row = variable(0)
    own, peaks = feedback_gains(gains, row), np.empty((PEAKS, 2))
    walk_nyquist(plant, own, 1.0, peaks, np.empty((0, 2)))
    ring = ringing(plant, own, peaks)
    base = max(least.base, base_for(plant, ring[0]))
    mesh = Mesh(base, max(0, least.base + least.grading - base), least.tolerance)
    memory = simulator_memory(plant, row, trace)
    for lane in range(WIDTH):
        set_lane(memory, lane, gains, row, ring)
    trace[0, 0], trace[0, 1], trace[0, 2], trace[0, 3] = plant.delay, 0.0, 1.0, 1.0
    return simulate(plant, memory, mesh, variable(True)) - 1


@kernel
def filtered_rate(time: Floats, signal: Floats, tf: float) -> Floats:
    """Apply s/(tf s + 1) to a signal that jumps from 0 at the start and is piecewise linear."""
    rate = np.empty(len(time))
    rate[0] = signal[0] / tf
    for i in range(1, len(time)):
        h = time[i] - time[i - 1]
        slope = (signal[i] - signal[i - 1]) / h if h > 0 else rate[i - 1]
        rate[i] = rate[i - 1] - (slope - rate[i - 1]) * math.expm1(-h / tf)
    return rate
