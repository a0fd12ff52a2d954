"""Asking which file to open, and where to save."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QFileInfo, QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from moot_gui.dialogs import messages


def ask_where(
    parent: QWidget, folder: str, name: str, kind: str, suffix: str, save: Callable[[Path], object]
) -> None:
    """Call `save` with the chosen path, which ends in `suffix` even if a tag put a dot in it."""

    def take(chosen: str) -> None:
        path = Path(chosen).absolute()
        if path.suffix.lower() == f".{suffix}":
            save(path)
        elif QFileInfo.exists(str(path := path.with_name(f"{path.name}.{suffix}"))):
            messages.ask_to_replace(parent, f"{path.name} already exists.", partial(save, path))
        else:
            save(path)

    dialog = _dialog(parent, "Save", folder, f"{kind} (*.{suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)  # which Qt adds before it asks about replacing a file
    dialog.selectFile(f"{name}.{suffix}")
    dialog.fileSelected.connect(take)
    dialog.open()


def ask_which(
    parent: QWidget, folder: str, kind: str, suffixes: Sequence[str], take: Callable[[Path], object]
) -> None:
    """Call `take` with the existing file that is chosen."""
    patterns = " ".join(f"*.{suffix}" for suffix in suffixes)
    dialog = _dialog(parent, "Open", folder, f"{kind} ({patterns});;All files (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.fileSelected.connect(lambda chosen: take(Path(chosen)))
    dialog.open()


def file_stem(words: str, otherwise: str) -> str:
    """Return a name for a file, with nothing in it that a system could take for a path."""
    return re.sub(r"[^\w-]+", "-", words)[:60].strip("-") or otherwise


def _dialog(parent: QWidget, title: str, folder: str, filters: str) -> QFileDialog:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    start = next((f for f in (folder, documents) if f and QFileInfo(f).isDir()), str(Path()))
    dialog = QFileDialog(parent, title, start, filters)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return dialog
