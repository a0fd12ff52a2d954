"""A file that has been read, with its columns still to be chosen."""

from pathlib import Path

from engine.model.errors import InputError
from engine.model.notes import (
    info,
)
from engine.model.numbers import positive
from engine.model.wording import counted, listed
from engine.reading.assemble import FEWEST_READINGS, assemble
from engine.reading.columns import Sorted, sort_columns
from engine.reading.guess import Parts, guess_parts
from engine.reading.layouts import Signal, find_signals
from engine.reading.lookup import find
from engine.reading.options import ReadOptions
from engine.reading.progress import Progress, silent, stage
from engine.reading.tables import DataTable, read_table
from engine.reading.tables.table import unique_names
from engine.reading.times.clock import Clock
from engine.reading.times.counts import counting_clock, even_clock
from engine.reading.trend import ColumnChoice, Trend

_GUESS = ColumnChoice()


class Recording:
    """The columns of a file, and a guess at their parts.

    `columns` names what can be the input or the measurement: columns of numbers, or the tags of
    a file with one reading a row. `time_columns` names the likely times. A part of `guess` is
    `None` where there is no safe guess.
    """

    def __init__(
        self, table: DataTable, columns: Sorted, signals: list[Signal], options: ReadOptions
    ) -> None:
        self._lines, self._columns, self._options = table.lines, columns, options
        self._places, self._empty = table.places, _empty(table)
        self._signals = {signal.number: signal for signal in signals}
        measures = set(columns.measures)
        self._measures = [signal for signal in signals if signal.column in measures]
        self._clocks = {clock.number: clock for clock in columns.clocks}
        names = unique_names([clock.name for clock in columns.clocks])
        self._clock_names = dict(zip(self._clocks, names, strict=True))
        self._parts = guess_parts(self._measures)

        self.columns = tuple(signal.name for signal in signals)
        self.time_columns = (*names, *(column.label for column in columns.counters))
        self.sheets, self.sheet, self.notes = table.sheets, table.sheet, table.notes
        self.needs_sample_time = not columns.clocks
        input, output = self._parts.input, self._parts.output
        clock = (output.clock if output else None) or next(iter(columns.clocks), None)
        self.guess = ColumnChoice(
            self._clock_names[clock.number] if clock else None,
            input.name if input else None,
            output.name if output else None,
        )

    def trend(self, choice: ColumnChoice = _GUESS) -> Trend:
        """The trend of the chosen columns. What `choice` leaves open is guessed."""
        input, output, parts = self._choose(choice)
        shared = self._shared_clock(choice, output)
        clocks = {
            signal: signal.clock or shared
            for signal in (output, input, parts.setpoint)
            if signal and (signal in (output, input) or not signal.numbers.doubt)
        }
        for signal, clock in clocks.items():
            if doubt := clock.doubt or signal.numbers.doubt:
                raise InputError(doubt.field, doubt.fact, doubt.remedy)
        clock = clocks[output]
        if {input.column, output.column} & set(clock.columns):
            raise InputError("time", f"{clock.name} cannot be both the time and a signal.")
        notes = list(self.notes)
        if parts.by_shape:
            fact = (
                f"{input.name} was taken as the controller's output and {output.name} as the "
                "measurement."
            )
            remedy = "If that is wrong, set $input and $output."
            notes.append(info("columns-guessed", fact, "input", remedy))
        if clock.columns and not clock.columns[0].name and clock.plain and choice.time is None:
            fact = f"{clock.name} was taken as the time."
            notes.append(info("time-column-guessed", fact, "time", "If that is wrong, set $time."))
        name = self._clock_names.get(clock.number, clock.name) if clock.columns else None
        resolved = ColumnChoice(name, input.name, output.name, choice.sample_time)
        return assemble(clocks, self._line, resolved, self._options.keep_dropouts, notes)

    def _line(self, row: int) -> str:
        return f"line {self._lines[row]}"

    def _choose(self, choice: ColumnChoice) -> tuple[Signal, Signal, Parts]:
        names = {number: signal.name for number, signal in self._signals.items()}
        input, output = (
            None
            if wanted is None
            else self._signals[find(wanted, names, field, "column of numbers")]
            for field, wanted in (("input", choice.input), ("output", choice.output))
        )
        if input and input is output:
            fact = f"{input.name} cannot be both the controller's output and the measurement."
            raise InputError("input", fact, "Set $input and $output to different columns.")
        parts = self._parts
        if input or output or choice.time is not None:
            time = None if choice.time is None else self._named_clock(choice.time).columns[0]
            parts = guess_parts([s for s in self._measures if s.column is not time], input, output)
        if parts.input and parts.output:
            return parts.input, parts.output, parts
        missing = {"input": "the controller's output", "output": "the measurement"}
        missing = {field: what for field, what in missing.items() if not getattr(parts, field)}
        raise InputError(
            next(iter(missing)),
            f"It is not clear which column is {' and which '.join(missing.values())}. "
            f"The file has {listed(self.columns)}.{self._empty}",
            f"Set {' and '.join('$' + field for field in missing)}.",
        )

    def _shared_clock(self, choice: ColumnChoice, output: Signal) -> Clock:
        """The clock of the signals that have none of their own."""
        if choice.sample_time is not None:
            step = positive(choice.sample_time, "sample_time")
            columns = {signal.column for signal in self._signals.values()}
            if output.clock or len(columns) < len(self._signals):
                fact = "Each tag in this file has its own times."
                raise InputError("sample_time", fact, "Leave out $sample_time.")
            clock = next(iter(self._columns.clocks), None)
            return even_clock(self._places, step, clock, self._options.time_format)
        if choice.time is not None:
            return self._named_clock(choice.time)
        if not self._clocks:
            remedy = "Set $sample_time to the time between rows, or name a column with $time."
            raise InputError("sample_time", "No column holds the time.", remedy)
        return self._columns.clocks[0]

    def _named_clock(self, wanted: str | int) -> Clock:
        numbers = {column.number: column for column in self._columns.numbers}
        parts = {c.number: clock for clock in self._columns.clocks for c in clock.columns}
        names = {number: column.label for number, column in numbers.items()}
        names |= {c.number: c.label for clock in self._columns.clocks for c in clock.columns}
        number = find(wanted, names | self._clock_names, "time", "time column")
        if number in parts:
            return self._clocks.get(number, parts[number])
        column = numbers[number]
        return counting_clock(column, self._columns.numbers[column], self._options.time_format)


