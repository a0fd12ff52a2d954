import csv

import pytest

from engine import Pid, Plant, evaluate, tune

BOOK = "-K 0.6 -T 10 -a 0.2 -L 5"


def test_tune_prints_what_python_returns(moot):
    run = moot(f"tune {BOOK} --ms 2 --jdi 0 --jr 0.2 --json")
    assert (run.status, run.err) == (0, "")
    assert run.json == tune(Plant(0.6, 10, 0.2, 5), 2, {"Jdi": 0, "Jr": 0.2}).to_dict()
    assert {"plant", "pid", "costs", "main", "best", "worst", "degradation", "notes"} < {*run.json}
    assert run.json["source"] == "database"
    assert (run.json["costs"]["Jdi"], run.json["costs"]["Jr"]) == pytest.approx(
        (4.6, 11.09), abs=0.01
    )


def test_tune_as_a_table(moot):
    out = moot(f"tune {BOOK} --ms 2 --jdi 0 --jr 0.2").out
    assert all(part in out for part in ("Kp     2.867", "4.598", "11.09", "from the database"))


def test_the_options_of_tune(moot):
    assert moot(f"tune {BOOK} --pi --json").json["pid"]["Td"] == 0
    assert moot(f"tune {BOOK} --json").json["pick"] == "balanced"
    assert [*moot(f"tune {BOOK} --pick nash --jdo 1 --json").json["best"]] == ["Jdi", "Jdo", "Jr"]
    blend = moot("tune -K 1 -T 1 -a 0.25 -L 0.55 --ms 1.7 --no-polish --json").json
    assert (blend["polished"], blend["costs"]["Ms"] <= 1.7) == (False, True)


@pytest.mark.parametrize("gain", ["-K -0,6", "-K -6e-1", "-K -.6", "-K-0.6", "-K −0.6"])
def test_negative_numbers_in_any_notation(moot, gain):
    assert moot(f"tune {gain} -T 10 -L 5 --ms 1,8 --json").json["plant"]["K"] == -0.6


def test_a_comma_that_might_separate_thousands_is_pointed_out(moot):
    assert "read as 1.2:" in moot("tune -K 1 -T 1,200 -L 1").err


def test_impossible_limits(moot):
    run = moot(f"tune {BOOK} --ms 2 --jdi 0.1 --jr 0.2 --json")
    assert (run.status, [*run.json], [*run.json["relax"]]) == (3, ["error", "relax"], ["Jdi"])
    run = moot(f"tune {BOOK} --ms 2 --jdi 0.1 --jr 0.2")
    assert (run.status, run.out) == (3, "")
    assert moot(f"tune {BOOK} --ms 2 --jr 0.2 {run.err.split('Use ')[1]}").status == 0


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("tune -K 0 -T 1 -L 1", "K"),
        ("tune -K 1 -T -1 -L 1", "T"),
        ("tune -K 1 -T 1 -L nan", "L"),
        ("tune -K 1 -T 1 -L 101", "L"),
        ("tune -K 1 -T 1", "L"),
        ("tune -K 1 -T 1 -a slow -L 1", "a"),
        ("tune --num 1 -L 1", "den"),
        ("tune --num 1 --den 1;-1 -L 1", "den"),
        ("tune -K 1 --num 1 --den 1;1 -L 1", "--num"),
        ("tune -K 1 -T 1 -a 1 -L 1 --integrating", "a"),
        (f"tune {BOOK} --scan -1", "scan"),
        (f"tune {BOOK} --max-kp 0", "max_kp"),
        (f"tune {BOOK} --ms 11", "Ms"),
        (f"tune {BOOK} --jdo 2", "Jdo"),
        (f"tune {BOOK} --pick any", "pick"),
        (f"tune {BOOK} --fast", "--fast"),
        (f"evaluate {BOOK} --kp 1", "Ti"),
        (f"evaluate {BOOK} --kp 1 --ti 1 --td -1", "Td"),
        (f"front {BOOK} --method nsga", "method"),
        (f"front {BOOK} -o no/such/folder.csv", "folder.csv"),
        ("db build --ms 1", "Ms"),
        ("db build -a 0:1:0", "a"),
        ("db build -a 0:1:0.001 --delay-ratio 1:99:0.1", "grid"),
        ("db info absent.h5", "absent.h5"),
    ],
)
def test_bad_input_gets_one_line_that_names_it(moot, words, named):
    run = moot(f"{words} --json")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert f"{named} " in run.err or f"{named}\n" in run.err


def test_evaluate(moot):
    found = moot(f"evaluate {BOOK} --kp 2.9 --ti 13 --td 2.5 --beta 0.8 --alpha 0.2 --json").json
    assert found == evaluate(Plant(0.6, 10, 0.2, 5), Pid(2.9, 13, 2.5, 0.8, 0.2)).to_dict()
    assert {"gain", "phase", "delay"} < {*found["margins"]}
    assert min(found[key] for key in ("overshoot", "settling_time", "total_variation")) > 0


def test_an_unstable_loop_is_an_answer(moot):
    run = moot(f"evaluate {BOOK} --kp -1 --ti 13 --json")
    assert (run.status, run.json["stable"], run.json["costs"]) == (0, False, None)
    assert "sign" in moot(f"evaluate {BOOK} --kp -1 --ti 13").out


def test_front(moot, tmp_path):
    found = moot(f"front {BOOK} --ms 2 --json -o", tmp_path / "front.csv").json
    with (tmp_path / "front.csv").open() as file:
        saved = [{key: float(x) for key, x in row.items()} for row in csv.DictReader(file)]
    assert (found["source"], found["points"]) == ("database", saved)
    assert moot(f"front {BOOK} --ms 2 --optimize --json").json["source"] == "optimized"
    assert "NBI on Jdi, Jr" in moot(f"front {BOOK} --method nbi --two-costs --pi").out


def test_help_and_version(moot):
    assert "evaluate" in moot("--help").out
    assert moot("--version").out.startswith("MOOTuning ")


@pytest.mark.parametrize(
    ("words", "plant"),
    [
        (
            ["-K", "0,5", "-L", "2", "--integrating"],
            {"K": 0.5, "T": 0, "L": 2, "integrating": True},
        ),
        (
            ["--num", "-1 1", "--den", "1 3 3 1", "-L", "0.5"],
            {"num": [-1, 1], "den": [1, 3, 3, 1], "L": 0.5},
        ),
    ],
)
def test_every_command_takes_every_plant(moot, words, plant):
    tuning = moot("tune --scan 0.2 --max-kp 0.4 --json", *words).json
    assert (tuning["plant"], tuning["scan"], tuning["pid"]["Kp"] <= 0.4) == (plant, 0.2, True)
    pid = " ".join(f"--{name.lower()} {value}" for name, value in tuning["pid"].items())
    assert moot(f"evaluate {pid} --scan 0.2 --json", *words).json["costs"] == tuning["costs"]
    assert moot("front --two-costs --json", *words).json["plant"] == plant
    assert "e^(-" in moot("tune", *words).out
