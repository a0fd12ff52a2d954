"""Tuning beyond the database, and within practical limits."""

import itertools
import re

import numpy as np
import pytest

from engine import (
    InputError,
    Noise,
    Plant,
    TransferFunction,
    evaluate,
    evaluate_many,
    pareto_front,
    tune,
    tune_block,
)
from engine.model.costs import COST_NAMES
from tests.support.oracles import dense_ms, evolved_optimum
from tests.support.plants import astrom_hagglund_batch, random_plant

LEVEL = Plant(0.009, 36, L=25, integrating=True)
BOOK = Plant(0.6, 10, 0.2, 5)


@pytest.mark.parametrize(
    ("plant", "Jdi"),
    [
        (Plant(1, 1, 0, 1), 2.036),
        (Plant(1, 8, 0, 1), 1.135),
        (Plant(1, 0, L=1, integrating=True), 15.09),
    ],
)
def test_the_pi_optima_of_skogestad_and_grimholt(plant, Jdi):
    assert tune(plant, 1.59, {"Jdi": 0}, "pi").costs.Jdi == pytest.approx(Jdi, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("ms", [1.4, 2])
def test_the_whole_test_batch(ms):
    found = [dense_ms(plant, tune(plant, ms).pid) for plant in astrom_hagglund_batch()]
    assert len(found) == 133
    assert max(found) <= ms * (1 + 1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_evolution_finds_nothing_better(seed):
    plant, ms, pi = random_plant(seed), [1.4, 2, 4, 1.6][seed % 4], seed % 5 == 0
    name, controller = COST_NAMES[seed % 3], "pi" if pi else "pid"
    tuning = tune(plant, ms, {name: 0}, controller)
    plant, cap, Td = tuning.plant, np.inf, np.inf
    if seed % 2 and not plant.shape.integrating:
        cap = 0.5 * abs(tuning.pid.Kp)
        Td = 1.000001 * (plant.L - (1 / np.roots(plant.den).real).sum())
        tuning = tune(plant, ms, {name: 0}, controller, max_kp=cap)
    highest = cap, 20 * plant.factors().span if plant.shape.integrating else np.inf, Td
    assert dense_ms(plant, tuning.pid) <= ms * (1 + 1e-5)
    assert np.less_equal([abs(tuning.pid.Kp), tuning.pid.Ti, tuning.pid.Td], highest).all()
    rival = evolved_optimum(
        evaluate_many, plant, ms, seed % 3, {}, pi=pi, seed=seed, highest=highest
    )
    assert tuning.costs[name] <= 1.003 * rival < np.inf


def test_an_integrating_plant_keeps_its_integral_action():
    assert tune(LEVEL, 1.6, {"Jr": 0}).pid.Ti == pytest.approx(20 * (36 + 25))
    assert tune(Plant(2, 50, integrating=True)).plant.L == 0.5


def test_two_lags_as_a_transfer_function_use_the_database():
    tuning = tune(TransferFunction([1.2], [40, 24, 2], 5), 2)
    assert (tuning.source, tuning.plant.to_dict()["den"]) == ("database", [40, 24, 2])
    assert tuning.costs.to_dict() == pytest.approx(tune(BOOK, 2).costs.to_dict())


@pytest.mark.parametrize("plant", [LEVEL, TransferFunction([-1, 1], [1, 3, 3, 1], 0.5)])
def test_fronts_of_other_plants(plant):
    front = pareto_front(plant, 1.8, subproblems=50)
    np.testing.assert_allclose(evaluate_many(plant, front.pids), front.costs, rtol=1e-7)
    assert len(front.pids) > 20
    assert front.costs[:, 3].max() <= 1.8


def test_the_scan_counts_as_delay():
    tuning = tune(Plant(0.6, 10, 0.2, 4), 2, scan=2)
    assert (tuning.pid, tuning.plant.L) == (tune(BOOK, 2).pid, 4)
    assert tuning.costs == evaluate(tuning.plant, tuning.pid, scan=2).costs
    assert tune(Plant(1, 100, 0, 0), scan=1).plant.L == 0
    with pytest.raises(InputError, match="half the scan"):
        tune(BOOK, scan=2000)


def test_the_cap_on_the_gain():
    plant = Plant(-0.6, 10, 0.2, 5)
    capped = tune(plant, 2, {"Jdi": 0}, max_kp=1.5)
    assert -1.5 <= capped.pid.Kp < -1.4999
    assert any("at its cap" in note for note in capped.notes)
    assert abs(pareto_front(plant, 2, max_kp=1.5, subproblems=30).pids[:, 0]).max() <= 1.5
    assert tune(plant, 2, max_kp=50).costs.Jdi == pytest.approx(tune(plant, 2).costs.Jdi, rel=1e-3)
    assert tune(plant, 2, controller="pi", max_kp=1e-6).costs.Ms <= 2


@pytest.mark.parametrize(
    ("plant", "cap", "Jr"),
    [
        (Plant(1.8, 2.001, 0.2992, 0.45), 0.2, 0.2),
        (Plant(1, 1, 0.69, 0.18), 0.6, 0.1),
        (Plant(1, 1, 0, 0.06), 0.8, 0.3),
        (Plant(1, 1, 0, 0.25), 0.15, 0.5),
    ],
)
def test_under_a_cap_the_derivative_is_not_lost_between_the_anchors(plant, cap, Jr):
    tuning = tune(plant, 1.6, {"Jdi": 0, "Jr": Jr}, max_kp=cap)
    most = tuning.best["Jr"] + Jr * (tuning.worst["Jr"] - tuning.best["Jr"])
    longest = plant.L + plant.T * (1 + plant.a)
    shapes = itertools.product(np.geomspace(0.5, 2, 80), np.linspace(0, 1, 30) ** 1.5)
    costs = evaluate_many(plant, [(cap, x * tuning.pid.Ti, y * longest, 1) for x, y in shapes])
    assert tuning.costs.Jdi <= 1.001 * costs[(costs[:, 2] <= most) & (costs[:, 3] <= 1.6), 0].min()


@pytest.mark.parametrize("block", ["deltav", "series", "ideal-filtered", "simple-pid"])
def test_a_derivative_that_is_only_a_trace_is_dropped(block):
    plant, asked = Plant(1.8, 2, 0.3, 0.45), {"limits": {"Jr": 0}, "max_kp": 0.2, "scan": 0.05}
    for tuning in (tune(plant, **asked), tune_block(plant, block, time_unit="min", **asked).tuning):
        assert tuning.pid.Td == 0
        assert "the best PID is a PI" in " ".join(tuning.notes)


def test_a_cap_that_leaves_an_integrator_swinging_is_refused_with_a_limit_that_works():
    with pytest.raises(InputError, match="raise the cap") as caught:
        tune(LEVEL, 1.4, controller="pi", max_kp=0.03)
    ms = float(re.search(r"raise Ms to ([\d.]*\d)", str(caught.value))[1])
    assert tune(LEVEL, ms, controller="pi", max_kp=0.03).costs.Ms <= ms


@pytest.mark.parametrize("controller", ["pid", "pi"])
def test_a_nervous_tuning_is_flagged_with_a_cap_that_calms_it(controller):
    plant, noise = Plant(1, 200, 0.1, 4), Noise(0.2, 0.5)
    nervous = tune(plant, noise=noise)
    assert any("too nervous" in note for note in nervous.notes)
    calm = tune(
        plant,
        controller=controller,
        noise=noise,
        max_kp=nervous.evaluation.jitter.max_kp[controller],
    )
    assert calm.evaluation.jitter.max_kp is None
    assert calm.to_dict()["noise"]["output"] <= 1
