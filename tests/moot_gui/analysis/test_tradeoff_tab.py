import csv

import numpy as np
import pytest

from engine import Pid, Plant, evaluate, pareto_front, tune
from engine.blocks.library import find_block

BOOK = Plant(0.6, 10, 0.2, 5)
REQUESTS = {
    "two costs": {},
    "three costs": {"use_jdo": True},
    "capped PI": {"controller": "pi", "K": "-3", "scan": "2", "max_kp": "0.25"},
    "integrating": {"kind": "integrating", "K": "0.02", "T": "2", "L": "3"},
    "transfer": {"kind": "transfer", "num": "-1 1", "den": "1 3 3 1", "L": "0"},
    "block": {"block": find_block("honeywell-interactive"), "pinned": Pid(1, 10)},
}


def named(view, name):
    return [mark for mark in view.marks if mark.name == name]


@pytest.mark.slow
@pytest.mark.parametrize("changes", REQUESTS.values(), ids=REQUESTS)
def test_a_click_on_the_front_takes_the_point(analyst, changes):
    analyst.session.edit(**changes)
    tab, before = analyst.open("Trade-off"), analyst.state.inputs.sliders
    index = analyst.click_point(tab.front, len(tab.front.table) // 7)
    assert analyst.state.inputs.sliders != before
    analyst.assert_took(tab.drawing.table.found.front, index, tab.front)
    assert tab.front.allowed[index]
    analyst.user.press("Ctrl+Z")
    assert analyst.state.inputs.sliders == before


@pytest.mark.slow
@pytest.mark.parametrize("view", ["levels", "travel"])
def test_so_does_a_click_in_the_other_views(analyst, view):
    analyst.open("Trade-off")
    tab = analyst.view(view)
    figure, frame = (tab.levels, 3) if view == "levels" else (tab.front, 0)
    index = analyst.click_point(figure, 90, frame)
    analyst.assert_took(tab.drawing.table.found.front, index, figure)


def test_hover_and_keys_show_a_point_and_enter_takes_it(analyst):
    tab = analyst.open("Trade-off")
    analyst.qtbot.mouseMove(tab.front, tab.front.place_of(80))
    shown = evaluate(BOOK, tab.drawing.table.found.front.pid(80)).costs
    assert f"Setpoint IAE {shown.Jr:.2f}" in tab.front.hover_text
    for key in ("Home", "Right", "Return"):
        analyst.user.press(key, tab.front)
    analyst.settle()
    assert analyst.user.tuning.degradation["Jdi"] < 0.01
    analyst.user.press("End", tab.front)
    analyst.user.press("Space")
    assert analyst.user.tuning.costs.Jr == pytest.approx(tune(BOOK, 1.6, {"Jr": 0}).costs.Jr)


def test_the_marks_and_the_region_follow_the_sliders(analyst):
    tab = analyst.open("Trade-off")
    drawing, frames = tab.drawing, tab.front.frames
    analyst.user.drag("Jr", 0.2, 0.35, 0.5)
    tuning = analyst.user.tuning
    assert (tab.drawing is drawing, tab.front.frames is frames) == (True, True)
    cap = (tuning.best["Jr"] + tuning.worst["Jr"]) / 2
    assert tab.front.region == pytest.approx((np.inf, cap))
    assert (tab.front.allowed == (tab.front.table[:, 1] <= cap)).all()
    assert named(tab.front, "New tuning")[0].at == (tuning.costs.Jdi, tuning.costs.Jr)
    ends = sorted(mark.at for mark in named(tab.front, "Anchors"))
    assert ends[0] == pytest.approx((tuning.best["Jdi"], tuning.worst["Jr"]))
    for pick in ("Nash", "Balanced"):
        analyst.click_mark(tab.front, pick)
        assert analyst.user.tuning.request.pick == pick.lower()
        assert named(tab.front, "New tuning")[0].at == pytest.approx(named(tab.front, pick)[0].at)


def test_the_fronts_of_the_other_limits(analyst):
    tab = analyst.open("Trade-off")
    analyst.user.press("Space", tab.options.others)
    analyst.settle()
    lines = tab.front.overlays
    assert list(lines) == ["Ms ≤ 1.4", "Ms ≤ 1.8", "Ms ≤ 2", "No Ms limit"]
    best = [tune(BOOK, ms, {"Jdi": 0}).costs.Jdi for ms in (2, 1.6)]
    assert lines["Ms ≤ 2"][0, 0] == pytest.approx(best[0], rel=1e-3)
    assert f"Ms ≤ 2:  {best[0] / best[1] * 100 - 100:.0f} %" in tab.options.note.text()
    analyst.user.press("Ctrl+Z")
    assert not tab.front.overlays


@pytest.mark.slow
@pytest.mark.parametrize(("norm", "order"), [("1", 1), ("2", 2), ("infinity", np.inf)])
def test_the_levels_are_the_norm_of_the_degradations(analyst, norm, order):
    analyst.session.edit(use_jdo=True)
    analyst.open("Trade-off")
    tab = analyst.view("levels")
    analyst.user.click(tab.options.norm.buttons[norm])
    tuning, table = analyst.user.tuning, tab.levels.table
    best, worst = (
        np.array([d[n] for n in ("Jr", "Jdi", "Jdo")]) for d in (tuning.best, tuning.worst)
    )
    expected = np.linalg.norm((table[:, :3] - best) / (worst - best), order, axis=1)
    assert len(tab.levels.frames) == 7
    np.testing.assert_allclose(table[:, -1], expected, atol=2e-3)


def test_a_click_pins_a_tuning_of_least_travel(analyst):
    analyst.open("Trade-off")
    tab = analyst.view("travel")
    mark = named(tab.front, "Least travel")[-3]
    analyst.click(tab.front, tab.front.place_of_mark(mark).toPoint())
    analyst.settle()
    pinned = evaluate(BOOK, analyst.state.inputs.pinned)
    assert (pinned.costs.Jdi, pinned.steps["Jdi"].total_variation) == pytest.approx(mark.at)
    assert named(tab.front, "Pinned tuning")[0].at == pytest.approx(mark.at)


def test_the_export_holds_the_chosen_methods_points(analyst, tmp_path):
    tab = analyst.open("Trade-off")
    analyst.user.choose(tab.options.method, "Weighted sum")
    assert (tab.export.isEnabled(), tab.front.outdated) == (False, True)
    analyst.settle()
    analyst.user.click(tab.export)
    analyst.user.choose_file(tmp_path / "points.csv")
    rows = list(csv.DictReader((tmp_path / "points.csv").read_text().splitlines()))
    expected = pareto_front(BOOK, 1.6, method="ws", objectives=("Jdi", "Jr"))
    assert [float(row["Jr"]) for row in rows] == pytest.approx(expected.costs[:, 2])


def test_a_click_gets_out_of_limits_that_cannot_be_met(analyst):
    tab = analyst.open("Trade-off")
    analyst.session.set_limits({"Jr": 0.05, "Jdi": 0.04})
    analyst.settle()
    assert tab.banner.isVisible()
    assert not tab.front.allowed.any()
    assert not named(tab.front, "New tuning")
    analyst.click_point(tab.front, 80)
    assert analyst.state.answer
    assert not tab.banner.isVisible()


@pytest.mark.slow
@pytest.mark.parametrize("text", ["x", "7"])
def test_the_front_of_other_inputs_is_faded_and_cannot_be_clicked(analyst, text):
    tab, sliders = analyst.open("Trade-off"), analyst.state.inputs.sliders
    place = tab.front.place_of(10)
    analyst.session.edit(L=text)
    assert (tab.front.outdated, tab.export.isEnabled()) == (True, False)
    analyst.click(tab.front, place)
    assert (analyst.state.inputs.sliders, tab.front.hover_text) == (sliders, "")
    analyst.settle()
    assert tab.front.outdated == ("marked field" in tab.front.message) == (text == "x")
