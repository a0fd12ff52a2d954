"""A model from a trend, once it is in the main window."""

import json
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from engine.identify.result import Candidate, Identification
from engine.model.noise import Noise
from engine.model.notes import info, warning
from engine.model.plant import Plant
from moot_gui.state.settings import SettingsFile
from resources import read_bytes
from tests.engine.identify.bench import trend_of
from tests.moot_gui.conftest import PATIENCE_MS

pytestmark = pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")  # the form that older Qt has

WARNING = warning("not-settled", "The response has not <b>settled</b>.")
REMARK = info("dropped-dropouts", "3 rows were dropped.")
DOUBT = "Another model fits the trend about as well"
TIMES = np.arange(3.0)
FOUND = Identification(
    model="second-order",
    recommended="second-order",
    method="fit",
    candidates=(
        Candidate("second-order", Plant(0.698765, 146.123, 0.13, 0), 96.3, TIMES, (WARNING,)),
        Candidate("first-order", Plant(0.7, 150, 0, 17), 95.0, TIMES, ()),
        Candidate("integrating", Plant(0.002, 0, 0, 9, integrating=True), 40.0, TIMES, ()),
    ),
    time=TIMES,
    measurement=TIMES,
    noise=0.112345,
    sample_time=1.0,
    move=5.0,
    time_unit="min",
    columns={},
    trend=trend_of(TIMES, TIMES, TIMES),
    remarks=(REMARK,),
)


def words(user):
    user.settle()
    notes = user.window.tuning.notes
    return f"{notes.faults.text()}\n{notes.warnings.text()}\n{notes.remarks.text()}"


def test_accepting_is_one_step(user):
    user.limit(scan="30")
    before = user.state.inputs
    user.window.commands.trends.accept(FOUND)
    request = user.tuning.request
    assert request.plant == FOUND.plant
    assert (user.state.inputs.K, user.state.inputs.T, user.state.inputs.noise) == (
        "0.6988",
        "146.1",
        "0.112",
    )
    assert (user.state.inputs.time_unit, request.scan) == ("min", 0.5)
    assert request.noise == Noise(FOUND.noise, 1, 5)
    assert user.window.plant.fit.text == "Second-order, fit 96.3 %"
    user.press("Ctrl+Z")
    assert user.state.inputs == before
    assert not user.window.plant.fit.isVisible()


def test_an_integrating_model_changes_the_kind(user):
    user.window.commands.trends.accept(FOUND.choose("integrating"))
    assert user.window.plant.kinds.currentData() == "integrating"
    assert user.tuning.plant == Plant(0.002, 0, 0, 9, integrating=True)


def test_a_trend_with_no_unit_says_so(user):
    user.window.commands.trends.accept(replace(FOUND, time_unit="", noise=0.0))
    assert "unit of the trend's time column" in words(user)
    assert user.tuning.request.noise.size == 0


@pytest.mark.slow
def test_the_warnings_last_while_the_fields_hold_the_model(user):
    user.window.commands.trends.accept(FOUND)
    assert [words(user).count(note) for note in (WARNING, REMARK, DOUBT)] == [1, 1, 1]
    user.type("T", "150")
    assert not any(note in words(user) for note in (WARNING, REMARK, DOUBT, "96.3"))
    assert "no longer the trend's model" in user.warnings
    assert user.tuning.request.noise.sample_time == 1
    user.type("T", "146,10")
    assert all(note in words(user) for note in (WARNING, REMARK, DOUBT, "96.3"))


def test_the_warnings_go_into_reports(user, tmp_path):
    user.window.commands.trends.accept(FOUND)
    user.settle()
    user.save("txt", tmp_path / "report.txt")
    user.save("json", tmp_path / "tuning.json")
    saved = " ".join(json.loads((tmp_path / "tuning.json").read_text())["notes"])
    for text in (saved, (tmp_path / "report.txt").read_text()):
        assert all(note in text for note in (WARNING, REMARK, DOUBT, "fit of 96.3 %"))


def test_the_model_returns_at_the_next_start(open_window):
    first = open_window(SettingsFile.for_user())
    first.window.commands.trends.accept(FOUND)
    said, request = words(first), first.tuning.request
    first.window.close()
    second = open_window(SettingsFile.for_user())
    assert (words(second), second.tuning.request) == (said, request)


def drop(user, widget, url):
    """Through the window's handle, so that Qt finds the widget that takes it."""
    content, window = QMimeData(), user.window
    content.setUrls([url])
    place = widget.mapTo(window, widget.rect().center())
    how = Qt.DropAction.CopyAction, content, Qt.MouseButton.LeftButton, Qt.KeyboardModifier(0)
    for event in (QDragEnterEvent(place, *how), QDropEvent(QPointF(place), *how)):
        QApplication.sendEvent(window.windowHandle(), event)


@pytest.mark.slow
@pytest.mark.parametrize("target", ["field", "plots", "tuning"])
def test_a_file_can_be_dropped_anywhere(user, tmp_path, monkeypatch, target):
    window, opened, before = user.window, [], user.state.inputs
    monkeypatch.setattr(window.commands.trends, "open_file", opened.append)
    widgets = {
        "field": window.plant.fields["K"],
        "plots": window.tabs.response.figure,
        "tuning": window.tuning,
    }
    drop(user, widgets[target], QUrl("about:blank"))
    drop(user, widgets[target], QUrl.fromLocalFile(tmp_path / "bump test.csv"))
    assert opened == [tmp_path / "bump test.csv"]
    assert user.state.inputs == before


def use_model(user):
    dialog = user.window.commands.trends.dialog
    assert dialog.isVisible()
    user.qtbot.waitUntil(dialog.use_button.isEnabled, timeout=PATIENCE_MS)
    found = dialog.session.found
    user.click(dialog.use_button)
    assert not dialog.isVisible()
    assert user.tuning.plant.to_dict() == found.plant.to_dict()
    assert user.tuning.evaluation.jitter.measurement == found.noise
    assert user.can_take_tuning()


@pytest.mark.slow
def test_from_the_example_trend_to_a_tuning_and_back(user):
    user.window.commands.example_trend.trigger()
    use_model(user)
    user.type("K", "5")
    user.click(user.window.plant.trend_button)
    use_model(user)


@pytest.mark.slow
def test_from_a_dropped_file_to_a_tuning(user, tmp_path):
    path = tmp_path / "bump.csv"
    path.write_bytes(read_bytes("examples/heat_exchanger.csv"))
    drop(user, user.window.plant, QUrl.fromLocalFile(path))
    use_model(user)


def test_closing_the_dialog_changes_nothing(user):
    user.press("Ctrl+T")
    dialog = user.window.commands.trends.dialog
    assert dialog.isVisible()
    user.qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    assert not dialog.isVisible()
    assert not user.window.commands.undo.isEnabled()
