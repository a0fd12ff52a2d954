"""Bump, fit, tune and run each nonlinear process, and the manual's tutorial."""

import json

import pytest

from engine import simulate_process
from engine.processes.catalogue import EXAMPLES
from engine.workflow.codec import decode_form, encode_form
from resources import read_text


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_leads_to_a_tuning_that_works_on_its_process(operator, name):
    example, reply = EXAMPLES[name], operator.bump(name)
    setpoint, load = reply.trials["setpoint"], reply.trials["load"]
    alone = simulate_process(
        name, operator.user.tuning.pid, load_step=example.load_step,
        duration=example.duration, scan=example.scan,
    )  # fmt: skip
    assert load.real.IAE == alone.IAE
    assert load.linear is None
    assert pytest.approx(setpoint.linear.IAE, rel=0.1) == setpoint.real.IAE
    assert setpoint.real.notes == load.real.notes == ()  # settled, and never at a limit

    operator.enter(noise=f"{example.setpoint_step / 100:g}", scan=f"{example.sample_time:g}")
    assert operator.settle().trials["setpoint"].real.saturated == 0


@pytest.mark.slow
def test_the_tutorial_gives_its_figures(operator):
    user, page = operator.user, read_text("help/tutorial.md")

    def iae(step="setpoint"):
        return operator.figure(step, "IAE").split()[0]

    def travel():
        return operator.figure("setpoint", "TV").split()[0]

    def predicted():
        return operator.figure("setpoint", "IAE").split()[1].strip("()")

    operator.bump("van-de-vusse")
    inputs, pid = user.state.inputs, user.tuning.pid
    assert f"K {inputs.K}, T {inputs.T} min, L {inputs.L} min" in page
    assert f"Kp {pid.Kp:.4g}, Ti {pid.Ti:.4g} min, Td {pid.Td:.4g} min" in page
    assert f"IAE of {iae()}, where the model predicts {predicted()}" in page
    assert f"feed gives {iae('load')}" in page
    before = travel()
    user.session.edit(ms_level=2.0)
    assert f"fall to {iae()} and {iae('load')}" in page
    assert f"from {before} to {travel()}" in page
    user.session.edit(ms_level=1.6)
    operator.enter(setpoint_step="5")
    assert f"{iae()} against a prediction of {predicted()}" in page
    operator.enter(rate_limit="5")
    assert f"grows to {iae()}" in page
    operator.enter(setpoint_step="", rate_limit="", scan="0.02", noise="0.05")
    assert f"leaps to {travel()}" in page
    before = iae()
    user.session.edit(controller="pi")
    assert f"travel is {travel()}, and the IAE only goes from {before} to {iae()}" in page


@pytest.mark.slow
def test_another_trend_ends_the_process_and_its_limits_until_undone(operator):
    user = operator.user
    operator.bump("wastewater")
    user.window.commands.example_trend.trigger()
    operator.accept()
    assert (user.state.inputs.scan, user.state.inputs.max_kp) == ("", "")
    operator.tick(operator.tab.realistic)
    assert operator.settle().job.process is None
    for _ in range(2):
        user.window.commands.undo.trigger()
    assert operator.settle().job.process.name == "wastewater"

    user.window.commands.from_trend.trigger()  # the kept test is still that of the process
    operator.accept()
    assert operator.settle().job.process.name == "wastewater"
    user.example("Textbook")
    operator.tick(operator.tab.realistic)
    assert operator.settle().job.process is None


@pytest.mark.slow
def test_the_process_is_saved_and_can_be_set_aside(operator):
    user = operator.user
    operator.bump("van-de-vusse")
    saved = json.dumps(encode_form(user.state.inputs))
    user.session.restart(decode_form(json.loads(saved)))
    user.type("K", "0.3")
    assert operator.settle().job.process.name == "van-de-vusse"
    assert "no longer the model" in operator.view.notes.warnings.text()

    user.session.edit(time_unit="s")
    assert operator.settle() is None
    assert "runs in minutes" in operator.view.notes.faults.text()
    operator.tick(operator.view.form.on_process)
    assert operator.settle().job.process is None
