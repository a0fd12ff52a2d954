import numpy as np
import pytest

from engine import Pid, Plant, evaluate
from engine.methods.multiloop.limits import MultiloopLimits
from engine.methods.multiloop.simulate import steps_of
from engine.methods.multiloop.system import MultiloopEvaluator, blt
from tests.support.matrices import (
    THREE,
    WOOD_BERRY,
    dense_peaks,
    matrix_of,
    random_matrix,
    rightmost_pole,
)

BLT = [0.375, -0.075], [8.29, 23.6]


@pytest.mark.parametrize(
    ("tuning", "figures", "breaches"),
    [
        ((0.375, 8.29, -0.075, 23.6), (1.320, 1.109, 1.283, 1.000, 3.976), 0),
        ((0.4245, 15.6135, -0.0397, 7.0977), (1.340, 1.001, 1.319, 1.105, 1.516), 0),
        ((0.92489, 8.7357, -0.0783, 5.8147), (2.094, 1.382, 1.707, 1.456, 4.125), 2),
    ],
)
def test_the_papers_tunings_with_exact_delays(tuning, figures, breaches):
    loops = MultiloopEvaluator(WOOD_BERRY).judge(tuning[::2], tuning[1::2])
    found = loops.Ms[0], loops.Mp[0], loops.Ms[1], loops.Mp[1], loops.Lcm
    assert found == pytest.approx(figures, abs=5e-4)
    assert len(loops.breaches(MultiloopLimits())) == breaches


def test_blt_is_luybens():
    reference = blt(MultiloopEvaluator(WOOD_BERRY))
    loops = reference.loops
    assert round(reference.F, 2) == 2.54
    assert np.round(loops.Kp, 3).tolist() == BLT[0]
    assert (round(loops.Ti[0], 2), round(loops.Ti[1], 1)) == tuple(BLT[1])
    three = blt(MultiloopEvaluator(THREE)).loops
    assert dense_peaks(THREE, three.Kp, three.Ti)[2] == pytest.approx(6, abs=1e-3)


def test_blt_says_when_it_is_unstable_or_outside_the_limits():
    assert (
        "unstable" in blt(MultiloopEvaluator(WOOD_BERRY.paired((1, 0)))).notes(MultiloopLimits())[0]
    )
    (note,) = blt(MultiloopEvaluator(WOOD_BERRY)).notes(MultiloopLimits(Ms=1.3))
    assert "Ms of loop 1 is 1.320, above 1.3" in note


@pytest.mark.parametrize(("a", "L"), [(0, 0.001), (1, 0.001), (0.3, 1), (0, 100)])
def test_the_ultimate_gain_puts_the_loop_on_the_critical_point(a, L):
    system = MultiloopEvaluator(matrix_of([[(-2, 1, L, a), 0], [0, (1, 1, 1)]]))
    s = 2j * np.pi / system.Pu[0]
    assert system.Ku[0] * -2 * np.exp(-L * s) / (s + 1) / (a * s + 1) == pytest.approx(-1)
    assert system.Pu[0] > 2 * L


@pytest.mark.slow
def test_stability_and_peaks_agree_with_slow_calculations():
    rng, stable, only_together = np.random.default_rng(0), 0, 0
    for case in range(90):
        count = 2 + case % 3
        system = MultiloopEvaluator(
            matrix := random_matrix(rng, count, rng.choice([0.3, 0.7, 1.5]))
        )
        Kp = system.Ku * 10 ** rng.uniform(-1.5, -0.1, count)
        Ti = system.Pu * 10 ** rng.uniform(-0.6, 1, count)
        loops = system.judge(Kp, Ti)
        assert loops.stable == (rightmost_pole(matrix, Kp, Ti, nodes=16) < 0), case
        alone = np.isfinite(loops.Ms).all()
        only_together += alone and not loops.stable
        if alone and loops.Lcm < 20:
            stable += 1
            Ms, Mp, Lcm = dense_peaks(matrix, Kp, Ti)
            assert (*loops.Ms, *loops.Mp) == pytest.approx((*Ms, *Mp), rel=2e-4)
            assert loops.Lcm == pytest.approx(Lcm, abs=2e-3)
    assert stable > 30
    assert only_together > 15


def test_a_low_lcm_does_not_pass_for_stability():
    swapped, Kp, Ti = WOOD_BERRY.paired((1, 0)), [-0.02, 0.05], [20, 20]
    loops = MultiloopEvaluator(swapped).judge(Kp, Ti)
    assert dense_peaks(swapped, Kp, Ti)[2] < 4
    assert max(loops.Ms) < 2
    assert not loops.stable
    assert steps_of(swapped, loops) == ()


def test_loops_that_need_another_in_automatic_are_named():
    matrix = matrix_of([[(K, 10, 1) for K in row] for row in ([1, 2, 1], [2, 1, 1], [1, 1, 5])])
    system = MultiloopEvaluator(matrix)
    assert system.unstable_parts(system.judge([0.5, 0.5, 0.1], [10, 10, 10])) == [(0, 1)]


def test_the_step_figures_of_blt_are_the_papers():
    steps = steps_of(WOOD_BERRY, MultiloopEvaluator(WOOD_BERRY).judge(*BLT))
    assert [step.setpoints for step in steps] == [(1, 0), (0, 1), (1, 1)]
    own, other = steps[0].figures
    assert pytest.approx((4.54, 16.5), rel=0.02) == (own.IAE, other.IAE)
    found = own.TV, other.TV, own.settling_time, own.rise_time, own.overshoot
    assert found == pytest.approx((0.871, 0.102, 22.9, 3.68, 10.38), rel=0.005)
    assert (own.largest_deviation, other.overshoot, other.rise_time) == (None, None, None)
    assert other.largest_deviation == steps[0].y[1].max()
    assert steps[2].u[:, -1] == pytest.approx(np.linalg.solve(WOOD_BERRY.gains, [1, 1]), rel=1e-3)


@pytest.mark.parametrize("beta", [0, 0.4, 1])
def test_a_loop_that_nothing_disturbs_has_the_figures_of_a_single_loop(beta):
    matrix = matrix_of([[(-2, 10, 3, 0.3), 0], [(1, 5, 1), (1, 5, 1)]])
    first, second, _ = steps_of(
        matrix, MultiloopEvaluator(matrix).judge([-0.6, 1], [9, 5]), [beta, 1]
    )
    alone, own = evaluate(Plant(-2, 10, 0.3, 3), Pid(-0.6, 9, beta=beta)), first.figures[0]
    step = alone.steps["Jr"]
    expected = alone.costs.Jr, step.total_variation, step.settling_time, step.overshoot
    assert (own.IAE, own.TV, own.settling_time, own.overshoot) == pytest.approx(expected, rel=5e-3)
    assert (second.figures[0].IAE, second.figures[0].largest_deviation) == (0, 0)
