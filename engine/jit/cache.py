"""Where compiled kernels are kept. This module does not import numba.

numba checks only a kernel's own file for changes, not the files of the kernels that it calls. So
the cache folder is named for the text of every kernel, and for the compiler that built them.
"""

import functools
import hashlib
import os
import platform
import stat
import sys
import tempfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

import platformdirs

_ENGINE = Path(__file__).resolve().parent.parent
KERNEL_SOURCES = (
    "jit/*.py",
    "loop/kernels/*.py",
    "tuning/kernels/*.py",
    "processes/kernels/*.py",
    "methods/kernels/*.py",
    "tuning/goals.py",
    "model/gains.py",
)


@functools.cache
def cache_folder() -> Path | None:
    """Return a writable folder for this version of the kernels, or None if the user has none.

    It is under NUMBA_CACHE_DIR if that is set, else in the user's cache folder, else in a private
    folder among the temporary files.
    """
    name = _fingerprint()
    for base in _bases():
        folder = base / name
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


def _fingerprint() -> str:
    # numba files kernels under their path, except in the bundle, which may be moved.
    place = "bundle" if getattr(sys, "frozen", False) else str(_ENGINE)
    build = (sys.version, platform.machine(), metadata.version("numba"), place)
    digest = hashlib.sha256(ascii(build).encode())
    for pattern in KERNEL_SOURCES:
        for source in sorted(_ENGINE.glob(pattern)):
            digest.update(source.read_bytes())
    return f"kernels-{digest.hexdigest()[:16]}"


def _bases() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen).absolute()
    try:
        usual = platformdirs.user_cache_path("mootuning", appauthor=False)
    except (RuntimeError, OSError):  # the user has no home folder
        usual = Path()
    if usual.is_absolute():
        yield usual
    if private := _private_temporary_folder():
        yield private


def _private_temporary_folder() -> Path | None:
    """Return a folder that no other user can write, since the cache holds machine code."""
    user = os.getuid() if hasattr(os, "getuid") else None  # Windows keeps a folder for each user
    try:
        folder = Path(tempfile.gettempdir()) / f"mootuning-{user or 0}"
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
    except OSError:
        return None
    shared = user is not None and (status.st_uid != user or status.st_mode & 0o077)
    return folder if stat.S_ISDIR(status.st_mode) and not shared else None
