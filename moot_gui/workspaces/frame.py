"""What the methods' windows share: the inputs' round trip, progress, notes, copy and export."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar, Generic, TypeVar

from PySide6.QtCore import QBuffer, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QGuiApplication, QHideEvent, QImageWriter, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QMenu, QVBoxLayout, QWidget

from engine.export.document import Document
from engine.model.errors import InputError
from engine.reports.report import Tuned, report_on, settings_text
from moot_gui.commands import Commands, add_action
from moot_gui.exports import REPORTS
from moot_gui.session import Session
from moot_gui.tasks.task import Job, ReportProgress, Task
from moot_gui.terms import control
from moot_gui.widgets.labels import scrolled
from moot_gui.widgets.number_field import NumberField
from moot_gui.workspaces.result_card import ResultCard

Result = TypeVar("Result", bound=Tuned)

_SIZE = QSize(1300, 690)
_GAP = 8
_RETURN_MS = 100
_TYPING_MS = 150


class Workspace(QMainWindow, Generic[Job, Result]):
    """A window over the main window's loop, so undo and loop files cover what is entered in it.

    A subclass builds its widgets, fills `card.content`, calls `lay_out`, and defines the methods
    from `read` to `summary`. Its entries are texts in the page `PAGE` of the inputs; one that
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
        """Send every keystroke to the page's field `name`."""
        field.textEdited.connect(lambda text: self.edit(name, **{name: text}))
        field.editingFinished.connect(self.session.end_gesture)

    def add_export(
        self, key: str, text: str, tip: str, suffix: str, content: Callable[[Result], str | bytes]
    ) -> None:
        ask = partial(self._ask_where, key, text.replace("&", ""), suffix, content)
        self.saves[key] = add_action(self.export_menu, f"{text}…", tip, ask)

    def lay_out(self, steps: Sequence[QWidget], view: QWidget) -> None:
        """Put the cards of the inputs on the left, and `view` above the result on the right."""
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
        self.card.show_state(
            self.summary(result) if result else None, result.notes if result else (), error
        )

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
        for suffix, (words, tip, write) in REPORTS.items():
            self.add_export(suffix, f"Report as {words}", tip, suffix, partial(self._report, write))
        self.saves["pdf"].setShortcut("Ctrl+E")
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
        return write(report_on(result, control, inputs.tag, inputs.notes))

    def _copy(self) -> None:
        if (result := self.work.result) is not None:
            text = settings_text(result, control, self.session.state.inputs.tag)
            QGuiApplication.clipboard().setText(text)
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
