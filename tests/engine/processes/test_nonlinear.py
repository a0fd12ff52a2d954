import itertools
import subprocess
import sys

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from engine import Pid, bump_process, simulate_process, tune
from engine.identify.identify import identify
from engine.model.errors import InputError
from engine.processes.catalogue import EXAMPLES
from engine.processes.conditions import Conditions
from engine.processes.realistic import try_tuning
from engine.reading import ColumnChoice, read_recording
from tests.support.processes import bump

# The models again, as published, with the measurement last.


def van_de_vusse(x, u, feed):
    A, B, F = x[0], x[1] * 1.5714 / 100, 634.1719 * u / 100
    dB = -F / 700 * B + 5 / 6 * A - 5 / 3 * B
    return [F / 700 * (feed - A) - 5 / 6 * A - A**2 / 6, dB * 100 / 1.5714]


def tank_heater(x, u, Tci):
    X, Tca, T, well, Y = x
    Qc = brentq(
        lambda Q: Q - 3e-6 * 50 ** (X - 1) * np.sqrt(4.14e5 - 5.5e10 * Q**2 - 1.38e5),
        0,
        2e-3,
        xtol=1e-18,
    )
    W, Tco = 440 * 0.6362 * (Tca - T), 2 * Tca - Tci
    return [
        (0.01 * u - X) / 5,
        (800 * 2400 * Qc * (Tci - Tco) - W) / (800 * 2400 * 0.0139),
        (1200 * 4190 * 7e-4 * (24 - T) + W) / (1200 * 4190 * 0.0707 * 0.7),
        (2 * T - well) / 15,
        (well - Y) / 15,
    ]


def wastewater(x, air, D):
    X, S, Xr, DO = x
    mu = 0.15 * S / (100 + S) * DO / (2 + DO)
    return [
        mu * X - D * 1.6 * X + 0.6 * D * Xr,
        -mu / 0.65 * X - D * 1.6 * S + D * 200,
        D * 1.6 * X - D * 0.8 * Xr,
        -0.5 * mu * X / 0.65 - D * 1.6 * DO + 0.018 * air * (10 - DO) + D * 0.5,
    ]


def exothermic_reactor(x, u, upset):
    reaction = 0.072 * (1 - x[0]) * np.exp(x[1] / (1 + x[1] / 20))
    return [reaction - x[0], -1.05 * x[1] + 8 * reaction + 0.05 * (u + upset)]


MODELS = dict(
    zip(EXAMPLES, [van_de_vusse, tank_heater, wastewater, exothermic_reactor], strict=True)
)
PIDS = {
    "van-de-vusse": Pid(4.44, 0.86, 0.22, 0.73),
    "tank-heater": Pid(9.26, 123.85, 26.68, 0.8),
    "wastewater": Pid(60, 0.8, 0.025, 0.8),
    "exothermic-reactor": Pid(180, 0.37, 0.0125, 0.8),
}
EXACT = {"method": "LSODA", "rtol": 1e-9, "atol": 1e-10, "dense_output": True}
each_process = pytest.mark.parametrize("name", EXAMPLES)


@pytest.mark.parametrize(
    ("name", "output", "states"),
    [
        ("van-de-vusse", 60, {0: 2.9175, 1: 70}),
        ("tank-heater", 34.44, {4: 76}),
        ("wastewater", 27.57, {0: 298.2, 1: 10.29, 2: 596.5, 3: 5}),
        ("exothermic-reactor", 0, {0: 0.931, 1: 7.095}),
    ],
)
def test_the_published_resting_points(name, output, states):
    example = EXAMPLES[name]
    assert (example.output.rest, example.pv.rest) == (output, example.state[-1])
    assert {i: example.state[i] for i in states} == pytest.approx(states, rel=5e-4)
    assert MODELS[name](example.state, output, example.load.rest) == pytest.approx(
        np.zeros(len(example.state)), abs=1e-9
    )
    run = simulate_process(name, PIDS[name], duration=example.duration)
    assert run.measurement == pytest.approx(example.pv.rest, abs=1e-8)
    assert [note.code for note in run.notes] == ["no-step"]


@each_process
def test_bumps_to_both_ends_of_the_range_against_scipy(name):
    example = EXAMPLES[name]
    for u in (example.output.low, example.output.high):
        trend = bump(name, u - example.output.rest)
        after = trend.input != trend.input[0]
        time = trend.time[after] - trend.time[after][0]
        exact = solve_ivp(
            lambda t, x, u=u: MODELS[name](x, u, example.load.rest),
            (0, time[-1]),
            example.state,
            **EXACT,
        )
        assert trend.output[after] == pytest.approx(
            exact.sol(time)[-1], abs=1e-5 * np.ptp(trend.output)
        )


@each_process
def test_the_closed_loop_against_scipy(name):
    example, pid = EXAMPLES[name], PIDS[name]
    output, rest, step = example.output, example.pv.rest, 5 * example.setpoint_step

    def flow(t, z):
        *x, integral, lagged, _ = z
        y = x[-1] - rest
        slope = (y - lagged) / (pid.alpha * pid.Td)
        wanted = output.rest + pid.Kp * (pid.beta * step - y - pid.Td * slope) + integral
        u = min(max(wanted, output.low), output.high)
        reset = (pid.Kp * (step - y) + u - wanted) / pid.Ti
        load = example.load.rest + example.load_step
        return [*MODELS[name](x, u, load), reset, slope, abs(step - y)]

    exact = solve_ivp(flow, (0, example.duration), [*example.state, 0, 0, 0], **EXACT)
    run = simulate_process(
        name, pid, setpoint_step=step, load_step=example.load_step, duration=example.duration
    )
    assert run.measurement == pytest.approx(exact.sol(run.time)[-4], abs=0.002 * step)
    assert exact.y[-1, -1] == pytest.approx(run.IAE, rel=0.001)


