"""The outcome of a batch, and how it is written as a spreadsheet and as JSON."""

from dataclasses import dataclass
from typing import Any

from engine.blocks.block import Block
from engine.blocks.sheet import SheetRow
from engine.export.spreadsheet import Cell, spreadsheet_csv
from engine.model.errors import Infeasible, InputError
from engine.model.notes import Note, Terms, argument, notes_dict
from engine.model.pid import action_text
from engine.model.results import COST_COLUMNS, PID_COLUMNS
from engine.reading.tables.table import unique_names
from engine.workflow.batch.columns import SYNONYMS, plain
from engine.workflow.batch.rows import BatchRow
from engine.workflow.tune import TunedLoop

Outcome = TunedLoop | InputError | Infeasible
STATUSES = OK, INFEASIBLE, ERROR = ("ok", "infeasible", "error")

_FIRST = ("tag", "status", "error", *PID_COLUMNS, "alpha", *COST_COLUMNS, "time unit", "block")
_LAST = ("direction", "notes", "equation", "model", "line")
_FieldKey = tuple[Block, str, str]


@dataclass(frozen=True)
class RowResult:
    """A row of a batch, with its tuning or the error that says why there is none."""

    row: BatchRow
    outcome: Outcome

    @property
    def tuned(self) -> TunedLoop | None:
        return self.outcome if isinstance(self.outcome, TunedLoop) else None

    @property
    def status(self) -> str:
        return OK if self.tuned else INFEASIBLE if isinstance(self.outcome, Infeasible) else ERROR

    def error(self, terms: Terms = argument) -> str:
        """Return the reason why the row has no tuning, or a blank."""
        if isinstance(self.outcome, InputError):
            return self.outcome.worded(_with_columns(terms))
        return "" if self.tuned else str(self.outcome)

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        row, tuned = self.row, self.tuned
        relax = self.outcome.relax if isinstance(self.outcome, Infeasible) else None
        content = {"tag": row.tag, "line": row.line, "status": self.status}
        content |= {"error": self.error(terms) or None, "relax": relax}
        if tuned is None:
            return content | notes_dict(row.notes, terms)
        content |= tuned.to_dict(_with_columns(terms))
        return content | {"time_unit": tuned.loop.unit or None}


@dataclass(frozen=True)
class Batch:
    """The loops of a spreadsheet, tuned.

    Attributes
    ----------
    rows : tuple of RowResult
        In the file's order. Each has the `row` as read, its `status`, and `tuned` or `error()`.
    carried : tuple of str
        The names of the columns that were not understood, which are copied to the output.
    notes : tuple of Note
        Those on the file as a whole.
    """

    rows: tuple[RowResult, ...]
    carried: tuple[str, ...]
    notes: tuple[Note, ...]

    @property
    def counts(self) -> dict[str, int]:
        return {status: sum(each.status == status for each in self.rows) for status in STATUSES}

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        """Return the JSON of `moot batch`."""
        names = unique_names(self.carried)
        rows = [
            each.to_dict(terms) | {"carried": dict(zip(names, each.row.carried, strict=True))}
            for each in self.rows
        ]
        return {"counts": self.counts, "rows": rows} | notes_dict(self.notes, terms)

    def to_csv(self, terms: Terms = argument, *, semicolons: bool = False) -> str:
        """Return a row for each loop. Each block's fields have columns of their own."""
        fields = list(dict.fromkeys(key for each in self.rows for key in _fields(each)))
        blocks = list(dict.fromkeys(block for block, _, _ in fields))
        labels = dict(zip(blocks, unique_names([block.name for block in blocks]), strict=True))
        fields.sort(key=lambda key: blocks.index(key[0]))
        names = [f"{labels[b]}: {name}{f' [{unit}]' if unit else ''}" for b, name, unit in fields]
        taken = {plain(name) for name in (*_FIRST, *names, *_LAST)}
        carried = [f"input: {name}" if plain(name) in taken else name for name in self.carried]
        rows: list[list[Cell]] = [[*unique_names([*_FIRST, *names, *_LAST, *carried])]]
        for each in self.rows:
            cells, own = _cells(each, labels, terms), _fields(each)
            values = [own[key].value if key in own else None for key in fields]
            first, last = map(cells.get, _FIRST), map(cells.get, _LAST)
            rows.append([*first, *values, *last, *each.row.carried])
        return spreadsheet_csv(rows, *((";", ",") if semicolons else (",", ".")))


def _with_columns(terms: Terms) -> Terms:
    """Name a field by its column where it has one, and otherwise as `terms` does."""
    return lambda f: f"the column “{f.replace('_', ' ')}”" if f in SYNONYMS else terms(f)


def _fields(result: RowResult) -> dict[_FieldKey, SheetRow]:
    sheet = result.tuned.sheet if result.tuned else None
    return {(sheet.target.block, row.name, row.unit): row for row in sheet.rows} if sheet else {}


def _cells(result: RowResult, labels: dict[Block, str], terms: Terms) -> dict[str, Cell]:
    row, tuned = result.row, result.tuned
    notes = [note.labelled(_with_columns(terms)) for note in (tuned or row).notes]
    cells: dict[str, Cell] = {"tag": row.tag, "status": result.status, "line": row.line}
    cells |= {"error": result.error(terms), "notes": " ".join(notes)}
    if tuned:
        cells |= tuned.pid.to_dict() | tuned.costs.to_dict()
        cells |= {"model": f"P(s) = {tuned.plant.formula()}", "time unit": tuned.loop.unit}
        cells["direction"] = action_text(tuned.pid)
        if sheet := tuned.sheet:
            cells |= {"direction": sheet.direction, "equation": sheet.equation}
            cells["block"] = labels[sheet.target.block]
    return cells
