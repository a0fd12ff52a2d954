import numpy as np
import pytest
from scipy.integrate import solve_ivp

from engine import Pid, Plant, evaluate, tune
from engine.loop.response import responses
from engine.model.errors import InputError
from engine.model.forms import IdealPid, SeriesPid
from engine.model.noise import Noise
from engine.model.transfer import TransferFunction
from engine.processes.conditions import Conditions
from engine.processes.realistic import realistic_run

BOOK, PID = Plant(0.6, 10, 0.2, 5), Pid(2.867, 13.18, 2.476, 0.81)
FREE = {"output_low": -1e9, "output_high": 1e9}
PLANTS = [
    BOOK,
    Plant(3.2, 200, 0, 150),
    Plant(-2, 1, 0, 0.001),
    Plant(1, 1, 0, 0.02),
    Plant(1, 1, 1, 0.01),
    Plant(1, 1, 0, 100),
    Plant(1, 1, 1e-5, 1),
    Plant(1, 1, 0.5, 0),
    Plant(0.2, 0, L=7.4, integrating=True),
    Plant(0.2, 5, L=1, integrating=True),
    TransferFunction([-1, 1], [1, 3, 3, 1], 0.5),
    TransferFunction([-0.6342, 1.913], [1, 4.56, 5.193], 0),
    TransferFunction([1], [1, 0.4, 1], 1),
    TransferFunction([2, 1], [1, 3, 3, 1], 0.1),
]


def assert_agrees_with_evaluate(plant, pid):
    expected, duration = evaluate(plant, pid), 4 * responses(plant, pid).duration
    for name, steps in (("Jr", (1, 0)), ("Jdi", (0, 1))):
        run = realistic_run(plant, pid, Conditions(*steps, **FREE), duration)
        figures = run.IAE, run.TV
        assert figures[0] == pytest.approx(expected.costs[name], rel=0.001)
        assert figures[1] == pytest.approx(expected.steps[name].total_variation, rel=0.005)
        assert (run.saturated, run.notes) == (0, ())


@pytest.mark.slow
@pytest.mark.parametrize("controller", ["pid", "pi"])
@pytest.mark.parametrize("plant", PLANTS, ids=lambda plant: plant.formula())
def test_an_ideal_controller_agrees_with_evaluate(plant, controller):
    assert_agrees_with_evaluate(plant, tune(plant, 2, controller=controller).pid)


@pytest.mark.parametrize("pid", [SeriesPid(2, 10, 3, 0.7), IdealPid(2, 10, 2, 0.7, Tf=1.5)])
def test_other_forms(pid):
    assert_agrees_with_evaluate(BOOK, pid)


def test_a_scanned_loop_against_its_difference_equation():
    K, T, scan, late, Kp, Ti, Td = 2, 10, 1.0, 0.3, 1.2, 8, 1.5  # L is 2 scans and `late`
    y = before = integral = derivative = 0.0
    outputs, values = [0.0] * 3, []
    for k in range(40):
        integral += Kp / Ti * scan * (1 - (y + before) / 2) * (k > 0)
        derivative = (0.1 * Td * derivative + Kp * Td * (y - before)) / (0.1 * Td + scan)
        outputs.append(Kp * (1 - y) + integral - derivative)
        before = y
        for held, span in ((outputs[-4], late), (outputs[-3], scan - late)):
            y = K * held + (y - K * held) * np.exp(-span / T)
        values.append(y)
    run = realistic_run(Plant(K, T, 0, 2.3), Pid(Kp, Ti, Td), Conditions(scan=scan), 40)
    assert np.interp(np.arange(1, 41), run.time, run.measurement) == pytest.approx(values, abs=1e-3)
    assert np.interp(np.arange(40) + 0.5, run.time, run.output) - 50 == pytest.approx(
        outputs[3:], abs=1e-5
    )
    assert abs(np.diff(outputs)).sum() == pytest.approx(run.TV, rel=1e-5)


@pytest.mark.parametrize("anti_windup", [True, False])
def test_a_limited_loop_against_scipy(anti_windup):
    def flow(t, x):
        wanted = 4 * (8 - x[0]) + x[1]
        u = min(wanted, 10)
        return [(u - x[0]) / 5, 2 * (8 - x[0]) + anti_windup * (u - wanted) / 2, abs(8 - x[0])]

    exact = solve_ivp(flow, (0, 40), [0, 0, 0], rtol=1e-9, atol=1e-9, dense_output=True)
    conditions = Conditions(8, output_high=60, anti_windup=anti_windup)
    run = realistic_run(Plant(1, 5), Pid(4, 2), conditions, 40)
    assert run.measurement == pytest.approx(exact.sol(run.time)[0], abs=0.01)
    assert exact.y[2, -1] == pytest.approx(run.IAE, rel=0.002)
    assert run.output.max() == 60
    assert (run.measurement.max() < 8.5) == anti_windup


