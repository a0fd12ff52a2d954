"""A block's sheet in the window, and the current tuning beside it."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from engine.blocks.library import find_block, shipped_blocks
from engine.workflow.loop_file import open_form
from tests.moot_gui.conftest import LOOP_SAMPLE


def ms_of(Kp, Ti, Td, alpha):
    """On the plant of the first screen."""
    s = 1j * np.geomspace(1e-3, 1e2, 20_000)
    plant = 0.6 * np.exp(-5 * s) / ((10 * s + 1) * (2 * s + 1))
    return np.max(1 / abs(1 + plant * Kp * (1 + 1 / (Ti * s) + Td * s / (alpha * Td * s + 1))))


def shown_options(user):
    bar = user.window.tuning.bar
    named = {"unit": bar.units, "weight": bar.weights, **bar.fields}
    return {name for name, control in named.items() if control.isVisible()}


def test_the_first_screen_has_no_sheet_and_asks_nothing(user):
    assert shown_options(user) == set()
    assert not user.sheet.isVisible()
    assert not user.sheet.terms.isVisible()
    assert user.warnings == ""


@pytest.mark.slow
def test_the_fields_shown_make_the_loop_that_is_shown(user):
    bar = user.window.tuning.bar
    user.choose_block("Yokogawa")
    user.choose(bar.units, "minutes")
    user.type(bar.fields["pv_span"], "250")
    user.type(bar.fields["out_span"], "16")
    band, integral, derivative = (float(user.fields[name]) for name in "PID")
    Ms = ms_of(100 / band * 16 / 250, integral / 60, derivative / 60, 0.1)
    assert 1.59 < Ms <= 1.6
    assert user.window.tuning.figures.cells["Ms"].text == f"{Ms:.2f}"
    assert [user.sheet.values[name].face.aside for name in "PID"] == [" %", " s", " s"]
    assert user.sheet.equation.text.startswith("OUT = (100/P)")
    assert "third-party sources only" in user.warnings
    assert "fields are in seconds; the plant, plots and figures in minutes" in user.remarks
    assert "against the free optimum" in user.remarks


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("series", set()),
        ("deltav", {"unit", "pv_span", "out_span"}),
        ("schneider-pidff", {"unit"}),
        ("logix-pide-dependent", {"unit", "pv_span", "out_span", "weight"}),
        ("simple-pid", {"unit", "scan", "weight"}),
    ],
)
def test_only_what_matters_is_asked_for(user, name, options):
    user.session.edit(block=find_block(name))
    assert shown_options(user) == options


@pytest.mark.slow
def test_every_block_shows_every_field_and_fits_the_screen(user):
    user.session.edit(K="-0.6", scan="0.5")
    user.click(user.window.tuning.current_button)
    for block in shipped_blocks():
        user.choose_block(block.title)
        assert user.state.inputs.block == block
        shown = user.fields
        for row in user.state.answer.tuning.sheet.rows:
            assert shown[row.name] in (row.text, f"{row.name} = {row.text}")
        assert "must rise when the measurement rises" in user.sheet.direction.text
        QApplication.processEvents()
        assert (user.window.width(), user.window.height()) == (1340, 700)


def test_no_name_in_the_list_is_cut_short(user):
    box = user.window.tuning.bar.blocks
    user.click(box)
    assert box.view().viewport().width() >= box.view().sizeHintForColumn(0)
    box.hidePopup()


def test_a_block_without_a_filter_waits_for_the_scan_time(user):
    user.choose_block("simple-pid")
    assert "Scan time is missing" in user.dangers
    assert not user.can_take_tuning()
    user.type(user.window.tuning.bar.fields["scan"], "0,5")
    assert user.tuning.request.scan == 0.5


def test_a_click_copies_a_field_and_the_button_copies_all_with_the_warnings(user):
    user.session.edit(tag="TIC-101", K="1,200")
    user.choose_block("DeltaV")
    user.type_current(GAIN="40", RESET="3")
    fields = user.fields
    user.click(user.sheet.values["RESET"])
    assert QApplication.clipboard().text() == fields["RESET"]
    user.click(user.window.tuning.copy_button)
    lines = QApplication.clipboard().text().splitlines()
    assert lines[:2] == ["Loop: TIC-101", "Emerson DeltaV PID"]
    assert ["RESET", fields["RESET"], "s"] in [line.split()[:3] for line in lines]
    for warning in user.warnings.splitlines():
        assert sum(warning in line for line in lines) == 1
    assert len(user.warnings.splitlines()) == 3  # the comma, the unstable tuning, the spans


def test_with_no_block_the_copy_carries_warnings_too(user):
    user.session.edit(L="0")
    user.settle()
    user.click(user.window.tuning.copy_button)
    assert f"Warning: {user.tuning.notes[0]}" in QApplication.clipboard().text()


def test_numbers_for_other_units_are_neither_shown_nor_copied(user, monkeypatch):
    user.choose_block("DeltaV")
    user.settle()
    monkeypatch.setattr(user.session.task, "ask", lambda *_: None)
    user.session.edit(pv_span="400")
    gain = user.sheet.values["GAIN"]
    assert (gain.face.tone, user.sheet.direction.tone) == ("faint", "faint")
    user.click(gain)
    assert QApplication.clipboard().text() == ""
    user.session.edit(time_unit="min")
    assert user.sheet.values["RESET"].face.text == "–"
    assert not user.can_take_tuning()


def test_a_bad_span_stops_the_tuning_only_where_it_matters(user):
    user.choose_block("DeltaV")
    user.type(user.window.tuning.bar.fields["pv_span"], "0-200")
    assert "PV span" in user.window.tuning.notes.faults.text()
    assert not user.can_take_tuning()
    user.choose_block("Series")
    assert user.tuning.evaluation.stable


@pytest.mark.slow
def test_the_current_tuning_is_read_in_the_blocks_own_units(user):
    user.choose_block("Logix PID, dependent")
    user.type(user.window.tuning.bar.fields["pv_span"], "200")
    user.type_current(KP="6")
    assert "KI is missing" in user.warnings
    user.type_current(KI="0.2", KD="0.01")
    Ms = ms_of(3, 12, 0.6, 0.1)
    assert f"fragile on this model: Ms is {Ms:.2f}" in user.warnings
    assert user.window.tuning.figures.cells["Ms"].aside.strip() == f"[{Ms:.2f}]"
    assert "current" in user.state.answer.curves

    user.type_current(KP="60")
    assert "unstable on this model" in user.warnings
    assert "current" not in user.state.answer.curves
    user.type_current(KP="two")
    assert "KP must be a number" in user.warnings
    assert user.can_take_tuning()
    user.click(user.window.tuning.current_button)
    assert user.state.inputs.current == {}


def test_the_current_switch_does_not_follow_the_new_one(user):
    user.choose_block("Yokogawa")
    user.type_current(P="100", I="20")
    user.choose(user.window.tuning.bar.weights, "P on PV")
    assert (user.tuning.pid.beta, user.state.answer.tuning.current.evaluation.pid.beta) == (0, 1)
    user.choose(user.sheet.entries["Algorithm"], "I-PD")
    user.settle()
    assert user.state.answer.tuning.current.evaluation.pid.beta == 0


@pytest.mark.slow
def test_a_current_tuning_is_not_carried_into_another_block(user):
    user.choose_block("Logix PID, dependent")
    user.type_current(KP="2", KI="0.2")
    user.choose_block("Logix PID, independent")
    user.settle()
    assert (user.sheet.entries["KI"].text(), user.state.answer.tuning.current) == ("", None)
    user.choose_block("Logix PID, dependent")
    assert user.sheet.entries["KI"].text() == "0.2"


def test_tab_runs_along_the_current_fields(user):
    user.choose_block("DeltaV")
    user.settle()
    user.click(user.window.tuning.current_button)
    for text in ("2", "12", "1"):
        user.qtbot.keyClicks(user.window.focusWidget(), text)
        user.qtbot.keyClick(user.window.focusWidget(), Qt.Key.Key_Tab)
    assert user.state.inputs.current_texts == {"GAIN": "2", "RESET": "12", "RATE": "1"}


@pytest.mark.slow
def test_a_unit_of_time_that_the_trend_does_not_bear_out(user):
    inputs = open_form(LOOP_SAMPLE)
    user.session.set_inputs(inputs)
    assert "trend" not in user.warnings
    user.choose(user.window.tuning.bar.units, "minutes")
    assert "Danger: The trend's times are in seconds" in user.dangers
    assert any("The trend's times" in note for note in user.tuning.notes)
    user.session.set_inputs(replace(inputs, trend=replace(inputs.trend, time_unit="")))
    assert "does not name its unit of time" in user.warnings
