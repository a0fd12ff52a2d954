"""What the menus, buttons and shortcuts do."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMenuBar, QWidget

from engine import reports  # its names load the methods, so they are looked up late
from engine.model import InputError, write_whole
from moot_gui.dialogs import messages
from moot_gui.dialogs.files import ask_where, file_stem
from moot_gui.dialogs.help import HelpWindow
from moot_gui.dialogs.tag import TagDialog
from moot_gui.document import LoopDocument
from moot_gui.exports import EXPORTS
from moot_gui.session import Session
from moot_gui.terms import control, shown
from moot_gui.trends import Trends
from moot_gui.widgets.labels import plain_tip
from resources.linear_examples import LinearExample, linear_examples

_Key = QKeySequence.StandardKey


class Commands(QObject):
    """The window's actions. Those that hand a tuning out work only on the current answer."""

    done = Signal(str)
    """Carries a short notice of what was copied or saved."""

    def __init__(
        self, window: QMainWindow, session: Session, document: LoopDocument, folder: str
    ) -> None:
        super().__init__(window)
        self._window, self._session, self._document = window, session, document
        document.done.connect(self.done)
        self._help: HelpWindow | None = None
        self.folder = folder
        """The folder in which the last file was saved."""

        self.trends = Trends(window, session)

        bar = window.menuBar()
        menu = add_menu(bar, "&File")
        self.new = add_action(menu, "&New loop", "Start afresh", document.new, "Ctrl+N")
        self.open = add_action(menu, "&Open loop…", "Open a loop file", document.browse, "Ctrl+O")
        self.recent = add_menu(menu, "Open &recent")
        self._listed: tuple[str, ...] | None = None
        tip = "Save all of the work on this loop, with its trend"
        self.save = add_action(menu, "&Save loop", tip, document.save, "Ctrl+S")
        self.save_as = add_action(menu, "Save loop &as…", tip, document.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        tip = "Name the loop, and write notes for its reports"
        self.tag = add_action(menu, "Ta&g and notes…", tip, self._edit_tag, "Ctrl+G")
        tip = "Fit the plant to a recorded bump test"
        self.from_trend = add_action(menu, "From a &trend…", tip, self.trends.open, "Ctrl+T")
        menu.addSeparator()
        exports = add_menu(menu, "&Export")
        self.saves = {
            key: add_action(exports, row.text, row.tip, partial(self._ask_where, key), row.shortcut)
            for key, row in EXPORTS.items()
        }
        menu.addSeparator()
        add_action(menu, "&Quit", "Close the window", window.close, "Ctrl+Q")

        menu = add_menu(bar, "&Edit")
        self.undo = add_action(menu, "&Undo", "Take back the last change", session.undo, _Key.Undo)
        self.redo = add_action(menu, "&Redo", "Make it again", session.redo, _Key.Redo, "Ctrl+Y")
        menu.addSeparator()
        tip = "Copy all the settings, with any warnings"
        self.copy = add_action(menu, "&Copy tuning", tip, self._copy, "Ctrl+Shift+C", _Key.Copy)
        tip = "Keep this tuning as a faint curve, to compare others with"
        self.pin = add_action(menu, "&Pin tuning", tip, session.pin, "Ctrl+P")
        tip = "Forget the pinned tuning"
        self.unpin = add_action(menu, "U&npin", tip, session.unpin, "Ctrl+Shift+P")

        menu = self.examples_menu = add_menu(bar, "Exam&ples")
        self.examples = [
            self.add_example(f"&{n} {each.name}", each.description, partial(self._load, each))
            for n, each in enumerate(linear_examples(), 1)
        ]
        menu.addSeparator()
        tip = "Fit a model to a recorded bump test, and tune it"
        self.example_trend = self.add_example("Example &trend…", tip, self.trends.open_example)

        self.methods_menu = add_menu(bar, "&Methods")

        menu = add_menu(bar, "&Help")
        self.help = add_action(menu, "&Manual", "How to tune a loop", self.show_help, "F1")
        about = partial(messages.about, window)
        self.about = add_action(menu, "&About MOOTuning", "The version", about)

    def refresh(self) -> None:
        state = self._session.state
        for action in (self.copy, self.pin, *self.saves.values()):
            action.setEnabled(state.answer is not None)
        self.unpin.setEnabled(state.inputs.pinned is not None)
        self.undo.setEnabled(state.history.can_undo)
        self.redo.setEnabled(state.history.can_redo)
        if self._listed != self._document.recent:
            self._listed = self._document.recent
            self._list_recent(self._listed)

    def add_example(self, text: str, tip: str, load: Callable[[], object]) -> QAction:
        """Add an example. It first closes the open loop file, so as never to be saved over it."""
        return add_action(self.examples_menu, text, tip, partial(self._document.leave_file, load))

    def export(
        self,
        parent: QWidget,
        name: str,
        kind: str,
        suffix: str,
        content: Callable[[], str | bytes | None],
        tell: Callable[[str], object],
    ) -> None:
        """Ask where, and save what `content` then gives: None if the result has gone meanwhile."""

        def save(path: Path) -> None:
            try:
                if (data := content()) is None:
                    messages.warn(parent, "Nothing was saved: there is no result for these inputs.")
                    return
                write_whole(path, data)
            except InputError as error:
                messages.warn(parent, shown(error))
                return
            self.folder = str(path.parent)
            tell(f"Saved {path.name}.")

        stem = file_stem(f"{self._session.state.inputs.tag[:40]} {name}", name)
        ask_where(parent, self.folder or self._document.folder, stem, kind, suffix, save)

    def copy_settings(self, tuned: "reports.Tuned | None", tell: Callable[[str], object]) -> None:
        """Put a tuning's settings and warnings on the clipboard, and `tell` of it."""
        if tuned is not None:
            text = reports.settings_text(tuned, control, self._session.state.inputs.tag)
            QGuiApplication.clipboard().setText(text)
            tell("Copied to the clipboard.")

    def show_help(self, heading: str = "") -> None:
        self._help = self._help or HelpWindow(self._window)
        self._help.show()
        self._help.raise_()
        self._help.activateWindow()
        if heading:
            self._help.go_to(heading)

    def _list_recent(self, names: tuple[str, ...]) -> None:
        for action in self.recent.actions():  # one of them may be the caller
            self.recent.removeAction(action)
            action.deleteLater()
        for number, path in enumerate(map(Path, names), 1):
            text = f"&{number} " + f"{path.name}  ({path.parent.name})".replace("&", "&&")
            add_action(self.recent, text, plain_tip(str(path)), partial(self._document.open, path))
        self.recent.setEnabled(bool(names))

    def _edit_tag(self) -> None:
        TagDialog(self._window, self._session).open()

    def _copy(self) -> None:
        answer = self._session.state.answer
        self.copy_settings(answer.tuning if answer else None, self.done.emit)

    def _ask_where(self, key: str) -> None:
        row, state = EXPORTS[key], self._session.state

        def content() -> str | bytes | None:
            return row.content(state.answer, state.inputs) if state.answer else None

        self.export(self._window, row.file_name, row.kind, row.suffix, content, self.done.emit)

    def _load(self, example: LinearExample) -> None:
        self._session.set_inputs(self._session.state.inputs.with_example(example))


def add_menu(parent: QMenu | QMenuBar, title: str) -> QMenu:
    """Add a menu that shows its actions' tooltips."""
    menu = parent.addMenu(title)
    menu.setToolTipsVisible(True)
    return menu


def add_action(
    menu: QMenu, text: str, tip: str, run: Callable[[], object], *keys: str | _Key
) -> QAction:
    action = menu.addAction(text)
    action.setToolTip(tip)
    shortcuts: list[QKeySequence] = []
    for key in filter(None, keys):
        found = [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
        shortcuts += [sequence for sequence in found if sequence not in shortcuts]
    action.setShortcuts(shortcuts)
    action.triggered.connect(lambda: run())
    return action
