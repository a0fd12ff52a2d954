"""The codes, levels and remedies of the notes on a tuning."""

import pytest

from engine import Noise, Pid, Plant, evaluate, pareto_front, tune

BOOK = Plant(0.6, 10, 0.2, 5)


def coded(result, code):
    return [note for note in result.notes if note.code == code]


def test_a_main_cost_that_another_limit_holds_back_is_explained():
    tuning = tune(BOOK, limits={"Jdi": 0, "Jr": 0})
    (note,) = coded(tuning, "main-cost-held")
    assert (note.level, note.field) == ("warning", "limits")
    assert f"(Jr) is {tuning.costs.Jr / tuning.best['Jr'] - 1:.0%} above its best" in note
    assert note.endswith("input disturbance IAE (Jdi). Raise that limit to make room.")


def test_only_the_limits_that_bind_are_blamed():
    tuning = tune(BOOK, limits={"Jdi": 0.01, "Jdo": 0.999, "Jr": 0})
    (note,) = coded(tuning, "main-cost-held")
    assert "(Jdi)" in note
    assert ("(Jdo)" in note) == (tuning.degradation["Jdo"] > 0.98)


@pytest.mark.parametrize(
    "limits", [None, {"Jr": 0}, {"Jdi": 0}, {"Jdi": 0, "Jr": 0.6}, {"Jdi": 0.05, "Jr": 0.99}]
)
def test_an_ordinary_trade_off_has_no_such_warning(limits):
    assert not coded(tune(BOOK, limits=limits), "main-cost-held")


@pytest.mark.parametrize(("Kp", "code"), [(50, "unstable"), (-1, "wrong-sign")])
def test_an_unstable_loop_is_a_danger_and_comes_first(Kp, code):
    notes = evaluate(Plant(1, 1, 4, 1), Pid(Kp, 1)).notes
    assert [(n.code, n.level) for n in notes] == [(code, "danger"), ("lags-swapped", "warning")]


def test_json_words_a_remedy_in_the_front_ends_terms():
    found = tune(BOOK, noise=Noise(0.2, 0.1)).to_dict(str.upper)
    assert found["notes"] == [message["text"] for message in found["messages"]]
    assert found["messages"][0]["code"] == "too-nervous"
    assert "MAX_KP" in found["notes"][0]


def test_a_front_carries_its_plants_notes():
    found = pareto_front(Plant(0.6, 2, 5, 5), ms=2).to_dict()
    assert [message["code"] for message in found["messages"]] == ["lags-swapped"]
