import moocore
import numpy as np
import pytest

from engine import Infeasible, InputError, Plant, evaluate_many, pareto_front, tune
from engine.model.costs import COST_NAMES
from engine.pareto.subproblems import METHODS

BOOK = Plant(0.6, 10, 0.2, 5)


@pytest.mark.slow
@pytest.mark.parametrize("controller", ["pid", "pi"])
@pytest.mark.parametrize("names", [("Jdi", "Jr"), COST_NAMES])
@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_a_true_front(method, names, controller):
    plant = Plant(-2, 30, 0.25, 7)
    front = pareto_front(plant, 1.7, method=method, objectives=names, controller=controller)
    costs = front.costs[:, [COST_NAMES.index(name) for name in names]]
    assert (front.source, len(costs) > 20) == ("optimized", True)
    np.testing.assert_allclose(evaluate_many(plant, front.pids), front.costs, rtol=1e-7)
    assert front.costs[:, 3].max() <= 1.7
    assert moocore.is_nondominated(costs).all()
    assert (front.pids[:, 2] > 0).all() == (controller == "pid")

    ranges = tune(plant, 1.7, dict.fromkeys(names, 1), controller)
    best, worst = (np.array(list(ends.values())) for ends in (ranges.best, ranges.worst))
    np.testing.assert_allclose(costs.min(axis=0), best, rtol=1e-4)
    for point in costs[np.arange(1, 7) * len(costs) // 7]:
        # No tuning is 0.05 % better in every cost.
        caps = np.clip((point / 1.0005 - best) / (worst - best), 1e-6, 0.999)
        with pytest.raises(Infeasible):
            tune(plant, 1.7, dict(zip(names, caps, strict=True)), controller)


@pytest.mark.parametrize("names", [("Jdi", "Jr"), COST_NAMES])
def test_the_stored_front_is_the_one_that_optimisation_gives(names):
    stored, fresh = (
        pareto_front(BOOK, 2, optimize, objectives=names) for optimize in (False, True)
    )
    assert (stored.source, fresh.source) == ("database", "optimized")
    columns = [COST_NAMES.index(name) for name in names]
    ours, theirs = stored.costs[:, columns], fresh.costs[:, columns]
    assert max(moocore.epsilon_mult(ours, theirs), moocore.epsilon_mult(theirs, ours)) < 1.003
    np.testing.assert_allclose(evaluate_many(BOOK, stored.pids), stored.costs, rtol=1e-4)


def test_changing_a_front_does_not_change_the_database():
    pareto_front(BOOK, 2).costs[:] = 0
    assert pareto_front(BOOK, 2).costs.min() > 1


@pytest.mark.parametrize("method", METHODS)
def test_coinciding_anchors_give_a_point(method):
    front = pareto_front(Plant(1, 1, 0, 5), 1.15, method=method, controller="pi")
    assert np.ptp(front.costs, axis=0).max() < 1e-3 * front.costs.min()
    assert np.isfinite(front.pids).all()


@pytest.mark.parametrize(
    "bad", [{"method": "nsga"}, {"objectives": ["Jdo", "Jr"]}, {"subproblems": 10**6}, {"ms": 1}]
)
def test_bad_arguments_are_named(bad):
    with pytest.raises(InputError, match=f"(?i)^{next(iter(bad))} "):
        pareto_front(BOOK, **bad)


def test_the_front_of_travel_honours_the_controller_and_the_cap():
    front = pareto_front(Plant(1, 5, L=1), optimize=True, controller="pi", max_kp=2, travel=True)
    assert front.names == ("Jdi", "TV")
    assert (np.diff(front.extra["TV"]) < 0).all()
    assert (front.pids[:, 0] <= 2).all()
    assert not front.pids[:, 2].any()


@pytest.mark.parametrize(
    ("name", "value"), [("method", "nbi"), ("objectives", ("Jdi", "Jr")), ("subproblems", 20)]
)
def test_an_option_that_the_front_of_travel_does_not_use_is_named(name, value):
    (note,) = pareto_front(Plant(1, 5, L=1), travel=True, controller="pi", **{name: value}).notes
    assert (note.code, note.field) == ("option-not-used", name)