def read_recording(
    source: Path | str,
    *,
    sheet: str | int | None = None,
    options: ReadOptions | None = None,
    progress: Progress | None = None,
) -> Recording:
    """Read a file, given as a `Path`, or a block of pasted text.

    >>> trend = read_recording("t;OP;PV\\n5;40;7,5\\n6;50;7,5\\n7;50;8,5").trend()
    >>> trend.time.tolist(), trend.output.tolist()
    ([0.0, 1.0, 2.0], [7.5, 7.5, 8.5])
    """
    options, progress = options or ReadOptions(), progress or silent
    table = read_table(source, sheet=sheet, options=options, progress=stage(progress, 0, 0.5))
    columns = sort_columns(table, options, stage(progress, 0.5, 0.9))
    signals = find_signals(columns, stage(progress, 0.9, 0.97))
    if len(signals) < 2 or len(table.lines) < FEWEST_READINGS:
        raise _too_little(table, columns, signals)
    recording = Recording(table, columns, signals, options)
    progress(1.0)
    return recording


def _too_little(table: DataTable, columns: Sorted, signals: list[Signal]) -> InputError:
    rows = counted(len(table.lines) if signals else 0, "row")
    found = f"{rows} of numbers" if len(signals) != 1 else f"numbers only in {signals[0].name}"
    message = f"Found {found}: too few for a trend of a controller's output and a measurement."
    message += _empty(table)
    if table.sheets[1:]:
        message += f" The sheets are {listed(table.sheets)}."
        return InputError("sheet", message, "Choose one with $sheet.")
    if table.separator and columns.texts and len(table.lines) >= FEWEST_READINGS:
        return InputError("file", message, "If the cells were cut wrongly, set $separator.")
    return InputError("file", message)


def _empty(table: DataTable) -> str:
    """A sentence on the columns that have a name and nothing under it, if there are any."""
    names = [column.name for column in table.columns if not (column.cells != "").any()]
    return f" There are no values in {listed(names)}." if names else ""
