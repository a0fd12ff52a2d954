import json
import math

import control
import numpy as np
import pytest
from scipy.optimize import brentq, differential_evolution

from engine import InputError, Pid, Plant, TransferFunction, evaluate
from engine.cli import main
from engine.methods.goal.attain import ReducedLoop, WeightedError, attain
from engine.methods.goal.goals import GoalLevels, Goals

PUBLISHED = [
    (Plant(K=1, T=12.9, L=2.8), 2.45, 12.96),
    (Plant(K=1, T=2.92, L=4.5), 0.424, 3.537),
    (Plant(K=0.2, T=0, L=7.4, integrating=True), 0.3685, 42.6),
]


def z_at(loop, goals, point):
    values = loop.values(np.asarray(point))
    return max(goals.weighted(values).values()) if values else 1e9


def exact_margins(plant, pid):
    """Phase margin, gain margin and crossover of a series PID, from the formulas."""
    lags = [plant.T, plant.a * plant.T, pid.alpha * pid.Td]

    def gain(w):
        size = abs(plant.K * pid.Kp) * math.hypot(1, 1 / (pid.Ti * w)) * math.hypot(1, pid.Td * w)
        return size / math.prod(math.hypot(1, lag * w) for lag in lags) / w**plant.integrating

    def lead(w):
        lag = sum(math.atan(lag * w) for lag in lags) + plant.L * w + plant.integrating * np.pi / 2
        return np.pi / 2 + math.atan(pid.Ti * w) + math.atan(pid.Td * w) - lag

    crossover = brentq(lambda w: gain(w) - 1, 1e-6 / plant.L, 10 / plant.L, xtol=1e-14)
    return math.degrees(lead(crossover)), 1 / gain(brentq(lead, crossover, 10 / plant.L)), crossover


@pytest.mark.slow
@pytest.mark.parametrize(("plant", "Kp", "Ti"), PUBLISHED)
def test_is_near_the_published_answer_and_no_worse(plant, Kp, Ti):
    found, loop = attain(plant), ReducedLoop(plant, 0.75)
    assert (found.series.Kp, found.series.Ti) == pytest.approx((Kp, Ti), rel=0.25)
    assert found.z <= z_at(loop, Goals(), np.log([Kp * loop.gain, Ti / loop.time])) < 1e9


@pytest.mark.parametrize(
    ("plant", "Kp", "Ti", "rate"),
    [
        (Plant(K=1, T=4, L=1), 2, 3.5, 0.2),
        (Plant(K=1, T=0.2, L=1), 0.3, 0.55, 0.3),
        (Plant(K=1, T=3, a=0.1, L=0.7), 1.5, 2.5, 0),
        (Plant(K=1, T=0, L=1, integrating=True), 0.55, 5.5, 0.1875),
    ],
)
def test_weighted_error_agrees_with_a_lyapunov_equation(plant, Kp, Ti, rate):
    s = control.tf("s")
    process = control.tf(*control.pade(plant.L, 10)) / (plant.T * s + 1)
    process /= s if plant.integrating else plant.a * plant.T * s + 1
    error = control.ss(control.minreal(1 / (s + Kp * (s + 1 / Ti) * process), verbose=False))
    gramian = control.lyap(error.A + rate * np.eye(error.nstates), error.B @ error.B.T)
    expected = (error.C @ gramian @ error.C.T).item()
    assert WeightedError(plant, rate)(Kp, Ti) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("Kp", "Ti"),
    [(7.5, 4), (2, 8), (2, 4), (0.2, 1)],
    ids=["unstable", "slow tail", "cancelled slow lag", "slow swing"],
)
def test_weighted_error_is_infinite_for_a_mode_that_is_too_slow(Kp, Ti):
    assert WeightedError(Plant(K=1, T=4, L=1), 0.3)(Kp, Ti) == math.inf


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_any_plant_and_goals_give_the_least_z_with_exact_margins(seed):
    rng = np.random.default_rng(seed)
    K, T = (-1) ** seed * 10 ** rng.uniform(-3, 3), 10 ** rng.uniform(-2, 4)
    L, integrating = T * 10 ** rng.uniform(-1.7, 1.7), seed % 3 == 0
    plant = Plant(K, T, 0 if integrating else rng.choice([0, rng.uniform()]), L, integrating)
    phase = rng.uniform(45, 75)
    goals = Goals(
        {"phase": GoalLevels(phase, phase - 15, rng.uniform(0.5, 2))}, rng.uniform(0.4, 1)
    )
    found, loop = attain(plant, goals), ReducedLoop(plant, goals.gamma)

    assert found.series.Td == pytest.approx(plant.T * (integrating or plant.a))
    phase, gain, crossover = exact_margins(plant, found.series)
    margins = found.evaluation.margins
    assert (margins.phase, margins.gain) == pytest.approx((phase, gain), rel=1e-4)
    assert (found.values["phase"], found.values["gain"]) == pytest.approx((phase, gain), rel=1e-4)
    dead_time = L + 0.1 * found.series.Td
    assert found.values["crossover"] == pytest.approx(math.degrees(dead_time * crossover), rel=1e-4)

    centre = np.log([found.series.Kp * loop.gain, found.series.Ti / loop.time])
    rival = differential_evolution(
        lambda point: z_at(loop, goals, point), [(x - 1.3, x + 0.9) for x in centre],
        rng=seed, popsize=10, maxiter=40, tol=0, polish=False,
    )  # fmt: skip
    assert found.z <= rival.fun + 1e-4


