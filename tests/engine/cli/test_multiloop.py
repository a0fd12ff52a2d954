import csv
import json

import pytest

from engine.blocks.library import shipped_blocks
from engine.methods.multiloop.reading import MatrixFile
from tests.support.matrices import THREE, WOOD_BERRY, dense_peaks, matrix_of

QUICK = "multiloop --evaluations 300"


@pytest.fixture
def saved(tmp_path):
    def save(matrix=WOOD_BERRY, unit=""):
        (path := tmp_path / "plant.json").write_text(MatrixFile(matrix, unit).text())
        return path

    return save


@pytest.mark.slow
def test_the_json(moot, saved):
    answer = moot("multiloop --json", saved()).json
    assert len(answer["front"]) >= 153
    assert set(answer["front"][0]) == {"Kp", "Ti", "Ms", "Mp", "Lcm"}
    assert answer["blt"]["Kp"] == pytest.approx([0.375, -0.075], abs=5e-4)
    assert (answer["seed"], answer["evaluations"], answer["notes"]) == (0, 6000, [])
    pick = answer["pick"]
    assert (pick["rule"], pick["Kp"]) == ("2", answer["front"][answer["picks"]["2"]]["Kp"])
    assert [step["setpoints"] for step in pick["steps"]] == [[1, 0], [0, 1], [1, 1]]


def test_a_pick_or_a_row_of_the_saved_front_is_taken(moot, saved, tmp_path):
    answer = moot(f"{QUICK} --json --point 5 -o", tmp_path / "front.csv", saved(THREE)).json
    rows = list(csv.DictReader((tmp_path / "front.csv").read_text().splitlines()))
    assert len(rows) == len(answer["front"])
    assert float(rows[4]["Ti 3"]) == pytest.approx(answer["pick"]["Ti"][2])
    assert answer["pick"]["index"] == 4
    answer = moot(f"{QUICK} --json --pick blt", saved()).json
    assert answer["pick"]["Kp"] == answer["blt"]["Kp"]


def test_each_loop_has_its_own_spans_and_is_judged_as_rounded(moot, saved):
    words = f"{QUICK} --json --block deltav --out-span 50 --pv-span"
    answer = moot(words, "200 10", saved(unit="min")).json
    first, second = (block["fields"] for block in answer["blocks"])
    Kp = [first["GAIN"] * 50 / 200, -second["GAIN"] * 50 / 10]
    Ti = [first["RESET"] / 60, second["RESET"] / 60]
    assert Kp == pytest.approx(answer["front"][0]["Kp"], rel=1e-3)
    assert Kp != pytest.approx(answer["front"][0]["Kp"], rel=1e-7)
    assert (*Kp, *Ti) == pytest.approx((*answer["pick"]["Kp"], *answer["pick"]["Ti"]), rel=1e-12)
    assert answer["pick"]["Lcm"] == pytest.approx(dense_peaks(WOOD_BERRY, Kp, Ti)[2], abs=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("block", [block.name for block in shipped_blocks()])
def test_every_block_takes_the_loops(moot, saved, block):
    answer = moot(f"multiloop --evaluations 100 --json --block {block}", saved(THREE, "min")).json
    assert len(answer["blocks"]) == 3
    assert answer["pick"]["Kp"] == pytest.approx(answer["front"][0]["Kp"], rel=0.05)
    assert answer["pick"]["Ti"] == pytest.approx(answer["front"][0]["Ti"], rel=0.05)


def test_rounding_past_a_limit_is_noted(moot, saved):
    notes = moot(f"{QUICK} --json --pick blt --ms 1.3 --block standard", saved()).json["notes"]
    assert any("As the block rounds it, this tuning is outside" in note for note in notes)


@pytest.mark.parametrize("suffix", ["html", "txt", "csv", "json"])
def test_the_report_has_the_settings(moot, saved, tmp_path, suffix):
    path = tmp_path / f"report.{suffix}"
    run = moot(f"{QUICK} --pick blt --tag C-101 --report", path, saved())
    for text in (run.out, path.read_text()):
        assert "C-101" in text
        assert "0.37502" in text


def test_impossible_limits_exit_with_3(moot, saved):
    run = moot("multiloop --evaluations 1500 --min-ms 1,95 --lcm 0.5 --json", saved())
    assert run.status == 3
    assert run.json["relax"]["min_Ms"] < 1.95
    assert not run.json["blt"]["feasible"]
    run = moot("multiloop --evaluations 1500 --min-ms 1,95 --lcm 0.5", saved())
    assert (run.status, run.out) == (3, "")
    assert "Use --min-ms" in run.err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--pick 3", "pick must be one of"),
        ("--pick 1 --point 2", "give one of them"),
        ("--point 9999", "point must be from 1"),
        ("--ms 1.15", "must be below"),
        ("--time-unit s", "the file's times are read in min"),
        ("--block deltav --pv-span 100,50", "needs numbers apart by spaces"),
        ("--pv-span 100", "needs a --block"),
        ("-o {}", "it is the input"),
    ],
)
def test_bad_options_get_one_message(moot, saved, flags, words):
    path = saved(unit="min")
    run = moot(QUICK, *(word.format(path) for word in flags.split()), path)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert words in run.err


def test_bad_matrices_get_one_message(moot, saved, tmp_path):
    def message(path):
        run = moot("multiloop --json", path)
        assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
        return run.err

    assert "wrongly paired" in message(saved(WOOD_BERRY.paired((1, 0))))
    assert "singular" in message(saved(matrix_of([[(1, 5, 1)] * 2] * 2)))
    (wide := tmp_path / "wide.json").write_text(json.dumps({"G": THREE.to_dict()["G"][:2]}))
    assert "not square" in message(wide)
    assert "cannot be read" in message(tmp_path / "absent.json")
