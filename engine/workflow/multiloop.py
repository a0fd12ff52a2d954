"""A PI for each of several loops that disturb each other, with their blocks' fields."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from engine.blocks.block import Block
from engine.blocks.convert import ConvertedSheet, convert_to_block
from engine.blocks.sheet import SheetRow, standard_rows
from engine.blocks.target import Target
from engine.methods.multiloop.limits import EVALUATIONS, MultiloopLimits
from engine.methods.multiloop.matrix import Matrix
from engine.methods.multiloop.pairing import check_pairing
from engine.methods.multiloop.reading import MatrixFile, read_matrix
from engine.methods.multiloop.results import MultiloopDesign, MultiloopTuning, SetpointStep
from engine.model.errors import InputError, expect
from engine.model.forms import IdealPid
from engine.model.notes import Note, Terms, argument, danger, gravest_first, notes_dict, warning
from engine.model.numbers import not_negative, whole_number
from engine.model.pid import Pid, action_text
from engine.model.plant import Plant
from engine.model.progress import Progress, cached_search, silent, stage
from engine.model.request import choice
from engine.workflow.loop import check_time_unit, target_for

MULTILOOP_PICKS = ("1", "2", "infinity", "blt")
EQUATION = "u = Kp [(r - y) + (r - y)/(Ti s)]"

GivenPis = tuple[tuple[float, ...], tuple[float, ...]]
"""Each Kp and each Ti."""
Spans = Sequence[float | None]

_SEARCH_SHARE = 0.8


@dataclass(frozen=True, eq=False)
class TunedMultiloop:
    """One tuning of a multiloop design, as it is to be typed, with everything simulated.

    Attributes
    ----------
    design : MultiloopDesign
        The whole `front`, the `pairing`, and `blt` for reference.
    pick : str or None
        The rule by which `chosen` was taken from it, if one was used.
    sheets : tuple of ConvertedSheet
        The block's fields for each loop, if there is a block.
    loops : MultiloopTuning
        What is to be typed: the sheets' rounded controllers if there are any, or else `chosen`.
    steps, blt_steps : tuple of SetpointStep
        The responses of `loops`, and on the same axes those of BLT unless it is unstable.
    notes : tuple of Note
    """

    design: MultiloopDesign
    pick: str | None
    chosen: MultiloopTuning
    time_unit: str
    sheets: tuple[ConvertedSheet, ...]
    loops: MultiloopTuning
    steps: tuple[SetpointStep, ...]
    blt_steps: tuple[SetpointStep, ...]
    notes: tuple[Note, ...]

    @property
    def point(self) -> int | None:
        """The chosen tuning's place on the front."""
        front = self.design.front
        return front.index(self.chosen) if self.chosen in front else None

    @property
    def title(self) -> str:
        count = len(self.design.front)
        if self.pick == "blt":
            return "BLT"
        if self.pick:
            return f"The least {self.pick}-norm of {count} tunings"
        return "A saved tuning" if self.point is None else f"Tuning {self.point + 1} of {count}"

    def rows(self, loop: int) -> Sequence[SheetRow]:
        if self.sheets:
            return self.sheets[loop].rows
        return standard_rows(self.loops.pids[loop], self.time_unit)[:2]

    def direction(self, loop: int) -> str:
        return self.sheets[loop].direction if self.sheets else action_text(self.loops.pids[loop])

    def directions(self) -> str:
        """Give the direction of action of all the loops in one sentence."""
        moves = [
            f"OUT {n} must {'fall' if Kp > 0 else 'rise'}" for n, Kp in enumerate(self.loops.Kp, 1)
        ]
        return f"When its own PV rises, {', '.join(moves[:-1])} and {moves[-1]}."

    def equation(self, loop: int) -> str:
        return self.sheets[loop].equation if self.sheets else EQUATION

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        """Return the JSON of `moot multiloop`."""
        content = self.design.to_dict()
        content["time_unit"] = self.time_unit or None
        content["blt"]["steps"] = _steps_list(self.blt_steps)
        content["pick"] = {"rule": self.pick, "index": self.point} | self.loops.to_dict()
        content["pick"]["steps"] = _steps_list(self.steps)
        if self.sheets:
            content["blocks"] = [sheet.block_dict() for sheet in self.sheets]
        return content | notes_dict(self.notes, terms)


