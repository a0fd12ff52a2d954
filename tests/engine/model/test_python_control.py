"""Plants and tunings to and from python-control, which also checks the engine's figures."""

import subprocess
import sys

import control
import numpy as np
import pytest

from engine import (
    InputError,
    Pid,
    Plant,
    TransferFunction,
    evaluate,
    evaluate_many,
    pareto_front,
    tune_fopid,
)
from engine.methods.goal.attain import attain
from engine.model.forms import IdealPid, SeriesPid
from engine.model.request import Request
from engine.processes.conditions import Conditions
from engine.processes.realistic import realistic_run
from engine.tuning.solve import optimal_tuning

BOOK = Plant(0.6, 10, 0.2, 5)
NUM, DEN = [2], [6, 11, 6, 1]
PID = Pid(0.7, 4, 0.8, 0.6)


@pytest.mark.parametrize(
    "use",
    [
        lambda plant: optimal_tuning(Request(plant)).to_dict(),
        lambda plant: evaluate(plant, PID).to_dict(),
        lambda plant: evaluate_many(plant, [[0.7, 4, 0.8, 0.6]]).tolist(),
        lambda plant: pareto_front(plant, objectives=("Jdi", "Jr"), subproblems=5).to_dict(),
        lambda plant: tune_fopid(plant).to_dict(),
        lambda plant: realistic_run(plant, PID, Conditions(), 30).to_dict(),
    ],
)
def test_a_control_system_is_taken_as_the_same_plant(use):
    assert use(control.tf(NUM, DEN)) == use(TransferFunction(NUM, DEN))


def test_goal_attainment_takes_one_too():
    assert (
        attain(control.tf(1, [2, 3, 1])).series == attain(TransferFunction([1], [2, 3, 1])).series
    )


def test_a_dead_time_is_added_on_the_way_in():
    assert TransferFunction.from_control(control.tf(NUM, DEN), L=2) == TransferFunction(NUM, DEN, 2)


@pytest.mark.parametrize(
    ("num", "den"), [(NUM, DEN), ([-3, 1], [8e3, 1200, 60, 1]), ([0.01], [3, 4, 1, 0])]
)
def test_state_space_is_converted_without_spurious_zeros(num, den):
    found = TransferFunction.from_control(control.ss(control.tf(num, den)), L=1)
    assert found.num == pytest.approx(np.divide(num, den[0]))
    assert found.den == pytest.approx(np.divide(den, den[0]))


@pytest.mark.parametrize(
    ("system", "words"),
    [
        (control.tf(1, [1, -0.5], 0.1), "discrete"),
        (control.tf(1, [1, -0.5], True), "discrete"),
        (control.tf([[[1], [2]]], [[[1, 1], [1, 2]]]), "one input and one output"),
        (control.frd([1, 2], [1, 2]), "must be a Plant"),
        (control.tf(1, [1, np.nan]), "finite"),
        (control.tf(1, [1, -1]), "unstable"),
        (control.tf(2, 1), "strictly proper"),
        (control.tf(0, [1, 1]), "not zero"),
        ("1/(s + 1)", "must be a Plant"),
    ],
)
def test_a_system_that_cannot_be_tuned_is_refused(system, words):
    with pytest.raises(InputError, match=words):
        evaluate(system, PID)


@pytest.mark.parametrize(
    "pid", [PID, Pid(0.5, 4), SeriesPid(0.6, 4, 1), IdealPid(0.7, 4, 1, Tf=0.3)]
)
def test_every_form_has_the_margins_and_steps_that_python_control_finds(pid):
    plant = TransferFunction(NUM, DEN, 0.5)
    own, P, C = evaluate(plant, pid), plant.to_control(), pid.to_control()
    gain, phase, _, crossover = control.margin(C * P)
    margins = own.margins
    assert (gain, phase, crossover) == pytest.approx(
        (margins.gain, margins.phase, margins.crossover), rel=1e-4
    )
    time, load = np.linspace(0, 200, 8001), control.feedback(P, C)
    setpoint = control.minreal(pid.to_control(setpoint=True) * load, verbose=False)
    Jdi = np.trapezoid(abs(control.step_response(load, time).outputs), time)
    Jr = np.trapezoid(abs(1 - control.step_response(setpoint, time).outputs), time)
    assert (Jdi, Jr) == pytest.approx((own.costs.Jdi, own.costs.Jr), rel=1e-3)


@pytest.mark.parametrize("plant", [BOOK, Plant(-0.01, 30, L=20, integrating=True)])
def test_a_tuning_and_its_plant_give_python_control_the_same_ms(plant):
    tuning = optimal_tuning(Request(plant))
    loop = tuning.to_control() * tuning.plant.to_control()
    assert 1 / control.stability_margins(loop)[2] == pytest.approx(tuning.costs.Ms, rel=1e-3)
    assert tuning.to_control(setpoint=True).num[0][0][0] == tuning.pid.Kp * tuning.pid.beta


def test_the_order_of_the_delay_is_chosen():
    assert [len(BOOK.to_control(order).poles()) for order in (0, 1, 8)] == [2, 3, 10]
    with pytest.raises(InputError, match="pade"):
        BOOK.to_control(1.5)


def test_a_missing_package_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "control", None)
    with pytest.raises(ImportError, match="pip install control"):
        PID.to_control()


def test_a_transfer_function_is_read_without_importing_the_package():
    code = (
        "import sys, types, engine\n"
        "tf = types.SimpleNamespace(num=[[[2]]], den=[[[1, 1]]], dt=0, issiso=lambda: True)\n"
        "print(engine.TransferFunction.from_control(tf).gain, 'control' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == [
        "2.0",
        "False",
    ]
