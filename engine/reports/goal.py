"""What the report on goal attainment says."""

from engine.export.document import Number, Paragraph, Part, Table
from engine.methods.goal.goals import GOAL_KINDS
from engine.model import PARAMETER_DIGITS, Terms, format_number
from engine.reports.figures import figure, figure_table
from engine.reports.parts import NOTES, Sections, as_given, model_parts, note_parts
from engine.reports.plots import response_drawing
from engine.reports.settings import field_parts
from engine.workflow.goal import TunedGoal


def goal_sections(tuned: TunedGoal, terms: Terms) -> Sections:
    unit, evaluation = tuned.loop.unit, tuned.evaluation
    settings = field_parts(evaluation.pid, tuned.sheet, unit)
    if series := series_text(tuned):
        settings.append(Paragraph(series, "aside"))
    return {
        "Settings": settings,
        NOTES: note_parts(tuned.notes, terms),
        "Goal attainment": _goal_parts(tuned),
        "Responses": [response_drawing({"new": tuned.curves}, unit)],
        "Margins and figures": [figure_table(evaluation, None, unit)],
        "Model": model_parts(evaluation.plant, unit, evaluation.scan, tuned.sheet),
    }


def series_text(tuned: TunedGoal) -> str:
    """Give the design in the series form; blank for a PI, which is the same in both."""
    pid, unit = tuned.found.series, f" {tuned.loop.unit}".rstrip()
    Kp, Ti, Td = (format_number(x, PARAMETER_DIGITS) for x in (pid.Kp, pid.Ti, pid.Td))
    words = f"Kp = {Kp}, Ti = {Ti}{unit}, Td = {Td}{unit}, alpha = {pid.alpha:g}"
    return f"Designed in the series form, with Td at the second lag: {words}." * bool(pid.Td)


def _goal_parts(tuned: TunedGoal) -> list[Part]:
    found = tuned.found
    rows: tuple[tuple[str | Number, ...], ...] = tuple(
        (
            GOAL_KINDS[name].words,
            figure(found.values[name]),
            *map(as_given, (levels.good, levels.bad, levels.weight)),
            Number(found.score(name), f"{found.score(name):z.3f}"),
            GOAL_KINDS[name].unit,
        )
        for name, levels in found.goals.levels.items()
    )
    head = ("Goal", "Reached", "Good", "Bad", "Weight", "Score", "Unit")
    words = (
        f"z = {found.z:z.3f}, the worst weighted score; gamma = {found.goals.gamma:g}. A score "
        "is 0 at the good level and 1 at the bad one."
    )
    words += " These are of the design, before the block's rounding." * bool(tuned.sheet)
    return [Table(head, rows, (2.3, 1, 0.8, 0.8, 0.9, 0.9, 1.7), strong=1), Paragraph(words)]
