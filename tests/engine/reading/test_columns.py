"""Layouts, quality flags, and guessing and choosing columns."""

import itertools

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


@pytest.mark.parametrize(
    ("input", "output"),
    [
        ("CV", "PV"),
        ("MV", "CV"),
        ("OUT", "MV"),
        ("CO", "CV"),
        ("Output", "Process Value"),
        ("TIC1/PID1/OUT.CV", "TIC1/PID1/PV.CV"),
        ("FIX.TIC1_OP.F_CV", "FIX.TIC1_PV.F_CV"),
        ("TIC101OP", "TIC101PV"),
        ("Stellgröße", "Istwert"),
        ("op (%)", "pv (mV)"),
    ],
)
def test_names_decide_where_shape_would_not(input, output):
    recording = read_recording("\n".join(plain(input=OUTPUT, head=f"t,{output},{input}")))
    assert recording.guess == ColumnChoice("t", input, output)


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_three_nameless_columns_are_told_by_shape(order):
    trend = read(plain(*np.array([TIME, INPUT, OUTPUT])[list(order)], head=""))
    assert_bump(trend)
    assert "was taken as the controller's output" in notes_text(trend)


def test_a_pid_librarys_input_is_the_measurement():
    assert_bump(read(lines(lambda t, u, y: f"{t},80,{y},{u}", "time,Setpoint,Input,Output")))


def test_two_signals_alike_are_not_guessed():
    with pytest.raises(InputError, match="`input` and `output`"):
        read(plain(input=OUTPUT[::-1], head="t,a,b"))


def test_a_setpoint_is_not_taken_for_the_output():
    with pytest.raises(InputError, match="Set `input`"):
        read(plain(head="t,SP,PV"))


def test_the_loop_whose_output_moves_is_guessed_and_the_other_can_be_chosen():
    head = "t,FIC1.PV,FIC1.OP,FIC1.SP,TIC2.PV,TIC2.OP,TIC2.SP"
    recording = read_recording("\n".join(lines(lambda t, u, y: f"{t},{y / 2},9,1,{y},{u},2", head)))
    assert_bump(recording.trend())
    assert recording.trend().setpoint[0] == 2
    other = recording.trend(ColumnChoice(input="fic1.op"))
    assert (other.choice.output, other.setpoint[0]) == ("FIC1.PV", 1)


@pytest.mark.parametrize(
    "choice", [ColumnChoice(2, 3, 4), ColumnChoice("1", "3", "4"), ColumnChoice("time", "A", "b")]
)
def test_columns_by_name_or_place_in_the_file(choice):
    text = lines(lambda t, u, y: f"{moment(t):%d/%m/%Y,%H:%M:%S},{u},{y}", "Date,Time,a,b (bar)")
    trend = read(text, choice)
    assert_bump(trend)
    assert trend.choice == ColumnChoice("Time", "a", "b (bar)")


@pytest.mark.parametrize(
    ("choice", "field"),
    [
        (ColumnChoice(input="nope"), "input"),
        (ColumnChoice(output=9), "output"),
        (ColumnChoice(time="0"), "time"),
        (ColumnChoice(input="PV", output="PV"), "input"),
        (ColumnChoice(input="time", output="PV"), "time"),
        (ColumnChoice(sample_time=0), "sample_time"),
    ],
)
def test_a_bad_choice_names_its_field(choice, field):
    with pytest.raises(InputError) as refusal:
        read(plain(), choice)
    assert refusal.value.field == field


def readings(form, good="", bad=""):
    """A line for each reading. Those of rows 100 to 104 are frozen at 1 and flagged, if `bad`."""
    return [
        form.format(tag=tag, time=moment(t), value=1 if lost else value, flag=bad if lost else good)
        for t, u, y in zip(TIME, INPUT, OUTPUT, strict=True)
        for tag, value in (("TIC1.OP", u), ("TIC1.PV", y))
        for lost in [bad and 100 <= t < 105]
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("head", "good", "bad"),
    [
        ("TagName,DateTime,Value,Quality", "192", "24"),
        ("TagName,DateTime,Value,Quality", "0", "1"),
        ("TagName,DateTime,Value,Validity", "1", "0"),
        ("Tag,Timestamp,Value,Status", "Good", "Bad - Comm Failure"),
        ("Tag,Timestamp,Value,Questionable", "False", "True"),
        ("Tag,Timestamp,Value,Status", "", "E"),
        ("", "Good", "Uncertain"),
        ("", "192", "0"),
    ],
)
@pytest.mark.parametrize("order", [list, sorted, reversed])
def test_one_reading_a_row(head, good, bad, order):
    trend = read([head, *order(readings("{tag},{time},{value},{flag}", good, bad))])
    assert_bump(trend, without=range(100, 105))
    assert "5 readings of TIC1.PV flagged as bad" in notes_text(trend)


