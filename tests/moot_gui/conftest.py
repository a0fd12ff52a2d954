"""The real window, offscreen, with settings and logs kept away from the user's own."""

import os
import re
import threading
from pathlib import Path

import platformdirs
import pytest

os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QMessageBox

from moot_gui import theme
from moot_gui.window import MainWindow

FOREIGN_TERM = re.compile(r"(?<![\w-])--[a-z]|`[a-z_]+`|\$[a-z]+_[a-z]")
"""A flag, a Python argument, or a field that was not worded."""
PATIENCE_MS = 300_000  # the first answer may have to wait for the compiler
LOOP_SAMPLE = Path(__file__).parent / "samples" / "loop-1.moot"


class User:
    """Does to the window what a person does, with keys and clicks."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.session, self.state = window.session, window.session.state

    def settle(self):
        self.qtbot.waitUntil(lambda: self.session.settled, timeout=PATIENCE_MS)

    def press(self, keys, widget=None):
        if widget is not None:
            widget.setFocus()
        self.qtbot.keySequence(self.window.focusWidget(), keys)

    def type(self, field, text):
        field = self.window.plant.fields[field] if isinstance(field, str) else field
        field.setFocus()
        field.selectAll()
        self.qtbot.keyClick(field, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(field, text)

    def click(self, button):
        self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton)

    def choose_kind(self, kind):
        box = self.window.plant.kinds
        self.choose(box, box.itemText(box.findData(kind)))

    def choose_block(self, words):
        self.choose(self.window.tuning.bar.blocks, words)

    def choose(self, box, words):
        row = box.findText(words, Qt.MatchFlag.MatchContains)
        assert row >= 0
        self.click(box)
        view = box.view()
        view.setCurrentIndex(box.model().index(row, 0))
        self.qtbot.keyClick(view, Qt.Key.Key_Return)
        QApplication.processEvents()
        if not QApplication.activeModalWidget():  # offscreen, the list keeps the activation
            box.window().activateWindow()
            self.qtbot.waitUntil(box.window().isActiveWindow)

    def limit(self, **texts):
        """Unfold the practical limits and type into them."""
        practical = self.window.robustness.practical
        if not practical.toggle.isChecked():
            self.click(practical.toggle)
        for name, text in texts.items():
            self.type(practical.fields[name], text)

    def example(self, name):
        next(action for action in self.window.commands.examples if name in action.text()).trigger()

    def slider(self, name):
        return self.window.priorities.rows[name].slider

    def drag(self, name, *limits):
        slider = self.slider(name)
        places = [slider.rect().center() for _ in limits]
        for place, limit in zip(places, limits, strict=True):
            place.setX(round(slider.x_of(limit)))
        self.qtbot.mousePress(slider, Qt.MouseButton.LeftButton, pos=places[0])
        for place in places[1:]:
            self.qtbot.mouseMove(slider, place)
        self.qtbot.mouseRelease(slider, Qt.MouseButton.LeftButton, pos=places[-1])

    def save(self, suffix, path):
        self.window.commands.saves[suffix].trigger()
        self.choose_file(path)

    def choose_file(self, path):
        dialog = next(d for d in self.window.findChildren(QFileDialog) if d.isVisible())
        dialog.findChild(object, "fileNameEdit").setText(str(path))
        dialog.accept()

    def boxes(self):
        return [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]

    def answer(self, words):
        (box,) = self.boxes()
        self.click(next(b for b in box.buttons() if b.text().replace("&", "") == words))

    def type_current(self, **texts):
        if not any(entry.isVisible() for entry in self.sheet.entries.values()):
            self.click(self.window.tuning.current_button)
        for name, text in texts.items():
            self.type(self.sheet.entries[name], text)

    @property
    def sheet(self):
        return self.window.tuning.sheet

    @property
    def fields(self):
        """The block's fields, as they are shown."""
        self.settle()
        return {name: button.face.text for name, button in self.sheet.values.items()}

    @property
    def dangers(self):
        self.settle()
        return self.window.tuning.notes.faults.text()

    @property
    def warnings(self):
        self.settle()
        return self.window.tuning.notes.warnings.text()

    @property
    def remarks(self):
        self.settle()
        return self.window.tuning.notes.remarks.text()

    @property
    def tuning(self):
        self.settle()
        return self.state.answer.tuning

    def shown(self, name):
        return self.window.tuning.figures.settings[name].text

    def can_take_tuning(self):
        """Whether each way out of the window is open. They must all agree."""
        commands, panel = self.window.commands, self.window.tuning
        ways = (commands.copy, commands.pin, *commands.saves.values())
        ways += (panel.copy_button, panel.export_button, panel.pin_button)
        (agreed,) = {way.isEnabled() for way in ways}
        return agreed


@pytest.fixture(autouse=True)
def private_folders(tmp_path, monkeypatch):
    for name in ("config", "log"):
        folder = tmp_path / name
        monkeypatch.setattr(platformdirs, f"user_{name}_path", lambda *_, f=folder, **__: f)
    # Qt's file dialog remembers its own folders.
    QSettings.setPath(
        QSettings.Format.NativeFormat, QSettings.Scope.UserScope, str(tmp_path / "qt")
    )


def close(window):
    """Shut the window down. Whatever a test left on the screen must be in the window's terms."""
    texts = [label.text() for label in window.findChildren(QLabel)]
    window.shut_down()
    assert [text for text in texts if FOREIGN_TERM.search(text)] == []


@pytest.fixture
def open_window(qtbot, qapp):
    def open_one(settings_file=None, recovery=None):
        window = MainWindow(settings_file, recovery)
        qtbot.addWidget(window, before_close_func=close)
        window.resize(1340, 700)
        with qtbot.waitActive(window):
            window.show()
        return User(qtbot, window)

    if not qapp.styleSheet():
        theme.follow_system(qapp)
    QApplication.clipboard().clear()
    return open_one


@pytest.fixture
def user(open_window):
    user = open_window()
    user.settle()
    return user


@pytest.fixture
def gate(user, monkeypatch):
    """Holds answers back until `gate.set()`. `gate.asked` lists what reached the engine."""
    from moot_gui.state import solver

    gate, real = threading.Event(), solver.tune_loop
    gate.asked = []

    def held(loop):
        gate.asked.append(loop.request)
        gate.wait(PATIENCE_MS / 1000)
        return real(loop)

    monkeypatch.setattr(solver, "tune_loop", held)
    yield gate
    gate.set()
