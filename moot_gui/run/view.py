"""The run's plots and notes, beside its conditions and figures."""

from PySide6.QtWidgets import QScrollArea, QWidget

from moot_gui.run.figure import RunFigure
from moot_gui.run.form import RunForm
from moot_gui.run.table import RunTable
from moot_gui.run.task import RunTask
from moot_gui.session import Session
from moot_gui.terms import shown
from moot_gui.widgets.labels import scrolled
from moot_gui.widgets.layouts import STRETCH, column, row, set_tab_order
from moot_gui.widgets.notes import NotesView


class RunView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.run = RunTask(self)
        self.run.changed.connect(self._show)
        self.figure, self.notes = RunFigure(), NotesView()
        self.form, self.table = RunForm(session, self.run), RunTable()

        side = QWidget()
        column(self.table, 2, self.form, STRETCH, on=side, margins=(4, 4, 6, 0))
        area = scrolled(side)
        area.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 39))
        plots = column((self.figure, 1), self.notes, margins=(8, 0, 0, 0), spacing=0)
        row((plots, 1), area, on=self)

    def tab_after(self, widget: QWidget) -> None:
        """Put the view's controls after `widget` in the Tab key's order."""
        form = self.form
        controls = (form.on_process, *form.fields.values(), form.anti_windup)
        set_tab_order(widget, self.figure, *controls, *self.notes.findChildren(QScrollArea))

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
