"""Cleaning the chosen tags' readings and joining them into a trend."""

import numpy as np

from engine.model import InputError, Note, counted, info
from engine.reading import dropouts
from engine.reading.readings import Locator, Readings, TagClocks, merge_readings, on_one_timeline
from engine.reading.times.clock import Clock
from engine.reading.trend import ColumnChoice, Trend

FEWEST_READINGS = 3


def clean_trend(
    clocks: TagClocks, where: Locator, choice: ColumnChoice, keep_dropouts: bool, notes: list[Note]
) -> Trend:
    """Return the clean trend, whose notes are `notes` and then those on what cleaning dropped."""
    clock = next(iter(clocks.values()))
    raw = on_one_timeline(clocks, where, notes)
    output, *held = (_without_repeats(readings, notes) for readings in raw)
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


def _without_repeats(readings: Readings, notes: list[Note]) -> Readings:
    """Drop the bad readings, and all but the last of those that share a time."""
    readings = readings.only(np.isfinite(readings.values))
    last = np.diff(readings.times, append=np.inf) > 0
    if not last.all():
        rows = counted(int((~last).sum()), "row")
        fact = f"Dropped {rows} whose time is repeated, keeping the last for each time."
        notes.append(info("dropped-repeated-times", fact, "time"))
    return readings.only(last)


def _require(readings: Readings, field: str, fewest: int, notes: list[Note]) -> None:
    if len(readings.rows) < fewest:
        dropped = [note for note in dict.fromkeys(notes) if note.code.startswith("dropped-")]
        usable = counted(len(readings.rows), "usable reading")
        facts = [f"{readings.name} has {usable}, too few for a trend.", *(n.fact for n in dropped)]
        remedies = dict.fromkeys(note.remedy for note in dropped if note.remedy)
        remedy = " ".join([*remedies, f"Check ${field} and $time."])
        raise InputError(field, " ".join(facts), remedy)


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
            what = f"{counted(int(mask.sum()), 'reading')} of {readings.name} as drop-outs"
            fact = f"Dropped {what} ({values}), the first on {where(readings.rows[mask][0])}."
            remedy = "If the drop-outs are real readings, use $keep_dropouts."
            notes.append(info("dropped-dropouts", fact, "keep_dropouts", remedy))
    if len(zeros := dropouts.lone_zeros(kept[1])):
        fact = f"{kept[1].name} goes to 0 and back on {where(kept[1].rows[zeros[0]])}. "
        fact += "This was taken as a real move; if it is a drop-out, delete those rows."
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
        when = f"during its bad readings before {where(input.rows[unseen.argmax() + 1])}"
        fact = f"{input.name} changes {when}, so the time of that change is uncertain."
        notes.append(info("move-time-uncertain", fact, "input"))
    return notes
