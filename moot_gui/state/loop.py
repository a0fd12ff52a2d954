"""The state of the loop being tuned, and the one rule for what counts as current."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from engine.blocks import Target
from engine.model import InputError, Note, Process, positive
from engine.workflow import Check, Fields, FittedModel, LoopForm, read_form
from moot_gui.state.history import History
from moot_gui.state.job import Answer, Failure, Reply, TuneJob
from moot_gui.terms import shown


@dataclass(frozen=True)
class Reading:
    """What the inputs mean, with each error in the window's words."""

    plant: Process | None
    origin: FittedModel | None
    """The trend's model, if the plant is still that model."""
    target: Target | None
    job: TuneJob | None
    errors: dict[str, str]
    """The errors by field. A bad time axis spoils nothing else: it then fits the response."""
    current_errors: dict[str, str]
    notes: tuple[Note, ...]


def read(inputs: LoopForm) -> Reading:
    found, axis = read_form(inputs), Fields()
    duration = axis.optional(inputs.duration, "duration", positive)
    job = TuneJob(found.loop, inputs.pinned, duration) if found.loop else None
    errors, current = (
        {name: shown(error) for name, error in each.items()}
        for each in (found.errors | axis.errors, found.current_errors)
    )
    notes = (*found.notes, *axis.notes)
    return Reading(found.plant, found.fit, found.target, job, errors, current, notes)


def page_number(
    page: Mapping[str, str], name: str, words: str, check: Check, notes: list[Note]
) -> float | None:
    """Read a page's field, called `words`, if it is not blank. Errors are raised under `name`."""
    fields = Fields()
    value = fields.optional(page.get(name, ""), words, check)
    if error := fields.errors.get(words):
        raise InputError(name, error.fact, error.remedy)
    notes += fields.notes
    return value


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
        """The message for each field that cannot be read, or within which there is no tuning."""
        reply = self.reply
        if isinstance(reply, Failure) and reply.field:
            return self.reading.errors | {reply.field: reply.message}
        return self.reading.errors

    def accept(self, reply: Reply) -> None:
        if self.answer is None or reply.job == self.reading.job:
            self.latest = reply
            self._follow_pick()

    def reread(self) -> None:
        """Read the inputs again, after a change in their history."""
        self.reading = read(self.inputs)
        self._follow_pick()

    def _follow_pick(self) -> None:
        if self.inputs.pick and (answer := self.answer):
            self.history.present = replace(self.inputs, sliders=self.inputs.sliders | answer.limits)
