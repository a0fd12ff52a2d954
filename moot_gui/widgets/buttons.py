"""Push buttons, each of which has a tooltip."""

from collections.abc import Callable

from PySide6.QtWidgets import QPushButton


def button(text: str, tip: str, clicked: Callable[[], object]) -> QPushButton:
    """Make a button that calls `clicked`."""
    made = QPushButton(text)
    made.setToolTip(tip)
    made.clicked.connect(lambda: clicked())
    return made
