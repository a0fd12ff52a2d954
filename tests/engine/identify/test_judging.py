"""Refusals, warnings, and doubts about a tuning."""

import re

import numpy as np
import pytest
from scipy.signal import lfilter

from engine import InputError, Loop, Pid, Plant, evaluate, tune
from engine.identify.identify import identify
from engine.workflow.cross_check import model_notes
from engine.workflow.fitted import FittedModel
from tests.engine.identify.bench import closed_loop, open_loop, respond, steps, trend_of

ROWS = 600
TIME = np.arange(ROWS * 1.0)
PLANT = Plant(K=2, T=30, a=0, L=8)
ONE_STEP = steps(ROWS, (0.2, 5))
UP_AND_DOWN = steps(ROWS, (0.2, 5), (0.6, -5))
WANDERS = {
    "noise": lambda e: e[0],
    "walk": lambda e: e[0].cumsum(),
    "noisy walk": lambda e: e[0].cumsum() + 3 * e[1],
    "filtered noise": lambda e: lfilter([1], [1, -0.95], e[0]),
    "straight drift": lambda e: TIME / 20 + e[0],
}


def warned(trend, **options):
    return " ".join(identify(trend, **options).warnings)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("wander", WANDERS)
def test_a_measurement_that_goes_its_own_way_is_refused(wander, seed):
    values = WANDERS[wander](np.random.default_rng(seed).normal(size=(2, ROWS)))
    with pytest.raises(InputError, match="does not respond"):
        identify(trend_of(TIME, (ONE_STEP, UP_AND_DOWN)[seed % 2], values))


def test_a_faint_response_is_not_refused():
    found = identify(open_loop(PLANT, UP_AND_DOWN, noise=0.3))
    assert (found.model, found.plant.K) == ("first-order", pytest.approx(2, rel=0.1))
    assert "fit is poor" in " ".join(found.warnings)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_loop_in_automatic_that_nobody_moved_is_refused(seed):
    load = np.random.default_rng(seed).normal(size=ROWS).cumsum() / 10
    with pytest.raises(InputError, match="only follows the measurement"):
        identify(closed_loop(PLANT, np.zeros(ROWS), seed=seed, load=load))


def test_swapped_columns_give_no_confident_model():
    trend = open_loop(PLANT, UP_AND_DOWN)
    try:
        words = warned(trend_of(trend.time, trend.output, trend.input))
    except InputError as error:
        words = str(error)
    assert "swapped" in words or "Check both columns" in words


@pytest.mark.parametrize(
    ("output", "options", "words"),
    [
        (np.full(ROWS, 40.0), {}, "does not move, .*`input_before`"),
        (ONE_STEP, {"start": 200}, "does not move in this time range"),
        (ONE_STEP, {"start": 115, "end": 122}, "has 8 rows"),
        (ONE_STEP, {"start": 900}, "runs from 0 to 599"),
        (ONE_STEP, {"start": 50, "end": 50}, "must end after it starts"),
        (ONE_STEP, {"end": float("nan")}, "finite"),
        (ONE_STEP, {"method": "guess"}, "method must be one of"),
        (ONE_STEP, {"model": "third-order"}, "model must be one of"),
        (ONE_STEP, {"model": "integrating", "method": "123c"}, "With the 123c method"),
    ],
)
def test_refusals_give_the_reason(output, options, words):
    with pytest.raises(InputError, match=words):
        identify(trend_of(TIME, output, respond(PLANT, ONE_STEP, 1.0)), **options)


