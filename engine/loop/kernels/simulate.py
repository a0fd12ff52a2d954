"""The simulator: eight tunings at once, with the exact delay, to an infinite horizon.

One run, a unit step at the plant's input, gives all three costs. Its signals all decay to zero:

- w, the measurement, whose area is Jdi;
- rest = 1 - ki times the integral of w;
- v = rest - kp w - kd w'/(tf s + 1), the plant's input, whose area is Jdo;
- rest - kr w, which is the error after a setpoint step, and whose area is Jr.

Time is cut into cells that tile the delay, so that delaying v is reading it back one round later.
Over a cell a signal is a mean and a slope, which conserves its area however fast it moves. When
a lane's v has become smooth, its cells are merged in pairs, and so on until they are far wider
than the delay: a tail a million delays long costs a few dozen cells. Each lane merges when it is
itself ready, so that its result does not depend on its neighbours.
"""

from typing import NamedTuple

import numpy as np

from engine.jit.compile import allocating, helper, inlined, variable
from engine.jit.lanes import WIDTH, Lanes, first, if_less, load, spread, store, total
from engine.loop.kernels.layout import GAINS, JDI, JDO, JR, KD, KI, KP, KR, TF, Dynamics
from engine.model.arrays import Floats, Ints

COARSEST_BASE, FINEST_BASE = 4, 11
"""The range of `Mesh.base`."""

CELL_ROWS = 5
"""A stored cell is five rows: its width, and the mean and slope of w and of rest."""

_WIDE_ROUND = 4
"""The number of cells in a round, once they are as wide as the delay."""

_TOLERANCE = 3e-4
_MOST_CELLS = 100_000_000
_SETTLED = 1e-8

# Rows of the state. The plant's own states follow, and then the mean and slope of v in each cell.
_W, _REST, _RATE, _PLANT = range(4)

# Rows of the coefficients of one level: the derivative filter's, then the loop's own inverse.
_FILTER, _SOLVE, _COEFFICIENTS = 0, 6, 10

Signals = tuple[Lanes, Lanes, Lanes]


class Mesh(NamedTuple):
    """The cell sizes with which a simulation starts, and when it may merge them."""

    base: int
    """A delay starts as 2**base cells."""
    grading: int
    """How many times the cells are halved again towards the start of the delay."""
    tolerance: float
    """The roughness, as a share of Jdo, under which cells are merged."""


class SimulatorMemory(NamedTuple):
    """The simulator's memory. All but `levels` and `trace` are rows of lanes."""

    gains: Floats
    """Input: the gains of each lane's controller."""
    ringing: Floats
    """Input: the widest cell allowed at first, and the time until which that holds."""
    areas: Floats
    """Output: Jdi, Jdo and Jr."""
    cells: Floats
    """Output: the cells of the run, as many as fit."""
    trace: Floats
    """Output: rows (time, w, v, rest) of the first lane, as many as fit."""
    state: Floats
    saved: Floats
    spare: Floats
    coefficients: Floats
    levels: Ints


@inlined
def set_lane(
    memory: SimulatorMemory, lane: int, gains: Floats, row: int, ring: tuple[float, float]
) -> None:
    """Put a row of gains, and what `frequency.ringing` found for it, in a lane."""
    for i in range(GAINS):
        memory.gains[i, lane] = gains[row, i]
    memory.ringing[0, lane], memory.ringing[1, lane] = ring


@helper
def base_for(plant: Dynamics, widest: float) -> int:
    """Return the `Mesh.base` whose cells are no wider than `widest`."""
    base = plant.base
    while base < FINEST_BASE and plant.widths[plant.delay_level - base] > widest:
        base += 1
    return base


@helper
def mesh_for(plant: Dynamics, base: int) -> Mesh:
    """Return the mesh on which costs are found."""
    return Mesh(base, max(0, plant.grading + COARSEST_BASE - base), _TOLERANCE)


@allocating
def simulator_memory(plant: Dynamics, cells: int, trace: Floats) -> SimulatorMemory:
    """Allocate memory for any mesh, with room to store that many cells."""
    count = (2 + plant.delay_level - FINEST_BASE) << (FINEST_BASE - 1)
    rows = _PLANT + plant.steps.shape[1] + 2 * count
    return SimulatorMemory(
        np.empty((GAINS, WIDTH)),
        np.zeros((2, WIDTH)),
        np.empty((3, WIDTH)),
        np.empty((CELL_ROWS * cells, WIDTH)),
        trace,
        np.empty((rows, WIDTH)),
        np.empty((rows, WIDTH)),
        np.empty((plant.steps.shape[1], WIDTH)),
        np.empty((_COEFFICIENTS * len(plant.widths), WIDTH)),
        np.empty(count, np.int64),
    )


