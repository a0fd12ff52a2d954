"""From a trend: open a recorded test, fit models to it, and hand one over."""

from pathlib import Path

from PySide6.QtCore import QMimeData, Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QLayout, QProgressBar, QPushButton, QWidget

from engine.workflow import TrendSource
from moot_gui.dialogs.files import ask_which
from moot_gui.trend.data_card import DataCard
from moot_gui.trend.model_card import ModelCard
from moot_gui.trend.range_card import RangeCard
from moot_gui.trend.session import TrendSession
from moot_gui.widgets.buttons import button
from moot_gui.widgets.labels import label
from moot_gui.widgets.layouts import STRETCH, column, row, scrolled
from resources import read_text

EXAMPLE = "examples/heat_exchanger.csv"

_SUFFIXES = ("csv", "tsv", "txt", "dat", "xlsx", "xlsm", "mat")
_PROGRESS_STEPS = 1000


class TrendDialog(QDialog):
    chosen = Signal(object)
    """Carries the accepted `Identification`, with the user's model chosen."""

    def __init__(self, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("From a trend")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.setAcceptDrops(True)
        self._folder = ""
        self.session = TrendSession(self)
        tip = "Open a CSV, text, Excel or MATLAB file (Ctrl+O)."
        self.open_button = button("&Open…", tip, self.browse)
        paste = button("&Paste", "Paste rows copied from a spreadsheet (Ctrl+V).", self.paste)
        tip = "Open a simulated test of a heat exchanger."
        self.example_button = button("E&xample", tip, self.open_example)
        self.data = DataCard(self.session, (self.open_button, paste, self.example_button))
        self.range, self.models = RangeCard(self.session), ModelCard(self.session)

        left = scrolled(self.data)
        self.data.setObjectName("card")
        left.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 42))
        cards = row(left, (column((self.range, 1), self.models), 1))
        column((cards, 1), self._footer(), on=self, margins=(8, 8, 8, 8), spacing=8)
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(False)  # Enter in a field must not take a model unseen
        QShortcut(QKeySequence(QKeySequence.StandardKey.Open), self, self.browse)
        QShortcut(QKeySequence(QKeySequence.StandardKey.Paste), self, self.paste)
        QShortcut(QKeySequence("Ctrl+Return"), self, self.accept)
        self.open_button.setFocus()

        self.session.changed.connect(self._refresh)
        self.session.task.progressed.connect(self._show_progress)
        self._refresh()
        room = self.screen().availableSize()
        self.resize(min(1280, room.width() - 20), min(690, room.height() - 40))

    def open_source(self, source: Path | str) -> None:
        """Read a file, given as a `Path`, or a block of text."""
        if isinstance(source, Path):
            self._folder = str(source.parent)
        name = source.name if isinstance(source, Path) else "Pasted rows"
        self.session.open(TrendSource(source, name))

    def open_example(self) -> None:
        self.session.open(TrendSource(read_text(EXAMPLE), "Example: a heat exchanger"))

    def browse(self) -> None:
        ask_which(self, self._folder, "Trends", _SUFFIXES, self.open_source)

    def paste(self) -> None:
        if source := _source_in(QGuiApplication.clipboard().mimeData()):
            self.open_source(source)
        else:
            self.status.setText("The clipboard holds neither rows nor a file.")

    def accept(self) -> None:
        if found := self.session.found:
            super().accept()
            self.chosen.emit(found)

    def done(self, result: int) -> None:
        self.session.task.cancel()
        super().done(result)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        offered = event.mimeData()
        if _file_in(offered) or (offered.hasText() and not offered.hasUrls()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if source := _source_in(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            self.open_source(source)

    def _footer(self) -> QLayout:
        self.status = label(tone="muted")
        self.progress = QProgressBar(maximum=_PROGRESS_STEPS, textVisible=False)
        self.progress.setFixedWidth(200)
        self.progress.setAccessibleName("Progress")
        task = self.session.task
        stop = self.stop_button = button("&Stop", "Stop reading or fitting.", task.cancel)
        tip = "Read and fit with these settings."
        again = self.resume_button = button("&Start again", tip, task.resume)
        close = button("Close", "Leave the plant as it is (Esc).", self.reject)
        tip = "Tune on the chosen model (Ctrl+Enter)."
        self.use_button = button("&Use this model", tip, self.accept, style="primary")
        parts = self.progress, stop, again, self.status, STRETCH, close, self.use_button
        return row(*parts, margins=(4, 0, 0, 0))

    def _refresh(self) -> None:
        session = self.session
        for card in (self.data, self.range, self.models):
            card.refresh()
        self.progress.setVisible(session.task.busy)
        self.stop_button.setVisible(session.task.busy)
        self.resume_button.setVisible(session.task.cancelled)
        self.use_button.setEnabled(session.found is not None)
        self._show_progress()

    def _show_progress(self) -> None:
        task = self.session.task
        doing, share = task.progress
        idle = "Stopped." if task.cancelled else ""
        self.status.setText(f"{doing}…" if doing else idle)
        self.progress.setValue(round(share * _PROGRESS_STEPS))


def _file_in(offered: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in offered.urls() if url.isLocalFile()), None)


def _source_in(offered: QMimeData | None) -> Path | str | None:
    return (_file_in(offered) or offered.text()) if offered else None
