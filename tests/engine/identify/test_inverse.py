"""A measurement that starts the wrong way."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lsim

from engine import Plant, TransferFunction, evaluate, tune
from engine.identify.identify import identify
from tests.engine.identify.bench import open_loop, steps, trend_of
from tests.support.processes import bump

ROWS = 400
TIME = np.arange(ROWS * 1.0)


def recorded(plant, output, noise, seed=0):
    delayed = np.append(np.zeros(round(plant.L)), output - output[0])[:ROWS]
    clean = lsim((plant.num, plant.den), delayed, TIME, interp=False)[1]
    scatter = noise * np.ptp(clean) * np.random.default_rng(seed).normal(size=ROWS)
    return trend_of(TIME, output, clean + scatter)


@pytest.mark.slow
@pytest.mark.parametrize("noise", [0, 0.01])
@pytest.mark.parametrize("resting", [1, 8, 20])
def test_a_dip_after_a_short_rest_does_not_multiply_the_gain(resting, noise):
    whole = bump("van-de-vusse")
    first = int(np.argmax(whole.input > whole.input[0])) - resting
    time, values = whole.time[first:] - whole.time[first], whole.output[first:]
    noisy = values + noise * np.random.default_rng(resting).normal(size=len(time))
    found = identify(replace(whole, time=time, input=whole.input[first:], output=noisy))
    assert found.plant.gain == pytest.approx((values[-1] - values[0]) / 2, rel=0.12)
    (warning,) = found.warnings
    assert "starts the wrong way" in warning
    assert (warning.code, warning.level) == ("inverse-response", "danger")
    assert ("not at rest" in warning) == (resting < 12)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_the_transfer_function_is_found(seed):
    rng = np.random.default_rng(seed)
    K, T, a = rng.choice([-3, 2]), rng.uniform(15, 40), rng.uniform(0.2, 1)
    den = [T, 1, 0] if seed % 2 else [a * T * T, T + a * T, 1]
    plant = TransferFunction([-K * T * rng.uniform(1, 2), K], den, int(rng.integers(10)))
    found = identify(recorded(plant, steps(ROWS, (0.1, 5), (0.6, -5)), 0.003, seed)).inverse
    assert found.num == pytest.approx(plant.num, rel=0.05)
    assert found.den == pytest.approx(plant.den, rel=0.1)


def test_a_tuning_that_the_dip_upsets_is_doubted():
    plant = TransferFunction([-100, 2], [440, 43, 1], 4)
    found = identify(recorded(plant, steps(ROWS, (0.02, 5), (0.6, -5)), 0.01))
    tuning = tune(found.plant, ms=2)
    assert evaluate(plant, tuning.pid).costs is None
    assert tune(found, ms=2).notes[0].code == "unstable-on-rival-model"


def test_swell_that_could_be_a_starting_drift_is_warned_of():
    swell = TransferFunction([-114, 2], [38, 1, 0], 1)
    found = identify(recorded(swell, steps(ROWS, (0.02, 5)), 0.01))
    assert "K may be far out" in " ".join(found.warnings)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_wandering_measurement_is_not_called_inverse(seed):
    wander = 0.003 * np.random.default_rng(seed).normal(size=ROWS).cumsum()
    trend = open_loop(Plant(2, 30, 0.4, 12), steps(ROWS, (0.1, 5)), seed=seed, extra=wander)
    assert identify(trend).inverse is None


def test_a_lag_that_was_not_at_rest_is_not_called_an_inverse_integrator():
    found = identify(open_loop(Plant(2, 43, 0, 14), steps(ROWS, (0.1, 5)), noise=0.01, before=37))
    assert (found.inverse, found.plant.K) == (None, pytest.approx(2, rel=0.05))
