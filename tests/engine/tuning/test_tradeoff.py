from dataclasses import replace

import numpy as np
import pytest

from engine import Pid, Plant, evaluate, evaluate_many
from engine.blocks.library import find_block
from engine.blocks.target import Target
from engine.model.costs import COST_NAMES
from engine.model.request import Request
from engine.tuning.solve import optimal_tuning
from engine.tuning.tradeoff import trade_off
from engine.tuning.travel import travel_front

BOOK = Plant(0.6, 10, 0.2, 5)


@pytest.mark.parametrize("block", ["standard", "honeywell-interactive"])
@pytest.mark.parametrize("names", [("Jdi", "Jr"), COST_NAMES])
def test_the_sliders_of_a_point_lead_to_it(names, block):
    structure = Target(find_block(block), "s").structure(0)
    request = Request(BOOK, 2, dict.fromkeys(names, 1), structure=structure)
    found = trade_off(request)
    for index in np.linspace(0, len(found.front.pids) - 1, 25, dtype=int):
        limits = found.limits_for(index)
        tuning = optimal_tuning(replace(request, limits=limits))
        assert found.degradation_of(tuning.costs) == pytest.approx(
            found.degradation[index], abs=0.03
        )
        assert found.allowed(limits)[index]
        own = evaluate(BOOK, found.front.pid(index)).costs
        assert list(own.to_dict().values()) == pytest.approx(found.front.costs[index], rel=1e-4)
    assert found.anchors["Jr"].Jr == pytest.approx(found.front.costs[:, 2].min(), rel=1e-4)
    assert found.picks["nash"].costs == optimal_tuning(replace(request, pick="nash")).costs
    assert not found.allowed(dict.fromkeys(names, 0.01)).any()


@pytest.mark.slow
@pytest.mark.parametrize("controller", ["pid", "pi"])
def test_the_front_of_travel(controller):
    request = Request(BOOK, 2, {"Jdi": 0}, controller)
    front = travel_front(request)
    Jdi, travel = front.costs[:, 0], front.extra["TV"]
    assert Jdi[0] == pytest.approx(optimal_tuning(request).costs.Jdi)
    assert (len(Jdi) > 8, travel[-1] < 1.002, front.costs[:, 3].max() <= 2) == (True,) * 3
    assert evaluate(BOOK, front.pid(5)).steps["Jdi"].total_variation == pytest.approx(travel[5])

    rng = np.random.default_rng(0)
    pids = front.pids[rng.integers(len(Jdi), size=1500)] * rng.lognormal(0, 0.12, (1500, 4))
    for pid, costs in zip(pids, evaluate_many(BOOK, pids), strict=True):
        if costs[3] <= 2:
            rival = evaluate(BOOK, Pid(*pid)).steps["Jdi"].total_variation
            assert not ((costs[0] < Jdi) & (rival < 0.997 * travel)).any()


def test_the_command_gives_the_front_of_travel(moot):
    assert "TV" in moot("front -K 1 -T 1 -L 1 --pi --travel --json").json["points"][0]
