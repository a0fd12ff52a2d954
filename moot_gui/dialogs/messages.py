"""Message boxes. Their text is never read as markup, and none of them blocks its caller."""

from collections.abc import Callable

from PySide6.QtCore import Qt, qVersion
from PySide6.QtWidgets import QMessageBox, QWidget

from engine.model import __version__

Button = QMessageBox.StandardButton
Then = Callable[[], object]


def warn(parent: QWidget | None, text: str, details: str = "") -> QMessageBox:
    box = _box(parent, QMessageBox.Icon.Warning, text)
    box.setDetailedText(details)
    box.open()
    return box


def ask_to_save(parent: QWidget, name: str, save: Then, discard: Then) -> None:
    box = _box(parent, QMessageBox.Icon.Question, f"{name} has changes that are not saved.")
    box.setStandardButtons(Button.Save | Button.Discard | Button.Cancel)
    box.setDefaultButton(Button.Save)
    box.button(Button.Discard).setText("&Don't save")
    follow = {Button.Save.value: save, Button.Discard.value: discard}
    box.finished.connect(lambda chosen: follow.get(chosen, lambda: None)())
    box.open()


def ask_to_replace(parent: QWidget, text: str, replace: Then, save_as: Then | None = None) -> None:
    box = _box(parent, QMessageBox.Icon.Warning, text)
    box.setStandardButtons(Button.Yes | Button.Cancel)
    box.button(Button.Yes).setText("&Replace it")
    follow = {Button.Yes.value: replace}
    if save_as:
        box.addButton(Button.Save).setText("Save &as…")
        follow[Button.Save.value] = save_as
    box.setDefaultButton(Button.Save if save_as else Button.Cancel)
    box.finished.connect(lambda chosen: follow.get(chosen, lambda: None)())
    box.open()


def about(parent: QWidget) -> None:
    text = (
        f"MOOTuning {__version__}\n\nOptimal PI and PID tunings that hold a robustness limit.\n"
        f"Built with Qt {qVersion()}, pyqtgraph, NumPy, SciPy and numba."
    )
    box = _box(parent, QMessageBox.Icon.NoIcon, text)
    box.setIconPixmap(parent.windowIcon().pixmap(64))
    box.open()


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "MOOTuning", text, Button.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box
