"""The multiloop report."""

from engine.export.axes import Box, Curve, Pen, legend, plot
from engine.export.document import WIDTH, Drawing, Label, Number, Paragraph, Table, printable
from engine.model import Terms
from engine.reports.figures import figure
from engine.reports.multiloop.tables import (
    PEAK_WORDS,
    STEP_WORDS,
    model_table,
    step_table,
    tuning_table,
)
from engine.reports.parts import NOTES, Fact, Sections, as_given, fact_table, note_parts
from engine.reports.settings import field_parts
from engine.workflow.multiloop import TunedMultiloop

_CHOSEN, _BLT = Pen("Chosen", "#0072b2", 1.7), Pen("BLT", "#d55e00", 1.2, (6, 3))
_SETPOINT = Pen("Setpoint", "#566270", 0.9, (1.5, 2.5))
_TICK_ROOM = 50


def multiloop_sections(record: TunedMultiloop, terms: Terms) -> Sections:
    design, count = record.design, len(record.loops.Kp)
    unit = f" Times are in {record.time_unit}." if record.time_unit else ""
    rounded = " Chosen is as the block rounds it." * bool(record.sheets)
    facts: list[Fact] = [
        ("Chosen", record.title),
        ("Limits", design.limits.text(count)),
        ("Evaluations", Number(design.evaluations, str(design.evaluations))),
        ("Seed", Number(design.seed, str(design.seed))),
        ("Detuning factor of BLT", figure(design.blt.F)),
    ]
    return {
        **_settings(record),
        NOTES: note_parts(record.notes, terms),
        "Tunings compared": [tuning_table(record), Paragraph(PEAK_WORDS + rounded, "aside")],
        "Responses": [_drawing(record, step) for step in range(count + 1)],
        "Figures of the chosen tuning": [
            step_table(record.steps),
            Paragraph(STEP_WORDS + unit, "aside"),
        ],
        "Figures of BLT": [step_table(record.blt_steps)] if record.blt_steps else [],
        "Model": [model_table(design), _model_facts(record)],
        "Search": [Table((), tuple(facts), (1, 2.5))],
    }


def _settings(record: TunedMultiloop) -> Sections:
    if record.sheets:
        return {
            f"Settings of loop {n}": field_parts(sheet.pid, sheet, record.time_unit)
            for n, sheet in enumerate(record.sheets, 1)
        }
    loops = range(len(record.loops.Kp))
    rows = tuple(
        (f"{row.name} {loop + 1}", Number(float(row.value), row.text), row.unit)
        for loop in loops
        for row in record.rows(loop)
    )
    return {
        "Settings": [
            Paragraph("Standard form, for no named block."),
            Table(("Field", "New", "Unit"), rows, (1, 1, 3), strong=1),
            Paragraph(record.equation(0), "formula"),
            *(Paragraph(printable(f"Loop {n + 1}: {record.direction(n)}")) for n in loops),
        ]
    }


def _model_facts(record: TunedMultiloop) -> Table:
    design = record.design
    facts: list[Fact] = [
        ("Niederlinski index", figure(design.pairing.niederlinski or 0)),
        ("Time unit", record.time_unit or "Not given; all times are in one unit"),
    ]
    given = {"Scan time (half counts as dead time)": design.scan or None}
    for n, sheet in enumerate(record.sheets, 1):
        given[f"PV span of loop {n}"] = sheet.target.pv_span
        given[f"Output span of loop {n}"] = sheet.target.out_span
    facts += [(name, as_given(value)) for name, value in given.items() if value]
    return fact_table(facts)


def _drawing(record: TunedMultiloop, place: int) -> Drawing:
    """Draw each loop's measurement above its output, after one step."""
    step = record.steps[place]
    shown = [(record.blt_steps[place], _BLT)] if record.blt_steps else []
    shown.append((step, _CHOSEN))
    span = float(step.time[0]), float(step.time[-1])
    time = f"Time ({record.time_unit})" if record.time_unit else "Time"
    marks = legend(WIDTH - 290, 11, [*(pen for _, pen in shown[::-1]), _SETPOINT])
    marks.append(Label(_TICK_ROOM, 11, f"{step.name} +1", bold=True))
    column = (WIDTH - 20) / len(step.setpoints)
    for loop in range(len(step.setpoints)):
        left, width = loop * column + _TICK_ROOM, column - _TICK_ROOM
        measured = [Curve(*step.setpoint_line(loop), _SETPOINT)]
        measured += [Curve(each.time, each.y[loop], pen) for each, pen in shown]
        outputs = [Curve(each.time, each.u[loop], pen) for each, pen in shown]
        marks += plot(Box(left, 34, width, 84), f"Measurement {loop + 1}", measured, span)
        marks += plot(Box(left, 138, width, 56), f"Output {loop + 1}", outputs, span, time)
    return Drawing(f"The simulated responses to a step in {step.name.lower()}", 228, tuple(marks))
