from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, Pid, Plant, TransferFunction, evaluate, evaluate_many
from tests.support.oracles import dense_ms, stepped_costs
from tests.support.reference import reference

LOOPS = reference("costs", "loops")


def row(costs):
    return list(costs.to_dict().values())


@pytest.mark.parametrize("loop", LOOPS, ids=lambda loop: loop["case"])
def test_reference_loops(loop):
    result = evaluate(
        (TransferFunction if "num" in loop["plant"] else Plant)(**loop["plant"]), Pid(**loop["pid"])
    )
    assert result.stable == loop["stable"]
    if result.stable:
        assert result.costs.to_dict() == pytest.approx(loop["costs"], rel=1e-4)
    else:
        assert result.to_dict()["costs"] is None


def test_a_tiny_derivative_changes_the_output_disturbance_by_as_little():
    """With beta = 1 the two errors differ by Kp Td w', so the IAEs by Kp Td times w's travel."""
    plant, pid = Plant(1, 1, 0.5, 0.5), Pid(1, 1.4, 1e-4)
    costs = evaluate(plant, pid).costs
    assert abs(costs.Jdo - costs.Jr) < 1.5e-4
    assert costs.Jdo == pytest.approx(
        stepped_costs(plant, pid, per_delay=20_000, delays=60)[1], rel=1e-4
    )


