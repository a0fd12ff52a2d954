import control
import numpy as np
import pytest

from engine import Pid, Plant, TransferFunction, evaluate
from engine.loop.open_loop import open_loop_step
from engine.loop.response import responses
from tests.support.oracles import dense_ms, loop_at, stepped_loop, transfer

LOOPS = [
    (Plant(0.6, 10, 0.2, 5), Pid(2.8674, 13.183, 2.4761, 0.81157)),
    (Plant(-2.5, 45, 0.35, 20), Pid(-0.58441, 59.552, 12.024, 0.83771)),
    (Plant(1, 1, 0, 1), Pid(0.847, 1.32)),
    (Plant(1, 1, 0, 6), Pid(0.25, 3, 2.4)),
    (Plant(1, 10, 0.4, 4), Pid(2.2, 12, 3, 0.7, 0.2)),
]
CONDITIONALLY_STABLE = (Plant(1, 1, 1, 0.01), Pid(800, 0.08, 0.05))


@pytest.mark.slow
@pytest.mark.parametrize(("plant", "pid"), [*LOOPS, CONDITIONALLY_STABLE])
def test_margins_agree_with_python_control(plant, pid):
    w = np.geomspace(0.01 / plant.T, 40 / plant.L, 4000)
    gains, phases, _, _, crossovers, _ = control.stability_margins(
        control.frd(loop_at(plant, pid, w), w), returnall=True
    )
    margins = evaluate(plant, pid).margins
    assert margins.gain == pytest.approx(gains[gains > 1].min(), rel=1e-4)
    assert (margins.gain_down or 0) == pytest.approx(gains[gains < 1].max(initial=0), rel=1e-4)
    assert margins.phase == pytest.approx(phases.min(), rel=1e-4)
    assert margins.delay == pytest.approx((np.radians(phases) / crossovers).min(), rel=1e-4)


@pytest.mark.parametrize(("plant", "pid"), LOOPS)
def test_the_delay_margin_is_where_stability_ends(plant, pid):
    extra = evaluate(plant, pid).margins.delay
    longer = [Plant(plant.K, plant.T, plant.a, plant.L + share * extra) for share in (0.98, 1.02)]
    assert [np.isfinite(dense_ms(each, pid)) for each in longer] == [True, False]


def test_with_no_delay_the_gain_has_no_limit():
    result = evaluate(Plant(1, 1, 0, 0), Pid(4, 1))  # the loop is 4/s
    assert result.margins.gain is None
    assert (result.margins.phase, result.costs.Ms) == pytest.approx((90, 1))
    assert result.costs.Jr == pytest.approx(0.25, rel=1e-6)
    assert result.steps["Jr"].settling_time == pytest.approx(np.log(50) / 4, rel=1e-3)


@pytest.mark.parametrize("name", ["Jr", "Jdi", "Jdo"])
@pytest.mark.parametrize(("plant", "pid"), LOOPS)
def test_curves_and_figures_agree_with_a_plain_simulation(plant, pid, name):
    time, y, u = stepped_loop(plant, pid, name, per_delay=4000)
    drawn, figures = responses(plant, pid), evaluate(plant, pid).steps[name]
    shown = time < drawn.duration
    for ours, theirs in ((drawn.measurement[name], y), (drawn.output[name], u)):
        gap = np.interp(time[shown], drawn.time, ours) - theirs[shown]
        assert abs(gap).max() < 0.01 * abs(theirs).max()

    error = {"Jr": 1 - y, "Jdi": y * np.sign(plant.K), "Jdo": y}[name]
    size = abs(error).max() if name == "Jdi" else 1
    assert figures.peak_error == pytest.approx(abs(error).max(), rel=1e-3)
    assert figures.overshoot == pytest.approx(max(0, -100 * error.min() / size), abs=0.02)
    assert figures.settling_time == pytest.approx(time[abs(error) > 0.02 * size][-1], rel=2e-3)
    assert figures.settling_time < drawn.duration
    jump = 1.5 * u[0] - 0.5 * u[1]
    travel = abs(np.diff(u, prepend=[0, jump])).sum()
    assert figures.total_variation == pytest.approx(travel, rel=3e-3)


@pytest.mark.parametrize("duration", [1e-3, 3, 1e6])
def test_the_time_axis_can_be_set(duration):
    drawn = responses(*LOOPS[0], duration)
    assert drawn.time[-1] == duration
    assert (np.diff(drawn.time) >= 0).all()


def test_an_unstable_loop_has_no_curves():
    assert responses(Plant(1, 1, 0, 1), Pid(9, 1)) is None


@pytest.mark.parametrize("a", [0, 1e-12, 0.3, 1 - 1e-10, 1])
def test_the_open_loop_step_agrees_with_python_control(a):
    plant = Plant(-2, 5, a, 3)
    time, y = open_loop_step(plant)
    even = np.linspace(0, time[-1], 5000)
    system = control.tf(*transfer(Plant(-2, 5, round(a, 9), 3)))
    expected = np.interp(time - 3, even, control.step_response(system, even).outputs)
    np.testing.assert_allclose(y, expected, atol=1e-5)
    assert y[-1] == pytest.approx(-2, rel=0.01)


def test_a_very_sluggish_loop_still_has_its_gain_margin():
    """The phase crossover of 1/(s + 1)^3 is at a gain of 1/8."""
    margins = evaluate(TransferFunction([1], [1, 3, 3, 1]), Pid(1e-4, 1e12)).margins
    assert margins.gain == pytest.approx(8e4)
