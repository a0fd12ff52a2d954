"""Integrating plants and transfer functions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtWidgets import QScrollArea

from engine.model.plant import Plant
from engine.model.request import Request
from engine.model.transfer import TransferFunction
from engine.tuning.solve import optimal_tuning
from engine.workflow.form import KIND_FIELDS, LoopForm
from moot_gui.state.loop import read


def visible_texts(user):
    return {name: f.text() for name, f in user.window.plant.fields.items() if f.isVisible()}


def test_tuning_a_level(user):
    panel = user.window.plant
    user.choose_kind("integrating")
    user.click(panel.units.buttons["min"])
    for name, text in {"K": "-0,05", "T": "", "L": "2"}.items():
        user.type(name, text)
    level = Plant(-0.05, 0, L=2, integrating=True)
    assert user.tuning.pid == optimal_tuning(Request(level, limits={"Jr": 0.2, "Jdi": 0})).pid
    assert panel.suffixes["K"].text() == "PV/OUT/min"
    assert panel.formula.parts() == ("−0.05 e", "−2s", "s")


def test_tuning_a_transfer_function(user):
    user.choose_kind("transfer")
    for name, text in {"num": "-2 1", "den": "[1, 3, 3, 1]", "L": "0"}.items():
        user.type(name, text)
    assert user.tuning.plant == TransferFunction([-2, 1], [1, 3, 3, 1])
    assert user.state.answer.curves["new"].measurement["Jr"].min() < -0.05
    assert user.window.plant.formula.parts() == ("−2s + 1", "", "s³ + 3s² + 3s + 1")


def test_an_empty_transfer_function_starts_as_the_present_plant(user):
    before = user.tuning.costs.Jdi
    user.choose_kind("transfer")
    assert visible_texts(user) == {"num": "0.6", "den": "20 12 1", "L": "5"}
    assert user.tuning.costs.Jdi == pytest.approx(before, rel=0.01)


def test_switching_loses_nothing_and_hidden_faults_do_not_count(user):
    user.type("a", "oops")
    user.choose_kind("integrating")
    assert user.tuning.plant == Plant(0.6, 10, L=5, integrating=True)
    user.choose_kind("transfer")
    user.type("num", "7 x")
    user.choose_kind("lags")
    assert visible_texts(user) == {"K": "0.6", "T": "10", "a": "oops", "L": "5"}
    user.choose_kind("transfer")
    assert visible_texts(user)["num"] == "7 x"
    user.press("Ctrl+Z")
    assert user.window.plant.kinds.currentData() == "lags"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("den", "1 1 -1", "open-loop unstable"),
        ("den", "1,2,1", "spaces"),
        ("den", "", "den is empty"),
        ("num", "1 1 1", "strictly proper"),
        ("num", "s+1", "must be a number"),
    ],
)
def test_a_bad_polynomial(user, name, text, reason):
    panel = user.window.plant
    user.example("Inverse")
    user.type(name, text)
    assert [n for n, field in panel.fields.items() if field.error] == [name]
    assert panel.message.isVisible()
    assert reason in panel.message.text()
    assert not user.can_take_tuning()


def test_a_comma_between_two_coefficients_is_pointed_out(user):
    user.example("Inverse")
    user.type("num", "2,1")
    assert "the one number 2.1" in user.window.tuning.notes.warnings.text()


def test_a_long_formula_drops_whole_terms_and_moves_nothing(user):
    panel, size = user.window.plant, user.window.size()
    user.example("Four-lag")
    user.settle()
    width = panel.width()
    user.session.edit(den=" ".join(f"{x:.17e}" for x in np.poly([-1] * 20)))
    assert len(user.tuning.plant.den) == 21
    assert panel.fields["den"].text() == user.state.inputs.den
    below = panel.formula.parts()[2]
    assert below.startswith("s²⁰ + 20s¹⁹")
    assert below.endswith("+ … + 1")
    assert "184756" in panel.formula.toolTip()
    assert (panel.width(), user.window.size()) == (width, size)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["Textbook", "Tank", "Inverse", "Four-lag"])
def test_each_kind_fits_without_scrolling(user, name):
    user.example(name)
    user.settle()
    user.qtbot.wait(20)
    areas = user.window.findChildren(QScrollArea)
    assert not any(area.verticalScrollBar().isVisible() for area in areas)


number = st.sampled_from(["", "0", "1", "-1", "x"]) | st.floats().map(repr)
numbers = st.lists(number, max_size=4).map(" ".join)


@given(st.sampled_from(list(KIND_FIELDS)), number, number, numbers, numbers, number)
def test_a_refusal_always_lands_on_a_field_in_view(kind, K, T, num, den, L):
    reading = read(LoopForm(kind=kind, K=K, T=T, num=num, den=den, L=L))
    assert (reading.job is None) == bool(reading.errors)
    assert set(reading.errors) <= set(KIND_FIELDS[kind])
