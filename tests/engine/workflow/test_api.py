"""Python does all that the commands do."""

import inspect
import json
from dataclasses import replace

import control
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine import InputError, Loop, Noise, Pid, Plant, TransferFunction
from tests.support.oracles import dense_ms
from tests.support.reference import TESTS
from tests.support.trends import inverse_response

BOOK, WORDS = Plant(0.6, 10, 0.2, 5), "-K 0.6 -T 10 -a 0.2 -L 5"
CLEAN, MATRIX = TESTS / "trends" / "made" / "clean.csv", TESTS / "samples" / "matrix-1.json"
DELTAV = {"block": "deltav", "time_unit": "min", "pv_span": 80, "out_span": 100}
CALLS = {
    f"tune --data {CLEAN} --pi": lambda: engine.tune(engine.identify_file(CLEAN), controller="pi"),
    f"tune --data {CLEAN} --block matlab": lambda: engine.tune_block(
        engine.identify_file(CLEAN), "matlab"
    ),
    f"compare {WORDS} --kp 1 --ti 9": lambda: engine.compare_rules(BOOK, Pid(1, 9)),
    f"goal {WORDS} --block deltav --time-unit min --pv-span 80 --out-span 100 --phase 60;40": (
        lambda: engine.tune_goal(
            Loop(BOOK, **DELTAV), engine.Goals({"phase": engine.GoalLevels(60, 40)})
        )
    ),
    f"fopid {WORDS} --ms range": lambda: engine.tune_fopid(BOOK, "range"),
    f"multiloop {MATRIX} --evaluations 300 --point 2": (
        lambda: engine.tune_multiloop(MATRIX, evaluations=300, point=2)
    ),
    "simulate --process van-de-vusse --kp 3 --ti 1 --load-step 1": (
        lambda: engine.simulate_process("van-de-vusse", Pid(3, 1), load_step=1)
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("words", CALLS, ids=lambda words: words.split()[0])
def test_a_result_has_the_commands_json(moot, words):
    ours, theirs = json.loads(json.dumps(CALLS[words]().to_dict())), moot(f"{words} --json").json
    for content in (ours, theirs):  # a remedy's words differ
        del content["notes"]
        content["messages"] = [message["code"] for message in content["messages"]]
    assert ours == theirs


def test_the_other_commands(moot, tmp_path):
    assert [b["name"] for b in moot("blocks --json").json["blocks"]] == [
        b.name for b in engine.list_blocks()
    ]
    built = engine.build_database(
        tmp_path / "db.h5", a="0", delay_ratio="1", ms="2", subproblems=20
    )
    assert built["checksum"] == engine.database_info(tmp_path / "db.h5")["checksum"]
    assert engine.verify_database(tmp_path / "db.h5")["ok"]
    (tmp_path / "bump.csv").write_text(engine.bump_process("van-de-vusse"))
    assert engine.identify_file(tmp_path / "bump.csv").fit_percent > 90


def test_the_tuning_of_a_trend_is_checked_on_its_other_models(tmp_path):
    tuned = engine.tune(engine.identify_file(inverse_response(tmp_path / "bump.csv")))
    true = TransferFunction([-60, 1], [320, 48, 1], 2)
    assert not engine.evaluate(true, tuned.pid).stable
    assert (tuned.notes[0].code, tuned.notes[0].level) == ("unstable-on-rival-model", "danger")


def test_python_control_goes_in_and_comes_out():
    system = control.tf([2], [6, 11, 6, 1])
    tuned = engine.tune_loop(Loop(system, 1.5, block="matlab"))
    margin = control.stability_margins(tuned.to_control() * system)[2]
    assert 1 / margin == pytest.approx(tuned.costs.Ms, rel=1e-4)
    assert dense_ms(tuned.plant, tuned.pid) <= 1.5001


@pytest.mark.parametrize("name", engine.__all__)
def test_every_public_name_has_a_whole_docstring(name):
    member = getattr(engine, name)
    text = inspect.getdoc(member)
    assert "\n---" in text
    if inspect.isfunction(member):
        assert "Returns\n" in text or inspect.signature(member).return_annotation is None
        assert [p for p in inspect.signature(member).parameters if p not in text] == []


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"pv_span": 9}, "block"),
        ({"weight": 0}, "block"),
        ({"noise": 0.1}, "noise"),
        ({"time_unit": "weeks"}, "time_unit"),
        ({"block": "deltav"}, "time_unit"),
        ({"current": {"GAIN": 1}}, "GAIN"),
        ({"current": {"Kp": 1, "Ti": "9"}}, "Ti"),
        ({"current": "Kp=1"}, "current"),
        ({"current_weight": 0}, "current"),
        ({"tag": 101}, "tag"),
    ],
)
def test_a_loop_checks_itself(options, field):
    with pytest.raises(InputError) as caught:
        Loop(BOOK, **options)
    assert caught.value.field == field


def test_a_method_names_what_it_does_not_use():
    loop = Loop(BOOK, 1.4, {"Jr": 0}, max_kp=1, current={"Kp": 1, "Ti": 9})
    assert {n.field for n in engine.tune_goal(loop).notes} >= {"ms", "limits", "max_kp", "current"}
    assert "ms" not in {
        n.field for n in engine.tune_fopid(loop).notes if n.code == "option-not-used"
    }


