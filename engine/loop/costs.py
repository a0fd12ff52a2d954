"""The three IAEs and Ms, for one tuning or for many at once."""

import numpy as np
from numpy.typing import ArrayLike

from engine.jit.threads import in_slices
from engine.loop.dynamics import dynamics_of, gains_for, gains_of
from engine.loop.kernels.costs import fill_costs
from engine.loop.kernels.layout import JDI, KP, MS
from engine.model import Costs, Floats, InputError, Pid, PlantLike, Process, check_plant, check_rows

_ROWS_AT_A_TIME = 256
_ENDLESS_MS = 1000
"""A loop beyond this whose ringing outlasts the simulator is called unstable."""


def evaluate_many(plant: PlantLike, pids: ArrayLike) -> Floats:
    """Find the costs of many tunings on one plant, eight at a time on each core.

    Parameters
    ----------
    plant : Plant, TransferFunction or control.TransferFunction
    pids : array_like of shape (n, 4)
        Rows (Kp, Ti, Td, beta). A row's result does not depend on the other rows.

    Returns
    -------
    ndarray of shape (n, 4)
        Rows (Jdi, Jdo, Jr, Ms); a row of inf for an unstable loop.

    Raises
    ------
    InputError
        For the first bad row.

    Examples
    --------
    >>> from engine import Plant
    >>> evaluate_many(Plant(1, 1, 0, 1), [[0.847, 1.32, 0, 1], [9, 1, 0, 1]]).round(3).tolist()
    [[1.573, 1.962, 1.962, 2.037], [inf, inf, inf, inf]]
    """
    plant = check_plant(plant)
    gains = gains_of(check_rows(pids) / plant.pid_units)
    return costs_of_gains(plant, gains)


def costs_of(plant: Process, pid: Pid) -> Costs | None:
    """Return the costs of one tuning, or None if the loop is unstable."""
    row = costs_of_gains(plant, gains_for(plant, pid))[0]
    return Costs(*row.tolist()) if np.isfinite(row).all() else None


def costs_of_gains(plant: Process, gains: Floats) -> Floats:
    """Return rows of costs in the plant's units, for normalised rows of gains."""
    dynamics, costs = dynamics_of(plant.shape), np.empty((len(gains), 4))
    in_slices(
        lambda part: fill_costs(dynamics, gains[part], costs[part], np.inf, False),
        len(gains),
        size=_ROWS_AT_A_TIME,
    )
    unfinished = np.isinf(costs[:, JDI])
    lost = unfinished & (costs[:, MS] < _ENDLESS_MS)
    if lost.any():
        raise InputError(
            "Kp",
            f"Kp = {gains[lost][0, KP] / plant.gain_scale:g} gives a stable loop whose time "
            "scales are too far apart to simulate. Check the units of the tuning.",
        )
    costs[unfinished] = np.inf
    return costs * plant.cost_units
