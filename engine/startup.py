"""Getting the kernels ready. They are compiled once for each user, and loaded from then on.

Compiling holds the GIL for many seconds, so a program with a window lets a child process do it.
This module does not import numba until `load` is called.
"""

import contextlib
import subprocess
import sys
from pathlib import Path

from engine.jit.cache import cache_folder
from engine.model import Pid, Request

_FLAG = "--compile-kernels"
_MARKER = "complete"


def is_compiled() -> bool:
    """Whether every kernel is in the user's cache."""
    folder = cache_folder()
    return folder is not None and (folder / _MARKER).exists()


def load() -> None:
    """Load the tuner's kernels and the database. The first call compiles every kernel."""
    from engine.model import Plant
    from engine.workflow.simulate import bump_process
    from engine.workflow.tune import tune

    tune(Plant(K=1, T=1, a=0.5, L=1), ms=2)
    bump_process("van-de-vusse")
    folder = cache_folder()
    if folder and not is_compiled():
        _compile_methods()
        with contextlib.suppress(OSError):
            (folder / _MARKER).touch()


def estimate(request: Request) -> Pid | None:
    """Return an unchecked tuning from the database, if it has one. This needs no kernel."""
    from engine.tuning import interpolate

    return interpolate.estimate(request)


def _compile_methods() -> None:
    """Compile the kernels of the design methods, which are loaded only on their first use."""
    from engine.methods.multiloop.reading import wood_berry
    from engine.methods.multiloop.simulate import steps_of
    from engine.methods.multiloop.system import MultiloopEvaluator

    steps_of(wood_berry(), MultiloopEvaluator(wood_berry()).judge([0.375, -0.075], [8.29, 23.6]))


def start_compiler() -> subprocess.Popen[bytes]:
    """Start a child process that fills the cache. Call `load` when it ends, however it ends."""
    frozen = getattr(sys, "frozen", False)
    return subprocess.Popen(
        [sys.executable, *([] if frozen else ["-m", __name__]), _FLAG],
        cwd=Path(__file__).resolve().parent.parent,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def run_compiler_if_asked(argv: list[str]) -> bool:
    """Do the child's work and return True, if `argv` is the child's."""
    if _FLAG not in argv:
        return False
    if cache_folder():
        load()
    return True


if __name__ == "__main__":
    run_compiler_if_asked(sys.argv)
