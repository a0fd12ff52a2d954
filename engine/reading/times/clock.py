"""The clock that gives each row a time, and the undoing of its jumps, as at midnight."""

from dataclasses import dataclass, replace

import numpy as np

from engine.model import Floats, InputError, Ints, Mask, Note, info
from engine.reading.tables import TextColumn

HOUR, DAY = 3600.0, 86400.0
_NIGHT = 4
"""Daylight saving skips or repeats an hour before this one."""


@dataclass(frozen=True, eq=False)
class Clock:
    """The time of each row of a table, in `unit`, or NaN where a row has no readable time.

    `columns` are those it is read from, the last giving its name. `period` is the time after
    which it starts again, or 0. A `local` clock may change for daylight saving, and a `plain`
    one is a column of numbers that might be a signal instead. `ambiguity` is the error to raise
    if the clock is used. `parts` are further columns that it takes in, such as milliseconds.
    `consulted` names the options that bear on it.
    """

    columns: tuple[TextColumn, ...]
    times: Floats
    unit: str = "s"
    period: float = 0.0
    local: bool = False
    plain: bool = False
    notes: tuple[Note, ...] = ()
    ambiguity: InputError | None = None
    parts: tuple[TextColumn, ...] = ()
    consulted: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.columns[-1].label if self.columns else "the time"

    @property
    def number(self) -> int:
        return self.columns[-1].number

    def text(self, row: int) -> str:
        """Return the time of a row as the file writes it."""
        if not self.columns:
            return f"{self.times[row]:g}"
        return " ".join(column.cells[row] for column in self.columns).strip()


@dataclass(frozen=True, eq=False)
class Timeline:
    """Rows in the order of their recording, and their times.

    Each of `changes` is the start of an hour that the clock skipped or repeated, and what was
    added to the times after it.
    """

    rows: Ints
    times: Floats
    changes: tuple[tuple[float, float], ...] = ()
    notes: tuple[Note, ...] = ()


def unwrap_clock(clock: Clock, rows: Ints) -> Timeline:
    """Return the timeline of those `rows` that have a time, with the clock's jumps undone."""
    rows = rows[np.isfinite(clock.times[rows])]
    times = clock.times[rows]
    notes = []
    if runs_backwards(times, clock.period):
        rows, times = rows[::-1], times[::-1]
        notes.append(info("rows-reversed", "The newest row came first, so the rows were reversed."))
    believed = ~_strays(times)
    rows, times = rows[believed], times[believed]
    if len(times) < 2:
        return Timeline(rows, times)
    steps = np.diff(times)
    slack = 3 * float(np.quantile(np.abs(steps), 0.9))
    shifts = np.zeros(len(steps))
    if clock.period:
        shifts += clock.period * (steps < -clock.period / 2)
        shifts -= clock.period * (steps > 0.95 * clock.period)
        if shifts.any():
            passes = "midnight" if clock.period == DAY else "the hour"
            fact = f"The times have no date, and were taken to run on past {passes}."
            notes.append(info("clock-wrapped", fact, "time"))
    if clock.local and slack < HOUR and _is_twelve_hour(times):
        turned = (steps + HOUR) % (DAY / 2) - HOUR
        turns = (turned >= 0) & (turned <= slack) & (np.abs(steps) > HOUR)
        turns &= np.abs(steps) < 1.1 * DAY
        shifts[turns] = (turned - steps)[turns]
        if turns.any():
            fact = "The times were taken as those of a 12-hour clock with no AM or PM."
            notes.append(info("twelve-hour-clock", fact, "time"))
    times = times + np.append(0, np.cumsum(shifts))
    changes = _daylight_saving(times, slack) if clock.local else {}
    for index, (_, shift) in changes.items():
        times[index + 1 :] += shift
        change = f"{'back' if shift > 0 else 'forward'} an hour at {clock.text(rows[index + 1])}"
        fact = f"The clock goes {change}; this was taken as daylight saving and undone."
        notes.append(info("daylight-saving", fact, "time"))
    return Timeline(rows, times, tuple(changes.values()), tuple(notes))


def align_timeline(line: Timeline, lead: Timeline, clock: Clock) -> Timeline:
    """Put a tag's own timeline on that of `lead`, whose closer readings show the clock's jumps."""
    if not len(line.times) or not len(lead.times):
        return line
    times = line.times.copy()
    if clock.period:
        apart = (lead.times[0] + lead.times[-1] - times[0] - times[-1]) / 2
        times += clock.period * round(apart / clock.period)
    for start, shift in lead.changes if not line.changes else ():
        later = times >= start + HOUR
        inside = (times >= start) & ~later
        if shift > 0 and inside.any():
            back = np.flatnonzero(np.diff(times) < 0)
            first = inside & (times >= lead.times[0])
            second = inside & (times + shift <= lead.times[-1])
            if len(back):
                later[back[0] + 1 :] = True
            elif (first & second).any():
                time = clock.text(line.rows[(first & second).argmax()])
                fact = f"The time {time} occurs twice, as the clock goes back that night."
                raise InputError("time", f"{fact} Export in UTC or with offsets.")
            else:
                later |= second
        times[later] += shift
    return replace(line, times=times)


def runs_backwards(times: Floats, period: float) -> bool:
    """Whether the newest of these times comes first."""
    lag = 1 if len(times) < 100 else 16  # past the disorder among tags that share a table
    steps = times[lag:] - times[:-lag]
    if period:
        steps = (steps + period / 2) % period - period / 2
    return bool(np.sign(steps).sum() < 0)


def _strays(times: Floats) -> Mask:
    """Mark the lone times that lie far from two neighbours that agree with each other."""
    strays = np.zeros(len(times), dtype=bool)
    if len(times) > 10:
        steps = np.abs(np.diff(times))
        near = np.maximum(np.abs(times[2:] - times[:-2]), np.quantile(steps, 0.9))
        strays[1:-1] = (np.minimum(steps[:-1], steps[1:]) > 20 * near) & (near > 0)
    return strays


def _is_twelve_hour(times: Floats) -> bool:
    hours = times % DAY // HOUR
    return bool(hours.min() >= 1 and hours.max() <= 12)


def _daylight_saving(times: Floats, slack: float) -> dict[int, tuple[float, float]]:
    """Return each step over which the clock changes, with the hour's start and the shift."""
    steps, hours = np.diff(times), times // HOUR
    passed = np.diff(hours)
    back = (passed == 0) & (steps < -HOUR / 2) & (steps <= slack - HOUR)
    forward = (passed == 2) & (steps > HOUR) & (steps <= HOUR + slack)
    forward &= (hours[:-1] + 1) % 24 < _NIGHT
    found = np.flatnonzero(back | forward)
    if slack > HOUR or len(found) > 2 + np.ptp(times) / (100 * DAY):
        return {}
    return {
        index: (hours[index] * HOUR, HOUR) if back[index] else ((hours[index] + 1) * HOUR, -HOUR)
        for index in found.tolist()
    }
