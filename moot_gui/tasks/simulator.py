"""Getting the simulator ready, with estimates from the database meanwhile."""

import atexit
import contextlib
import gc
import logging
import subprocess
import sys
from collections.abc import Generator, Iterator
from enum import Enum, auto

from PySide6.QtCore import QObject

import engine.startup as startup
from moot_gui.state.job import Estimate, Failure, Reply, TuneJob
from moot_gui.state.solver import Answerer
from moot_gui.tasks.task import ReportProgress, Task
from moot_gui.terms import shown

_PREPARING = "Preparing the simulator"

_log = logging.getLogger(__name__)


class Phase(Enum):
    LOADING = auto()
    COMPILING = auto()
    READY = auto()


class Simulator(Task[str, Phase]):
    """The task that loads the kernels. Any task that simulates runs `after` it."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, self._prepare)
        self.estimates = Task(self, _estimate)
        self._solver = Answerer()
        self._compiler: subprocess.Popen[bytes] | None = None

    @property
    def phase(self) -> Phase:
        return Phase.READY if self.finished else self.last or Phase.LOADING

    def start(self, first_job: TuneJob | None) -> None:
        """Estimate the first tuning, and then load the kernels."""
        if self.job is None:
            self.estimates.ask(first_job)
            self.ask(_PREPARING)

    def stop(self) -> None:
        super().stop()
        if self._compiler:
            self._compiler.terminate()

    def solve(self, job: TuneJob, report: ReportProgress) -> Reply:
        """Return the checked reply to a job. Call it from a task that runs after this one."""
        if self.error:
            return Failure(job, f"The simulator could not be loaded: {shown(self.error)}")
        return self._solver.solve(job)

    def _prepare(self, doing: str, report: ReportProgress) -> Generator[Phase, None, Phase]:
        report(doing, 0)
        if not startup.is_compiled():
            yield Phase.COMPILING
            self._compile()
        self.estimates.wait()  # loading holds the GIL, which would delay the first estimate
        report(doing, 0)
        with _uncollected():
            startup.load()
        return Phase.READY

    def _compile(self) -> None:
        """Compile in another process, which leaves this one free to draw and to estimate."""
        try:
            self._compiler = startup.start_compiler()
        except Exception:
            _log.exception("The compiler's process did not start; compiling in this one")
            return
        if self.stopped:
            self._compiler.terminate()
        self._compiler.wait()


def _estimate(job: TuneJob, report: ReportProgress) -> Estimate:
    try:
        # The database knows nothing of a block's form, weights or ranges.
        return Estimate(job, None if job.loop.target else startup.estimate(job.loop.request))
    except Exception:
        _log.exception("No estimate; the checked answer will follow")
        return Estimate(job, None)


@contextlib.contextmanager
def _uncollected() -> Iterator[None]:
    """Keep the collector off what the first load makes, which lasts as long as the program.

    A full pass over it would stop the GUI thread for a tenth of a second.
    """
    if "numba" in sys.modules or not startup.is_compiled():  # compiling makes real garbage
        yield
        return
    atexit.register(gc.unfreeze)  # or the widgets are torn down in an order that crashes Qt
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
