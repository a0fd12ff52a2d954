"""A workspace's calculation: begun soon after an edit, cancellable, and never stale."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from moot_gui.tasks.runner import Report, Runner
from moot_gui.tasks.worker import Phase, Worker

Job = TypeVar("Job")
Result = TypeVar("Result")

_TYPING_MS = 150
_POLL_MS = 25


@dataclass(frozen=True)
class _Reply(Generic[Job, Result]):
    job: Job
    result: Result | None
    error: Exception | None = None


class Work(QObject, Generic[Job, Result]):
    changed = Signal()
    progressed = Signal()
    failed = Signal(object)
    """With what `compute` raised."""

    def __init__(
        self, parent: QObject, worker: Worker, compute: Callable[[Job, Report], Result]
    ) -> None:
        super().__init__(parent)
        self._worker = worker
        self.job: Job | None = None
        self.last: Result | None = None
        """The latest result, which may be for an earlier job."""
        self._reply: _Reply[Job, Result] | None = None
        self.cancelled = False

        def replies(job: Job, report: Report) -> Iterator[_Reply[Job, Result]]:
            yield _Reply(job, compute(job, report))

        self.runner = Runner(replies, lambda job, _, error: _Reply(job, None, error))
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_MS)
        self._pause.timeout.connect(self._begin)
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._collect)

    @property
    def result(self) -> Result | None:
        """The result of the present job: the only one that may leave the window."""
        return self._reply.result if self._reply and self._reply.job == self.job else None

    @property
    def error(self) -> Exception | None:
        return self._reply.error if self._reply and self._reply.job == self.job else None

    @property
    def busy(self) -> bool:
        return self._pause.isActive() or self._poll.isActive()

    def ask(self, job: Job | None) -> None:
        if job != self.job:
            self.job = job
            self._restart()

    def cancel(self) -> None:
        self._halt()
        self.cancelled = True
        self.changed.emit()

    def resume(self) -> None:
        self._restart()
        self.changed.emit()

    def _restart(self) -> None:
        self._halt()
        self.cancelled = False
        if self.job is not None and self.result is None and self.error is None:
            self._pause.start()

    def _halt(self) -> None:
        self._pause.stop()
        self._poll.stop()
        self.runner.submit(None)

    def _begin(self) -> None:
        if self._worker.phase is Phase.READY:
            self.runner.submit(self.job)
            self._poll.start()
        else:
            self._pause.start()

    def _collect(self) -> None:
        if (reply := self.runner.take()) is None:
            self.progressed.emit()
            return
        self._poll.stop()
        self._reply = reply
        if reply.error:
            self.failed.emit(reply.error)
        else:
            self.last = reply.result
        self.changed.emit()
