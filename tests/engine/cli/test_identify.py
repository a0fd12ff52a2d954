import dataclasses
import re

import numpy as np
import pytest

from engine import Plant
from engine.reading import ReadOptions
from tests.engine.identify.bench import open_loop, steps
from tests.engine.identify.example import PATH, PLANT


def test_the_json_has_the_documented_keys(moot):
    run = moot("identify --json", PATH)
    assert (run.status, run.err, run.json["model"]) == (0, "", "second-order")
    assert run.json["plant"] == pytest.approx(PLANT.to_dict(), rel=0.03)
    assert run.json["fit_percent"] == max(c["fit_percent"] for c in run.json["candidates"])
    assert run.json["columns"] == {"time": "Time", "input": "TIC101.OUT", "output": "TIC101.PV"}
    assert isinstance(run.json["notes"], list)


def test_the_table_marks_the_chosen_model(moot):
    out = moot("identify --model first-order", PATH).out
    assert re.search(r"first-order +0\.85\d+ .* chosen\n", out)
    assert "The second-order model fits much better" in out


def test_an_integrating_plant_has_no_ratio(moot):
    plant = moot("identify --json --model integrating", PATH).json["plant"]
    assert (set(plant), plant["integrating"]) == ({"K", "T", "L", "integrating"}, True)


def test_the_method_and_the_range(moot):
    found = moot("identify --json --method 123c --start 600,5 --end 1.2e3", PATH).json
    assert (found["method"], found["range"]) == ("123c", {"start": 602, "end": 1200})
    assert found["plant"]["K"] == pytest.approx(PLANT.K, rel=0.03)


def test_numbered_columns_with_no_times_and_a_step_at_the_first_row(moot, tmp_path):
    trend = open_loop(Plant(-2, 10, 0, 3), steps(300, (0, 5)), 0.5, before=-5)
    np.savetxt(path := tmp_path / "rows.txt", np.column_stack([trend.output, trend.input]))
    words = "identify --json --input 2 --output 1 --sample-time 0,5 --separator space"
    assert "--input-before" in moot(words, path).err
    plant = moot(f"{words} --input-before -5", path).json["plant"]
    assert plant == pytest.approx({"K": -2, "T": 10, "a": 0, "L": 3}, rel=0.03)


def test_every_reading_option_is_a_flag(moot):
    usage = moot("identify --help").out
    for option in dataclasses.fields(ReadOptions):
        assert f"--{option.name.replace('_', '-')}" in usage


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("--start 1300", "does not move"),
        ("--start soon", "start must be a number"),
        ("--model cubic", "model must be one of"),
        ("--output Level", "Level"),
        ("--decimal x", "--decimal must be"),
        ("--method 123c --end 200", "settled step"),
    ],
)
def test_a_refusal_is_one_line_and_status_2(moot, words, reason):
    run = moot(f"identify --json {words}", PATH)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert reason in run.err


def test_a_missing_file(moot, tmp_path):
    run = moot("identify", tmp_path / "absent.csv")
    assert run.status == 2
    assert "absent.csv" in run.err
