"""The main window: the panels side by side, over one session."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QPixmap, QShowEvent
from PySide6.QtWidgets import QMainWindow

from engine.workflow import KIND_FIELDS, is_loop_file
from moot_gui.commands import Commands
from moot_gui.document import LoopDocument
from moot_gui.panels.plant import PlantPanel
from moot_gui.panels.priorities import PrioritiesPanel
from moot_gui.panels.robustness import RobustnessPanel
from moot_gui.panels.tabs import Tabs
from moot_gui.panels.tuning import TuningPanel
from moot_gui.recovery import Recovery
from moot_gui.session import Session
from moot_gui.state.settings import Settings, SettingsFile
from moot_gui.tasks.task import Task
from moot_gui.widgets.layouts import lay_out_window
from moot_gui.workspaces.menu import Methods
from resources import read_bytes

_SIZE = QSize(1340, 700)
_AUTOSAVE_MS = 2000


class MainWindow(QMainWindow):
    """The main window. With no settings file it starts afresh and remembers nothing.

    With no `recovery`, as under a script, it neither guards unsaved work against a crash nor asks
    about it on closing.
    """

    def __init__(
        self, settings_file: SettingsFile | None = None, recovery: Recovery | None = None
    ) -> None:
        super().__init__()
        self._settings_file = settings_file or SettingsFile(None)
        settings = self._saved = self._settings_file.load()
        self.session = Session(settings.inputs, self)
        self._recovery, self._may_close = recovery or Recovery(None), recovery is None
        self._given_up = False
        self.document = LoopDocument(self, self.session, self._recovery, settings.recent)
        self.document.resume(settings.file)
        self.commands = Commands(self, self.session, self.document, settings.folder)
        self.plant = PlantPanel(self.session, self.commands.from_trend)
        self.robustness = RobustnessPanel(self.session)
        self.priorities = PrioritiesPanel(self.session)
        self.tabs = Tabs(self.session, self.commands)
        self.tuning = TuningPanel(self.session, self.commands)
        self.methods = Methods(self, self.session, self.commands)
        steps = (self.plant, 11), self.robustness, (self.priorities, 10)
        lay_out_window(self, steps, (self.tabs, 1), self.tuning)

        icon = QPixmap()
        icon.loadFromData(read_bytes("icons/mootuning.png"))
        self.setWindowIcon(QIcon(icon))
        geometry = QByteArray.fromBase64(settings.geometry.encode("ascii", "ignore"))
        if not self.restoreGeometry(geometry):
            self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(0, 30)))

        self._autosave = QTimer(self, singleShot=True, interval=_AUTOSAVE_MS)
        self._autosave.timeout.connect(self.save_settings)
        self.session.changed.connect(self._refresh)
        self.document.changed.connect(self._on_file_changed)
        self._on_file_changed()
        first = self.plant.fields[KIND_FIELDS[self.session.state.inputs.kind][0]]
        first.setFocus()
        first.selectAll()
        self.setAcceptDrops(True)

    def open_file(self, path: Path) -> None:
        """Open a loop file, or take any other file for a trend."""
        if is_loop_file(path):
            self.document.open(path)
        else:
            self.commands.trends.open_file(path)

    def shut_down(self) -> None:
        """Close with no question. Unsaved work that was not given up returns at the next start."""
        self._may_close = True
        self.close()

    def save_settings(self) -> None:
        geometry = bytes(self.saveGeometry().toBase64().data()).decode()
        document = self.document
        file = str(document.path or "")
        inputs = self.session.state.inputs
        settings = Settings(inputs, geometry, self.commands.folder, file, document.recent)
        if settings != self._saved:
            self._saved = settings
            self._settings_file.save(settings)
        if not self._given_up:
            document.protect()
        self._show_program_notes()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        QTimer.singleShot(0, self, self.session.start)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            self.open_file(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.document.modified and not self._may_close:
            event.ignore()
            self.document.when_safe(self._give_up)
            return
        self._autosave.stop()
        self.commands.trends.close()
        self.methods.close()
        self.save_settings()
        self._recovery.release()
        self.hide()
        for task in self.findChildren(Task):
            task.stop()
        super().closeEvent(event)

    def _give_up(self) -> None:
        self._given_up = True
        self._recovery.discard()
        QTimer.singleShot(0, self, self.shut_down)  # once the question has closed

    def _on_file_changed(self) -> None:
        self._show_program_notes()
        self._refresh()

    def _show_program_notes(self) -> None:
        notes = (self._settings_file.note, *self.document.notes)
        self.tuning.set_program_note("\n".join(filter(None, notes)))

    def _refresh(self) -> None:
        # Qt puts the modified mark at [*], and shows a doubled one as it is.
        self.setWindowTitle(f"{self.document.title.replace('[*]', '[*][*]')}[*] – MOOTuning")
        self.setWindowModified(self.document.modified)
        steps = self.plant, self.robustness, self.priorities
        for view in (self.commands, *steps, self.tabs, self.tuning):
            view.refresh()
        self._autosave.start()


def _dropped_file(event: QDropEvent) -> Path | None:
    urls = event.mimeData().urls()
    return Path(urls[0].toLocalFile()) if len(urls) == 1 and urls[0].isLocalFile() else None