@pytest.mark.parametrize("scan", [0, 0.5])
def test_the_rate_limit(scan):
    run = realistic_run(BOOK, PID, Conditions(10, rate_limit=0.5, scan=scan), 300)
    assert (abs(np.diff(run.output)) <= 0.5 * (np.diff(run.time) + max(scan, 0.1)) + 1e-9).all()
    early, late = np.interp([2.2, 10.2], run.time, run.output)
    assert late - early == pytest.approx(0.5 * 8)
    # The first move, at time 0, is a scan's worth or a step's. A run has at least 4000 steps.
    assert 55.1 <= late <= 55.1 + 0.5 * (scan or 300 / 4000)
    assert run.measurement[-1] == pytest.approx(10, abs=0.01)
    assert 0.03 < run.saturated < 0.3


def test_a_setpoint_out_of_reach():
    run = realistic_run(BOOK, PID, Conditions(50), 200)
    assert (run.measurement[-1], run.saturated) == pytest.approx((30, 1))
    assert "ends at its limit of 100" in run.notes[0]


def test_noise_is_seeded_and_moves_the_output_as_predicted():
    conditions = Conditions(0, scan=0.5, noise=0.1)
    run, again = (realistic_run(BOOK, PID, conditions, 10_000) for _ in range(2))
    jitter = evaluate(BOOK, PID, scan=0.5, noise=Noise(0.1, 0.5)).jitter
    assert (run.measurement == again.measurement).all()
    assert pytest.approx(jitter.per_scan, rel=0.03) == run.TV / 20_000
    assert run.notes == ()
    assert "real scan time" in realistic_run(BOOK, PID, Conditions(noise=0.1), 100).notes[-1]


def test_thinning_keeps_a_brief_peak():
    short, long = (realistic_run(BOOK, PID, Conditions(0, 1), end) for end in (100, 20_000))
    assert long.measurement.max() == pytest.approx(short.measurement.max(), rel=1e-3)
    assert long.output.min() == pytest.approx(short.output.min(), abs=1e-3)
    assert len(long.time) < 3100
    assert (long.time[0], long.output[0], long.time[-1]) == (0, 50, 20_000)
    assert (np.diff(long.time) >= 0).all()


@pytest.mark.parametrize("scan", [0, 0.7, 1e30])
def test_a_run_that_ends_within_the_dead_time(scan):
    run = realistic_run(BOOK, PID, Conditions(2, scan=scan), 3.3)
    assert (run.IAE, run.time[-1], run.measurement.max()) == pytest.approx((6.6, 3.3, 0))


@pytest.mark.parametrize("anti_windup", [True, False])
@pytest.mark.parametrize("Kp", [30, -3, 1e30])
@pytest.mark.parametrize("limit", [100, 1e30])
def test_an_unstable_loop_stays_finite_and_says_so(Kp, limit, anti_windup):
    conditions = Conditions(output_low=-limit, output_high=limit, anti_windup=anti_windup)
    run = realistic_run(BOOK, Pid(Kp, 10, 2), conditions, 2000)
    assert np.isfinite([*run.measurement, *run.output, run.IAE, run.TV]).all()
    assert "unstable" in run.notes[0] or "wrong sign" in run.notes[0]


@pytest.mark.parametrize(
    ("field", "scan", "duration"), [("duration", 0, 1e12), ("scan", 1e-9, 100), ("duration", 0, 0)]
)
def test_absurd_runs_are_refused(field, scan, duration):
    with pytest.raises(InputError) as error:
        realistic_run(BOOK, PID, Conditions(scan=scan), duration)
    assert error.value.field == field


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("setpoint_step", float("nan")),
        ("load_step", "1"),
        ("output_start", 101),
        ("output_low", float("-inf")),
        ("output_high", 0),
        ("rate_limit", 0),
        ("anti_windup", "no"),
        ("scan", -1),
        ("noise", -1),
    ],
)
def test_conditions_name_the_bad_field(field, value):
    with pytest.raises(InputError, match=field) as error:
        Conditions(**{field: value})
    assert error.value.field == field
