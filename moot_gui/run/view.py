"""The run's plots and notes, beside its conditions and figures."""

from itertools import pairwise

from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from moot_gui.run.figure import RunFigure
from moot_gui.run.form import RunForm
from moot_gui.run.table import RunTable
from moot_gui.run.task import RunTask
from moot_gui.session import Session
from moot_gui.terms import shown
from moot_gui.widgets.labels import scrolled
from moot_gui.widgets.notes import Notes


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
        state, result = self._session.state, self.run.result
        notes = list(self.run.reading.notes)
        if result:
            self.figure.show_result(result)
            notes += result.notes(fitted=state.reading.origin is not None)
        warnings = [shown(note) for note in notes if note.level != "info"]
        remarks = [shown(note) for note in notes if note.level == "info"]
        self.figure.set_time_unit(state.inputs.time_unit)
        self.figure.set_outdated(result is None)
        self.form.refresh()
        self.table.show_result(result)
        self.notes.show_notes(warnings, remarks, list(self.run.errors.values()))
