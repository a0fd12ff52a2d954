"""Rows, columns and grids of widgets, and the order in which the Tab key visits them."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QGridLayout,
    QLayout,
    QMainWindow,
    QScrollArea,
    QStackedWidget,
    QTabBar,
    QWidget,
)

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


def grid(on: QWidget | None = None, *, across: int = -1, down: int = -1) -> QGridLayout:
    """Make a grid with no margins, and this spacing between its columns and its rows."""
    layout = QGridLayout(on)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setHorizontalSpacing(across)
    layout.setVerticalSpacing(down)
    return layout


def add_row(layout: QGridLayout, number: int, *widgets: QWidget, start: int = 0) -> None:
    for place, widget in enumerate(widgets, start):
        layout.addWidget(widget, number, place)


def add_column(
    layout: QGridLayout, number: int, *widgets: QWidget, start: int = 0, stretch: int = 0
) -> None:
    layout.setColumnStretch(number, stretch)
    for place, widget in enumerate(widgets, start):
        layout.addWidget(widget, place, number)


def clear(layout: QLayout) -> None:
    """Delete a layout's widgets, and let no column of a grid stretch."""
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()
    if isinstance(layout, QGridLayout):
        for number in range(layout.columnCount()):
            layout.setColumnStretch(number, 0)


def holder(layout: QLayout) -> QWidget:
    """Return a plain widget that has this layout."""
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolled(content: QWidget, name: str = "") -> QScrollArea:
    """Let `content` scroll up and down. If it is given a name, the Tab key stops at it."""
    area = QScrollArea(widgetResizable=True)
    content.setObjectName("scrolled")
    area.setWidget(content)
    area.setAccessibleName(name)
    area.setFocusPolicy(Qt.FocusPolicy.TabFocus if name else Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return area


def tabs(tips: Mapping[str, str], tip: str, *pages: QWidget) -> tuple[QTabBar, QStackedWidget]:
    """Make a bar with a tab for each title in `tips`, and a stack of the pages that it turns."""
    bar, stack = QTabBar(drawBase=False), QStackedWidget()
    bar.setToolTip(tip)
    stack.setObjectName("page")
    for title, words in tips.items():
        bar.setTabToolTip(bar.addTab(title), words)
    for page in pages:
        stack.addWidget(page)
    if pages:
        bar.currentChanged.connect(stack.setCurrentIndex)
    return bar, stack


def lay_out_window(window: QMainWindow, steps: Sequence[Item], *right: Item) -> QScrollArea:
    """Put the cards of the inputs down the left of a window, and return their scrolling area."""
    cards = holder(column(*steps, spacing=8))
    side = scrolled(cards)
    side.setFixedWidth(max(340, cards.minimumSizeHint().width() + 16))
    window.setCentralWidget(whole := QWidget())
    row(side, (column(*right), 1), on=whole, margins=(8, 4, 8, 8), spacing=8)
    return side


def set_tab_order(*widgets: QWidget) -> None:
    for before, after in pairwise(widgets):
        QWidget.setTabOrder(before, after)
