import numpy as np
import pytest
from scipy import optimize

from engine import Plant, TransferFunction
from engine.methods.fopid.controller import Fopid
from engine.methods.fopid.design import design
from engine.methods.fopid.simulate import evaluate_fopid
from tests.support import fractional

PLANT = Plant(K=-2, T=10, L=10)


def costs(judged):
    return np.array([judged.figures[name] for name in ("Jsp", "Jld", "Ms")])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("plant", "ms"),
    [(Plant(1, 1, 0, 0.1), 2), (PLANT, 1.4), (Plant(1, 1, 0, 2.5), 1.7)],
)
def test_the_optimum_is_never_dominated_by_the_rule_or_an_ordinary_pid(plant, ms):
    found = design(plant, ms, optimize=True)
    own, rows = costs(found.answer), found.front.rows
    assert (own[:2] < costs(found.tunings["rule"])[:2]).any()
    assert (own[:2] < costs(found.tunings["pid"])[:2]).any()
    assert rows[:, -1].max() <= ms
    assert fractional.dense_ms(plant, found.answer.fopid) <= ms
    assert own[:2] == pytest.approx(fractional.inverted_iaes(plant, found.answer.fopid), rel=0.01)
    assert rows[found.chosen, 4:].tolist() == own.tolist()
    assert (np.diff(rows[:, 4]) > 0).all()
    assert (np.diff(rows[:, 5]) < 0).all()


@pytest.mark.slow
def test_a_rule_that_gains_by_breaking_its_limit_is_noted_and_beaten_at_its_true_ms():
    plant = Plant(K=1, T=1, L=4)
    found = design(plant, 1.5, optimize=True)
    rule = costs(found.tunings["rule"])
    assert rule[2] > 1.51
    assert "it is less robust" in found.notes[0]
    assert (costs(design(plant, rule[2], optimize=True).answer) < rule).all()


@pytest.mark.slow
def test_another_solver_finds_nothing_better():
    found = design(PLANT, 1.4, optimize=True)
    own, start = costs(found.answer), found.tunings["rule"].fopid

    def ratios(x):
        fopid = Fopid(start.Kp * x[0], start.Ti * x[1], start.Td * x[2], start.mu * x[3])
        return costs(evaluate_fopid(PLANT, fopid)) / own

    def merit(x):
        Jsp, *others = ratios(x)
        return Jsp + 20 * np.maximum(np.subtract(others, 1), 0).sum()

    rival = optimize.minimize(merit, np.ones(4), method="Nelder-Mead", options={"maxfev": 250})
    assert 0.999 < rival.fun < 1.02


def test_any_point_of_the_front_can_be_chosen():
    front = design(PLANT, 1.4, optimize=True).front
    found = design(PLANT, 1.4, optimize=True, near=(1, 0))
    assert found.answer.figures["Jld"] == front.rows[:, 5].min()
    assert found.chosen != front.nash


@pytest.mark.slow
def test_with_a_range_ms_is_traded_too_and_the_pick_is_near_the_papers():
    shares = []
    found = design(Plant(K=1, T=1, L=0.67), None, optimize=True, seed=3, progress=shares.append)
    table = found.front.rows[:, 4:]
    assert [table[:, 2].min(), table[:, 2].max()] == pytest.approx([1.4, 2], abs=0.01)
    assert costs(found.answer) == pytest.approx([1.02, 0.82, 1.66], rel=0.04)
    assert found.chosen == (table.max(axis=0) - table).prod(axis=1).argmax()
    assert shares == sorted(shares)
    assert shares[0] == 0
    assert 0.7 < shares[-1] < 1


@pytest.mark.slow
def test_a_plant_beyond_the_rules_is_optimised_as_it_is():
    plant = TransferFunction([1], np.poly([-1] * 8))
    found = design(plant, 1.65, optimize=True)
    assert found.ruling is None
    assert fractional.dense_ms(plant, found.answer.fopid) <= 1.65
    assert (costs(found.answer)[:2] < [7.42, 6.98]).all()  # the paper's, at Ms 1.68
    assert any("noise" in note for note in found.notes)


@pytest.mark.slow
def test_with_long_lags_the_search_gets_past_the_low_gains_that_ring():
    found = design(Plant(K=1, T=1, a=1, L=0.01), 1.6, optimize=True)
    assert (costs(found.answer)[:2] < 0.9 * costs(found.tunings["pid"])[:2]).all()
    assert found.answer.figures["Ms"] <= 1.6
    assert found.controller_ms <= 1.6 * 1.005
