import pytest

from engine import Pid, Plant, TransferFunction, pareto_front, tune
from engine.methods.compare import compare_with_best, judge_rules
from engine.model.request import Request

BOOK = Plant(0.6, 10, 0.2, 5)


@pytest.mark.parametrize(
    "pid", [Pid(2, 12, 1.667, 0.83), Pid(3.667, 12, 3), Pid(2.75, 20), Pid(1, 30)]
)
def test_the_joint_saving_is_the_best_on_the_front_at_that_ms(pid):
    entry, controller = compare_with_best(Request(BOOK), "", pid), "pid" if pid.Td else "pi"
    costs = entry.costs
    front = pareto_front(BOOK, costs.Ms, controller=controller, objectives=("Jdi", "Jr"))
    best = 1 - (front.costs[:, [0, 2]] / (costs.Jdi, costs.Jr)).max(axis=1).min()
    assert best - 1e-4 <= entry.joint_saving <= best + 0.003


def test_an_optimal_tuning_leaves_no_joint_saving():
    entry = compare_with_best(Request(BOOK), "", tune(BOOK, 1.8).pid)
    assert entry.joint_saving == pytest.approx(0, abs=1e-4)
    assert min(entry.saving["Jdi"], entry.saving["Jr"]) > 0.03


def test_no_saving_is_claimed_where_nothing_bounds_the_gain():
    entries = judge_rules(Request(TransferFunction([1], [30, 13, 1]), controller="pi"))
    assert {(entry.pid.Td > 0, entry.saving is None) for entry in entries} == {
        (False,) * 2,
        (True,) * 2,
    }
