"""Integrating plants and transfer functions in the loop."""

import control
import numpy as np
import pytest

from engine import Noise, Pid, Plant, TransferFunction, evaluate, evaluate_many
from engine.loop.open_loop import open_loop_step
from engine.loop.response import responses
from tests.support.oracles import dense_ms, stepped_costs, stepped_loop, transfer
from tests.support.plants import lags, random_plant

HARD = {
    "order 20": (TransferFunction([1], lags(*[1] * 20), 0.5), Pid(0.55, 11, 3.5), 10, 900),
    "order 20, spread": (
        TransferFunction(lags(-0.3, 0.02), lags(*np.geomspace(1, 1e-4, 20)), 0.3),
        Pid(0.8, 2, 0.6, 0.7),
        100,
        200,
    ),
    "barely damped": (TransferFunction([1], [1, 0.02, 1], 0.3), Pid(0.002, 0.4, 1), 10, 9000),
    "resonance in a long delay": (
        TransferFunction([1], np.polymul([1, 1], [0.04, 0.02, 1]), 20),
        Pid(0.1, 5),
        4000,
        30,
    ),
    "notch": (TransferFunction([1, 0, 1], lags(2, 1, 0.5), 0.2), Pid(1, 3, 0.05), 100, 300),
    "strong lead": (TransferFunction([20, 1], lags(1, 0.1), 2), Pid(0.02, 0.5), 800, 400),
    "integrator, slow swing": (Plant(-0.01, 3, L=1, integrating=True), Pid(-1, 30), 4, 4000),
    "integrator, long delay": (Plant(1, 0.01, L=10, integrating=True), Pid(0.05, 40, 4), 2000, 40),
    "integrator, inverse": (TransferFunction([-2, 1], [3, 1, 0], 0.5), Pid(0.1, 25, 2), 50, 900),
}


@pytest.mark.slow
@pytest.mark.parametrize(("plant", "pid", "per_delay", "delays"), HARD.values(), ids=HARD)
def test_hard_plants_agree_with_a_plain_simulation(plant, pid, per_delay, delays):
    *IAEs, Ms = evaluate(plant, pid).costs.to_dict().values()
    assert IAEs == pytest.approx(
        stepped_costs(plant, pid, per_delay=per_delay, delays=delays), rel=1e-3
    )
    assert Ms == pytest.approx(dense_ms(plant, pid), rel=1e-5)


@pytest.mark.parametrize("order", [3, 8, 20])
def test_no_delay_agrees_with_python_control(order):
    plant, pid = (
        TransferFunction([-0.5, 1], lags(*[1] * order)),
        Pid(0.5, 0.55 * order, 0.2 * order),
    )
    process = control.series(
        control.ss(control.tf([-0.5, 1], [1, 1])), *[control.ss(-1, 1, 1, 0)] * (order - 1)
    )
    s, time = control.tf("s"), np.linspace(0, 30 * order, 20_000)
    feedback = control.ss(pid.Kp * (1 + 1 / (pid.Ti * s) + pid.Td * s / (0.1 * pid.Td * s + 1)))
    error = control.step_response(control.feedback(process, feedback), time).outputs
    assert evaluate(plant, pid).costs.Jdi == pytest.approx(np.trapezoid(abs(error), time), rel=3e-4)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_stability_and_ms_agree_with_a_dense_nyquist_curve(seed):
    rng, plant = np.random.default_rng(seed), random_plant(seed)
    units = [1 / plant.gain_scale, plant.time_scale, plant.time_scale, 1]
    pids = 10 ** rng.uniform([-1.7, -0.7, -2, 0], [0.7, 1.5, 0.5, 0], (8, 4)) * units
    expected = [dense_ms(plant, Pid(*pid)) for pid in pids]
    np.testing.assert_allclose(evaluate_many(plant, pids)[:, 3], expected, rtol=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("case", ["integrator, inverse", "notch"])
@pytest.mark.parametrize("name", ["Jr", "Jdi", "Jdo"])
def test_the_curves(case, name):
    plant, pid, _, delays = HARD[case]
    time, y, u = stepped_loop(plant, pid, name, per_delay=400, delays=delays)
    drawn = responses(plant, pid)
    shown = time < drawn.duration
    for ours, theirs in ((drawn.measurement[name], y), (drawn.output[name], u)):
        gap = np.interp(time[shown], drawn.time, ours) - theirs[shown]
        assert abs(gap).max() < 0.01 * abs(theirs).max()


@pytest.mark.parametrize("seed", range(12))
def test_the_open_loop_step(seed):
    plant = random_plant(seed)
    time, y = open_loop_step(plant)
    expected = control.step_response(control.tf(*transfer(plant)), time[1:] - time[1]).outputs
    np.testing.assert_allclose(y[1:], expected, atol=1e-6 * abs(expected).max())


def test_a_scan_is_half_its_time_in_delay():
    pid = Pid(2.9, 13, 2.5)
    scanned = evaluate(Plant(0.6, 10, 0.2, 4), pid, scan=2)
    assert (scanned.costs, scanned.plant.L) == (evaluate(Plant(0.6, 10, 0.2, 5), pid).costs, 4)
    assert "twice as long as Td" in evaluate(Plant(0.6, 10, 0.2, 1), pid, scan=6).notes[0]


@pytest.mark.parametrize("pid", [Pid(3, 15), Pid(4, 12, 1.5)])
def test_jitter_agrees_with_a_sampled_loop_under_noise(pid):
    h, decay, rng = 0.2, np.exp(-0.2 / 10), np.random.default_rng(0)
    x = integral = derivative = last = 0.0
    outputs = [0.0] * 16
    for noise in rng.normal(0, 0.05, 100_000):
        y = x + noise
        integral -= h * y / pid.Ti
        derivative = (0.1 * pid.Td * derivative + pid.Td * (y - last)) / (0.1 * pid.Td + h)
        outputs.append(pid.Kp * (integral - y - derivative))
        x, last = decay * x + (1 - decay) * 0.5 * outputs[-16], y
    jitter = evaluate(Plant(0.5, 10, 0, 3), pid, scan=h, noise=Noise(0.05, 1)).jitter
    assert jitter.output == pytest.approx(np.std(outputs), rel=0.02)
    assert jitter.per_scan == pytest.approx(abs(np.diff(outputs)).mean(), rel=0.02)