@pytest.mark.slow
def test_a_heavier_goal_is_met_better_and_a_weight_of_0_leaves_it_out():
    plant = PUBLISHED[0][0]
    found = [attain(plant, Goals({"gain": GoalLevels(3.2, 2.2, w)})) for w in (0, 1, 3)]
    assert found[0].values["gain"] < found[1].values["gain"] < found[2].values["gain"]
    assert found[0].z < found[0].score("gain")


def test_the_scan_time_counts_as_dead_time():
    scanned, later = attain(Plant(K=1, T=10, L=2), scan=2), attain(Plant(K=1, T=10, L=3))
    assert (scanned.series, scanned.evaluation.costs) == (later.series, later.evaluation.costs)


def test_goals_that_cannot_be_met_are_named():
    notes = " ".join(attain(PUBLISHED[2][0]).notes)
    assert "Phase margin is 38.1" in notes
    assert "fragile: Ms is 2.04" in notes


@pytest.mark.slow
@pytest.mark.parametrize("plant", [Plant(1, 1, 1, 100), Plant(1, 1, 1, 0.001), Plant(1, 1)])
def test_the_ends_of_the_range_of_plants_are_tuned(plant):
    assert attain(plant).evaluation.costs.Ms < 2.1


def test_a_transfer_function_is_taken_only_if_it_is_such_a_plant():
    same = attain(TransferFunction([2], [20, 12, 1], 3)).series
    assert same.Kp == pytest.approx(attain(Plant(K=2, T=10, a=0.2, L=3)).series.Kp, rel=1e-4)
    for num, den in (([-1, 1], [20, 12, 1]), ([1], [1, 3, 3, 1]), ([1], [1, 0.5, 1])):
        with pytest.raises(InputError, match="one or two lags"):
            attain(TransferFunction(num, den, 1))


PLANT = ["goal", "-K", "0,6", "-T", "10", "-a", "0.2", "-L", "5"]


def test_the_commands_pid_gives_its_margins(capsys, tmp_path):
    report = tmp_path / "goal.json"
    assert main([*PLANT, "--phase", "65 50 2", "--json", "--report", str(report)]) == 0
    content = json.loads(capsys.readouterr().out)
    again = evaluate(Plant(K=0.6, T=10, a=0.2, L=5), Pid(**content["pid"]))
    assert content["margins"] == again.to_dict()["margins"]
    assert content["series"]["Td"] == 2
    assert content["z"] == max(g["weight"] * g["score"] for g in content["goals"].values())
    saved = json.loads(report.read_text())
    assert (saved["method"], saved["format_version"], saved["z"]) == ("goal", 1, content["z"])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--phase", "45 60"], "Phase margin: the bad level must be under the good one"),
        (["--error", "10 10"], "Weighted error: the bad level must be over"),
        (["--gain", "3"], '--gain must be "GOOD BAD"'),
        (["--gain", "3 0.5"], "Gain margin: the bad level"),
        (["--crossover", "45 30 -1"], "the weight"),
        (["--gamma", "nan"], "gamma"),
        (["--block", "deltav"], "time_unit is missing"),
    ],
)
def test_bad_goals_get_one_message(capsys, options, words):
    assert main([*PLANT, *options]) == 2
    assert words in capsys.readouterr().err
