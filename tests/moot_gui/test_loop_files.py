"""Loop files in the window: opening, saving, and never losing work unasked."""

import csv
import errno
import json
import os
import shutil

import pytest
from PySide6.QtWidgets import QApplication

from engine.workflow.loop_file import open_form
from moot_gui.dialogs.tag import TagDialog
from moot_gui.recovery import Recovery
from moot_gui.state.settings import SettingsFile
from tests.moot_gui.conftest import LOOP_SAMPLE, PATIENCE_MS


@pytest.fixture
def path(tmp_path):
    return shutil.copy(LOOP_SAMPLE, tmp_path / "loop.moot")


@pytest.fixture
def start(open_window):
    return lambda: open_window(SettingsFile.for_user(), Recovery.for_user())


@pytest.fixture
def editing(start, path):
    """A user who has opened the sample and changed K."""
    user = start()
    user.window.open_file(path)
    user.type("K", "0.9")
    return user


def test_a_file_of_format_1_opens(user, path):
    user.press("Ctrl+O")
    user.choose_file(path)
    inputs = user.state.inputs
    assert (user.tuning.plant.K, user.tuning.request.limits["Jr"]) == (0.85, 0.5)
    assert float(user.fields["P"]) == pytest.approx(15.66, rel=0.01)
    assert user.state.answer.tuning.current.evaluation.pid.Kp == pytest.approx(100 / 12 / 2)
    assert set(user.state.answer.curves) == {"new", "current", "pinned"}
    assert (len(inputs.trend.time), inputs.page("run")) == (901, {"rate_limit": "2"})
    assert inputs.notes.endswith("68 °C.")
    assert user.window.windowTitle().startswith("TIC-101 – loop.moot")
    assert not user.window.isWindowModified()


@pytest.mark.slow
def test_the_trend_in_a_file_can_be_fitted_again(user, path):
    user.window.open_file(path)
    before = user.state.inputs
    dialog = user.window.commands.trends.open()
    user.qtbot.waitUntil(lambda: not dialog.session.task.busy, timeout=PATIENCE_MS)
    dialog.accept()
    after = user.state.inputs
    assert after.trend is not before.trend
    assert (after.trend.pv == before.trend.pv).all()
    assert (after.origin.typed_plant, after.time_unit) == (before.origin.plant, "s")


def test_a_saved_loop_gives_the_same_tuning_in_another_window(user, open_window, tmp_path):
    user.choose_block("Honeywell")
    user.session.edit(pick="nash", tag="10.TIC/101")
    user.session.edit_page("later", x="1")
    fields = user.fields
    user.press("Ctrl+S", user.slider("Jr"))
    user.choose_file(tmp_path / "10.TIC.101")
    other = open_window()
    other.window.open_file(tmp_path / "10.TIC.101.moot")
    assert other.fields == fields
    assert other.state.inputs == user.state.inputs
    assert not user.window.isWindowModified()
    assert not other.window.isWindowModified()


def test_an_added_suffix_replaces_nothing_unasked(user, tmp_path):
    (old := tmp_path / "TIC.101.moot").write_text("old")
    user.press("Ctrl+S")
    user.choose_file(tmp_path / "TIC.101")
    user.answer("Cancel")
    assert old.read_text() == "old"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("reply", "K", "closes"),
    [("Save", "0.9", True), ("Don't save", "0.85", True), ("Cancel", "0.85", False)],
)
def test_closing_asks(editing, start, path, reply, K, closes):
    editing.window.close()
    editing.answer(reply)
    QApplication.processEvents()
    assert (open_form(path).K, editing.window.isVisible()) == (K, not closes)
    if closes:
        window = start().window
        assert (window.session.state.inputs.K, window.document.path) == (K, path)
        assert not window.isWindowModified()


def test_undo_back_to_the_saved_state_needs_no_question(editing):
    editing.press("Ctrl+Z")
    assert editing.window.close()


