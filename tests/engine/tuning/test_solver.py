"""Our solver against SciPy's."""

import numba
import numpy as np
import pytest
from scipy.optimize import minimize

from engine import Plant, evaluate_many, tune
from engine.tuning.kernels.qp import new_qp, solve_qp


@numba.njit
def _step(hessian, gradient, rows, price):
    qp = new_qp(len(rows))
    for i in range(3):
        qp.gradient[i] = gradient[i]
        for j in range(3):
            qp.hessian[i, j] = hessian[i, j]
    for i in range(len(rows)):
        qp.prices[i] = price
        for j in range(4):
            qp.rows[i, j] = rows[i, j]
    solve_qp(qp, len(rows))
    return qp.step


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_the_quadratic_programme(seed):
    rng, price = np.random.default_rng(seed), 5.0
    root, gradient, rows = rng.normal(size=(3, 3)), rng.normal(size=3), rng.normal(size=(7, 4))
    rows[1, :3], rows[2, :3] = 2 * rows[0, :3], -rows[0, :3]  # dependent, and often at odds
    hessian = root @ root.T + 0.01 * np.eye(3)

    def value(p):
        missed = np.maximum(rows[:, :3] @ p + rows[:, 3], 0)
        return gradient @ p + p @ hessian @ p / 2 + price * missed.sum()

    theirs = minimize(
        lambda x: gradient @ x[:3] + x[:3] @ hessian @ x[:3] / 2 + price * x[3:].sum(),
        np.zeros(10),
        bounds=[(None, None)] * 3 + [(0, None)] * 7,
        constraints={"type": "ineq", "fun": lambda x: x[3:] - rows[:, :3] @ x[:3] - rows[:, 3]},
        tol=1e-12,
    )
    assert value(_step(hessian, gradient, rows, price)) <= value(theirs.x[:3]) + 1e-7


@pytest.mark.slow
@pytest.mark.parametrize(
    ("a", "L", "ms"), [(0.2, 0.5, 2), (0, 0.1, 1.4), (1, 0.15, 10), (0.6, 1.7, 1.7), (0.3, 8, 1.8)]
)
def test_slsqp_finds_the_same_optimum(a, L, ms):
    plant = Plant(1, 1, a, L)
    ours = tune(plant, ms, {"Jdi": 0.4, "Jr": 0})
    cap = ours.best["Jdi"] + 0.4 * (ours.worst["Jdi"] - ours.best["Jdi"])

    def costs(x):
        return np.log(np.minimum(evaluate_many(plant, [*np.exp(x[:3]), x[3]])[0], 1e3))

    start = [*np.log([0.85 * ours.pid.Kp, 1.1 * ours.pid.Ti, 0.9 * ours.pid.Td]), 0.7]
    theirs = minimize(
        lambda x: costs(x)[2],
        start,
        bounds=[*((x - 0.4, x + 0.4) for x in start[:3]), (0, 1)],
        constraints={"type": "ineq", "fun": lambda x: np.log([cap, ms]) - costs(x)[[0, 3]]},
        method="SLSQP",
        options={"eps": 1e-4, "ftol": 1e-9, "maxiter": 200},
    )
    assert -3e-3 < ours.costs.Jr / np.exp(theirs.fun) - 1 < 1e-4
