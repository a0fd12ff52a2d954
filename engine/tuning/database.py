"""Which database is in use. This module does not import numba."""

import functools
import os
from pathlib import Path

from engine.model.notes import Note, warning
from pareto_db.store import SHIPPED, Database, DatabaseError

DATABASE_VARIABLE = "MOOTUNING_DB"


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
