"""The step test of an example process, as a trend with no file in between."""

from engine.processes.catalogue import example_named
from engine.processes.nonlinear import step_test
from engine.reading.trend import ColumnChoice, Trend


def bump(name, size=None):
    example = example_named(name)
    time, moves, readings = step_test(example, size).T.copy()
    return Trend(
        time=time,
        input=moves,
        output=readings,
        setpoint=None,
        time_unit=example.time_unit,
        start="0",
        choice=ColumnChoice("Time", "OP", "PV"),
        notes=(),
    )
