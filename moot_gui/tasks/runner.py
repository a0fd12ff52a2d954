"""Runs long jobs on a thread. The latest wins, and any other is cancelled. No Qt."""

import threading
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

_STACK_BYTES = 64 * 1024 * 1024  # numba's compiler recurses deeply

Job = TypeVar("Job")
Reply = TypeVar("Reply")
Report = Callable[[str, float], None]
"""Takes what is being done and the share of it that is done. A cancelled job ends inside it."""


class _Superseded(BaseException):
    """Not an `Exception`, so that nothing on its way up takes it for a fault in the input."""


def start_thread(thread: threading.Thread) -> None:
    """Start it with a stack on which kernels can be compiled."""
    usual = threading.stack_size(_STACK_BYTES)
    try:
        thread.start()
    finally:
        threading.stack_size(usual)


class Runner(Generic[Job, Reply]):
    """The thread lives only while there is work, and never touches a widget: it is polled.

    `work` yields a job's replies, each replacing the one before. `failed` makes the reply to an
    exception, from the job and the last reply.
    """

    def __init__(
        self,
        work: Callable[[Job, Report], Iterable[Reply]],
        failed: Callable[[Job, Reply | None, Exception], Reply],
    ) -> None:
        self.progress = ("", 0.0)
        self._replies, self._failed = work, failed
        self._lock = threading.Lock()
        self._job: Job | None = None
        self._reply: Reply | None = None
        self._turn = 0
        self.running = False

    def submit(self, job: Job | None) -> None:
        """Drop whatever is under way, and start on `job` if there is one."""
        with self._lock:
            self._job, self._reply, self.progress = job, None, ("", 0.0)
            self._turn += 1
            if job is not None and not self.running:
                self.running = True
                start_thread(threading.Thread(target=self._run, name="runner", daemon=True))

    def take(self) -> Reply | None:
        with self._lock:
            reply, self._reply = self._reply, None
        return reply

    def _run(self) -> None:
        while True:
            with self._lock:
                job, self._job, turn = self._job, None, self._turn
                if job is None:
                    self.running = False
                    return
            self._work(job, turn)

    def _work(self, job: Job, turn: int) -> None:
        def report(work: str, share: float) -> None:
            if turn != self._turn:
                raise _Superseded
            self.progress = (work, share)

        reply = None
        try:
            for reply in self._replies(job, report):
                self._post(reply, turn)
        except _Superseded:
            pass
        except Exception as error:
            self._post(self._failed(job, reply, error), turn)

    def _post(self, reply: Reply, turn: int) -> None:
        with self._lock:
            if turn == self._turn:
                self._reply = reply
