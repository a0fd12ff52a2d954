"""The loop as a file: opening, saving, what is unsaved, and the recent files."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from engine.model import InputError
from engine.workflow import LOOP_SUFFIX, FileStamp, LoopForm, first_form, open_form, save_form
from moot_gui.dialogs import messages
from moot_gui.dialogs.files import ask_where, ask_which, file_stem
from moot_gui.dialogs.messages import Then
from moot_gui.recovery import Recovery
from moot_gui.session import Session
from moot_gui.state.settings import MOST_RECENT
from moot_gui.terms import shown

_LONGEST_TITLE = 100
_KIND = "MOOTuning loop"
_RECOVERED = "This is unsaved work, recovered from a run that did not close. Save it to keep it."


class LoopDocument(QObject):
    """The open loop file. No method replaces unsaved work without asking."""

    changed = Signal()
    done = Signal(str)

    def __init__(
        self, window: QWidget, session: Session, recovery: Recovery, recent: tuple[str, ...]
    ) -> None:
        super().__init__(window)
        self._window, self._session, self._recovery = window, session, recovery
        self._place: FileStamp | None = None
        self.recent = recent[:MOST_RECENT]
        self._saved: LoopForm | None = _entered(session.state.inputs)
        self._note = ""

    @property
    def path(self) -> Path | None:
        return self._place.path if self._place else None

    @property
    def folder(self) -> str:
        """The folder of the last loop file."""
        return str(Path(self.recent[0]).parent) if self.recent else ""

    @property
    def modified(self) -> bool:
        return _entered(self._session.state.inputs) != self._saved

    @property
    def title(self) -> str:
        """The tag and the file's name."""
        tag = " ".join(self._session.state.inputs.tag[:_LONGEST_TITLE].split())
        names = (tag, self.path.name if self.path else "")
        return " – ".join(filter(None, names)) or "Untitled"

    @property
    def notes(self) -> tuple[str, ...]:
        return self._note, self._recovery.note

    def resume(self, last_file: str) -> None:
        """Go on from a crash, or else with the file that was open at the last close."""
        if found := self._recovery.take_over():
            inputs, self._place = found
            self._saved, self._note = None, _RECOVERED
            self._session.restart(inputs)
        elif last_file:
            try:
                place = FileStamp.of(Path(last_file))
                self._begin(open_form(place.path), place)
            except InputError as error:
                self._saved = None
                self._note = f"{shown(error)} These are the inputs as you left them."

    def protect(self) -> None:
        """Bring the copy for recovery up to date."""
        if self.modified:
            self._recovery.keep(self._session.state.inputs, self._place)
        else:
            self._recovery.discard()

    def new(self) -> None:
        self.when_safe(partial(self._begin, first_form(), None))

    def leave_file(self, then: Then) -> None:
        """Call `then` once the work is no longer that of a file."""

        def leave() -> None:
            self._begin(first_form(), None)
            then()

        if self._place:
            self.when_safe(leave)
        else:
            then()

    def browse(self) -> None:
        ask_which(self._window, self.folder, _KIND, [LOOP_SUFFIX], self.open)

    def open(self, path: Path) -> None:
        """Open a loop file, asking about unsaved work only if the file is sound.

        It is read again after the question, as the work may have been saved to it.
        """
        if self.modified and self._read(path) is None:
            return
        self.when_safe(partial(self._open_now, path.absolute()))

    def save(self, then: Then | None = None) -> None:
        if self._place is None:
            self.save_as(then)
        elif self._place.overwritten:
            messages.ask_to_replace(
                self._window,
                f"{self._place.path.name} has been changed by another window or program. "
                "Replacing it loses those changes.",
                partial(self._write, self._place.path, then),
                partial(self.save_as, then),
            )
        else:
            self._write(self._place.path, then)

    def save_as(self, then: Then | None = None) -> None:
        name = self.path.stem if self.path else file_stem(self._session.state.inputs.tag, "loop")
        write = partial(self._write, then=then)
        ask_where(self._window, self.folder, name, _KIND, LOOP_SUFFIX, write)

    def when_safe(self, then: Then) -> None:
        """Call `then` once the work is saved or given up, and not at all if it is neither."""
        if self.modified:
            messages.ask_to_save(self._window, self.title, partial(self.save, then), then)
        else:
            then()

    def _read(self, path: Path) -> LoopForm | None:
        try:
            return open_form(path)
        except InputError as error:
            messages.warn(self._window, f"{shown(error)}\n\nYour present work is unchanged.")
            return None

    def _open_now(self, path: Path) -> None:
        place = FileStamp.of(path)
        if inputs := self._read(path):
            self._begin(inputs, place)

    def _begin(self, inputs: LoopForm, place: FileStamp | None) -> None:
        self._session.restart(inputs)
        self._mark_saved(place)

    def _write(self, path: Path, then: Then | None) -> None:
        try:
            save_form(path, self._session.state.inputs)
        except InputError as error:
            advice = "The loop is not saved. Try Save loop as."
            messages.warn(self._window, f"{shown(error)}\n\n{advice}")
            return
        self._mark_saved(FileStamp.of(path))
        self.done.emit(f"Saved {path.name}.")
        if then:
            then()

    def _mark_saved(self, place: FileStamp | None) -> None:
        self._place, self._saved, self._note = place, _entered(self._session.state.inputs), ""
        if place:
            self.recent = tuple(dict.fromkeys((str(place.path), *self.recent)))[:MOST_RECENT]
        self._recovery.discard()
        self.changed.emit()


def _entered(inputs: LoopForm) -> LoopForm:
    """Return the inputs without the sliders while a pick, and not the user, moves them."""
    return replace(inputs, sliders={}) if inputs.pick else inputs
