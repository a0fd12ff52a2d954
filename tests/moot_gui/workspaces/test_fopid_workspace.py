import json
import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit

from engine.methods.fopid import design as method
from engine.workflow.loop_file import open_form, save_form


@pytest.fixture
def fopid(user):
    user.session.edit(K="-2", T="10", a="", L="10")
    user.window.methods.actions["fopid"].trigger()
    workspace = user.window.methods.workspaces["fopid"]
    settle(user, workspace)
    return workspace


def settle(user, workspace):
    user.qtbot.waitUntil(lambda: not workspace.work.busy, timeout=120_000)


def shown(workspace):
    return [float(button.face.text) for button in workspace.sheet.values.values()]


@pytest.mark.slow
def test_from_typing_to_copying(user, fopid):
    for name, text in (("K", "1"), ("T", "1"), ("L", "0,67")):
        user.type(fopid.plant.fields[name], text)
    user.click(fopid.method.range.buttons["range"])
    assert not fopid.copy.isEnabled()
    assert not fopid.views.copy_roots.isEnabled()
    assert fopid.views.responses.outdated
    settle(user, fopid)

    assert shown(fopid) == pytest.approx([1.360, 1.109, 0.189, 1.123], abs=5e-4)
    assert fopid.views.comparison.table.head[1:3] == ("Fractional PID", "Ordinary PID")
    assert list(fopid.views.radar.shares) == ["fopid", "pid"]
    assert "Optimise" in fopid.views.fronts.curve.message
    user.click(fopid.card.copy_button)
    assert "Td = 0.18937 s^mu" in QApplication.clipboard().text()
    fopid.views.bar.setCurrentIndex(3)
    user.click(fopid.views.copy_roots)
    assert QApplication.clipboard().text().count("pole") == 17


@pytest.mark.slow
def test_a_plant_or_a_limit_beyond_the_rules_is_refused(user, fopid):
    user.type(fopid.method.other, "1.45")
    assert "or range" in fopid.method.other.error
    user.window.commands.undo.trigger()
    user.type(fopid.plant.fields["L"], "41")
    assert "L/T from 0.1 to 4" in fopid.card.notes.faults.text()
    assert not any(action.isEnabled() for action in (fopid.copy, *fopid.saves.values()))


@pytest.mark.slow
def test_a_point_picked_on_the_front_is_undone_and_saved(user, fopid, tmp_path):
    user.click(fopid.method.levels.buttons["1.4"])
    user.click(fopid.method.ways.buttons["optimise"])
    fopid.views.bar.setCurrentIndex(2)
    settle(user, fopid)
    nash, front, view = shown(fopid), fopid.work.result.front, fopid.views.fronts.curve
    user.qtbot.mouseClick(view, Qt.MouseButton.LeftButton, pos=view.place_of(0))
    settle(user, fopid)
    assert shown(fopid) == pytest.approx(front.rows[0, :4], rel=1e-4)
    assert fopid.card.status.text.startswith("Your choice")

    save_form(tmp_path / "loop.moot", user.state.inputs)
    assert open_form(tmp_path / "loop.moot").page("fopid") == fopid.page
    user.click(fopid.views.nash)
    settle(user, fopid)
    assert shown(fopid) == nash
    user.window.commands.undo.trigger()
    settle(user, fopid)
    assert fopid.work.result.chosen == 0


@pytest.mark.slow
def test_a_search_is_cancelled(user, fopid, monkeypatch):
    begun, ended = threading.Event(), threading.Event()

    def endless(plant, ms, rule, seed, progress):
        begun.set()
        try:
            while not ended.wait(0.005):
                progress(0.5)
        finally:
            ended.set()

    monkeypatch.setattr(method, "find_front", endless)
    fopid.edit(way="optimise", ms="1.23")
    user.qtbot.waitUntil(begun.is_set, timeout=60_000)
    user.click(fopid.card.run_button)
    user.qtbot.waitUntil(ended.is_set, timeout=60_000)
    assert (fopid.card.status.text, fopid.copy.isEnabled()) == ("Cancelled.", False)


@pytest.mark.slow
def test_odd_entries_from_a_file_do_no_harm(user, fopid):
    fopid.edit(way="?", point="x 1e999")
    settle(user, fopid)
    assert fopid.work.result.front is None
    fopid.edit(level="<b>")
    assert "must be a number" in fopid.card.notes.faults.text()


@pytest.mark.slow
def test_every_tab_is_drawn_and_every_export_written(user, fopid, tmp_path):
    for tab in range(fopid.views.bar.count()):
        fopid.views.bar.setCurrentIndex(tab)
        assert not fopid.grab().isNull()
    assert fopid.minimumSizeHint().width() <= 1366
    controls = [*fopid.views.findChildren(QAbstractButton), *fopid.method.findChildren(QLineEdit)]
    assert all(each.toolTip() for each in controls if each.parent() is not fopid.views.bar)
    for key, action in fopid.saves.items():
        action.trigger()
        user.choose_file(tmp_path / f"out-{key}")
    saved = {path.stem[4:]: path.read_bytes() for path in tmp_path.glob("out-*")}
    assert saved.keys() == fopid.saves.keys()
    assert saved["pdf"].startswith(b"%PDF")
    assert saved["poles"].startswith(b"of,item,real,imaginary")
    assert json.loads(saved["json"])["fopid"]["Kp"] == pytest.approx(shown(fopid)[0], rel=1e-4)
