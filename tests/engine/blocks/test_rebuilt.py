"""Each block's controller, rebuilt from its printed fields by equations written out here."""

import functools

import numpy as np
import pytest

from engine import Infeasible, InputError, Loop, Pid, Plant, tune_block, tune_goal
from engine.blocks.convert import convert_to_block
from engine.blocks.library import find_block, shipped_blocks
from engine.blocks.target import Target
from engine.methods.goal.attain import attain
from tests.support.oracles import dense_ms, stepped_costs

SECONDS = {"s": 1, "min": 60, "h": 3600}


def standard(gain, Ti, Td, beta, alpha):
    """kp, ki, kd, tf and kr, of u = kr r + ki/s (r - y) - (kp + kd s/(tf s + 1)) y."""
    return gain, gain / Ti, gain * Td, alpha * Td, gain * beta


def split(gain, Ti, zeros, Tf, beta):
    """The same for Cy = gain zeros(s) / (Ti s (Tf s + 1)), by partial fractions."""
    c2, c1, _ = gain * np.array(zeros) / Ti
    ki = gain / Ti
    kp = c1 - ki * Tf
    return kp, ki, c2 - kp * Tf, Tf, gain * beta


def series(gain, Ti, Td, beta, alpha):
    return split(gain, Ti, [Ti * Td, Ti + Td, 1], alpha * Td, beta)


def independent(kp, ki, kd, beta):
    return kp, ki, kd, 0.1 * kd / kp, kp * beta


# f is the fields. e and n turn a gain in engineering or in normalised units into the plant's, with
# its sign; s and m are a second and a minute in the plant's unit of time; h is the scan time.
EQUATIONS = {
    "standard": lambda f, **_: standard(f["Kp"], f["Ti"], f["Td"], f["beta"], f["alpha"]),
    "parallel": lambda f, **_: (f["Kp"], f["Ki"], f["Kd"], f["Tf"], f["Kp"] * f["beta"]),
    "series": lambda f, **_: series(f["K"], f["Ti"], f["Td"], f["beta"], f["alpha"]),
    "ideal-filtered": lambda f, **_: split(
        f["K"], f["Ti"], [f["Ti"] * f["Td"], f["Ti"], 1], f["Tf"], f["beta"]
    ),
    "deltav": lambda f, n, s, **_: standard(
        n * f["GAIN"], s * f["RESET"], s * f["RATE"], f["BETA"], f["ALPHA"]
    ),
    "siemens-pid-compact": lambda f, s, **_: standard(
        f["Gain"] * (-1 if f["InvertControl"] else 1),
        s * f["Ti"],
        s * f["Td"],
        f["PWeighting"],
        f["TdFiltRatio"],
    ),
    "siemens-pidconl": lambda f, n, s, **_: standard(
        n * f["Gain"], s * f["TI"], s * f["TD"], f["PropFacSP"], 1 / f["DiffGain"]
    ),
    "logix-pid-dependent": lambda f, n, m, **_: standard(
        n * f["KP"], m * f["KI"], m * f["KD"], 1, 0.1
    ),
    "logix-pid-independent": lambda f, n, s, **_: independent(
        n * f["KP"], n * f["KI"] / s, n * f["KD"] * s, 1
    ),
    "logix-pide-dependent": lambda f, n, m, **_: standard(
        n * f["PGain"], m * f["IGain"], m * f["DGain"], not f["PVEProportional"], 0.1
    ),
    "logix-pide-independent": lambda f, n, m, **_: independent(
        n * f["PGain"], n * f["IGain"] / m, n * f["DGain"] * m, not f["PVEProportional"]
    ),
    "schneider-pidff": lambda f, e, s, **_: standard(
        e * f["kp"], s * f["ti"], s * f["td"], 1 - f["ovs_att"], 1 / f["kd"]
    ),
    "yokogawa-centum": lambda f, n, s, **_: standard(
        n * 100 / f["P"], s * f["I"], s * f["D"], f["Algorithm"] == "PI-D", 0.1
    ),
    "honeywell-interactive": lambda f, n, m, **_: series(
        n * f["K"], m * f["T1"], m * f["T2"], 1, 0.1
    ),
    "matlab": lambda f, **_: standard(f["Kp"], f["Ti"], f["Td"], f["b"], 1 / f["N"]),
    "simple-pid": lambda f, s, h, **_: (
        f["Kp"],
        f["Ki"] / s,
        f["Kd"] * s,
        h / 2,
        f["Kp"] * (not f["proportional_on_measurement"]),
    ),
}


