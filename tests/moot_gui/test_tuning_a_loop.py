"""From typing a plant to copying its tuning."""

import pytest
from PySide6.QtWidgets import QApplication

from engine.loop.evaluate import evaluate
from engine.model.pid import Pid
from engine.model.plant import Plant
from engine.model.request import Request
from engine.tuning.solve import optimal_tuning
from resources.linear_examples import linear_examples


def pid_on_screen(user):
    return Pid(*(float(user.shown(name)) for name in ("Kp", "Ti", "Td", "beta")))


def test_typing_a_plant_and_copying_its_tuning(user):
    for name, text in {"K": "-2,5", "T": "30", "a": "0.35", "L": "12"}.items():
        user.type(name, text)
    user.click(user.window.plant.units.buttons["min"])
    user.click(user.window.robustness.levels.buttons[1.8])
    user.drag("Jr", 0.5)
    user.settle()
    user.click(user.window.tuning.copy_button)

    plant = Plant(-2.5, 30, 0.35, 12)
    expected = optimal_tuning(Request(plant, 1.8, {"Jdi": 0, "Jr": 0.5}))
    found = evaluate(plant, pid_on_screen(user))
    assert found.costs.Ms <= 1.8 * 1.0001
    assert found.costs.Jdi == pytest.approx(expected.costs.Jdi, rel=1e-3)
    cells = user.window.tuning.figures.cells
    assert float(cells["Jdi.iae"].text) == pytest.approx(found.costs.Jdi, rel=1e-3)
    assert float(cells["phase"].text[:-1]) == pytest.approx(found.margins.phase, abs=0.1)
    copied = QApplication.clipboard().text()
    assert f"{user.shown('Ti')} min" in copied
    assert all(user.shown(name) in copied for name in ("Kp", "Td", "beta"))
    assert user.window.tuning.status.text == "Copied to the clipboard."


def test_the_textbook_request_shows_the_published_costs(user):
    user.click(user.window.robustness.levels.buttons[2.0])
    user.settle()
    cells = user.window.tuning.figures.cells
    assert float(cells["Jdi.iae"].text) == pytest.approx(4.60, rel=0.005)
    assert float(cells["Jr.iae"].text) == pytest.approx(11.09, rel=0.005)
    assert user.window.priorities.rows["Jdi"].role.text == "minimised"
    assert user.window.priorities.rows["Jr"].role.text == "limit 0.20"
    assert "% above the best" in user.window.priorities.rows["Jr"].result.aside


def test_pi_and_a_typed_ms(user):
    panel = user.window.robustness
    user.click(panel.controllers.buttons["pi"])
    user.type(panel.other, "1,25")
    assert user.tuning.costs.Ms <= 1.25 * 1.0001
    assert user.shown("Td") == "0"
    assert not any(button.isChecked() for button in panel.levels.buttons.values())

    user.click(panel.levels.buttons[10.0])
    assert user.tuning.request.ms == 10
    assert panel.other.text() == ""


def test_the_third_slider_comes_into_play(user):
    assert not user.slider("Jdo").isEnabled()
    user.press("Space", user.window.priorities.use_jdo)
    user.drag("Jr", 1)
    user.drag("Jdo", 0.3)
    assert user.tuning.request.limits == {"Jdi": 0, "Jdo": 0.3, "Jr": 1}
    assert user.slider("Jdo").attained <= 0.301


@pytest.mark.parametrize("pick", ["balanced", "nash"])
def test_a_pick_places_the_sliders_and_holds_until_one_moves(user, pick):
    button = user.window.priorities.picks.buttons[pick]
    user.click(button)
    user.type("L", "9")
    picked = user.tuning
    assert picked.request.pick == pick
    assert button.isChecked()
    for name, degradation in picked.degradation.items():
        assert user.slider(name).value() == pytest.approx(100 * degradation, abs=0.7)

    user.press("Right", user.slider("Jr"))
    assert user.tuning.request.pick is None
    assert not button.isChecked()
    assert user.tuning.request.limits["Jdi"] == pytest.approx(picked.degradation["Jdi"], abs=0.002)


def test_impossible_limits_bring_a_banner_that_relaxes_them(user):
    user.drag("Jr", 0.02)
    user.drag("Jdi", 0.03)
    user.settle()
    banner = user.window.tabs.response.banner
    assert banner.isVisible()
    assert not user.boxes()
    assert not user.can_take_tuning()
    assert user.shown("Kp") == "–"
    assert user.window.tabs.response.figure.outdated
    assert user.slider("Jdi").reach > 0.03

    user.click(banner.button)
    assert user.tuning.evaluation.stable
    assert not banner.isVisible()
    assert user.can_take_tuning()


@pytest.mark.slow
@pytest.mark.parametrize("place", range(len(linear_examples())))
def test_each_example_is_tuned_and_described(user, place):
    user.type("K", "text")
    user.window.commands.examples[place].trigger()
    example = linear_examples()[place]
    assert user.tuning.plant == user.state.reading.plant
    fields = user.window.plant.fields
    assert {n: field.text() for n, field in fields.items() if field.isVisible()} == example.fields
    assert example.description in user.window.tuning.notes.remarks.text()
    user.type("L", "7")
    assert example.description not in user.window.tuning.notes.remarks.text()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("field", "text", "words"),
    [("a", "4", "swapped"), ("L", "0", "T/100"), ("T", "1,200", "decimal mark")],
)
def test_warnings_are_shown(user, field, text, words):
    user.type(field, text)
    user.settle()
    assert user.window.tuning.notes.warnings.isVisible()
    assert words in user.window.tuning.notes.warnings.text()


def test_many_warnings_are_all_in_sight(user):
    user.click(user.window.robustness.levels.buttons[10.0])
    for name, text in {"T": "1,200", "a": "3", "L": "0"}.items():
        user.type(name, text)
    user.settle()
    warnings = user.window.tuning.notes.warnings
    assert len(warnings.text().splitlines()) >= 4
    user.qtbot.waitUntil(lambda: warnings.visibleRegion().boundingRect() == warnings.rect())


def test_two_sliders_at_zero_are_explained(user):
    user.press("Home", user.slider("Jr"))
    assert user.tuning.degradation["Jdi"] == pytest.approx(0, abs=0.01)
    assert (
        "held there by the limit on the input disturbance"
        in user.window.tuning.notes.warnings.text()
    )


def test_the_time_unit_relabels_without_converting(user):
    before = user.tuning.pid
    user.click(user.window.plant.units.buttons["h"])
    assert user.tuning.pid == before
    assert user.window.tuning.figures.settings["Ti"].aside == " h"
    assert user.window.plant.preview.time_text.endswith(" h")


@pytest.mark.slow
@pytest.mark.parametrize(("K", "T", "L"), [("1e-20", "1e20", "3e19"), ("-1e25", "1e-9", "1e-8")])
def test_extreme_scales_are_drawn(user, K, T, L):
    for name, text in {"K": K, "L": L, "T": T}.items():
        user.type(name, text)
    assert float(K) == user.tuning.plant.K
    user.window.grab()
    scale = user.window.tabs.response.figure.charts["Jr", "output"].value_scale
    assert scale.low < 1 / float(K) < scale.high
