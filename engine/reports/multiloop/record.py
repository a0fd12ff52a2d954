"""One tuning of a design, as it is to be typed, with everything simulated."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from engine.blocks.convert import ConvertedSheet, convert_to_block
from engine.blocks.sheet import SheetRow
from engine.blocks.target import Target
from engine.methods.multiloop.results import MultiloopDesign, MultiloopTuning
from engine.methods.multiloop.steps import SetpointStep
from engine.model.errors import InputError
from engine.model.forms import IdealPid
from engine.model.pid import Pid, action_text
from engine.reports.settings import standard_rows

PICKS = ("1", "2", "infinity", "blt")
EQUATION = "u = Kp [(r - y) + (r - y)/(Ti s)]"

Given = tuple[tuple[float, ...], tuple[float, ...]]
"""Each Kp and each Ti."""


@dataclass(frozen=True, eq=False)
class MultiloopRecord:
    design: MultiloopDesign
    pick: str | None
    """One of `PICKS`, or None for a tuning that was chosen by hand."""
    chosen: MultiloopTuning
    time_unit: str
    sheets: tuple[ConvertedSheet, ...]
    loops: MultiloopTuning
    """What is to be typed: the sheets' rounded controllers if there are any, or else `chosen`."""
    steps: tuple[SetpointStep, ...]
    blt_steps: tuple[SetpointStep, ...]
    """On the time axes of `steps`; none if BLT is unstable."""
    notes: tuple[str, ...]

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

    @property
    def warnings(self) -> tuple[str, ...]:
        """With what the sheets assume, said once if it holds for all of them."""
        cautions = [
            note if all(note in other.cautions for other in self.sheets) else f"Loop {n}: {note}"
            for n, sheet in enumerate(self.sheets, 1)
            for note in sheet.cautions
        ]
        return tuple(dict.fromkeys([*self.notes, *cautions]))

    def rows(self, loop: int) -> Sequence[SheetRow]:
        if self.sheets:
            return self.sheets[loop].rows
        return standard_rows(self.loops.pids[loop], self.time_unit)[:2]

    def direction(self, loop: int) -> str:
        return self.sheets[loop].direction if self.sheets else action_text(self.loops.pids[loop])

    def directions(self) -> str:
        """Of all the loops, in one sentence."""
        moves = [
            f"OUT {n} must {'fall' if Kp > 0 else 'rise'}" for n, Kp in enumerate(self.loops.Kp, 1)
        ]
        return f"When its own PV rises, {', '.join(moves[:-1])} and {moves[-1]}."

    def equation(self, loop: int) -> str:
        return self.sheets[loop].equation if self.sheets else EQUATION

    def settings_text(self) -> str:
        """For the clipboard."""
        lines = [self.sheets[0].target.block.title if self.sheets else "Standard form"]
        for loop in range(len(self.loops.Kp)):
            lines.append(f"Loop {loop + 1}")
            lines += [f"  {row.name} = {row.text} {row.unit}".rstrip() for row in self.rows(loop)]
            lines.append(f"  {self.direction(loop)}")
        return "\n".join([*lines, self.equation(0), *self.warnings]) + "\n"

    def to_dict(self) -> dict[str, Any]:
        content = self.design.to_dict()
        content["time_unit"] = self.time_unit or None
        content["blt"]["steps"] = _steps_list(self.blt_steps)
        content["pick"] = {"rule": self.pick, "index": self.point} | self.loops.to_dict()
        content["pick"]["steps"] = _steps_list(self.steps)
        if self.sheets:
            content["blocks"] = [sheet.block_dict() for sheet in self.sheets]
        return content | {"notes": list(self.warnings)}


def multiloop_record(
    design: MultiloopDesign,
    choice: str | Given = "2",
    time_unit: str = "",
    targets: Sequence[Target] = (),
    notes: Sequence[str] = (),
    progress: Callable[[float], object] = float,
) -> MultiloopRecord:
    """With a target for each loop, the figures and the curves are those of the rounded fields."""
    from engine.methods.multiloop.simulate import steps_of
    from engine.methods.multiloop.system import System

    system, pick = System(design.matrix), choice if isinstance(choice, str) else None
    if isinstance(choice, str):
        chosen = design.blt.loops if choice == "blt" else design.front[design.pick(choice)]
    else:
        chosen = system.judge(*choice)
    if not chosen.stable:
        raise InputError("pick", "That tuning is unstable on this plant. Choose one of the front.")
    sheets = tuple(_sheet(n, t, chosen.pids[n], design.scan) for n, t in enumerate(targets))
    pids = [sheet.pid for sheet in sheets] or chosen.pids
    loops = system.judge([pid.Kp for pid in pids], [pid.Ti for pid in pids])
    if not loops.stable:
        raise InputError(
            "block",
            "Rounded for this block, the loops are unstable. Check the time unit and spans.",
        )

    said = [*notes, *design.notes]
    if (breaches := loops.breaches(design.limits)) and (sheets or pick != "blt"):
        subject = "As the block rounds it, this tuning" if sheets else "This tuning"
        said.append(f"{subject} is outside the limits: {'; '.join(breaches)}.")
    for part in system.unstable_parts(loops):
        names = " and ".join(str(loop + 1) for loop in part)
        said.append(f"Loops {names} are unstable while the rest are in manual or at a limit.")
    steps = steps_of(design.matrix, loops, [pid.beta for pid in pids], lambda x: progress(x / 2))
    if any(step.figures is None for step in steps):
        said.append("The loops take too long to settle for all their figures to be simulated.")
    of_blt = steps_of(design.matrix, design.blt.loops, (), lambda x: progress((1 + x) / 2))
    beside = zip(of_blt, steps, strict=False)
    return MultiloopRecord(
        design=design,
        pick=pick,
        chosen=chosen,
        time_unit=time_unit,
        sheets=sheets,
        loops=loops,
        steps=tuple(step.until(step.duration) for step in steps),
        blt_steps=tuple(other.until(step.duration) for other, step in beside),
        notes=tuple(said),
    )


def _sheet(loop: int, target: Target, pid: Pid, scan: float) -> ConvertedSheet:
    try:
        sheet = convert_to_block(target, pid, scan)
    except InputError as error:
        raise InputError(error.field, f"Loop {loop + 1}: {error}") from None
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
