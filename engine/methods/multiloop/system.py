"""The 3N + 1 objectives and the constraints of any PIs on one matrix, and Luyben's BLT tuning."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from engine.jit.threads import in_slices
from engine.loop.margins import ultimate_point
from engine.methods.kernels.multiloop import fill_peaks
from engine.methods.multiloop.matrix import Matrix
from engine.methods.multiloop.results import Blt, MultiloopTuning
from engine.model import Floats

_SLICE = 13
_FACTORS = np.geomspace(0.4, 400, 91)
_HALVINGS = 30


class LoopPeaks(NamedTuple):
    """The figures of `MultiloopTuning` as arrays, with a row for each set of PIs."""

    Ms: Floats
    Mp: Floats
    Lcm: Floats
    effort: Floats


class MultiloopEvaluator:
    """Evaluates PIs on a matrix that `check_pairing` accepts, with a dead time in each loop."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix, own = matrix, matrix.diagonal
        self.Ku, self.Pu = np.array([ultimate_point(plant) for plant in own]).T
        self.horizon = np.array([max(plant.L, min(1, plant.T)) for plant in own])
        """How long the integral adds to the first move. The paper's max(1, L) would leave no
        integral action to a loop that is much faster than its unit of time."""

        self._gain, self._time = matrix.gains.diagonal(), max(plant.T for plant in own)
        self._plant = np.zeros((4, len(matrix), len(matrix)))
        for i, j, entry in matrix.entries():
            times = np.array([entry.T, entry.a * entry.T, entry.L]) / self._time
            self._plant[:, i, j] = entry.K / self._gain[j], *times

    def figures(self, Kp: Floats, Ti: Floats) -> LoopPeaks:
        count = len(self.matrix)
        gains, times = (np.ascontiguousarray(x) for x in (Kp * self._gain, Ti / self._time))
        peaks = np.empty((len(Kp), 2 * count + 1))
        in_slices(
            lambda part: fill_peaks(self._plant, gains[part], times[part], peaks[part]),
            len(Kp),
            size=_SLICE if count > 2 else 50 * _SLICE,
        )
        effort = abs(Kp / self.Ku) * (1 + self.horizon / Ti)
        return LoopPeaks(peaks[:, :count], peaks[:, count:-1], 20 * np.log10(peaks[:, -1]), effort)

    def judge_many(self, Kp: Floats, Ti: Floats) -> tuple[MultiloopTuning, ...]:
        columns = (column.tolist() for column in (Kp, Ti, *self.figures(Kp, Ti)))
        return tuple(
            MultiloopTuning(tuple(gains), tuple(times), tuple(Ms), tuple(Mp), Lcm, tuple(effort))
            for gains, times, Ms, Mp, Lcm, effort in zip(*columns, strict=True)
        )

    def judge(self, Kp: Sequence[float] | Floats, Ti: Sequence[float] | Floats) -> MultiloopTuning:
        """Return one set of PIs with its figures."""
        return self.judge_many(np.array([Kp], float), np.array([Ti], float))[0]

    def unstable_parts(self, loops: MultiloopTuning) -> list[tuple[int, ...]]:
        """Return the sets of two or more loops that are unstable while the rest are in manual."""
        count = len(self.matrix)
        parts = (part for size in range(2, count) for part in combinations(range(count), size))
        Kp, Ti = np.array(loops.Kp), np.array(loops.Ti)
        return [
            part
            for part in parts
            if not MultiloopEvaluator(self.matrix.part(part)).judge(Kp[[*part]], Ti[[*part]]).stable
        ]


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