def tune_multiloop(
    matrix: str | PathLike[str] | MatrixFile | Sequence[Sequence[Plant | None]],
    limits: MultiloopLimits | None = None,
    *,
    pick: str | GivenPis | None = None,
    point: float | None = None,
    scan: float = 0.0,
    seed: float = 0,
    evaluations: float = EVALUATIONS,
    time_unit: str | None = None,
    block: str | Block | None = None,
    pv_span: Spans = (),
    out_span: Spans = (),
    weight: float | None = None,
    progress: Progress = silent,
) -> TunedMultiloop:
    """Find a PI for each of two to four loops that disturb each other.

    Parameters
    ----------
    matrix : path-like, or rows of Plant
        A matrix file, or a row for each measurement with a plant or None for each output.
    limits : MultiloopLimits, optional
    pick : {"1", "2", "infinity", "blt"} or (Kp, Ti), optional
        The point of the front with the least of that norm, by default "2"; the BLT tuning; or a
        tuple of each loop's Kp and one of its Ti.
    point : int, optional
        Take this row of the front instead, counted from 1.
    scan, time_unit, block, weight
        As for `Loop`.
    pv_span, out_span : sequence of float
        One for each loop, or one for all.
    seed, evaluations : int
        The same seed gives the same front, after this many tunings have been tried.
    progress : callable
        Is given the share done, and may raise to cancel.

    Returns
    -------
    TunedMultiloop

    Raises
    ------
    Infeasible
        If no tuning is found within the limits. Its `relax` has looser ones.
    InputError
        For bad input, and for a matrix that is singular or wrongly paired.

    Examples
    --------
    >>> G = [[Plant(12.8, 16.7, L=1), Plant(-18.9, 21, L=3)],
    ...      [Plant(6.6, 10.9, L=7), Plant(-19.4, 14.4, L=3)]]
    >>> [round(Kp, 3) for Kp in tune_multiloop(G, pick="blt", evaluations=500).loops.Kp]
    [0.375, -0.075]
    """
    expect(matrix, PathLike | MatrixFile | Sequence, "matrix", "a path, or rows of plants")
    if isinstance(matrix, str | PathLike):
        matrix = read_matrix(Path(matrix))
    elif not isinstance(matrix, MatrixFile):
        matrix = MatrixFile(Matrix(tuple(map(tuple, matrix))))
    G = matrix.matrix
    check_pairing(G)
    if pick is not None and point is not None:
        raise InputError("point", "", "$point takes the place of $pick: give one of them.")
    pick = pick if isinstance(pick, tuple) else choice(pick or "2", "pick", MULTILOOP_PICKS)
    unit = check_time_unit(time_unit, matrix.time_unit, "file") if time_unit else matrix.time_unit
    spans = _each(pv_span, "pv_span", len(G)), _each(out_span, "out_span", len(G))
    targets = [target_for(block, unit, pv, out, weight) for pv, out in zip(*spans, strict=True)]
    seed = whole_number(seed, "seed", 0, 999_999)
    evaluations = whole_number(evaluations, "evaluations", 100, 50_000)
    request = G, limits or MultiloopLimits(), not_negative(scan, "scan"), seed, evaluations

    from engine.methods.multiloop.search import design

    searching, simulating = stage(progress, 0, _SEARCH_SHARE), stage(progress, _SEARCH_SHARE, 1)
    found = cached_search(request, lambda: design(*request, progress=searching))
    wanted, notes = pick if point is None else point, (*matrix.notes, *G.notes)
    return _take(found, wanted, unit, [*filter(None, targets)], notes, simulating)


