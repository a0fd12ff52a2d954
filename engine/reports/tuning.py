"""What the report on a loop's optimal tuning says."""

from engine.export.document import Number, Paragraph, Part, Table, printable
from engine.model import COST_WORDS, Terms
from engine.reports.figures import figure, figure_table
from engine.reports.parts import (
    NOTES,
    Fact,
    Sections,
    as_given,
    fact_table,
    note_parts,
    plant_facts,
    scan_facts,
)
from engine.reports.plots import Curves, fit_drawing, response_drawing
from engine.reports.settings import settings_parts
from engine.workflow.preview import responses_of, settling_span
from engine.workflow.tune import TunedLoop

_LONGEST = 3
"""How many times longer a slow current tuning may make the time axis."""


def tuning_sections(tuned: TunedLoop, terms: Terms, curves: Curves | None = None) -> Sections:
    """Return the report's sections. `curves` are drawn in place of the new and current tuning's."""
    today = tuned.current.evaluation if tuned.current else None
    return {
        "Settings": settings_parts(tuned),
        NOTES: note_parts(tuned.notes, terms),
        "Responses": _responses(tuned, curves or _curves(tuned)),
        "Margins and figures": [figure_table(tuned.evaluation, today, tuned.loop.unit)],
        "Model": _model(tuned),
        "Limits": _limits(tuned),
    }


def _curves(tuned: TunedLoop) -> Curves:
    """Simulate the new tuning and a stable current one on one time axis."""
    judged = {"new": tuned.evaluation} | (
        {"current": tuned.current.evaluation} if tuned.current else {}
    )
    needed = [settling_span(each) for each in judged.values() if each.stable]
    duration = min(max(needed), _LONGEST * needed[0])
    return {key: found for key, each in judged.items() if (found := responses_of(each, duration))}


def _responses(tuned: TunedLoop, curves: Curves) -> list[Part]:
    caption = "Simulated on the model, for steps of 1 in the units of its gain."
    if tuned.current and not tuned.current.evaluation.stable:
        caption += " The current tuning is unstable, so it is not drawn."
    return [response_drawing(curves, tuned.loop.unit), Paragraph(caption, "aside")]


def _model(tuning: TunedLoop) -> list[Part]:
    fit, unit = tuning.loop.fit, tuning.loop.unit
    facts = plant_facts(tuning.plant, unit, tuning.sheet)
    if tuning.request.plant != tuning.plant:
        facts.insert(1, ("As given", tuning.request.plant.formula()))
    if fit is None:
        return [
            fact_table(facts),
            Paragraph("No fit to data is on record for this model.", "aside"),
        ]
    facts.append(("Fitted as", printable(fit.model)))
    if fit.trend and fit.trend.name:
        facts.append(("Trend", printable(fit.trend.name)))
    facts.append(("Fit to the data, %", Number(fit.fit_percent, f"{fit.fit_percent:.1f}")))
    return [fact_table(facts), *([fit_drawing(fit.trend, unit)] if fit.trend else [])]


def _limits(tuning: TunedLoop) -> list[Part]:
    request = tuning.request
    aim = (
        f"The lowest IAE for the {COST_WORDS[tuning.main].lower()} step that the other limits allow"
    )
    facts: list[Fact] = [
        ("Controller", request.controller.upper()),
        ("Ms at most", as_given(request.ms)),
        ("Trade-off", f"The {request.pick} pick" if request.pick else aim),
    ]
    search = "Started from the database" if tuning.source == "database" else "By optimisation"
    facts.append(
        ("Search", search if tuning.polished else "A blend of stored tunings, not polished")
    )
    if request.max_kp:
        facts.append(("Size of Kp at most", as_given(request.max_kp)))
    facts += scan_facts(request.scan)
    if request.noise:
        facts.append(("Noise, standard deviation", figure(request.noise.size, 3)))
    rows = tuple(
        (
            words,
            *(figure(each[name]) for each in (tuning.costs, tuning.best, tuning.worst)),
            Number(tuning.degradation[name], f"{tuning.degradation[name]:z.3f}"),
            "–" if request.pick else as_given(request.limits[name]),
        )
        for name, words in COST_WORDS.items()
        if name in request.limits
    )
    asides = [""]
    if not request.pick and request.limits[tuning.main] == 0:
        asides.append("On the step that is minimised, 0 means as low as the others allow.")
    if tuning.sheet and not request.pick:
        asides.append("Rounding for the block can take it a little past its limit.")
    head = ("Step", "IAE", "Best", "Worst", "Degradation", "Limit")
    return [
        fact_table(facts),
        Table(head, rows, (1.7, 1, 1, 1, 1.1, 0.8)),
        Paragraph(f"Degradation is (IAE − best) / (worst − best).{' '.join(asides)}", "aside"),
    ]
