"""The one bridge between background work and the GUI thread."""

import sys
import threading
from collections import deque
from collections.abc import Callable, Generator
from concurrent import futures
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from shiboken6 import isValid

from engine.model import Infeasible, InputError
from moot_gui.terms import shown

Job = TypeVar("Job")
Result = TypeVar("Result")
ReportProgress = Callable[[str, float], None]
"""Takes what is being done and the share of it that is done. A cancelled job ends inside it."""

_STACK_BYTES = 64 * 1024 * 1024  # numba's compiler recurses deeply
_NO_PROGRESS = ("", 0.0)


class _Cancelled(BaseException):
    """Not an `Exception`, so that nothing on its way up takes it for a fault in the input."""


class _Bridge(QObject):
    """Calls a task's method on the GUI thread. It outlives every task, so it is safe to emit."""

    posted = Signal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self.posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def _deliver(self, task: "Task[Any, Any]", call: Callable[[], None]) -> None:
        if isValid(task) and not task.stopped:
            call()


_bridge = cache(_Bridge)


@dataclass(eq=False)
class _Attempt(Generic[Job, Result]):
    """One call of `compute`. The task's thread fills in the result or the error."""

    job: Job
    result: Result | None = None
    error: Exception | None = None
    collected: bool = False


class Task(QObject, Generic[Job, Result]):
    """Keeps the result of `compute(job, report)` up to date, on a thread of its own.

    A job holds all that its result depends on, and is compared with `==`. The latest job wins: the
    one under way ends at its next `report`. `compute` may be a generator, which yields partial
    results and returns the whole one. It may raise `InputError` or `Infeasible`; any other error
    also goes to the program's error report.

    Work starts once the task `after` has finished, and the job has stood for `rest_ms`; the first
    job does not rest. With no rest, `ask` waits up to `patience` seconds, so that a quick result
    is drawn in the same frame. The results of the last `kept` jobs are used again.
    """

    changed = Signal()
    """A result or an error has come, or the work was cancelled or resumed. `ask` is silent."""
    progressed = Signal()

    def __init__(
        self,
        parent: QObject,
        compute: Callable[[Job, ReportProgress], Result | Generator[Result, None, Result]],
        after: "Task[Any, Any] | None" = None,
        *,
        rest_ms: int = 0,
        patience: float = 0.0,
        kept: int = 1,
    ) -> None:
        super().__init__(parent)
        self.job: Job | None = None
        self.result: Result | None = None
        """The whole result of the present job: the only one that may be shown as current."""
        self.error: Exception | None = None
        """Why the present job has no result."""
        self.last: Result | None = None
        """The latest result, which may be partial or belong to an earlier job."""
        self.after = after
        self.cancelled = self.stopped = False
        self._compute, self._patience, self._progress = compute, patience, _NO_PROGRESS
        self._kept: deque[_Attempt[Job, Result]] = deque(maxlen=kept)
        self._attempt: _Attempt[Job, Result] | None = None
        self._futures: list[futures.Future[None]] = []
        self._followers: set[Task[Any, Any]] = set()
        self._thread = futures.ThreadPoolExecutor(1, "task")
        self._post = _bridge().posted.emit
        self._rest = QTimer(self, singleShot=True, interval=rest_ms)
        self._rest.timeout.connect(self._start)

    @property
    def finished(self) -> bool:
        """Whether the present job has its result or its error."""
        return self.result is not None or self.error is not None

    @property
    def busy(self) -> bool:
        """Whether a result is still to come for the present job."""
        return self.job is not None and not (self.finished or self.cancelled or self.stopped)

    @property
    def running(self) -> bool:
        """Whether the thread is at work, if only on a job that was given up."""
        return not all(future.done() for future in self._futures)

    @property
    def progress(self) -> tuple[str, float]:
        """What is being done for the present job, and the share of it that is done."""
        waiting = self.busy and self.after and not self.after.finished
        return self.after.progress if waiting and self.after else self._progress

    def ask(self, job: Job | None) -> Result | None:
        """Follow `job` from now on, or nothing, and return its result if there is one yet."""
        if job == self.job:
            return self.result
        self._give_up()
        self.job, self.result, self.error, self.cancelled = job, None, None, False
        if known := next((attempt for attempt in self._kept if attempt.job == job), None):
            self._adopt(known)
        elif self._rest.interval() and self._futures:
            self._rest.start()
        else:
            free = not self.running
            self._start()
            if self._attempt and free and self._patience and self.wait(self._patience):
                self._collect(self._attempt)
        return self.result

    def cancel(self) -> None:
        """Give up the present job until `resume` is called or another job is asked."""
        self.cancelled |= self.busy
        self._give_up()
        self.changed.emit()

    def resume(self) -> None:
        """Start on the present job at once, unless it is finished or under way."""
        self.cancelled = False
        self._start()
        self.changed.emit()

    def stop(self) -> None:
        """End the task for good. It sends no further signal."""
        self.stopped = True
        self._give_up()
        self._thread.shutdown(wait=False)

    def wait(self, seconds: float | None = None) -> bool:
        """Block until the thread is idle, for at most `seconds`, and return whether it is."""
        futures.wait([future for future in self._futures if not future.done()], seconds)
        return not self.running

    def _give_up(self) -> None:
        self._attempt, self._progress = None, _NO_PROGRESS
        self._rest.stop()
        for future in self._futures:
            future.cancel()

    def _start(self) -> None:
        if self.job is None or self._attempt or not self.busy:
            return
        if self.after and not self.after.finished:
            self.after._followers.add(self)
            return
        self._attempt = _Attempt(self.job)
        usual = threading.stack_size(_STACK_BYTES)
        try:
            future = self._thread.submit(self._work, self._attempt)
        finally:
            threading.stack_size(usual)
        self._futures = [*(old for old in self._futures if not old.done()), future]

    def _work(self, attempt: _Attempt[Job, Result]) -> None:
        """Call `compute`. This is the only method that runs on the task's thread."""
        reported = _NO_PROGRESS

        def report(doing: str, share: float) -> None:
            nonlocal reported
            if attempt is not self._attempt or not isValid(self):
                raise _Cancelled
            if (progress := (doing, round(share, 2))) != reported:
                reported = progress
                self._post(self, partial(self._on_progress, attempt, progress))

        try:
            found = self._compute(attempt.job, report)
            while isinstance(found, Generator):
                try:
                    self._post(self, partial(self._on_partial, attempt, next(found)))
                except StopIteration as end:
                    found = end.value
            attempt.result = found
        except _Cancelled:
            return
        except Exception as error:
            attempt.error = error
        self._post(self, partial(self._on_end, attempt))

    def _on_progress(self, attempt: _Attempt[Job, Result], progress: tuple[str, float]) -> None:
        if attempt is self._attempt:
            self._progress = progress
            self.progressed.emit()

    def _on_partial(self, attempt: _Attempt[Job, Result], result: Result) -> None:
        if attempt is self._attempt:
            self.last = result
            self.changed.emit()

    def _on_end(self, attempt: _Attempt[Job, Result]) -> None:
        if not (attempt.collected or self.cancelled or self.finished):
            self._collect(attempt)
            self.changed.emit()
        if (error := attempt.error) and is_unexpected(error):
            sys.excepthook(type(error), error, error.__traceback__)

    def _collect(self, attempt: _Attempt[Job, Result]) -> None:
        attempt.collected = True
        if not is_unexpected(attempt.error):
            self._kept.append(attempt)
        if attempt.job == self.job:
            self._adopt(attempt)
        elif attempt.result is not None:
            self.last = attempt.result

    def _adopt(self, attempt: _Attempt[Job, Result]) -> None:
        self._give_up()
        self.result, self.error = attempt.result, attempt.error
        self.last = self.last if self.result is None else self.result
        while self._followers:
            if isValid(follower := self._followers.pop()):
                follower._start()


def is_unexpected(error: Exception | None) -> bool:
    """Return whether there is an error that the user's input does not explain."""
    return not isinstance(error, InputError | Infeasible | None)


def fault(task: Task[Any, Any]) -> str:
    """Return why the task has no result, or "" if it has one or is still at work."""
    if is_unexpected(task.error):
        return f"An unexpected error stopped the calculation: {task.error}"
    return shown(task.error) if task.error else ""
