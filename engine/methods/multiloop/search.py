"""The sp-MODE search for the front of multiloop PIs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.methods.multiloop.limits import EVALUATIONS, MultiloopLimits, objective_rows
from engine.methods.multiloop.matrix import Matrix
from engine.methods.multiloop.pairing import check_pairing
from engine.methods.multiloop.results import Blt, MultiloopDesign, MultiloopTuning, NoTuning
from engine.methods.multiloop.system import MultiloopEvaluator, blt
from engine.model import Floats, InputError, Note, Progress, gravest_first, silent, warning
from engine.pareto.levels import NORMS, norm_levels
from engine.pareto.spmode import normalised, spmode

_ARCS = {2: 8, 3: 6, 4: 5}
"""The arcs of sp-MODE's grid, by the number of loops. The paper's 5 leaves gaps with two."""
_START_GAINS, _START_TIMES = (0.4, 0.28, 0.2, 0.15, 0.08), (0.6, 1.0, 2.0)
_FEW = 10
_WORDS = {"min_Ms": "the least Ms", "Ms": "the most Ms", "Mp": "Mp", "Lcm": "Lcm"}


class MultiloopProblem:
    """The objectives and bounds of the search, over the logarithms of each Kp/Ku and Ti/Pu."""

    def __init__(self, system: MultiloopEvaluator, limits: MultiloopLimits, reference: Blt) -> None:
        self.system, self.limits = system, limits
        own, count = system.matrix.diagonal, len(system.matrix)
        spans = np.array([plant.factors().span for plant in own]) / system.Pu
        F = reference.F if reference.loops.stable else 20.0
        gains = min(0.02, 0.15 / F), 1 - 1 / limits.Ms
        self.lower = np.log(np.repeat([gains[0], 0.03], count))
        self.upper = np.log(np.append([gains[1]] * count, np.maximum(2.3 * spans, 1.25 * F)))
        # BLT, and PIs whose integral time is near the lag, or 8 dead times if that is shorter.
        usual = np.array([min(p.T + p.L / 4, 8 * (p.L + p.a * p.T)) for p in own]) / system.Pu
        starts = [[k] * count + [*(t * usual)] for k in _START_GAINS for t in _START_TIMES]
        self.starts = np.log(np.vstack([np.repeat([1 / (2.2 * F), F / 1.2], count), starts]))

    def tunings(self, points: Floats) -> tuple[Floats, Floats]:
        gains, times = np.hsplit(np.exp(points), 2)
        return gains * self.system.Ku, times * self.system.Pu

    def __call__(self, points: Floats) -> tuple[Floats, Floats]:
        Kp, Ti = self.tunings(points)
        figures = self.system.figures(Kp, Ti)
        return objective_rows(Kp, Ti, *figures[:3]), self.limits.violation(*figures)


def design(
    matrix: Matrix,
    limits: MultiloopLimits | None = None,
    scan: float = 0.0,
    seed: int = 0,
    evaluations: int = EVALUATIONS,
    progress: Progress = silent,
) -> MultiloopDesign:
    """Find the PIs inside the limits of which none beats another in every objective, and BLT.

    Raises `NoTuning` if it finds none.
    """
    limits = limits or MultiloopLimits()
    pairing, system = check_pairing(matrix), MultiloopEvaluator(matrix.for_tuning(scan))
    reference = blt(system)
    problem = MultiloopProblem(system, limits, reference)
    space, arcs = (problem.lower, problem.upper, problem.starts), _ARCS[len(matrix)]
    archive = spmode(
        problem, *space, seed=seed, evaluations=evaluations, arcs=arcs, progress=progress
    )
    if not len(archive.points):
        (nearest,) = system.judge_many(*problem.tunings(archive.nearest[None]))
        raise _no_tuning(nearest, limits, reference, archive.evaluations)
    order = np.argsort(norm_levels(normalised(archive.costs), "2"), kind="stable")
    front, costs = system.judge_many(*problem.tunings(archive.points[order])), archive.costs[order]
    notes = [*system.matrix.notes, *pairing.notes, *_front_notes(system, front)]
    return MultiloopDesign(
        given=matrix,
        scan=scan,
        matrix=system.matrix,
        pairing=pairing,
        limits=limits,
        seed=seed,
        evaluations=archive.evaluations,
        front=front,
        objectives=costs,
        levels={norm: norm_levels(normalised(costs), norm) for norm in NORMS},
        blt=reference,
        notes=gravest_first([*notes, *reference.notes(limits)]),
    )


def _front_notes(system: MultiloopEvaluator, front: tuple[MultiloopTuning, ...]) -> Iterator[Note]:
    efforts = np.max([loops.effort for loops in front], axis=0)
    held = [
        str(i + 1)
        for i, plant in enumerate(system.matrix.diagonal)
        if system.horizon[i] > plant.L and efforts[i] > 0.9
    ]
    if held:
        fact = (
            f"The limit on the first move holds back loop {' and '.join(held)}, whose dead time is "
            "under one unit of time. With the times in a smaller unit, faster tunings pass it."
        )
        yield warning("first-move-limit", fact, "G")
    if len(front) < _FEW:
        remedy = "Loosen a limit, or raise $evaluations."
        yield warning("few-tunings", "Few tunings were found.", "evaluations", remedy)


def _no_tuning(
    nearest: MultiloopTuning, limits: MultiloopLimits, reference: Blt, evaluations: int
) -> NoTuning:
    message = f"No tuning with {limits.text(len(nearest.Kp))} was found in {evaluations} tries."
    relax: dict[str, float] = {}
    if np.isfinite([*nearest.Ms, nearest.Lcm]).all():
        message += f" In the nearest, {'; '.join(nearest.breaches(limits))}."
        relax = limits.loosened_for(np.array(nearest.Ms), np.array(nearest.Mp), nearest.Lcm)
        try:
            replace(limits, **relax)
        except InputError:
            relax = {}
    if changes := [f"{_WORDS[name]} to {value:g}" for name, value in relax.items()]:
        return NoTuning(f"{message} Relax {' and '.join(changes)}.", relax, reference)
    remedy = "The loops may interact too strongly for PIs: try another pairing, or a decoupler."
    return NoTuning(f"{message} {remedy}", relax, reference)
