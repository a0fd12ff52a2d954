"""The parts that reports share: the notes and the model."""

from collections.abc import Sequence

from engine.blocks.sheet import FilledFields
from engine.export.document import Number, Paragraph, Part, Table, printable
from engine.model import Note, Process, Terms

Fact = tuple[str, str | Number]
Sections = dict[str, list[Part]]
"""The parts under each title."""

NOTES = "Warnings and notes"


def note_parts(notes: Sequence[Note], terms: Terms) -> list[Part]:
    return [
        Paragraph(printable(n.labelled(terms)), "plain" if n.level == "info" else n.level)
        for n in notes
    ] or [Paragraph("None.")]


def model_parts(
    plant: Process, time_unit: str, scan: float = 0.0, sheet: FilledFields | None = None
) -> list[Part]:
    """Return the section on a model that has no fit to show."""
    return [fact_table(plant_facts(plant, time_unit, sheet) + scan_facts(scan))]


def plant_facts(plant: Process, time_unit: str, sheet: FilledFields | None) -> list[Fact]:
    facts: list[Fact] = [("Transfer function", plant.formula())]
    facts += [(name, as_given(x)) for name, x in plant.to_dict().items() if isinstance(x, float)]
    facts.append(("Time unit", time_unit or "Not given; all times are in one unit"))
    if sheet:
        spans = {"PV": sheet.target.pv_span, "Output": sheet.target.out_span}
        facts += [(f"{side} span", as_given(span)) for side, span in spans.items() if span]
    return facts


def scan_facts(scan: float) -> list[Fact]:
    return [("Scan time (half counts as dead time)", as_given(scan))] if scan else []


def fact_table(facts: list[Fact]) -> Table:
    return Table((), tuple(facts), (1, 1.7))


def as_given(value: float) -> Number:
    return Number(value, f"{value:g}")
