"""`moot-gui` as a program: starting, failing to start, the self-test and unexpected errors."""

import json
import logging
import os
import subprocess
import sys

import pytest
from PySide6.QtWidgets import QAbstractButton, QLabel

from moot_gui import errors, self_test
from moot_gui.state.settings import SettingsFile
from moot_gui.terms import CAPTIONS

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="X displays and system packages")


@pytest.fixture
def python(tmp_path):
    def run(*arguments, **variables):
        folders = {"XDG_CONFIG_HOME": tmp_path / "config", "XDG_STATE_HOME": tmp_path / "state"}
        changed = os.environ | folders | variables
        return subprocess.run(
            [sys.executable, *arguments],
            env={name: str(value) for name, value in changed.items() if value is not None},
            capture_output=True,
            text=True,
            timeout=600,
        )

    return run


def assert_refused(result, words):
    assert result.returncode == 1
    assert words in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.slow
def test_the_self_test_passes_and_leaves_no_settings(python, tmp_path):
    result = python("-m", "moot_gui", "--self-test")
    assert result.returncode == 0, result.stderr
    assert "tuning from the database" in result.stdout
    assert "tuning by optimisation" in result.stdout
    assert list(tmp_path.iterdir()) == []


def test_the_self_test_says_what_failed(open_window, monkeypatch, capsys):
    monkeypatch.setattr("moot_gui.plots.chart.Chart.set_lines", lambda *_: None)
    monkeypatch.setattr(self_test, "_tune", lambda window, *_: self_test._answer(window))
    assert self_test.run(open_window().window) == 1
    assert "FAILED at plots: no measurement is drawn" in capsys.readouterr().err


@pytest.mark.slow
def test_building_the_window_imports_nothing_heavy(python):
    program = (
        "import sys, moot_gui.app, moot_gui.errors, moot_gui.self_test, moot_gui.window\n"
        "import moot_gui.run.view, moot_gui.trend.dialog\n"
        "app = moot_gui.app.open_application(); window = moot_gui.window.MainWindow()\n"
        "print(sorted({'numba', 'scipy', 'h5py'} & set(sys.modules)))"
    )
    assert python("-c", program).stdout.strip() == "[]"


@pytest.mark.slow
def test_the_captions_that_messages_use_are_on_the_screen(user):
    user.session.edit_page("run", shown="yes")
    user.choose_block("DeltaV")
    user.window.commands.trends.open()
    for name in user.window.methods.actions:
        user.window.methods.open(name)
    widgets = [*user.window.findChildren(QLabel), *user.window.findChildren(QAbstractButton)]
    on_screen = {widget.text().replace("&", "").removesuffix(" |Kp|") for widget in widgets}
    assert set(CAPTIONS.values()) - on_screen == set()


@on_linux
def test_no_display(python):
    unset = dict.fromkeys(("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_SESSION_TYPE"))
    assert_refused(python("-m", "moot_gui", **unset), "There is no display")


def test_an_unknown_platform(python):
    assert_refused(python("-m", "moot_gui", QT_QPA_PLATFORM="none"), "Unset QT_QPA_PLATFORM")


@pytest.mark.slow
@on_linux
@pytest.mark.parametrize("library", ["libxcb-cursor.so.0", "libEGL.so.1"])
def test_a_broken_system_library(python, tmp_path, library):
    (tmp_path / library).write_text("not a library")
    variables = {"LD_LIBRARY_PATH": tmp_path, "QT_QPA_PLATFORM": "xcb", "DISPLAY": tmp_path / "x:0"}
    result = python("-m", "moot_gui", **variables)
    assert_refused(result, library)
    assert "apt install" in result.stderr
    assert "dnf install" in result.stderr


@pytest.fixture
def log_path():
    yield errors.open_log()
    logger = logging.getLogger("moot_gui")
    for handler in logger.handlers[:]:
        logger.removeHandler(handler)
        handler.close()


@pytest.mark.slow
def test_an_unexpected_error_is_shown_and_logged_and_loses_nothing(
    open_window, log_path, tmp_path, monkeypatch
):
    user = open_window(SettingsFile(tmp_path / "settings.json"))
    user.settle()
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    reporter = errors.ErrorReporter(user.window, log_path)
    reporter.install()
    with monkeypatch.context() as broken:
        broken.setattr("moot_gui.state.solver.tune_loop", lambda request: 1 / 0)
        user.type("K", "3")
        user.qtbot.waitUntil(lambda: bool(user.boxes()))
    sys.excepthook(KeyError, KeyError("in a slot"), None)

    (box,) = user.boxes()
    assert str(log_path) in box.text()
    log = log_path.read_text(encoding="utf-8")
    assert all(words in log for words in ("Traceback", "ZeroDivisionError", "in a slot"))
    assert json.loads((tmp_path / "settings.json").read_text())["inputs"]["K"] == "3"
    assert not user.can_take_tuning()

    box.accept()
    user.type("K", "4")
    assert user.tuning.plant.K == 4
