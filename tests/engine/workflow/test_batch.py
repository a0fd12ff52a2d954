import csv
import os
from pathlib import Path

import openpyxl
import pytest

from engine import Loop, Pid, Plant, TransferFunction, evaluate, tune, tune_batch, tune_block
from engine.workflow.batch import run as batch_run
from engine.workflow.batch.rows import MOST_LOOPS

SAMPLE = Path(__file__).parents[2] / "samples" / "loops.csv"
MODEL = "P(s) = 0.6 e^(-5 s) / (10.5 s + 1)"


@pytest.fixture
def batch(moot, tmp_path):
    """Runs a sheet, given as its text or its bytes, and adds the rows of the output to the run."""

    def run(content, words=""):
        source, out = tmp_path / "loops.csv", tmp_path / "out.csv"
        source.write_bytes(content.encode() if isinstance(content, str) else content)
        done = moot("batch", source, "-o", out, *words.split())
        if out.exists():
            with out.open(encoding="utf-8-sig", newline="") as file:
                separator = ";" if "--semicolons" in words else ","
                done.rows = list(csv.DictReader(file, delimiter=separator))
        return done

    return run


def numbers(row, *names):
    return [float(row[name]) for name in names]


def test_the_printed_fields_make_a_controller_with_the_costs_shown(batch):
    deltav, logix, centum, plain = batch(SAMPLE.read_bytes()).rows
    gain, reset, rate, beta, alpha = numbers(
        deltav, *(f"deltav: {n}" for n in ("GAIN [%/%]", "RESET [s]", "RATE [s]", "BETA", "ALPHA"))
    )
    P, minutes = numbers(
        logix, *(f"logix-pide-dependent: {n}" for n in ("PGain [%/%]", "IGain [min]"))
    )
    band, seconds = numbers(centum, "yokogawa-centum: P [%]", "yokogawa-centum: I [s]")
    for row, plant, pid, ms in (
        (
            deltav,
            Plant(0.6, 10.5, 0.2, 5),
            Pid(gain / 1.5, reset / 60, rate / 60, beta, alpha),
            1.6,
        ),
        (logix, Plant(-0.009, 36, 0, 25, True), Pid(-P * 25, minutes * 60), 1.4),
        (centum, Plant(1.25, 4, 0, 1.5), Pid(100 / band, seconds), 2),
        (plain, Plant(2.4, 1800, 0.5, 1250.5), Pid(*numbers(plain, "Kp", "Ti", "Td", "beta")), 1.8),
    ):
        costs = evaluate(plant, pid).costs.to_dict()
        assert numbers(row, *costs) == pytest.approx(list(costs.values()), rel=1e-6)
        assert ms - 0.01 < costs["Ms"] <= ms
    assert "must rise" in logix["direction"]
    assert not any(value for name, value in logix.items() if name.startswith("deltav"))


def test_one_block_in_two_time_units_has_a_column_for_each(batch):
    first, second = batch("K,T,L,time unit\n1,9,2,s\n1,9,2,min", "--block standard").rows
    assert first["standard: Ti [s]"] == second["standard: Ti [min]"] != ""
    assert first["standard: Ti [min]"] == second["standard: Ti [s]"] == ""


@pytest.mark.parametrize(
    "content",
    [
        "Loops of unit 4\n\nTag;K;T;L\n;;;\nA;0,6;10,5;5\n",
        "LOOP NAME\tProcess_Gain\tτ\tDead-time\r\nA\t0.6\t10.5\t5\r\n".encode("utf-16"),
        "tag|k|t|l|Größe\nA|+6e-1|10.5|5|é".encode("cp1252"),
        'tag,K,T,L\nA,"0,6","10,5",5\ntag,K,T,L\n',
        '"tag,K,T,L"\n"A,0.6,10.5,5"\n',
        "tag,K,T,L,controller\n---,---\nA,0.6,10.5,5,Pi.\n```",
        "tag K T L\nA 0.6 10.5 5",
        "tag,K,T [min],L (s)\nA,0.6,10.5,300",
        "tag,K,T,L\n,kg/h,min,h\nA,0.6,10.5,0.0833333333",
        "tag,K,T,L,a\nA,0.6,10.5 min,300 s,-",
    ],
)
def test_a_sheet_is_read_however_it_was_saved(batch, content):
    (row,) = batch(content).rows
    assert (row["tag"], row["model"]) == ("A", MODEL)


