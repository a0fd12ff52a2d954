"""What the commands print of results that are not a tuning to enter."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from engine.blocks.block import Block
from engine.export.document import Paragraph, Table
from engine.identify.result import Identification
from engine.model.notes import Note, Terms
from engine.model.numbers import PARAMETER_DIGITS, format_number
from engine.model.results import COST_COLUMNS, PID_COLUMNS, Evaluation, Front
from engine.reports.figures import figure_table
from engine.reports.parts import NOTES, Sections, model_parts, note_parts
from engine.reports.settings import field_parts
from engine.workflow.compare import Comparison
from engine.workflow.simulate import Simulation


def evaluation_sections(judged: Evaluation, terms: Terms) -> Sections:
    return {
        "Settings": field_parts(judged.pid, None, "", heading="Given"),
        NOTES: note_parts(judged.notes, terms),
        "Margins and figures": [figure_table(judged, None, "", heading="Given")],
        "Model": model_parts(judged.plant, "", judged.scan),
    }


def front_sections(front: Front, terms: Terms) -> Sections:
    source = "from the database" if front.source == "database" else "by optimisation"
    title = (
        f"{len(front.pids)} {front.controller.upper()} tunings with Ms at most {front.ms:g}, "
        f"{source} ({front.method.upper()} on {', '.join(front.names)})"
    )
    rows = ([format_number(x, PARAMETER_DIGITS) for x in row] for row in front.rows())
    return {
        "Model": model_parts(front.plant, ""),
        title: [_table(front.columns, rows)],
        NOTES: note_parts(front.notes, terms),
    }


def comparison_sections(comparison: Comparison, terms: Terms) -> Sections:
    rows = []
    for row in comparison.rows:
        cells = [row.name, *(format_number(getattr(row.pid, name)) for name in PID_COLUMNS)]
        if row.costs is None:
            rows.append([*cells, "unstable", *[""] * 5])
        else:
            cells += [format_number(row.costs[name]) for name in COST_COLUMNS]
            rows.append(
                cells + [f"{row.saving[n]:.0%}" if row.saving else "-" for n in ("Jdi", "Jr")]
            )
    head = ("Tuning", *PID_COLUMNS, *COST_COLUMNS, "Jdi saved", "Jr saved")
    legend = "Saved: by the best tuning of the same kind, PI or PID, at that row's own Ms."
    return {
        comparison.loop.request.tuned_plant.formula(): [_table(head, rows), Paragraph(legend)],
        NOTES: note_parts(comparison.notes, terms),
    }


def fit_sections(found: Identification) -> Sections:
    """Return the columns that were used, and every model with its fit."""
    unit = f" {found.time_unit}".rstrip()
    data = [
        ["Time", found.columns["time"] or "from the sample time"],
        ["Controller output", str(found.columns["input"])],
        ["Measurement", str(found.columns["output"])],
        ["Rows", f"{len(found.time)}, from {found.time[0]:g} to {found.time[-1]:g}{unit}"],
        ["Sample time", f"{found.sample_time:.4g}{unit}"],
        ["Noise", f"{found.noise:.3g} (standard deviation)"],
    ]
    models = []
    for candidate in found.candidates:
        values = candidate.plant.to_dict()
        cells = [format_number(values[name]) if name in values else "-" for name in "KTaL"]
        mark = "chosen" if candidate.model == found.model else ""
        models.append([candidate.model, *cells, f"{candidate.fit_percent:.1f} %", mark])
    method = "Least squares" if found.method == "fit" else "123c"
    return {"Trend": [_table((), data)], method: [_table(("Model", *"KTaL", "Fit", ""), models)]}


def identification_sections(found: Identification, terms: Terms) -> Sections:
    times = f"Times are in {found.time_unit or 'the unit of the file'}."
    return fit_sections(found) | {
        "Plant to tune on": [Paragraph(found.plant.formula()), Paragraph(times)],
        NOTES: note_parts(found.notes, terms),
    }


def simulation_sections(run: Simulation, terms: Terms) -> Sections:
    process = run.process
    curves = {
        "Setpoint": run.setpoint,
        process.pv.label: run.measurement,
        process.output.label: run.output,
        process.load.label: process.load.rest + np.array([0, run.asked["load_step"]]),
    }
    rows = ([n, *map(format_number, (y[0], min(y), max(y), y[-1]))] for n, y in curves.items())
    figures = [["IAE", format_number(run.IAE)], ["Output travel, TV", format_number(run.TV)]]
    title = f"{process.title}, from 0 to {run.time[-1]:g} {process.time_unit}".rstrip()
    return {
        title: [_table(("", "At rest", "Lowest", "Highest", "At the end"), rows)],
        "Figures": [_table((), figures)],
        NOTES: note_parts(run.notes, terms),
    }


def block_sections(blocks: Iterable[Block], notes: Sequence[Note], terms: Terms) -> Sections:
    rows = (
        [b.name, b.title, " ".join(f.name for f in b.fields if f.role != "switch"), b.evidence]
        for b in blocks
    )
    listed = _table(("Name", "Block", "Fields", "Evidence"), rows)
    return {"Blocks": [listed], NOTES: note_parts(notes, terms) if notes else []}


def database_sections(summary: Mapping[str, Any]) -> Sections:
    rows = []
    for key, value in summary.items():
        for name, item in value.items() if isinstance(value, dict) else [(key, value)]:
            item = len(item) if isinstance(item, list) else item
            text = " ".join(f"{x:g}" for x in item) if isinstance(item, tuple) else str(item)
            rows.append([name.replace("_", " "), text])
    return {"Database": [_table((), rows)]}


def _table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    return Table(tuple(head), tuple(map(tuple, rows)))
