"""The setpoint weight that minimises Jr, from the stored cells of a run."""

import numpy as np

from engine.jit.compile import helper, inlined
from engine.jit.lanes import Lanes, if_less, load, spread, store, total
from engine.loop.kernels.layout import JDI, JR, KR, LEAST_KR, MOST_KR
from engine.loop.kernels.simulate import CELL_ROWS, SimulatorMemory
from engine.model.arrays import Floats

STORED_CELLS = 32768
"""The longest run whose setpoint weight can be optimised. An optimal tuning's is far shorter."""

_PRECISION = 1e-10
"""The precision of the least Jr, relative to it. The optimiser takes differences of the result."""


@inlined
def _setpoint_cost(cells: Floats, count: int, kr: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    """Return Jr and its first two derivatives with respect to kr."""
    value = slope = curvature = spread(0.0)
    for row in range(0, CELL_ROWS * count, CELL_ROWS):
        h, w0, w1 = load(cells, row), load(cells, row + 1), load(cells, row + 2)
        e0, e1 = load(cells, row + 3) - kr * w0, load(cells, row + 4) - kr * w1
        size = if_less(abs(e0), abs(e1), abs(e1), abs(e0)) + 1e-150
        per_size = 1.0 / size
        # Where the error crosses zero within the cell, it does so at -ratio * side.
        ratio, side = e0 * per_size, if_less(abs(e0), abs(e1), e1 * per_size, 0.0)
        w_crossing = abs(side) * w0 - ratio * side * w1
        value = value + 0.5 * h * (size + e0 * ratio)
        slope = slope - h * (ratio * w0 + 0.5 * (1.0 - ratio * ratio) * side * w1)
        curvature = curvature + h * w_crossing * w_crossing * per_size
    return value, slope, curvature


@helper
def choose_weights(memory: SimulatorMemory, count: int) -> None:
    """After a run, give each lane the setpoint weight kr in its range that minimises its Jr.

    Jr is convex in kr, with a corner where the weight cancels a slow pole. Newton's steps serve
    the smooth case, and the meeting point of the two tangents serves the corner.
    """
    if CELL_ROWS * count > len(memory.cells):
        store(memory.areas, JDI, load(memory.areas, JDI) * np.inf)
        return
    zero, kr = spread(0.0), load(memory.gains, KR)
    # A slope of 0 means that this end is not yet tried.
    low, low_value, low_slope = load(memory.gains, LEAST_KR), zero, zero
    high, high_value, high_slope = load(memory.gains, MOST_KR), zero, zero
    best, best_value, open_lanes = kr, spread(1e300), spread(1.0)
    for _ in range(40):
        value, slope, curvature = _setpoint_cost(memory.cells, count, kr)
        gain = (best_value - value) * open_lanes
        best, best_value = if_less(0.0, gain, kr, best), if_less(0.0, gain, value, best_value)
        low, high = if_less(slope, 0.0, kr, low), if_less(slope, 0.0, high, kr)
        low_value = if_less(slope, 0.0, value, low_value)
        low_slope = if_less(slope, 0.0, slope, low_slope)
        high_value = if_less(slope, 0.0, high_value, value)
        high_slope = if_less(slope, 0.0, high_slope, slope)

        newton = kr - slope / (curvature + 1e-100)
        meet = low + (high_value - low_value - high_slope * (high - low)) / (low_slope - high_slope)
        other = if_less(low_slope * high_slope, 0.0, meet, if_less(slope, 0.0, high, low))
        inside = if_less(low, newton, if_less(newton, high, 1.0, 0.0), 0.0)
        following = if_less(0.0, inside * if_less(0.0, gain, 1.0, 0.0), newton, other)
        open_lanes = if_less(_PRECISION * value, abs(slope * (following - kr)), open_lanes, 0.0)
        if total(open_lanes) == 0:
            break
        kr = if_less(0.0, open_lanes, following, kr)
    store(memory.gains, KR, best)
    store(memory.areas, JR, best_value)
