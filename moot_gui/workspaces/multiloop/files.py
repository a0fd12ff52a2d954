"""Opening and saving the matrix file, and going back to the example."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QBoxLayout, QPushButton

from engine.methods.multiloop import MatrixFile, read_matrix
from engine.model import InputError
from moot_gui.commands import add_action
from moot_gui.dialogs import messages
from moot_gui.dialogs.files import ask_which
from moot_gui.terms import shown
from moot_gui.widgets.buttons import button
from moot_gui.workspaces.frame import Workspace
from moot_gui.workspaces.multiloop.page import EXAMPLE, matrix_texts, read_grid, unit_of

_KIND = "Transfer matrix"


class MatrixFiles:
    """The three actions on the matrix, each in the File menu and as a button in `row`."""

    def __init__(self, workspace: Workspace[Any, Any], row: QBoxLayout) -> None:
        self._workspace = workspace
        menu, first = workspace.file_menu, workspace.export_menu.menuAction()
        self.buttons: dict[str, QPushButton] = {}
        example = partial(self._replace, EXAMPLE)
        for text, item, tip, act in (
            ("Open…", "Open &matrix…", "Read a matrix file", self._ask_which),
            ("Save…", "Save matri&x…", "Save the matrix alone, as a file", self._ask_where),
            ("Example", "&Wood-Berry column", "Wood and Berry's distillation column", example),
        ):
            menu.insertAction(first, add_action(menu, item, tip, act))
            made = self.buttons[text.rstrip("…")] = button(text, f"{tip}.", act)
            row.addWidget(made)

    def open(self, path: Path) -> None:
        try:
            given = read_matrix(path)
        except InputError as error:
            messages.warn(self._workspace, shown(error))
            return
        self._workspace.commands.folder = str(path.parent)
        self._replace(matrix_texts(given))
        if notes := (*given.notes, *given.matrix.notes):
            messages.warn(self._workspace, "\n".join(map(shown, notes)))

    def _replace(self, texts: dict[str, str]) -> None:
        """Take another matrix, and clear the spans and the scan time of the one that goes."""
        own = (name for name in self._workspace.page if "span" in name or name == "scan")
        self._workspace.edit(**dict.fromkeys(own, "") | texts)

    def _ask_which(self) -> None:
        ask_which(self._workspace, self._workspace.commands.folder, _KIND, ["json"], self.open)

    def _ask_where(self) -> None:
        workspace = self._workspace
        try:
            text = MatrixFile(read_grid(workspace.page, []), unit_of(workspace.page)).text()
        except InputError as error:
            messages.warn(workspace, f"The matrix cannot be saved. {shown(error)}")
            return
        tell = workspace.card.show_notice
        workspace.commands.export(workspace, "matrix", _KIND, "json", lambda: text, tell)
