"""The one bridge between the GUI thread and the engine."""

import atexit
import contextlib
import gc
import logging
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from enum import Enum, auto

from PySide6.QtCore import QObject, Qt, Signal

import engine.startup as startup
from moot_gui.state.job import Estimate, Failure, Reply, TuneJob
from moot_gui.tasks.runner import start_thread

_POLL_SECONDS = 0.1
_STOP_SECONDS = 1.0

_log = logging.getLogger(__name__)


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


class Phase(Enum):
    LOADING = auto()
    COMPILING = auto()
    READY = auto()


class Worker(QObject):
    """Runs jobs on a thread of its own. The latest job wins, and so does the latest reply."""

    news = Signal()
    """There is a reply to `take`, or the phase has changed. Delivered on the GUI thread."""
    crashed = Signal(object)
    """An unexpected exception. Delivered on the GUI thread."""
    _posted = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.phase = Phase.LOADING
        self._lock = threading.Condition()
        self._job: TuneJob | None = None
        self._estimated: TuneJob | None = None
        self._reply: Reply | None = None
        self._busy = False
        self._stopping = False
        self._compiler: subprocess.Popen[bytes] | None = None
        self._thread = threading.Thread(target=self._run, name="engine", daemon=True)
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def start(self) -> None:
        if self._thread.ident is None and not self._stopping:
            start_thread(self._thread)

    def stop(self) -> None:
        """End the compiler's process and the thread. An engine call under way is left behind."""
        with self._lock:
            self._stopping = True
            self._lock.notify_all()
            if self._compiler:
                self._compiler.terminate()
        if self._thread.is_alive():
            self._thread.join(_STOP_SECONDS)

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def submit(self, job: TuneJob | None, patience: float = 0.0) -> None:
        """Replace the waiting job. If the engine is free, allow it `patience` seconds to reply."""
        with self._lock:
            self._job = job
            self._lock.notify_all()
            if job and self.phase is Phase.READY and not self._busy:
                self._lock.wait_for(lambda: self._reply and self._reply.job is job, patience)

    def take(self) -> Reply | None:
        with self._lock:
            reply, self._reply = self._reply, None
        return reply

    def _deliver(self, error: Exception | None) -> None:
        if self._stopping:
            return
        if error is None:
            self.news.emit()
        else:
            self.crashed.emit(error)

    # The rest runs on the worker's thread.

    def _run(self) -> None:
        self._await_compiler()
        self._estimate()
        if self._stopping:
            return
        solve = self._load()
        self._enter(Phase.READY)
        while job := self._next_job():
            try:
                self._post(solve(job))
            except Exception as error:
                self._post(Failure(job, f"An unexpected error stopped the calculation: {error}"))
                self._notify(error)

    def _await_compiler(self) -> None:
        """Compile in another process, which leaves this one free to draw and to estimate."""
        try:
            if startup.is_compiled():
                return
            with self._lock:
                if self._stopping:
                    return
                compiler = self._compiler = startup.start_compiler()
        except Exception:
            _log.exception("The compiler's process did not start; compiling in this one")
            self._enter(Phase.COMPILING)
            return
        self._enter(Phase.COMPILING)
        while compiler.poll() is None:
            self._estimate()
            with self._lock:
                self._lock.wait_for(self._has_unestimated_job, _POLL_SECONDS)

    def _has_unestimated_job(self) -> bool:
        return self._job is not None and self._job is not self._estimated and not self._stopping

    def _estimate(self) -> None:
        with self._lock:
            if not self._has_unestimated_job():
                return
            job = self._estimated = self._job
        assert job is not None
        try:
            from engine.tuning.interpolate import estimate

            # The database knows nothing of a block's form, weights or ranges.
            self._post(Estimate(job, None if job.target else estimate(job.request)))
        except Exception:
            _log.exception("No estimate; the checked answer will follow")

    def _load(self) -> Callable[[TuneJob], Reply]:
        try:
            with _uncollected():
                startup.load()
                from moot_gui.solver import Solver
        except Exception as error:
            message = f"The simulator could not be loaded: {error}"
            self._notify(error)
            return lambda job: Failure(job, message)
        return Solver().solve

    def _next_job(self) -> TuneJob | None:
        with self._lock:
            self._lock.wait_for(lambda: self._job or self._stopping)
            job, self._job, self._busy = self._job, None, True
            return None if self._stopping else job

    def _post(self, reply: Reply) -> None:
        with self._lock:
            self._notify()
            self._reply, self._busy = reply, False
            self._lock.notify_all()

    def _enter(self, phase: Phase) -> None:
        self.phase = phase
        self._notify()

    def _notify(self, error: Exception | None = None) -> None:
        with self._lock:
            if not self._stopping:
                self._posted.emit(error)
