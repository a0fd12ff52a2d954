"""What the methods' windows share: the inputs' round trip, progress, notes, copy and export."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, ClassVar, Generic

from PySide6.QtCore import QBuffer, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QGuiApplication, QHideEvent, QImageWriter, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QMenu, QVBoxLayout, QWidget

from engine.export.document import Document
from engine.export.html import document_html
from engine.model.errors import InputError
from engine.model.process import Process
from engine.reports.data import document_csv, document_text, method_json
from moot_gui.commands import Commands, add_action
from moot_gui.report_pdf import document_pdf
from moot_gui.session import Session
from moot_gui.tasks.task import Job, ReportProgress, Result, Task
from moot_gui.widgets.labels import scrolled
from moot_gui.widgets.number_field import NumberField
from moot_gui.workspaces.result_card import ResultCard

_SIZE = QSize(1300, 690)
_GAP = 8
_RETURN_MS = 100
_TYPING_MS = 150
_REPORTS: dict[str, tuple[str, Callable[[Document], str | bytes], str]] = {
    "pdf": ("&PDF", document_pdf, "For the change record, with plots"),
    "html": ("&HTML", document_html, "The same, as one file for a browser"),
    "txt": ("&text", document_text, "The same without plots, to read"),
    "csv": ("&CSV", document_csv, "A row for each value, for a spreadsheet"),
}


class Workspace(QMainWindow, Generic[Job, Result]):
    """A window over the main window's loop, so undo and loop files cover what is entered in it.

    A subclass builds its widgets, fills `card.content`, calls `lay_out`, and defines the methods
    from `read` to `copy_text`. Its entries are texts in the page `PAGE` of the inputs; one that
    came from a file may hold anything.
    """

    PAGE: ClassVar[str]
    TITLE: ClassVar[str]
    """Also the heading of its page in the manual."""
    RESULT_STEP: ClassVar[int] = 3

    def __init__(self, parent: QWidget, session: Session, commands: Commands) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.session, self.commands = session, commands
        self.fault: InputError | None = None
        """Why the inputs have no result: from `read`, or else from `compute`."""
        self.work: Task[Job, Result] = Task(
            self, self.compute, session.simulator, rest_ms=_TYPING_MS
        )
        self.work.changed.connect(self.refresh)
        session.changed.connect(self.refresh)
        self.saves: dict[str, QAction] = {}
        self._build_menus()
        self.card = ResultCard(self.RESULT_STEP, self.work, self.copy, self.export_menu)
        self.setWindowTitle(f"{self.TITLE} – MOOTuning")
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(0, 30)))

    def read(self) -> Job:
        """All that the result depends on, comparable with ==. Raises `InputError`."""
        raise NotImplementedError

    @staticmethod
    def compute(job: Job, report: ReportProgress) -> Result:
        """Runs on another thread, and may raise `InputError` or `Infeasible`.

        It runs again for any change of the job, so cache a long search by its own arguments.
        """
        raise NotImplementedError

    def draw(self, result: Result | None, current: bool) -> None:
        """Show the inputs, and the last result: greyed unless it is `current`."""
        raise NotImplementedError

    def summary(self, result: Result) -> tuple[str, Sequence[str], Sequence[str]]:
        """The status line, the warnings, and the remarks."""
        raise NotImplementedError

    def document(self, result: Result, tag: str, remarks: str) -> Document:
        raise NotImplementedError

    def content(self, result: Result) -> dict[str, Any]:
        """The command's JSON."""
        raise NotImplementedError

    def copy_text(self, result: Result) -> str:
        raise NotImplementedError

    @property
    def page(self) -> dict[str, str]:
        return self.session.state.inputs.page(self.PAGE)

    def valid_plant(self) -> Process:
        """The plant that a `PlantPanel` shows. Raises `InputError` for its first bad field."""
        reading = self.session.state.reading
        if reading.plant is None:
            raise InputError(*next(iter(reading.errors.items())))
        return reading.plant

    @property
    def plant_warnings(self) -> tuple[str, ...]:
        """Those of reading the fields, and of the trend while the plant is still its model."""
        reading, inputs = self.session.state.reading, self.session.state.inputs
        notes = [*reading.notes, *(reading.origin.warnings if reading.origin else ())]
        if inputs.max_kp.strip():
            notes.append("The gain cap of the main window is not held by this method.")
        if inputs.noise.strip():
            notes.append("This method does not check how much the noise will move the output.")
        return tuple(notes)

    def edit(self, gesture: str | None = None, /, **texts: str) -> None:
        self.session.edit_page(self.PAGE, gesture and f"{self.PAGE} {gesture}", **texts)

    def bind(self, field: NumberField, name: str) -> None:
        """Send every keystroke to the page's field `name`."""
        field.textEdited.connect(lambda text: self.edit(name, **{name: text}))
        field.editingFinished.connect(self.session.end_gesture)

    def add_export(
        self, key: str, text: str, tip: str, suffix: str, content: Callable[[Result], str | bytes]
    ) -> None:
        ask = partial(self._ask_where, key, text.replace("&", ""), suffix, content)
        self.saves[key] = add_action(self.export_menu, f"{text}…", tip, ask)

    def lay_out(self, steps: Sequence[QWidget], view: QWidget) -> None:
        """The cards of the inputs on the left; on the right `view`, above the result's card."""
        self.add_export("png", "Plots as P&NG", "A picture", "png", lambda _: _picture(view))
        column = QWidget()
        left = QVBoxLayout(column)
        left.setContentsMargins(0, 0, 0, 0)
        left.setSpacing(_GAP)
        for step in steps:
            left.addWidget(step, 1)
        side = scrolled(column)
        side.setFixedWidth(max(340, column.minimumSizeHint().width() + 16))
        self.setCentralWidget(whole := QWidget())
        row, right = QHBoxLayout(whole), QVBoxLayout()
        row.setContentsMargins(_GAP, _GAP // 2, _GAP, _GAP)
        row.setSpacing(_GAP)
        row.addWidget(side)
        row.addLayout(right, 1)
        right.addWidget(view, 1)
        right.addWidget(self.card)
        if first := column.findChild(NumberField):
            first.setFocus()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        try:
            self.work.ask(self.read())
            error = self.work.error
        except InputError as refusal:
            self.work.ask(None)
            error = refusal
        self.fault = error if isinstance(error, InputError) else None
        result = self.work.result
        for action in (self.copy, *self.saves.values()):
            action.setEnabled(result is not None)
        self.draw(self.work.last if result is None else result, result is not None)
        self.card.show_state(None if result is None else self.summary(result), error)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.work.ask(None)

    def _build_menus(self) -> None:
        commands, bar = self.commands, self.menuBar()
        self.file_menu, edit, helping = (bar.addMenu(t) for t in ("&File", "&Edit", "&Help"))
        self.file_menu.addActions([commands.open, commands.save, commands.save_as, commands.tag])
        self.export_menu = self.file_menu.addMenu("&Export")
        for suffix, (words, write, tip) in _REPORTS.items():
            self.add_export(suffix, f"Report as {words}", tip, suffix, partial(self._report, write))
        self.saves["pdf"].setShortcut("Ctrl+E")
        self.add_export("json", "Report as &JSON", "Every value, for a program", "json", self._json)
        tip = "Back to the main window. The entries are kept"
        add_action(self.file_menu, "&Close", tip, self.close, "Ctrl+W")
        tip = commands.from_trend.toolTip()
        self.from_trend = QAction("From a trend…", self, toolTip=tip)
        self.from_trend.setShortcut(commands.from_trend.shortcut())
        self.from_trend.triggered.connect(self._open_trend)
        self.undo, self.redo = (
            self._history_action(edit, a) for a in (commands.undo, commands.redo)
        )
        tip = "Copy the settings to the clipboard"
        self.copy = add_action(edit, "&Copy tuning", tip, self._copy, "Ctrl+Shift+C", "Ctrl+C")
        tip = "The manual's page on this method"
        add_action(helping, "&Manual", tip, partial(commands.show_help, self.TITLE), "F1")
        for menu in (self.file_menu, self.export_menu, edit, helping):
            menu.setToolTipsVisible(True)

    def _history_action(self, menu: QMenu, shared: QAction) -> QAction:
        """The history is the whole loop's, so a step that does not show here is announced."""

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
        """Once the system has given the dialog's place to its parent, the main window."""
        QTimer.singleShot(_RETURN_MS, self, self.raise_)
        QTimer.singleShot(_RETURN_MS, self, self.activateWindow)

    def _report(self, write: Callable[[Document], str | bytes], result: Result) -> str | bytes:
        inputs = self.session.state.inputs
        return write(self.document(result, inputs.tag, inputs.notes))

    def _json(self, result: Result) -> str:
        inputs = self.session.state.inputs
        return method_json(
            self.PAGE, inputs.tag, inputs.notes, inputs.time_unit, self.content(result)
        )

    def _copy(self) -> None:
        if (result := self.work.result) is not None:
            QGuiApplication.clipboard().setText(self.copy_text(result))
            self.card.show_notice("Copied to the clipboard.")

    def _ask_where(
        self, key: str, kind: str, suffix: str, content: Callable[[Result], str | bytes]
    ) -> None:
        def data() -> str | bytes | None:
            return None if self.work.result is None else content(self.work.result)

        name = f"{self.PAGE} {key}" if key != suffix else self.PAGE
        self.commands.export(self, name, kind, suffix, data, self.card.show_notice)


def _picture(view: QWidget) -> bytes:
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(view.grab().toImage())
    return bytes(buffer.data().data())
