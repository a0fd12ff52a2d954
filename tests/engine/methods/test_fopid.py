from dataclasses import astuple, replace

import control
import numpy as np
import pytest
from scipy import signal

from engine import InputError, Pid, Plant, TransferFunction, evaluate, tune_fopid
from engine.loop.frequency import EDGE, peak_sensitivity
from engine.methods.fopid.controller import Fopid, oustaloup, whole_controller
from engine.methods.fopid.design import design
from engine.methods.fopid.problem import ORDERS
from engine.methods.fopid.rules import RULE_MS_LEVELS, rule
from engine.methods.fopid.simulate import evaluate_fopid, linear_controller
from tests.support import fractional

HIGH_ORDER = TransferFunction([1], np.poly([-1] * 8)), Plant(K=1, T=3.06, L=4.95)
INVERSE = TransferFunction([-1, 1], [1, 3, 3, 1]), Plant(K=1, T=1.62, L=2.39)


def iaes(judged):
    return [judged.figures["Jsp"], judged.figures["Jld"]]


@pytest.mark.parametrize(
    ("r", "ms", "settings", "Ms", "published"),
    [
        (0.67, None, (1.360, 1.109, 0.189, 1.123), 1.655, [1.02, 0.82]),
        (0.67, 2, (1.672, 1.017, 0.205, 1.114), 1.984, [1.04, 0.65]),
        (2.5, 1.4, (0.367, 1.634, 0.700, 0.995), 1.404, [4.51, 4.50]),
    ],
)
def test_the_papers_first_order_examples(r, ms, settings, Ms, published):
    plant = Plant(K=1, T=1, L=r)
    answer = design(plant, ms).answer
    assert astuple(answer.fopid) == pytest.approx(settings, abs=5e-4)
    assert answer.figures["Ms"] == pytest.approx(Ms, rel=1e-3)
    assert iaes(answer) == pytest.approx(published, rel=0.02)
    assert iaes(answer) == pytest.approx(fractional.inverted_iaes(plant, answer.fopid), rel=3e-3)


@pytest.mark.parametrize(
    ("plants", "ms", "settings", "published"),
    [
        (HIGH_ORDER, None, (0.73, 4.87, 1.46, 1.09), [7.42, 6.98]),
        (HIGH_ORDER, 1.4, (0.49, 4.17, 1.53, 1.06), [8.91, 8.79]),
        (HIGH_ORDER, 2, (0.88, 4.83, 1.55, 1.07), [7.29, 6.36]),
        (INVERSE, None, (0.78, 2.47, 0.68, 1.10), [3.34, 3.45]),
        (INVERSE, 1.4, (0.52, 2.13, 0.72, 1.07), [4.29, 4.46]),
        (INVERSE, 2, (0.94, 2.43, 0.73, 1.08), [3.04, 3.00]),  # it prints Kp 0.93: see below
    ],
)
def test_the_papers_tables_15_and_17(plants, ms, settings, published):
    plant, model = plants
    fopid = rule(model, ms).fopid
    assert [round(x, 2) for x in astuple(fopid)] == list(settings)
    assert iaes(evaluate_fopid(plant, fopid)) == pytest.approx(published, rel=0.02)


def test_table_17s_last_gain_is_for_the_rounded_ratio_that_the_paper_prints():
    assert round(rule(Plant(K=1, T=1, L=1.48), 2).fopid.Kp, 2) == 0.93


@pytest.mark.parametrize("ms", [*RULE_MS_LEVELS, None])
def test_each_rule_meets_its_ms_over_its_range(ms):
    for r in np.geomspace(0.1, 4, 15):
        plant = Plant(K=1, T=1, L=r)
        Ms = evaluate_fopid(plant, rule(plant, ms).fopid).figures["Ms"]
        assert Ms == pytest.approx(ms, rel=0.02) if ms else 1.4 < Ms < 2


def test_the_expected_iaes_scale_with_the_plant():
    expected = rule(Plant(K=-3, T=10, L=20), 1.6).expected
    assert expected == pytest.approx({"Jsp": 30.951, "Jld": 91.314})


