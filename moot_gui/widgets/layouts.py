"""Rows and columns of widgets, and the order in which the Tab key visits them."""

from itertools import pairwise

from PySide6.QtWidgets import QBoxLayout, QLayout, QWidget

STRETCH = None
Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | int | None
"""A widget or a layout, alone or with its stretch factor; a gap in pixels; or `STRETCH`."""
Margins = tuple[int, int, int, int]
"""The left, top, right and bottom margins."""


def row(
    *items: Item, on: QWidget | None = None, margins: Margins = (0, 0, 0, 0), spacing: int = -1
) -> QBoxLayout:
    """Lay the items out from left to right, as the layout of the widget `on` if that is given."""
    layout = QBoxLayout(QBoxLayout.Direction.LeftToRight, on)
    layout.setContentsMargins(*margins)
    layout.setSpacing(spacing)
    return add(layout, *items)


def column(
    *items: Item, on: QWidget | None = None, margins: Margins = (0, 0, 0, 0), spacing: int = -1
) -> QBoxLayout:
    """Lay the items out from top to bottom, as the layout of the widget `on` if that is given."""
    layout = row(on=on, margins=margins, spacing=spacing)
    layout.setDirection(QBoxLayout.Direction.TopToBottom)
    return add(layout, *items)


def add(layout: QBoxLayout, *items: Item) -> QBoxLayout:
    """Add the items at the end of a row or a column, and return it."""
    for item in items:
        part, stretch = item if isinstance(item, tuple) else (item, 0)
        if isinstance(part, QWidget):
            layout.addWidget(part, stretch)
        elif isinstance(part, QLayout):
            layout.addLayout(part, stretch)
        elif part is STRETCH:
            layout.addStretch()
        else:
            layout.addSpacing(part)
    return layout


def set_tab_order(*widgets: QWidget) -> None:
    for before, after in pairwise(widgets):
        QWidget.setTabOrder(before, after)
