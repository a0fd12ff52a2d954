"""The multiloop figures in rows, for the report, the window and a spreadsheet."""

import math
from collections.abc import Sequence
from dataclasses import astuple

import numpy as np

from engine.export.document import Number, Table
from engine.export.spreadsheet import Cell, spreadsheet_csv
from engine.methods.multiloop.matrix import entry_name
from engine.methods.multiloop.results import MultiloopDesign, MultiloopTuning, SetpointStep
from engine.model import PARAMETER_DIGITS
from engine.reports.figures import figure
from engine.workflow.multiloop import TunedMultiloop

PEAK_WORDS = (
    "Ki is |Kp/Ti|. Ms and Mp are of each loop with the others in manual; Lcm is of all the loops "
    "in automatic."
)
STEP_WORDS = (
    "For steps of 1. Rise time is from 10 to 90 %; settling is to 2 % of the step, or of the "
    "largest deviation in a loop whose setpoint stays."
)
_STEP_HEAD = ("IAE", "Total variation", "Rise time", "Settling time", "Overshoot, %", "Deviation")
_NAMES = ("Kp", "Ti", "Ki", "Ms", "Mp")
_NONE = "–"


def column_names(count: int) -> list[str]:
    """Name the columns of `front_row`. Ki is |Kp/Ti|."""
    return [*(f"{name} {loop}" for loop in range(1, count + 1) for name in _NAMES), "Lcm"]


def front_row(loops: MultiloopTuning) -> list[float]:
    each = zip(loops.Kp, loops.Ti, loops.Ms, loops.Mp, strict=True)
    return [*(x for Kp, Ti, Ms, Mp in each for x in (Kp, Ti, abs(Kp / Ti), Ms, Mp)), loops.Lcm]


def tuning_table(record: TunedMultiloop) -> Table:
    """Return the chosen tuning beside BLT, and beside the three picks."""
    design, unit = record.design, record.time_unit or "time unit"
    columns = {"Chosen": record.loops, "BLT": design.blt.loops}
    columns |= {f"{n}-norm": design.front[design.pick(n)] for n in design.levels}
    units = {"Kp": "OUT per PV", "Ti": unit, "Ki": f"Kp per {unit}", "Lcm": "dB"}

    table = zip(column_names(len(design.matrix)), *map(front_row, columns.values()), strict=True)
    rows = tuple(
        (name, *(_cell(name, value) for value in values), units.get(name.split()[0], ""))
        for name, *values in table
    )
    return Table(("Figure", *columns, "Unit"), rows, (0.7, 1, 1, 1, 1, 1.25, 1.2), strong=1)


def loop_table(loops: MultiloopTuning) -> Table:
    """Make a table with a row for each loop, with Lcm in the first."""
    values, rows = front_row(loops), []
    for loop in range(len(loops.Kp)):
        own = map(_cell, _NAMES, values[len(_NAMES) * loop :])
        rows.append((f"Loop {loop + 1}", *own, _NONE if loop else _cell("Lcm", loops.Lcm)))
    return Table(("", *_NAMES, "Lcm, dB"), tuple(rows), (0.6, 1.5, 1.2, 1.5, 1, 1, 1))


def step_table(steps: Sequence[SetpointStep]) -> Table:
    """Make a table with a row for each loop in each step."""
    rows = []
    for step in steps:
        for loop in range(len(step.setpoints)):
            values = astuple(step.figures[loop]) if step.figures else (None,) * len(_STEP_HEAD)
            cells = [_NONE if value is None else figure(value) for value in values]
            if (overshoot := values[4]) is not None:
                cells[4] = Number(overshoot, f"{overshoot:.1f}")
            rows.append((f"{step.name}, loop {loop + 1}", *cells))
    return Table(("Step", *_STEP_HEAD), tuple(rows), (1.9, 1, 1.35, 1, 1.2, 1.35, 1.25))


def model_table(design: MultiloopDesign) -> Table:
    rows = tuple(
        (entry_name(i, j), entry.formula() if entry else "0", Number(gain, f"{gain:z.3f}"))
        for i, row in enumerate(design.given.G)
        for j, (entry, gain) in enumerate(zip(row, design.pairing.rga[i].tolist(), strict=True))
    )
    return Table(("Entry", "Transfer function", "Relative gain"), rows, (0.6, 3, 1))


def multiloop_front_csv(design: MultiloopDesign) -> str:
    head = ["point", *column_names(len(design.matrix)), *(f"{n}-norm" for n in design.levels)]
    levels = np.column_stack(list(design.levels.values())).tolist()
    rows = ([n + 1, *front_row(loops), *levels[n]] for n, loops in enumerate(design.front))
    return spreadsheet_csv([head, *rows])


def steps_csv(record: TunedMultiloop) -> str:
    """Write a row for each point of each step, of the chosen tuning and of BLT."""
    loops = range(1, len(record.loops.Kp) + 1)
    time = f"time [{record.time_unit}]" if record.time_unit else "time"
    signals = [f"{name} {loop}" for name in ("measurement", "output") for loop in loops]
    rows: list[Sequence[Cell]] = [["tuning", "step", time, *signals]]
    for label, steps in (("chosen", record.steps), ("BLT", record.blt_steps)):
        for step in steps:
            points = np.vstack([step.time, step.y, step.u]).T.tolist()
            rows += [[label, step.name.lower(), *point] for point in points]
    return spreadsheet_csv(rows)


def _cell(name: str, value: float) -> str | Number:
    digits = PARAMETER_DIGITS if name[:2] in ("Kp", "Ti") else 4
    return figure(value, digits) if math.isfinite(value) else "unstable"
