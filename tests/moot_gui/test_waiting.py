"""What the window shows while the engine is busy, compiling or broken."""

import subprocess
import sys

from PySide6.QtWidgets import QApplication

from engine import startup
from engine.model.errors import InputError
from engine.model.pid import Pid
from moot_gui.tasks.simulator import Phase


def test_an_outdated_tuning_is_grey_and_cannot_leave(user, gate):
    old = user.shown("Kp")
    user.type("K", "3")
    assert not user.can_take_tuning()
    assert user.window.tuning.figures.settings["Kp"].tone == "faint"
    assert user.window.tabs.response.figure.outdated
    assert user.window.tuning.status.text == "Calculating…"
    user.press("Ctrl+Shift+C")
    user.press("Ctrl+P")
    assert QApplication.clipboard().text() == ""
    assert user.state.inputs.pinned is None

    gate.set()
    assert user.tuning.plant.K == 3
    assert user.shown("Kp") != old
    assert user.window.tuning.figures.settings["Kp"].tone == "text"
    assert user.can_take_tuning()


def test_the_latest_request_wins(user, gate, qtbot):
    user.drag("Jr", 0.3)
    qtbot.waitUntil(lambda: len(gate.asked) == 1)
    user.drag("Jr", 0.4, 0.5, 0.6, 0.7)
    offered = []
    user.session.changed.connect(lambda: offered.append(user.state.answer))
    gate.set()
    user.settle()
    assert [request.limits["Jr"] for request in gate.asked] == [0.3, 0.7]
    assert {answer.job.loop.request.limits["Jr"] for answer in offered if answer} == {0.7}


def test_a_late_answer_does_not_cover_a_bad_field(user, gate, qtbot):
    user.drag("Jr", 0.3)
    qtbot.waitUntil(lambda: len(gate.asked) == 1)
    user.type("K", "0")
    with qtbot.waitSignal(user.session.changed):
        gate.set()
    assert user.shown("Kp") == "–"
    assert not user.can_take_tuning()


def test_a_refusal_by_the_engine_is_shown_in_the_banner(user, monkeypatch):
    def refuse(request):
        raise InputError("Kp", "Kp is out of range.")

    monkeypatch.setattr("moot_gui.state.solver.tune_loop", refuse)
    user.drag("Jr", 0.6)
    user.settle()
    banner = user.window.tabs.response.banner
    assert (banner.isVisible(), banner.message.text()) == (True, "Kp is out of range.")
    assert not banner.button.isVisible()
    assert not user.can_take_tuning()


def start_with_slow_compiler(open_window, monkeypatch):
    """A first start whose compiler runs until its input is closed, and then fails."""
    program = "import sys; sys.stdin.read(); sys.exit(1)"
    child = subprocess.Popen([sys.executable, "-c", program], stdin=subprocess.PIPE)
    monkeypatch.setattr(startup, "is_compiled", lambda: False)
    monkeypatch.setattr(startup, "start_compiler", lambda: child)
    monkeypatch.setattr(
        "engine.tuning.interpolate.estimate", lambda request: Pid(1 / request.plant.K, 10)
    )
    user = open_window()
    user.qtbot.waitUntil(lambda: user.shown("Kp") == "1.6667")
    return user, child


def test_the_first_start_shows_estimates_until_the_simulator_is_ready(open_window, monkeypatch):
    user, child = start_with_slow_compiler(open_window, monkeypatch)
    with child:
        user.type("K", "4")
        user.qtbot.waitUntil(lambda: user.shown("Kp") == "0.25000")
        panel = user.window.tuning
        assert user.session.simulator.phase is Phase.COMPILING
        assert "being checked" in panel.status.text
        assert panel.progress.isVisible()
        assert {cell.text for cell in panel.figures.cells.values()} == {"–"}
        assert not user.can_take_tuning()
    assert user.tuning.plant.K == 4
    assert user.can_take_tuning()
    assert not panel.progress.isVisible()


def test_closing_the_window_ends_the_compiler(open_window, monkeypatch):
    user, child = start_with_slow_compiler(open_window, monkeypatch)
    with child:
        user.window.close()
        assert child.wait(timeout=60) != 0
    user.qtbot.waitUntil(lambda: not user.session.simulator.running)
