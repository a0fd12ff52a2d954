import json
import threading

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication, QFileDialog

from engine import Plant
from engine.methods.goal import attain as search
from engine.methods.goal.goals import GoalLevels, Goals
from engine.model.notes import warning
from engine.workflow.fitted import FittedModel
from engine.workflow.loop_file import open_form, save_form
from moot_gui.dialogs.help import HelpWindow


@pytest.fixture
def goal(user):
    user.window.methods.actions["goal"].trigger()
    workspace = user.window.methods.workspaces["goal"]
    settle(user, workspace)
    return workspace


def settle(user, workspace):
    user.qtbot.waitUntil(lambda: not workspace.work.busy, timeout=60_000)


@pytest.mark.slow
def test_from_typing_to_copying(user, goal):
    for name, text in (("K", "1"), ("T", "12,9"), ("a", ""), ("L", "2.8")):
        user.type(goal.plant.fields[name], text)
    user.type(goal.levels.fields["phase_good"], "70")
    assert not goal.copy.isEnabled()
    assert not goal.sheet.values["Kp"].isEnabled()
    settle(user, goal)

    expected = search.attain(Plant(K=1, T=12.9, L=2.8), Goals({"phase": GoalLevels(70, 45)}))
    assert float(goal.sheet.values["Kp"].face.text) == pytest.approx(expected.series.Kp, rel=1e-4)
    assert goal.bars.words("phase")[1] == f"{expected.evaluation.margins.phase:.1f}°"
    user.click(goal.card.copy_button)
    assert f"Ti = {expected.series.Ti:.3f} s" in QApplication.clipboard().text()


@pytest.mark.slow
def test_a_bad_level_is_marked_and_nothing_leaves_the_window(user, goal):
    user.type(goal.levels.fields["gain_bad"], "4")
    assert "under the good one" in goal.levels.fields["gain_bad"].error
    assert "under the good one" in goal.card.notes.faults.text()
    assert not any(action.isEnabled() for action in (goal.copy, *goal.saves.values()))
    user.window.commands.undo.trigger()
    settle(user, goal)
    assert goal.copy.isEnabled()


@pytest.mark.slow
def test_the_result_goes_to_a_block(user, goal):
    user.choose(goal.bar.blocks, "DeltaV")
    user.choose(goal.bar.units, "minutes")
    settle(user, goal)
    user.click(goal.sheet.values["RESET"])
    record = goal.work.result
    assert float(QApplication.clipboard().text()) == pytest.approx(
        60 * record.found.evaluation.pid.Ti, rel=1e-3
    )
    assert record.evaluation.pid == record.sheet.pid


@pytest.mark.slow
def test_every_export_is_written_and_the_tag_stays_text(user, goal, tmp_path):
    user.session.edit(tag="=<b>x</b>")
    for key, action in goal.saves.items():
        action.trigger()
        user.choose_file(tmp_path / f"out-{key}")
    saved = {path.stem[4:]: path.read_bytes() for path in tmp_path.glob("out-*")}
    assert saved.keys() == goal.saves.keys()
    assert (saved["pdf"][:4], saved["png"][1:4]) == (b"%PDF", b"PNG")
    assert b"=&lt;b&gt;x" in saved["html"]
    assert b"'=<b>x</b>" in saved["csv"]
    assert json.loads(saved["json"])["z"] == goal.work.result.found.z


@pytest.mark.slow
def test_the_levels_are_kept_in_a_loop_file(user, goal, tmp_path):
    user.type(goal.levels.fields["gamma"], "0,5")
    save_form(tmp_path / "a.moot", user.state.inputs)
    user.click(goal.levels.reset)
    assert goal.levels.fields["gamma"].text() == ""
    user.session.restart(open_form(tmp_path / "a.moot"))
    settle(user, goal)
    assert goal.work.result.found.goals.gamma == 0.5


@pytest.mark.slow
def test_a_cancelled_search_gives_nothing_and_can_be_run_again(user, goal, monkeypatch):
    begun, gate, real = threading.Event(), threading.Event(), search.attain

    def held(*arguments, **options):
        begun.set()
        gate.wait(60)
        return real(*arguments, **options)

    monkeypatch.setattr(search, "attain", held)
    user.type(goal.plant.fields["L"], "7")
    user.qtbot.waitUntil(begun.is_set)
    user.click(goal.card.run_button)
    gate.set()
    user.qtbot.waitUntil(lambda: not goal.work.running, timeout=60_000)
    assert (goal.card.status.text, goal.work.result) == ("Cancelled.", None)
    user.click(goal.card.run_button)
    settle(user, goal)
    assert goal.work.result.found.plant.L == 7


@pytest.mark.slow
@pytest.mark.parametrize("name", ["goal", "fopid", "multiloop"])
def test_help_opens_at_the_methods_page(user, name):
    workspace = user.window.methods.open(name)
    user.window.commands.show_help(workspace.TITLE)
    browser = user.window.findChild(HelpWindow).browser
    rows = range(8, browser.height() * 2 // 3, 8)  # the last page cannot scroll to the very top
    assert workspace.TITLE in {
        browser.cursorForPosition(QPoint(30, y)).block().text() for y in rows
    }


@pytest.mark.slow
def test_a_trends_warnings_follow_its_model(user, goal):
    plant = user.state.reading.plant
    origin = FittedModel(plant, "second-order", 61.0, (warning("poor-fit", "The fit is poor."),))
    user.session.edit(origin=origin)
    settle(user, goal)
    user.click(goal.card.copy_button)
    assert "The fit is poor." in goal.card.notes.warnings.text()
    assert "The fit is poor." in QApplication.clipboard().text()


@pytest.mark.slow
def test_a_cap_that_is_not_held_is_said(user, goal):
    user.session.edit(max_kp="0.2")
    settle(user, goal)
    assert "does not hold the gain cap" in goal.card.notes.warnings.text()


@pytest.mark.slow
def test_undoing_a_change_that_is_out_of_sight_is_announced(user, goal):
    user.session.edit(ms_level=2.0)
    goal.undo.trigger()
    assert (user.state.inputs.ms_level, goal.card.status.text) == (
        1.6,
        "Undo: a change in the main window.",
    )


@pytest.mark.slow
def test_the_reports_shortcut_works_from_a_field(user, goal):
    goal.activateWindow()
    user.qtbot.waitUntil(goal.isActiveWindow)
    goal.plant.fields["K"].setFocus()
    user.qtbot.keySequence(goal.plant.fields["K"], "Ctrl+E")
    assert goal.findChild(QFileDialog).isVisible()
    goal.findChild(QFileDialog).reject()
