"""The state of the loop being tuned, and the one rule for what counts as current."""

from dataclasses import replace

from engine.workflow.form import LoopForm
from moot_gui.state.history import History
from moot_gui.state.job import Answer, Failure, Reply
from moot_gui.state.reading import read


class LoopState:
    """The inputs with their history, and the engine's latest reply."""

    def __init__(self, inputs: LoopForm) -> None:
        self.history = History(inputs)
        self.reading = read(inputs)
        self.latest: Reply | None = None
        """The last reply, which may be to earlier inputs."""

    @property
    def inputs(self) -> LoopForm:
        return self.history.present

    @property
    def reply(self) -> Reply | None:
        """The reply to the present inputs, if it has come."""
        return self.latest if self.latest and self.latest.job == self.reading.job else None

    @property
    def answer(self) -> Answer | None:
        """The checked tuning for the present inputs: the only one that may leave the window."""
        reply = self.reply
        return reply if isinstance(reply, Answer) else None

    @property
    def outdated(self) -> Answer | None:
        """The answer to earlier inputs, to be shown greyed while its successor is computed."""
        waiting = self.reading.job is not None and self.reply is None
        return self.latest if waiting and isinstance(self.latest, Answer) else None

    @property
    def errors(self) -> dict[str, str]:
        """By field: what cannot be read, or else the bound within which there is no tuning."""
        reply = self.reply
        if isinstance(reply, Failure) and reply.field:
            return self.reading.errors | {reply.field: reply.message}
        return self.reading.errors

    def edit(self, inputs: LoopForm, gesture: str | None = None) -> None:
        self.history.record(inputs, gesture)
        self._reread()

    def restart(self, inputs: LoopForm) -> None:
        """Take up another loop, into which undo cannot bring this one."""
        self.history = History(inputs)
        self._reread()

    def undo(self) -> None:
        self.history.undo()
        self._reread()

    def redo(self) -> None:
        self.history.redo()
        self._reread()

    def accept(self, reply: Reply) -> None:
        if self.answer is None or reply.job == self.reading.job:
            self.latest = reply
            self._follow_pick()

    def _reread(self) -> None:
        self.reading = read(self.inputs)
        self._follow_pick()

    def _follow_pick(self) -> None:
        if self.inputs.pick and (answer := self.answer):
            self.history.present = replace(self.inputs, sliders=self.inputs.sliders | answer.limits)
