"""The dialog's state, joined to the task that reads and fits."""

from dataclasses import dataclass, field, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from engine import Identification
from engine.model import InputError, finite
from engine.workflow import (
    ColumnChoice,
    Fields,
    FitJob,
    FitReply,
    ReadOptions,
    TrendFitter,
    TrendSource,
)
from moot_gui.tasks.task import Task
from moot_gui.terms import CAPTIONS, shown
from moot_gui.widgets.fields import NumberField

_TYPING_MS = 200


@dataclass(frozen=True)
class FitForm:
    """The dialog's controls. `None` and blank leave a question to the engine."""

    source: TrendSource | None = None
    sheet: str | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    time: str | None = None
    input: str | None = None
    output: str | None = None
    sample_time: str = ""
    input_before: str = ""
    start: str = ""
    end: str = ""
    method: str = "fit"
    zoomed: bool = False


def read_fit_form(form: FitForm) -> tuple[FitJob | None, dict[str, InputError]]:
    """Return the job, if there is one, and the error of each field that cannot be read."""
    fields = Fields()
    spacing, *numbers = (
        fields.optional(getattr(form, name), name, finite)
        for name in ("sample_time", "input_before", "start", "end")
    )
    if fields.errors or form.source is None:
        return None, fields.errors
    choice = ColumnChoice(form.time if spacing is None else None, form.input, form.output, spacing)
    job = FitJob(form.source, form.sheet, form.options, choice, form.method, form.zoomed, *numbers)
    return job, {}


class TrendSession(QObject):
    """The dialog's controls and the fit that they lead to. The cards redraw on `changed`."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.form = FitForm()
        self.errors: dict[str, InputError] = {}
        self.task: Task[FitJob, FitReply] = Task(self, TrendFitter().replies, rest_ms=_TYPING_MS)
        self.task.changed.connect(self.changed)
        self._picked: str | None = None

    @property
    def reply(self) -> FitReply | None:
        """The latest reply on this trend, which may be partial or for earlier settings."""
        last = self.task.last
        return last if last and last.job.source is self.form.source else None

    @property
    def found(self) -> Identification | None:
        """The fit that may be accepted. It never belongs to other settings than those shown."""
        return self.with_pick(self.task.result)

    def with_pick(self, reply: FitReply | None) -> Identification | None:
        """Return the reply's fit, with the model that the user picked if it has that one."""
        if reply is None or reply.found is None:
            return None
        picked = self._picked
        return reply.found.choose(picked) if picked and picked in reply.curves else reply.found

    def fault(self, name: str) -> str:
        """Return what is wrong with the control of that name, or ""."""
        error = self.errors.get(name) or self.task.error
        own = isinstance(error, InputError) and error.field.replace(" ", "_") == name
        return shown(error) if error and own else ""

    def open(self, source: TrendSource, after: Task[Any, Any] | None = None) -> None:
        """Start on another trend, once the task `after` has finished."""
        self._picked, self.task.after = None, after
        self._set(FitForm(source, method=self.form.method))
        self.task.resume()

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
        self._set(replace(form, **changes))

    def pick(self, model: str) -> None:
        self._picked = model
        self.changed.emit()

    def _set(self, form: FitForm) -> None:
        self.form = form
        job, self.errors = read_fit_form(form)
        self.task.ask(job)
        self.changed.emit()


class FormField(NumberField):
    """A field that is bound to one of the texts of the dialog's form."""

    def __init__(self, session: TrendSession, name: str, tip: str) -> None:
        super().__init__(CAPTIONS[name], tip)
        self._session, self._name = session, name
        self.textEdited.connect(lambda text: session.edit(**{name: text}))

    def refresh(self, placeholder: str) -> None:
        self.setPlaceholderText(placeholder)
        self.setEnabled(self._session.form.source is not None)
        self.show_state(getattr(self._session.form, self._name), self._session.fault(self._name))
