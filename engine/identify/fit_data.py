"""The stretch of a trend that is fitted."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.identify.moves import Moves
from engine.model import LARGEST, Floats, InputError, Mask, finite, within
from engine.reading import Trend

FEWEST_ROWS = 12
STEP_AT_FIRST_ROW = (
    "If the output was stepped at the first row, set $input_before to its value before."
)
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class FitData:
    """The readings of the measurement that are fitted, and the output's moves up to the last.

    Moves before the first reading are kept, since the process still answers to them.
    """

    time: Floats
    measurement: Floats
    moves: Moves

    def __len__(self) -> int:
        return len(self.time)

    @property
    def span(self) -> float:
        return float(self.time[-1] - self.time[0])

    @cached_property
    def sample_time(self) -> float:
        return float(np.median(np.diff(self.time)))

    @cached_property
    def spread(self) -> float:
        """The measurement's standard deviation."""
        return float(self.measurement.std())

    @cached_property
    def moves_in_range(self) -> Moves:
        return self.moves.between(self.time[0], self.time[-1])

    @cached_property
    def first_move(self) -> float:
        """The time at which the output first moves by over a twentieth of its range."""
        away = np.abs(np.cumsum(self.moves_in_range.size))
        if not len(away):
            return float(self.time[0])
        return float(self.moves_in_range.time[np.argmax(away >= away.max() / 20)])

    @property
    def response_span(self) -> float:
        """The time from the first move to the last row, in which a response can be seen."""
        return float(self.time[-1]) - self.first_move

    @property
    def early(self) -> Mask:
        """A mask of the rows up to the first move."""
        return self.time <= self.first_move

    def rows(self, first: int, last: int) -> "FitData":
        time = self.time[first:last]
        return FitData(time, self.measurement[first:last], self.moves.between(-np.inf, time[-1]))

    def thinned(self, most: int) -> "FitData":
        """Reduce the data to `most` means of neighbouring rows, and a few times as many moves."""
        thin = self
        if len(self) > most:
            time, measurement = block_means(self.time, most), block_means(self.measurement, most)
            thin = FitData(time, measurement, self.moves)
        if len(self.moves) > 3 * most:
            earliest = max(self.moves.time[0], self.time[0] - self.span / 2)
            edges = np.linspace(earliest, self.time[-1], 3 * most)
            thin = replace(thin, moves=self.moves.averaged(edges))
        return thin


def block_means(values: Floats, count: int) -> Floats:
    """Return the means of `count` runs of nearly equal length, or `values` if no longer."""
    if len(values) <= count:
        return values
    edges = np.arange(count + 1) * len(values) // count
    return np.add.reduceat(values, edges[:-1]) / np.diff(edges)


def select_rows(
    trend: Trend, input_before: float | None, start: float | None, end: float | None
) -> FitData:
    """Return the rows from `start` to `end`, or refuse them if they can hold no model."""
    start = -np.inf if start is None else finite(start, "start")
    end = np.inf if end is None else finite(end, "end")
    if end <= start:
        raise InputError("end", f"The range must end after it starts; got {start:g} to {end:g}.")
    first = int(np.searchsorted(trend.time, start))
    last = int(np.searchsorted(trend.time, end, side="right"))
    cropped = last - first < len(trend.time)
    if last - first < FEWEST_ROWS:
        held = f"The {'time range' if cropped else 'trend'} has {last - first} rows"
        whole = f" The trend runs from 0 to {trend.time[-1]:g}." if cropped else ""
        raise InputError("range", f"{held}, and a fit needs at least {FEWEST_ROWS}.{whole}")
    before = output_before(trend.input)
    if input_before is not None:
        before = within(input_before, "input before", -LARGEST, LARGEST)
    moves = Moves.of(trend.time, trend.input, before)
    data = FitData(trend.time, trend.output, moves).rows(first, last)

    if np.abs(data.moves_in_range.size).sum() <= _ROUNDING * abs(before):
        where = " in this time range" if cropped else ""
        fact = f"The controller output does not move{where}, so nothing can be fitted."
        widen = "Widen the range to take in a move."
        raise InputError("input", fact, widen if len(moves) and cropped else STEP_AT_FIRST_ROW)
    if np.ptp(data.measurement) <= _ROUNDING * abs(data.measurement[0]):
        fact = "The measurement does not respond: it never changes. Check its column."
        raise InputError("output", fact)
    return data


def output_before(output: Floats) -> float:
    """Return the output before the first row: its first value, or its mean if it jitters."""
    away = np.abs(output - output[0])
    lead = output[: np.argmax(away >= away.max() / 3)]
    changes = np.diff(lead)
    jitters = len(lead) > 4 and np.count_nonzero(changes) > len(lead) / 4
    return float(lead.mean() if jitters and changes.std() > lead.std() else output[0])
