"""Remake the pictures of the docs from the real window: `python -m docs.make_pictures [FOLDER]`.

It takes the steps of getting-started.md. It needs no display, and leaves the user's settings alone.
"""

import os
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from engine import list_blocks
from moot_gui import theme
from moot_gui.window import MainWindow

HERE = Path(__file__).parent
TREND = HERE.parent / "resources/examples/heat_exchanger.csv"
SIZE = 1366, 768
PATIENCE_SECONDS = 600  # the first start compiles the simulator


def wait_until(condition: Callable[[], object]) -> None:
    """Let the window work until the condition holds and its layout has come to rest."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("The window gave no answer.")
        QApplication.processEvents()
        time.sleep(0.01)
    QTest.qWait(200)


def save(widget: QWidget, path: Path) -> None:
    """Save a widget as a PNG file of 256 colours, with no text cursor or selection."""
    if focused := widget.window().focusWidget():
        focused.clearFocus()
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    counts = Counter(memoryview(image.constBits()).cast("I"))
    palette = [colour for colour, _ in counts.most_common(256)]
    image = image.convertToFormat(QImage.Format.Format_Indexed8, palette)
    if not image.save(str(path), quality=0):  # PNG loses nothing; 0 is the smallest file
        raise OSError(f"{path} cannot be written.")
    print(path)


def take_pictures(window: MainWindow, folder: Path) -> None:
    """Tune the example trend for a block, and save a picture at each step."""
    session = window.session

    def save_answer(widget: QWidget, name: str) -> None:
        wait_until(lambda: session.settled)
        if session.state.answer is None:
            raise RuntimeError(f"There is no tuning for {name}.")
        save(widget, folder / name)

    def save_tab(title: str, name: str) -> None:
        tab = window.tabs.open(title)
        wait_until(lambda: getattr(tab, "settled", True))
        save(window.tabs, folder / name)

    dialog = window.commands.trends.open()
    dialog.resize(*SIZE)
    dialog.open_source(TREND)
    wait_until(lambda: dialog.session.found)
    save(dialog, folder / "fit.png")
    dialog.accept()

    session.edit(tag="TIC-101", scan="1")
    save_answer(window, "priorities.png")

    save_tab("Trade-off", "trade-off.png")
    save_tab("Robustness", "robustness.png")
    window.tabs.open("Response")

    deltav = next(block for block in list_blocks() if block.name == "deltav")
    session.edit(block=deltav, pv_span="150", out_span="100")
    save_answer(window.tuning, "block.png")

    session.edit(current={"deltav": {"GAIN": "1", "RESET": "150"}})
    save_answer(window, "window.png")


def main(folder: Path) -> None:
    """Save every picture in `folder`."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as private:
        os.environ.update(QT_QPA_PLATFORM="offscreen", XDG_CONFIG_HOME=private)
        app = QApplication([])
        app.setStyle("Fusion")
        theme.apply(app, theme.LIGHT)
        window = MainWindow()  # with no settings file, it reads and writes none
        window.resize(*SIZE)
        window.show()
        try:
            take_pictures(window, folder)
        finally:
            window.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else HERE / "images")
