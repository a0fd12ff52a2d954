"""The one way from a loop to its tuning. The solver is imported when it is first needed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from engine.blocks.block import Block
from engine.blocks.current import CurrentTuning, judge_current
from engine.blocks.sheet import Sheet
from engine.model.errors import InputError, expect
from engine.model.noise import Noise
from engine.model.notes import Terms, argument, gravest_first, not_used, warning
from engine.model.request import MS_DEFAULT
from engine.model.results import Tuning
from engine.workflow.cross_check import model_notes
from engine.workflow.loop import Loop, PlantOrFit

_SAFER = "Lower $ms, set $max_kp or use a PI, and try the tuning with care."


@dataclass(frozen=True)
class TunedLoop(Tuning):
    """A `Tuning` together with its loop, its block's fields and the tuning that it replaces.

    Attributes
    ----------
    loop : Loop
    sheet : Sheet or None
        What to type into the block. Every figure is that of these rounded fields.
    current : CurrentTuning or None
        The tuning in service, judged on the same plant.
    notes : tuple of Note
        Everything to know about the trend, the tuning, the block and the current tuning, with the
        gravest first.
    """

    loop: Loop
    current: CurrentTuning | None
    sheet: Sheet | None = None

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        """Return the JSON of `moot tune`."""
        if self.sheet:
            return self.sheet.to_dict(terms)
        content, fit = super().to_dict(terms), self.loop.fit
        if self.current:
            content["current"] = self.current.to_dict()
        if fit and fit.identification:
            content["identification"] = fit.identification.to_dict(terms)
        return content


def tune_loop(loop: Loop, *, polish: bool = True) -> TunedLoop:
    """Find a loop's optimal tuning, fill in its block, and judge the tuning in service.

    The window, the commands and batches all call this.

    Parameters
    ----------
    loop : Loop
    polish : bool
        If false, return the database's blend with its gain lowered until Ms holds. It cannot go
        with a block.

    Returns
    -------
    TunedLoop

    Raises
    ------
    Infeasible
        If the limits cannot be met together. Its `relax` has limits that can.
    InputError
        If no tuning holds the Ms limit, or the block cannot take one.

    Examples
    --------
    >>> from engine import Loop, Plant
    >>> today = {"GAIN": 1.2, "RESET": 500}
    >>> loop = Loop(Plant(0.6, 10, 0.2, 5), time_unit="min", block="deltav", current=today)
    >>> tuned = tune_loop(loop)
    >>> tuned.sheet.fields["FORM"], tuned.costs.Jdi < tuned.current.evaluation.costs.Jdi
    ('Standard', True)
    """
    from engine.blocks.optimise import fill_sheet
    from engine.tuning.solve import optimal_tuning

    expect(loop, Loop, "loop", "a Loop")
    if loop.target and not polish:
        raise InputError("block", "A block's tuning is always polished.", "Leave out $polish.")
    sheet = fill_sheet(loop.request, loop.target) if loop.target else None
    tuning = sheet.tuning if sheet else optimal_tuning(loop.request, polish=polish)

    notes, current = [*model_notes(loop, tuning.pid, tuning.costs.Ms, _SAFER), *tuning.notes], None
    if tuning.polished and not polish:
        notes.append(not_used("polish", "The database has no blend for this request."))
    if loop.in_service:
        try:
            current = judge_current(loop.request, loop.in_service)
            notes += current.notes
        except InputError as error:
            fact = f"The current tuning cannot be judged on this model. {error.fact}"
            notes.append(warning("current-not-judged", fact, "current"))
    tuned = TunedLoop(
        **vars(replace(tuning, notes=gravest_first(notes))), loop=loop, current=current
    )
    return replace(tuned, sheet=replace(sheet, tuning=tuned)) if sheet else tuned


def tune(
    plant: PlantOrFit,
    ms: float = MS_DEFAULT,
    limits: Mapping[str, float] | None = None,
    controller: str = "pid",
    *,
    pick: str | None = None,
    polish: bool = True,
    scan: float = 0.0,
    max_kp: float | None = None,
    noise: Noise | float | None = None,
) -> TunedLoop:
    """Find the optimal tuning whose Ms is at or under `ms`. It is `tune_loop` with no block.

    Parameters
    ----------
    plant, ms, limits, controller, pick, scan, max_kp, noise
        As for `Loop`. With an `Identification` as the plant, this is `moot tune --data`.
    polish : bool
        As for `tune_loop`.

    Returns
    -------
    TunedLoop

    Raises
    ------
    Infeasible, InputError
        As `Loop` and `tune_loop` do.

    Examples
    --------
    >>> from engine import Plant
    >>> tuning = tune(Plant(K=0.6, T=10, a=0.2, L=5), ms=2, limits={"Jdi": 0, "Jr": 0.2})
    >>> round(tuning.costs.Jdi, 2), round(tuning.costs.Jr, 2), tuning.source
    (4.6, 11.09, 'database')
    """
    loop = Loop(plant, ms, limits, controller, pick=pick, scan=scan, max_kp=max_kp, noise=noise)
    return tune_loop(loop, polish=polish)


def tune_block(
    plant: PlantOrFit,
    block: str | Block,
    ms: float = MS_DEFAULT,
    limits: Mapping[str, float] | None = None,
    controller: str = "pid",
    *,
    time_unit: str | None = None,
    pv_span: float | None = None,
    out_span: float | None = None,
    weight: float | None = None,
    pick: str | None = None,
    scan: float = 0.0,
    max_kp: float | None = None,
    noise: Noise | float | None = None,
) -> Sheet:
    """Tune within a block's form, filter, weights and ranges, and return its fields.

    Parameters
    ----------
    plant, block, ms, limits, controller, time_unit, pv_span, out_span, weight, pick, scan, \
max_kp, noise
        As for `Loop`.

    Returns
    -------
    Sheet
        The Ms limit holds for its rounded `fields`, and its `tuning` has their figures.

    Raises
    ------
    Infeasible, InputError
        As `Loop` and `tune_loop` do.

    Examples
    --------
    >>> from engine import Plant
    >>> sheet = tune_block(Plant(K=0.6, T=10, a=0.2, L=5), "deltav", 2, {"Jr": 0}, time_unit="min")
    >>> sheet.fields["FORM"], round(sheet.fields["RESET"], -2), sheet.tuning.costs.Ms <= 2
    ('Standard', 1000.0, True)
    """
    loop = Loop(
        plant, ms, limits, controller, pick=pick, scan=scan, max_kp=max_kp, noise=noise,
        time_unit=time_unit, block=block, pv_span=pv_span, out_span=out_span, weight=weight,
    )  # fmt: skip
    if (sheet := tune_loop(loop).sheet) is None:
        raise InputError("block", "block is missing.")
    return sheet
