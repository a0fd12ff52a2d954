"""A choice of columns, and the clean trend that it gives."""

from dataclasses import dataclass

from engine.model import Floats, Note


@dataclass(frozen=True)
class ColumnChoice:
    """The columns to use, each by its name or its number from 1. `None` takes the guess.

    `input` is the controller's output and `output` the measurement. `sample_time` spaces the
    rows evenly, in place of a time column.
    """

    time: str | int | None = None
    input: str | int | None = None
    output: str | int | None = None
    sample_time: float | None = None


@dataclass(frozen=True, eq=False)
class Trend:
    """A cleaned test: finite signals of one length, on times that rise from 0.

    `input[k]` holds from `time[k]` to `time[k + 1]`. `time_unit` is "s", "min", "h", or "" where
    the file does not say. `start` is the first time as the file has it, and `notes` tell what
    was dropped or assumed, from the opening of the file on.
    """

    time: Floats
    input: Floats
    output: Floats
    setpoint: Floats | None
    time_unit: str
    start: str
    choice: ColumnChoice
    notes: tuple[Note, ...]
