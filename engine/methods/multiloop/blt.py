"""Luyben's biggest log modulus tuning (BLT)."""

import numpy as np

from engine.methods.multiloop.results import Blt
from engine.methods.multiloop.system import MultiloopEvaluator
from engine.model.arrays import Floats

_FACTORS = np.geomspace(0.4, 400, 91)
_HALVINGS = 30


def detuned(system: MultiloopEvaluator, factors: Floats) -> tuple[Floats, Floats]:
    """Return Kp and Ti of Ziegler and Nichols's PIs, in a row for each detuning factor."""
    return system.Ku / (2.2 * factors[:, None]), system.Pu * factors[:, None] / 1.2


def blt(system: MultiloopEvaluator) -> Blt:
    """Return the most cautious BLT tuning with Lcm = 2N, or else that with the least Lcm."""
    target = 2 * len(system.matrix)
    Lcm = system.figures(*detuned(system, _FACTORS)).Lcm
    crossings = np.flatnonzero((Lcm[:-1] > target) & (Lcm[1:] <= target))
    if len(crossings):
        low, F = _FACTORS[crossings[-1] :][:2]
        for _ in range(_HALVINGS):
            middle = (low + F) / 2
            above = system.figures(*detuned(system, np.array([middle]))).Lcm[0] > target
            low, F = (middle, F) if above else (low, middle)
    else:
        F = _FACTORS[np.argmin(Lcm)] if np.isfinite(Lcm).any() else 1.0
    return Blt(system.judge_many(*detuned(system, np.array([F])))[0], float(F))
