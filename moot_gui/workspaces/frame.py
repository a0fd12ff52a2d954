"""What the methods' windows share: the inputs' round trip, progress, notes, copy and export."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QAction, QHideEvent, QShowEvent
from PySide6.QtWidgets import QMainWindow, QMenu, QWidget

from engine.export import Document
from engine.model import InputError
from engine.reports import Tuned, report_on
from moot_gui.commands import Commands, add_action, add_menu
from moot_gui.exports import REPORTS
from moot_gui.panels.plant import PlantPanel
from moot_gui.panels.sheet import BlockSheet
from moot_gui.plots.pictures import png_of
from moot_gui.session import Session
from moot_gui.tasks.task import Job, ReportProgress, Task
from moot_gui.terms import control, error_of, shown
from moot_gui.widgets.buttons import button
from moot_gui.widgets.card import TuningCard
from moot_gui.widgets.fields import NumberField
from moot_gui.widgets.labels import LiveText, label
from moot_gui.widgets.layouts import add, column, lay_out_window

Result = TypeVar("Result", bound=Tuned)
Content = Callable[[Result], str | bytes]
"""Gives what is written to a file for a result."""

_SIZE = QSize(1300, 690)
_RETURN_MS = 100
_TYPING_MS = 150
_PROGRESS_STEPS = 1000
_SCAN_TIP = "How often the controller runs, in the plant's unit. Half of it counts as dead time."


class ResultCard(TuningCard):
    """A workspace's last card: how the work stands, the result, its notes, and the ways out."""

    def __init__(self, work: Task[Any, Any], copy: QAction, exports: QMenu) -> None:
        super().__init__(3, copy)
        self.export_button.setMenu(exports)
        self._work, self._verdict = work, ("", "muted")
        work.progressed.connect(self._show_progress)
        self.progress.setFixedWidth(140)
        self.progress.setToolTip("How far the search is. You can go on typing.")
        tip = "Stop the search, or start it again."
        self.run_button = button("", tip, lambda: work.cancel() if work.busy else work.resume())
        buttons = self.run_button, self.copy_button, self.export_button
        add(self.header, 8, (self.status, 1), self.progress, *buttons)
        self.content = column()
        """The room for the workspace's own view of the result."""
        add(self.body, self.content, self.notes)

    def show_state(
        self, summary: tuple[str, Sequence[str]] | None, error: Exception | None
    ) -> None:
        work = self._work
        words, remarks = summary or ("Cancelled." if work.cancelled else "Calculating…", ())
        if summary is None:
            self._notice.stop()
        self._verdict = ("No tuning.", "error") if error else (words, "muted")
        notes = work.result.notes if work.result else ()
        self.notes.show_notes((), remarks, [shown(error)] if error else [], notes)
        self.export_button.setEnabled(summary is not None)
        self.progress.setVisible(work.busy)
        self.run_button.setVisible(work.busy or work.cancelled)
        self.run_button.setText("Cancel" if work.busy else "Run")
        self._show_progress()

    def _show_progress(self) -> None:
        share = self._work.progress[1]
        self.progress.setRange(0, _PROGRESS_STEPS if share else 0)
        self.progress.setValue(int(share * _PROGRESS_STEPS))
        self._show_status()

    def _status(self) -> tuple[str, str]:
        doing, (words, tone) = self._work.progress[0], self._verdict
        return f"{doing}…" if doing else words, tone