def test_a_report_of_each_kind_of_result(tmp_path):
    for tuned in (engine.tune(BOOK), engine.tune_goal(BOOK), engine.tune_fopid(BOOK)):
        engine.save_report(tmp_path / "report.json", tuned, tag="TIC-1")
        saved = json.loads((tmp_path / "report.json").read_text())
        assert (saved["tag"], saved["costs"]) == ("TIC-1", tuned.to_dict()["costs"])
    with pytest.raises(InputError, match="result of a tuning"):
        engine.save_report(tmp_path / "report.json", BOOK)


sizes = st.floats(0.2, 5)
shares = st.floats(0, 1)
plants = st.one_of(
    st.builds(Plant, sizes, sizes, shares, sizes),
    st.builds(Plant, sizes, sizes, L=sizes, integrating=st.just(True)),
    st.builds(lambda z, L: TransferFunction([-z, 1], [6, 5, 1], L), sizes, sizes),
)


@pytest.mark.slow
@settings(max_examples=60)
@given(plants, st.sampled_from(engine.list_blocks()), st.data())
def test_a_loop_comes_back_from_its_file(tmp_path_factory, plant, block, data):
    weights = st.none() | (st.sampled_from(block.weights) if block.weights else shares)
    needed = [field.name for field in block.fields if field.role in ("gain", "integral")]
    loop = Loop(
        plant,
        data.draw(st.floats(1.1, 10)),
        data.draw(st.dictionaries(st.sampled_from(["Jdi", "Jdo", "Jr"]), shares)),
        block=block,
        time_unit="min",
        scan=data.draw(sizes),
        noise=data.draw(st.none() | sizes),
        pv_span=data.draw(st.none() | sizes),
        weight=data.draw(weights),
        current={name: data.draw(sizes) for name in needed},
        current_weight=data.draw(weights),
        tag=data.draw(st.text(max_size=5)),
    )
    path = tmp_path_factory.getbasetemp() / "loop.moot"
    engine.save_loop(path, loop)
    back = engine.load_loop(path)
    assert (back.request, back.target, back.tag) == (loop.request, loop.target, loop.tag)
    assert vars(back.in_service.pid) == pytest.approx(vars(loop.in_service.pid), abs=1e-15)


@pytest.mark.parametrize("fitted", [True, False])
def test_a_noise_with_its_own_sample_time_comes_back(tmp_path, fitted):
    loop = Loop(engine.identify_file(CLEAN) if fitted else BOOK, noise=Noise(0.123456, 7, 3))
    engine.save_loop(tmp_path / "a.moot", loop)
    assert engine.load_loop(tmp_path / "a.moot").request == loop.request


def test_any_one_value_of_a_loaded_loop_can_be_replaced(tmp_path):
    found = engine.identify_file(inverse_response(tmp_path / "bump.csv"))
    stated = Loop(found, block="deltav", current={"GAIN": 1, "RESET": 50})
    engine.save_loop(tmp_path / "a.moot", stated)
    loaded, other = engine.load_loop(tmp_path / "a.moot"), engine.identify_file(CLEAN)
    for change in ({"current": None}, {"limits": {"Jr": 0}}, {"plant": other, "time_unit": "s"}):
        assert replace(loaded, **change).request == replace(stated, **change).request
    relabelled = engine.tune_loop(replace(loaded, time_unit="min"))
    assert ("time-unit-changed", "danger") in {(n.code, n.level) for n in relabelled.notes}


def test_a_loop_keeps_its_own_mappings():
    limits, current = {"Jr": 0.2}, {"Kp": 1, "Ti": 8}
    loop = Loop(BOOK, limits=limits, current=current)
    limits["Jr"], current["Kp"] = 0.9, 2
    again = replace(loop, tag="x")
    assert (again.request, again.in_service) == (loop.request, loop.in_service)


def test_nothing_is_saved_over_the_trend(tmp_path):
    trend = inverse_response(tmp_path / "bump.csv")
    data, sheet = trend.read_bytes(), engine.tune_block(engine.identify_file(trend), "matlab")
    for save, what in ((engine.save_report, sheet), (engine.save_loop, sheet.tuning.loop)):
        with pytest.raises(InputError):
            save(trend, what)
    assert trend.read_bytes() == data
    (tmp_path / "reports").mkdir()
    for _ in range(2):
        engine.save_report(tmp_path / "reports" / "bump.csv", sheet)
    assert "MATLAB" in (tmp_path / "reports" / "bump.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda: engine.save_loop("x.moot", BOOK), "loop"),
        (lambda: engine.save_loop(Loop(BOOK), "x.moot"), "file"),
        (lambda: engine.load_loop(None), "file"),
        (lambda: engine.tune_loop(BOOK), "loop"),
        (lambda: Loop(BOOK, notes="my notes"), "notes"),
        (lambda: engine.save_report("x.html", engine.tune(BOOK), tag=101), "tag"),
        (lambda: engine.compare_rules(BOOK, (1, 8)), "pid"),
        (lambda: engine.tune_goal(BOOK, {"phase": (60, 40)}), "goals"),
        (lambda: engine.tune_batch([{"K": 1}]), "file"),
        (lambda: engine.tune_multiloop(None), "matrix"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_named(call, field):
    with pytest.raises(InputError) as caught:
        call()
    assert caught.value.field == field
