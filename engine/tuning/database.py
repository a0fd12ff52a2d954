"""Which database is in use, and the grid of a new one. This module does not import numba."""

import functools
import math
import os
from pathlib import Path

from engine.model.errors import InputError
from engine.model.notes import Note, warning
from engine.model.numbers import parse_number, positive, within
from engine.model.process import MAX_DELAY_RATIO, MIN_DELAY_RATIO
from engine.model.request import MS_MAX, MS_MIN
from pareto_db.store import SHIPPED, Database, DatabaseError, Grid

DATABASE_VARIABLE = "MOOTUNING_DB"
MOST_NODES = 20_000


def database_path() -> Path:
    """Return the file that MOOTUNING_DB names, or else the one that comes with the program."""
    return Path(os.environ.get(DATABASE_VARIABLE) or SHIPPED)


def current_database() -> tuple[Database | None, tuple[Note, ...]]:
    """Return the database in use; or None, with a note that says why it cannot be used."""
    path = database_path()
    try:
        status = path.stat()
    except OSError:
        return _opened(path, None)
    return _opened(path, (status.st_mtime_ns, status.st_size))


@functools.lru_cache(maxsize=1)
def _opened(path: Path, _stamp: object) -> tuple[Database | None, tuple[Note, ...]]:
    try:
        return Database(path), ()
    except DatabaseError as error:
        fact = f"The database {error} Optimisation gives the same answer without it."
        return None, (warning("database-unusable", fact),)


def grid_from(a: str, delay_ratio: str, ms: str) -> Grid:
    """Read three axes, each of values or FIRST:LAST:STEP ranges apart by spaces or semicolons.

    >>> grid_from("0:1:0.5", "0,2 0,1", "2")
    Grid(a=(0.0, 0.5, 1.0), delay_ratio=(0.1, 0.2), ms=(2.0,))
    """
    grid = Grid(
        _axis(a, "a", 0, 1),
        _axis(delay_ratio, "L/T", MIN_DELAY_RATIO, MAX_DELAY_RATIO),
        _axis(ms, "Ms", MS_MIN, MS_MAX),
    )
    if len(grid) > MOST_NODES:
        raise InputError("grid", f"The grid has {len(grid)} points; the limit is {MOST_NODES}.")
    return grid


def _axis(text: str, field: str, low: float, high: float) -> tuple[float, ...]:
    values: set[float] = set()
    for word in text.replace(";", " ").split() or [""]:
        numbers = [parse_number(part, field) for part in word.split(":")]
        if len(numbers) == 3:
            first, last, step = numbers
            steps = (last - first) / positive(step, f"The step of {field}")
            if not 0 <= steps < MOST_NODES:
                raise InputError(field, f"{field} = {word} must give 1 to {MOST_NODES} values.")
            numbers = [first + i * step for i in range(math.floor(steps + 1e-9) + 1)]
        elif len(numbers) != 1:
            raise InputError(field, f"A range of {field} is FIRST:LAST:STEP; got {word!r}.")
        values |= {within(float(f"{x:.12g}"), field, low, high) for x in numbers}
    return tuple(sorted(values))
