"""The realistic run of the user's own plant."""

import random

import numpy as np
import pytest
from PySide6.QtWidgets import QCheckBox, QLineEdit

from engine.workflow.form import RUN_PAGE, first_form
from moot_gui.run.task import FIELD_TIPS, read_run
from moot_gui.state.loop import LoopState


@pytest.fixture
def running(operator):
    operator.tick(operator.tab.realistic)
    operator.settle()
    return operator


def test_one_switch_shows_the_run_and_undo_hides_it(operator):
    tab = operator.tab
    assert tab.run_view is None
    operator.tick(tab.realistic)
    assert tab.run_view.isVisible()
    assert not tab.figure.isVisible()
    controls = [*tab.run_view.findChildren(QLineEdit), *tab.run_view.findChildren(QCheckBox)]
    assert all(control.toolTip() for control in controls)
    operator.user.window.commands.undo.trigger()
    assert tab.figure.isVisible()
    assert not tab.run_view.isVisible()
    assert not tab.realistic.isChecked()


def test_an_unlimited_run_has_the_costs_of_the_tuning(running):
    running.enter(setpoint_step="3", load_step="-4")
    running.user.type(running.tab.duration, "300")
    trials, costs = running.settle().trials, running.user.tuning.costs
    for step, expected in (("setpoint", 3 * costs.Jr), ("load", 4 * costs.Jdi)):
        found = [trials[step].real.IAE, trials[step].linear.IAE]
        assert found == pytest.approx([expected] * 2, rel=2e-3)
    assert running.figure("setpoint", "IAE") == f"{3 * costs.Jr:.1f} ({3 * costs.Jr:.1f})"


def test_limits_hold_the_output_and_leave_the_tuning_alone(running):
    before = running.user.tuning
    running.enter(output_start="40", output_high="52", rate_limit="2", scan="0,5")
    trial = running.settle().trials["setpoint"]
    assert (trial.real.output[0], trial.real.output.max()) == (40, 52)
    assert np.abs(np.diff(trial.real.output)).max() == pytest.approx(2 * 0.5)
    assert trial.linear.output.max() > 52
    assert "A limit held" in running.view.notes.remarks.text()
    assert running.user.tuning is before

    running.tick(running.view.form.anti_windup)
    wound = running.settle().trials["setpoint"].real
    assert wound.measurement.max() > trial.real.measurement.max() + 0.3


def test_blank_fields_take_the_practical_limits(running):
    calm = running.settle().trials["load"].real
    running.user.limit(scan="0.5", noise="0.05")
    reply = running.settle()
    assert (reply.job.conditions.scan, reply.job.conditions.noise) == (0.5, 0.05)
    assert running.view.form.fields["scan"].placeholderText() == "0.5"
    assert reply.trials["load"].real.TV > 5 * calm.TV


def test_the_run_of_an_earlier_tuning_is_not_shown_as_current(running):
    before = running.figure("setpoint", "IAE")
    running.user.slider("Jr").setValue(90)
    assert running.view.figure.outdated
    assert running.view.table.cells["setpoint", "IAE"].text == "–"
    assert running.settle().job.pid == running.user.tuning.pid
    assert running.figure("setpoint", "IAE") != before
    assert not running.view.figure.outdated


def test_the_keyboard_reads_the_plots(running):
    running.view.figure.setFocus()
    running.user.press("Right")
    assert "(linear  PV" in running.tab.readout.text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("setpoint_step", "<b>x", "Setpoint step"),
        ("output_high", "-5", "Raise it, or lower “Low limit”"),
        ("output_start", "120", "Output at rest must be from 0 to 100"),
        ("rate_limit", "0", "Rate limit must be"),
        ("noise", "-1", "Noise must not be negative"),
        ("scan", "1e-9", "use a longer scan"),
    ],
)
def test_a_bad_field_is_marked_and_spoils_only_the_run(running, name, text, words):
    running.enter(**{name: text})
    running.settle()
    assert words in running.view.form.fields[name].error
    assert words in running.view.notes.faults.text()
    assert running.view.figure.outdated
    assert running.user.can_take_tuning()


def test_a_page_may_hold_any_text():
    rng = random.Random(3)
    texts = ["", "yes", "nan", "1e999", "-1e30", "1e30", "0", "5", "1,5", "\0", "wastewater"]
    names = [*FIELD_TIPS, "process", "on_model", "no_anti_windup", "other"]
    for _ in range(500):
        page = {name: rng.choice(texts) for name in rng.sample(names, 3)}
        reading = read_run(LoopState(first_form().with_page(RUN_PAGE, page)))
        assert reading.errors.keys() <= {*FIELD_TIPS, "time_unit"}


@pytest.mark.slow
def test_the_usual_steps_reach_no_limit_on_any_example(operator):
    commands = operator.user.window.commands
    for action in (*commands.examples, commands.example_trend):
        action.trigger()
        if action is commands.example_trend:
            operator.accept()
        operator.user.session.edit_page(RUN_PAGE, shown="yes")
        trials = operator.settle().trials
        assert [trial.real.saturated for trial in trials.values()] == [0, 0], action.text()
