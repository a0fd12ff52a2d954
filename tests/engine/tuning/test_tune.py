import json

import numpy as np
import pytest

from engine import Infeasible, Pid, Plant, evaluate, evaluate_many, pareto_front, tune
from engine.model.costs import COST_NAMES
from engine.model.request import Request
from engine.tuning.database import DATABASE_VARIABLE
from engine.tuning.solve import lowest_degradations
from pareto_db.store import SHIPPED
from tests.benchmarks import sweep
from tests.support.oracles import dense_ms, stepped_costs
from tests.support.reference import reference

BOOK = Plant(0.6, 10, 0.2, 5)
REQUESTS = reference("tunings", "requests")


@pytest.fixture(params=["database", "none"])
def either_source(request, monkeypatch, tmp_path):
    if request.param == "none":
        monkeypatch.setenv(DATABASE_VARIABLE, str(tmp_path / "absent.h5"))


@pytest.mark.usefixtures("either_source")
@pytest.mark.parametrize("case", REQUESTS, ids=range(len(REQUESTS)))
def test_reference_requests(case):
    plant, limits = Plant(**case["plant"]), case["limits"]
    if not case["feasible"]:
        with pytest.raises(Infeasible) as caught:
            tune(plant, case["ms"], limits, case["controller"])
        assert caught.value.relax == pytest.approx(
            {case["main"]: case["main_degradation"]}, abs=0.005
        )
        limits = limits | caught.value.relax
    tuning = tune(plant, case["ms"], limits, case["controller"])
    assert tuning.main == case["main"] or not case["feasible"]
    assert tuning.costs[case["main"]] == pytest.approx(case["costs"][case["main"]], rel=3e-3)
    assert tuning.best == pytest.approx(case["best"], rel=3e-3)
    assert tuning.costs.Ms <= case["ms"]
    assert tuning.costs == evaluate(plant, tuning.pid).costs


def test_a_flat_anchor_is_followed_to_its_end():
    """The reference stops 0.06 % short, at 0.36122, and so has a lower worst Jdi."""
    plant = Plant(1, 1, 1, 0.1)
    tuning = tune(plant, 10, {"Jr": 0})
    assert stepped_costs(plant, tuning.pid, per_delay=200, delays=900)[2] < 0.3611


@pytest.mark.slow
def test_a_sweep_of_random_requests():
    assert sweep.main(count=1000, every=25) == 0


@pytest.mark.parametrize(
    ("a", "L", "ms"), [(0, 0.001, 1.1), (1, 0.001, 10), (0, 100, 10), (1, 100, 1.1), (1e-9, 1, 2)]
)
@pytest.mark.parametrize("controller", ["pid", "pi"])
def test_the_corners_of_the_range(a, L, ms, controller):
    plant = Plant(1, 1, a, L)
    tuning = tune(plant, ms, controller=controller)
    assert dense_ms(plant, tuning.pid) <= ms * (1 + 1e-5)
    assert (tuning.pid.Td > 0) == (controller == "pid")
    assert max(tuning.degradation.values()) < 1
    assert json.loads(json.dumps(tuning.to_dict(), allow_nan=False))["source"] == tuning.source


def test_the_rival_optimum_of_a_long_delay_is_found_and_flagged():
    tuning = tune(Plant(1, 1, 1, 51.5), 1.298, {"Jdi": 0})
    assert tuning.costs.Jdi < 0.86 * 19.039 / 0.14204  # the Ti/Kp of the usual optimum
    assert any("filter" in note for note in tuning.notes)


@pytest.mark.parametrize("names", [("Jdi", "Jr"), COST_NAMES])
def test_no_point_of_the_front_beats_a_pick(names):
    front = pareto_front(BOOK, 1.8, objectives=names)
    for pick, score in (
        ("balanced", lambda d: -(d**2).sum(-1)),
        ("nash", lambda d: (1 - d).prod(-1)),
    ):
        tuning = tune(BOOK, 1.8, dict.fromkeys(names, 1), pick=pick)
        best, worst, own = (
            np.array([values[name] for name in names])
            for values in (tuning.best, tuning.worst, tuning.degradation)
        )
        others = (front.costs[:, [COST_NAMES.index(n) for n in names]] - best) / (worst - best)
        assert 0 <= score(own) - score(others).max() + 1e-4 < 0.01


def test_with_no_limit_named_the_answer_is_the_balanced_pick():
    assert tune(BOOK).pid == tune(BOOK, 1.6, pick="balanced").pid
    assert tuple(tune(BOOK).best) == ("Jdi", "Jr")


