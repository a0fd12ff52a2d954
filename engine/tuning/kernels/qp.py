"""The small quadratic program inside each step of the solver."""

import math
from typing import NamedTuple

import numpy as np

from engine.jit.compile import allocating, helper, variable
from engine.model.arrays import Floats, Ints

VARIABLES = 3


class QuadraticProgram(NamedTuple):
    """The problem of minimising g.p + p.B.p/2 + the rows' sum of price * max(0, c + a.p)."""

    hessian: Floats
    """The matrix B, which is positive definite."""
    gradient: Floats
    rows: Floats
    """The constraints, a row (a; c) each."""
    prices: Floats
    multipliers: Floats
    """Output: the Lagrange multiplier of each row."""
    step: Floats
    """Output: the best p."""
    factor: Floats
    turned: Floats
    system: Floats
    free: Ints


@allocating
def new_qp(rows: int) -> QuadraticProgram:
    return QuadraticProgram(
        np.zeros((VARIABLES, VARIABLES)),
        np.zeros(VARIABLES),
        np.zeros((rows, VARIABLES + 1)),
        np.zeros(rows),
        np.zeros(rows),
        np.zeros(VARIABLES),
        np.zeros((VARIABLES, VARIABLES)),
        np.zeros((rows + 1, VARIABLES)),
        np.zeros((rows, rows + 1)),
        np.zeros(rows, np.int64),
    )


@helper
def _whiten(qp: QuadraticProgram, count: int) -> None:
    """Change to the coordinates in which B is the identity. The gradient becomes row `count`."""
    factor = qp.factor
    for i in range(VARIABLES):
        for j in range(i + 1):
            rest = qp.hessian[i, j]
            for k in range(j):
                rest -= factor[i, k] * factor[j, k]
            factor[i, j] = math.sqrt(max(rest, 1e-10)) if i == j else rest / factor[j, j]
    for row in range(count + 1):
        for i in range(VARIABLES):
            rest = qp.rows[row, i] if row < count else qp.gradient[i]
            for k in range(i):
                rest -= factor[i, k] * qp.turned[row, k]
            qp.turned[row, i] = rest / factor[i, i]


@helper
def _excess(qp: QuadraticProgram, row: int) -> float:
    """Return c + a.p for one row, with the step still in the whitened coordinates."""
    value: float = qp.rows[row, VARIABLES]
    for i in range(VARIABLES):
        value += qp.turned[row, i] * qp.step[i]
    return value


@helper
def _update_step(qp: QuadraticProgram, count: int) -> None:
    for i in range(VARIABLES):
        qp.step[i] = -qp.turned[count, i]
        for row in range(count):
            qp.step[i] -= qp.multipliers[row] * qp.turned[row, i]


@helper
def _newton(qp: QuadraticProgram, size: int) -> None:
    """Leave in column `size` the change of the free multipliers that makes their rows exact."""
    system = qp.system
    for i in range(size):
        for j in range(size):
            system[i, j] = 0.0
            for k in range(VARIABLES):
                system[i, j] += qp.turned[qp.free[i], k] * qp.turned[qp.free[j], k]
        # Dependent rows then give a long step, which ends at a multiplier's bound.
        system[i, i] = system[i, i] * (1 + 1e-12) + 1e-30
        system[i, size] = _excess(qp, qp.free[i])
    for i in range(size):
        for other in range(size):
            if other != i:
                ratio = system[other, i] / system[i, i]
                for j in range(i, size + 1):
                    system[other, j] -= ratio * system[i, j]
    for i in range(size):
        system[i, size] /= system[i, i]


@helper
def solve_qp(qp: QuadraticProgram, count: int) -> None:
    """Solve for the first `count` rows, by an active set on the multipliers, from 0 to `prices`."""
    multipliers, prices, free = qp.multipliers, qp.prices, qp.free
    _whiten(qp, count)
    for row in range(count):
        multipliers[row] = 0.0
    size, settled = variable(0), True
    for _ in range(60):
        _update_step(qp, count)
        if settled:
            entering, most = -1, 1e-10
            for row in range(count):
                at_zero, at_price = multipliers[row] == 0, multipliers[row] == prices[row]
                pull = _excess(qp, row) * (int(at_zero) - int(at_price))
                for i in range(size):
                    pull = 0.0 if free[i] == row else pull
                if pull > most:
                    entering, most = row, pull
            if entering < 0:
                break
            free[size] = entering
            size += 1
        _newton(qp, size)
        share, blocking = 1.0, -1
        for i in range(size):
            change = qp.system[i, size]
            room = (prices[free[i]] if change > 0 else 0.0) - multipliers[free[i]]
            if abs(change) * share > abs(room):
                share, blocking = room / change, i
        for i in range(size):
            multipliers[free[i]] += share * qp.system[i, size]
        if blocking >= 0:
            row = free[blocking]
            multipliers[row] = prices[row] if qp.system[blocking, size] > 0 else 0.0
            size -= 1
            free[blocking] = free[size]
        settled = blocking < 0 or size == 0
    _update_step(qp, count)
    for i in range(VARIABLES - 1, -1, -1):
        for k in range(i + 1, VARIABLES):
            qp.step[i] -= qp.factor[k, i] * qp.step[k]
        qp.step[i] /= qp.factor[i, i]
