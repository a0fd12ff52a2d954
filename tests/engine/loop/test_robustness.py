import numpy as np
import pytest

from engine import Pid, Plant, TransferFunction, evaluate, tune
from engine.loop.robustness import error_map, frequency_response, ms_map, phase_crossover, what_if
from tests.support.oracles import dense_ms, loop_at
from tests.support.plants import random_plant


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_the_frequency_response_is_exact_and_shows_the_peak_and_the_crossover(seed):
    tuning = tune(random_plant(seed), 2)
    found, margins = frequency_response(tuning.plant, tuning.pid), tuning.evaluation.margins
    expected = loop_at(tuning.plant, tuning.pid, found.frequency)
    np.testing.assert_allclose(found.real + 1j * found.imaginary, expected, rtol=1e-6)
    assert found.sensitivity.max() == pytest.approx(tuning.costs.Ms, rel=0.01)
    phase = np.interp(margins.crossover, found.frequency, found.phase)
    assert abs(phase + 180) == pytest.approx(margins.phase, abs=0.2)


@pytest.mark.parametrize(
    "plant",
    [
        Plant(-2, 10, 0.3, 3),
        TransferFunction([1, -0.2], [10, 7, 1, 0], 1),
        TransferFunction([-1], [1, 3, 3, 1]),
    ],
)
def test_the_map_is_the_ms_of_each_varied_plant(plant):
    pid, gains, delays = tune(plant, 1.8).pid, np.array([0.3, 1, 1.5, 4]), np.array([0, 1, 3, 9])
    expected = [[dense_ms(plant.varied(gain, 1, L), pid) for gain in gains] for L in delays]
    assert np.isinf(expected).any()
    np.testing.assert_allclose(ms_map(plant, pid, gains, delays), expected, rtol=1e-5)


def test_varying_the_lags_keeps_the_gain():
    one, other = Plant(2, 3, L=1, integrating=True), TransferFunction([2], [3, 1, 0], 1)
    pid = Pid(0.05, 30, 1)
    costs = [evaluate(plant.varied(1.2, 2, 1.5), pid).costs.to_dict() for plant in (one, other)]
    assert costs[0] == pytest.approx(costs[1])


@pytest.mark.slow
@pytest.mark.parametrize(
    "plant",
    [
        Plant(1, 1, 0, 90),
        Plant(1, 0, L=3, integrating=True),
        TransferFunction([1], [0.1, 1.02, 1.2, 1], 1),
        TransferFunction([1], [10, 1.4, 10.04, 1], 60),
    ],
)
def test_the_spiral_is_drawn_smoothly_as_far_as_the_peak(plant):
    tuning = tune(plant, 2)
    found = frequency_response(plant, tuning.pid)
    assert abs(np.diff(found.phase)).max() < 25
    assert found.sensitivity.max() == pytest.approx(dense_ms(plant, tuning.pid), rel=0.01)
    at_margin = loop_at(plant, tuning.pid, np.array([phase_crossover(plant, tuning.pid)]))
    assert at_margin[0] == pytest.approx(-1 / tuning.evaluation.margins.gain, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_the_map_of_errors_has_the_model_and_the_edge_of_stability(seed):
    plant = random_plant(seed)
    tuning = tune(plant, 1.8, scan=plant.L / 5)
    found, margins = error_map(tuning.evaluation), tuning.evaluation.margins
    row, column = found.delays.tolist().index(0), found.gains.tolist().index(1)
    assert found.ms[row, column] == pytest.approx(tuning.costs.Ms)
    assert found.gains[np.isfinite(found.ms[row])].max() == pytest.approx(margins.gain, rel=0.04)
    longest = found.delays[np.isfinite(found.ms[:, column])].max()
    assert longest == pytest.approx(margins.delay, rel=0.04)
    corner = what_if(tuning.evaluation, found.gains[0], found.delays[0], 1)
    assert corner.costs.Ms == pytest.approx(found.ms[0, 0])
