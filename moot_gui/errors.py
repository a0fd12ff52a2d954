"""Unexpected errors: a log, a dialog, and the inputs saved."""

import logging
import platform
import sys
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path

import platformdirs

from engine.model import __version__
from moot_gui.dialogs import messages
from moot_gui.state.settings import APP_NAME
from moot_gui.window import MainWindow

_LOG_BYTES = 500_000
_NO_LOG = "No log can be written."

_log = logging.getLogger("moot_gui")


def open_log() -> Path | None:
    """Send the window's log to the user's log folder, if that can be written."""
    try:
        path = platformdirs.user_log_path(APP_NAME, appauthor=False) / "mootuning.log"
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(path, maxBytes=_LOG_BYTES, backupCount=1, encoding="utf-8")
    except (OSError, RuntimeError):
        return None
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    _log.addHandler(handler)
    return path


class ErrorReporter:
    """Reports each error in the log, and shows one dialog at a time."""

    def __init__(self, window: MainWindow, log_path: Path | None) -> None:
        self._window, self._log_path = window, log_path
        self._showing = False

    def install(self) -> None:
        sys.excepthook = lambda _kind, error, _trace: self.report(error)

    def report(self, error: BaseException) -> None:
        setting = f"MOOTuning {__version__}, Python {platform.python_version()}, {sys.platform}"
        context = f"{setting}\n{self._window.session.state.inputs}"
        _log.error("Unexpected error in %s", context, exc_info=error)
        if self._showing:
            return
        self._showing = True
        where = f"The details are in {self._log_path}." if self._log_path else _NO_LOG
        box = messages.warn(
            self._window,
            f"MOOTuning met an unexpected error. Your inputs are kept, and you can go on.\n\n"
            f"{type(error).__name__}: {error}\n\n{where}",
            f"{context}\n\n{''.join(traceback.format_exception(error))}",
        )
        box.finished.connect(self._on_dismissed)
        self._window.save_settings()

    def _on_dismissed(self) -> None:
        self._showing = False
