"""A fractional PID as a report, and its poles and zeros for implementation."""

from collections.abc import Iterator

import numpy as np

from engine.blocks.sheet import SheetRow
from engine.export.document import Number, Paragraph, Table
from engine.export.spreadsheet import Cell, spreadsheet_csv
from engine.methods.fopid.controller import FOPID_EQUATION, Fopid, Rational
from engine.methods.fopid.results import FIGURES, FRONT_COLUMNS, STEPS, TUNINGS, FopidDesign
from engine.methods.fopid.rules import MS_RANGE
from engine.model import PARAMETER_DIGITS, Pid, Terms, action_text, format_number
from engine.reports.figures import figure
from engine.reports.fopid_drawings import radar_drawing, responses_drawing
from engine.reports.parts import NOTES, Sections, model_parts, note_parts
from engine.workflow.fopid import TunedFopid

FAIRNESS = (
    "The ordinary PID is the main tuner's Nash pick between the same two IAEs, within the Ms of "
    "the fractional one. It too acts on the error, with the same filter: it is the case mu = 1. "
    "Travel is the output's total variation, with its first jump. The global performance index is "
    "the mean of the five figures, each over its largest here; lower is better."
)
ROOT_FORM = "gain (s - z1)(s - z2)... / ((s - p1)(s - p2)...)"
ROOT_DIGITS = 7


def setting_rows(fopid: Fopid, time_unit: str) -> list[SheetRow]:
    time = time_unit or "time unit"
    fields = {
        "Kp": ("OUT per PV", "Proportional gain"),
        "Ti": (time, "Integral time"),
        "Td": (f"{time}^mu", "Derivative gain, a time to the power mu"),
        "mu": ("", "Order of the derivative"),
    }
    return [
        SheetRow(name, *figure(getattr(fopid, name), PARAMETER_DIGITS), unit, meaning, False)
        for name, (unit, meaning) in fields.items()
    ]


def direction_text(found: FopidDesign) -> str:
    return action_text(Pid(np.sign(found.answer.fopid.Kp), 1))


def source_text(found: FopidDesign) -> str:
    """Return where the tuning came from."""
    limit = "Ms from {:g} to {:g}".format(*MS_RANGE) if found.ms is None else f"Ms {found.ms:g}"
    if found.front is None:
        return f"The Nash rule for {limit}"
    pick = "The Nash pick" if found.chosen == found.front.nash else "Your choice"
    return f"{pick} on this plant's front of {len(found.front.rows)} for {limit}"


def verdict_text(found: FopidDesign) -> str:
    """Return the fractional PID against the ordinary one; blank if there is none."""
    if "pid" not in found.tunings:
        return ""
    own, other = found.answer.figures, found.tunings["pid"].figures
    changes = (
        f"{FIGURES[n][0].lower() + FIGURES[n][1:]} {100 * (own[n] / other[n] - 1):+z.0f} %"
        for n in own
        if n != "Ms"
    )
    return f"Against the ordinary PID: {', '.join(changes)}."


def expected_text(found: FopidDesign) -> str:
    """Say what the rule's authors predict; blank for an optimised tuning."""
    if found.front or not found.ruling:
        return ""
    Jsp, Jld = (format_number(x, 3) for x in found.ruling.expected.values())
    return (
        f"The rule's rough forecast for its first-order model: setpoint IAE {Jsp}, load IAE {Jld}."
    )


def comparison_table(found: FopidDesign, time_unit: str) -> Table:
    time, tunings = time_unit or "time unit", found.tunings.values()
    units = [f"PV units × {time}"] * 2 + ["output units"] * 2 + [""]
    rows: list[tuple[str | Number, ...]] = [
        (same[0].name, *(Number(float(row.value), row.text) for row in same), same[0].unit)
        for same in zip(*(setting_rows(each.fopid, time_unit) for each in tunings), strict=True)
    ]
    rows += [
        (words, *(figure(each.figures[name]) for each in tunings), unit)
        for (name, words), unit in zip(FIGURES.items(), units, strict=True)
    ]
    rows.append(("Global performance index", *(figure(x, 3) for x in found.gpi.values()), ""))
    head = ("Figure", *(TUNINGS[name] for name in found.tunings), "Unit")
    return Table(head, tuple(rows), (2.4, *[1.5] * len(tunings), 1.4), strong=1)


