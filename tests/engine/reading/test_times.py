"""Spellings of time, and clocks that jump."""

import datetime

import numpy as np
import pytest

from engine.model.errors import InputError
from engine.reading import ColumnChoice, read_recording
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

SPRING = datetime.datetime(2026, 3, 29, 1, 58)
AUTUMN = datetime.datetime(2026, 10, 25, 2, 58)


def stamped(stamps, head="Time"):
    return [
        f"{head};OP;PV",
        *(f"{t};{u};{y}" for t, u, y in zip(stamps, INPUT, OUTPUT, strict=True)),
    ]


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%dT%H:%M:%S.%fZ",
        "%Y-%m-%d %H:%M:%S,000 +0530",
        "%Y/%m/%d %H:%M:%S",
        "%d/%m/%Y %H:%M:%S",
        "%m/%d/%y %I:%M:%S %p",
        "%y-%m-%d %H:%M:%S",
        "%d.%m.%Y %H.%M.%S",
        "%d.%m.%y, %H:%M:%S:000",
        "%d %b %Y %H:%M:%S",
        "%d. Mär %Y %H:%M:%S",
        "%A, %B %d, %Y %I:%M:%S %p",
        "%a %b %d %H:%M:%S CET %Y",
        "%b %d %H:%M:%S",
        "%d%b%Y:%H:%M:%S",
        "%Y%m%d_%H%M%S",
        "%Y%m%d%H%M%S",
        "%Y年%m月%d日 %H:%M:%S",
        "DT#%Y-%m-%d-%H:%M:%S",
        "%H:%M:%S %d/%m/%Y",
        "%I:%M:%S %p",
        "%H%M%S",
        "%M:%S.0",
        "%M:%S",
    ],
)
def test_spellings_over_midnight(form):
    trend = read(stamped(moment(t).strftime(form) for t in TIME))
    assert_bump(trend)
    assert (trend.time_unit, trend.start) == ("s", moment(0).strftime(form))


@pytest.mark.parametrize(
    ("head", "form"),
    [
        ("Date;Time", "%d/%m/%Y;%H:%M:%S"),
        ("Date;Time", "%d.%m.%Y;%H.%M.%S"),
        ("Time;Date", "%H:%M:%S;%m/%d/%Y"),
        ("Hour;Minute;Second", "%H;%M;%S"),
    ],
)
def test_a_time_in_several_columns(head, form):
    assert_bump(read(stamped((moment(t).strftime(form) for t in TIME), head)))


def test_milliseconds_in_a_column_of_their_own():
    stamps = (f"{moment(t / 4):%m/%d/%Y;%H:%M:%S};{t % 4 * 250:g}" for t in TIME)
    assert_bump(read(stamped(stamps, "Date;Time;Millitm")), step=0.25)


@pytest.mark.parametrize(
    ("head", "times", "unit", "step"),
    [
        ("time", 46085.9987 + TIME / 86400, "s", 1),
        ("time", 46085.9987 + TIME / 1440, "s", 60),
        ("time", 740000.5 + TIME / 86400, "s", 1),
        ("time", (0.9987 + TIME / 86400) % 1, "s", 1),
        ("t_stamp", 1772668690 + TIME, "s", 1),
        ("t_stamp", 1772668690000 + 1000 * TIME, "s", 1),
        ("Time_ms", 46085998700 + TIME / 0.0864, "s", 1),
        ("millis", 5000 + 1000 * TIME, "s", 1),
        ("Time (min)", TIME / 10, "min", 0.1),
        ("t [h]", TIME / 100, "h", 0.01),
        ("time", 46085 + TIME / 100, "", 0.01),
        ("time", 46085 + TIME, "", 1),
    ],
)
def test_numbers_that_count_time(head, times, unit, step):
    trend = read(stamped(times, head))
    assert_bump(trend, step=step)
    assert trend.time_unit == unit


def test_the_time_format_overrides_the_guess():
    assert_bump(read(stamped(1772668690 + 1000 * TIME), time_format="ms"))


def test_hours_or_minutes_must_be_said():
    text = stamped(f"{t // 60:02.0f}:{t % 60:02.0f}" for t in TIME)
    with pytest.raises(InputError, match="`time_format`"):
        read(text)
    assert_bump(read(text, time_format="s"))
    assert_bump(read(text, time_format="min"), step=60)


