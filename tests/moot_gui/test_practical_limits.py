"""The scan time, the cap on the gain, and noise."""

import numpy as np
import pytest

from engine.loop.evaluate import evaluate
from engine.loop.response import responses
from engine.model.noise import Noise
from engine.model.plant import Plant
from engine.tuning.solve import lowest_degradations


@pytest.fixture
def practical(user):
    return user.window.robustness.practical


def test_they_are_folded_away_but_never_secret(user, practical):
    assert not practical.fields["scan"].isVisible()
    assert not user.window.tuning.figures.cells["jitter"].isVisible()
    user.limit(scan="2", max_kp="1")
    user.click(practical.toggle)
    assert not practical.fields["scan"].isVisible()
    assert practical.summary.text == "scan 2 s, Kp ≤ 1"
    user.example("Tank")
    assert (user.tuning.request.scan, user.tuning.request.max_kp) == (0, None)


def test_half_the_scan_delays_the_tuning_and_the_pinned_one(user):
    pinned, delayed = user.tuning.pid, Plant(0.6, 10, 0.2, 7)
    user.click(user.window.tuning.pin_button)
    user.limit(scan="4", noise="0.01")
    assert user.tuning.pid.Kp < pinned.Kp
    answer = user.state.answer
    assert answer.pinned.costs == evaluate(delayed, pinned).costs
    assert answer.pinned.jitter.output > answer.tuning.evaluation.jitter.output
    for name, pid in (("new", answer.tuning.pid), ("pinned", pinned)):
        expected = responses(delayed, pid, answer.span).measurement["Jr"]
        assert np.array_equal(answer.curves[name].measurement["Jr"], expected)


def test_a_pick_keeps_the_cap_and_the_scan(user):
    user.limit(max_kp="1,5", scan="1")
    user.click(user.window.priorities.picks.buttons["balanced"])
    picked, shading = user.tuning.pid, user.state.answer.reach
    assert picked.Kp <= 1.5 * (1 + 1e-9)
    user.session.set_limits({})
    assert shading == lowest_degradations(user.tuning.request)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("scan", "-1", "Scan time must not be negative"),
        ("scan", "9999", "half the scan time"),
        ("max_kp", "0", "Gain cap must not be zero"),
        ("noise", "loud", "Noise must be a number"),
        ("noise", "0.1", "needs a scan time"),
    ],
)
def test_a_bad_limit_is_marked_and_cannot_be_folded_away(user, practical, name, text, reason):
    user.limit(**{name: text})
    user.click(practical.toggle)
    assert [n for n, field in practical.fields.items() if field.error] == [name]
    assert practical.message.isVisible()
    assert practical.fields[name].isVisible()
    assert reason in practical.message.text()
    assert not user.can_take_tuning()


@pytest.mark.slow
def test_a_cap_that_leaves_no_tuning_is_marked(user, practical):
    user.example("Tank")
    user.limit(max_kp="0.01")
    user.settle()
    assert "raise the cap" in practical.fields["max_kp"].error
    assert not user.can_take_tuning()
    user.limit(max_kp="")
    assert user.tuning.evaluation.stable
    assert not practical.message.isVisible()


def test_mild_noise_is_only_a_figure(user):
    user.limit(scan="0.5", noise="0.01")
    expected = evaluate(user.tuning.plant, user.tuning.pid, scan=0.5, noise=Noise(0.01, 0.5))
    cell = user.window.tuning.figures.cells["jitter"]
    assert cell.isVisible()
    assert float(cell.text.split()[0]) == pytest.approx(expected.jitter.output, rel=0.01)
    assert not user.window.tuning.noise_advice.isVisible()


@pytest.mark.slow
@pytest.mark.parametrize("controller", ["pi", "pid"])
def test_one_click_calms_a_nervous_tuning(user, practical, controller):
    panel = user.window.tuning
    user.limit(scan="0.1", noise="0.2")
    cap = user.tuning.evaluation.jitter.max_kp[controller]
    assert "too nervous" in panel.notes.warnings.text()
    user.click(panel.noise_advice.buttons[controller])
    assert (user.tuning.request.controller, user.tuning.request.max_kp) == (controller, cap)
    assert float(practical.fields["max_kp"].text()) == cap
    assert "too nervous" not in panel.notes.warnings.text()
    assert not panel.noise_advice.isVisible()
    user.press("Ctrl+Z")
    assert (user.tuning.request.controller, user.tuning.request.max_kp) == ("pid", None)
