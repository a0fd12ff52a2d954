import subprocess
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit

from moot_gui import theme
from moot_gui.plots.canvas import Canvas

TITLES = ("Trade-off", "Robustness", "Compare")
_OPEN_BEFORE_THE_ENGINE = """
import sys
from PySide6.QtWidgets import QApplication
from moot_gui.window import MainWindow
app, window = QApplication([]), MainWindow()
assert not any(name.startswith("moot_gui.analysis") for name in sys.modules)
for title in sys.argv[1:]:
    tab = window.tabs.open(title)
    tab.grab()
    assert not tab.settled
assert "Waiting" in tab.front.message
assert not {"numba", "scipy"} & set(sys.modules)
"""


@pytest.mark.slow
def test_tabs_are_imported_late_and_wait_for_the_engine():
    subprocess.run([sys.executable, "-c", _OPEN_BEFORE_THE_ENGINE, *TITLES], check=True)


@pytest.mark.slow
@pytest.mark.parametrize("title", TITLES)
def test_a_tab_takes_any_page_and_works_from_the_keyboard(analyst, title):
    fields = ("method", "pair", "norm", "others", "lags", "unknown")
    junk = dict.fromkeys(fields, "<b>\n{0}")
    analyst.session.edit(pages=dict.fromkeys(("tradeoff", "robustness", "compare"), junk))
    analyst.user.press(f"Ctrl+{TITLES.index(title) + 2}")
    tab, window = analyst.settle(), analyst.user.window
    figures = [figure for figure in tab.findChildren(Canvas) if figure.isVisible()]
    assert [bool(f.frames) and not f.outdated for f in figures] == [True] * max(len(figures), 1)
    assert window.minimumSizeHint().width() <= 1340

    kinds = (QAbstractButton, QComboBox, QLineEdit, Canvas)
    controls = {c for part in (tab, tab.tools) for kind in kinds for c in part.findChildren(kind)}
    controls = {c for c in controls if c.isVisible() and c.isEnabled()}
    assert all(control.toolTip() for control in controls)
    window.tabs.bar.setFocus()
    for _ in range(len(controls) + 1):
        analyst.qtbot.keyClick(window.focusWidget(), Qt.Key.Key_Tab)
        controls.discard(window.focusWidget())
    assert not controls


def test_figures_follow_the_theme(analyst):
    figure, app = analyst.open("Trade-off").front, QApplication.instance()
    try:
        theme.apply(app, theme.DARK)
        assert figure.grab().toImage().pixelColor(4, 40).name() == theme.DARK.card
    finally:
        theme.apply(app, theme.LIGHT)
