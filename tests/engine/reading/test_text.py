"""Encodings, separators, numbers and headers."""

import numpy as np
import pytest

from engine.model.errors import InputError
from engine.reading import ColumnChoice, ReadOptions, read_recording
from engine.reading.tables import read_numbers, read_table
from tests.engine.reading.bump import (
    INPUT,
    OUTPUT,
    TIME,
    assert_bump,
    lines,
    moment,
    notes_text,
    plain,
    read,
)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8-sig", "Kühler"),
        ("utf-16", "Kühler"),
        ("utf-16-le", "Kühler"),
        ("utf-16-be", "Kühler"),
        ("utf-32", "Kühler"),
        ("cp1252", "Größe °C"),
        ("cp1251", "Температура реактора"),
        ("cp932", "反応器の温度センサー"),
    ],
)
def test_encodings(tmp_path, encoding, name):
    path = tmp_path / "trend.csv"
    path.write_bytes("\r\n".join(plain(head=f"time,OP,{name}")).encode(encoding))
    trend = read(path)
    assert_bump(trend)
    assert trend.choice.output == name


def test_a_given_encoding_is_used(tmp_path):
    path = tmp_path / "trend.csv"
    path.write_bytes("\n".join(plain(head="time,OP,Průtok")).encode("cp1250"))
    assert read(path, encoding="cp1250").choice.output == "Průtok"


def comma(value):
    return str(value).replace(".", ",")


FORMS = {
    "aligned": lines(lambda t, u, y: f"{t:8}{u:10}{y:10}", "  Time (s)   Valve OP   Tank PV"),
    "spaces and units": lines(lambda t, u, y: f"{t} {u} {y}", "Time (s) OP (%) PV (°C)"),
    "spaces in stamps": lines(
        lambda t, u, y: f"{moment(t):%m/%d/%Y %I:%M:%S %p} {u} {y}", "Date Time OP PV"
    ),
    "spaces and commas": lines(lambda t, u, y: f"{t:g} {comma(u)} {comma(y)}", "t OP PV"),
    "comma and space": lines(lambda t, u, y: f"{t:g}, {comma(u)}, {comma(y)}", "t, OP, PV"),
    "quoted commas": lines(lambda t, u, y: f'{t:g},"{comma(u)}","{comma(y)}"', "t,OP,PV"),
    "bars": lines(lambda t, u, y: f"| {t} | {u} | {y} |", "| t | OP | PV |", "|---|---|---|"),
    "tildes": lines(lambda t, u, y: f"{t}~{u}~{y}", "t~OP~PV"),
    "colons": lines(lambda t, u, y: f"{t}:{u}:{y}", "t:OP:PV"),
    "commented header": lines(lambda t, u, y: f"{t} {y} {u}", "# rig 2", "# t PV OP"),
    "header cut otherwise": lines(lambda t, u, y: f"{t}\t{y}\t{u}", "time,PV,OP"),
    "wrapped header": plain(head='"Time\n(s)","OP\n(%)","PV\n(bar)"'),
    "each line quoted": [f'"{line}"' for line in plain()],
    "units in cells": lines(lambda t, u, y: f"{t:g} sec,{u}%,{y} m3/h", "Time,OP,PV"),
    "row numbers": lines(lambda t, u, y: f"{t + 1:g},{t},{u},{y}", ",time,OP,PV"),
    "numbered header": plain(head="0,1,2"),
    "descriptions": plain(head="Time,TIC1.OP,TIC1.PV\n,Steam valve,Outlet temperature\ns,%,°C"),
    "logger": lines(
        lambda t, u, y: f'"{moment(t)}",{t:g},{u},{y}',
        '"TOA5","rig","CR1000","1234","CR1000.Std.32","CPU:a.CR1","77","Fast"',
        '"TIMESTAMP","RECORD","Valve","Temp"',
        '"TS","RN","%","Deg C"',
        '"","","Smp","Smp"',
    ),
    "labview": lines(
        lambda t, u, y: f"{comma(t)}\t{comma(u)}\t{comma(y)}",
        "LabVIEW Measurement\t",
        "Writer_Version\t2",
        "Channels\t2\t\t",
        "Samples\t300\t300\t",
        "Date\t2026/03/04\t2026/03/04\t",
        "X0\t0,0E+0\t0,0E+0\t",
        "Delta_X\t1,000000\t1,000000\t",
        "***End_of_Header***\t\t\t",
        "X_Value\tUntitled\tUntitled 1\tComment",
    ),
    "settings above": plain(head="Kp,Ti,Td\n2,30,0\n\ntime,OP,PV"),
    "totals below": [*plain(), "", "Average,49.4,81.2", "Maximum,50.5,86.1"],
    "header on each page": [*plain()[:100], "time,OP,PV", *plain()[100:]],
    "remark after a row": [*plain()[:41], plain()[41] + ",stepped here", *plain()[42:]],
    "serial monitor": lines(lambda t, u, y: f"{moment(t):%H:%M:%S}.000 -> {u},{y}"),
    "stamps as formulas": lines(lambda t, u, y: f'="{moment(t)}",{u},{y}', "Time,OP,PV"),
    "a title with commas": plain(head="Export of the PV, OP and SP, time in s\nt,u,h"),
    "printed names": lines(lambda t, u, y: f"t={t} OP={u} PV={y}"),
    "names between values": lines(lambda t, u, y: f"Time: {t}, PV: {y}, OP: {u}"),
    "a row for each signal": [
        ",".join(map(str, [name, *values]))
        for name, values in (("t", TIME), ("OP", INPUT), ("PV", OUTPUT))
    ],
}


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS)
def test_forms_of_text(form):
    assert_bump(read(FORMS[form]))


