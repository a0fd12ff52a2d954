"""Solving many goals, each from the best point known for it."""

import numpy as np

from engine.jit.compile import kernel
from engine.loop.kernels.layout import Dynamics
from engine.model.arrays import Floats
from engine.tuning.kernels.probe import POINT, SearchSpace
from engine.tuning.kernels.sqp import copy_point, rank_of, solve, solver_memory

_MISS_PRICE = 5.0
"""In choosing a start, a constraint missed by 1 % weighs as much as 5 % in the objective."""


@kernel
def sweep(
    plant: Dynamics, space: SearchSpace, goals: Floats, points: Floats, known: int, precision: float
) -> None:
    """Solve goal k into row k of the last rows of `points`.

    With `known` at 0, each row is its own start. Otherwise the first `known` rows are answers to
    start from, as is each new answer; a goal that has its answer already is solved again only if
    another row beats it, which is how a rival optimum spreads over a front.
    """
    solver, start = solver_memory(plant), np.empty(POINT)
    offset = len(points) - len(goals)
    for k in range(len(goals)):
        goal, answer = goals[k], points[offset + k]
        solved = offset + k < known
        chosen = offset + k
        if known > 0:
            size = 1e-300
            for cost in range(3):
                size += abs(goal[0, cost] * goal[1, cost])
            least = np.inf
            for row in range(max(known, offset + k)):
                missed, value = rank_of(goal, space, points[row])
                merit = value / size + missed * (1e6 if solved else _MISS_PRICE)
                merit -= 1e-4 * (row == offset + k)
                if merit < least:
                    chosen, least = row, merit
            if solved and chosen == offset + k:
                continue
        copy_point(points[chosen], start)
        solve(plant, space, solver, goal, precision, start)
        if not solved or rank_of(goal, space, start) < rank_of(goal, space, answer):
            copy_point(start, answer)