@inlined
def mean_abs(mean: Lanes, slope: Lanes) -> Lanes:
    """Return the mean over a cell of a signal's absolute value."""
    size = if_less(abs(mean), abs(slope), abs(slope), abs(mean)) + 1e-150
    return 0.5 * (size + mean * mean / size)


@inlined
def _row(step: Floats, row: int, n: int, state: Floats, g0: Lanes, g1: Lanes) -> Lanes:
    value: Lanes = step[row, n] * g0 + step[row, n + 1] * g1
    for j in range(n):
        value = value + step[row, j] * load(state, _PLANT + j)
    return value


@inlined
def _plant_output(step: Floats, n: int, state: Floats, g0: Lanes, g1: Lanes) -> Signals:
    """Return the mean, slope and end of w over a cell whose input has mean g0 and slope g1."""
    mean, slope = _row(step, n, n, state, g0, g1), _row(step, n + 1, n, state, g0, g1)
    return mean, slope, _row(step, n + 2, n, state, g0, g1)


@inlined
def _advance_plant(
    step: Floats, n: int, state: Floats, spare: Floats, g0: Lanes, g1: Lanes
) -> Signals:
    """Move the plant's `n` states on by a cell, and return its output over that cell."""
    w = _plant_output(step, n, state, g0, g1)
    for i in range(n):
        store(spare, i, _row(step, i, n, state, g0, g1))
    for i in range(n):
        store(state, _PLANT + i, load(spare, i))
    return w


@inlined
def _control(
    gains: Floats, table: Floats, level: int, h: float, wide: bool, w: Signals, start: Signals
) -> tuple[Lanes, Lanes, Lanes, Lanes, Lanes]:
    """Return the mean and slope of v and of rest over a cell, and w's filtered rate at its end."""
    w0, w1, w_end = w
    w_start, rest, rate = start
    row = _COEFFICIENTS * level + _FILTER
    rise, bend = w_end - w_start, w_end + w_start - 2.0 * w0
    rate0 = load(table, row) * rate + load(table, row + 1) * rise + load(table, row + 2) * bend
    rate1 = load(table, row + 3) * rate + load(table, row + 4) * rise + load(table, row + 5) * bend
    half = 0.5 * h * load(gains, KI)
    rest0 = rest - half * (w0 - w1 * (1 / 3))
    rest1 = 0.0 - half * (w0 + w1 * (1 / 3 if wide else 0.0))
    kp, kd = load(gains, KP), load(gains, KD)
    return rest0 - kp * w0 - kd * rate0, rest1 - kp * w1 - kd * rate1, rest0, rest1, rate0 + rate1


@inlined
def _delayed(
    share: float, old0: Lanes, old1: Lanes, new0: Lanes, new1: Lanes
) -> tuple[Lanes, Lanes]:
    """Return the mean and slope of v delayed by `share` of a cell, from this cell and the last."""
    left, both = 1 - share, share * (1 - share)
    return (
        share * old0 + left * new0 + both * (old1 - new1),
        3 * both * (new0 - old0)
        + share * (6 * share - 2 * share * share - 3) * old1
        + (1 - 3 * share + 2 * share**3) * new1,
    )


@helper
def _prepare_level(plant: Dynamics, memory: SimulatorMemory, level: int) -> None:
    """Work out the coefficients of one cell size."""
    gains, table, steps = memory.gains, memory.coefficients, plant.steps
    h, tf, row = plant.widths[level], load(memory.gains, TF), _COEFFICIENTS * level
    # The filter takes a Galerkin step, which is stable however short it is.
    scale = 1.0 / (6.0 * tf * tf + 4.0 * h * tf + h * h)
    store(table, row + _FILTER, scale * tf * (6.0 * tf + h))
    store(table, row + _FILTER + 1, scale * (3.0 * tf + h))
    store(table, row + _FILTER + 2, scale * tf * -3.0)
    store(table, row + _FILTER + 3, scale * tf * h * -3.0)
    store(table, row + _FILTER + 4, scale * tf * 3.0)
    store(table, row + _FILTER + 5, scale * (tf + h) * 3.0)
    if level < plant.delay_level:
        return
    # Part of a wide cell's v comes back within the cell. Invert 1 - (that path).
    n, zero, share = steps.shape[2] - 2, spread(0.0), plant.widths[plant.delay_level] / h
    for j in range(2):
        mean, slope = spread(steps[level, n, n + j]), spread(steps[level, n + 1, n + j])
        w = mean, slope, spread(steps[level, n + 2, n + j])
        v = _control(gains, table, level, h, level >= plant.delay_level, w, (zero, zero, zero))
        g0, g1 = _delayed(share, zero, zero, v[0], v[1])
        store(table, row + _SOLVE + j, g0)
        store(table, row + _SOLVE + 2 + j, g1)
    a, b = 1.0 - load(table, row + _SOLVE), load(table, row + _SOLVE + 1)
    c, d = load(table, row + _SOLVE + 2), 1.0 - load(table, row + _SOLVE + 3)
    scale = 1.0 / (a * d - b * c)
    store(table, row + _SOLVE, d * scale)
    store(table, row + _SOLVE + 1, b * scale)
    store(table, row + _SOLVE + 2, c * scale)
    store(table, row + _SOLVE + 3, a * scale)


