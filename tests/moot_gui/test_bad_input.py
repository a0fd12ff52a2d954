"""A bad field is marked with its reason, keeps its text, and leaves no tuning behind."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLabel

BAD_PLANTS = [
    ("K", "0", "K must not be zero"),
    ("K", "", "K is empty"),
    ("K", "nan", "K must be a number"),
    ("K", "1e999", "K must be a finite number"),
    ("T", "-3", "T must be above zero"),
    ("T", "<b>x</b>", "'<b>x</b>'"),
    ("a", "-0.1", "a must not be negative"),
    ("L", "1.2.3", "L must be a number"),
    ("L", "5000", "L must be at most 100 times T"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "text", "reason"), BAD_PLANTS)
def test_a_bad_plant_field(user, name, text, reason):
    panel = user.window.plant
    good = panel.fields[name].text()
    user.type(name, text)
    assert panel.fields[name].text() == text
    assert [n for n, field in panel.fields.items() if field.property("mark") == "bad"] == [name]
    assert panel.message.isVisible()
    assert reason in panel.message.text()
    assert user.shown("Kp") == "–"
    assert not user.can_take_tuning()
    user.press("Ctrl+Shift+C")
    assert QApplication.clipboard().text() == ""

    user.type(name, good)
    user.settle()
    assert not panel.message.isVisible()
    assert user.can_take_tuning()


@pytest.mark.slow
@pytest.mark.parametrize("text", ["1", "11", "high"])
def test_a_bad_ms(user, text):
    panel = user.window.robustness
    user.type(panel.other, text)
    assert panel.message.isVisible()
    assert panel.message.text().startswith("Ms must be")
    assert not user.can_take_tuning()


def test_every_bad_field_is_named_at_once(user):
    user.type("K", "0")
    user.type("L", "-1")
    assert [line[0] for line in user.window.plant.message.text().splitlines()] == ["K", "L"]
    assert user.window.tuning.status.text == "No tuning: correct K, L."


def test_a_bad_time_axis_does_not_spoil_the_tuning(user):
    tab = user.window.tabs.response
    user.type(tab.duration, "-5")
    user.settle()
    assert tab.readout.text.startswith("Time axis must be above zero")
    assert user.can_take_tuning()


def test_no_label_reads_markup(user):
    formats = {label.textFormat() for label in user.window.findChildren(QLabel)}
    assert formats == {Qt.TextFormat.PlainText}
