from dataclasses import astuple

import control
import numpy as np
import pytest
from scipy.optimize import brentq

from engine import Pid, Plant, TransferFunction, evaluate, tune
from engine.loop.margins import ultimate_point
from engine.methods.compare import compare_with_best, judge_rules
from engine.methods.rule_tables import pareto_pi, pareto_pid, usort2
from engine.methods.rules import model_based
from engine.model.request import Request
from tests.benchmarks.rules import savings
from tests.support.oracles import transfer
from tests.support.plants import astrom_hagglund_batch, random_plant


def test_the_published_checks():
    assert pareto_pi(2, 1, 0)[:2] == pytest.approx((0.847, 1.320), abs=6e-4)
    # Each of these is a sum of 36 terms whose coefficients are printed to three decimals.
    assert pareto_pid(0.5, 1.5, 1, 1) == pytest.approx((0.793, 2.113, 0.720, 1), abs=2e-3)
    assert pareto_pid(0.5, 1, 0.5, 0.5) == pytest.approx((1.150, 1.987, 0.425, 0.887), abs=2e-3)
    assert usort2("pid", 2, r=1.5, a=0.5) == pytest.approx((0.814, 1.676, 0.775, 0.788), abs=1e-3)


def test_each_formula_in_the_plants_own_units():
    K, T, L = -2, 30, 6
    r = L / T
    expected = {
        "Ziegler-Nichols PI": (0.9 / r, 3.33 * L, 0),
        "Ziegler-Nichols PID": (1.2 / r, 2 * L, L / 2),
        "Cohen-Coon PID": (
            (4 / 3 + r / 4) / r,
            L * (32 + 6 * r) / (13 + 8 * r),
            4 * L / (11 + 2 * r),
        ),
        "Lambda PI": (T / (T + L), T, 0),
        "SIMC PI": (T / (2 * L), T, 0),
        "AMIGO PI": (
            0.15 + (0.35 - L * T / (L + T) ** 2) / r,
            0.35 * L + 13 * L * T**2 / (T**2 + 12 * L * T + 7 * L**2),
            0,
        ),
        "AMIGO PID": (
            0.2 + 0.45 / r,
            L * (0.4 * L + 0.8 * T) / (L + 0.1 * T),
            0.5 * L * T / (0.3 * L + T),
        ),
        "Murrill IAE PID": (1.435 * r**-0.921, T * r**0.749 / 0.878, 0.482 * T * r**1.137),
        "Rovira IAE PID": (1.086 * r**-0.869, T / (0.740 - 0.130 * r), 0.348 * T * r**0.914),
    }
    found = dict(model_based(Plant(K, T, 0, L), 2))
    for name, settings in expected.items():
        assert (found[name].Kp * K, found[name].Ti, found[name].Td) == pytest.approx(settings), name
    assert set(found) - set(expected) == {"Pareto PI, Ms 2", "uSORT2 PI, Ms 2", "uSORT2 PID, Ms 2"}


def test_simc_for_a_second_lag_and_for_an_integrator():
    lags = dict(model_based(Plant(2, 10, 0.4, 1), 2))
    assert astuple(lags["SIMC PID"])[:3] == pytest.approx(
        (2.5 * 1.5, 12, 4 / 1.5)
    )  # series 2.5, 8, 4
    assert astuple(lags["SIMC PI"])[:2] == pytest.approx((1, 12))  # the half rule: T 12, L 3
    level = dict(model_based(Plant(0.1, 4, L=2, integrating=True), 2))
    assert astuple(level["SIMC PID"])[:3] == pytest.approx((2.5 * 1.25, 20, 3.2))
    assert astuple(level["SIMC PI"])[:2] == pytest.approx((1.25, 32))
    assert len(level) == 2


