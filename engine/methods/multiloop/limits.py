"""The objectives of the search, and the limits that every tuning on the front keeps."""

import math
from dataclasses import dataclass

import numpy as np

from engine.model import Floats, InputError, check_ms, within

EVALUATIONS = 6000

_UNSTABLE = 1000.0
_SAFE_TO_BREAK = 0.05
"""The weight of the least Ms, so that the nearest miss is too slow rather than too fragile."""


def objective_rows(Kp: Floats, Ti: Floats, Ms: Floats, Mp: Floats, Lcm: Floats) -> Floats:
    """Return for each row of PIs: -|Kp/Ti|, Ms and Mp of each loop in turn, then Lcm."""
    return np.column_stack([np.stack([-abs(Kp / Ti), Ms, Mp], axis=2).reshape(len(Kp), -1), Lcm])


@dataclass(frozen=True)
class MultiloopLimits:
    """The limits that `tune_multiloop` keeps to.

    Parameters
    ----------
    min_Ms, Ms, Mp : float
        The least and the most peak sensitivity of each loop, and its most complementary peak.
    Lcm : float, optional
        The most closed-loop log modulus of all the loops, in dB; by default 2 for each loop.
    """

    min_Ms: float = 1.2
    Ms: float = 2.0
    Mp: float = 1.5
    Lcm: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "Ms", check_ms(self.Ms))
        object.__setattr__(self, "min_Ms", within(self.min_Ms, "min_Ms", 1, 10))
        object.__setattr__(self, "Mp", within(self.Mp, "Mp", 1, 10))
        if self.Lcm is not None:
            object.__setattr__(self, "Lcm", within(self.Lcm, "Lcm", 0.1, 40))
        if self.min_Ms >= self.Ms:
            fact = f"The least Ms, {self.min_Ms:g}, must be below the most, {self.Ms:g}."
            raise InputError("min_Ms", fact)

    def most_Lcm(self, loops: int) -> float:
        return 2.0 * loops if self.Lcm is None else self.Lcm

    def violation(self, Ms: Floats, Mp: Floats, Lcm: Floats, effort: Floats) -> Floats:
        """Return how far each row of figures is outside the limits; 0 if it is inside. Unstable
        rows rank last, and among them the one with less effort ranks first."""
        each = (
            _SAFE_TO_BREAK * np.maximum(self.min_Ms - Ms, 0)
            + np.maximum(Ms - self.Ms, 0)
            + np.maximum(Mp - self.Mp, 0)
            + np.maximum(effort - 1, 0)
        )
        total = each.sum(axis=1) + np.maximum(Lcm - self.most_Lcm(Ms.shape[1]), 0) / 4
        return np.asarray(np.where(total < _UNSTABLE, total, _UNSTABLE + effort.sum(axis=1)))

    def loosened_for(self, Ms: Floats, Mp: Floats, Lcm: float) -> dict[str, float]:
        """Return the changed limits that a stable tuning would keep with some room."""
        changes = {}
        if Ms.min() < self.min_Ms:
            changes["min_Ms"] = max(math.floor(20 * Ms.min() - 0.5) / 20, 1.0)
        highest = {"Ms": Ms.max(), "Mp": Mp.max(), "Lcm": Lcm}
        for name, limit in zip(highest, (self.Ms, self.Mp, self.most_Lcm(len(Ms))), strict=True):
            if highest[name] > limit:
                changes[name] = math.ceil(20 * highest[name] + 0.5) / 20
        return changes

    def text(self, loops: int) -> str:
        return (
            f"Ms from {self.min_Ms:g} to {self.Ms:g} and Mp at most {self.Mp:g} in each loop, and "
            f"Lcm at most {self.most_Lcm(loops):g} dB"
        )

    def to_dict(self, loops: int) -> dict[str, float]:
        return {"min_Ms": self.min_Ms, "Ms": self.Ms, "Mp": self.Mp, "Lcm": self.most_Lcm(loops)}
