"""The Response tab, pinning, and the look of the window."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QScrollArea

from engine.loop.evaluate import evaluate
from engine.model.errors import InputError
from moot_gui import theme


@pytest.fixture
def figure(user):
    return user.window.tabs.response.figure


def test_the_curves_are_those_of_the_tuning_and_fit_their_axes(user, figure):
    user.drag("Jr", 0.7)
    costs, curve = user.tuning.costs, figure.curves["new"]
    for cost in ("Jr", "Jdi", "Jdo"):
        error = curve.setpoint[cost] - curve.measurement[cost]
        assert np.trapezoid(abs(error), curve.time) == pytest.approx(costs[cost], rel=0.03)
    for (cost, signal), chart in figure.charts.items():
        values = getattr(curve, signal)[cost]
        assert chart.value_scale.low < values.min() < values.max() < chart.value_scale.high
        assert chart.time_scale.high == curve.time[-1]


def test_the_time_axis_can_be_set_and_fitted_again(user, figure):
    fitted, field = figure.span, user.window.tabs.response.duration
    user.type(field, "17,5")
    user.settle()
    assert figure.span == figure.curves["new"].time[-1] == 17.5
    user.type(field, "")
    user.settle()
    assert figure.span == fitted


def test_the_cursor_reads_the_curves_by_mouse_and_by_key(user, figure):
    readout = user.window.tabs.response.readout
    chart = figure.charts["Jdo", "output"]
    place = figure.mapFromScene(chart.sceneBoundingRect().topLeft()) + QPoint(13, 20)
    user.qtbot.mouseMove(figure.viewport(), place)
    assert 0 <= chart.cursor_time < 5  # within the dead time, so the whole step is still there
    assert readout.text.startswith("Output disturbance at")
    assert "PV 1 " in readout.text

    before = chart.cursor_time
    user.press("Right", figure)
    assert chart.cursor_time > before
    user.press("Up")
    assert readout.text.startswith("Input disturbance at")


def test_a_pinned_tuning_is_judged_on_the_present_plant(user, figure):
    pinned, kp = user.tuning.pid, user.shown("Kp")
    user.click(user.window.tuning.pin_button)
    user.type("L", "7")
    expected = evaluate(user.tuning.plant, pinned).costs.Ms
    panel = user.window.tuning
    assert list(figure.curves) == ["new", "pinned"]
    assert "Pinned tuning" in figure.legend.entries
    assert panel.figures.pinned["Kp"].text == f"pinned {kp}"
    assert panel.figures.cells["Ms"].aside.strip() == f"({expected:.2f})"

    user.type("K", "6")
    user.settle()
    assert "pinned tuning is unstable" in panel.notes.warnings.text()
    assert list(figure.curves) == ["new"]
    assert panel.figures.cells["Ms"].aside == ""

    user.click(panel.unpin_button)
    user.settle()
    assert panel.figures.pinned["Kp"].text == ""
    assert "pinned" not in panel.notes.warnings.text()


def test_a_pinned_tuning_that_cannot_be_simulated_does_not_block_the_answer(user, monkeypatch):
    def refuse(plant, pid, *_):
        raise InputError("Kp", "Too far apart.")

    monkeypatch.setattr("engine.workflow.preview.evaluate_cached", refuse)
    user.press("Ctrl+P")
    user.settle()
    assert "pinned tuning is too far" in user.window.tuning.notes.warnings.text()
    assert user.can_take_tuning()


def test_the_window_fits_a_small_laptop_without_scrolling(user):
    assert user.window.width() <= 1366
    assert user.window.height() <= 700
    areas = user.window.findChildren(QScrollArea)
    assert not any(area.verticalScrollBar().isVisible() for area in areas)


def test_the_window_follows_the_systems_theme(user, figure, qapp, qtbot):
    for scheme, colours in ((Qt.ColorScheme.Dark, theme.DARK), (Qt.ColorScheme.Light, theme.LIGHT)):
        qapp.styleHints().colorSchemeChanged.emit(scheme)
        qtbot.wait(1)
        assert figure.grab().toImage().pixelColor(2, 2).name() == colours.card
        assert (
            user.window.centralWidget().grab().toImage().pixelColor(2, 2).name() == colours.window
        )
        assert figure.legend.colour == colours.muted
