"""A constrained local solver for one goal: trust-region SQP with a damped BFGS Hessian.

SciPy's SLSQP finds the same optima, and the tests hold this solver against it; but its overhead
alone is several times the cost of all the simulations in a solve. Each peak of |S| is a constraint
of its own, because an optimum often sits where two are level. The solver returns the best point
visited that meets every constraint, so an answer never rests on its having converged.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.jit.compile import allocating, helper, inlined, variable
from engine.loop.kernels.layout import MS, Dynamics
from engine.model.arrays import Floats
from engine.tuning import goals
from engine.tuning.goals import FIRST_CONSTRAINT, SLACK
from engine.tuning.kernels.probe import (
    COSTS,
    FIRST_PEAK,
    FREQUENCY,
    NO_PEAK,
    POINT,
    PROBE_ROWS,
    VALUE,
    ProbeMemory,
    SearchSpace,
    probe,
    probe_memory,
)
from engine.tuning.kernels.qp import VARIABLES, QuadraticProgram, new_qp, solve_qp

_term = helper(goals.term)
_term_slope = helper(goals.term_slope)

# A model has a row for the objective, one for each of the goal's constraints, then the peaks.
_MOST_CONSTRAINTS = 4
_PEAK_ROW = 1 + _MOST_CONSTRAINTS
_MODEL_ROWS = _PEAK_ROW + PROBE_ROWS - FIRST_PEAK
_QP_ROWS = _MODEL_ROWS + 2 * VARIABLES
"""The constraints, then two bounds on each variable, and last the one on Td/Ti."""

_MARGIN = 1e-6
"""The solver aims this far inside each constraint, so that it ends on the right side."""

_HIGHEST_PRICE = 1e3
_MOST_STEPS = 150


class SolverMemory(NamedTuple):
    """The arrays that `solve` works in."""

    probing: ProbeMemory
    qp: QuadraticProgram
    found: Floats
    here: Floats
    trial: Floats
    model: Floats
    trial_model: Floats
    sizes: Floats
    """What the objective and each constraint are divided by."""
    weights: Floats
    """The penalty of each constraint in the merit function; the peaks share one."""
    change: Floats


@allocating
def solver_memory(plant: Dynamics) -> SolverMemory:
    return SolverMemory(
        probe_memory(plant),
        new_qp(variable(_QP_ROWS)),
        np.zeros((PROBE_ROWS, FREQUENCY + 1)),
        np.zeros(POINT),
        np.zeros(POINT),
        np.zeros((_MODEL_ROWS, FREQUENCY + 1)),
        np.zeros((_MODEL_ROWS, FREQUENCY + 1)),
        np.zeros(_PEAK_ROW),
        np.zeros(_PEAK_ROW + 1),
        np.zeros((2, VARIABLES)),
    )


@inlined
def copy_point(source: Floats, target: Floats) -> None:
    for i in range(POINT):
        target[i] = source[i]


@inlined
def rank_of(goal: Floats, space: SearchSpace, point: Floats) -> tuple[float, float]:
    """Return by how much a point misses the goal's constraints, then its objective."""
    missed, value = max(0.0, point[COSTS + MS] / space.ms - 1), 0.0
    for row in range(FIRST_CONSTRAINT, len(goal)):
        over, size = -goal[row, 3], 1e-300
        for cost in range(3):
            over += goal[row, cost] * point[COSTS + cost]
            size += abs(goal[row, cost]) * point[COSTS + cost]
        missed = max(missed, over / size - SLACK)
    for cost in range(3):
        value += _term(goal[0, 3], goal[0, cost] * (point[COSTS + cost] - goal[1, cost]))
    # Any point within the Ms limit stands before any point that is not.
    return missed + (point[COSTS + MS] > space.ms), value


@helper
def _linearise(goal: Floats, found: Floats, sizes: Floats, model: Floats) -> None:
    """Turn a probe into a model. Sizes that are zero are set, so that each row is relative."""
    for row in range(_PEAK_ROW):
        for i in range(VALUE + 1):
            model[row, i] = 0.0
        if row > len(goal) - FIRST_CONSTRAINT:
            model[row, VALUE] = NO_PEAK
            continue
        size, source = 1e-300, row + FIRST_CONSTRAINT - 1
        for cost in range(3):
            J = found[cost, VALUE]
            if row == 0:
                u = goal[0, cost] * (J - goal[1, cost])
                value, slope = _term(goal[0, 3], u), goal[0, cost] * _term_slope(goal[0, 3], u)
            else:
                value, slope = goal[source, cost] * J - goal[source, 3] / 3, goal[source, cost]
            model[row, VALUE] += value
            size += abs(slope) * J
            for i in range(VARIABLES):
                model[row, i] += slope * found[cost, i]
        sizes[row] = sizes[row] or size
        for i in range(VALUE + 1):
            model[row, i] /= sizes[row]
    for row in range(_PEAK_ROW, _MODEL_ROWS):
        for i in range(FREQUENCY + 1):
            model[row, i] = found[row - _PEAK_ROW + FIRST_PEAK, i]
    for row in range(1, _MODEL_ROWS):
        model[row, VALUE] += _MARGIN


