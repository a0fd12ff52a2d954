"""`moot tune --loop` and `--save`."""

import json

import pytest

from engine.workflow.loop_file import open_form, save_form
from tests.support.reference import TESTS
from tests.support.trends import inverse_response

SAMPLE = TESTS / "moot_gui" / "samples" / "loop-1.moot"
BOOK = "-K 0.6 -T 10 -a 0.2 -L 5"


def codes(content):
    return [message["code"] for message in content["messages"]]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "loop.moot"


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        BOOK,
        f"{BOOK} --ms 1.73 --jdi 0.3 --jdo 0.6 --jr 0 --scan 0,2 --max-kp 2 --noise 0.1",
        f"{BOOK} --pick nash --jdo 1 --pi --time-unit h",
        "-K -0.01 -L 5 --integrating --block yokogawa-centum --time-unit s --weight 0",
        f"{BOOK} --block deltav --time-unit min --weight 0.3 --pv-span 80 --current GAIN=1;RESET=9",
        f"{BOOK} --block simple-pid --time-unit s --scan 1 --weight 0 --current Kp=1;Ki=0.1",
        f"{BOOK} --current Kp=1;Ti=9",
        "--num 1 --den 30;13;1",
    ],
)
def test_a_saved_loop_gives_the_same_answer(moot, path, words):
    first = moot(f"tune --json {words} --save", path).json
    assert moot("tune --json --loop", path).json == first == moot(f"tune --json {words}").json


@pytest.mark.slow
@pytest.mark.parametrize(
    ("saved", "override", "same_as"),
    [
        (f"{BOOK} --ms 2 --pi", "--ms 1.4 --pid -L 4", "-K 0.6 -T 10 -a 0.2 -L 4 --ms 1.4"),
        (f"{BOOK} --jdi 0 --jr 0.3", "--jr 0.6", f"{BOOK} --jdi 0 --jr 0.6"),
        (f"{BOOK} --jdi 0 --jr 0.3", "--pick nash", f"{BOOK} --pick nash"),
        (f"{BOOK} --pick nash", "--jr 0", f"{BOOK} --jr 0"),
        (BOOK, "--num 2 --den 9;1", "--num 2 --den 9;1 -L 5"),
        (f"{BOOK} --block matlab --pv-span 9", "--block none", BOOK),
        (
            f"{BOOK} --scan 1 --max-kp 1 --noise 1 --block matlab --weight 0 --current Kp=1;Ti=9",
            "--scan none --max-kp none --noise none --weight none --current none",
            f"{BOOK} --block matlab",
        ),
        *(
            (
                f"{BOOK} {block} --current {today}",
                f"--current {today}",
                f"{BOOK} {block} --current {today}",
            )
            for block, today in (
                ("--block deltav --time-unit s --weight 0", "GAIN=1;RESET=9"),
                ("--block yokogawa-centum --time-unit s --weight 0", "P=100;I=9"),
            )
        ),
        (BOOK, "--integrating", "-K 0.6 -T 10 -L 5 --integrating"),
        ("-K 1 -T 4 -L 2 --integrating", "--no-integrating", "-K 1 -T 4 -L 2"),
        (f"{BOOK} --block matlab --weight 0.5", "--block series", f"{BOOK} --block series"),
    ],
)
def test_options_override_the_file(moot, path, saved, override, same_as):
    moot(f"tune {saved} --save", path)
    before = path.read_bytes()
    assert moot(f"tune --json {override} --loop", path).json == moot(f"tune --json {same_as}").json
    assert path.read_bytes() == before


def test_another_plant_leaves_the_trends_notes_behind(moot, path, tmp_path):
    moot("tune --data", inverse_response(tmp_path / "bump.csv"), "--save", path)
    assert "unstable-on-rival-model" in codes(moot("tune --json --loop", path).json)
    assert codes(moot("tune --json -K 3 --loop", path).json) == ["trend-model-replaced"]
    assert codes(moot("tune --json --time-unit min --loop", path).json).count("time-unit-changed")


