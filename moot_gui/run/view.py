"""The run's plots and notes, beside its conditions and figures."""

from itertools import pairwise

from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from moot_gui.run.figure import STEP_WORDS, RunFigure
from moot_gui.run.form import RunForm
from moot_gui.run.job import RunReply
from moot_gui.run.session import RunTask
from moot_gui.run.table import RunTable
from moot_gui.session import Session
from moot_gui.widgets.labels import scrolled
from moot_gui.widgets.notes import Notes

_EDITED = "The plant is no longer the model that was fitted, but the run is still on the process."
_NO_PREDICTION = "The model knows nothing of this load, so it has no linear response to it."


class RunView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.run = RunTask(self)
        self.run.changed.connect(self._show)
        self.figure, self.notes = RunFigure(), Notes()
        self.form, self.table = RunForm(session, self.run), RunTable()

        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(4, 4, 6, 0)
        column.addWidget(self.table)
        column.addSpacing(2)
        column.addWidget(self.form)
        column.addStretch()
        area = scrolled(side)
        area.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 39))
        row, plots = QHBoxLayout(self), QVBoxLayout()
        row.setContentsMargins(0, 0, 0, 0)
        row.addLayout(plots, 1)
        row.addWidget(area)
        plots.setContentsMargins(8, 0, 0, 0)
        plots.setSpacing(0)
        plots.addWidget(self.figure, 1)
        plots.addWidget(self.notes)

    def tab_after(self, widget: QWidget) -> None:
        """Take a place in the keyboard's order, which would else be the last."""
        form = self.form
        controls = (form.on_process, *form.fields.values(), form.anti_windup)
        notes = self.notes.findChildren(QScrollArea)
        order: list[QWidget] = [widget, self.figure, *controls, *notes]
        for before, after in pairwise(order):
            self.setTabOrder(before, after)

    def refresh(self) -> None:
        self.run.follow(self._session.state)
        self._show()

    def _show(self) -> None:
        state, reply = self._session.state, self.run.result
        warnings, remarks = list(self.run.reading.notes), []
        if reply:
            self.figure.show_reply(reply)
            warnings += _notes(reply)
            if reply.job.process:
                remarks.append(_NO_PREDICTION)
                warnings += [] if state.reading.origin else [_EDITED]
        self.figure.set_time_unit(state.inputs.time_unit)
        self.figure.set_outdated(reply is None)
        self.form.refresh()
        self.table.show_reply(reply)
        self.notes.show_notes(warnings, remarks, list(self.run.errors.values()))


def _notes(reply: RunReply) -> list[str]:
    """A note names its step, unless every step has it."""
    notes = {step: trial.real.notes for step, trial in reply.trials.items()}
    lines = (
        note if all(note in other for other in notes.values()) else f"{STEP_WORDS[step]}: {note}"
        for step, own in notes.items()
        for note in own
    )
    return list(dict.fromkeys(lines))
