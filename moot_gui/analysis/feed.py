"""One result that a tab keeps up to date in the background."""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer

from engine.model.errors import InputError
from moot_gui.session import Session
from moot_gui.tasks.runner import Report, Runner
from moot_gui.tasks.worker import Phase

Job = TypeVar("Job")
Result = TypeVar("Result")

_POLL_MS = 15
_KEPT = 8


class Feed(Generic[Job, Result]):
    """A job holds all that its result depends on, so the last few results are kept by their job.

    Work starts once the job has stood for `rest_ms`. With no rest, `ask` allows it `patience`
    seconds, so that a quick result is drawn in the same frame. `news` tells of any later one.
    """

    def __init__(
        self,
        session: Session,
        work: Callable[[Job, Report], Result],
        parent: QObject,
        news: Callable[[], None],
        rest_ms: int,
        patience: float,
    ) -> None:
        self.result: Result | None = None
        """For the job last asked, if it has come."""
        self.fault = ""
        """Why it will not come."""
        self._job: Job | None = None
        self._started = self._stopped = False
        self._session, self._work, self._news, self._patience = session, work, news, patience
        self._known: deque[tuple[Job, Result]] = deque(maxlen=_KEPT)
        self._posted = threading.Event()
        self._runner: Runner[Job, Result | Exception] = Runner(self._replies, lambda *why: why[2])
        self._progress = self._runner.progress
        self._rest = QTimer(parent, singleShot=True, interval=rest_ms)
        self._rest.timeout.connect(self._start)
        self._poll = QTimer(parent, interval=_POLL_MS)
        self._poll.timeout.connect(self._on_poll)

    @property
    def busy(self) -> bool:
        return self._job is not None and self.result is None and not self.fault

    @property
    def progress(self) -> str:
        work, share = self._progress
        done = f" {100 * share:.0f} %" if share else ""
        return f"{work}…{done}" if self.busy and work else ""

    def ask(self, job: Job | None) -> Result | None:
        """Follow `job` from now on, or nothing, and give its result if there is one yet."""
        if job != self._job:
            self._cancel()
            self._job, self.fault = job, ""
            self.result = next((result for known, result in self._known if known == job), None)
        ready = self._session.worker.phase is Phase.READY and not self._stopped
        if self.busy and ready and not self._started:
            self._started = True
            if self._known and self._rest.interval():
                self._rest.start()
            else:
                self._start()
                self._posted.wait(self._patience)
                self._collect()
        return self.result

    def stop(self) -> None:
        self._stopped = True
        self._cancel()

    def _cancel(self) -> None:
        self._started, self._progress = False, ("", 0.0)
        self._rest.stop()
        self._poll.stop()
        self._runner.submit(None)

    def _start(self) -> None:
        self._posted.clear()
        self._runner.submit(self._job)
        self._poll.start()

    def _replies(self, job: Job, report: Report) -> Iterator[Result]:
        yield self._work(job, report)
        self._posted.set()

    def _on_poll(self) -> None:
        before, self._progress = self._progress, self._runner.progress
        if self._collect() or before != self._progress:
            self._news()

    def _collect(self) -> bool:
        reply = self._runner.take()
        if reply is None or self._job is None:
            return False
        self._poll.stop()
        if isinstance(reply, InputError):
            self.fault = reply.message
        elif isinstance(reply, Exception):
            self.fault = f"An unexpected error stopped the calculation: {reply}"
            self._session.worker.crashed.emit(reply)
        else:
            self.result = reply
            self._known.append((self._job, reply))
        return True