def printed_fields(sheet):
    assert all(f"{row.text} " in sheet.text() for row in sheet.rows)
    return {row.name: row.value if row.switch else float(row.text) for row in sheet.rows}


def rebuilt(sheet, scan, T):
    target = sheet.target
    sign = 1 if "must fall when" in sheet.direction else -1
    second, spans = 1 / SECONDS[target.time_unit], target.out_span / target.pv_span
    units = {"e": sign, "n": sign * spans, "s": second, "m": 60 * second, "h": scan}
    kp, ki, kd, tf, kr = EQUATIONS[target.block.name](printed_fields(sheet), **units)
    Td = kd / kp if abs(kd / kp) > 1e-9 * T else 0
    return Pid(kp, kp / ki, Td, kr / kp, tf / Td if Td else 0.1)


def test_every_block_has_its_equation_here():
    assert {block.name for block in shipped_blocks()} == set(EQUATIONS)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(9))
@pytest.mark.parametrize("block", shipped_blocks(), ids=lambda block: block.name)
def test_the_printed_fields_give_the_figures_shown(block, seed):
    rng, unit = np.random.default_rng([seed, len(block.title)]), list(SECONDS)[seed % 3]
    T = 10 ** rng.uniform(0.5, 3.3) / SECONDS[unit]
    L, (pv_span, out_span) = T * 10 ** rng.uniform(-1, 0.6), 10 ** rng.uniform(0, 3, 2)
    K = rng.choice([-1, 1]) * 10 ** rng.uniform(-0.7, 0.1) * pv_span / out_span
    plant = (
        Plant(K / T / 9, T, L=L, integrating=True) if seed == 8 else Plant(K, T, rng.uniform(), L)
    )
    ms, scan = rng.uniform(1.3, 2.2), L * rng.uniform(0.02, 0.3) * (block.needs_scan or seed % 2)
    limits = {"Jdi": rng.uniform(), "Jr": rng.uniform()}
    options = {"time_unit": unit, "pv_span": pv_span, "out_span": out_span, "scan": scan}
    options |= {"controller": "pi" if seed == 4 else "pid"}
    options |= {"weight": 0 if seed == 5 and 0 in block.weights else None}
    try:
        sheet = tune_block(plant, block.name, ms, limits, **options)
    except Infeasible as error:
        sheet = tune_block(plant, block.name, ms, limits | error.relax, **options)

    assert printed_fields(sheet) == sheet.to_dict()["block"]["fields"]
    pid = rebuilt(sheet, scan, T)
    seen = Plant(**plant.to_dict() | {"L": L + scan / 2})
    *IAEs, Ms = sheet.tuning.costs.to_dict().values()
    assert dense_ms(seen, pid) == pytest.approx(Ms, rel=1e-6)
    assert Ms <= ms
    delays = round(15 * max(pid.Ti, seen.L + T) / seen.L)
    assert stepped_costs(seen, pid, per_delay=300, delays=delays) == pytest.approx(IAEs, rel=1e-3)
    assert not any("coarse" in note for note in sheet.tuning.notes)


@functools.cache
def attained(K, a):
    return attain(Plant(K, T=6, a=a, L=2), scan=0.2)


@pytest.mark.slow
@pytest.mark.parametrize(("K", "a"), [(3, 0), (-3, 0.3)])
@pytest.mark.parametrize("block", shipped_blocks(), ids=lambda block: block.name)
def test_a_goal_tuning_keeps_its_margins_in_the_printed_fields(block, K, a, monkeypatch):
    found = attained(K, a)
    monkeypatch.setattr("engine.methods.goal.attain.attain", lambda *_, **__: found)  # for speed
    spans = {"time_unit": "min", "block": block, "pv_span": 250, "out_span": 100}
    record = tune_goal(Loop(found.plant, scan=0.2, **spans))
    Ms = dense_ms(Plant(K, T=6, a=a, L=2.1), rebuilt(record.sheet, 0.2, 6))
    assert record.to_dict()["block"]["costs"]["Ms"] == pytest.approx(Ms, rel=1e-6)
    assert Ms == pytest.approx(found.evaluation.costs.Ms, rel=0.03 if a else 0.003)


def test_a_given_tuning_outside_a_fields_range_is_refused_by_name():
    target = Target(find_block("yokogawa-centum"), "h")
    with pytest.raises(InputError, match=r"I would be 3\.6e\+05 s"):
        convert_to_block(target, Pid(Kp=1, Ti=100))