@inlined
def _store_cell(
    cells: Floats, cell: int, h: Lanes, w0: Lanes, w1: Lanes, r0: Lanes, r1: Lanes
) -> None:
    row = CELL_ROWS * cell
    if row < len(cells):
        store(cells, row, h)
        store(cells, row + 1, w0)
        store(cells, row + 2, w1)
        store(cells, row + 3, r0)
        store(cells, row + 4, r1)


@helper
def _run_stage(
    plant: Dynamics,
    memory: SimulatorMemory,
    count: int,
    tolerance: float,
    together: bool,
    waiting: Lanes,
    time: Lanes,
    done: int,
) -> tuple[Lanes, int]:
    """Run rounds of `count` cells until each waiting lane is smooth enough to merge its finest.

    A lane's state is saved at that moment and its areas stop growing. Returns the time of each
    lane and the number of cells run so far.
    """
    gains, ringing, areas, cells, trace, state, saved, spare, table, levels = memory
    steps, widths = plant.steps, plant.widths
    n = steps.shape[2] - 2
    history = _PLANT + n
    wide = levels[0] >= plant.delay_level
    share = widths[plant.delay_level] / widths[levels[0]]
    length = count * widths[levels[0]] if wide else widths[plant.delay_level]
    zero = spread(0.0)
    hold = if_less(load(ringing, 0), 2 * widths[levels[0]], load(ringing, 1), 0.0)
    hold = if_less(hold, plant.holds[levels[0]], plant.holds[levels[0]], hold)
    w_end, rest, rate = load(state, _W), load(state, _REST), load(state, _RATE)
    Jdi, Jdo, Jr = load(areas, JDI), load(areas, JDO), load(areas, JR)
    old0, old1 = load(state, history + 2 * count - 2), load(state, history + 2 * count - 1)
    while total(waiting) > 0 and done < _MOST_CELLS:
        rough = zero
        for cell in range(count):
            level, slot = levels[cell], history + 2 * cell
            h, start = widths[level], (w_end, rest, rate)
            if wide:
                w = _plant_output(steps[level], n, state, zero, zero)
                free = _control(gains, table, level, h, wide, w, start)
                f0, f1 = _delayed(share, old0, old1, free[0], free[1])
                row = _COEFFICIENTS * level + _SOLVE
                g0 = load(table, row) * f0 + load(table, row + 1) * f1
                g1 = load(table, row + 2) * f0 + load(table, row + 3) * f1
            else:
                g0, g1 = load(state, slot), load(state, slot + 1)
            if n == 2:  # with a constant here, the usual plant's loops are unrolled
                w = _advance_plant(steps[level], variable(2), state, spare, g0, g1)
            else:
                w = _advance_plant(steps[level], n, state, spare, g0, g1)
            w0, w1, w_end = w
            v0, v1, rest0, rest1, rate = _control(gains, table, level, h, wide, w, start)
            rest = rest - h * load(gains, KI) * w0
            store(state, slot, v0)
            store(state, slot + 1, v1)

            weight, kr = h * waiting, load(gains, KR)
            Jdi = Jdi + weight * mean_abs(w0, w1)
            Jdo = Jdo + weight * mean_abs(v0, v1)
            Jr = Jr + weight * mean_abs(rest0 - kr * w0, rest1 - kr * w1)
            time = time + weight
            if cell % 2 == 1 and level == levels[0]:
                rough = rough + abs(v1 - old1) + 8.0 * abs(v0 - old0 - v1 - old1)
            old0, old1 = v0, v1
            _store_cell(cells, done, weight, w0, w1, rest0, rest1)
            if done < len(trace):
                v_end = rest - load(gains, KP) * w_end - load(gains, KD) * rate
                trace[done, 0], trace[done, 1] = first(time), first(w_end)
                trace[done, 2], trace[done, 3] = first(v_end), first(rest)
            done += 1

        # What merging would lose in this round, as if it went on for as long again as it has.
        lost = rough * time * (2 * widths[levels[0]] / length)
        ready = if_less(tolerance * Jdo, lost, 0.0, waiting)
        ready = if_less(time, hold, 0.0, ready)
        if together:
            ready = spread(first(ready))
        if total(ready) > 0:
            store(state, _W, w_end)
            store(state, _REST, rest)
            store(state, _RATE, rate)
            for row in range(history + 2 * count):
                store(saved, row, if_less(0.0, ready, load(state, row), load(saved, row)))
            waiting = waiting - ready
    store(areas, JDI, if_less(0.0, waiting, np.inf, Jdi))
    store(areas, JDO, Jdo)
    store(areas, JR, Jr)
    return time, done