def _each(spans: Spans, name: str, count: int) -> Spans:
    if len(spans) not in (0, 1, count):
        raise InputError(name, f"{name} needs {count} numbers, or one for all; got {len(spans)}.")
    return spans if len(spans) == count else (list(spans) or [None]) * count


def _take(
    design: MultiloopDesign,
    pick: str | float | GivenPis,
    time_unit: str,
    targets: Sequence[Target],
    earlier: Sequence[Note],
    progress: Progress,
) -> TunedMultiloop:
    """Choose one tuning, round it for any targets, and simulate what is then to be typed."""
    from engine.methods.multiloop.simulate import steps_of
    from engine.methods.multiloop.system import MultiloopEvaluator

    system = MultiloopEvaluator(design.matrix)
    if isinstance(pick, str):
        chosen = design.blt.loops if pick == "blt" else design.front[design.pick(pick)]
    elif isinstance(pick, tuple):
        chosen = system.judge(*pick)
    else:
        chosen = design.front[whole_number(pick, "point", 1, len(design.front)) - 1]
    if not chosen.stable:
        raise InputError("pick", "That tuning is unstable on this plant. Choose one of the front.")
    sheets = tuple(_sheet(n, t, chosen.pids[n], design.scan) for n, t in enumerate(targets))
    pids = [sheet.pid for sheet in sheets] or chosen.pids
    loops = system.judge([pid.Kp for pid in pids], [pid.Ti for pid in pids])
    if not loops.stable:
        fact = "Rounded for this block, the loops are unstable. Check the time unit and spans."
        raise InputError("block", fact)

    notes = [*earlier, *design.notes]
    if (breaches := loops.breaches(design.limits)) and (sheets or pick != "blt"):
        subject = "As the block rounds it, this tuning" if sheets else "This tuning"
        fact = f"{subject} is outside the limits: {'; '.join(breaches)}."
        notes.append(warning("outside-limits", fact, "pick"))
    for part in system.unstable_parts(loops):
        names = " and ".join(str(loop + 1) for loop in part)
        fact = f"Loops {names} are unstable while the rest are in manual or at a limit."
        notes.append(danger("unstable-in-part", fact, "pick"))
    steps = steps_of(design.matrix, loops, [pid.beta for pid in pids], stage(progress, 0, 0.5))
    if any(step.figures is None for step in steps):
        fact = "The loops take too long to settle for all their figures to be simulated."
        notes.append(warning("long-ringing", fact))
    for n, sheet in enumerate(sheets, 1):
        for note in sheet.cautions:
            shared = all(note in other.cautions for other in sheets)
            notes.append(note if shared else note.about(f"Loop {n}"))
    of_blt = steps_of(design.matrix, design.blt.loops, (), stage(progress, 0.5, 1))
    on_same_axes = (other.until(step.duration) for other, step in zip(of_blt, steps, strict=False))
    return TunedMultiloop(
        design=design,
        pick=pick if isinstance(pick, str) else None,
        chosen=chosen,
        time_unit=time_unit,
        sheets=sheets,
        loops=loops,
        steps=tuple(step.until(step.duration) for step in steps),
        blt_steps=tuple(on_same_axes),
        notes=gravest_first(notes),
    )


def _sheet(loop: int, target: Target, pid: Pid, scan: float) -> ConvertedSheet:
    try:
        sheet = convert_to_block(target, pid, scan)
    except InputError as error:
        raise error.about(f"Loop {loop + 1}") from None
    if sheet.pid.Td or (isinstance(sheet.pid, IdealPid) and sheet.pid.Tf):
        raise InputError(
            "block",
            f"{target.block.name} cannot be a plain PI: its derivative or its filter cannot be 0.",
        )
    return sheet


def _steps_list(steps: Sequence[SetpointStep]) -> list[dict[str, Any]]:
    return [
        {"setpoints": list(step.setpoints), "loops": step.figures and [*map(asdict, step.figures)]}
        for step in steps
    ]
