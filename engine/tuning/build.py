"""Building a database, on all cores and able to resume, and checking it against the simulator."""

import contextlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import numpy as np

from engine.jit.threads import core_count
from engine.loop.costs import evaluate_many
from engine.model.arrays import Floats
from engine.model.costs import COST_NAMES
from engine.model.errors import InputError
from engine.model.files import write_whole
from engine.model.pid import ALPHA
from engine.model.plant import Plant
from engine.model.progress import Progress
from engine.model.request import TWO_COSTS, Request
from engine.model.version import __version__
from engine.pareto.dominance import undominated
from engine.tuning.anchors import anchors_for
from engine.tuning.fronts import SUBPROBLEMS, check_subproblems, optimised_front
from engine.tuning.kernels.probe import COSTS
from pareto_db.store import COST_COUNTS, Database, DatabaseError, Grid, Node, as_stored, encode

Fronts = dict[int, Floats]
COST_TOLERANCE = 1e-3
MS_TOLERANCE = 1e-4


def write_fronts(
    path: Path, grid: Grid, subproblems: int, workers: int | None, progress: Progress
) -> int:
    """Compute every front of `grid` and write them to `path`.

    Each finished node is kept, as a database of its own, in the folder `path` + ".parts" until the
    whole file is written. Returns how many nodes were taken from an earlier run's parts.
    """
    counts = {2: min(SUBPROBLEMS[2], subproblems), 3: check_subproblems(subproblems)}
    settings = {
        "method": "ennc",
        "controller": "pid",
        "alpha": ALPHA,
        "two_cost_subproblems": counts[2],
        "three_cost_subproblems": counts[3],
        "program_version": __version__,
    }
    if path.is_dir():
        raise InputError("file", f"{path} cannot be written: it is a folder.")
    folder = path.with_name(path.name + ".parts")
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError("file", f"{path} cannot be written: {error.strerror}.") from None
    parts = {node: folder / "a{!r}_L{!r}_Ms{!r}.h5".format(*node) for node in grid}

    def fronts_at(node: Node) -> tuple[Fronts, bool]:
        alone = Grid(node[:1], node[1:2], node[2:])
        with contextlib.suppress(DatabaseError):
            kept = Database(parts[node])
            if (kept.grid, kept.settings) == (alone, settings):
                return {count: kept.front(node, count) for count in COST_COUNTS}, True
        fronts = _compute(node, counts)
        write_whole(parts[node], encode(alone, settings, {node: fronts}))
        return fronts, False

    pool = ThreadPoolExecutor(workers or core_count())
    try:
        jobs = {node: pool.submit(fronts_at, node) for node in grid}
        for done, job in enumerate(as_completed(jobs.values()), 1):
            job.result()
            progress(done / len(grid))
    finally:
        pool.shutdown(cancel_futures=True)
    write_whole(path, encode(grid, settings, {node: job.result()[0] for node, job in jobs.items()}))
    with contextlib.suppress(OSError):
        for part in parts.values():
            part.unlink()
        folder.rmdir()
    return sum(job.result()[1] for job in jobs.values())


def _compute(node: Node, counts: dict[int, int]) -> Fronts:
    a, delay, ms = node
    plant, fronts = Plant(1, 1, a, delay), {}
    anchors = anchors_for(Request(plant, ms))
    for names in (TWO_COSTS, COST_NAMES):
        # What is stored is judged and filtered as it will be read back.
        pids = as_stored(optimised_front(anchors, names, "ennc", counts[len(names)])[:, :COSTS])
        costs = as_stored(evaluate_many(plant, pids))
        rows = np.concatenate([pids, costs], axis=1)[costs[:, -1] <= ms]
        fronts[len(names)] = rows[undominated(rows[:, COSTS:][:, anchors.ranges(names).columns])]
    return fronts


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