@pytest.mark.parametrize(("K", "T"), [(-0.04, 3600), (250, 1e-3), (-1e20, 1e-20), (1e-20, 1e20)])
def test_any_gain_and_time_scale_is_the_same_loop(K, T):
    unit, found = design(Plant(K=1, T=1, L=0.5)), design(Plant(K=K, T=T, L=0.5 * T))
    Kp, Ti, Td, mu = astuple(unit.answer.fopid)
    assert astuple(found.answer.fopid) == pytest.approx((Kp / K, Ti * T, Td * T**mu, mu), abs=0)
    for name, judged in found.tunings.items():
        scaled = np.divide([*judged.figures.values()], [T, T * abs(K), 1 / abs(K), 1, 1])
        assert scaled == pytest.approx([*unit.tunings[name].figures.values()], rel=1e-4)
    assert found.controller.poles * T == pytest.approx(unit.controller.poles)
    assert found.controller_ms == pytest.approx(unit.controller_ms)
    assert found.answer.curves["sp"].output[-1] * K == pytest.approx(1)
    assert found.answer.curves["ld"].output[-1] == pytest.approx(-1)


@pytest.mark.parametrize(
    ("plant", "ms", "optimize", "words"),
    [
        (Plant(K=1, T=1, L=0.099), 1.6, False, "L/T from 0.1 to 4; it is 0.099"),
        (Plant(K=1, T=1, L=4.01), 1.6, False, "L/T from 0.1 to 4; it is 4.01"),
        (HIGH_ORDER[0], 1.6, False, "first-order reduction"),
        (Plant(K=1, T=1, L=1), 1.65, False, "1.9, 2.0 or range; got 1.65"),
        (Plant(K=1, T=1, L=1), 3.1, True, "from 1.1 to 3"),
        (Plant(K=1, T=1, L=1, integrating=True), 1.6, True, "plants that settle"),
        (TransferFunction([1], [1, 0.05, 1], 0.5), 2, False, "unstable on this plant"),
    ],
)
def test_what_is_out_of_range_is_refused(plant, ms, optimize, words):
    with pytest.raises(InputError, match=words):
        tune_fopid(plant, ms, optimize=optimize)


def test_a_rule_is_judged_on_the_plant_itself_and_says_so():
    plant = Plant(K=0.6, T=10, a=0.2, L=5)
    found = design(plant, 1.6)
    assert found.ruling.model == Plant(K=0.6, T=11, L=6)
    Ms = fractional.dense_ms(plant, found.answer.fopid)
    assert found.answer.figures["Ms"] == pytest.approx(Ms, rel=1e-6)
    assert "reduction" in found.notes[1]
    assert f"Ms is {Ms:.2f}, not 1.6" in found.notes[0]


def test_half_a_scan_is_dead_time():
    scanned, later = design(Plant(K=1, T=1, L=0.5), scan=0.2), design(Plant(K=1, T=1, L=0.6))
    assert scanned.answer.figures == pytest.approx(later.answer.figures)
    assert "Scan faster" in scanned.notes[0]


def test_stability_agrees_with_the_closed_loops_poles():
    rng, verdicts = np.random.default_rng(1), []
    for _ in range(40):
        plant = Plant(K=1, T=1, a=rng.random(), L=10 ** rng.uniform(-0.7, 0.5))
        fopid = Fopid(*10 ** rng.uniform([-0.5, -0.5, -1], [0.7, 0.5, 0]), rng.uniform(*ORDERS))
        whole = whole_controller(fopid, 1.0)
        num, den = control.pade(plant.L, 14)
        num = whole.gain * np.polymul(num, np.poly(whole.zeros).real)
        den = np.polymul(np.polymul(den, [plant.a, 1 + plant.a, 1]), np.poly(whole.poles).real)
        verdicts.append(np.roots(np.polyadd(num, den)).real.max() < 0)
        clear = verdicts[-1] and fractional.dense_ms(plant, whole, 20_000) < EDGE
        assert np.isfinite(peak_sensitivity(plant.shape, whole.at)) == clear
        if (Ms := peak_sensitivity(plant.shape, fopid.at)) < 5:
            assert Ms == pytest.approx(fractional.dense_ms(plant, fopid), rel=1e-5)
    assert 10 < sum(verdicts) < 30


