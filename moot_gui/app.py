"""`moot-gui`: the entry point. Qt is imported late, so that its absence can be explained."""

import argparse
import os
import signal
import sys
from pathlib import Path

from engine.model import __version__
from engine.startup import run_compiler_if_asked
from moot_gui.display import open_application

_STOP_SECONDS = 1.0


def main(argv: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if argv is None else argv
    if run_compiler_if_asked(arguments):
        return 0
    parser = argparse.ArgumentParser("moot-gui", description="Open the MOOTuning window.")
    parser.add_argument("file", nargs="?", type=Path, help="a loop file or a trend to open")
    parser.add_argument("--version", action="version", version=f"MOOTuning {__version__}")
    purpose = "open the window, tune and draw, then exit with status 0 or say what failed"
    parser.add_argument("--self-test", action="store_true", help=purpose)
    options = parser.parse_args(arguments)
    app = open_application()

    from PySide6.QtCore import QTimer

    from moot_gui import errors, self_test, theme
    from moot_gui.recovery import Recovery
    from moot_gui.state.settings import SettingsFile
    from moot_gui.tasks.task import Task
    from moot_gui.window import MainWindow

    theme.follow_system(app)
    if options.self_test:
        window = MainWindow()
        status = self_test.run(window)
    else:
        window = MainWindow(SettingsFile.for_user(), Recovery.for_user())
        reporter = errors.ErrorReporter(window, errors.open_log())
        reporter.install()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: QTimer.singleShot(0, lambda: app.exit(0)))
        heartbeat = QTimer(window)  # Python sees a signal only while it is running
        heartbeat.timeout.connect(lambda: None)
        heartbeat.start(300)
        window.show()
        if options.file:
            window.open_file(options.file)
        status = app.exec()
        window.shut_down()

    if not all(task.wait(_STOP_SECONDS) for task in window.findChildren(Task)):
        # The engine cannot be interrupted, and shutting Python down under it is not safe.
        os._exit(status)
    return status
