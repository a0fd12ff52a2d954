"""The parts of the state that have rules of their own."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.workflow.form import LoopForm
from moot_gui.state.history import MOST_STEPS, History
from moot_gui.state.loop import read
from moot_gui.state.scales import time_span, value_scale


def test_the_history_is_bounded():
    history = History(0)
    for value in range(1, 1001):
        history.record(value)
    while history.can_undo:
        history.undo()
    assert history.present == 1000 - MOST_STEPS


def test_a_gesture_that_ends_where_it_began_is_no_step():
    history = History(0)
    for value in (1, 2, 0):
        history.record(value, "drag")
    assert not history.can_undo


def test_an_edit_ends_redo():
    history = History(0)
    history.record(1)
    history.undo()
    history.record(2)
    assert not history.can_redo


texts = st.text(max_size=8) | st.floats().map(repr)


@given(K=texts, T=texts, a=texts, L=texts, ms_text=texts)
def test_any_text_gives_a_job_or_a_message_naming_the_field(K, T, a, L, ms_text):
    reading = read(LoopForm(K=K, T=T, a=a, L=L, ms_text=ms_text))
    assert (reading.job is None) == bool(reading.errors)
    assert all(message.startswith(f"{field} ") for field, message in reading.errors.items())


@pytest.mark.parametrize(
    ("needed", "previous", "span"),
    [(47, None, 50), (47, 60, 60), (61, 60, 80), (20, 60, 20), (1.1e-9, None, 1.2e-9)],
)
def test_the_time_axis_is_round_and_holds_still(needed, previous, span):
    assert time_span(needed, previous) == span


def test_a_value_axis_moves_only_when_it_must():
    scale = value_scale(0, 1)
    assert scale.ticks(6) == pytest.approx([0, 0.2, 0.4, 0.6, 0.8, 1])
    assert value_scale(0, 1.03, scale) is value_scale(0, 0.8, scale) is scale
    assert value_scale(0, 1.2, scale).high > 1.2
    assert value_scale(0, 0.3, scale).high < 0.4
    assert value_scale(0, 0).size > 0