@pytest.mark.parametrize("Kp", [-0.5, 20])
def test_an_unstable_loop_has_no_figures(Kp):
    assert evaluate_fopid(Plant(K=1, T=1, L=1), Fopid(Kp, 1, 0.3, 1.1)) is None


@pytest.mark.parametrize("mu", [ORDERS[0], 0.99, 1, 1.15, ORDERS[1]])
def test_the_exported_controller_is_the_simulated_one(mu):
    fopid, crossover = Fopid(-2, 30, 8**mu, mu), 0.05
    w, power = crossover * np.geomspace(1e-4, 1e4, 81), oustaloup(mu, crossover)
    assert len(power.zeros) == len(power.poles) == 8
    assert power.at(w[30:51]) == pytest.approx((1j * w[30:51]) ** mu, rel=0.03)

    whole, (A, B, C, D) = whole_controller(fopid, crossover), linear_controller(fopid, crossover)
    exported = signal.freqs_zpk(whole.zeros, whole.poles, whole.gain, w)[1]
    assert exported == pytest.approx(control.ss(A, B[:, None], C[None], D)(1j * w), rel=1e-6)
    assert exported == pytest.approx(fopid.at(w, power), rel=1e-6)
    assert whole.poles[0] == 0
    assert whole.poles[1:].real.max() < 0


def test_the_curves_are_the_exported_controllers_and_near_the_exact_powers():
    plant = Plant(K=-2, T=40, L=30)
    found = design(plant, 1.8)
    for controller, share in ((found.controller, 5e-4), (found.answer.fopid, 0.01)):
        time, *responses = fractional.inverted_responses(plant, controller, spans=6, points=2**19)
        for step, y in zip(("sp", "ld"), responses, strict=True):
            curve = found.curves[step]["fopid"]
            error = curve.measurement - np.interp(curve.time, time, y)
            assert abs(error).max() < share * abs(y).max()


def test_the_ordinary_pid_is_compared_at_the_same_ms_and_in_the_same_form():
    plant = Plant(K=2, T=5, L=3)
    found = design(plant, None)
    own, pid = found.answer.figures, found.tunings["pid"]
    known = evaluate(plant, Pid(*astuple(pid.fopid)[:3]))
    assert pid.fopid.mu == 1
    assert known.costs.Ms == pytest.approx(own["Ms"], rel=1e-4)
    steps = known.steps["Jdo"], known.steps["Jdi"]
    figures = [known.costs.Jdo, known.costs.Jdi, *(s.total_variation for s in steps), own["Ms"]]
    assert [*pid.figures.values()] == pytest.approx(figures, rel=2e-3)
    largest = np.maximum(figures, [*own.values()])
    indices = {"fopid": np.mean([*own.values()] / largest), "pid": np.mean(figures / largest)}
    assert found.gpi == pytest.approx(indices, rel=1e-3)


def test_the_index_gives_the_papers_table_12():
    table = [
        (1.02, 0.82, 30.26, 1.40, 1.66),
        (1.26, 1.20, 41.20, 1.14, 1.42),
        (0.92, 0.83, 78.80, 2.06, 2.15),
        (1.38, 1.12, 29.71, 1.38, 1.44),
        (1.15, 0.70, 24.50, 1.65, 1.95),
    ]
    found = design(Plant(K=1, T=1, L=0.67), None)
    figures = (dict(zip(found.answer.figures, row, strict=True)) for row in table)
    tunings = {n: replace(found.answer, figures=each) for n, each in enumerate(figures)}
    gpi = replace(found, tunings=tunings).gpi
    assert [*gpi.values()] == pytest.approx([0.65, 0.73, 0.87, 0.73, 0.69], abs=0.01)
