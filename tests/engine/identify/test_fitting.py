"""Known processes, at any scale and under any test, must be found again."""

import subprocess
import sys

import numpy as np
import pytest

from engine import Plant
from engine.identify.envelope import envelope
from engine.identify.identify import identify
from engine.identify.moves import LagShape, Moves
from tests.engine.identify.bench import closed_loop, open_loop, respond, slowness, steps, trend_of
from tests.engine.identify.example import PATH

ROWS = 800
PLANT = Plant(K=2, T=30, a=0, L=8)
THREE_STEPS = steps(ROWS, (0.1, 5), (0.4, -8), (0.7, 6))
INPUTS = {
    "one step": steps(ROWS, (0.15, 5)),
    "three steps": THREE_STEPS,
    "pulse": steps(ROWS, (0.1, 5), (0.16, -5)),
    "square wave": 40.0 + 5 * (np.arange(ROWS) // 70 % 2),
    "ramps": np.interp(np.arange(ROWS), [60, 120, 400, 430], [40, 50, 50, 35]),
}


def drawn(seed, integrating=False):
    """A plant and its sample time. The seeds run through sign, order and share of dead time."""
    rng = np.random.default_rng(seed)
    dt, K = 10 ** rng.uniform(-3, 3), (-1) ** seed * 10 ** rng.uniform(-3, 3)
    whole = rng.uniform(35, 55)
    L, a = round(whole * (0.1, 0.4, 0.8)[seed % 3]), (0, 0, 0.6, 0.9)[seed % 4]
    if integrating:
        return Plant(K / dt, (whole - L) * dt, 0, L * dt, integrating=True), dt
    return Plant(K, (whole - L) * dt / (1 + a), a, L * dt), dt


def assert_found(found, plant, tolerance=0.05):
    assert found.plant.integrating == plant.integrating
    assert [found.plant.K, slowness(found.plant)] == pytest.approx(
        [plant.K, slowness(plant)], rel=tolerance
    )


@pytest.mark.parametrize(
    "plant",
    [Plant(1, 7, 0, 2.375), Plant(1, 7, 0.3, 0), Plant(1, 7, 1, 1.5), Plant(1, 7, 0, 0.5, True)],
)
def test_the_simulation_agrees_with_scipy_between_samples(plant):
    output, time = np.random.default_rng(0).normal(size=200), np.arange(200.0)
    shape = LagShape(plant.T, plant.a, plant.L, plant.integrating)
    simulated = Moves.of(time, output, output[0]).response(shape, time)
    assert simulated == pytest.approx(respond(plant, output, 1.0), abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("test", INPUTS)
def test_a_clean_test_gives_the_process_and_no_warning(test, seed):
    plant, dt = drawn(seed)
    found = identify(open_loop(plant, INPUTS[test], dt, noise=0.002, seed=seed))
    assert_found(found, plant)
    assert found.warnings == ()
    if not plant.a:
        assert found.model == "first-order"


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("test", ["three steps", "pulse"])
def test_an_integrator_is_found_despite_its_drift(test, seed):
    plant, dt = drawn(seed, integrating=True)
    drift = np.linspace(0, 0.3, ROWS)
    found = identify(open_loop(plant, INPUTS[test], dt, seed=seed, extra=drift))
    assert_found(found, plant)
    assert found.warnings == ()


@pytest.mark.slow
@pytest.mark.parametrize("integrating", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_setpoint_steps_in_automatic(seed, integrating):
    plant, dt = drawn(seed, integrating)
    found = identify(closed_loop(plant, (THREE_STEPS - 40) / 8, dt, seed=seed))
    assert_found(found, plant)
    assert found.warnings == ()


@pytest.mark.parametrize("seed", range(4))
def test_coarse_values_at_uneven_times(seed):
    plant, dt = drawn(seed)
    full = open_loop(plant, THREE_STEPS, dt, seed=seed)
    quantum = np.ptp(full.output) / 50
    kept = (np.random.default_rng(seed).random(ROWS) < 0.5) | (np.diff(full.input, prepend=0) != 0)
    coarse = np.round(full.output[kept] / quantum) * quantum
    assert_found(identify(trend_of(full.time[kept], full.input[kept], coarse)), plant)


@pytest.mark.parametrize("seed", range(4))
def test_a_step_at_the_first_row(seed):
    plant, dt = drawn(seed)
    trend = open_loop(plant, steps(ROWS, (0, 5)), dt, noise=0.002, seed=seed, before=40)
    assert_found(identify(trend, input_before=40), plant)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_start_that_is_not_at_rest(seed):
    plant, dt = drawn(seed)
    found = identify(open_loop(plant, THREE_STEPS, dt, seed=seed, before=30))
    assert_found(found, plant)
    assert "not at rest" in " ".join(found.warnings)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_drifting_measurement(seed):
    plant, dt = drawn(seed)
    found = identify(open_loop(plant, THREE_STEPS, dt, seed=seed, extra=np.linspace(0, 0.5, ROWS)))
    assert_found(found, plant)
    assert "drifts" in " ".join(found.warnings)


def test_the_dead_time_is_free_of_the_sample_grid():
    found = identify(open_loop(Plant(2, 30, 0, 8.375), THREE_STEPS, noise=0))
    assert [found.plant.L, found.fit_percent] == pytest.approx([8.375, 100], abs=0.01)


def test_a_second_lag_is_taken_only_if_it_halves_the_error():
    plant = Plant(2, 30, 0.5, 8)
    assert identify(open_loop(plant, THREE_STEPS, noise=0.001)).model == "second-order"
    noisy = identify(open_loop(plant, THREE_STEPS, noise=0.02))
    assert noisy.model == "first-order"
    assert noisy.alternatives == (noisy.choose("second-order").plant,)


def test_a_quick_process_in_a_long_record():
    output = np.full(60_000, 40.0)
    output[41_000:41_040] = 45
    plant = Plant(-3, 6, 0, 4)
    assert_found(identify(open_loop(plant, output, noise=0.002)), plant)


def test_a_range_leaves_out_a_disturbance():
    upset = np.where(np.arange(ROWS) > 600, 0.3, 0)
    trend = open_loop(PLANT, THREE_STEPS, extra=upset)
    found = identify(trend, start=100, end=590)
    assert_found(found, PLANT, 0.01)
    assert (found.time[0], found.time[-1], found.warnings) == (100, 590, ())
    assert identify(trend).warnings


def test_the_fit_is_that_of_the_curve():
    found = identify(open_loop(PLANT, THREE_STEPS, noise=0.03))
    y = found.measurement
    for candidate in found.candidates:
        share = np.linalg.norm(y - candidate.curve) / np.linalg.norm(y - y.mean())
        assert candidate.fit_percent == pytest.approx(100 * (1 - share))


def test_misfit_is_not_counted_as_noise():
    scatter = 0.05 * np.random.default_rng(0).normal(size=ROWS)
    bent = respond(PLANT, THREE_STEPS**4 / 40**3 / 4, 1.0)
    found = identify(trend_of(np.arange(ROWS * 1.0), THREE_STEPS, bent + scatter))
    assert found.residual(found.chosen).std() > 0.25
    assert found.noise == pytest.approx(0.05, rel=0.1)


def test_the_dead_time_for_tuning_is_at_least_one_sample():
    found = identify(open_loop(Plant(2, 90, 0, 0), THREE_STEPS, 3.0))
    assert found.chosen.plant.L < 1
    assert [plant.L for plant in (found.plant, *found.alternatives)] == [3] * (
        1 + len(found.alternatives)
    )
    assert "one sample interval" in " ".join(found.notes)


def test_an_integrator_forced_on_a_lag_keeps_the_sign_of_the_gain():
    found = identify(open_loop(PLANT, THREE_STEPS), model="integrating")
    assert found.plant.K > 0
    assert "first-order model fits much better" in " ".join(found.warnings)


def test_progress_rises_to_one_and_can_cancel():
    trend, shares = open_loop(PLANT, THREE_STEPS), []
    identify(trend, progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1

    def cancel(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        identify(trend, progress=cancel)


def test_an_envelope_keeps_peaks_and_holds_over_gaps():
    time = np.concatenate([np.arange(5000.0), 9000 + np.arange(5000.0)])
    values = np.zeros(10_000)
    values[[1234, 4997]] = -7, 9
    across, up = envelope(time, values, (0, 14_000), held=True)
    assert (up.min(), up.max(), np.interp(7000, across, up)) == (-7, 9, 0)
    assert len(across) <= 6000


@pytest.mark.slow
def test_fitting_does_not_import_numba():
    program = (
        "import sys, engine.workflow.cross_check, engine.identify.identify as module\n"
        "from tests.engine.identify.example import PATH\n"
        "module.identify_file(PATH)\n"
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=PATH.parents[2]).returncode == 0
