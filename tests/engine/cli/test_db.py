import numpy as np
import pytest

from engine import Plant, pareto_front, tune
from engine.tuning import build
from engine.tuning.database import DATABASE_VARIABLE
from pareto_db.store import SHIPPED, Database, Grid, encode

SMALL = "db build --json -a 0:0.5:0.5 --delay-ratio 3;4 --ms 1,5 --subproblems 30 --workers 1 -o"


@pytest.mark.slow
def test_the_shipped_database_is_whole(moot):
    run = moot("db verify --json")
    assert (run.status, run.json["faults"]) == (0, [])
    assert (run.json["three_cost_fronts"], run.json["two_cost_fronts"]) == (1100, 1100)
    assert run.json["settings"]["three_cost_subproblems"] >= 500
    assert run.json["bytes"] < 25e6
    assert "1.4 1.6 1.8 2 10" in moot("db info").out


def test_a_database_of_another_grid_serves(moot, tmp_path, monkeypatch):
    path = tmp_path / "own.h5"
    assert moot(SMALL, path).json["grid"] == {"a": [0, 0.5], "delay_ratio": [3, 4], "ms": [1.5]}
    assert moot("db verify", path).status == 0
    monkeypatch.setenv(DATABASE_VARIABLE, str(path))
    assert tune(Plant(1, 1, 0.2, 3.5), 1.5).source == "database"
    assert pareto_front(Plant(1, 1, 0.5, 4), 1.5).source == "database"


def test_an_interrupted_build_keeps_the_old_file_and_resumes(moot, tmp_path, monkeypatch):
    path, compute = tmp_path / "own.h5", build._compute
    path.write_text("old")

    def interrupted(node, counts):
        if node == (0.5, 4, 1.5):
            raise KeyboardInterrupt
        return compute(node, counts)

    with monkeypatch.context() as patch:
        patch.setattr(build, "_compute", interrupted)
        assert moot(SMALL, path).status == 130
    assert path.read_text() == "old"
    parts = sorted((tmp_path / "own.h5.parts").iterdir())
    parts[0].write_bytes(parts[0].read_bytes()[:-10])

    resumed = moot(SMALL, path).json
    assert (len(parts), resumed["resumed"], list(tmp_path.iterdir())) == (3, 2, [path])
    assert resumed["checksum"] == moot(SMALL, path).json["checksum"]


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda rows: rows[:0], "empty"),
        (lambda rows: rows * [9, 1, 1, 1, 1, 1, 1, 1], "unstable"),
        (lambda rows: rows * [1.01, 1, 1, 1, 1, 1, 1, 1], "over the Ms limit"),
        (lambda rows: rows * [1, 1, 1, 1, 1, 1, 0.99, 1], "not the simulator's"),
        (lambda rows: np.concatenate([rows, rows[:1]]), "dominated"),
        (lambda rows: rows * [1, np.nan, 1, 1, 1, 1, 1, 1], "Ti must be"),
    ],
)
def test_verify_finds_each_kind_of_fault(moot, tmp_path, spoil, fault):
    node, shipped = (0.2, 0.5, 2.0), Database(SHIPPED)
    fronts = {2: shipped.front(node, 2), 3: spoil(shipped.front(node, 3))}
    (tmp_path / "bad.h5").write_bytes(encode(Grid((0.2,), (0.5,), (2.0,)), {}, {node: fronts}))
    run = moot("db verify", tmp_path / "bad.h5")
    assert (run.status, fault in run.err) == (1, True)