class Workspace(QMainWindow, Generic[Job, Result]):
    """A window over the main window's loop, so undo and loop files cover what is entered in it.

    A subclass builds its widgets in `build`, and defines the methods from `read` to `summary`. Its
    entries are texts in the page `PAGE` of the inputs; one that came from a file may hold anything.
    """

    PAGE: ClassVar[str]
    TITLE: ClassVar[str]
    """The window's title, and the heading of its page in the manual."""

    def __init__(self, parent: QWidget, session: Session, commands: Commands) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.session, self.commands = session, commands
        self.fault: Exception | None = None
        """Why the inputs have no result: from `read`, or else from `compute`."""
        self.work = Task[Job, Result](self, self.compute, session.simulator, rest_ms=_TYPING_MS)
        self.work.changed.connect(self.refresh)
        session.changed.connect(self.refresh)
        self.saves: dict[str, QAction] = {}
        self._fields: dict[str, NumberField] = {}
        self._build_menus()
        self.card = ResultCard(self.work, self.copy, self.export_menu)
        self.setWindowTitle(f"{self.TITLE} – MOOTuning")
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(0, 30)))
        self.build()

    def build(self) -> None:
        """Make the widgets, fill `card.content` and call `lay_out`."""
        raise NotImplementedError

    def read(self) -> Job:
        """Return all that the result depends on, comparable with ==, or raise `InputError`."""
        raise NotImplementedError

    @staticmethod
    def compute(job: Job, report: ReportProgress) -> Result:
        """Compute the result, on another thread. It may raise `InputError` or `Infeasible`.

        It runs again for any change of the job, so cache a long search by its own arguments.
        """
        raise NotImplementedError

    def draw(self, result: Result | None, current: bool) -> None:
        """Show the inputs, and the last result: greyed unless it is `current`."""
        raise NotImplementedError

    def summary(self, result: Result) -> tuple[str, Sequence[str]]:
        """Return the status line, and the remarks that stand before the result's notes."""
        raise NotImplementedError

    @property
    def page(self) -> dict[str, str]:
        return self.session.state.inputs.page(self.PAGE)

    def edit(self, gesture: str | None = None, /, **texts: str) -> None:
        self.session.edit_page(self.PAGE, gesture and f"{self.PAGE} {gesture}", **texts)

    def bind(self, field: NumberField, name: str) -> None:
        """Send every keystroke to the page's field `name`, and show its text and its error."""
        self._fields[name] = field
        field.textEdited.connect(lambda text: self.edit(name, **{name: text}))
        field.editingFinished.connect(self.session.end_gesture)

    def add_export(
        self, key: str, text: str, tip: str, content: Content[Result], suffix: str = "csv"
    ) -> None:
        ask = partial(self._ask_where, key, text.replace("&", ""), suffix, content)
        self.saves[key] = add_action(self.export_menu, f"{text}…", tip, ask)

    def lay_out(self, steps: Sequence[QWidget], view: QWidget) -> None:
        """Put the cards of the inputs on the left, and `view` above the result on the right."""
        tip = "A picture"
        self.add_export("png", "Plots as P&NG", tip, lambda _: png_of(view.grab().toImage()), "png")
        self.side = lay_out_window(self, [(step, 1) for step in steps], (view, 1), self.card)
        if first := self.side.findChild(NumberField):
            first.setFocus()

    def add_curves_export(self, content: Content[Result]) -> None:
        self.add_export("curves", "Plots as CS&V", "The points of every curve", content)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        try:
            self.work.ask(self.read())
            self.fault = self.work.error
        except InputError as refusal:
            self.work.ask(None)
            self.fault = refusal
        result, page = self.work.result, self.page
        for name, field in self._fields.items():
            field.show_state(page.get(name, ""), error_of(name, self.fault))
        for action in (self.copy, *self.saves.values()):
            action.setEnabled(result is not None)
        self.draw(self.work.last if result is None else result, result is not None)
        self.card.show_state(self.summary(result) if result else None, self.fault)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.work.ask(None)

    def _build_menus(self) -> None:
        commands, bar = self.commands, self.menuBar()
        self.file_menu, edit, helping = (add_menu(bar, t) for t in ("&File", "&Edit", "&Help"))
        self.file_menu.addActions([commands.open, commands.save, commands.save_as, commands.tag])
        self.export_menu = add_menu(self.file_menu, "&Export")
        for suffix, (words, tip, write) in REPORTS.items():
            self.add_export(suffix, f"Report as {words}", tip, partial(self._report, write), suffix)
        self.saves["pdf"].setShortcut("Ctrl+E")
        tip = "Back to the main window. The entries are kept"
        add_action(self.file_menu, "&Close", tip, self.close, "Ctrl+W")
        tip = commands.from_trend.toolTip()
        self.from_trend = QAction("From a trend…", self, toolTip=tip)
        self.from_trend.setShortcut(commands.from_trend.shortcut())
        self.from_trend.triggered.connect(self._open_trend)
        self.undo = self._history_action(edit, commands.undo)
        self.redo = self._history_action(edit, commands.redo)
        tip = "Copy the settings to the clipboard"
        self.copy = add_action(edit, "&Copy tuning", tip, self._copy, "Ctrl+Shift+C", "Ctrl+C")
        tip = "The manual's page on this method"
        add_action(helping, "&Manual", tip, partial(commands.show_help, self.TITLE), "F1")

    def _history_action(self, menu: QMenu, shared: QAction) -> QAction:
        """Add undo or redo. The history is the whole loop's, so a step unseen here is announced."""

        def step() -> None:
            inputs, shown = self.session.state.inputs, (self.page, self.work.job)
            shared.trigger()
            if inputs != self.session.state.inputs and shown == (self.page, self.work.job):
                self.card.show_notice(f"{shared.iconText()}: a change in the main window.")

        action = add_action(menu, shared.text(), shared.toolTip(), step)
        action.setShortcuts(shared.shortcuts())
        return action

    def _open_trend(self) -> None:
        once = Qt.ConnectionType.SingleShotConnection
        self.commands.trends.open().finished.connect(self._come_back, once)

    def _come_back(self) -> None:
        """Come to the front, once the system has given the dialog's place to the main window."""
        QTimer.singleShot(_RETURN_MS, self, self.raise_)
        QTimer.singleShot(_RETURN_MS, self, self.activateWindow)

    def _report(self, write: Callable[[Document], str | bytes], result: Result) -> str | bytes:
        inputs = self.session.state.inputs
        return write(report_on(result, control, inputs.tag, inputs.notes))

    def _copy(self) -> None:
        self.commands.copy_settings(self.work.result, self.card.show_notice)

    def _ask_where(self, key: str, kind: str, suffix: str, content: Content[Result]) -> None:
        def data() -> str | bytes | None:
            return None if self.work.result is None else content(self.work.result)

        name = f"{self.PAGE} {key}" if key != suffix else self.PAGE
        self.commands.export(self, name, kind, suffix, data, self.card.show_notice)


class PlantWorkspace(Workspace[Job, Result]):
    """A workspace that tunes the main window's own plant, with its scan time."""

    def build(self) -> None:
        self.plant = PlantPanel(self.session, self.from_trend)
        self.scan, self._scan_unit = NumberField("Scan time", _SCAN_TIP, "0"), label(tone="muted")
        self.scan_row = label("Scan time", tip=_SCAN_TIP), self.scan, self._scan_unit
        self.session.bind(self.scan, "scan")
        self.sheet = BlockSheet(self.card.show_notice)
        self.figures = LiveText("", "The simulator's figures for the settings above.")

    def draw(self, result: Result | None, current: bool) -> None:
        self.plant.refresh()
        self.scan.show_state(self.session.state.inputs.scan, error_of("scan", self.fault))
        self._scan_unit.setText(self.unit)

    @property
    def unit(self) -> str:
        return self.session.state.inputs.time_unit