@pytest.mark.slow
def test_a_rule_is_offered_only_inside_its_range():
    def offered(plant, ms=2):
        return " ".join(entry.name for entry in judge_rules(Request(plant, ms)))

    assert "Murrill" in offered(Plant(1, 3, 0, 0.3))
    assert "Murrill" not in offered(Plant(1, 1, 0, 1.1))
    assert "Pareto PID" in offered(Plant(1, 1, 0.5, 1.1))
    assert "uSORT2" not in offered(Plant(1, 1, 0, 2.1))
    assert "uSORT2 PID" not in offered(Plant(1, 1, 0, 0.3), 1.4)
    assert offered(TransferFunction([1], [1, 0.2, 1], 0.5)) == "Tyreus-Luyben PI Tyreus-Luyben PID"


@pytest.mark.parametrize("ms", [1.4, 1.6, 1.8, 2])
@pytest.mark.parametrize(("a", "L"), [(0, 0.5), (0.4, 1), (1, 1.8)])
def test_usort2_meets_its_ms(ms, a, L):
    for name, pid in model_based(Plant(1, 1, a, L), ms):
        if "uSORT2" in name:
            assert evaluate(Plant(1, 1, a, L), pid).costs.Ms == pytest.approx(ms, rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_the_ultimate_point_agrees_with_python_control(seed):
    plant = random_plant(seed).for_tuning()
    w = np.geomspace(0.01, 3000, 6000) / plant.time_scale
    w = w[w * plant.L < 60]
    num, den = transfer(plant)
    response = np.polyval(num, 1j * w) / np.polyval(den, 1j * w) * np.exp(-1j * w * plant.L)
    sign = np.sign(plant.gain)
    gains, _, _, crossings, *_ = control.stability_margins(
        control.frd(sign * response, w), returnall=True
    )
    expected = sign * gains.min(), 2 * np.pi / crossings[gains.argmin()]
    assert ultimate_point(plant) == pytest.approx(expected, rel=1e-3)


def test_the_saving_is_that_of_the_anchor_at_the_tunings_own_ms():
    plant = Plant(0.6, 10, 0.2, 5)
    entry = compare_with_best(Request(plant), "mine", Pid(1.5, 12))
    best = tune(plant, entry.costs.Ms, {"Jdi": 0}, "pi").costs.Jdi
    assert entry.saving["Jdi"] == pytest.approx(1 - best / entry.costs.Jdi, abs=1e-5)
    assert compare_with_best(Request(plant), "mine", Pid(15, 12)).to_dict()["costs"] is None


@pytest.mark.slow
def test_no_rule_beats_the_anchor_on_the_test_batch():
    for name, shares in savings(astrom_hagglund_batch()).items():
        assert np.nanmin(shares) > -0.003, name


@pytest.mark.slow
def test_the_command(moot):
    words = "compare -K 0.6 -T 10 -a 0.2 -L 5 --ms 2 --kp 9 --ti 3"
    rows = {row["name"]: row for row in moot(f"{words} --json").json["rows"]}
    assert rows["Given"]["costs"] is None
    assert (
        rows["SIMC PI"]["costs"]
        == evaluate(Plant(0.6, 10, 0.2, 5), Pid(**rows["SIMC PI"]["pid"])).costs.to_dict()
    )
    assert all(part in moot(words).out for part in ("unstable", "Tyreus-Luyben PID", "balanced"))
    assert moot("compare -K 1 -T 1 -L 1 --td 1").status == 2


@pytest.mark.parametrize("a", [0, 1])
@pytest.mark.parametrize("L", [1e-6, 1e-4, 1e-3, 0.1])
def test_the_ultimate_point_is_found_at_the_shortest_dead_times(a, L):
    w = brentq(lambda w: np.arctan(w) + np.arctan(a * w) + w * L - np.pi, 0, np.pi / L)
    expected = np.hypot(1, w) * np.hypot(1, a * w), 2 * np.pi / w
    assert ultimate_point(Plant(K=1, T=1, a=a, L=L)) == pytest.approx(expected, rel=1e-6)