def test_a_full_disk_keeps_the_window_open_and_the_file_whole(editing, path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    editing.window.close()
    editing.answer("Save")
    QApplication.processEvents()
    assert "No space left" in editing.boxes()[0].text()
    assert editing.window.isVisible()
    assert editing.window.isWindowModified()
    assert path.read_bytes() == LOOP_SAMPLE.read_bytes()


def test_a_refused_file_leaves_the_work_alone(editing, tmp_path):
    (newer := tmp_path / "newer.moot").write_text('{"format":"mootuning-loop","format_version":9}')
    editing.window.open_file(newer)
    (box,) = editing.boxes()
    assert "newer MOOTuning" in box.text()
    assert editing.state.inputs.K == "0.9"


def test_an_example_is_never_saved_over_the_open_file(editing, path):
    editing.window.commands.examples[1].trigger()
    editing.answer("Save")
    assert (editing.window.document.path, editing.state.inputs.tag) == (None, "")
    assert editing.state.inputs.example()
    assert (open_form(path).K, open_form(path).tag) == ("0.9", "TIC-101")


@pytest.mark.slow
def test_two_windows_on_one_file(editing, start, path):
    other = start()
    other.window.open_file(path)
    other.session.edit(notes="From the other window")
    other.window.commands.save.trigger()
    editing.window.commands.save.trigger()
    editing.answer("Cancel")
    assert open_form(path).notes == "From the other window"
    editing.window.commands.save.trigger()
    editing.answer("Replace it")
    assert open_form(path).K == "0.9"


@pytest.mark.slow
def test_recent_files_are_those_of_every_window(start, path):
    first, second = start(), start()
    first.window.open_file(path)
    second.window.open_file(shutil.copy(path, path.with_name("R&D.moot")))
    first.window.close()
    second.window.close()
    window = start().window
    newest, older = window.commands.recent.actions()
    assert newest.text().startswith("&1 R&&D.moot")
    older.trigger()
    assert window.document.path == path


def test_the_last_file_is_gone_at_the_next_start(start, path):
    first = start()
    first.window.open_file(path)
    first.window.close()
    path.unlink()
    second = start()
    assert "cannot be opened" in second.warnings
    assert second.state.inputs.tag == "TIC-101"
    assert second.window.isWindowModified()


@pytest.mark.slow
@pytest.mark.parametrize("tag", ["=1+1", "<b>x</b>"])
def test_a_tag_stays_text(editing, tmp_path, tag):
    user = editing
    user.press("Ctrl+G")
    dialog = user.window.findChild(TagDialog)
    user.type(dialog.tag, tag)
    dialog.notes.setPlainText(f"{tag} too")
    dialog.accept()
    user.settle()
    assert user.window.windowTitle().startswith(tag)
    for kind in ("html", "csv", "json", "txt"):
        user.save(kind, tmp_path / "report")
    html, table, data, text = (
        (tmp_path / f"report.{kind}").read_text("utf-8-sig")
        for kind in ("html", "csv", "json", "txt")
    )
    assert "<b>x" not in html
    assert tag.replace("<", "&lt;").replace(">", "&gt;") in html
    cells = [cell for row in csv.reader(table.splitlines()) for cell in row]
    assert tag.replace("=", "'=") in cells
    assert not any(cell.startswith("=") for cell in cells)
    assert (json.loads(data)["tag"], json.loads(data)["remarks"]) == (tag, f"{tag} too")
    assert tag in text
    user.window.close()
    (box,) = user.boxes()
    assert (box.text().startswith(tag), box.textFormat().name) == (True, "PlainText")


@pytest.mark.slow
def test_the_report_has_the_fit_only_while_the_plant_is_its_model(user, path, tmp_path):
    def report(name):
        user.settle()
        user.save("json", tmp_path / name)
        return json.loads((tmp_path / f"{name}.json").read_bytes())

    user.window.open_file(path)
    saved = report("fitted")
    assert saved["fit"]["source"] == "Example: a heat exchanger"
    assert saved["current"]["fields"]["P"] == 12
    assert saved["block"]["fields"]["P"] == float(user.fields["P"])
    user.save("pdf", tmp_path / "report")
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
    user.session.edit(K="0.9")
    assert report("edited")["fit"] is None
