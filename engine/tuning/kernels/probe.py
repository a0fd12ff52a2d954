"""The costs and the peaks of |S| at one tuning, with their derivatives, from one run of lanes.

The solver's variables are the logarithms of Kp, Ti and Td. The setpoint weight is not among them:
each lane gets the one that minimises its Jr.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.jit.compile import allocating, helper, variable
from engine.jit.lanes import WIDTH
from engine.loop.kernels.frequency import PEAKS, feedback_gains, nyquist, ringing, walk_nyquist
from engine.loop.kernels.layout import GAINS, JDI, KD, KI, KP, KR, LEAST_KR, MOST_KR, TF, Dynamics
from engine.loop.kernels.simulate import (
    SimulatorMemory,
    base_for,
    mesh_for,
    set_lane,
    simulate,
    simulator_memory,
)
from engine.loop.kernels.weight import STORED_CELLS, choose_weights
from engine.model.arrays import Floats
from engine.model.gains import parallel_gains
from engine.tuning.kernels.qp import VARIABLES

# A probe has a row for each cost and then for each peak: the derivatives, then the value. A
# peak's value is how far it is over the limit, and its frequency follows.
VALUE, FREQUENCY = VARIABLES, VARIABLES + 1
FIRST_PEAK = 3
PROBE_ROWS = FIRST_PEAK + PEAKS

# A point is a row (log Kp, log Ti, log Td, beta, Jdi, Jdo, Jr, Ms).
BETA, COSTS, POINT = 3, 4, 8

NO_PEAK = -10.0
_DIFFERENCE = 2e-4

_parallel_gains = helper(parallel_gains)


class SearchSpace(NamedTuple):
    """The Ms limit, controller structure and bounds within which the solver moves."""

    ms: float
    derivative: bool
    """False for a PI, whose third variable has no effect."""
    series: bool
    alpha: float
    filter_time: float
    weights: tuple[float, float]
    lowest: tuple[float, float, float]
    """The lower bounds on the variables."""
    highest: tuple[float, float, float]
    ratio: float
    """A bound on log Td - log Ti."""


class ProbeMemory(NamedTuple):
    """The arrays that `probe` works in."""

    memory: SimulatorMemory
    gains: Floats
    peaks: Floats
    no_path: Floats


@allocating
def probe_memory(plant: Dynamics) -> ProbeMemory:
    return ProbeMemory(
        simulator_memory(plant, variable(STORED_CELLS), np.empty((0, 4))),
        np.empty((WIDTH, GAINS)),
        np.empty((PEAKS, 2)),
        np.empty((0, 2)),
    )


@helper
def probe(
    plant: Dynamics, space: SearchSpace, probing: ProbeMemory, point: Floats, found: Floats
) -> bool:
    """Complete `point` from its variables, and fill `found`.

    Returns False, without simulating, for a loop that is unstable or far over the limit.
    """
    memory, gains, peaks, no_path = probing
    # Lanes 0 and 7 are the point; lanes 2i + 1 and 2i + 2 lie on either side in variable i.
    gain, (least, most) = 1.0, space.weights
    for lane in range(WIDTH):
        axis, shift = (lane - 1) // 2, _DIFFERENCE if lane % 2 else -_DIFFERENCE
        Kp = math.exp(point[0] + shift * (axis == 0))
        Ti = math.exp(point[1] + shift * (axis == 1))
        Td = math.exp(point[2] + shift * (axis == 2)) if space.derivative else 0.0
        Tf = space.alpha * Td + space.filter_time
        gain, ki, kd = _parallel_gains(space.series, Kp, Ti, Td, Tf)
        gains[lane, KP], gains[lane, KI], gains[lane, KD], gains[lane, TF] = Kp, ki, kd, Tf
        gains[lane, KR] = gain * min(max(point[BETA], least), most)
        gains[lane, LEAST_KR], gains[lane, MOST_KR] = gain * least, gain * most
    own = feedback_gains(gains, variable(0))
    Ms = walk_nyquist(plant, own, 0.5, peaks, no_path)
    if not Ms < 2 * space.ms:
        return False

    ring = ringing(plant, own, peaks)
    for lane in range(WIDTH):
        set_lane(memory, lane, gains, lane, ring)
    count = simulate(plant, memory, mesh_for(plant, base_for(plant, ring[0])), variable(True))
    choose_weights(memory, count)
    areas = memory.areas
    if not areas[JDI, 0] < np.inf:
        return False
    point[BETA], point[POINT - 1] = memory.gains[KR, 0] / gain, Ms
    for cost in range(FIRST_PEAK):
        point[COSTS + cost] = found[cost, VALUE] = areas[cost, 0]
        for i in range(VARIABLES):
            found[cost, i] = (areas[cost, 2 * i + 1] - areas[cost, 2 * i + 2]) / (2 * _DIFFERENCE)

    # Measured so, a peak moves about one for one with log Kp, whatever the limit.
    allowed, num, den = 1 / space.ms, plant.num, plant.den
    for peak in range(PEAKS):
        w, distance, row = peaks[peak, 0], peaks[peak, 1], FIRST_PEAK + peak
        found[row, VALUE], found[row, FREQUENCY] = NO_PEAK, w
        if distance < 1:
            found[row, VALUE] = (allowed - distance) / (1 - allowed)
            for i in range(VARIABLES):
                up = nyquist(num, den, plant.delay, feedback_gains(gains, 2 * i + 1), w)
                down = nyquist(num, den, plant.delay, feedback_gains(gains, 2 * i + 2), w)
                found[row, i] = (abs(down[0]) - abs(up[0])) / (2 * _DIFFERENCE * (1 - allowed))
    return True
