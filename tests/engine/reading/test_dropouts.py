"""Lost readings go; real zeros, steps and noise stay."""

import numpy as np
import pytest
from scipy.signal import lfilter

from tests.engine.reading.bump import INPUT, OUTPUT, TIME, assert_bump, notes_text, plain, read


def lag(input, pole, delay=1):
    return np.round(lfilter([0] * delay + [1 - pole], [1, -pole], input), 2)


@pytest.mark.slow
@pytest.mark.parametrize("marker", [0, 9999, -9999, 999.9, 32767, -127])
@pytest.mark.parametrize("rows", [[0], [0, 1, 2], [60], [60, 62, 64], range(100, 160), [298, 299]])
def test_markers_in_the_measurement(marker, rows):
    output = OUTPUT.copy()
    output[rows] = marker
    trend = read(plain(output=output))
    assert_bump(trend, without=rows)
    assert "`keep_dropouts`" in notes_text(trend)
    np.testing.assert_array_equal(read(plain(output=output), keep_dropouts=True).output, output)


@pytest.mark.parametrize("rows", [range(5), range(100, 130), range(290, 300)])
def test_a_logger_that_writes_zeros_everywhere(rows):
    input, output = INPUT.copy(), OUTPUT.copy()
    input[rows] = output[rows] = 0
    assert_bump(read(plain(input=input, output=output)), without=rows)


@pytest.mark.parametrize("marker", [0, 9999])
def test_markers_in_the_input(marker):
    input = INPUT.copy()
    input[[20, 100, 101]] = marker
    assert_bump(read(plain(input=input)))


def test_a_last_line_that_was_cut_short():
    assert_bump(read([*plain()[:-1], "299,50.5,8"]), without=[299])


def test_a_longer_zero_in_the_input_is_kept_with_a_note():
    input = INPUT.copy()
    input[100:110] = 0
    trend = read(plain(input=input))
    np.testing.assert_array_equal(trend.input, input)
    assert "taken as a real move" in notes_text(trend)


NOISE = np.random.default_rng(2).normal(0, 1, 300)
STEP = 50.0 * (TIME >= 40)
SHUT = 50.0 * ((TIME < 100) | (TIME >= 200))
RANDOM = 50.0 * (NOISE > 0)
PULSE = 50.0 * (TIME == 40)
REAL = {
    "from rest at zero": (STEP, lag(STEP, 0.9)),
    "a fast step from zero": (STEP, lag(STEP, 0.01, 3)),
    "a flow that stops at once": (SHUT, np.round(np.roll(SHUT, 1) * (1 + NOISE / 100), 2)),
    "a flow that stops in the same row": (SHUT + 5, np.round(SHUT * (1 + NOISE / 100), 2)),
    "a low-flow cut-off": (SHUT, np.where(lag(SHUT, 0.9) < 3, 0, lag(SHUT, 0.9))),
    "noise clipped at zero": (STEP, np.maximum(np.round(lag(STEP, 0.9) + NOISE, 1), 0)),
    "coarse values through zero": (STEP, np.round(lag(STEP, 0.98) / 5 - 4 + NOISE / 2)),
    "heavy noise": (INPUT, np.round(OUTPUT + 30 * NOISE)),
    "random binary input": (RANDOM, lag(RANDOM, 0.3)),
    "one short pulse": (PULSE, lag(PULSE, 0.5)),
    "counts through 9999": (STEP, 9899 + np.maximum(TIME - 40, 0)),
    "a step to full scale": (STEP / 50 * 32767, lag(STEP, 0.9)),
    "a step from low to full scale": (np.where(STEP, 32767, 1000), lag(STEP, 0.9)),
    "an output that rests at zero": (np.where(TIME < 40, 0, 60 - 10 * (TIME > 200)), OUTPUT),
}


@pytest.mark.parametrize("case", REAL)
def test_real_signals_are_untouched(case):
    input, output = REAL[case]
    trend = read(plain(input=input, output=output))
    np.testing.assert_array_equal([trend.time, trend.input, trend.output], [TIME, input, output])


def test_a_status_in_braces_after_each_value():
    status = {70: "{fault}", 71: "{down,stale}", 90: "{alarm,unackedAlarm}"}
    rows = (
        f"{t};{u} % {{overridden}} @ 8;{y} °C {status.get(t, '{ok}')}"
        for t, u, y in zip(TIME, INPUT, OUTPUT, strict=True)
    )
    assert_bump(read(["time;OP;PV", *rows]), without=[70, 71])


def test_a_confidence_column_flags_a_reading_that_looks_real():
    rows = (
        f"{t},{u},{y},{0 if t == 120 else 100}" for t, u, y in zip(TIME, INPUT, OUTPUT, strict=True)
    )
    assert_bump(read(["time,OP,PV,Confidence", *rows]), without=[120])