def test_beta_minimises_the_setpoint_cost():
    tuning = tune(BOOK, 2, {"Jdi": 0})
    rows = [[tuning.pid.Kp, tuning.pid.Ti, tuning.pid.Td, b] for b in np.linspace(0, 1, 501)]
    assert tuning.costs.Jr <= evaluate_many(BOOK, rows)[:, 2].min() * (1 + 1e-9)


def test_a_cap_at_zero_gives_that_cost_its_anchor():
    assert tune(BOOK, 2, {"Jdi": 0, "Jr": 0}).degradation == pytest.approx(
        {"Jdi": 0, "Jr": 1}, abs=0.01
    )


def test_relaxed_limits_are_the_nearest():
    limits = {"Jdi": 0.02, "Jdo": 0.02, "Jr": 0.0}
    with pytest.raises(Infeasible) as caught:
        tune(BOOK, 2, limits)
    relaxed = limits | caught.value.relax
    assert tune(BOOK, 2, relaxed).main == "Jr"
    with pytest.raises(Infeasible):
        tune(BOOK, 2, {name: max(limit - 0.005, 0) for name, limit in relaxed.items()})


def test_reach_is_where_a_slider_stops_being_met():
    floors = lowest_degradations(Request(BOOK, 2, {"Jdi": 0.1, "Jr": 0.2}))
    assert floors["Jdi"] == pytest.approx(0.38, abs=0.002)
    assert tune(BOOK, 2, {"Jdi": 0.1, "Jr": floors["Jr"] + 0.002}).main == "Jdi"
    with pytest.raises(Infeasible):
        tune(BOOK, 2, {"Jdi": 0.1, "Jr": floors["Jr"] - 0.002})
    assert lowest_degradations(Request(BOOK, 2, {"Jdi": 0, "Jr": 0.2}))["Jr"] == 0


def test_sliders_without_effect_say_so():
    tuning = tune(Plant(1, 1, 0, 5), 1.15, {"Jdi": 0.3, "Jdo": 0, "Jr": 0.1}, "pi")
    assert "no effect" in tuning.notes[0]
    assert max(tuning.degradation.values()) < 0.01


def test_no_delay_is_tuned_as_a_hundredth_of_the_lag():
    tuning = tune(Plant(2, 50, 0.1, 0))
    assert tuning.plant == Plant(2, 50, 0.1, 0.5)
    assert "T/100" in tuning.notes[0]
    assert tuning.pid == tune(tuning.plant).pid


def test_the_answer_follows_the_units():
    unit, scaled = tune(Plant(1, 1, 0.2, 0.5)).pid, tune(Plant(-4e5, 3e-4, 0.2, 1.5e-4)).pid
    expected = Pid(unit.Kp / -4e5, unit.Ti * 3e-4, unit.Td * 3e-4, unit.beta)
    assert scaled.to_dict() == pytest.approx(expected.to_dict(), rel=1e-12)


@pytest.mark.parametrize(
    ("L", "ms", "controller", "source"),
    [
        (0.1, 1.4, "pid", "database"),
        (2, 10, "pid", "database"),
        (0.55, 3.3, "pid", "database"),
        (0.09, 2, "pid", "optimized"),
        (2.1, 2, "pid", "optimized"),
        (1, 1.3, "pid", "optimized"),
        (1, 2, "pi", "optimized"),
    ],
)
def test_the_source(L, ms, controller, source):
    assert tune(Plant(1, 3, 0.33, 3 * L), ms, None, controller).source == source


def test_a_damaged_database_gives_the_same_answer_and_a_note(tmp_path, monkeypatch):
    sound = tune(BOOK, 2, {"Jdi": 0, "Jr": 0.2})
    content = bytearray(SHIPPED.read_bytes())
    content[len(content) // 2] ^= 1
    (tmp_path / "fronts.h5").write_bytes(content)
    monkeypatch.setenv(DATABASE_VARIABLE, str(tmp_path / "fronts.h5"))
    tuning = tune(BOOK, 2, {"Jdi": 0, "Jr": 0.2})
    assert (sound.source, tuning.source) == ("database", "optimized")
    assert tuning.costs.Jdi == pytest.approx(sound.costs.Jdi, rel=1e-4)
    assert "damaged" in tuning.notes[0]
    assert "damaged" in pareto_front(BOOK, 2).notes[0]