def roots_table(rational: Rational) -> Table:
    def cell(root: complex) -> str | Number:
        real = figure(root.real, ROOT_DIGITS)
        turn = f"{'+' if root.imag > 0 else '-'} {format_number(abs(root.imag), ROOT_DIGITS)}j"
        return f"{real.text} {turn}" if root.imag else real

    pairs = zip(rational.zeros.tolist(), rational.poles.tolist(), strict=True)
    rows = tuple((str(n), cell(zero), cell(pole)) for n, (zero, pole) in enumerate(pairs, 1))
    return Table(("No.", "Zero", "Pole"), rows, (0.5, 3, 3))


def root_parts(found: FopidDesign, time_unit: str) -> Iterator[tuple[str, str, Table]]:
    """Return the title, the words and the table of the whole controller, and of s^mu alone."""
    rate = f"rad/{time_unit or 'time unit'}"
    whole, power = (format_number(r.gain, ROOT_DIGITS) for r in (found.controller, found.power))
    yield (
        "The whole controller",
        f"From the error to the output: gain = {whole}, roots in {rate}. Its own Ms is "
        f"{found.controller_ms:.3f}.",
        roots_table(found.controller),
    )
    yield (
        "Oustaloup's approximation of s^mu",
        f"Around the crossover at {format_number(found.answer.crossover)} {rate}: gain = {power}.",
        roots_table(found.power),
    )


def fopid_sections(found: TunedFopid, terms: Terms) -> Sections:
    time_unit = found.loop.unit
    rows = setting_rows(found.answer.fopid, time_unit)
    settings = tuple((r.name, Number(float(r.value), r.text), r.unit, r.meaning) for r in rows)
    words = filter(None, (verdict_text(found), expected_text(found)))
    sections: Sections = {
        "Settings": [
            Paragraph(f"Fractional PID. {source_text(found)}."),
            Table(("Field", "New", "Unit", "Meaning"), settings, (0.8, 1.2, 1.2, 3), strong=1),
            Paragraph(FOPID_EQUATION, "formula"),
            Paragraph(direction_text(found)),
        ],
        NOTES: note_parts(found.notes, terms),
        "Responses": [responses_drawing(found, time_unit)],
        "Comparison": [
            comparison_table(found, time_unit),
            *map(Paragraph, words),
            Paragraph(FAIRNESS, "aside"),
            radar_drawing(found),
        ],
        "Model": model_parts(found.plant, time_unit, found.scan),
    }
    for title, text, roots in root_parts(found, time_unit):
        sections[title] = [Paragraph(text), Paragraph(ROOT_FORM, "formula"), roots]
    return sections


def roots_csv(found: FopidDesign, time_unit: str) -> str:
    """Write a row for each gain, zero and pole, of the whole controller and of s^mu."""
    rate = f"rad/{time_unit or 'time unit'}"
    rows: list[list[Cell]] = [["of", "item", "real", "imaginary", "unit"]]
    for name, rational in (("controller", found.controller), ("s^mu", found.power)):
        rows.append([name, "gain", rational.gain, 0.0, ""])
        for item, roots in (("zero", rational.zeros), ("pole", rational.poles)):
            rows += [[name, item, root.real, root.imag, rate] for root in roots.tolist()]
    return spreadsheet_csv(rows)


def fopid_front_csv(found: FopidDesign) -> str:
    """Return the front's points; with no front, the rule's one."""
    own = found.answer.fopid.to_dict() | found.answer.figures
    rows = found.front.rows.tolist() if found.front else [[own[n] for n in FRONT_COLUMNS]]
    return spreadsheet_csv([FRONT_COLUMNS, *rows])


def fopid_curves_csv(found: FopidDesign, time_unit: str) -> str:
    rows: list[list[Cell]] = [["tuning", "step", f"time [{time_unit}]", "measurement", "output"]]
    for step, words in STEPS.items():
        for name, curve in found.curves[step].items():
            points = np.column_stack([curve.time, curve.measurement, curve.output]).tolist()
            rows += [[TUNINGS[name], words.lower(), *point] for point in points]
    return spreadsheet_csv(rows)
