"""Checking every point of a database against the simulator."""

from collections.abc import Iterator

import numpy as np

from engine.loop.costs import evaluate_many
from engine.model.arrays import Floats
from engine.model.costs import COST_NAMES
from engine.model.errors import InputError
from engine.model.plant import Plant
from engine.model.progress import Progress
from engine.model.request import TWO_COSTS
from engine.pareto.dominance import undominated
from pareto_db.store import Database, Node

COST_TOLERANCE = 1e-3
MS_TOLERANCE = 1e-4


def find_faults(database: Database, progress: Progress) -> list[str]:
    """Return a line for each fault in the database."""
    faults = []
    for done, node in enumerate(database.grid, 1):
        for names in (TWO_COSTS, COST_NAMES):
            where = "a = {:g}, L/T = {:g}, Ms = {:g}".format(*node) + f", {len(names)} costs"
            rows = database.front(node, len(names))
            faults += [f"{where}: {fault}" for fault in _faults(node, names, rows)]
        progress(done / len(database.grid))
    return faults


def _faults(node: Node, names: tuple[str, ...], rows: Floats) -> Iterator[str]:
    a, delay, ms = node
    if not len(rows):
        yield "the front is empty"
        return
    try:
        costs, stored = evaluate_many(Plant(1, 1, a, delay), rows[:, :4]), rows[:, 4:]
    except InputError as error:
        yield str(error)
        return
    stable = np.isfinite(costs).all(axis=1)
    tolerances = np.array([COST_TOLERANCE] * 3 + [MS_TOLERANCE])
    columns = [COST_NAMES.index(name) for name in names]
    counts = {
        "unstable": (~stable).sum(),
        "over the Ms limit": (costs[stable, -1] > ms * (1 + 1e-6)).sum(),
        "stored with costs that are not the simulator's": (
            ~(abs(stored[stable] / costs[stable] - 1) <= tolerances).all(axis=1)
        ).sum(),
        "dominated or repeated": len(rows) - len(undominated(stored[:, columns])),
    }
    for fault, count in counts.items():
        if count:
            yield f"{count} of {len(rows)} points are {fault}"
