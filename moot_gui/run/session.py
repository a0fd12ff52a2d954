"""Keeps the realistic run up to date with the tuning."""

from PySide6.QtCore import QObject

from engine.model.errors import InputError
from moot_gui.run.job import RunJob, RunReading, RunReply, in_own_words, read_run, work
from moot_gui.state.loop import LoopState
from moot_gui.tasks.task import Task

_REST_MS = 50
"""A run waits this long for the next change, so that it takes no time from a slider's drag."""


class RunTask(Task[RunJob, RunReply]):
    """A job needs a checked tuning, so none starts before the simulator is ready."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, work, rest_ms=_REST_MS)
        self.reading = RunReading()

    @property
    def errors(self) -> dict[str, str]:
        if self.job and isinstance(self.error, InputError):
            return dict([in_own_words(self.error, self.job.process)])
        return self.reading.errors

    def follow(self, state: LoopState) -> None:
        self.reading = read_run(state)
        self.ask(self.reading.job)
