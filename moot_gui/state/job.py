"""What the window asks of the tuner, and the kinds of reply."""

from dataclasses import dataclass

from engine import Loop, TunedLoop
from engine.model import Evaluation, Pid, Responses


@dataclass(frozen=True)
class TuneJob:
    """All that a reply depends on. A reply is current only while its job equals the inputs' job."""

    loop: Loop
    pinned: Pid | None
    duration: float | None


@dataclass(frozen=True)
class Answer:
    """A checked tuning, with what is drawn beside it."""

    job: TuneJob
    tuning: TunedLoop
    limits: dict[str, float]
    """Where the sliders stand: as asked, or at the picked point."""
    reach: dict[str, float]
    """The lowest limit of each slider that can be met."""
    curves: dict[str, Responses]
    """The responses of the "new" tuning, and if they are stable of the "current" and "pinned"."""
    span: float
    """The end of the time axis."""
    pinned: Evaluation | None
    """The pinned tuning on this plant, unless it is too far out of scale to be simulated."""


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
    """The reason why there is no answer."""

    job: TuneJob
    message: str
    field: str = ""
    """The input to change, if the engine names one."""


Reply = Answer | Estimate | Unmet | Failure
