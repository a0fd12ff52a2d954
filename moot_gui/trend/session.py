"""The dialog's state, joined to the runner."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from engine.identify.result import Identification
from engine.model.errors import InputError
from moot_gui.tasks.runner import Runner
from moot_gui.trend.analyst import Analyst
from moot_gui.trend.job import FitForm, FitJob, FitReply, TrendSource, read_form

_TYPING_MS = 200
_POLL_MS = 25


class TrendSession(QObject):
    changed = Signal()
    progressed = Signal(str, float)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.form = FitForm()
        self.job: FitJob | None = None
        self.errors: dict[str, str] = {}
        self.reply: FitReply | None = None
        """The latest reply, which may be to an earlier job."""
        self.runner = Runner(Analyst().replies, _failed)
        self._picked: str | None = None
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._submit)
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._collect)

    @property
    def busy(self) -> bool:
        return self._pause.isActive() or self._poll.isActive()

    @property
    def current(self) -> FitReply | None:
        """The last word on the job that the controls now make."""
        reply = self.reply
        return reply if reply and reply.finished and reply.job == self.job else None

    @property
    def found(self) -> Identification | None:
        """What may be accepted. It is never the answer to other settings than those shown."""
        return self.with_pick(self.current)

    @property
    def refusal(self) -> Exception | None:
        return self.current.error if self.current else None

    def with_pick(self, reply: FitReply | None) -> Identification | None:
        if reply is None or reply.found is None:
            return None
        picked = self._picked
        return reply.found.choose(picked) if picked and picked in reply.curves else reply.found

    def fault(self, name: str) -> str:
        """What is wrong with the control of that name."""
        error = self.refusal
        if isinstance(error, InputError) and error.field.replace(" ", "_") == name:
            return error.message
        return self.errors.get(name, "")

    def open(self, source: TrendSource) -> None:
        self.reply = self._picked = None
        self._set(FitForm(source, method=self.form.method), 0)

    def edit(self, **changes: Any) -> None:
        """Change controls. What belonged to the old sheet or the old time axis is cleared."""
        form = self.form
        if all(getattr(form, name) == value for name, value in changes.items()):
            return
        if changes.keys() & {"sheet", "options"}:
            form = replace(form, time=None, input=None, output=None)
        if changes.keys() & {"sheet", "options", "time", "sample_time"}:
            form = replace(form, start="", end="")
        if changes.keys() & {"sheet", "input"}:
            form = replace(form, input_before="")
        self._set(replace(form, **changes), _TYPING_MS)

    def pick(self, model: str) -> None:
        self._picked = model
        self.changed.emit()

    def stop(self) -> None:
        self._halt()
        self.changed.emit()

    def resume(self) -> None:
        self._set(self.form, 0)

    def _set(self, form: FitForm, pause: int) -> None:
        self.form = form
        self.job, self.errors = read_form(form)
        self._halt()
        if self.job and not self.current:
            self._pause.start(pause)
        self.changed.emit()

    def _halt(self) -> None:
        self._pause.stop()
        self._poll.stop()
        self.runner.submit(None)

    def _submit(self) -> None:
        self.runner.submit(self.job)
        self._poll.start()

    def _collect(self) -> None:
        work, share = self.runner.progress
        self.progressed.emit(work or "Reading", share)
        if (reply := self.runner.take()) is None:
            return
        self.reply = reply
        if reply.finished:
            self._poll.stop()
        self.changed.emit()
        if reply.error and not isinstance(reply.error, InputError):
            raise reply.error  # for the program's error report


def _failed(job: FitJob, last: FitReply | None, error: Exception) -> FitReply:
    return replace(last or FitReply(job), error=error)
