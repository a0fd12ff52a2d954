"""What a report says, in the order in which it says it."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from engine.blocks.sheet import Entries
from engine.export.document import (
    Document,
    Number,
    Paragraph,
    Part,
    Section,
    Table,
    printable,
)
from engine.model.costs import COST_WORDS
from engine.model.process import Process
from engine.model.version import __version__
from engine.reports.figures import figure, figure_table
from engine.reports.plots import fit_drawing, response_drawing
from engine.reports.record import Record
from engine.reports.settings import settings_parts

Fact = tuple[str, str | Number]

_WARNINGS = "Warnings and notes"


def compose(record: Record) -> Document:
    """The report on a tuning."""
    today = record.current.evaluation if record.current else None
    sections: dict[str, list[Part]] = {
        "Settings": settings_parts(record),
        _WARNINGS: warning_parts(record.warnings),
        "Responses": _responses(record),
        "Margins and figures": [figure_table(record.tuning.evaluation, today, record.time_unit)],
        "Model": _model(record),
        "Limits": _limits(record),
    }
    return assemble(record.tag, record.remarks, sections)


def assemble(tag: str, remarks: str, sections: Mapping[str, Sequence[Part]]) -> Document:
    """A report, dated now. The user's remarks follow the warnings, or else come last."""
    listed = [Section(title, tuple(parts)) for title, parts in sections.items() if parts]
    if words := printable(remarks).strip():
        titles = [section.title for section in listed]
        place = titles.index(_WARNINGS) + 1 if _WARNINGS in titles else len(listed)
        listed.insert(place, Section("Remarks", (Paragraph(words),)))
    byline = f"{datetime.now().astimezone():%Y-%m-%d %H:%M (UTC%z)}, MOOTuning {__version__}"
    return Document(" ".join(printable(tag).split()), byline, tuple(listed))


def warning_parts(notes: Sequence[str]) -> list[Part]:
    return [Paragraph(printable(note), "warning") for note in notes] or [Paragraph("None.")]


def model_parts(
    plant: Process, time_unit: str, scan: float = 0.0, sheet: Entries | None = None
) -> list[Part]:
    """The section on a model that has no fit to show."""
    return [_facts(_plant_facts(plant, time_unit, sheet) + _scan_facts(scan))]


def _responses(record: Record) -> list[Part]:
    caption = "Simulated on the model, for steps of 1 in the units of its gain."
    curves = dict(record.curves)
    if record.current and not record.current.evaluation.stable:
        curves.pop("current", None)
        caption += " The current tuning is unstable, so it is not drawn."
    return [response_drawing(curves, record.time_unit), Paragraph(caption, "aside")]


def _model(record: Record) -> list[Part]:
    tuning, fit = record.tuning, record.fit
    facts = _plant_facts(tuning.plant, record.time_unit, record.sheet)
    if tuning.request.plant != tuning.plant:
        facts.insert(1, ("As given", tuning.request.plant.formula()))
    if fit is None:
        return [_facts(facts), Paragraph("No fit to data is on record for this model.", "aside")]
    facts.append(("Fitted as", printable(fit.model)))
    if fit.source:
        facts.append(("Trend", printable(fit.source)))
    facts.append(("Fit to the data, %", Number(fit.fit_percent, f"{fit.fit_percent:.1f}")))
    drawing = fit_drawing(fit, record.time_unit)
    return [_facts(facts), *([drawing] if drawing else [])]


def _limits(record: Record) -> list[Part]:
    tuning, request = record.tuning, record.tuning.request
    aim = f"The lowest IAE for the {COST_WORDS[tuning.main].lower()} step"
    facts: list[Fact] = [
        ("Controller", request.controller.upper()),
        ("Ms at most", _given(request.ms)),
        ("Trade-off", f"The {request.pick} pick" if request.pick else aim),
    ]
    if not tuning.polished:
        facts.append(("Search", "A blend of stored tunings, not polished: it may miss a limit"))
    if request.max_kp:
        facts.append(("Size of Kp at most", _given(request.max_kp)))
    facts += _scan_facts(request.scan)
    if request.noise:
        facts.append(("Noise, standard deviation", figure(request.noise.size, 3)))
    rows = tuple(
        (
            words,
            *(figure(each[name]) for each in (tuning.costs, tuning.best, tuning.worst)),
            Number(tuning.degradation[name], f"{tuning.degradation[name]:z.3f}"),
            "–" if request.pick else _given(request.limits[name]),
        )
        for name, words in COST_WORDS.items()
        if name in request.limits
    )
    asides = [""]
    if not request.pick and request.limits[tuning.main] == 0:
        asides.append("On the step that is minimised, 0 means as low as the others allow.")
    if record.sheet and not request.pick:
        asides.append("Rounding for the block can take it a little past its limit.")
    head = ("Step", "IAE", "Best", "Worst", "Degradation", "Limit")
    return [
        _facts(facts),
        Table(head, rows, (1.7, 1, 1, 1, 1.1, 0.8)),
        Paragraph(f"Degradation is (IAE − best) / (worst − best).{' '.join(asides)}", "aside"),
    ]


def _plant_facts(plant: Process, time_unit: str, sheet: Entries | None) -> list[Fact]:
    facts: list[Fact] = [("Transfer function", plant.formula())]
    facts += [(name, _given(x)) for name, x in plant.to_dict().items() if isinstance(x, float)]
    facts.append(("Time unit", time_unit or "Not given; all times are in one unit"))
    if sheet:
        spans = {"PV": sheet.target.pv_span, "Output": sheet.target.out_span}
        facts += [(f"{side} span", _given(span)) for side, span in spans.items() if span]
    return facts


def _scan_facts(scan: float) -> list[Fact]:
    return [("Scan time (half counts as dead time)", _given(scan))] if scan else []


def _facts(facts: list[Fact]) -> Table:
    return Table((), tuple(facts), (1, 1.7))


def _given(value: float) -> Number:
    return Number(value, f"{value:g}")
