"""Keeps the run up with the tuning, on a thread of its own."""

from PySide6.QtCore import QObject, QTimer, Signal

from engine.model.errors import InputError
from moot_gui.run.job import RunJob, RunReading, RunReply, in_own_words, read_run, work
from moot_gui.state.loop import LoopState
from moot_gui.tasks.runner import Runner

_PAUSE_MS = 50
"""A run waits this long for the next change, so that it takes no time from a slider's drag."""
_POLL_MS = 10


class RunSession(QObject):
    """A job needs a checked tuning, so none starts before the simulator is ready."""

    replied = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.reading = RunReading()
        self._reply: RunReply | None = None
        self._runner = Runner[RunJob, RunReply](
            work, lambda job, _, error: RunReply(job, error=error)
        )
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._submit)
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._collect)

    @property
    def current(self) -> RunReply | None:
        """The reply to the present inputs, if it has come."""
        return self._reply if self._reply and self._reply.job == self.reading.job else None

    @property
    def errors(self) -> dict[str, str]:
        if (reply := self.current) and isinstance(reply.error, InputError):
            return dict([in_own_words(reply.error, reply.job.process)])
        return self.reading.errors

    def follow(self, state: LoopState) -> None:
        reading = read_run(state)
        if reading.job != self.reading.job:
            self.stop()
            if reading.job:
                self._pause.start()
        self.reading = reading

    def stop(self) -> None:
        self.reading = RunReading()
        self._pause.stop()
        self._poll.stop()
        self._runner.submit(None)

    def _submit(self) -> None:
        self._runner.submit(self.reading.job)
        self._poll.start()

    def _collect(self) -> None:
        if reply := self._runner.take():
            self._reply = reply
            self._poll.stop()
            self.replied.emit()
            if reply.error and not isinstance(reply.error, InputError):
                raise reply.error  # for the program's error report
