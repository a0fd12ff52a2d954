import contextlib
import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, Plant, evaluate, tune, tune_block
from engine.blocks import library
from engine.blocks.block import Block, Field
from engine.blocks.current import CurrentSettings, judge_current
from engine.blocks.library import custom_blocks, find_block, read_block, save_block, shipped_blocks
from engine.blocks.target import Target
from engine.loop.costs import costs_of_gains
from engine.loop.dynamics import gains_for
from engine.model.forms import SeriesPid
from engine.model.request import Request
from tests.support.oracles import dense_ms, evolved_optimum
from tests.support.reference import SAMPLES

BOOK = Plant(0.6, 10, 0.2, 5)
OWN = Block(
    name="Kühler <b>1</b>",
    title="A band and repeats",
    form="series",
    basis="normalised",
    fields=(
        Field("PB", "band", decimals=0),
        Field("RESET", "repeats", "min", high=50),
        Field("RATE", "derivative_time", "s", decimals=0),
    ),
    alpha=0.125,
    weights=(1,),
    digits=3,
)


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(library, "custom_folder", lambda: tmp_path / "blocks")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "column"), [("Jdi", 0), ("Jr", 2)])
@pytest.mark.parametrize("plant", [Plant(1, 1, 1, 0.2), Plant(1, 1, 0.5, 1.5), Plant(1, 1, 0, 0.3)])
def test_a_series_block_gets_the_best_series_tuning(plant, name, column):
    def as_series(plant, rows):
        """Evolution searches the series form's own parameters."""
        K, Ti, Td, beta = rows.T
        pids = map(SeriesPid, K, Ti, np.minimum(Td, 8 * Ti), beta)
        return costs_of_gains(plant, gains_for(plant, *pids))

    sheet = tune_block(plant, "series", 2, {name: 0})
    assert (
        sheet.tuning.costs[name]
        <= 1.003 * evolved_optimum(as_series, plant, 2, column, {})
        < np.inf
    )


def judged(request, target, values):
    return judge_current(request, CurrentSettings.of(target, values, request))


def test_what_the_series_form_costs_where_the_optimum_has_no_series_equivalent():
    plant = Plant(1, 1, 1, 0.2)
    free, sheet = tune(plant, 2, {"Jdi": 0}), tune_block(plant, "series", 2, {"Jdi": 0})
    with pytest.raises(InputError, match="no series equivalent"):
        SeriesPid.of(free.pid)
    assert sheet.price["Jdi"] == pytest.approx(sheet.tuning.costs.Jdi / free.costs.Jdi - 1)
    assert f"input disturbance {sheet.price['Jdi']:+.1%}" in sheet.price_text
    assert "costs nothing" in tune_block(plant, "matlab", 2, {"Jdi": 0}).price_text


def test_a_fixed_weight_is_optimised_for_and_not_just_imposed():
    plant = Plant(1, 100, 0.1, 5)
    sheet = tune_block(plant, "logix-pide-dependent", 1.6, {"Jr": 0}, time_unit="s", weight=0)
    free = tune(plant, 1.6, {"Jr": 0}).pid
    assert (sheet.tuning.pid.beta, sheet.fields["PVEProportional"]) == (0, True)
    assert sheet.tuning.costs.Jr < 0.5 * evaluate(plant, replace(free, beta=0)).costs.Jr


def test_the_ranges_of_a_block_constrain_the_optimum():
    slow = Plant(1, 5, 0.5, 1)
    sheet = tune_block(slow, "yokogawa-centum", 1.6, {"Jr": 0}, time_unit="h")
    assert (sheet.fields["I"], sheet.fields["D"] <= 10000) == (10000, True)
    assert sheet.price["Jr"] > 0.1
    sheet = tune_block(Plant(14, 10, 0, 2), "yokogawa-centum", 1.6, {"Jdi": 0}, "pi", time_unit="s")
    assert sheet.fields["P"] <= 1000
    with pytest.raises(InputError, match="the block's ranges"):
        tune_block(Plant(500, 10, 0, 5), "yokogawa-centum", time_unit="s")


def test_the_cap_holds_for_the_rounded_series_gain():
    sheet = tune_block(BOOK, "honeywell-interactive", 2, {"Jdi": 0}, time_unit="min", max_kp=2)
    assert sheet.fields["K"] < sheet.tuning.pid.Kp <= 2
    assert sheet.tuning.pid.Kp > 1.99


