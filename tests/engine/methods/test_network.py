import numpy as np
import pytest
from scipy import signal

from engine import Pid, Plant, TransferFunction, evaluate
from engine.methods.network import LinearController, Network, pi_controller

WOOD_BERRY = [
    [Plant(K=12.8, T=16.7, L=1), Plant(K=-18.9, T=21, L=3)],
    [Plant(K=6.6, T=10.9, L=7), Plant(K=-19.4, T=14.4, L=3)],
]
BLT = [pi_controller(0.375, 8.29), pi_controller(-0.075, 23.6)]


@pytest.mark.parametrize(
    ("plant", "Kp", "Ti"),
    [
        (Plant(K=1, T=1, L=1), 0.847, 1.32),
        (Plant(K=1, T=1, L=1), 2, 3),
        (Plant(K=1, T=1, L=1), 0.5, 1e4),
        (Plant(K=1, T=1, L=0), 5, 0.3),
        (Plant(K=-2, T=1e4, L=10), -200, 80),
        (Plant(K=1, T=1, a=0.5, L=100), 0.2, 40),
        (Plant(K=1, T=1, a=1e-5, L=0.3), 2, 1),
        (Plant(K=1e-6, T=1e-5, L=1e-5), 8e5, 1.3e-5),
        (Plant(K=0.2, T=1, L=7, integrating=True), 0.3, 60),
        (TransferFunction([-1, 1], [1, 3, 3, 1], 0.5), 0.4, 2),
    ],
)
def test_one_loop_agrees_with_the_main_simulator(plant, Kp, Ti):
    known, loop = evaluate(plant, Pid(Kp, Ti)), Network([[plant]], [pi_controller(Kp, Ti)])
    for run, name in ((loop.run([1]), "Jr"), (loop.run(loads=[1]), "Jdi")):
        assert run.settled
        assert run.IAE[0] == pytest.approx(getattr(known.costs, name), rel=5e-4)
        assert run.TV[0] == pytest.approx(known.steps[name].total_variation, rel=1e-3)


@pytest.mark.parametrize("alpha", [0.1, 1e-4])
def test_a_stiff_controller_agrees_with_the_main_simulator(alpha):
    plant, pid = Plant(K=1, T=1, a=0.3, L=0.5), Pid(Kp=1.4, Ti=1.1, Td=0.3, alpha=alpha)
    rate = 1 / (alpha * pid.Td)
    controller = LinearController(
        np.diag([0, -rate]),
        np.array([1 / pid.Ti, rate]),
        pid.Kp * np.array([1, -1 / alpha]),
        pid.Kp * (1 + 1 / alpha),
    )
    loop, known = Network([[plant]], [controller]), evaluate(plant, pid)
    assert loop.run(loads=[1]).IAE[0] == pytest.approx(known.costs.Jdi, rel=5e-4)
    # With the derivative on the error, a setpoint step is an output disturbance.
    assert loop.run([1]).IAE[0] == pytest.approx(known.costs.Jdo, rel=5e-4)


def test_wood_berry_under_blt():
    run = Network(WOOD_BERRY, BLT).run([1, 0])
    assert run.IAE.tolist() == pytest.approx([4.54, 16.5], rel=0.02)
    rest = np.linalg.solve([[12.8, -18.9], [6.6, -19.4]], [1, 0])
    assert run.u[:, -1] == pytest.approx(rest, rel=1e-6)
    assert run.IAE[1] == pytest.approx(rest[1] * 23.6 / 0.075, rel=1e-4)  # e keeps its sign


def stepped(G, gains, r, d, h, steps):
    """A plain fixed-step run of PIs on single lags, with delays that are whole steps."""
    N = len(G)
    K, T, L = (
        np.array([[getattr(g, name) if g else rest for g in row] for row in G])
        for name, rest in (("K", 0), ("T", 1), ("L", 0))
    )
    lag, late = np.exp(-h / T), np.rint(L / h).astype(int)
    v, y = np.zeros((steps + late.max(), N)), np.zeros((steps, N))
    z, area = np.zeros((N, N)), np.zeros(N)
    for k in range(steps):
        y[k] = z.sum(axis=1)
        e = r - (1.5 * y[k] - 0.5 * y[k - 1])  # at the middle of the step
        v[k] = gains[0] * (e + (area + h * e / 2) / gains[1]) + d
        area += h * e
        z = lag * z + (1 - lag) * K * v[k - late, np.arange(N)]
    return np.arange(steps) * h, y.T


@pytest.mark.slow
@pytest.mark.parametrize("N", [2, 3, 4])
def test_coupled_loops_agree_with_fixed_steps(N):
    rng = np.random.default_rng(N)
    G = [
        [
            Plant(K=1 if i == j else rng.uniform(-0.3, 0.3), T=rng.uniform(0.5, 3), L=L)
            for j, L in enumerate(rng.integers(0, 150, N) / 100)
        ]
        for i in range(N)
    ]
    G[0][1], G[1][0] = None, Plant(K=0.4, T=1)
    gains, r, d = rng.uniform([[0.4], [1.5]], [[0.7], [2]], (2, N)), *rng.normal(size=(2, N))
    run = Network(G, [pi_controller(*pair) for pair in gains.T]).run(r, d)
    time, y = stepped(G, gains, r, d, 0.01, 8000)
    for i in range(N):
        assert np.interp(time, run.time, run.y[i]) == pytest.approx(y[i], abs=1e-3)
    assert run.IAE.tolist() == pytest.approx(np.trapezoid(abs(y.T - r), time, axis=0), rel=1e-3)


def test_without_delay_it_agrees_with_scipy():
    run = Network([[Plant(K=2, T=3, a=0.5)]], [pi_controller(1.5, 2)]).run([1])
    time, y = signal.step(([6, 3], [9, 9, 8, 3]), T=np.linspace(0, 60, 601))
    assert np.interp(time, run.time, run.y[0]) == pytest.approx(y, abs=3e-4)


def test_a_loop_that_nothing_disturbs_stays_at_rest():
    G = [[WOOD_BERRY[0][0], None], [None, WOOD_BERRY[1][1]]]
    run = Network(G, BLT).run([1, 0])
    assert run.settled
    assert (run.IAE[1], run.TV[1], abs(run.y[1]).max()) == (0, 0, 0)


def test_an_unstable_loop_does_not_settle():
    run = Network([[Plant(K=1, T=1, L=1)]], [pi_controller(3, 1)]).run([1])
    assert not run.settled
    assert (run.IAE[0], run.TV[0]) == (np.inf, np.inf)
