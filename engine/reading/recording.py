"""A file that has been read, with its columns still to be chosen."""

from pathlib import Path

from engine.model.errors import InputError
from engine.model.notes import info, not_used
from engine.model.numbers import positive
from engine.model.progress import Progress, silent, stage
from engine.model.wording import counted, listed
from engine.reading.cleaning import FEWEST_READINGS, clean_trend
from engine.reading.columns import ColumnGroups, group_columns
from engine.reading.names import find
from engine.reading.options import ReadOptions
from engine.reading.roles import Roles, guess_roles
from engine.reading.tables import DataTable, read_table
from engine.reading.tables.table import unique_names
from engine.reading.tags import Tag, find_tags
from engine.reading.times.clock import Clock
from engine.reading.times.numeric import even_clock, numeric_clock
from engine.reading.trend import ColumnChoice, Trend

_GUESS = ColumnChoice()
_OWN_TIMES = "Each tag in this file has its own times."


class Recording:
    """The columns of a file, and a guess at their roles.

    `columns` names what can be the input or the measurement: columns of numbers, or the tags of
    a file with one reading a row. `time_columns` names the likely times. A field of `guess` is
    `None` where there is no safe guess.
    """

    def __init__(self, table: DataTable, options: ReadOptions, progress: Progress) -> None:
        columns = group_columns(table, options, stage(progress, 0, 0.8))
        tags = find_tags(columns, stage(progress, 0.8, 0.94))
        if len(tags) < 2 or len(table.lines) < FEWEST_READINGS:
            raise _too_little(table, columns, tags)
        self._table, self._columns, self._options = table, columns, options
        self._tags = {tag.number: tag for tag in tags}
        measures = set(columns.measures)
        self._measures = [tag for tag in tags if tag.column in measures]
        self._clocks = {clock.number: clock for clock in columns.clocks}
        names = unique_names([clock.name for clock in columns.clocks])
        self._clock_names = dict(zip(self._clocks, names, strict=True))
        self._roles = guess_roles(self._measures)

        self.columns = tuple(tag.name for tag in tags)
        self.time_columns = (*names, *(column.label for column in columns.counters))
        self.sheets, self.sheet, self.notes = table.sheets, table.sheet, table.notes
        self.needs_sample_time = not columns.clocks
        input, output, *_ = self._roles
        clock = (output.clock if output else None) or next(iter(columns.clocks), None)
        time = self._clock_names[clock.number] if clock else None
        input_name, output_name = (tag.name if tag else None for tag in (input, output))
        self.guess = ColumnChoice(time, input_name, output_name)

    def trend(self, choice: ColumnChoice = _GUESS) -> Trend:
        """Return the clean trend of the chosen columns. What `choice` leaves open is guessed."""
        input, output, roles = self._choose_roles(choice)
        shared = self._shared_clock(choice, output)
        clocks = {
            tag: tag.clock or shared
            for tag in (output, input, roles.setpoint)
            if tag and (tag in (output, input) or not tag.numbers.ambiguity)
        }
        for tag, clock in clocks.items():
            if ambiguity := clock.ambiguity or tag.numbers.ambiguity:
                raise InputError(ambiguity.field, ambiguity.fact, ambiguity.remedy)
        clock = clocks[output]
        if {input.column, output.column} & set(clock.columns):
            raise InputError("time", f"{clock.name} cannot be both the time and a signal.")
        consulted = set(self._table.consulted).union(*(each.consulted for each in clocks.values()))
        notes = [*self.notes, *self._options.unused(consulted)]
        if choice.time is not None and choice.sample_time is not None:
            notes.append(not_used("time", "The sample time spaces the rows."))
        elif choice.time is not None and shared not in clocks.values():
            notes.append(not_used("time", _OWN_TIMES))
        if roles.by_shape:
            fact = f"{input.name} was taken as the controller's output and "
            fact += f"{output.name} as the measurement."
            remedy = "If that is wrong, set $input and $output."
            notes.append(info("columns-guessed", fact, "input", remedy))
        if clock.columns and not clock.columns[0].name and clock.plain and choice.time is None:
            fact = f"{clock.name} was taken as the time."
            notes.append(info("time-column-guessed", fact, "time", "If that is wrong, set $time."))
        name = self._clock_names.get(clock.number, clock.name) if clock.columns else None
        resolved = ColumnChoice(name, input.name, output.name, choice.sample_time)
        return clean_trend(clocks, self._line, resolved, self._options.keep_dropouts, notes)

    def _line(self, row: int) -> str:
        return f"line {self._table.lines[row]}"

    def _choose_roles(self, choice: ColumnChoice) -> tuple[Tag, Tag, Roles]:
        names = {number: tag.name for number, tag in self._tags.items()}
        input, output = (
            None if wanted is None else self._tags[find(wanted, names, field, "column of numbers")]
            for field, wanted in (("input", choice.input), ("output", choice.output))
        )
        if input and input is output:
            fact = f"{input.name} cannot be both the controller's output and the measurement."
            raise InputError("input", fact, "Set $input and $output to different columns.")
        roles = self._roles
        if input or output or choice.time is not None:
            time = None if choice.time is None else self._named_clock(choice.time).columns[0]
            roles = guess_roles([s for s in self._measures if s.column is not time], input, output)
        if roles.input and roles.output:
            return roles.input, roles.output, roles
        missing = {"input": "the controller's output", "output": "the measurement"}
        missing = {field: what for field, what in missing.items() if not getattr(roles, field)}
        fact = f"It is not clear which column is {' and which '.join(missing.values())}. "
        fact += f"The file has {listed(self.columns)}.{_empty_columns(self._table)}"
        remedy = f"Set {' and '.join('$' + field for field in missing)}."
        raise InputError(next(iter(missing)), fact, remedy)

    def _shared_clock(self, choice: ColumnChoice, output: Tag) -> Clock:
        """Return the clock for the tags that have no time column of their own."""
        if choice.sample_time is not None:
            step = positive(choice.sample_time, "sample_time")
            columns = {tag.column for tag in self._tags.values()}
            if output.clock or len(columns) < len(self._tags):
                raise InputError("sample_time", _OWN_TIMES, "Leave out $sample_time.")
            clock = next(iter(self._columns.clocks), None)
            return even_clock(self._table.places, step, clock, self._options.time_format)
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
        return numeric_clock(column, self._columns.numbers[column], self._options.time_format)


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
    table = read_table(source, sheet, options, stage(progress, 0, 0.5))
    recording = Recording(table, options, stage(progress, 0.5, 1))
    progress(1.0)
    return recording


def _too_little(table: DataTable, columns: ColumnGroups, tags: list[Tag]) -> InputError:
    rows = counted(len(table.lines) if tags else 0, "row")
    found = f"{rows} of numbers" if len(tags) != 1 else f"numbers only in {tags[0].name}"
    message = f"Found {found}: too few for a trend of a controller's output and a measurement."
    message += _empty_columns(table)
    if table.sheets[1:]:
        message += f" The sheets are {listed(table.sheets)}."
        return InputError("sheet", message, "Choose one with $sheet.")
    if table.separator and columns.texts and len(table.lines) >= FEWEST_READINGS:
        return InputError("file", message, "If the cells were cut wrongly, set $separator.")
    return InputError("file", message)


def _empty_columns(table: DataTable) -> str:
    """Return a sentence that names the columns with no values, or "" if there are none."""
    names = [column.name for column in table.columns if not (column.cells != "").any()]
    return f" There are no values in {listed(names)}." if names else ""
