"""The tab's engine calls. They run on a task's thread, and only there may numba be loaded."""

from dataclasses import dataclass

from engine.model.costs import Costs
from engine.model.errors import InputError
from engine.model.pid import Pid
from engine.model.request import Request
from moot_gui.analysis.setting import Setting
from moot_gui.analysis.words import CURRENT, NEW, PINNED
from moot_gui.state.job import Existing
from moot_gui.tasks.task import ReportProgress


@dataclass(frozen=True)
class CompareRow:
    """As the engine's `Entry`, for a tuning that may be only partly judged."""

    name: str
    pid: Pid | None
    costs: Costs | None = None
    saving: dict[str, float] | None = None
    joint_saving: float | None = None
    fault: str = ""
    """Why it has no costs, if that is not that the loop is unstable."""
    faded: bool = False
    """It no longer belongs to the inputs."""

    @property
    def is_rule(self) -> bool:
        return self.name not in (NEW, PINNED, CURRENT)


def find_rules(setting: Setting, report: ReportProgress) -> list[CompareRow]:
    from engine.methods.compare import rule_entries

    entries = rule_entries(setting.request(), lambda share: report("Judging the rules", share))
    return [CompareRow(**vars(entry)) for entry in entries]


def find_new(job: tuple[Setting, Pid], report: ReportProgress) -> CompareRow:
    return _judged(job[0].request(), NEW, job[1])


def find_given(
    job: tuple[Setting, Pid | None, Existing | None], report: ReportProgress
) -> list[CompareRow]:
    """The current and the pinned tuning, of those that there are."""
    (setting, pinned, existing), rows = job, []
    request = setting.request()
    if existing:
        try:
            pid = existing.target.controller(existing.values, request.plant.gain, request.scan)
            rows.append(_judged(request, CURRENT, pid))
        except InputError as error:
            rows.append(CompareRow(CURRENT, None, fault=error.message))
    return [*rows, _judged(request, PINNED, pinned)] if pinned else rows


def _judged(request: Request, name: str, pid: Pid) -> CompareRow:
    from engine.methods.compare import entry_for

    try:
        entry = entry_for(request, name, pid, as_given=name == CURRENT)
    except InputError as error:
        return CompareRow(name, pid, fault=error.message)
    return CompareRow(**vars(entry))
