"""A copy of unsaved work, from which it is brought back after a crash."""

import contextlib
import secrets
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QLockFile

from engine.model import InputError
from engine.workflow import FileStamp, KeptTrend, LoopForm, open_form, read_loop_file, save_form
from moot_gui.state.settings import config_path
from moot_gui.terms import shown


class Recovery:
    """One window's copy. It is locked, so a copy whose lock is free has lost its window.

    A trend is written apart and once, so that a long one does not slow every edit.
    No fault in the folder is ever raised.
    """

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._name = secrets.token_hex(8)
        self._lock: QLockFile | None = None
        self._kept: tuple[LoopForm, FileStamp | None] | None = None
        self._trend: tuple[KeptTrend, str] | None = None
        self.note = ""
        """What went wrong, in words."""

    @classmethod
    def for_user(cls) -> "Recovery":
        return cls(config_path("recovery"))

    def take_over(self) -> tuple[LoopForm, FileStamp | None] | None:
        """Return the newest work that no window holds, and the loop file that it belongs to."""
        copies: list[Path] = []
        with contextlib.suppress(OSError):
            found = self._folder.glob("*.work") if self._folder else ()
            copies = sorted(found, key=lambda path: -path.stat().st_mtime)
        for copy in copies:
            if not (lock := _locked(copy)):
                continue
            try:
                inputs, content = read_loop_file(copy)
                if name := Path(str(content.get("trend_file", ""))).name:
                    inputs = replace(inputs, trend=open_form(copy.with_name(name)).trend)
            except InputError as error:
                with contextlib.suppress(OSError):  # its window may just have removed it
                    kept = copy.rename(copy.with_suffix(".damaged"))
                    fault = f"Unsaved work was not recovered. {shown(error)}"
                    self.note = f"{fault} It is kept as {kept.name}."
                lock.unlock()
                continue
            self._name, self._lock = copy.stem, lock
            self._trend = (inputs.trend, name) if inputs.trend else None
            file, stamp = (str(content.get(key, "")) for key in ("file", "stamp"))
            self._kept = inputs, FileStamp(Path(file), stamp) if file else None
            return self._kept
        return None

    def keep(self, inputs: LoopForm, file: FileStamp | None) -> None:
        if self._folder is None or self._kept == (inputs, file):
            return
        copy, trend = self._folder / f"{self._name}.work", inputs.trend
        fault = f"{self._folder} cannot be written, so unsaved work would not survive a crash."
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            self._lock = self._lock or _locked(copy)
            if trend and not (self._trend and self._trend[0] is trend):
                name = f"{self._name}.{secrets.token_hex(4)}.trend"
                save_form(self._folder / name, LoopForm(trend=trend))
                self._trend = trend, name
            self._trend = self._trend if trend else None
            name = self._trend[1] if self._trend else ""
            belongs = {"file": str(file.path), "stamp": file.stamp} if file else {}
            save_form(copy, replace(inputs, trend=None), trend_file=name, **belongs)
        except (OSError, InputError):
            self.note = fault
            return
        self._kept, self.note = (inputs, file), self.note.removesuffix(fault)
        self._remove("*.trend", spare=name)

    def discard(self) -> None:
        if self._lock or self._kept:
            self._remove("work")
            self._remove("*.trend")
        self._kept = self._trend = None
        self.release()

    def release(self) -> None:
        """Leave the copy, if there is one, for the next start."""
        if self._lock:
            self._lock.unlock()
        self._lock = None

    def _remove(self, pattern: str, spare: str = "") -> None:
        with contextlib.suppress(OSError):
            for path in self._folder.glob(f"{self._name}.{pattern}") if self._folder else ():
                if path.name != spare:
                    path.unlink()


def _locked(copy: Path) -> QLockFile | None:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process is gone
    return lock if lock.tryLock(0) else None