def test_a_frozen_measurement_is_refused():
    with pytest.raises(InputError, match="never changes"):
        identify(trend_of(TIME, ONE_STEP, np.full(ROWS, 71.0)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_any_short_jumble_is_fitted_or_refused(seed):
    rng = np.random.default_rng(seed)
    rows = int(rng.integers(12, 40))
    time = np.cumsum(10 ** rng.uniform(-2, 2 * (seed % 2), rows))
    output = rng.integers(0, 2, rows).cumsum() * 10.0 ** rng.integers(-9, 9)
    measurement = (np.roll(output, 1), output, rng.integers(0, 2, rows) * 1.0)[seed % 3]
    try:
        found = identify(trend_of(time, output, measurement))
    except InputError as error:
        assert error.field in ("input", "output")  # noqa: PT017
    else:
        assert found.warnings


def test_an_unsettled_lag_is_warned_of():
    found = identify(open_loop(Plant(2, 400, 0, 20), ONE_STEP))
    assert (found.model, found.plant.K) == ("first-order", pytest.approx(2, rel=0.05))
    assert "has not settled" in " ".join(found.warnings)


def test_a_lag_that_looks_like_an_integrator_is_warned_of():
    found = identify(open_loop(Plant(2, 50_000, 0, 20), ONE_STEP, noise=0.02))
    assert found.model == "integrating"
    assert "cannot tell an integrator from a slow lag" in " ".join(found.warnings)


@pytest.mark.parametrize("holds", [4, 30])
def test_a_gain_that_differs_between_steps(holds):
    output = np.repeat(np.resize([40.0, 50, 60, 50], holds), 120)
    valve = np.interp(output, [40, 50, 60], [40, 50, 70])
    trend = open_loop(PLANT, valve, noise=0.002)
    words = warned(trend_of(trend.time, output, trend.output))
    gains = re.search(r"differs between steps, from (\S+) to (\S+)\.", words).groups()
    assert [float(gain) for gain in gains] == pytest.approx([2, 4], rel=0.1)


def test_a_later_upset_is_not_taken_for_the_response():
    upset = -0.4 * (1 - np.exp(-np.maximum(TIME - 250, 0) / 30))
    found = identify(open_loop(PLANT, ONE_STEP, extra=upset))
    assert found.plant.K > 0
    assert found.warnings


def test_a_measurement_that_moves_first():
    trend = open_loop(PLANT, UP_AND_DOWN)
    late = np.concatenate([np.full(25, 40.0), UP_AND_DOWN[:-25]])
    assert "moves before the output" in warned(trend_of(TIME, late, trend.output))


def test_an_upset_ahead_of_the_step():
    upset = 0.3 * np.exp(-(((TIME - 60) / 15) ** 2))
    assert "moves before the output" in warned(open_loop(PLANT, UP_AND_DOWN, extra=upset))


def test_a_dead_time_lost_in_noise():
    assert "dead time may be out" in warned(open_loop(Plant(2, 90, 0, 6), ONE_STEP, noise=0.15))


def model_doubts(rivals, pid, ms, scan=0):
    loop = Loop(FittedModel(rivals[0], "first-order", 90, alternatives=tuple(rivals)), scan=scan)
    return tuple(note for note in model_notes(loop, pid, ms) if note.level != "info")


def test_a_tuning_is_doubted_only_where_another_model_disagrees():
    tuning = tune(Plant(1, 100, 0.3, 3), ms=1.6)
    near, worse, far = Plant(1, 101, 0.3, 3.1), Plant(1, 100, 0.3, 7), Plant(1, 110, 0, 25)
    doubts = model_doubts([near, worse, far], tuning.pid, tuning.costs.Ms)
    assert len(doubts) == 2
    assert f"has Ms {evaluate(worse, tuning.pid).costs.Ms:.2f}, not 1.60" in doubts[0]
    assert "unstable" in doubts[1]


def test_half_the_scan_counts_as_dead_time():
    pid, plant = Pid(Kp=4, Ti=10), Plant(1, 10, 0, 1)
    ms, slower = (evaluate(Plant(1, 10, 0, L), pid).costs.Ms for L in (1, 2))
    assert model_doubts([plant], pid, ms) == ()
    assert f"has Ms {slower:.2f}" in model_doubts([plant], pid, ms, scan=2)[0]


@pytest.mark.parametrize(("size", "move"), [(5, 5), (-10, 10), (60, 30), (-40, 12)])
def test_a_test_over_the_whole_range_does_not_excuse_more_jitter(size, move):
    found = identify(open_loop(Plant(K=1, T=20, L=5), steps(400, (0.2, size))))
    assert found.move == pytest.approx(move)


def test_a_lag_too_short_for_a_model_is_raised_with_a_warning_and_its_own_fit():
    output = steps(2400, (0.1, 10))
    trend = trend_of(np.arange(2400) / 20, output, 2 * steps(2400, (0.1 + 1600 / 2400, 10)))
    found = identify(trend)
    assert pytest.approx(100 * found.plant.T) == found.plant.L
    assert pytest.approx(80, rel=1e-3) == found.plant.T + found.plant.L
    assert "Use a PI" in found.warnings[0]
    assert (found.notes[0].code, found.notes[0].level) == ("lag-raised", "danger")
    error = trend.output - 80 - respond(found.plant, output, 0.05)
    assert found.fit_percent == pytest.approx(100 * (1 - error.std() / trend.output.std()), abs=0.5)


@pytest.mark.parametrize("seed", range(6))
def test_123c_refuses_a_step_that_ends_before_the_response_begins(seed):
    pulse = open_loop(Plant(K=2, T=2, L=150), steps(ROWS, (0.1, 10), (0.25, -10)), seed=seed)
    with pytest.raises(InputError, match="123c method needs"):
        identify(pulse, method="123c")


def test_an_absurd_output_before_the_first_row_is_refused():
    with pytest.raises(InputError, match="input before"):
        identify(open_loop(Plant(K=1, T=20, L=5), steps(400, (0.2, 5))), input_before=1e160)
