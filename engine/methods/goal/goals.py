"""The goals, and the tuning that attains them."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from engine.model.errors import InputError
from engine.model.forms import SeriesPid
from engine.model.notes import Note, Terms, argument, notes_dict
from engine.model.numbers import not_negative, within
from engine.model.process import Process
from engine.model.results import Evaluation

GAMMA = 0.75


@dataclass(frozen=True)
class GoalLevels:
    """The levels of one goal.

    Parameters
    ----------
    good, bad : float
        The value that satisfies, and the one that is only just acceptable.
    weight : float
        A factor on the goal's score; 0 leaves the goal out.
    """

    good: float
    bad: float
    weight: float = 1.0

    def score(self, value: float) -> float:
        """Return the unweighted score, which is 0 at the good level and 1 at the bad one."""
        return (value - self.good) / (self.bad - self.good)


class GoalKind(NamedTuple):
    words: str
    unit: str
    usual: GoalLevels
    lowest: float
    highest: float


GOAL_KINDS = {
    "phase": GoalKind("Phase margin", "degrees", GoalLevels(60, 45), 0, 90),
    "gain": GoalKind("Gain margin", "factor", GoalLevels(3.2, 2.2), 1, 100),
    "crossover": GoalKind("Dead time × crossover", "degrees", GoalLevels(45, 30), 0, 180),
    "error": GoalKind("Weighted error", "% over its least", GoalLevels(0, 10), 0, 1000),
}


@dataclass(frozen=True)
class Goals:
    """What `tune_goal` aims at.

    Parameters
    ----------
    levels : mapping of str to GoalLevels
        For "phase", "gain", "crossover" or "error". A goal that is not named has its usual ones.
    gamma : float
        The error is weighted by e^(gamma t / Pu), with Pu the ultimate period.
    """

    levels: Mapping[str, GoalLevels] = field(default_factory=dict)
    gamma: float = GAMMA

    def __post_init__(self) -> None:
        if unknown := set(self.levels) - set(GOAL_KINDS):
            raise InputError("goals", f"There is no goal named {min(unknown)!r}.")
        levels = {
            name: _checked(name, self.levels.get(name, k.usual)) for name, k in GOAL_KINDS.items()
        }
        if not any(each.weight for each in levels.values()):
            raise InputError("phase_weight", "Every weight is 0: keep at least one goal.")
        object.__setattr__(self, "levels", levels)
        object.__setattr__(self, "gamma", within(self.gamma, "gamma", 0.05, 3))

    def weighted(self, values: Mapping[str, float]) -> dict[str, float]:
        """Return the weighted score of each goal that has a weight. The largest is z."""
        return {n: g.weight * g.score(values[n]) for n, g in self.levels.items() if g.weight}


def _checked(name: str, levels: GoalLevels) -> GoalLevels:
    kind, checked = GOAL_KINDS[name], {}
    for level, value in asdict(levels).items():
        try:
            if level == "weight":
                checked[level] = within(not_negative(value, "the weight"), "the weight", 0, 100)
            else:
                checked[level] = within(value, f"the {level} level", kind.lowest, kind.highest)
        except InputError as error:
            raise InputError(f"{name}_{level}", error.fact).about(kind.words) from None
    levels, rising = GoalLevels(**checked), kind.usual.good > kind.usual.bad
    if (levels.good - levels.bad) * (1 if rising else -1) < 1e-3:
        raise InputError(
            f"{name}_bad",
            f"{kind.words}: the bad level must be {'under' if rising else 'over'} the good one; "
            f"got good {levels.good:g}, bad {levels.bad:g}.",
        )
    return levels


@dataclass(frozen=True)
class Attainment:
    """The best compromise, with the simulator's figures for it."""

    goals: Goals
    series: SeriesPid
    """The controller as it was designed."""
    evaluation: Evaluation
    """The figures of the same controller in the standard form."""
    values: dict[str, float]
    """What the tuning achieves for each goal, in the unit of its levels."""
    notes: tuple[Note, ...]

    @property
    def plant(self) -> Process:
        return self.evaluation.plant

    @property
    def z(self) -> float:
        return max(self.goals.weighted(self.values).values())

    def score(self, name: str) -> float:
        return self.goals.levels[name].score(self.values[name])

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        goals = {
            name: asdict(levels) | {"value": self.values[name], "score": self.score(name)}
            for name, levels in self.goals.levels.items()
        }
        return self.evaluation.to_dict() | {
            "series": self.series.to_dict(),
            "z": self.z,
            "goals": goals,
            "gamma": self.goals.gamma,
            **notes_dict(self.notes, terms),
        }
