"""The part of a report that says what to type."""

from collections.abc import Sequence

from engine.blocks.sheet import FilledFields, SheetRow, standard_rows
from engine.export.document import Number, Paragraph, Part, Table, printable
from engine.model import EQUATION, Pid, action_text
from engine.workflow.tune import TunedLoop


def settings_parts(tuned: TunedLoop) -> list[Part]:
    """List the new settings, with the current ones beside them if they are for the same fields."""
    sheet, old = tuned.sheet, tuned.current.rows if tuned.current else ()
    parts = field_parts(tuned.pid, sheet, tuned.loop.unit, old)
    if sheet:
        rows = standard_rows(sheet.pid, tuned.loop.unit)
        standard = ", ".join(f"{r.name} = {r.text} {r.unit}".strip() for r in rows)
        parts += [
            Paragraph(sheet.price_text),
            Paragraph(f"The same controller in the standard form: {standard}.", "aside"),
        ]
    if old:
        assumed = (
            "The current tuning is judged with the switches shown, and with the usual value for "
            "any field that was left out."
        )
        parts.append(Paragraph(assumed, "aside"))
    return parts


def field_parts(
    pid: Pid,
    sheet: FilledFields | None,
    time_unit: str,
    old: Sequence[SheetRow] = (),
    heading: str = "New",
) -> list[Part]:
    """List what to type: the sheet's fields, or with none, `pid` in the standard form."""
    new = sheet.rows if sheet else standard_rows(pid.standard(), time_unit)
    beside = [(row.name, row.unit) for row in old] == [(row.name, row.unit) for row in new]
    title = f"Block: {sheet.target.block.title}" if sheet else "Standard form, for no named block."
    parts: list[Part] = [
        Paragraph(printable(title)),
        _table({"Current": old, "New": new} if beside else {heading: new}),
        Paragraph(printable(sheet.equation) if sheet else EQUATION, "formula"),
        Paragraph(printable(sheet.direction) if sheet else action_text(pid)),
    ]
    if any(row.switch for row in new):
        switches = ", ".join(f"{row.name} = {row.text}" for row in new if row.switch)
        parts.append(Paragraph(printable(f"The settings hold only with {switches}.")))
    if old and not beside:
        parts += [Paragraph("The current tuning, in its own fields:"), _table({"Current": old})]
    return parts


def _table(columns: dict[str, Sequence[SheetRow]]) -> Table:
    rows = tuple(
        (printable(same[0].name), *map(_cell, same), same[0].unit, same[0].meaning)
        for same in zip(*columns.values(), strict=True)
    )
    shares = (1.3, *[1.4] * len(columns), 1.2, 2)
    strong = len(columns) if "New" in columns else None
    return Table(("Field", *columns, "Unit", "Meaning"), rows, shares, strong)


def _cell(row: SheetRow) -> str | Number:
    if isinstance(row.value, str | bool):
        return printable(row.text)
    return Number(row.value, row.text)
