"""A block's sheet, beside the current tuning, as a text report or as JSON."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from engine.blocks.sheet import Sheet
from engine.model.numbers import format_number
from engine.model.results import COST_COLUMNS
from engine.model.wording import table
from engine.reports.text import report_text

if TYPE_CHECKING:
    from engine.blocks.current import CurrentTuning


def sheet_report(sheet: Sheet, current: "CurrentTuning | None" = None) -> str:
    """The fields, and then all that `report_text` gives."""
    title, *lines = sheet.text().splitlines()
    sections = {title: [*lines, sheet.price_text]}
    if current:
        old, new = current.evaluation.costs, sheet.tuning.costs
        rows = [["", "Current", "New"]]
        rows += [[a.name, a.text, b.text] for a, b in zip(current.rows, sheet.rows, strict=True)]
        rows += [
            [name, format_number(old[name]) if old else "unstable", format_number(new[name])]
            for name in COST_COLUMNS
        ]
        sections["Against the current tuning"] = [*table(rows), *current.warnings]
    units = sheet.target.notes()  # the sheet has said these
    tuning = replace(sheet.tuning, notes=tuple(n for n in sheet.tuning.notes if n not in units))
    return report_text(tuning, sheet.target.time_unit or "", sections)


def sheet_dict(sheet: Sheet, current: "CurrentTuning | None" = None) -> dict[str, Any]:
    content = sheet.to_dict()
    if current:
        content["current"] = current.to_dict()
        content["notes"] += current.warnings
    return content
