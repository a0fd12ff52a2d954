"""The inputs that a front depends on, which are all but the sliders."""

from dataclasses import dataclass

from engine.blocks.target import Target
from engine.model.process import Process
from engine.model.request import TWO_COSTS, Request
from engine.model.results import Evaluation
from moot_gui.analysis.words import CURRENT, PINNED
from moot_gui.state.job import Answer, TuneJob
from moot_gui.state.loop import LoopState


@dataclass(frozen=True)
class Setting:
    plant: Process
    ms: float
    controller: str
    scan: float
    max_kp: float | None = None
    names: tuple[str, ...] = TWO_COSTS
    target: Target | None = None

    @classmethod
    def of(cls, job: TuneJob) -> "Setting":
        r = job.request
        return cls(r.plant, r.ms, r.controller, r.scan, r.max_kp, r.names, job.target)

    def bare(self) -> "Setting":
        """Less what does not bear on how a given tuning is judged."""
        return Setting(self.plant, self.ms, self.controller, self.scan)

    def request(self) -> Request:
        """With no limit on any cost. This loads numba: it is for a task's thread."""
        from engine.blocks.optimise import for_block

        limits = dict.fromkeys(self.names, 1.0)
        request = Request(
            self.plant, self.ms, limits, self.controller, scan=self.scan, max_kp=self.max_kp
        )
        return for_block(request, self.target) if self.target else request


def setting_of(state: LoopState) -> Setting | None:
    return Setting.of(job) if (job := state.reading.job) else None


def given_tunings(answer: Answer) -> dict[str, Evaluation]:
    """The current and the pinned tuning, of those that there are."""
    current = {CURRENT: answer.current.evaluation} if answer.current else {}
    return current | ({PINNED: answer.pinned} if answer.pinned else {})


def answer_on_front(state: LoopState) -> Answer | None:
    """The answer, or while it is awaited the last one, if that was for the same front."""
    old = state.outdated
    return old if old and Setting.of(old.job) == setting_of(state) else state.answer
