"""The outcomes of a batch as a spreadsheet and as JSON."""

from collections.abc import Mapping
from typing import Any

from engine.blocks.block import Block
from engine.blocks.sheet import SheetRow
from engine.export.spreadsheet import Cell, spreadsheet_csv
from engine.model.results import COST_COLUMNS, PID_COLUMNS
from engine.reading.tables.table import unique_names
from engine.workflow.batch.columns import plain
from engine.workflow.batch.loops import BatchRow, BatchTable
from engine.workflow.batch.outcome import STATUSES, Outcome

_FIRST = ("tag", "status", "error", *PID_COLUMNS, "alpha", *COST_COLUMNS, "time unit", "block")
_LAST = ("direction", "notes", "equation", "model", "line")

FieldKey = tuple[Block, str, str]


def results_csv(
    loops: BatchTable, outcomes: Mapping[int, Outcome], *, semicolons: bool = False
) -> str:
    """A row a loop. Each block's fields have columns of their own, headed by block and unit."""
    ordered = [outcomes[loop.line] for loop in loops.rows]
    fields = list(dict.fromkeys(key for outcome in ordered for key in _fields(outcome)))
    blocks = list(dict.fromkeys(block for block, _, _ in fields))
    labels = dict(zip(blocks, unique_names([block.name for block in blocks]), strict=True))
    fields.sort(key=lambda key: blocks.index(key[0]))
    names = [f"{labels[b]}: {name}{f' [{unit}]' if unit else ''}" for b, name, unit in fields]
    taken = {plain(name) for name in (*_FIRST, *names, *_LAST)}
    carried = [f"input: {name}" if plain(name) in taken else name for name in loops.carried]
    rows: list[list[Cell]] = [[*unique_names([*_FIRST, *names, *_LAST, *carried])]]
    for loop, outcome in zip(loops.rows, ordered, strict=True):
        cells, own = _cells(loop, outcome), _fields(outcome)
        if outcome.sheet:
            cells["block"] = labels[outcome.sheet.target.block]
        values = [own[key].value if key in own else None for key in fields]
        rows.append([*map(cells.get, _FIRST), *values, *map(cells.get, _LAST), *loop.carried])
    return spreadsheet_csv(rows, *((";", ",") if semicolons else (",", ".")))


def results_dict(loops: BatchTable, outcomes: Mapping[int, Outcome]) -> dict[str, Any]:
    rows = []
    for loop in loops.rows:
        outcome = outcomes[loop.line]
        answer = outcome.sheet or outcome.tuning
        rows.append(
            {"tag": loop.tag, "line": loop.line, "status": outcome.status}
            | {"error": outcome.error or None, "relax": outcome.relax or None}
            | (answer.to_dict() | {"time_unit": outcome.time_unit or None} if answer else {})
            | {"notes": [*loop.notes, *outcome.notes]}
            | {"carried": dict(zip(unique_names(loops.carried), loop.carried, strict=True))}
        )
    return {"counts": counts(outcomes), "rows": rows, "notes": list(loops.notes)}


def counts(outcomes: Mapping[int, Outcome]) -> dict[str, int]:
    return {status: sum(each.status == status for each in outcomes.values()) for status in STATUSES}


def _fields(outcome: Outcome) -> dict[FieldKey, SheetRow]:
    sheet = outcome.sheet
    return {(sheet.target.block, row.name, row.unit): row for row in sheet.rows} if sheet else {}


def _cells(loop: BatchRow, outcome: Outcome) -> dict[str, Cell]:
    cells: dict[str, Cell] = {
        "tag": loop.tag,
        "status": outcome.status,
        "error": outcome.error,
        "time unit": outcome.time_unit,
        "direction": outcome.direction,
        "notes": " ".join([*loop.notes, *outcome.notes]),
        "equation": outcome.sheet.equation if outcome.sheet else None,
        "line": loop.line,
    }
    if tuning := outcome.tuning:
        cells.update(tuning.pid.to_dict() | tuning.costs.to_dict())
        cells["model"] = f"P(s) = {tuning.plant.formula()}"
    return cells
