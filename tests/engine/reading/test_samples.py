"""The sample exports, which all hold one recording, and any real measurements at hand."""

import json
from pathlib import Path

import numpy as np
import pytest

from engine.reading import ColumnChoice, read_recording

ROOT = Path(__file__).parents[3]
MADE = ROOT / "tests" / "trends" / "made"
MEASURED = ROOT.parent / "shared" / "trends" / "measured"


@pytest.mark.parametrize(
    ("name", "rows", "unit", "tolerance", "note"),
    [
        ("logix_trend.csv", 1680, "s", 0, "month first"),
        ("wincc_long.csv", 838, "s", 0, "2 readings of Kühler_Istwert flagged as bad"),
        ("historian_pairs.csv", 558, "s", 0.1, "'I/O Timeout'"),
        ("utf16_newest_first.txt", 1680, "s", 0, "reversed"),
        ("clock_over_midnight.csv", 1680, "s", 0.051, "midnight"),
        ("spikes.csv", 1677, "", 0, "3 readings of PV as drop-outs (0, 9999)"),
    ],
)
def test_each_style_gives_the_clean_recording(name, rows, unit, tolerance, note):
    clean = np.loadtxt(MADE / "clean.csv", delimiter=",", skiprows=1)
    trend = read_recording(MADE / name).trend()
    expected = clean[np.round(trend.time).astype(int)]
    assert (len(trend.time), trend.time_unit) == (rows, unit)
    np.testing.assert_array_equal(trend.time, expected[:, 0])
    np.testing.assert_array_equal(trend.input, expected[:, 1])
    np.testing.assert_allclose(trend.output, expected[:, 2], rtol=0, atol=tolerance)
    assert list(trend.time[1:][np.diff(trend.input) != 0]) == [60, 840]
    assert note in " ".join(trend.notes)


@pytest.mark.parametrize(
    ("name", "input", "output"),
    [
        ("clean.csv", 1, 2),
        ("closed_loop.csv", 3, 2),
        ("level_with_drift.csv", 1, 2),
        ("no_move.csv", 1, 2),
        ("no_response.csv", 1, 2),
    ],
)
def test_a_clean_file_is_left_as_it_is(name, input, output):
    rows = np.loadtxt(MADE / name, delimiter=",", skiprows=1)
    trend = read_recording(MADE / name).trend()
    np.testing.assert_array_equal(
        [trend.time, trend.input, trend.output], rows.T[[0, input, output]]
    )
    assert trend.notes == ()
    assert (trend.setpoint is not None) == (name == "closed_loop.csv")


@pytest.mark.skipif(not MEASURED.is_dir(), reason="the measured trends are not distributed")
def test_real_measurements_lose_no_reading():
    for name, about in json.loads((MEASURED / "expected.json").read_text()).items():
        recording = read_recording(MEASURED / name)
        sample_time = None if about["time"] else 0.1
        trend = recording.trend(
            ColumnChoice(about["time"], about["input"], about["output"], sample_time)
        )
        assert recording.needs_sample_time == (about["time"] is None)
        assert recording.guess.input in (None, trend.choice.input), name
        assert recording.guess.output in (None, trend.choice.output), name
        assert not [n for n in trend.notes if "repeated" not in n and "rows were taken" not in n]
