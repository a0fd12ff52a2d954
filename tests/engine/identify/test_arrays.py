"""A trend given as arrays is cleaned and fitted as the same rows in a file are."""

import datetime

import numpy as np
import pytest

from engine import InputError
from engine.identify.identify import identify_arrays, identify_file
from engine.reading.tables import limits
from tests.engine.reading.bump import INPUT, OUTPUT, TIME, moment, plain


def changed(values, row, value):
    return np.where(np.arange(len(values)) == row, value, values)


def picked(rows):
    return TIME[rows], INPUT[rows], OUTPUT[rows]


ROWS = {
    "": (TIME, INPUT, OUTPUT),
    "dropped-without-number": (TIME, changed(INPUT, 9, np.nan), changed(OUTPUT, 90, np.inf)),
    "dropped-without-time": (changed(TIME, 90, np.nan), INPUT, OUTPUT),
    "dropped-dropouts": (TIME, INPUT, changed(OUTPUT, 90, 0)),
    "dropped-repeated-times": picked(np.r_[:91, 90:300]),
    "rows-reversed": picked(slice(None, None, -1)),
    "rows-sorted": picked(np.r_[:90, 91, 90, 92:300]),
    "gap-in-readings": picked(np.r_[:150, 200:300]),
    "coarse-times": (TIME // 2 * 2, INPUT, OUTPUT),
}


@pytest.mark.slow
@pytest.mark.parametrize("code", ROWS)
def test_the_rows_of_a_file_give_its_model_and_its_notes(code, tmp_path):
    path = tmp_path / "bump.csv"
    path.write_text("\n".join(plain(*ROWS[code])))
    arrays = [np.array(values) for values in ROWS[code]]
    for array in arrays:
        array.flags.writeable = False
    found, expected = identify_arrays(*arrays), identify_file(path)
    assert found.plant == expected.plant
    assert [note.code for note in found.notes] == [note.code for note in expected.notes]
    assert {note.code for note in found.remarks} == {code} - {""}
    assert (found.source, expected.source) == ("", "bump.csv")
    assert not np.shares_memory(found.trend.output, arrays[2])


@pytest.mark.parametrize(
    "output",
    [
        [*OUTPUT[:90].tolist(), None, *OUTPUT[91:].tolist()],
        np.ma.masked_where(TIME == 90, OUTPUT),
    ],
    ids=["list", "masked"],
)
def test_a_missing_value_is_a_bad_reading(output):
    found = identify_arrays(range(300), tuple(INPUT), output, setpoint=[70] * 300, time_unit="min")
    np.testing.assert_array_equal(found.trend.output, np.delete(OUTPUT, 90))
    assert (found.time_unit, set(found.trend.setpoint)) == ("min", {70})


@pytest.mark.parametrize(
    "time",
    [
        np.datetime64("2026-03-04T23:58") + np.arange(300) * np.timedelta64(30, "s"),
        np.arange(300) * np.timedelta64(30_000, "ms"),
        [moment(30 * t).replace(tzinfo=datetime.UTC) for t in TIME],
    ],
    ids=["datetime64", "timedelta64", "datetime"],
)
@pytest.mark.parametrize(("unit", "expected"), [("", (30, "s")), ("min", (0.5, "min"))])
def test_dates_and_durations_are_converted(time, unit, expected):
    found = identify_arrays(time, INPUT, OUTPUT, time_unit=unit)
    assert (found.sample_time, found.time_unit) == expected


def test_the_options_are_used_and_kept():
    output = changed(OUTPUT, 290, 0)
    assert "row at index 290" in identify_arrays(TIME, INPUT, output, end=280).remarks[0]
    found = identify_arrays(
        TIME, INPUT, output, keep_dropouts=True, start=5, end=280, input_before=42
    )
    assert (found.start, found.end, found.input_before) == (5, 280, 42)
    assert (found.time[0], found.time[-1], found.trend.output[290]) == (5, 280, 0)


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"input": INPUT[1:]}, "input", "299 values, but time has 300"),
        ({"setpoint": [1]}, "setpoint", "1 value, but"),
        ({"output": ["7"] * 300}, "output", "only real numbers"),
        ({"output": [None, *["7"] * 299]}, "output", "only real numbers"),
        ({"output": OUTPUT + 1j}, "output", "only real numbers"),
        ({"output": [[1], [1, 2]]}, "output", "only real numbers"),
        ({"output": np.ones((300, 2))}, "output", "one dimension"),
        ({"input": 5}, "input", "one dimension"),
        ({"time": [moment(0), datetime.timedelta(1), moment(2)]}, "time", "of one kind"),
        ({"time": []}, "time", "0 values, too few"),
        ({"time": TIME * np.nan}, "output", "0 usable readings.*no usable time"),
        ({"time": TIME % 150}, "time", "row at index 150, the time goes back"),
        ({"output": OUTPUT * np.nan}, "output", "0 usable readings"),
        ({"time": TIME[:8], "input": INPUT[:8], "output": OUTPUT[:8]}, "range", "has 8 rows"),
        ({"time_unit": "weeks"}, "time_unit", "one of s, min, h"),
    ],
)
def test_bad_arrays_are_refused(change, field, words):
    with pytest.raises(InputError, match=words) as caught:
        identify_arrays(**{"time": TIME, "input": INPUT, "output": OUTPUT} | change)
    assert caught.value.field == field


def test_arrays_have_the_limit_of_a_file(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 299)
    with pytest.raises(InputError, match="limit of 299 rows"):
        identify_arrays(TIME, INPUT, OUTPUT)
