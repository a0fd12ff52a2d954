import numpy as np
import pytest
from PySide6.QtCore import QPoint

from engine import Pid, Plant, TransferFunction, evaluate
from engine.blocks.library import find_block
from tests.support.oracles import dense_ms, loop_at

CASES = {
    "lags": ({}, Plant(0.6 * 1.2, 8, 0.2, 6)),
    "scanned PI": ({"K": "-3", "scan": "2", "controller": "pi"}, Plant(-3.6, 8, 0.2, 7)),
    "integrating": ({"kind": "integrating", "K": "0.1"}, Plant(0.12, 8, L=6, integrating=True)),
    "transfer": (
        {"kind": "transfer", "num": "-2 1", "den": "100 20 1", "L": "0"},
        TransferFunction([-1.6 * 1.2, 1.2], [64, 16, 1], 1),
    ),
    "block": ({"block": find_block("honeywell-interactive")}, Plant(0.72, 8, 0.2, 6)),
}


@pytest.mark.slow
@pytest.mark.parametrize(("changes", "true"), CASES.values(), ids=CASES)
def test_what_if_changes_the_plant_and_keeps_the_tuning(analyst, changes, true):
    analyst.session.edit(**changes)
    tab, pid = analyst.open("Robustness"), analyst.user.tuning.pid
    for name, text in {"gain": "1,2", "delay": "1", "lags": "0.8"}.items():
        analyst.user.type(tab.what_if.fields[name], text)
    analyst.settle()
    assert analyst.user.tuning.pid == pid
    ms = dense_ms(true, pid)
    assert f"Ms {ms:.2f}" in tab.what_if.verdict.text
    curve = tab.frequency.curves[-1]
    real, imaginary = curve.lines[0]
    np.testing.assert_allclose(
        real + 1j * imaginary, loop_at(true, pid, curve.parameter), rtol=1e-6
    )
    analyst.qtbot.mouseMove(tab.map, tab.map.place_of(1.2, 1).toPoint())
    assert float(tab.map.hover_text.split()[-1]) == pytest.approx(ms, rel=0.05)

    time, measured = analyst.view("time").steps.curves[-1].lines[1]
    assert abs(measured).max() == pytest.approx(evaluate(true, pid).steps["Jdi"].peak_error, 0.01)
    assert time[-1] == analyst.state.answer.span


def test_a_click_on_the_map_tries_that_plant(analyst):
    tab, pid = analyst.open("Robustness"), analyst.user.tuning.pid
    analyst.click(tab.map, tab.map.place_of(1.5, 2).toPoint())
    analyst.settle()
    gain, delay = (float(tab.what_if.fields[name].text()) for name in ("gain", "delay"))
    assert (gain, delay) == pytest.approx((1.5, 2), rel=0.05)
    words = f"Ms {dense_ms(Plant(0.6 * gain, 10, 0.2, 5 + delay), pid):.2f}"
    assert words in tab.map.hover_text
    assert f"fragile: {words}" in tab.what_if.verdict.text

    analyst.click(tab.map, tab.map.place_of(3, 8).toPoint())
    assert "unstable" in analyst.settle().what_if.verdict.text
    analyst.user.press("Ctrl+Z")
    assert words in analyst.settle().what_if.verdict.text
    analyst.user.click(tab.what_if.reset)
    assert [curve.name for curve in analyst.settle().frequency.curves] == ["On the model"]
    for key in ("Down", "Return"):
        analyst.user.press(key, tab.map)
    assert tab.what_if.errors.delay < 8


@pytest.mark.slow
def test_the_curves_follow_a_slider_and_the_map_waits_for_it(analyst):
    analyst.session.edit(pinned=Pid(1, 10))
    analyst.session.type_current("Kp", "9")
    analyst.session.type_current("Ti", "5")
    tab = analyst.open("Robustness")
    before = tab.map.map
    analyst.user.slider("Jr").setValue(90)
    assert tab.map.outdated
    analyst.settle()
    assert (tab.map.outdated, tab.map.map is before) == (False, False)
    assert tab.frequency.analysis.model.evaluation.pid == analyst.user.tuning.pid
    names = [curve.name for curve in tab.frequency.curves]
    assert names == ["Current tuning", "Pinned tuning", "On the model"]

    crossover = analyst.user.tuning.evaluation.margins.crossover
    analyst.qtbot.mouseMove(tab.frequency, tab.frequency.frames[1].point(crossover, 1).toPoint())
    gain = tab.frequency.hover_text.split("On the model: gain ")[1].split(",")[0]
    assert float(gain) == pytest.approx(1, abs=0.03)
    analyst.user.press("Right", tab.frequency)
    assert tab.frequency.cursor_at > crossover
    analyst.qtbot.mouseMove(tab.frequency, QPoint(2, 2))
    assert tab.frequency.hover_text == ""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("gain", "<b>", "must be a number"),
        ("gain", "0", "from 0.01 to 100"),
        ("delay", "-6", "cannot be 6 shorter"),
        ("delay", "1e300", "go too far"),
    ],
)
def test_a_bad_error_is_named_and_spoils_nothing_else(analyst, name, text, words):
    tab = analyst.open("Robustness")
    analyst.user.type(tab.what_if.fields[name], text)
    assert words in analyst.settle().what_if.verdict.text
    assert (len(tab.frequency.curves), analyst.user.can_take_tuning()) == (1, True)


def test_with_no_tuning_everything_is_faded(analyst):
    analyst.session.edit_page("robustness", gain="1.2")
    tab = analyst.open("Robustness")
    analyst.session.set_limits({"Jr": 0.05, "Jdi": 0.04})
    analyst.settle()
    assert (tab.banner.isVisible(), tab.frequency.outdated, tab.map.outdated) == (True,) * 3
    assert tab.what_if.verdict.text == ""