def test_a_workbook_is_read_from_the_sheet_that_has_the_loops(batch, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me", 1, 2])
    sheet = book.create_sheet("Loops")
    for row in (["Unit 4"], [], ["tag", "K", "T", "L", "integrating"], ["untested"]):
        sheet.append(row)
    sheet.append([101, 1.234, 10.5, 5, False])
    book.save(tmp_path / "book.xlsx")
    data = (tmp_path / "book.xlsx").read_bytes()
    bad, good = batch(data).rows
    assert (bad["tag"], bad["status"], bad["line"]) == ("untested", "error", "4")
    assert (good["tag"], good["model"]) == ("101", MODEL.replace("0.6", "1.234"))
    assert "no row that names" in batch(data, "--sheet 1").err
    assert "damaged" in batch(data[:-200]).err


def test_each_bad_row_gets_its_reason_and_stops_no_other(batch):
    reasons = {
        "untested,,,,,,": "K is missing",
        "words,high,slow,n/a,,,": "K must be a number",
        "zero,0,10,5,,,": "K must not be zero",
        "commas,1,5,10,5,1.6,,s": "wrong columns",
        "short,1,10": "L is missing",
        "nan,1,nan,5,,,": "T must be a number",
        'thousand,1.5,"1,200",5,,,': "1.2 or 1200",
        "percent,60%,10,5,,,": "plain number",
        "ms,1,10,5,0.9,,": "Ms must be from",
        "block,1,10,5,,delta,s": "block must be one of",
        "no unit,1,10,5,,deltav,": "time_unit is missing",
        "two units,1,10 min,5,,,s": "T is given in min",
        "half a unit,1,10,5 s,,,": "time unit is not given",
        "Total,4,180,30,6.8,,": "not a loop",
        "days,1,10,5,,,days": "s, min or h",
    }
    lines = ["tag,K,T,L,ms,block,time unit", *reasons, "good,0.6,10.5,5,,,"]
    run = batch("\n".join(lines))
    *bad, good = run.rows
    assert (run.status, good["status"], good["model"]) == (0, "ok", MODEL)
    for row, (line, reason) in zip(bad, reasons.items(), strict=True):
        assert (row["tag"], row["status"], row["Kp"]) == (line.split(",")[0], "error", "")
        assert reason in row["error"]
    assert "Tuned 1 of 16" in run.out
    assert "Line 4, 'zero': K must not be zero." in run.out


def test_a_fault_of_the_solver_stops_no_other_row(batch, monkeypatch):
    real = batch_run.tune_loop
    monkeypatch.setattr(batch_run, "tune_loop", lambda it: real(it) if it.plant.K == 1 else 1 / 0)
    rows = batch("K,T,L\n2,9,2\n1,9,2").rows
    assert [row["status"] for row in rows] == ["error", "ok"]


def test_an_uneven_row_is_flagged(batch):
    short, whole = batch("K,T,L,ms\n1,9,2\n1,9,2,").rows
    assert ("3 cells and the header 4" in short["notes"], whole["notes"]) == (True, "")


def test_the_decimal_mark_can_be_given(batch):
    models = [batch("K;T;L\n1;1,200;1", f"--decimal {m}").rows[0]["model"] for m in ".,"]
    assert [model.split("/")[1] for model in models] == [" (1200 s + 1)", " (1.2 s + 1)"]


def test_a_sheet_can_prove_its_thousands_mark(batch):
    (row,) = batch("K;T;L\n1;1.800;1.250,5").rows
    assert row["model"] == "P(s) = 1 e^(-1250.5 s) / (1800 s + 1)"


def test_a_rate_in_another_unit_of_time_is_refused(batch):
    (row,) = batch("K [%/s],T [min],L,integrating\n0.01,2,1,yes").rows
    assert row["error"] == "K is given in s, but the time unit is min."


def test_the_relaxation_of_impossible_limits_works(batch):
    run = batch("K,T,a,L,jdi,jdo,jr\n0.6,10,0.2,5,0,0,0", "--json")
    relax = run.json["rows"][0]["relax"]
    assert run.json["counts"] == {"ok": 0, "infeasible": 1, "error": 0}
    assert all(f"{name} to {limit:g}" in run.rows[0]["error"] for name, limit in relax.items())
    limits = {"Jdi": 0, "Jdo": 0, "Jr": 0} | relax
    again = batch("K,T,a,L,jdi,jdo,jr\n0.6,10,0.2,5,{Jdi},{Jdo},{Jr}".format(**limits))
    assert again.rows[0]["status"] == "ok"


def test_options_fill_blank_cells_only(batch):
    sheet = """K,T,L,num,den,ms,controller,pick,time unit,max kp
        1,9,2,,,,,,,
        1,9,2,,,1.4,PID,nash,min,1.5
        ,,2,-1 1,1 3 3 1,,,,,"""
    words = "-a 0.5 --ms 2 --pi --jdi 0 --block deltav --time-unit s --scan 6 --json"
    lags, other = Plant(1, 9, 0.5, 2), TransferFunction([-1, 1], [1, 3, 3, 1], L=2)
    expected = [
        tune_block(lags, "deltav", 2, {"Jdi": 0}, "pi", time_unit="s", scan=6),
        tune_block(lags, "deltav", 1.4, pick="nash", time_unit="min", scan=0.1, max_kp=1.5),
        tune_block(other, "deltav", 2, {"Jdi": 0}, "pi", time_unit="s", scan=6),
    ]
    rows = batch(sheet, words).json["rows"]
    assert [row["block"]["fields"] for row in rows] == [each.fields for each in expected]


def test_an_unknown_column_is_named_and_carried(batch):
    run = batch("tag,K,T,L,Kp,Area,\nA,1,9,2,-7.5,North,x")
    (row,) = run.rows
    assert "'Kp', 'Area', 'Column 7'" in run.err
    assert (row["input: Kp"], row["Area"], row["Column 7"]) == ("-7.5", "North", "x")
    assert float(row["Kp"]) == pytest.approx(tune(Plant(1, 9, 0, 2)).pid.Kp)


@pytest.mark.parametrize("words", ["", "--semicolons"])
def test_text_stays_text_and_numbers_stay_numbers(batch, words):
    first, second = batch("tag,K,T,L,@x\n=1+1,-1,9,2,-A1\n<b>x</b>,-1,9,2,+A1", words).rows
    assert (first["tag"], first["'@x"], second["'@x"]) == ("'=1+1", "'-A1", "'+A1")
    assert second["tag"] == "<b>x</b>"
    assert float(first["Kp"].replace("," if words else ".", ".")) < 0


@pytest.mark.parametrize(
    ("content", "words", "reason"),
    [
        ("", "", "no row that names"),
        ("1,2,3\n4,5,6", "", "no row that names"),
        ("tag,K,T,L\n", "", "no loops"),
        ("K,gain,T,L\n1,2,9,2", "", "'K' and 'gain'"),
        (b"%PDF-1.4", "", "a PDF"),
        pytest.param("K,T,L\n" + "1,9,2\n" * (MOST_LOOPS + 1), "", "20000 loops", id="long"),
        ("K,T,L\n1,9,2", "--ms 0", "Ms must be"),
        ("K,T,L\n1,9,2", "--block none", "block must be"),
    ],
)
def test_a_sheet_that_cannot_be_used_is_refused(batch, tmp_path, content, words, reason):
    run = batch(content, words)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert reason in run.err
    assert not (tmp_path / "out.csv").exists()


def test_the_input_is_never_replaced(moot, tmp_path):
    source, link = tmp_path / "loops.csv", tmp_path / "link.csv"
    source.write_bytes(SAMPLE.read_bytes())
    link.hardlink_to(source)
    for out in (source, link):
        assert "it is the input" in moot("batch", source, "-o", out).err
    assert source.read_bytes() == SAMPLE.read_bytes()


def test_a_full_disk_leaves_the_old_output(batch, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    before = batch("K,T,L\n1,9,2").rows
    monkeypatch.setattr(os, "fsync", full)
    run = batch("K,T,L\n2,9,2")
    assert (run.status, run.rows) == (2, before)
    assert len(list(tmp_path.iterdir())) == 2


@pytest.fixture
def processes(monkeypatch):
    monkeypatch.setattr(batch_run, "LOOPS_PER_PROCESS", 1)
    monkeypatch.setattr(batch_run, "core_count", lambda: 2)


@pytest.mark.slow
def test_processes_give_what_threads_give(batch, request, monkeypatch):
    threaded = batch(SAMPLE.read_bytes()).rows
    request.getfixturevalue("processes")
    monkeypatch.setattr(batch_run, "tune_loop", None)  # so only a new process can tune
    assert batch(SAMPLE.read_bytes()).rows == threaded


@pytest.mark.usefixtures("processes")
def test_a_lost_process_loses_no_loop(tmp_path, monkeypatch):
    monkeypatch.setattr(Loop, "__reduce__", lambda _: (os._exit, (1,)))  # ends any process sent one
    (path := tmp_path / "loops.csv").write_text("K,T,L\n1,9,2\n2,9,2\n3,9,2\n")
    shares = []
    batch = tune_batch(path, processes=True, progress=shares.append)
    assert [row.tuned.plant.K for row in batch.rows] == [1, 2, 3]
    assert shares == pytest.approx([1 / 3, 2 / 3, 1])