def test_dates_that_no_order_makes_continuous_need_the_option():
    text = ["Time,OP,PV", "01/02/2026 10:00,1,5", "03/04/2026 10:00,2,6", "04/06/2026 10:00,2,7"]
    with pytest.raises(InputError, match="`date_order`"):
        read(text)
    assert read(text, date_order="dmy").time[2] == 123 * 86400
    assert read(text, date_order="mdy").time[2] == 94 * 86400


@pytest.mark.parametrize(
    ("start", "shift", "zones"),
    [
        (SPRING, 3600, ("", "")),
        (AUTUMN, -3600, ("", "")),
        (SPRING, 3600, ("+01:00", "+02:00")),
        (AUTUMN, -3600, (" CEST", " CET")),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_daylight_saving(start, shift, zones, order):
    head, *rows = stamped(
        f"{moment(t + shift * (t >= 120), start)}{zones[int(t >= 120)]}" for t in TIME
    )
    assert_bump(read([head, *rows[::order]]))


@pytest.mark.parametrize(("start", "shift"), [(SPRING, 3600), (AUTUMN, -3600)])
@pytest.mark.parametrize("change", [20, 200])
def test_daylight_saving_reaches_a_tag_stored_on_change(start, shift, change):
    start = moment(120 - change, start)
    stamps = [moment(t + shift * (t >= change), start) for t in TIME]
    held = [f"{stamps[0]},42", f"{stamps[40]},50.5", *[","] * 298]
    rows = [f"{u},{t},{y}" for u, t, y in zip(held, stamps, OUTPUT, strict=True)]
    assert_bump(read(["Time,OP,Time,PV", *rows]))


def test_an_hour_lost_by_day_stays_a_gap():
    noon = datetime.datetime(2026, 3, 29, 11, 58)
    trend = read(stamped(moment(t + 3600 * (t >= 120), noon) for t in TIME))
    assert trend.time[-1] == 3899
    assert "no reading for 3601 s" in notes_text(trend)


@pytest.mark.parametrize("hour", [11, 12, 23])
def test_a_twelve_hour_clock_with_no_am_or_pm(hour):
    start = datetime.datetime(2026, 3, 14, hour, 58)
    assert_bump(read(stamped(f"{moment(t, start):%Y-%m-%d %I:%M:%S}" for t in TIME)))


def test_stamps_cut_to_the_minute_are_spread_out():
    trend = read(stamped(f"{moment(t):%m/%d/%Y %H:%M}" for t in TIME))
    assert_bump(trend)
    assert "spaced evenly" in notes_text(trend)


def test_rows_written_twice_or_exported_twice_count_once():
    head, *rows = plain()
    assert_bump(read([head, *np.repeat(rows, 2)]))
    assert_bump(read([head, *rows[:200], *rows[150:]]))


def test_shuffled_rows_are_sorted():
    head, *rows = plain()
    assert_bump(read([head, *np.random.default_rng(0).permutation(rows)]))


def test_a_time_that_starts_again_is_refused():
    with pytest.raises(InputError, match=r"line 152.*`sample_time`"):
        read(plain(time=TIME % 150))
    assert_bump(read(plain(time=TIME % 150), ColumnChoice(sample_time=1)))


@pytest.mark.parametrize("row", [0, 100, 299])
def test_a_stray_stamp_is_dropped(row):
    stamps = [str(moment(t)) for t in TIME]
    stamps[row] = "1970-01-01 00:00:00"
    assert_bump(read(stamped(stamps)), without=[row])


def test_uneven_times_are_kept():
    times = np.round(np.cumsum(np.random.default_rng(0).uniform(0.1, 5, 300)), 2)
    np.testing.assert_allclose(read(plain(times, head="")).time, times - times[0])


@pytest.mark.parametrize("head", ["OP,PV", "Sample,OP,PV"])
def test_no_time_needs_a_sample_time(head):
    text = lines(lambda t, u, y: f"{t:g},{u},{y}" if "Sample" in head else f"{u},{y}", head)
    assert read_recording("\n".join(text)).needs_sample_time
    with pytest.raises(InputError, match="`sample_time`"):
        read(text)
    text[101] = "oops"
    assert_bump(read(text, ColumnChoice(sample_time=0.5)), without=[100], step=0.5)
