"""Any ordinary saving gives the same trend; any damage gives a trend or a refusal."""

import random

import numpy as np
import pytest
from scipy.io import savemat

from engine.model.errors import InputError
from engine.reading import ColumnChoice, read_recording
from tests.engine.reading.bump import INPUT, OUTPUT, TIME, assert_bump, moment, read, workbook

pytestmark = pytest.mark.filterwarnings("error")

STAMPS = ("", "%Y-%m-%dT%H:%M:%S", "%d.%m.%Y %H:%M:%S", "%m/%d/%y %I:%M:%S %p", "%H:%M:%S")
JUNK = (
    *("", " ", "\n", '"', ",", ";", "\t", "\0", "-", ".", ":", "°", "٣", "\ud800", "x" * 200),
    *("0", "9999", "1e308", "-1e29", "1e-320", "nan", "Bad", "Good", "Time", "Tag", "Quality"),
    *("99:99", "24:00:00", "31/02/2026", "0000-00-00 00:00:00", "9999-12-31 23:59:59", "9" * 40),
)


def table(rng: random.Random) -> list[list]:
    """The bump test with one of each choice that an export makes about its cells."""
    form = rng.choice(STAMPS)
    times = [moment(t).strftime(form) if form else t for t in TIME.tolist()]
    columns = [["Time", "", *times], ["OP", "%", *INPUT.tolist()], ["PV", "°C", *OUTPUT.tolist()]]
    columns += rng.choice([[], [["Mode", "", *["MAN"] * 300]], [["SP", "°C", *[70] * 300]]])
    rng.shuffle(columns)
    names, units, *rows = map(list, zip(*columns, strict=True))
    rows = rows[:: rng.choice([1, -1])]
    for _ in range(rng.randrange(3)):
        rows.insert(rng.randrange(len(rows)), rng.choice([[], [""] * len(names)]))
    titles = rng.choice([[], [["Kühler 2, bump test"], []], [["Rows:", 300], ["By", "Export"]]])
    return rng.choice([[*titles, names], [*titles, names, units], []]) + rows


def text(rows: list[list], rng: random.Random) -> str:
    separator = rng.choice([",", ";", "\t", "|", "; "])
    quote = rng.choice(["", '"'])
    mark = rng.choice(".,") if quote or separator != "," else "."

    def cell(value):
        return (
            quote
            + (str(value).replace(".", mark) if isinstance(value, float) else str(value))
            + quote
        )

    end = rng.choice(["", separator]) + rng.choice(["\n", "\r\n", "\r"])
    return "".join(separator.join(map(cell, row)) + end for row in rows)


def long_table(rng: random.Random) -> list[list]:
    rows = zip(TIME.tolist(), INPUT.tolist(), OUTPUT.tolist(), strict=True)
    if rng.random() < 0.5:
        return [["OP", "", "PV", ""], *([moment(t), u, moment(t + 0.5), y] for t, u, y in rows)]
    return [
        ["Tag", "Time", "Value", "Quality"],
        *([tag, moment(t), v, 192] for t, u, y in rows for tag, v in (("OP", u), ("PV", y))),
    ]


def damage(rows: list[list], rng: random.Random) -> list[list]:
    rows = rows[: rng.choice([1, 2, 3, 4, 6, 12, 40, 120])]
    for _ in range(rng.choice([1, 3, 20])):
        index, column, junk = rng.randrange(len(rows)), rng.randrange(4), rng.choice(JUNK)
        match rng.randrange(8):
            case 0:
                rows = [[*row[:column], junk, *row[column + 1 :]] for row in rows]
            case 1:
                rows[index:index] = [list(row) for row in rows[rng.randrange(len(rows)) :][:50]]
            case 2:
                rows[index] = rows[index][:column]
            case 3:
                rows[index].insert(column, junk)
            case _:
                rows[index][column : column + 1] = [junk]
    return rows


def assert_trend_or_refusal(source, rng: random.Random) -> None:
    recording = None
    for choice in (
        ColumnChoice(),
        ColumnChoice(*rng.sample(range(1, 5), 3)),
        ColumnChoice(None, 2, 3, 0.5),
    ):
        try:
            recording = recording or read_recording(source)
            trend = recording.trend(choice)
        except InputError as refusal:
            message = str(refusal)
        else:
            signals = [trend.time, trend.input, trend.output, trend.setpoint]
            assert np.isfinite([each for each in signals if each is not None]).all()
            assert trend.time[0] == 0
            assert (np.diff(trend.time) > 0).all()
            continue
        assert message.endswith(".")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_text_saved_in_any_ordinary_way(tmp_path, seed):
    rng = random.Random(seed)
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    (tmp_path / "a.csv").write_bytes(text(table(rng), rng).encode(encoding))
    assert_bump(read(tmp_path / "a.csv"))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(15))
def test_a_workbook_saved_in_any_ordinary_way(tmp_path, seed):
    assert_bump(read(workbook(tmp_path / "a.xlsx", Data=table(random.Random(seed)))))


@pytest.mark.slow
@pytest.mark.parametrize("batch", range(6))
def test_damaged_tables(batch):
    for seed in range(40 * batch, 40 * batch + 40):
        rng = random.Random(seed)
        rows = rng.choice([table, table, long_table])(rng)
        assert_trend_or_refusal(text(damage(rows, rng), rng), rng)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["csv", "xlsx", "4", "5", "7"])
def test_damaged_bytes(tmp_path, kind):
    rng = random.Random(kind)
    path = tmp_path / f"a.{kind if kind.isalpha() else 'mat'}"
    if kind == "csv":
        path.write_bytes(text(table(rng)[:60], rng).encode("utf-16"))
    elif kind == "xlsx":
        workbook(path, Data=table(rng)[:60])
    else:
        arrays = {"t": TIME[:60:4], "u": INPUT[:60:4], "y": OUTPUT[:60:4]}
        how = {"format": "4"} if kind == "4" else {"do_compression": kind == "7"}
        savemat(path, arrays if kind == "4" else {"run": arrays}, **how)
    whole = path.read_bytes()
    for _ in range(50):
        data = bytearray(whole[: rng.choice([len(whole), rng.randrange(1, len(whole))])])
        for _ in range(rng.choice([1, 2, 10])):
            data[rng.randrange(len(data))] = rng.randrange(256)
        path.write_bytes(data)
        assert_trend_or_refusal(path, rng)
