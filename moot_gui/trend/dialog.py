"""From a trend: open a recorded test, fit models to it, and hand one over."""

from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QMimeData, Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QGridLayout,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QWidget,
)

from engine.workflow.analysis.fit import TrendSource
from moot_gui.trend.data_card import DataCard
from moot_gui.trend.fields import button
from moot_gui.trend.model_card import ModelCard
from moot_gui.trend.range_card import RangeCard
from moot_gui.trend.session import TrendSession
from moot_gui.widgets.labels import label, scrolled
from resources import read_text

EXAMPLE = "examples/heat_exchanger.csv"

_FILTER = "Trends (*.csv *.tsv *.txt *.dat *.xlsx *.xlsm *.mat);;All files (*)"
_PROGRESS_STEPS = 1000


class TrendDialog(QDialog):
    chosen = Signal(object)
    """The `Identification`, with the user's model chosen, when it is accepted."""

    def __init__(self, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("From a trend")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.setAcceptDrops(True)
        self._folder = ""
        self.session = TrendSession(self)
        self.data = DataCard(self.session)
        self.range = RangeCard(self.session)
        self.models = ModelCard(self.session)
        self.data.open_button.clicked.connect(self.browse)
        self.data.paste_button.clicked.connect(self.paste)
        self.data.example_button.clicked.connect(self.open_example)

        left = scrolled(self.data)
        self.data.setObjectName("card")
        left.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 42))
        grid = QGridLayout(self)
        grid.setContentsMargins(8, 8, 8, 8)
        grid.setSpacing(8)
        grid.addWidget(left, 0, 0, 2, 1)
        grid.addWidget(self.range, 0, 1)
        grid.addWidget(self.models, 1, 1)
        grid.addLayout(self._footer(), 2, 0, 1, 2)
        grid.setRowStretch(0, 1)
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(False)  # Enter in a field must not take a model unseen
        for keys, action in (
            (QKeySequence(QKeySequence.StandardKey.Open), self.browse),
            (QKeySequence(QKeySequence.StandardKey.Paste), self.paste),
            (QKeySequence("Ctrl+Return"), self.accept),
        ):
            QShortcut(keys, self).activated.connect(action)
        self._order_tabs()

        self.session.changed.connect(self._refresh)
        self.session.task.progressed.connect(self._show_progress)
        self._refresh()
        room = self.screen().availableSize()
        self.resize(min(1280, room.width() - 20), min(690, room.height() - 40))

    def open_source(self, source: Path | str) -> None:
        """Read a file, given as a `Path`, or a block of text."""
        if isinstance(source, Path):
            self._folder = str(source.parent)
        self.session.open(
            TrendSource(source, source.name if isinstance(source, Path) else "Pasted rows")
        )

    def open_example(self) -> None:
        self.session.open(TrendSource(read_text(EXAMPLE), "Example: a heat exchanger"))

    def browse(self) -> None:
        chooser = QFileDialog(self, "Open a trend", self._folder, _FILTER)
        chooser.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        chooser.setFileMode(QFileDialog.FileMode.ExistingFile)
        chooser.fileSelected.connect(lambda name: self.open_source(Path(name)))
        chooser.open()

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

    def _footer(self) -> QHBoxLayout:
        self.status = label(tone="muted")
        self.progress = QProgressBar()
        self.progress.setRange(0, _PROGRESS_STEPS)
        self.progress.setTextVisible(False)
        self.progress.setFixedWidth(200)
        self.progress.setAccessibleName("Progress")
        self.stop_button = button("&Stop", "Stop reading or fitting.")
        self.stop_button.clicked.connect(self.session.task.cancel)
        self.resume_button = button("&Start again", "Read and fit with these settings.")
        self.resume_button.clicked.connect(self.session.task.resume)
        self.close_button = button("Close", "Leave the plant as it is (Esc).")
        self.close_button.clicked.connect(self.reject)
        self.use_button = button("&Use this model", "Tune on the chosen model (Ctrl+Enter).")
        self.use_button.setObjectName("primary")
        self.use_button.clicked.connect(self.accept)
        row = QHBoxLayout()
        row.setContentsMargins(4, 0, 0, 0)
        for widget in (self.progress, self.stop_button, self.resume_button, self.status):
            row.addWidget(widget)
        row.addStretch()
        row.addWidget(self.close_button)
        row.addWidget(self.use_button)
        return row

    def _order_tabs(self) -> None:
        data, models = self.data, self.models
        order: list[QWidget] = [
            data.open_button, data.paste_button, data.example_button, *data.lists.values(),
            *data.fields.values(), *data.options.values(), data.keep,
            *self.range.fields.values(), self.range.zoom_button, self.range.whole_button,
            *models.methods.buttons.values(), *models.buttons.values(), models.notes,
            self.stop_button, self.resume_button, self.close_button, self.use_button,
        ]  # fmt: skip
        for before, after in pairwise(order):
            self.setTabOrder(before, after)
        data.open_button.setFocus()

    def _refresh(self) -> None:
        session = self.session
        for card in (self.data, self.range, self.models):
            card.refresh()
        self.progress.setVisible(session.busy)
        self.stop_button.setVisible(session.busy)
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
    if offered is None:
        return None
    return _file_in(offered) or offered.text()
