"""Building, checking and describing a database of fronts."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.model import InputError, Progress, finite, silent, within

if TYPE_CHECKING:
    from pareto_db.store import Database

A, DELAY_RATIO, MS = "0:1:0.1", "0.1:2:0.1", "1.4 1.6 1.8 2 10"
"""The grid of the database that ships."""


def database_info(path: str | PathLike[str] | None = None) -> dict[str, Any]:
    """Describe a database: the one at `path`, or else the one in use.

    Returns
    -------
    dict
        The JSON of `moot db info`: the grid, the settings, the checksum and the counts.

    Raises
    ------
    InputError
        If the file is missing or damaged.
    """
    return _summary(_open(path))


def verify_database(
    path: str | PathLike[str] | None = None, *, progress: Progress = silent
) -> dict[str, Any]:
    """Simulate every stored point of a database again.

    Parameters
    ----------
    path : path-like, optional
    progress : callable
        Is given the share done.

    Returns
    -------
    dict
        What `database_info` gives, with `ok` and the list of `faults`.
    """
    database = _open(path)
    from engine.tuning.build import find_faults

    faults = find_faults(database, progress)
    return _summary(database) | {"ok": not faults, "faults": faults}


def build_database(
    path: str | PathLike[str],
    *,
    a: str = A,
    delay_ratio: str = DELAY_RATIO,
    ms: str = MS,
    subproblems: float = 500,
    workers: float | None = None,
    progress: Progress = silent,
) -> dict[str, Any]:
    """Compute the fronts of a grid and save them. The same call resumes a build that was stopped.

    Parameters
    ----------
    path : path-like
    a, delay_ratio, ms : str
        The axes, each as values apart by spaces or as FIRST:LAST:STEP.
    subproblems : int
        The least number for each three-cost front.
    workers : int, optional
        Threads; by default one for each core.
    progress : callable
        Is given the share done.

    Returns
    -------
    dict
        What `database_info` gives, with the number of grid points `resumed`.
    """
    from engine.tuning.build import write_fronts
    from engine.tuning.database import grid_from

    grid, count = grid_from(a, delay_ratio, ms), round(finite(subproblems, "subproblems"))
    threads = None if workers is None else round(within(workers, "workers", 1, 1024))
    resumed = write_fronts(Path(path), grid, count, threads, progress)
    return database_info(path) | {"resumed": resumed}


def _open(path: str | PathLike[str] | None) -> "Database":
    from engine.tuning.database import database_path
    from pareto_db.store import Database, DatabaseError

    try:
        return Database(Path(path or database_path()))
    except DatabaseError as error:
        raise InputError("file", f"The database {error}") from None


def _summary(database: "Database") -> dict[str, Any]:
    two, three = database.sizes(2), database.sizes(3)
    return {
        "path": str(database.path),
        "format_version": database.format_version,
        "bytes": database.size,
        "checksum": database.checksum,
        "grid": vars(database.grid),
        "settings": database.settings,
        "three_cost_fronts": len(three),
        "three_cost_points": int(three.sum()),
        "two_cost_fronts": len(two),
        "two_cost_points": int(two.sum()),
        "fewest_points": int(min(two.min(), three.min())),
    }