@helper
def _merit(model: Floats, weights: Floats, step: Floats, along: float) -> float:
    """Return the objective plus the penalties, as the model predicts them `along` the step."""
    merit, highest = 0.0, 0.0
    for row in range(_MODEL_ROWS):
        value = model[row, VALUE]
        for i in range(VARIABLES):
            value += along * model[row, i] * step[i]
        if row == 0:
            merit += value
        elif row < _PEAK_ROW:
            merit += weights[row] * max(value, 0.0)
        else:
            highest = max(highest, value)
    return float(merit + weights[_PEAK_ROW] * highest)


@helper
def _propose(solver: SolverMemory, space: SearchSpace, radius: float) -> float:
    """Find the next step and the penalties. Returns the fall in merit that the model promises."""
    qp, model, weights = solver.qp, solver.model, solver.weights
    for i in range(VARIABLES):
        qp.gradient[i] = model[0, i]
    for row in range(1, _MODEL_ROWS):
        qp.prices[row - 1], in_use = _HIGHEST_PRICE, model[row, VALUE] > NO_PEAK / 2
        for i in range(VALUE + 1):
            qp.rows[row - 1, i] = model[row, i] if in_use else -1.0 * (i == VALUE)
    for side in range(2 * VARIABLES):
        row = _MODEL_ROWS - 1 + side
        at = solver.here[side // 2]
        room = space.highest[side // 2] - at if side % 2 else at - space.lowest[side // 2]
        qp.prices[row], qp.rows[row, VALUE] = 1e12, -min(radius, room)
        for i in range(VARIABLES):
            qp.rows[row, i] = (i == side // 2) * (1.0 if side % 2 else -1.0)
    row = _QP_ROWS - 1
    qp.prices[row], qp.rows[row, 1], qp.rows[row, 2] = 1e12, -1.0, 1.0
    qp.rows[row, VALUE] = min(max(solver.here[2] - solver.here[1] - space.ratio, -10.0), 0.0)
    solve_qp(qp, variable(_QP_ROWS))

    for row in range(1, _PEAK_ROW + 1):
        needed = 0.0
        for member in range(row, row + 1 if row < _PEAK_ROW else _MODEL_ROWS):
            needed += 1.3 * qp.multipliers[member - 1]
        weights[row] = max(needed + 1e-3, 0.5 * (weights[row] + needed))
    fall = _merit(model, weights, qp.step, 0.0) - _merit(model, weights, qp.step, 1.0)
    for i in range(VARIABLES):
        for j in range(VARIABLES):
            fall -= 0.5 * qp.step[i] * qp.hessian[i, j] * qp.step[j]
    return fall


@helper
def _same_row(model: Floats, row: int, other: Floats) -> int:
    """Return the row of `other` that continues `row`: for a peak, the nearest in frequency."""
    same, gap = row, np.inf
    for candidate in range(_PEAK_ROW, _MODEL_ROWS if row >= _PEAK_ROW else 0):
        apart = abs(other[candidate, FREQUENCY] - model[row, FREQUENCY])
        if other[candidate, VALUE] > NO_PEAK / 2 and apart < gap:
            same, gap = candidate, apart
    return same


@helper
def _update_hessian(solver: SolverMemory) -> None:
    """Update the Hessian from the change in the Lagrangian's gradient, with Powell's damping."""
    qp, model, after = solver.qp, solver.model, solver.trial_model
    y, Bs, s = solver.change[0], solver.change[1], qp.step
    for i in range(VARIABLES):
        y[i] = after[0, i] - model[0, i]
    for row in range(1, _MODEL_ROWS):
        if qp.multipliers[row - 1] >= _HIGHEST_PRICE:
            return  # a constraint is out of reach, so the multipliers mean nothing yet
        if qp.multipliers[row - 1] > 0:
            same = _same_row(model, row, after)
            for i in range(VARIABLES):
                y[i] += qp.multipliers[row - 1] * (after[same, i] - model[row, i])
    sy = sBs = 0.0
    for i in range(VARIABLES):
        Bs[i] = 0.0
        for j in range(VARIABLES):
            Bs[i] += qp.hessian[i, j] * s[j]
        sy, sBs = sy + s[i] * y[i], sBs + s[i] * Bs[i]
    if not sBs > 1e-20:
        return
    share = 1.0 if sy >= 0.2 * sBs else 0.8 * sBs / (sBs - sy)
    sy = share * sy + (1 - share) * sBs
    for i in range(VARIABLES):
        y[i] = share * y[i] + (1 - share) * Bs[i]
    for i in range(VARIABLES):
        for j in range(VARIABLES):
            qp.hessian[i, j] += y[i] * y[j] / sy - Bs[i] * Bs[j] / sBs


@helper
def _correct_step(solver: SolverMemory) -> None:
    """Solve the step again, allowing for the constraints' curvature as the trial point shows it."""
    qp, model, after = solver.qp, solver.model, solver.trial_model
    for row in range(1, _MODEL_ROWS):
        if qp.multipliers[row - 1] > 0:
            qp.rows[row - 1, VALUE] = after[_same_row(model, row, after), VALUE]
            for i in range(VARIABLES):
                qp.rows[row - 1, VALUE] -= model[row, i] * qp.step[i]
    solve_qp(qp, variable(_QP_ROWS))


@helper
def _descend(
    plant: Dynamics,
    space: SearchSpace,
    solver: SolverMemory,
    goal: Floats,
    precision: float,
    best: Floats,
) -> bool:
    """Improve `best` in place. Returns False if the start is unusable."""
    probing, qp, found, here, trial, model, trial_model, sizes, weights, _ = solver
    copy_point(best, here)
    if not probe(plant, space, probing, here, found):
        return False
    copy_point(here, best)
    for row in range(_PEAK_ROW):
        sizes[row] = weights[row + 1] = 0.0
    for i in range(VARIABLES):
        for j in range(VARIABLES):
            qp.hessian[i, j] = 1.0 * (i == j)
    _linearise(goal, found, sizes, model)

    radius, probes, fall, corrected = 0.3, 1, 0.0, False
    while probes < _MOST_STEPS and radius > 1e-6:
        if not corrected:
            fall = _propose(solver, space, radius)
            if not fall > (precision if rank_of(goal, space, here)[0] == 0 else 1e-11):
                break
        length = 0.0
        copy_point(here, trial)
        for i in range(VARIABLES):
            trial[i] = min(max(trial[i] + qp.step[i], space.lowest[i]), space.highest[i])
            length = max(length, abs(qp.step[i]))
        probes += 1
        ratio = -np.inf
        if probe(plant, space, probing, trial, found):
            if rank_of(goal, space, trial) < rank_of(goal, space, best):
                copy_point(trial, best)
            _linearise(goal, found, sizes, trial_model)
            before = _merit(model, weights, qp.step, 0.0)
            ratio = (before - _merit(trial_model, weights, qp.step, 0.0)) / fall
            if not corrected:
                _update_hessian(solver)
                if ratio < 0.1 and trial_model[0, VALUE] < before - 0.5 * fall:
                    _correct_step(solver)
                    corrected = True
                    continue
        corrected = False
        if ratio > 0:
            copy_point(trial, here)
            for row in range(_MODEL_ROWS):
                for i in range(FREQUENCY + 1):
                    model[row, i] = trial_model[row, i]
        if ratio < 0.1:
            radius = min(radius, length) * (0.5 if ratio > -3 else 0.25)
        elif ratio > 0.5:
            radius = min(max(radius, 2 * length), 1.0)
    return True


@helper
def solve(
    plant: Dynamics,
    space: SearchSpace,
    solver: SolverMemory,
    goal: Floats,
    precision: float,
    point: Floats,
) -> None:
    """Move `point` to a local optimum of `goal`.

    The objective is improved until a step promises less than `precision`, relative to the costs
    in it. The start must be within the bounds; one that is unstable or far over the Ms limit has
    its gain lowered first.
    """
    for _ in range(40):
        if _descend(plant, space, solver, goal, precision, point):
            return
        point[0] = max(point[0] - math.log(1.3), space.lowest[0])
    for i in range(COSTS, POINT):
        point[i] = np.inf