@each_process
def test_the_ends_of_every_range_stay_finite(name):
    example = EXAMPLES[name]
    for load, step in itertools.product((example.load.low, example.load.high), (-1e3, 1e3)):
        run = simulate_process(
            name,
            PIDS[name],
            setpoint_step=step,
            load_step=load - example.load.rest,
            duration=10 * example.duration,
        )
        assert abs(run.measurement).max() < 500
        assert run.output[-1] in (example.output.low, example.output.high)


BOOK_TABLES = [  # the tuning of table 8.5, and the IAEs of tables 8.6 and 8.8
    ((3.88, 0.72, 0.22, 0.72), 0.94, 2.29),
    ((3.86, 1.13, 0.24, 0.99), 0.83, 3.40),
    ((3.91, 0.85, 0.21, 0.75), 0.87, 2.54),
    ((3.92, 0.96, 0.22, 0.87), 0.84, 2.85),
    ((4.43, 0.76, 0.21, 0.66), 0.86, 2.03),
    ((4.29, 1.19, 0.25, 0.99), 0.79, 3.24),
    ((4.44, 0.86, 0.22, 0.73), 0.83, 2.26),
    ((4.40, 1.00, 0.24, 0.87), 0.81, 2.65),
]


def reactor_runs(settings, duration=20):
    steps = ({"setpoint_step": 1}, {"load_step": 1})
    return [simulate_process("van-de-vusse", Pid(*settings), duration=duration, **s) for s in steps]


@pytest.mark.parametrize(("settings", "servo", "regulator"), BOOK_TABLES)
def test_the_reactor_gives_the_books_tables(settings, servo, regulator):
    assert [run.IAE for run in reactor_runs(settings)] == pytest.approx(
        [servo, regulator], rel=0.03
    )


def test_the_reactors_total_variation():
    runs = reactor_runs((4.44, 0.86, 0.22, 0.73))
    assert [run.TV for run in runs] == pytest.approx([12.7, 13.1], rel=0.01)


def test_the_reactor_oscillates_without_a_robustness_limit():
    for run in reactor_runs((6, 0.61, 0.29, 0.49), 100):
        assert np.ptp(run.output[run.time > 95]) > 50
        assert "has not settled" in run.notes[0]


def test_the_heater_fits_the_books_model():
    plant = identify(bump("tank-heater", 10)).plant
    assert (plant.K, plant.T, plant.a * plant.T, plant.L) == pytest.approx(
        (0.365, 52.7, 52.7, 24.8), rel=0.015
    )


@pytest.mark.slow
@pytest.mark.parametrize("controller", ["pid", "pi"])
@each_process
def test_bump_fit_tune_and_run(name, controller):
    example, trend = EXAMPLES[name], bump(name)
    plant = identify(trend).plant
    assert pytest.approx(plant.K, rel=0.05) == np.diff(trend.output).sum() / example.bump_size
    tuning, output = tune(plant, controller=controller), example.output
    pid, steps = (
        tuning.pid,
        Conditions(example.setpoint_step, 0, output.rest, output.low, output.high),
    )
    trial = try_tuning(tuning.request, pid, steps, example.duration, example)["setpoint"]
    servo, expected = trial.real, trial.linear
    regulator = simulate_process(name, pid, load_step=example.load_step, duration=example.duration)
    assert pytest.approx(expected.IAE, rel=0.1) == servo.IAE
    assert (expected.measurement[0], expected.output[0]) == (example.pv.rest, example.output.rest)
    assert servo.measurement.max() < servo.setpoint[-1] + 0.2 * example.setpoint_step
    for run in (servo, expected, regulator):
        error = abs(run.measurement - run.setpoint)
        assert error[-1] < 0.01 * error.max()
        assert (run.saturated, run.notes) == (0, ())


@each_process
def test_the_reader_opens_a_saved_bump(name, tmp_path):
    file = tmp_path / "bump.csv"
    file.write_text(bump_process(name))
    read, made = read_recording(file).trend(ColumnChoice()), bump(name)
    for part in ("time", "input", "output"):
        assert getattr(read, part) == pytest.approx(getattr(made, part))
    assert (read.time_unit, read.notes) == (made.time_unit, ())


@pytest.mark.parametrize(
    ("field", "call"),
    [
        ("process", lambda: bump("boiler")),
        ("size", lambda: bump("van-de-vusse", 41)),
        ("size", lambda: bump("van-de-vusse", 0)),
        ("load_step", lambda: simulate_process("wastewater", Pid(1, 1), load_step=-1, duration=1)),
        ("pid", lambda: simulate_process("wastewater", (1, 1), duration=1)),
    ],
)
def test_refusals(field, call):
    with pytest.raises(InputError) as error:
        call()
    assert error.value.field == field


def test_the_catalogue_and_the_conditions_need_no_numba():
    code = (
        "import sys, engine.processes.catalogue, engine.processes.conditions;"
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