def random_pids(rng, plant, count):
    scale = plant.L + plant.a * 10 ** rng.uniform(-2, 0) + 1e-4
    return np.column_stack(
        [
            (1 / scale + 0.3) * 10 ** rng.uniform(-1.5, 0.6, count),
            scale * 10 ** rng.uniform(-0.7, 1.5, count),
            scale * 10 ** rng.uniform(-2, 0.7, count) * (rng.random(count) < 0.8),
            rng.uniform(0, 1.2, count),
        ]
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_stability_and_ms_agree_with_a_dense_nyquist_curve(seed):
    rng = np.random.default_rng(seed)
    plant = Plant(1, 1, rng.choice([0, 1, rng.uniform()]), 10 ** rng.uniform(-3, 2) * (seed > 2))
    pids = random_pids(rng, plant, 10)
    expected = [dense_ms(plant, Pid(*pid)) for pid in pids]
    np.testing.assert_allclose(evaluate_many(plant, pids)[:, 3], expected, rtol=1e-5)


@pytest.mark.parametrize(
    ("plant", "pid"),
    [
        (Plant(1, 1, 0, 2), Pid(0.40976, 1.34275, 0.67844)),
        (Plant(1, 1, 0.3813, 0.3552), Pid(1.26283, 0.83852, 0.33318)),
        (Plant(1, 1, 0.68887, 1.43606), Pid(0.61557, 0.28995, 4.3799)),  # unstable, past a cusp
        (Plant(1, 1, 0.32427, 0.83608), Pid(1.08842, 0.23485, 1.8253)),  # the same
        (Plant(1, 1, 0.0242, 0.64552), Pid(0.16732, 0.07139, 6.8015)),
        (Plant(1, 1, 0.61957, 1.12719), Pid(1.45558, 0.64163, 1.04807)),
    ],
)
def test_shallow_peaks_and_cusps_are_not_stepped_over(plant, pid):
    Ms = evaluate_many(plant, [pid.Kp, pid.Ti, pid.Td, 1])[0, 3]
    assert Ms == pytest.approx(dense_ms(plant, pid), rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("plant", "pid", "per_delay", "delays"),
    [
        (Plant(1, 1, 0, 100), Pid(0.3, 40, 1, 0.8), 8000, 25),
        (Plant(1, 1, 1, 51.5), Pid(0.01954, 1.99487, 515.75), 2000, 40),
        (Plant(1, 1, 0, 56), Pid(0.2098, 29.04, 7.1, 0.54), 4000, 300),  # rings at high harmonics
        (Plant(1, 1, 0, 58.58), Pid(0.96836, 84.04, 0, 0.3), 600, 3500),  # Ms 230
        (Plant(1, 1, 1, 0.2337), Pid(0.8311, 0.5489, 0.0864, 0.9), 20, 600),
        (Plant(-3, 1, 0.1, 0.01), Pid(-20, 0.3, 0.03, 0.5), 100, 500),
        (Plant(1, 1, 0.5, 0.01), Pid(0.5, 0.6, 0.2), 4, 4000),  # cells far wider than the delay
    ],
)
def test_hard_loops_agree_with_a_plain_simulation(plant, pid, per_delay, delays):
    expected = stepped_costs(plant, pid, per_delay=per_delay, delays=delays)
    assert row(evaluate(plant, pid).costs)[:3] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("Ti", [10, 1e4, 1e9, 1e20])
@pytest.mark.parametrize("L", [0, 0.001, 0.5])
def test_errors_of_one_sign_have_their_closed_form(Ti, L):
    costs = evaluate(Plant(2, 1, 0.3, L), Pid(0.1, Ti, 0, 0.5)).costs
    assert row(costs)[:3] == pytest.approx([Ti / 0.1, Ti / 0.2, Ti * 5.5], rel=1e-6)


@pytest.mark.parametrize(("share", "stable"), [(0.999, True), (1.001, False)])
def test_the_edge_of_stability(share, stable):
    """With Ti = T the loop is Kp e^(-Ls)/s, which is stable up to Kp = pi/(2 L)."""
    assert evaluate(Plant(1, 1, 0, 3), Pid(share * np.pi / 6, 1)).stable == stable


@pytest.mark.parametrize("Kp", [-1, 1e3, 1e12, 1e30])
@pytest.mark.parametrize("L", [0.01, 100])
def test_wild_gains_are_unstable(Kp, L):
    assert not evaluate(Plant(1, 1, 0.5, L), Pid(Kp, 1, 0.2)).stable


@given(st.floats(-6, 6), st.floats(-6, 6), st.sampled_from([-1, 1]))
def test_costs_scale_with_the_units(log_K, log_T, sign):
    K, T = sign * 10**log_K, 10**log_T
    unit = row(evaluate(Plant(1, 1, 0.3, 0.4), Pid(1.5, 1.1, 0.2, 0.7)).costs)
    scaled = row(evaluate(Plant(K, T, 0.3, 0.4 * T), Pid(1.5 / K, 1.1 * T, 0.2 * T, 0.7)).costs)
    assert scaled == pytest.approx(np.multiply(unit, [abs(K) * T, T, T, 1]), rel=1e-9)


def test_a_row_does_not_depend_on_its_neighbours_or_its_thread():
    rng, plant = np.random.default_rng(1), Plant(1, 1, 0.5, 0.5)
    pids = random_pids(rng, plant, 1003)
    before, order = pids.copy(), rng.permutation(len(pids))
    together = evaluate_many(plant, pids)
    with ThreadPoolExecutor(4) as pool:
        for shuffled in pool.map(evaluate_many, [plant] * 4, [pids[order]] * 4):
            np.testing.assert_array_equal(shuffled, together[order])
    stable = np.flatnonzero(np.isfinite(together[:, 0]))
    assert 100 < len(stable) < len(pids)
    for i in stable[:20]:
        assert row(evaluate(plant, Pid(*pids[i])).costs) == together[i].tolist()
    np.testing.assert_array_equal(pids, before)


def test_shapes_and_bad_rows():
    plant = Plant(1, 1, 0, 1)
    assert evaluate_many(plant, []).shape == (0, 4)
    assert np.isinf(evaluate_many(plant, [0, 1, 0, 1])).all()
    with pytest.raises(InputError, match=r"pids\[1\]: Ti must be a finite"):
        evaluate_many(plant, [[1, 1, 0, 1], [1, np.nan, 0, 1]])
    for bad in ([[1, 1, 0]], "text", [[1, 1, 0, 1], [1]]):
        with pytest.raises(InputError, match="rows of four"):
            evaluate_many(plant, bad)
