import itertools

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRectF, Qt

from moot_gui.plots.frame import Axis, PlotArea
from moot_gui.plots.front_view import FrontView
from moot_gui.plots.level_diagrams import LevelDiagrams
from moot_gui.plots.marks import Mark
from moot_gui.state.scales import AxisRange


def shown(qtbot, view):
    qtbot.addWidget(view)
    view.resize(900, 400)
    view.show()
    view.grab()
    return view


@pytest.mark.parametrize("count", [1, 7, 21])
def test_every_level_diagram_fits_and_picks_the_same_row(qtbot, count):
    rng, view, picks = np.random.default_rng(count), shown(qtbot, LevelDiagrams()), []
    table = rng.normal(size=(12, count)) * 10.0 ** rng.integers(-9, 9, count)
    view.set_points(np.c_[table, np.arange(12)], [*(f"J{n}" for n in range(count)), "norm"], str)
    view.picked.connect(picks.append)
    for frame in range(count):
        qtbot.mouseClick(view, Qt.MouseButton.LeftButton, pos=view.place_of(5, frame))
    assert picks == [5] * count
    boxes = [frame.box for frame in view.frames]
    assert all(QRectF(view.rect()).contains(box) and box.height() > 60 for box in boxes)
    assert not any(one.intersects(other) for one, other in itertools.combinations(boxes, 2))


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("values", [[], [3.0], [3.0, 3.0], [1e-20, 1e20]])
def test_a_front_of_few_points_with_odd_marks(qtbot, values, log):
    view, picks = shown(qtbot, FrontView(log=log)), []
    view.picked.connect(picks.append)
    view.set_points(np.c_[values, values], ["x", "y"], str)
    view.set_marks([Mark("far", (np.inf, 1), label="far"), Mark("lost", (np.nan, 1), text="?")])
    view.grab()
    qtbot.mouseClick(view, Qt.MouseButton.LeftButton, pos=QPoint(1, 1))
    for key in (Qt.Key.Key_Home, Qt.Key.Key_Return):
        qtbot.keyClick(view, key)
    assert picks == [0] * bool(values)


def test_a_thinned_curve_stays_within_a_pixel():
    unit, angle = Axis("", AxisRange(-1, 1)), np.linspace(0, 30, 5000)
    frame = PlotArea(QRectF(0, 0, 300, 300), unit, unit)
    x, y = angle / 15 * np.cos(angle), angle / 15 * np.sin(angle)
    path = frame.path(x, y)
    kept = np.array([complex(e.x, e.y) for e in map(path.elementAt, range(path.elementCount()))])
    true = (frame.pixels(x, y) @ (1, 1j))[np.maximum(abs(x), abs(y)) < 1, None]
    along = np.clip(((true - kept[:-1]) / np.diff(kept)).real, 0, 1)
    assert abs(kept[:-1] + along * np.diff(kept) - true).min(axis=1).max() < 1
    assert len(kept) < 300
