"""Cleaning the chosen tags' readings and joining them into a trend."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from engine.model.errors import InputError
from engine.model.notes import Note, info
from engine.model.wording import counted
from engine.reading import dropouts
from engine.reading.readings import (
    Locator,
    Readings,
    coarse_resolution,
    merge_readings,
    spread_out,
    timed_readings,
    without_repeats,
)
from engine.reading.tags import Tag
from engine.reading.times.clock import Clock
from engine.reading.times.timeline import Timeline, align_timeline, unwrap_clock
from engine.reading.trend import ColumnChoice, Trend

FEWEST_READINGS = 3


def clean_trend(
    clocks: Mapping[Tag, Clock],
    where: Locator,
    choice: ColumnChoice,
    keep_dropouts: bool,
    notes: list[Note],
) -> Trend:
    """Return the clean trend, whose notes are `notes` and then those on what cleaning dropped.

    `clocks` has the measurement, the input and any setpoint, in that order, each with its clock.
    """
    clock = next(iter(clocks.values()))
    raw = _on_one_timeline(clocks, where, notes)
    output, *held = (without_repeats(readings, notes) for readings in raw)
    _require(output, "output", FEWEST_READINGS, notes)
    _require(held[0], "input", 1, notes)
    if not keep_dropouts:
        output, held = _without_dropouts(output, held, where, notes)
        _require(held[0], "input", 1, notes)
    output = _where_input_known(_without_strays(output, where, notes), held[0], raw[1], notes)
    _require(output, "output", FEWEST_READINGS, notes)
    notes += _gap_notes(output, held[0], raw[1], clock, where)
    times, u, y = merge_readings(held[0], output, notes)
    setpoint = held[1].held_at(times) if len(held) > 1 and len(held[1].times) else None
    elapsed = times - times[0]
    digits = 6 if np.abs(times).max() > 1e5 else 9
    if np.diff(elapsed).min() > 100 * 10.0**-digits:
        elapsed = np.round(elapsed, digits)  # takes off the rounding that the origin brought
    rises = np.diff(elapsed, append=np.inf) > 0
    setpoint = None if setpoint is None else setpoint[rises]
    start, distinct = clock.text(output.rows[0]), tuple(dict.fromkeys(notes))
    return Trend(elapsed[rises], u[rises], y[rises], setpoint, clock.unit, start, choice, distinct)


def _on_one_timeline(
    clocks: Mapping[Tag, Clock], where: Locator, notes: list[Note]
) -> list[Readings]:
    """Return each tag's readings, with their times on the measurement's timeline."""
    placed: list[Readings] = []
    lead: Timeline | None = None
    tick = 0.0
    first_tag, first_clock = next(iter(clocks.items()))
    for tag, clock in clocks.items():
        shared = clock is first_clock and not tag.apart
        if lead and shared:
            line = lead
        else:
            line = unwrap_clock(clock, tag.rows if tag.apart else np.arange(len(clock.times)))
            line = align_timeline(line, lead, clock) if lead else line
        lead = lead or line
        notes += [*clock.notes, *line.notes, *tag.numbers.notes]
        readings = timed_readings(tag, line, clock, where, notes)
        if not placed and (tick := coarse_resolution(readings)):
            fact = "Several readings share each time, so they were spaced evenly up to the next."
            notes.append(info("coarse-times", fact, "time"))
        if tick and len(readings.rows):
            if placed and shared and tag.column is not first_tag.column:
                readings = _spread_like(readings, placed[0], tick)
            else:
                readings = spread_out(readings, tick)
        placed.append(readings)
    if len(placed[0].rows):
        blank = np.setdiff1d(placed[1].rows, placed[0].rows, assume_unique=True)
        same_rows = len(set(clocks.values())) == 1 and len({s.column for s in clocks}) > 1
        if same_rows and len(blank):
            fact = f"{first_tag.name} is empty in {counted(len(blank), 'row')}."
            notes.append(info("empty-readings", fact, "output"))
    return placed


def _spread_like(readings: Readings, lead: Readings, tick: float) -> Readings:
    """Give the readings the times that spreading gave to the same rows of `lead`."""
    order = np.argsort(lead.rows)
    times = np.interp(readings.rows, lead.rows[order], lead.times[order])
    times = np.maximum.accumulate(np.clip(times, readings.times, readings.times + tick))
    return replace(readings, times=times)


def _require(readings: Readings, field: str, fewest: int, notes: list[Note]) -> None:
    if len(readings.rows) < fewest:
        dropped = [note for note in dict.fromkeys(notes) if note.code.startswith("dropped-")]
        usable = counted(len(readings.rows), "usable reading")
        facts = [f"{readings.name} has {usable}, too few for a trend.", *(n.fact for n in dropped)]
        remedies = dict.fromkeys(note.remedy for note in dropped if note.remedy)
        raise InputError(
            field, " ".join(facts), " ".join([*remedies, f"Check ${field} and $time."])
        )


def _without_dropouts(
    output: Readings, held: list[Readings], where: Locator, notes: list[Note]
) -> tuple[Readings, list[Readings]]:
    lost = dropouts.in_measurement(output, held[0])
    kept = []
    masks = [lost, *(dropouts.in_held(readings, output, lost) for readings in held)]
    for readings, mask in zip((output, *held), masks, strict=True):
        kept.append(readings.only(~mask))
        if mask.any():
            values = ", ".join(f"{value:g}" for value in np.unique(readings.values[mask])[:4])
            fact = (
                f"Dropped {counted(int(mask.sum()), 'reading')} of {readings.name} as drop-outs "
                f"({values}), the first on {where(readings.rows[mask][0])}."
            )
            remedy = "If the drop-outs are real readings, use $keep_dropouts."
            notes.append(info("dropped-dropouts", fact, "keep_dropouts", remedy))
    if len(zeros := dropouts.lone_zeros(kept[1])):
        fact = (
            f"{kept[1].name} goes to 0 and back on {where(kept[1].rows[zeros[0]])}. "
            "This was taken as a real move; if it is a drop-out, delete those rows."
        )
        notes.append(info("zero-taken-as-move", fact, "input"))
    return kept[0], kept[1:]


def _without_strays(output: Readings, where: Locator, notes: list[Note]) -> Readings:
    """Leave out a few readings at either end that lie far from all the rest."""
    times = output.times
    if len(times) < 30:
        return output
    reach = 10 * (times[-4] - times[3])
    far = (times < times[3] - reach) | (times > times[-4] + reach)
    if far.any():
        rows, first = counted(int(far.sum()), "row"), where(output.rows[far][0])
        fact = f"Dropped {rows} with a time far from all the others, the first on {first}."
        notes.append(info("dropped-stray-times", fact, "time"))
    return output.only(~far)


def _where_input_known(
    output: Readings, input: Readings, raw: Readings, notes: list[Note]
) -> Readings:
    """Keep the measurement only where the input is known. `raw` has its bad readings too."""
    end = np.inf
    lost = raw.times[raw.times > input.times[-1]]
    steps = np.diff(input.times)
    if len(lost):
        end = lost[0]
    elif len(steps) > 20 and np.mean(np.diff(input.values) == 0) > 0.5:
        # It is logged whether or not it changes, so silence means that the log has ended.
        end = input.times[-1] + 10 * steps.max()
    known = (output.times >= input.times[0]) & (output.times <= end)
    if not known.all():
        lacking = f"{counted(int((~known).sum()), 'reading')} of {output.name}"
        fact = f"Dropped {lacking} from before or after the readings of {input.name}."
        notes.append(info("dropped-without-input", fact, "input"))
    return output.only(known)


def _gap_notes(
    output: Readings, input: Readings, raw: Readings, clock: Clock, where: Locator
) -> list[Note]:
    notes = []
    steps = np.diff(output.times)
    if steps.max() > max(20 * np.median(steps), 0.05 * steps.sum()):
        length = f"{steps.max():.6g} {clock.unit}".strip()
        after = output.rows[steps.argmax() + 1]
        fact = f"{output.name} has no reading for {length} before {where(after)}."
        notes.append(info("gap-in-readings", fact, "output"))
    moves = np.abs(np.diff(input.values))
    hidden = np.diff(np.searchsorted(np.unique(raw.times), input.times)) > 1
    if (unseen := hidden & (moves > 0.1 * np.ptp(input.values))).any():
        fact = (
            f"{input.name} changes during its bad readings before "
            f"{where(input.rows[unseen.argmax() + 1])}, so the time of that change is uncertain."
        )
        notes.append(info("move-time-uncertain", fact, "input"))
    return notes