def test_tags_in_blocks_with_times_of_day():
    rows = readings("{time:%H:%M:%S},{tag},{value}")
    assert_bump(read([*rows[::2], *rows[1::2]]))


def test_outlets_and_gases_are_not_controller_outputs():
    assert_bump(read(plain(head="t,Valve,T_out")))
    assert_bump(read(plain(head="t,Damper,CO2")))
    assert_bump(read(lines(lambda t, u, y: f"{t},{u},{t + 5000},{y}", "time,OP,Run time,PV")))


def test_shape_does_not_overrule_names():
    with pytest.raises(InputError, match="`input` and `output`"):
        read(plain(head="t,y,u"))


def test_several_loops_in_the_same_columns():
    rows = lines(lambda t, u, y: f"{t},A,1,{y + 9}\n{t},B,{u},{y}", "time,Loop,OP,PV")
    assert_bump(read(rows, ColumnChoice(input="B.OP", output="B.PV")))


def test_a_mode_column_is_not_a_column_of_tags():
    assert_bump(
        read(lines(lambda t, u, y: f"{t},{'MAN' if t > 9 else 'AUTO'},{u},{y}", "t,Mode,OP,PV"))
    )
    assert_bump(read(lines(lambda t, u, y: f"{t},{int(t > 9)},{u},{y}", "t,Pump status,OP,PV")))


def test_a_quality_column_for_each_tag():
    def row(t, u, y):
        return f"{t},{u},Good,{'75,Bad' if t == 100 else f'{y},Good'}"

    assert_bump(read(lines(row, "t,OP,Quality,PV,Quality")), without=[100])


@pytest.mark.parametrize(
    "head",
    ["TIC1.PV,,TIC1.OP,\nTime,Value,Time,Value", "PV Time,PV ValueY,OP Time,OP ValueY", ""],
)
@pytest.mark.parametrize("stamp", [moment, float])
def test_a_time_column_for_each_tag_keeps_the_moment_of_a_step(head, stamp):
    held = [f",{stamp(0)},42", f",{stamp(39.5)},50.5", f",{stamp(200)},38", *[""] * 297]
    rows = [f"{stamp(t)},{y}{u}" for t, y, u in zip(TIME.tolist(), OUTPUT, held, strict=True)]
    trend = read([head, *rows])
    assert trend.time[39:42].tolist() == [39, 39.5, 40]
    assert trend.input[39:42].tolist() == [42, 50.5, 50.5]
    assert trend.input[-1] == 38
    np.testing.assert_array_equal(np.delete(trend.output, 40), OUTPUT)


def test_an_output_written_only_when_it_changes_is_held():
    assert_bump(read(lines(lambda t, u, y: f"{t},{u if t in (0, 40) else ''},{y}", "t,OP,PV")))


def test_many_changes_in_a_gap_keep_the_inputs_integral():
    input = np.round(np.random.default_rng(0).uniform(40, 60, 300), 1)
    trend = read(plain(input=input, output=np.where((TIME > 99) & (TIME < 200), np.nan, OUTPUT)))
    assert len(trend.time) == 208
    assert np.diff(trend.time) @ trend.input[:-1] == pytest.approx(input[:-1].sum())


def test_readings_with_no_known_input_are_dropped():
    trend = read(lines(lambda t, u, y: f"{t},{u if 9 < t < 250 else 'Bad'},{y}", "t,OP,PV"))
    assert_bump(trend, without=[*range(10), *range(251, 300)])


def test_a_status_under_which_readings_go_on_is_a_mode():
    assert_bump(read(lines(lambda t, u, y: f"{t},{u},{y},{int(t > 30)}", "t,OP,PV,Status")))


def test_a_quality_column_flags_only_its_own_tag():
    text = lines(
        lambda t, u, y: f"{t},{u},{y},{y},{'Bad' if t > 9 else 'Good'}", "t,OP,T10,T1,T1 Quality"
    )
    assert_bump(read(text, ColumnChoice(output="T10")))


def test_tags_under_unknown_headings_are_not_mixed():
    text = ["Quand,Quoi,Combien,Lot", *readings("{time},{tag},{value},7")]
    assert_bump(read(text, ColumnChoice(input="TIC1.OP.Combien", output="TIC1.PV.Combien")))


def test_the_start_of_the_range_is_not_the_time():
    assert_bump(
        read(["_start,_time,_value,_field", *readings("2026-03-04T00:00:00Z,{time},{value},{tag}")])
    )
