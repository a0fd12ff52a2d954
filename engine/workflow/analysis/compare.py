"""The published rules and the user's own tunings, as the rows of one table."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from engine.model import PID_COLUMNS, Costs, InputError, Pid, Progress
from engine.workflow.analysis.fronts import FrontInputs, standard_form

if TYPE_CHECKING:
    from engine.methods.compare import ComparedTuning

NEW, PINNED, CURRENT = "New tuning", "Pinned tuning", "Current tuning"
MS_ROUNDING = 0.005
"""An Ms is shown to two decimals, so one that is less than this over a limit counts as at it."""


@dataclass(frozen=True)
class CompareRow:
    """A named tuning, with as much as is known of it."""

    name: str
    pid: Pid
    costs: Costs | None = None
    savings: dict[str, float] = field(default_factory=dict)
    """The share of each cost, and of "both", that the best tuning saves at the same Ms."""
    error: InputError | None = None
    """Why it has no costs, unless that is because the loop is unstable."""
    outdated: bool = False
    """Whether it belongs to earlier inputs."""

    @property
    def is_rule(self) -> bool:
        return self.name not in (NEW, PINNED, CURRENT)

    def exceeds(self, ms: float) -> bool:
        """Return whether the tuning is over an Ms limit."""
        return self.costs is not None and self.costs.Ms > ms + MS_ROUNDING

    def figures(self) -> dict[str, float]:
        """Return the standard form's settings, the costs and the savings that the row has."""
        pid = standard_form(self.pid)
        figures = {name: getattr(pid, name) for name in PID_COLUMNS} if pid else {}
        figures |= self.costs.to_dict() if self.costs else {}
        return figures | {f"saving {name}": share for name, share in self.savings.items()}


def rule_rows(inputs: FrontInputs, progress: Progress) -> list[CompareRow]:
    """Return a row for each published rule that applies to the plant."""
    from engine.methods.compare import judge_rules

    return [_row(judged) for judged in judge_rules(inputs.request(), progress)]


def compare_tuning(inputs: FrontInputs, name: str, pid: Pid, progress: Progress) -> CompareRow:
    """Return the row of one tuning. The current one is judged on the plant as it was given."""
    from engine.methods.compare import compare_with_best

    request = inputs.request()
    try:
        return _row(compare_with_best(request, name, pid, as_given=name == CURRENT))
    except InputError as error:
        return CompareRow(name, pid, error=error)


def compare_given(
    inputs: FrontInputs, pinned: Pid | None, current: Pid | None, progress: Progress
) -> list[CompareRow]:
    """Return rows for the current and the pinned tuning, of those that there are."""
    given = {CURRENT: current, PINNED: pinned}
    return [compare_tuning(inputs, name, pid, progress) for name, pid in given.items() if pid]


def _row(judged: "ComparedTuning") -> CompareRow:
    both = {} if judged.joint_saving is None else {"both": judged.joint_saving}
    return CompareRow(judged.name, judged.pid, judged.costs, (judged.saving or {}) | both)