@pytest.mark.parametrize(
    ("block", "options", "field"),
    [
        ("deltav", {}, "time_unit"),
        ("deltav", {"time_unit": "days"}, "time_unit"),
        ("deltav", {"time_unit": "s", "pv_span": 0}, "pv_span"),
        ("deltav", {"time_unit": "s", "weight": 2}, "weight"),
        ("logix-pid-dependent", {"time_unit": "s", "weight": 0}, "weight"),
        ("simple-pid", {"time_unit": "s"}, "scan"),
        ("abb", {}, "block"),
    ],
)
def test_what_a_block_needs_is_asked_for(block, options, field):
    with pytest.raises(InputError, match=f"^{field} "):
        tune_block(BOOK, block, **options)


def test_assumptions_are_stated():
    def notes(block, **options):
        return " ".join(tune_block(BOOK, block, time_unit="s", **options).to_dict()["notes"])

    assert "%/%" in notes("deltav")
    assert "%/%" not in notes("deltav", pv_span=200, out_span=100)
    assert "No output span" in notes("deltav", pv_span=200)
    assert "multiply K by 0.16" in notes("siemens-pid-compact", out_span=16)
    assert "alpha = 0.1 is assumed" in notes("logix-pid-dependent")
    assert "third-party sources only" in notes("schneider-pidff")


@pytest.mark.parametrize("block", [*shipped_blocks(), OWN], ids=lambda block: block.title)
def test_the_new_fields_typed_in_as_the_current_ones_give_the_same_figures(block):
    plant = Plant(-0.6, 40, 0.2, 15)
    sheet = tune_block(plant, block, time_unit="s", pv_span=40, out_span=16, scan=1)
    typed = {row.name: row.value for row in sheet.rows if not row.switch}
    current = judged(sheet.tuning.request, sheet.target, typed)
    assert current.evaluation.costs.to_dict() == pytest.approx(
        sheet.tuning.costs.to_dict(), rel=1e-7
    )
    assert (current.rows, current.notes) == (sheet.rows, ())
    assert all(name in sheet.equation for name in typed)


@pytest.mark.parametrize(("gain", "warning"), [(3.3, "fragile"), (9, "unstable")])
def test_a_current_tuning_that_is_at_risk(gain, warning):
    target = Target(find_block("deltav"), "s")
    (said,) = judged(Request(BOOK), target, {"GAIN": gain, "RESET": 12}).notes
    assert warning in said


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"KP": 1}, "KI"),
        ({"KP": 1, "KI": 0}, "KI"),
        ({"KP": -1, "KI": 1}, "KP"),
        ({"KP": 1, "KI": -1}, "KI"),
        ({"Kp": 1}, "Kp"),
    ],
)
def test_a_bad_current_field_is_named(values, field):
    with pytest.raises(InputError) as caught:
        judged(Request(BOOK), Target(find_block("logix-pid-independent"), "s"), values)
    assert caught.value.field == field


def test_coarse_fields_still_hold_the_limit():
    for T in (3, 8, 20):
        plant = Plant(0.02, T, 0.3, T / 3)
        sheet = tune_block(plant, OWN, 1.6, {"Jdi": 0}, time_unit="s")
        assert sheet.fields["PB"] % 1 == sheet.fields["RATE"] % 1 == 0
        assert dense_ms(plant, sheet.tuning.pid) <= 1.6


def test_a_custom_block_is_saved_and_found_again():
    path = save_block(OWN)
    assert find_block("kühler <B>1</b>") == find_block(str(path)) == OWN
    assert read_block(SAMPLES / "block-1.json") == OWN
    with pytest.raises(InputError, match="taken"):
        save_block(replace(OWN, name="DeltaV"))
    path.with_name("torn.json").write_text("{")
    blocks, (fault,) = custom_blocks()
    assert (blocks, "torn.json" in fault) == ([OWN], True)
    path.write_text(json.dumps(OWN.to_dict() | {"format": 2}))
    with pytest.raises(InputError, match="newer format"):
        read_block(path)


JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=2), inner, max_size=2)
    ),
    max_leaves=3,
)


@pytest.mark.slow
@settings(max_examples=600)
@given(st.data(), JUNK)
def test_a_damaged_block_is_a_block_or_a_refusal(data, junk):
    content = json.loads(json.dumps(OWN.to_dict()))
    table = data.draw(st.sampled_from([content, *content["fields"]]))
    table[data.draw(st.sampled_from([*table, "high", "other"]))] = junk
    with contextlib.suppress(InputError):
        block = Block.from_dict(content)
        assert Block.from_dict(json.loads(json.dumps(block.to_dict()))) == block