def test_a_unit_of_time_that_was_never_given_is_not_guessed(moot, path):
    moot(f"tune {BOOK} --save", path)
    run = moot("tune --block deltav --loop", path)
    assert (run.status, "--time-unit" in run.err) == (2, True)
    found = moot("tune --json --block deltav --time-unit min --loop", path).json
    assert found["block"]["fields"]["RESET"] == pytest.approx(60 * found["pid"]["Ti"])


def test_saving_again_keeps_what_only_the_window_enters(moot, path):
    path.write_bytes(SAMPLE.read_bytes())
    assert moot("tune --ms 2 --tag TIC-9 --loop", path, "--save", path).status == 0
    old, new = (json.loads(each.read_text()) for each in (SAMPLE, path))
    assert new["inputs"] == old["inputs"] | {"ms_level": 2, "tag": "TIC-9"}
    assert new["trend"] == old["trend"]


def test_the_report_has_the_files_tag_remarks_and_fit(moot, tmp_path):
    moot("tune --loop", SAMPLE, "--report", tmp_path / "report.txt")
    text = (tmp_path / "report.txt").read_text("utf-8")
    assert all(x in text for x in ("TIC-101", "Retuned after the valve", "a heat exchanger"))


def test_a_current_tuning_that_cannot_be_used_is_named(moot, path):
    others = [
        moot(f"tune --json --block {name} --loop", SAMPLE).json for name in ("deltav", "none")
    ]
    save_form(path, open_form(SAMPLE).with_current({"P": "12"}))
    for content in (*others, moot("tune --json --loop", path).json):
        assert ("current" in content, "current-not-judged" in codes(content)) == (False, True)


def test_a_bad_field_of_the_file_is_refused_unless_it_is_overridden(moot, path):
    content = {"format": "mootuning-loop", "format_version": 1}
    path.write_text(
        json.dumps(content | {"inputs": {"K": "1", "T": "x", "L": "2", "time_unit": "s"}})
    )
    assert "T must be a number" in moot("tune --loop", path).err
    assert moot("tune -T 9 --loop", path).status == 0


def test_nothing_is_overwritten_or_saved_in_vain(moot, path, tmp_path):
    trend = inverse_response(tmp_path / "bump.csv")
    data, report = trend.read_bytes(), tmp_path / "loop.json"
    report.write_bytes(SAMPLE.read_bytes())
    assert moot("tune --data", trend, "--save", trend).status == 2
    assert moot(f"tune {BOOK} --save", trend).status == 2
    assert moot("tune --loop", report, "--report", report).status == 2
    assert moot(f"tune {BOOK} --report", report, "--save", report).status == 2
    assert moot(f"tune {BOOK} --no-polish --save", path).status == 2
    assert moot(f"tune {BOOK} --jdi 0.01 --jr 0.02 --save", path).status == 3
    assert "not a loop file" in moot("tune --loop", trend).err
    assert (trend.read_bytes(), report.read_bytes()) == (data, SAMPLE.read_bytes())
    assert not path.exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("block", "in_minutes", "in_seconds"),
    [
        ("standard", "Kp=0.2 Ti=2 Td=0.1", "Kp=0.2 Ti=120 Td=6"),
        ("parallel", "Kp=0.2 Ki=0.6 Kd=0.01", "Kp=0.2 Ki=0.01 Kd=0.6"),
    ],
)
def test_the_controllers_times_follow_a_trend_in_another_unit(
    moot, path, tmp_path, block, in_minutes, in_seconds
):
    trend = inverse_response(tmp_path / "bump.csv")
    moot(
        f"tune {BOOK} --time-unit min --scan 0.05 --block {block} --save",
        path,
        "--current",
        in_minutes,
    )
    direct = moot(
        f"tune --json --scan 3 --block {block} --data", trend, "--current", in_seconds
    ).json
    assert moot("tune --json --loop", path, "--data", trend).json == direct


def test_a_scan_with_no_unit_is_not_converted(moot, path, tmp_path):
    moot(f"tune {BOOK} --scan 2 --save", path)
    trend = inverse_response(tmp_path / "bump.csv", "Time [min]")
    assert moot("tune --json --loop", path, "--data", trend).json["scan"] == 2
