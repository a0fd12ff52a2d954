"""Goal attainment, with its block sheet, as a report."""

from dataclasses import dataclass
from typing import Any

from engine.blocks.convert import ConvertedSheet, convert_to_block
from engine.blocks.target import Target
from engine.export.document import Document, Number, Paragraph, Part, Table
from engine.methods.goal.goals import KINDS, Attainment
from engine.model.errors import InputError
from engine.model.numbers import PARAMETER_DIGITS, format_number
from engine.model.request import FRAGILE_MS
from engine.model.results import Evaluation, Responses
from engine.reports.content import assemble, model_parts, warning_parts
from engine.reports.figures import figure, figure_table
from engine.reports.plots import response_drawing
from engine.reports.settings import given_parts
from engine.reports.text import controller_lines

_LOST_PHASE, _LOST_GAIN = 1.0, 0.97
"""A block that loses these degrees, or keeps under this share of the gain margin, is noted."""


@dataclass(frozen=True, eq=False)
class GoalRecord:
    found: Attainment
    time_unit: str
    sheet: ConvertedSheet | None
    evaluation: Evaluation
    """Of what is to be typed: the sheet's controller if there is one, or else the design."""
    curves: Responses

    @property
    def warnings(self) -> tuple[str, ...]:
        notes = [*self.found.notes]
        made, designed = self.evaluation.margins, self.found.evaluation.margins
        if self.sheet and made and designed and self.evaluation.costs:
            Ms, gain = self.evaluation.costs.Ms, (made.gain or 1) / (designed.gain or 1)
            if designed.phase - made.phase > _LOST_PHASE or gain < _LOST_GAIN:
                notes.append(
                    "The block's filter or rounding takes some of the margin: it has "
                    f"{made.phase:.1f} degrees and a gain margin of {made.gain:.3g}"
                    + (f", and is fragile, with Ms {Ms:.2f}." if Ms > FRAGILE_MS else ".")
                )
        return (*notes, *(self.sheet.cautions if self.sheet else ()))

    def to_dict(self) -> dict[str, Any]:
        content = self.found.to_dict() | {"notes": list(self.warnings)}
        if self.sheet:
            figures = self.evaluation.to_dict()
            content["block"] = self.sheet.block_dict() | {
                key: figures[key] for key in ("costs", "margins")
            }
        return content

    def settings_text(self) -> str:
        """For the clipboard, with the warnings that the sheet does not give itself."""
        sheet = self.sheet
        lines = (
            sheet.text().splitlines()
            if sheet
            else controller_lines(self.evaluation.pid, self.time_unit)
        )
        return "\n".join([*lines, *(note for note in self.warnings if note not in lines)]) + "\n"

    def series_text(self) -> str:
        """The design in the series form; blank for a PI, which is the same in both."""
        pid, unit = self.found.series, f" {self.time_unit}".rstrip()
        Kp, Ti, Td = (format_number(x, PARAMETER_DIGITS) for x in (pid.Kp, pid.Ti, pid.Td))
        words = f"Kp = {Kp}, Ti = {Ti}{unit}, Td = {Td}{unit}, alpha = {pid.alpha:g}"
        return f"Designed in the series form, with Td at the second lag: {words}." * bool(pid.Td)

    def document(self, tag: str = "", remarks: str = "") -> Document:
        settings = given_parts(self.evaluation.pid, self.sheet, self.time_unit)
        if series := self.series_text():
            settings.append(Paragraph(series, "aside"))
        sections: dict[str, list[Part]] = {
            "Settings": settings,
            "Warnings and notes": warning_parts(self.warnings),
            "Goal attainment": self._goal_parts(),
            "Responses": [response_drawing({"new": self.curves}, self.time_unit)],
            "Margins and figures": [figure_table(self.evaluation, None, self.time_unit)],
            "Model": model_parts(
                self.found.plant, self.time_unit, self.evaluation.scan, self.sheet
            ),
        }
        return assemble(tag, remarks, sections)

    def _goal_parts(self) -> list[Part]:
        found = self.found
        rows: tuple[tuple[str | Number, ...], ...] = tuple(
            (
                KINDS[name].words,
                figure(found.values[name]),
                *(Number(x, f"{x:g}") for x in (levels.good, levels.bad, levels.weight)),
                Number(found.score(name), f"{found.score(name):z.3f}"),
                KINDS[name].unit,
            )
            for name, levels in found.goals.levels.items()
        )
        head = ("Goal", "Reached", "Good", "Bad", "Weight", "Score", "Unit")
        words = (
            f"z = {found.z:z.3f}, the worst weighted score; gamma = {found.goals.gamma:g}. A score "
            "is 0 at the good level and 1 at the bad one."
        )
        words += " These are of the design, before the block's rounding." * bool(self.sheet)
        return [Table(head, rows, (2.3, 1, 0.8, 0.8, 0.9, 0.9, 1.7), strong=1), Paragraph(words)]


def goal_record(
    found: Attainment, time_unit: str, target: Target | None, duration: float | None = None
) -> GoalRecord:
    """With a block, the figures and the curves are those of its rounded fields."""
    from engine.loop.evaluate import evaluate
    from engine.loop.response import responses

    evaluation, scan = found.evaluation, found.evaluation.scan
    sheet = convert_to_block(target, found.series, scan) if target else None
    if sheet:
        evaluation = evaluate(found.plant, sheet.pid, scan=scan)
    curves = responses(found.plant.scanned(scan), evaluation.pid, duration)
    if curves is None:
        raise InputError("block", "This tuning is unstable on this block. Use the main tuner.")
    return GoalRecord(found, time_unit, sheet, evaluation, curves)
