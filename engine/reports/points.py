"""Fronts and curves as CSV, a row for each point."""

from collections.abc import Mapping

import numpy as np

from engine.export.spreadsheet import Cell, spreadsheet_csv
from engine.model import COST_WORDS, Front, Responses
from engine.processes.conditions import ClosedLoopRun


def front_csv(front: Front) -> str:
    """Write every digit, so that a row's costs can be reproduced from its settings."""
    return spreadsheet_csv([front.columns, *([*map(repr, row)] for row in front.rows())])


def responses_csv(curves: Mapping[str, Responses], time_unit: str) -> str:
    """Write each step of each labelled tuning."""
    rows: list[list[Cell]] = [["tuning", "step", *_columns(time_unit)]]
    for label, found in curves.items():
        for name, words in COST_WORDS.items():
            columns = found.time, found.setpoint[name], found.measurement[name], found.output[name]
            rows += [[label, words.lower(), *row] for row in np.column_stack(columns).tolist()]
    return spreadsheet_csv(rows)


def run_csv(run: ClosedLoopRun, time_unit: str) -> str:
    points = np.column_stack([run.time, run.setpoint, run.measurement, run.output]).tolist()
    return spreadsheet_csv([_columns(time_unit), *points])


def _columns(time_unit: str) -> list[str]:
    return [f"time [{time_unit}]" if time_unit else "time", "setpoint", "measurement", "output"]
