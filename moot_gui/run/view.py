"""The run's plots and notes, beside its conditions and figures."""

from PySide6.QtWidgets import QScrollArea, QWidget

from engine.model import format_number
from engine.workflow import RUN_STEP_WORDS, RunResult
from moot_gui.run.figure import RunFigure
from moot_gui.run.form import RunForm
from moot_gui.run.task import RunTask
from moot_gui.session import Session
from moot_gui.widgets import layouts
from moot_gui.widgets.labels import LiveText, label
from moot_gui.widgets.notes import NotesView

_ROWS = {
    "IAE": ("IAE", "The integral of the absolute error over the run, without the noise."),
    "TV": ("Valve travel", "The sum of all the output's moves over the run."),
    "saturated": ("At a limit", "The share of the time for which a limit held the output back."),
}
_DIGITS = 3


class RunTable(QWidget):
    """The run's figures beside those of the linear response."""

    def __init__(self) -> None:
        super().__init__()
        layout = layouts.grid(self, across=10, down=1)
        tip = "The figures in brackets are those of the linear model, with no limits or noise."
        captions = ("Run (linear)", tip), *_ROWS.values()
        layouts.add_column(layout, 0, *(label(words, "muted", tip=tip) for words, tip in captions))
        self.cells: dict[tuple[str, str], LiveText] = {}
        for place, (step, words) in enumerate(RUN_STEP_WORDS.items(), 1):
            cells = {(step, n): LiveText("0.000 (0.000)", tip) for n, (_, tip) in _ROWS.items()}
            layouts.add_column(layout, place, label(words, "muted"), *cells.values(), stretch=1)
            self.cells |= cells

    def show_result(self, result: RunResult | None) -> None:
        for (step, name), cell in self.cells.items():
            if not (trial := result and result.trials.get(step)):
                cell.set("–", tone="faint")
            elif name == "saturated":
                share = 100 * trial.real.saturated
                cell.set("< 0.1 %" if 0 < share < 0.1 else f"{share:.1f} %")
            else:
                real, linear = (
                    format_number(getattr(run, name), _DIGITS) if run else ""
                    for run in (trial.real, trial.linear)
                )
                cell.set(real, linear and f" ({linear})")


class RunView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.run = RunTask(self)
        self.run.changed.connect(self._show)
        self.figure, self.notes = RunFigure(), NotesView()
        self.form, self.table = RunForm(session, self.run), RunTable()

        parts = self.table, 2, self.form, layouts.STRETCH
        area = layouts.scrolled(layouts.holder(layouts.column(*parts, margins=(4, 4, 6, 0))))
        area.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 39))
        plots = layouts.column((self.figure, 1), self.notes, margins=(8, 0, 0, 0), spacing=0)
        layouts.row((plots, 1), area, on=self)

    def tab_after(self, widget: QWidget) -> None:
        """Put the view's controls after `widget` in the Tab key's order."""
        form = self.form
        controls = (form.on_process, *form.fields.values(), form.anti_windup)
        layouts.set_tab_order(widget, self.figure, *controls, *self.notes.findChildren(QScrollArea))

    def refresh(self) -> None:
        self.run.follow(self._session.state)
        self._show()

    def _show(self) -> None:
        state, result = self._session.state, self.run.result
        notes = list(self.run.reading.notes)
        if result:
            self.figure.show_result(result)
            notes += result.notes(fitted=state.reading.origin is not None)
        self.figure.set_time_unit(state.inputs.time_unit)
        self.figure.set_outdated(result is None)
        self.form.refresh()
        self.table.show_result(result)
        self.notes.show_notes((), (), list(self.run.errors.values()), notes)