@helper
def _merge(plant: Dynamics, memory: SimulatorMemory, count: int) -> int:
    """Take up the saved states with their finest cells merged in pairs. Returns the new count."""
    state, saved, levels = memory.state, memory.saved, memory.levels
    history = _PLANT + plant.steps.shape[1] - 3
    for row in range(history):
        store(state, row, load(saved, row))
    finest, source, merged = levels[0], 0, 0
    while source < count:
        level, row = levels[source], history + 2 * source
        mean, slope = load(saved, row), load(saved, row + 1)
        if level == finest:
            mean_b, slope_b = load(saved, row + 2), load(saved, row + 3)
            mean, slope = 0.5 * (mean + mean_b), 0.75 * (mean_b - mean) + 0.25 * (slope + slope_b)
            level, source = level + 1, source + 1
        store(state, history + 2 * merged, mean)
        store(state, history + 2 * merged + 1, slope)
        levels[merged] = level
        source, merged = source + 1, merged + 1
    if finest + 1 < plant.delay_level:
        return merged
    # Wide cells look back at the last cell alone.
    for half in range(2):
        last = load(state, history + 2 * (merged - 1) + half)
        store(state, history + 2 * (_WIDE_ROUND - 1) + half, last)
    for cell in range(_WIDE_ROUND):
        levels[cell] = finest + 1
    return _WIDE_ROUND


@helper
def simulate(plant: Dynamics, memory: SimulatorMemory, mesh: Mesh, together: bool) -> int:
    """Fill `memory.areas` for the stable tunings in `memory.gains`; return the cell count.

    With `together`, every lane merges when the first does. Differences between the lanes are then
    smooth, as derivatives need.
    """
    gains, _, areas, cells, _, state, saved, _, _, levels = memory
    history = _PLANT + plant.steps.shape[1] - 3
    delay, zero = plant.widths[plant.delay_level], spread(0.0)
    finest, count = plant.delay_level - mesh.base - mesh.grading, 0
    for level in range(finest, finest + mesh.grading + 1):
        _prepare_level(plant, memory, level)
        for _cell in range(1 << (mesh.base if level == finest else mesh.base - 1)):
            levels[count] = level
            count += 1

    # For the first delay nothing moves: w = 0 and v = rest = 1.
    for row in range(history + 2 * count):
        is_one = row == _REST or (row >= history and (row - history) % 2 == 0)
        store(state, row, spread(1.0 if is_one else 0.0))
        store(saved, row, zero)
    store(areas, JDI, zero)
    store(areas, JDO, spread(delay))
    store(areas, JR, spread(delay))
    _store_cell(cells, 0, spread(delay), zero, zero, spread(1.0), zero)
    time, done, moving = spread(delay), variable(1), spread(1.0)

    while total(moving) > 0:
        time, done = _run_stage(plant, memory, count, mesh.tolerance, together, moving, time, done)
        if levels[0] + 1 == len(plant.widths):
            break
        count = _merge(plant, memory, count)
        if levels[0] > finest + mesh.grading:
            _prepare_level(plant, memory, levels[0])
        left = abs(load(state, _REST)) + abs(load(gains, KP) * load(state, _W))
        for row in range(history, history + 2 * count if levels[0] < plant.delay_level else 0):
            left = left + abs(load(state, row))
        moving = if_less(_SETTLED, left, moving, 0.0)
        if together:
            moving = spread(first(moving))

    # What remains is one slow mode, in which v = w/K and rest = v + kp w. The area of w is known.
    tail, per_gain = abs(load(saved, _REST)) / load(gains, KI), plant.den[-1]
    rest = per_gain + load(gains, KP)
    store(areas, JDI, load(areas, JDI) + tail)
    store(areas, JDO, load(areas, JDO) + tail * per_gain)
    store(areas, JR, load(areas, JR) + tail * abs(rest - load(gains, KR)))
    _store_cell(cells, done, tail, spread(1.0), zero, rest, zero)
    return done + 1
