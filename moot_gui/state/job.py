"""A question for the engine, and the kinds of reply."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from engine.blocks.sheet import Sheet
from engine.blocks.target import Target
from engine.model.pid import Pid
from engine.model.request import Request
from engine.model.results import Evaluation, Responses, Tuning
from engine.workflow.origin import Origin

if TYPE_CHECKING:
    from engine.blocks.current import CurrentTuning


@dataclass(frozen=True)
class Existing:
    """The values that a block's fields hold today."""

    target: Target
    values: dict[str, float]


@dataclass(frozen=True)
class TuneJob:
    """All that a reply depends on. A reply is current only while its job equals the inputs' job."""

    request: Request
    pinned: Pid | None
    duration: float | None
    plant_notes: tuple[str, ...]
    """Two plants can be equal and yet carry different warnings, which the reply repeats."""
    origin: Origin | None
    target: Target | None = None
    existing: Existing | None = None


@dataclass(frozen=True)
class Answer:
    """A checked tuning, with its responses and those of the pinned tuning on the same plant."""

    job: TuneJob
    tuning: Tuning
    limits: dict[str, float]
    """Where the sliders stand: as asked, or at the picked point."""
    reach: dict[str, float]
    """The lowest limit of each slider that can be met."""
    curves: dict[str, Responses]
    """This tuning's under "current"; if stable, the "pinned" one's and the DCS's "existing"."""
    span: float
    """The end of the time axis."""
    pinned: Evaluation | None
    pinned_fault: str
    """Why the pinned tuning is not drawn, if there is one and it is not."""
    sheet: Sheet | None = None
    """The block's fields, if there is a block. Its tuning is `tuning`."""
    current: "CurrentTuning | None" = None
    """The tuning that the DCS holds today, judged on the same plant."""
    current_fault: str = ""
    """Why that could not be judged."""

    @property
    def calming_caps(self) -> dict[str, float]:
        """If the tuning is too nervous, a cap on the gain by controller. A PI stays a PI."""
        jitter, present = self.tuning.evaluation.jitter, self.job.request.controller
        caps = (jitter.max_kp if jitter else None) or {}
        return {kind: cap for kind, cap in caps.items() if kind in ("pi", present)}


@dataclass(frozen=True)
class Estimate:
    """An unchecked blend from the database, given while the simulator is not ready."""

    job: TuneJob
    pid: Pid | None


@dataclass(frozen=True)
class Unmet:
    """Limits that no tuning meets."""

    job: TuneJob
    relax: dict[str, float]
    reach: dict[str, float]


@dataclass(frozen=True)
class Failure:
    """No answer, for the reason given."""

    job: TuneJob
    message: str
    field: str = ""
    """The input to change, if the engine names one."""


Reply = Answer | Estimate | Unmet | Failure
