"""Goal attainment for a loop, with its block's fields."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from engine.blocks.convert import ConvertedSheet, convert_to_block
from engine.methods.goal.goals import Attainment, Goals
from engine.model.errors import InputError, expect
from engine.model.notes import Note, Terms, argument, gravest_first, notes_dict, warning
from engine.model.request import FRAGILE_MS
from engine.model.results import Evaluation, Responses
from engine.workflow.cross_check import model_notes, unused_notes
from engine.workflow.loop import Loop, PlantOrFit, as_loop

_LOST_PHASE, _LOST_GAIN = 1.0, 0.97
"""A block that loses these degrees, or keeps under this share of the gain margin, is noted."""


@dataclass(frozen=True, eq=False)
class TunedGoal:
    """The best compromise between the goals.

    Attributes
    ----------
    loop : Loop
    found : Attainment
        The design: its `series` controller, its worst weighted score `z`, and the goals' `values`.
    sheet : ConvertedSheet or None
        The design rounded for the loop's block.
    evaluation, curves : Evaluation, Responses
        For what is to be typed: the sheet's controller if there is one, or else the design.
    notes : tuple of Note
    """

    loop: Loop
    found: Attainment
    sheet: ConvertedSheet | None
    evaluation: Evaluation
    curves: Responses
    notes: tuple[Note, ...]

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        """Return the JSON of `moot goal`."""
        content = self.found.to_dict() | notes_dict(self.notes, terms)
        if self.sheet:
            figures = self.evaluation.to_dict()
            content["block"] = self.sheet.block_dict() | {
                n: figures[n] for n in ("costs", "margins")
            }
        return content


def tune_goal(loop: Loop | PlantOrFit, goals: Goals | None = None) -> TunedGoal:
    """Find the PI that best meets goals for its margins, its speed and its error.

    Parameters
    ----------
    loop : Loop, or a plant as `Loop` takes it
        A second lag gets a series PID whose Td equals it.
    goals : Goals, optional

    Returns
    -------
    TunedGoal

    Raises
    ------
    InputError
        For a plant with a zero or over two lags, or goals that lead to the edge of stability.

    Examples
    --------
    >>> from engine import Plant
    >>> round(tune_goal(Plant(K=1, T=12.9, L=2.8)).evaluation.pid.Kp, 1)
    2.8
    """
    from engine.loop.evaluate import evaluate
    from engine.loop.response import responses
    from engine.methods.goal.attain import attain

    expect(goals, Goals | None, "goals", "Goals")
    loop = as_loop(loop)
    scan = loop.request.scan
    found = attain(loop.request.plant, goals, scan=scan)
    sheet = convert_to_block(loop.target, found.series, scan) if loop.target else None
    typed = evaluate(found.plant, sheet.pid, scan=scan) if sheet else found.evaluation
    curves = responses(found.plant.scanned(scan), typed.pid)
    if curves is None or typed.costs is None:
        raise InputError("block", "This tuning is unstable on this block. Use the main tuner.")
    notes = [*model_notes(loop, typed.pid, typed.costs.Ms), *found.notes]
    notes += (*_margin_lost(found.evaluation, typed), *sheet.cautions) if sheet else ()
    notes += unused_notes(loop, {"block"})
    return TunedGoal(loop, found, sheet, typed, curves, gravest_first(notes))


def _margin_lost(design: Evaluation, typed: Evaluation) -> Iterator[Note]:
    if (made := typed.margins) and (designed := design.margins) and typed.costs:
        Ms, gain = typed.costs.Ms, (made.gain or 1) / (designed.gain or 1)
        if designed.phase - made.phase > _LOST_PHASE or gain < _LOST_GAIN:
            fact = (
                "The block's filter or rounding takes some of the margin: it has "
                f"{made.phase:.1f} degrees and a gain margin of {made.gain:.3g}"
            )
            fact += f", and is fragile, with Ms {Ms:.2f}." if Ms > FRAGILE_MS else "."
            yield warning("block-takes-margin", fact, "block")
