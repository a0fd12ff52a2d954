"""A run in time as text, for the terminal or a file."""

import numpy as np

from engine.model.numbers import format_number
from engine.model.wording import table
from engine.processes.catalogue import Example
from engine.processes.conditions import Run


def run_text(example: Example, run: Run, load_step: float) -> str:
    """Where the signals of an example process went, and the run's figures."""
    signals = [["", "At rest", "Lowest", "Highest", "At the end"]]
    for label, curve in (
        ("Setpoint", run.setpoint),
        (example.pv.label, run.measurement),
        (example.output.label, run.output),
        (example.load.label, example.load.rest + np.array([0, load_step])),
    ):
        signals.append([label, *map(format_number, (curve[0], min(curve), max(curve), curve[-1]))])
    figures = [["IAE", format_number(run.IAE)], ["Output travel, TV", format_number(run.TV)]]
    title = f"{example.title}, from 0 to {run.time[-1]:g} {example.time_unit}".rstrip()
    sections = {title: table(signals), "Figures": table(figures), "Notes": run.notes or ["None."]}
    return "\n\n".join("\n  ".join([name, *lines]) for name, lines in sections.items()) + "\n"


def run_csv(run: Run, time_unit: str) -> str:
    """One row for each point of the curves."""
    time = f"time [{time_unit}]" if time_unit else "time"
    points = np.column_stack([run.time, run.setpoint, run.measurement, run.output]).tolist()
    rows = (",".join(f"{x + 0.0:.10g}" for x in row) for row in points)
    return "\n".join([f"{time},setpoint,measurement,output", *rows, ""])
