"""Starting Qt, or saying in plain words why it cannot start. Importing this needs no Qt."""

import ctypes
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_APT = (
    "libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-keysyms1 libxcb-shape0"
)
_DNF = (
    "mesa-libEGL mesa-libGL glib2 dbus-libs fontconfig libxkbcommon-x11 xcb-util-cursor "
    "xcb-util-wm xcb-util-keysyms"
)
_INSTEAD = "The command line needs no window: see moot --help."


def library_advice(reason: object) -> str:
    if sys.platform == "linux" and not isinstance(reason, ModuleNotFoundError):
        remedy = (
            "Install the system libraries that Qt needs.\n"
            f"  Debian, Ubuntu:   sudo apt install {_APT}\n"
            f"  Fedora, Red Hat:  sudo dnf install {_DNF}"
        )
    elif getattr(sys, "frozen", False):
        remedy = "Unpack the archive again, and keep its folder whole."
    else:
        remedy = "Install it again: python -m pip install --force-reinstall PySide6-Essentials"
    return f"Qt could not be loaded: {reason}\n{remedy}"


def _platform_advice(plugins: Path, said: list[str]) -> str:
    """Explain why Qt found no way to open a window."""
    asked = os.environ.get("QT_QPA_PLATFORM", "")
    if sys.platform != "linux" or (asked and not asked.startswith(("xcb", "wayland"))):
        hint = f"Unset QT_QPA_PLATFORM, which is {asked!r}. " if asked else ""
        return f"{hint}Qt said: {' '.join(said)}"
    display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    remedy = "Start it from a desktop session, or connect with ssh -X."
    if not display:
        return f"There is no display (DISPLAY and WAYLAND_DISPLAY are not set).\n{remedy}"
    try:
        ctypes.CDLL(str(plugins / "platforms" / "libqxcb.so"))
    except OSError as error:
        return library_advice(error)
    return f"The display {display} does not answer or refuses the connection.\n{remedy}"


def _give_up(advice: str) -> NoReturn:
    print(f"MOOTuning cannot open its window. {advice}\n{_INSTEAD}", file=sys.stderr, flush=True)
    # Qt aborts the process if its message handler returns, and no exception gets through it.
    os._exit(1)


def open_application() -> "QApplication":
    """Start Qt. If that cannot be done, say what to do and end the process with status 1."""
    try:
        from PySide6.QtCore import QLibraryInfo, QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        _give_up(library_advice(error))

    plugins = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath))
    said: list[str] = []

    def listen(kind: QtMsgType, _context: object, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            _give_up(_platform_advice(plugins, said or [message]))
        said.append(message)

    qInstallMessageHandler(listen)
    app = QApplication(sys.argv[:1])
    qInstallMessageHandler(None)
    for message in said:
        print(message, file=sys.stderr)
    app.setApplicationName("MOOTuning")
    app.setDesktopFileName("mootuning")
    return app
