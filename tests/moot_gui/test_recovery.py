"""Unsaved work outlives a crash."""

import shutil
import subprocess
import sys
from dataclasses import replace

import pytest

from engine.workflow.loop_file import open_form
from moot_gui.recovery import Recovery
from tests.moot_gui.conftest import LOOP_SAMPLE

WORKING = """
import sys
from pathlib import Path
from moot_gui.display import open_application
from moot_gui.recovery import Recovery
from moot_gui.window import MainWindow

app = open_application()
window = MainWindow(None, Recovery(Path(sys.argv[1])))
window.open_file(Path(sys.argv[2]))
window.session.edit(notes="Not saved")
window.save_settings()
print("kept", flush=True)
sys.stdin.read()
"""


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "recovery"


def leave(folder, **changes):
    recovery = Recovery(folder)
    recovery.keep(replace(open_form(LOOP_SAMPLE), **changes), None)
    recovery.release()


@pytest.mark.slow
def test_work_is_taken_over_from_a_killed_window_and_not_from_a_live_one(
    open_window, folder, tmp_path
):
    path = shutil.copy(LOOP_SAMPLE, tmp_path / "loop.moot")
    command = [sys.executable, "-c", WORKING, folder, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        assert other.stdout.readline().strip() == b"kept"
        assert Recovery(folder).take_over() is None
        other.kill()

    user = open_window(None, Recovery(folder))
    assert "recovered" in user.warnings
    assert (user.state.inputs.notes, user.window.document.path) == ("Not saved", path)
    assert user.window.isWindowModified()
    assert Recovery(folder).take_over() is None
    user.press("Ctrl+S")
    assert (open_form(path).notes, len(open_form(path).trend.pv)) == ("Not saved", 901)
    assert "recovered" not in user.warnings
    assert list(folder.iterdir()) == []


@pytest.mark.slow
def test_a_pause_in_editing_makes_the_copy_and_giving_up_removes_it(open_window, folder):
    user = open_window(None, Recovery(folder))
    user.type("K", "3")
    user.qtbot.waitUntil(lambda: any(folder.glob("*.work")), timeout=60_000)
    user.window.close()
    user.answer("Don't save")
    user.qtbot.waitUntil(user.window.isHidden)
    assert list(folder.iterdir()) == []


def test_the_work_of_two_crashed_windows_comes_back_one_at_a_start(qapp, folder):
    leave(folder, tag="one")
    leave(folder, tag="two")
    starts = [Recovery(folder), Recovery(folder)]
    assert {recovery.take_over()[0].tag for recovery in starts} == {"one", "two"}


def test_a_damaged_copy_is_set_aside(open_window, folder):
    leave(folder)
    next(folder.glob("*.work")).write_text("{")
    user = open_window(None, Recovery(folder))
    assert next(folder.glob("*.damaged")).name in user.warnings


def test_a_folder_that_cannot_be_written_is_a_warning(open_window, folder):
    folder.write_text("a file where the folder should be")
    user = open_window(None, Recovery(folder))
    user.type("K", "3")
    user.window.save_settings()
    assert "would not survive a crash" in user.warnings