def test_a_header_that_lacks_a_name_is_not_trusted():
    trend = read(plain(head="PV,OP"))
    assert_bump(trend)
    assert "does not match" in notes_text(trend)


def test_a_header_with_a_name_too_many_is_not_trusted():
    trend = read(lines(lambda t, u, y: f"{t},{u},{y}", "time,SP,OP,PV"))
    assert_bump(trend)
    assert "does not match" in notes_text(trend)


def test_commas_in_both_jobs_are_refused():
    with pytest.raises(InputError, match="`decimal`"):
        read(lines(lambda t, u, y: f"{t:g},{comma(u)},{comma(y)}", "time,OP,PV"))


@pytest.mark.parametrize("row", ["100,81.7", "100,50,5,81.7", '100,"50.5,81.7', "1\0\0\0.5,81.7"])
def test_a_row_whose_cells_have_slipped_is_dropped(row):
    text = plain()
    text[101] = row
    trend = read(text)
    assert_bump(trend, without=[100])
    assert "line 102" in notes_text(trend)


@pytest.mark.slow
@pytest.mark.parametrize("row", [0, 1, 5, 299])
@pytest.mark.parametrize("word", ["Bad Input", "#N/A", "NaN", "inf", "1_0", "3.4e38", "", "---"])
def test_status_words_are_dropped_and_named(word, row):
    output = OUTPUT.astype(object)
    output[row] = word
    trend = read(plain(output=output))
    assert_bump(trend, without=[row])
    assert (word or "empty") in notes_text(trend)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,234.5", "999.5", "1,000"], [1234.5, 999.5, 1000]),
        (["1.234,5", "999,5", "1.000"], [1234.5, 999.5, 1000]),
        (["1\u00a0234,5", "1'234,5", "1 234"], [1234.5, 1234.5, 1234]),
        (["998", "999", "1,000"], [998, 999, 1000]),
        (["42", "42,125", "50,375"], [42, 42.125, 50.375]),
        (["(3.5)", "3.5-", "−3.5"], [-3.5, -3.5, -3.5]),
        (["1,5E+02", "+,5", "1,5D-1"], [150, 0.5, 0.15]),
    ],
)
def test_spellings_of_numbers(cells, values):
    table = read_table("a;b\n" + "\n".join(f"1;{cell}" for cell in cells), None, ReadOptions())
    assert read_numbers(table.columns[1], table).values.tolist() == values


def test_a_mark_that_may_part_thousands_needs_the_option():
    text = ["time,OP,PV", '0,1.5,"1,200"', '1,2.5,"1,250"', '2,2.5,"1,300"']
    with pytest.raises(InputError, match=r"could be 1\.2 or 1200") as refusal:
        read(text)
    assert refusal.value.field == "decimal"
    assert read(text, decimal=".").output[0] == 1200
    assert read(text, decimal=",").output[0] == 1.2


def test_the_table_layer_keeps_text_and_bad_rows_for_other_uses():
    table = read_table(
        "Loops of unit 2\n\nloop;K;T\nTIC 1;oops;10\nFIC 2;0,6;\nLIC 3;2;30", None, ReadOptions()
    )
    assert [column.name for column in table.columns] == ["loop", "K", "T"]
    assert table.columns[0].cells.tolist() == ["TIC 1", "FIC 2", "LIC 3"]
    assert table.lines.tolist() == [4, 5, 6]
    np.testing.assert_array_equal(read_numbers(table.columns[1], table).values, [np.nan, 0.6, 2])


def test_a_given_separator_is_used():
    assert_bump(read(lines(lambda t, u, y: f"{t}/{u}/{y}", "t/OP/PV"), separator="/"))


@pytest.mark.parametrize(
    "option",
    [{"encoding": "nope"}, {"encoding": "hex"}, {"separator": "ab"}, {"date_order": "dym"}],
)
def test_bad_options_are_refused(option):
    with pytest.raises(InputError) as refusal:
        ReadOptions(**option)
    assert refusal.value.field in option


@pytest.mark.parametrize("text", ["", " \n\n", "time,OP,PV", "hello", "1\n2\n3\n4", "1,2,3"])
def test_text_with_no_trend_is_refused(text):
    with pytest.raises(InputError, match=r"empty|too few"):
        read_recording(text).trend(ColumnChoice())
