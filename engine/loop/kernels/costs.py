"""The costs of many tunings: the frequency analysis of each, then the simulator on the stable."""

import numpy as np

from engine.jit.compile import kernel, variable
from engine.jit.lanes import WIDTH
from engine.loop.kernels.frequency import PEAKS, feedback_gains, ringing, walk_nyquist
from engine.loop.kernels.layout import JDI, KR, MS, Dynamics
from engine.loop.kernels.simulate import (
    COARSEST_BASE,
    FINEST_BASE,
    base_for,
    mesh_for,
    set_lane,
    simulate,
    simulator_memory,
)
from engine.loop.kernels.weight import STORED_CELLS, choose_weights
from engine.model.arrays import Floats

_BANDS = 10


@kernel
def fill_costs(plant: Dynamics, gains: Floats, costs: Floats, ms_cut: float, weigh: bool) -> None:
    """Fill a row of `costs` for each row of `gains`; with inf where Ms is above `ms_cut`.

    With `weigh`, each row's kr is replaced by the best in its range.
    """
    peaks, no_path = np.empty((PEAKS, 2)), np.empty((0, 2))
    bases, rings = np.zeros(len(gains), np.int64), np.empty((len(gains), 2))
    for row in range(len(gains)):
        own = feedback_gains(gains, row)
        for column in range(MS):
            costs[row, column] = np.inf
        costs[row, MS] = walk_nyquist(plant, own, 1.0, peaks, no_path)
        if ms_cut >= costs[row, MS] < np.inf:
            rings[row, 0], rings[row, 1] = ringing(plant, own, peaks)
            bases[row] = base_for(plant, rings[row, 0])

    # Tunings that need the same mesh run together. Among those, like Ms goes with like, because a
    # run takes as long as its slowest lane.
    memory = simulator_memory(plant, STORED_CELLS if weigh else 0, np.empty((0, 4)))
    rows = np.empty(len(gains), np.int64)
    for base in range(COARSEST_BASE, FINEST_BASE + 1):
        count = 0
        for band in range(_BANDS):
            for row in range(len(gains)):
                if bases[row] == base and int(_BANDS / (costs[row, MS] + 1e-9)) == band:
                    rows[count] = row
                    count += 1
        for start in range(0, count, WIDTH):
            filled = min(WIDTH, count - start)
            for lane in range(WIDTH):
                row = rows[start + lane % filled]
                set_lane(memory, lane, gains, row, (rings[row, 0], rings[row, 1]))
            cells = simulate(plant, memory, mesh_for(plant, base), variable(False))
            if weigh:
                choose_weights(memory, cells)
            for lane in range(filled):
                if memory.areas[JDI, lane] < np.inf:
                    gains[rows[start + lane], KR] = memory.gains[KR, lane]
                    for column in range(MS):
                        costs[rows[start + lane], column] = memory.areas[column, lane]
