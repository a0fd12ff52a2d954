"""An option that can have no effect on a file is accepted, with a warning that says so."""

import numpy as np
import pytest
from scipy.io import savemat

from engine import identify_file, tune_batch
from engine.workflow.kept_trend import KeptTrend
from tests.engine.reading.bump import INPUT, OUTPUT, TIME, lines, moment, plain, read, workbook

ROWS = [["time", "OP", "PV"], *np.column_stack([TIME, INPUT, OUTPUT]).tolist()]


def stamped(spelling):
    return lines(lambda t, u, y: f"{moment(t):{spelling}},{u},{y}", "time,OP,PV")


TEXTS = {
    "plain": plain(),
    "pairs": lines(lambda t, u, y: f"{t},{u},{t},{y},{t},{t % 7}", "time,OP,time,PV,time,Other"),
    "iso": stamped("%Y-%m-%d %H:%M:%S"),
    "slashes": stamped("%d/%m/%Y %H:%M:%S"),
    "clock": stamped("%H:%M:%S"),
    "minutes": stamped("%M:%S"),
}
SHEETS = {
    "workbook": ROWS,
    "text cells": [[str(cell).replace(".", ",") for cell in row] for row in ROWS],
    "one column": [[line] for line in plain()],
}


def saved(kind, folder):
    if kind in SHEETS:
        return workbook(folder / "a.xlsx", Data=SHEETS[kind])
    if kind == "matlab":  # with three decimals throughout, which could pass for thousands
        savemat(folder / "a.mat", {"time": TIME, "OP": INPUT + 0.125, "PV": OUTPUT})
        return folder / "a.mat"
    (folder / "a.csv").write_text("\n".join(TEXTS[kind]))
    return folder / "a.csv"


def unused(result):
    return {note.field for note in result.notes if note.code == "option-not-used"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "idle", "others"),
    [
        ("workbook", {"encoding": "cp1252", "separator": ";", "decimal": ","}, {"sheet": 1}),
        ("matlab", {"encoding": "cp1252", "separator": ";", "decimal": ","}, {}),
        ("text cells", {"separator": ";"}, {"decimal": ","}),
        ("one column", {"encoding": "cp1252"}, {"separator": ",", "decimal": "."}),
        ("plain", {"date_order": "dmy", "sheet": "1"}, {"encoding": "utf-8", "separator": ","}),
        ("plain", {"decimal": ","}, {"time_format": "min", "keep_dropouts": True}),
        ("plain", {"time": "time"}, {"sample_time": 2, "time_format": "min"}),
        ("plain", {"input_before": 42}, {"start": 10}),
        ("plain", {}, {"input_before": 42, "time": "time"}),
        ("pairs", {"time": 5}, {}),
        ("iso", {"date_order": "dmy", "time_format": "min"}, {}),
        ("slashes", {"time_format": "s"}, {"date_order": "dmy"}),
        ("slashes", {"date_order": "dmy"}, {"sample_time": 1}),
        ("clock", {"date_order": "dmy", "time_format": "s"}, {}),
        ("minutes", {}, {"time_format": "s"}),
    ],
)
def test_just_the_options_with_no_effect_are_named(kind, idle, others, tmp_path):
    path = saved(kind, tmp_path)
    found, without = identify_file(path, **idle, **others), identify_file(path, **others)
    assert (unused(found), unused(without)) == (set(idle), set())
    assert found.plant == without.plant


def test_a_step_at_the_first_row_still_acts_on_a_range_that_starts_later(tmp_path):
    path = saved("plain", tmp_path)
    found = identify_file(path, input_before=41, start=10)
    assert not unused(found)
    assert found.plant != identify_file(path, start=10).plant


def test_a_kept_trend_is_read_again_with_no_warning(tmp_path):
    kept = KeptTrend.of(identify_file(saved("workbook", tmp_path)))
    assert not unused(read([kept.as_text()], decimal=".", keep_dropouts=True))


@pytest.mark.parametrize(
    ("gain", "idle"),
    [(1.234, {"encoding", "separator", "decimal"}), ("1,234", {"encoding", "separator"})],
)
def test_a_batch_names_the_options_that_a_workbook_does_not_need(gain, idle, tmp_path):
    path = workbook(tmp_path / "a.xlsx", Loops=[["K", "T", "L"], [gain, 10, 5]])
    batch = tune_batch(path, encoding="cp1252", separator=";", decimal=",")
    assert (unused(batch), batch.rows[0].tuned.plant.K) == (idle, 1.234)


def test_a_batch_of_text_uses_every_reading_option(tmp_path):
    (tmp_path / "a.csv").write_text("K;T;L\n1,234;10;5")
    assert not unused(tune_batch(tmp_path / "a.csv", encoding="cp1252", separator=";", decimal=","))
