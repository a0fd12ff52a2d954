import csv
import json
from types import SimpleNamespace

import numpy as np
import pytest

from engine import Plant
from engine.methods.fopid.controller import Fopid
from tests.support import fractional

PLANT = "fopid -K -2 -T 10 -L 10"


def test_the_json_has_the_promised_keys(moot):
    found = moot("fopid -K 1 -T 1 -L 0,67 --ms range --json").json
    settings = {"Kp": 1.360, "Ti": 1.109, "Td": 0.189, "mu": 1.123, "lambda": 1}
    assert found["fopid"] == pytest.approx(settings, abs=5e-4)
    costs = [found["costs"][name] for name in ("Jsp", "Jld", "Ms")]
    assert costs == pytest.approx([1.02, 0.82, 1.66], rel=0.01)
    assert (found["source"], found["ms"], found["notes"]) == ("rule", "range", [])
    assert [row["name"] for row in found["comparison"]] == ["fopid", "pid"]
    assert found["rule"]["expected"] == pytest.approx({"Jsp": 0.9887, "Jld": 0.8457}, abs=1e-4)


def test_the_text_says_what_to_set_and_how_it_compares(moot):
    out = moot(f"{PLANT} --ms 2 --time-unit min").out
    for words in ("min^mu", "must rise when", "Global performance index", "Nash pick", "rad/min"):
        assert words in out


def test_the_saved_poles_and_zeros_make_the_controller(moot, tmp_path):
    found = moot(f"{PLANT} --json -o", tmp_path / "roots.csv").json
    rows = list(csv.DictReader((tmp_path / "roots.csv").read_text().splitlines()))

    def saved(name):
        (gain,), zeros, poles = (
            [
                complex(float(row["real"]), float(row["imaginary"]))
                for row in rows
                if (row["of"], row["item"]) == (name, item)
            ]
            for item in ("gain", "zero", "pole")
        )
        return SimpleNamespace(gain=gain, zeros=zeros, poles=poles)

    s, power = 1j * np.geomspace(1e-4, 100, 50), saved("s^mu")
    fopid = Fopid(*(found["fopid"][name] for name in ("Kp", "Ti", "Td", "mu")))
    built = fractional.controller_at(saved("controller"), s)
    assert built == pytest.approx(fractional.controller_at(fopid, s, power), rel=1e-7)
    assert len(power.zeros) == len(power.poles) == 8
    s = 1j * found["oustaloup"]["crossover"]
    loop = fractional.controller_at(fopid, s) * fractional.plant_at(Plant(K=-2, T=10, L=10), s)
    assert abs(loop) == pytest.approx(1, rel=1e-4)


@pytest.mark.slow
def test_optimising_saves_the_front(moot, tmp_path):
    found = moot(f"{PLANT} --ms 1.4 --optimize --json --front", tmp_path / "front.csv").json
    rows = list(csv.DictReader((tmp_path / "front.csv").read_text().splitlines()))
    assert (found["source"], len(rows)) == ("optimized", len(found["front"]))
    assert float(rows[found["chosen"]]["Jsp"]) == pytest.approx(found["costs"]["Jsp"])
    assert found["costs"]["Ms"] <= 1.4


@pytest.mark.parametrize("suffix", ["html", "csv", "txt", "json"])
def test_reports(moot, tmp_path, suffix):
    path = tmp_path / f"report.{suffix}"
    Ti = moot(f"{PLANT} --json --tag <b>TIC --report", path).json["fopid"]["Ti"]
    text = path.read_text(encoding="utf-8")
    assert f"{Ti:.10g}"[:4] in text
    assert ("&lt;b&gt;TIC" if suffix == "html" else "<b>TIC") in text
    if suffix == "json":
        assert json.loads(text)["method"] == "fopid"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-K 1 -T 1 -L 5", "it is 5. Optimise for the plant itself instead, with --optimize."),
        ("-K 1 -T 1 -L 1 --ms 1.45", "or range"),
        ("-K 1 -T 1 -L 1 --ms wide", 'also be "range"'),
        ("-K 0 -T 1 -L 1", "K must not be zero"),
        ("-K 1 -T 1 -L 1 --scan -1", "scan must not be negative"),
        ("-K 1 -T 1 -L 1 --seed 1.5", "whole number"),
        ("-K 1 -T 1 -L 1 --front f.csv", "needs --optimize"),
        ("-K 1 -T 1 -L 1 -o a.csv --report a.csv", "different files"),
        ("-K 1 -T 1 -L 1 -o missing/a.csv", "folder does not exist"),
    ],
)
def test_bad_input_gets_one_message(moot, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    run = moot(f"fopid {words}")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err
    assert not list(tmp_path.iterdir())
