"""`moot tune` from a trend, and for a block."""

import json

import pytest

from engine import Plant, identify_file, tune, tune_block
from tests.support.oracles import dense_ms
from tests.support.reference import TESTS

BOOK = "-K 0.6 -T 10 -a 0.2 -L 5"
CLEAN = TESTS / "trends" / "made" / "clean.csv"
MEASURED = TESTS.parent.parent / "shared" / "trends" / "measured"


@pytest.mark.slow
def test_a_trend_is_identified_and_then_tuned(moot):
    found = moot("tune --ms 1.4 --pi --json --data", CLEAN).json
    model = identify_file(CLEAN)
    assert found["plant"] == found["identification"]["plant"] == model.plant.to_dict()
    assert found["pid"] == tune(model.plant, 1.4, controller="pi").pid.to_dict()
    assert found["noise"]["measurement"] == model.noise
    assert dense_ms(Plant(1.8, 120, 0.3, 25), tune(model.plant, 1.4).pid) < 1.5
    assert "Least squares" in moot("tune --data", CLEAN).out


@pytest.mark.slow
@pytest.mark.skipif(not MEASURED.is_dir(), reason="the measured trends are not distributed")
def test_each_measured_trend_leads_to_a_calm_tuning(moot):
    for name, case in json.loads((MEASURED / "expected.json").read_text()).items():
        words = ["--data", MEASURED / name, "--input", case["input"], "--output", case["output"]]
        words += ["--time", case["time"]] if case["time"] else ["--sample-time", 0.1]
        words += ["--input-before", 0] if case["input_before_first_row"] == 0 else []
        found = moot("tune --json", *words).json
        if caps := found["noise"]["max_kp"]:
            assert any("too nervous" in note for note in found["notes"])
            found = moot(f"tune --json --pi --max-kp {caps['pi']}", *words).json
        assert (found["costs"]["Ms"] <= 1.6, found["noise"]["max_kp"]) == (True, None), name


def test_typed_noise(moot):
    assert "too nervous" in moot(f"tune {BOOK} --noise 0,2 --scan 0.1").out


def test_a_block(moot):
    words = f"tune {BOOK} --block deltav --time-unit min --pv-span 200 --out-span 100 --scan 0.1"
    found = moot(f"{words} --json").json
    options = {"time_unit": "min", "pv_span": 200, "out_span": 100, "scan": 0.1}
    assert found == tune_block(Plant(0.6, 10, 0.2, 5), "deltav", **options).to_dict()
    assert found["block"]["costs"] == found["costs"]
    assert all(part in moot(words).out for part in ("RESET", "Direct Acting off", "free optimum"))
    assert moot(f"{words} --jdi 0.01 --jr 0.02 --json").status == 3


def test_the_current_tuning(moot):
    words = f"tune {BOOK} --block yokogawa-centum --time-unit s --current"
    found = moot(words, "P=12,5 I=10", "--json").json
    assert (found["current"]["stable"], found["current"]["fields"]["D"]) == (False, 0)
    assert "current-unstable" in [message["code"] for message in found["messages"]]
    assert "Field Current New" in " ".join(moot(words, "P=100 I=10 D=1").out.split())


def test_a_trend_with_clock_times_needs_no_time_unit(moot):
    words = "tune --block deltav --json --data", TESTS / "trends" / "made" / "logix_trend.csv"
    assert moot(*words).json["block"]["time_unit"] == "s"
    assert "read in s" in moot(*words, "--time-unit", "min").err


def test_the_blocks_are_listed(moot):
    assert len(moot("blocks --json").json["blocks"]) >= 16
    assert "GAIN RESET RATE" in moot("blocks").out


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (f"{BOOK} --block deltav", "--time-unit"),
        (f"{BOOK} --block nothing", "honeywell-interactive"),
        (f"{BOOK} --pv-span 10", "--block"),
        (f"{BOOK} --noise 1", "--scan"),
        (f"{BOOK} --output PV", "--data"),
        (f"{BOOK} --data file.csv", "--data"),
        (f"{BOOK} --block matlab --current Kp", "NAME=NUMBER"),
        (f"{BOOK} --block matlab --current Kp=1;Ti=x", "Ti must be"),
    ],
)
def test_bad_input(moot, words, named):
    run = moot(f"tune {words}")
    assert (run.status, run.out, named in run.err) == (2, "", True)


def test_a_tuning_in_service_is_judged_with_the_dead_time_as_given(moot):
    plant = ["-K", "1", "-T", "3600", "-L", "2", "--json"]
    true = moot("evaluate", *plant, "--kp", "900", "--ti", "16").json["costs"]
    tuned = moot("tune", *plant, "--block", "standard", "--current", "Kp=900 Ti=16").json
    compared = moot("compare", *plant, "--kp", "900", "--ti", "16").json
    assert tuned["current"]["costs"] == compared["rows"][1]["costs"] == true
    assert all("as given" in " ".join(content["notes"]) for content in (tuned, compared))
