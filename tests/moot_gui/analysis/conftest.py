import pytest
from PySide6.QtCore import Qt


class Analyst:
    """A user with one of the analysis tabs open."""

    def __init__(self, user):
        self.user, self.qtbot, self.session, self.state = user, user.qtbot, user.session, user.state

    def open(self, title):
        bar = self.user.window.tabs.bar
        index = [bar.tabText(n) for n in range(bar.count())].index(title)
        self.click(bar, bar.tabRect(index).center())
        return self.settle()

    def settle(self):
        tab = self.user.window.tabs.current
        self.qtbot.waitUntil(lambda: getattr(tab, "settled", self.session.settled), timeout=60_000)
        tab.repaint()
        return tab

    def click(self, widget, place):
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, pos=place)

    def click_mark(self, view, name):
        mark = next(mark for mark in view.marks if name in (mark.name, mark.label))
        self.click(view, view.place_of_mark(mark).toPoint())

    def view(self, name):
        self.user.click(self.user.window.tabs.current.views.buttons[name])
        return self.settle()

    def click_point(self, view, index, frame=0):
        """The index of the point that was hit: in a crowd it may be a neighbour."""
        with self.qtbot.waitSignal(view.picked, timeout=100) as signal:
            self.click(view, view.place_of(index, frame))
        (hit,) = signal.args
        assert (view.place_of(hit, frame) - view.place_of(index, frame)).manhattanLength() <= 2
        self.settle()
        return hit

    def assert_took(self, front, index, view):
        """The tuning, its figures, its curves, the sliders and the ring are the point's."""
        user, tuning = self.user, self.user.tuning
        for name in front.names:
            cost = front.costs[index, ("Jdi", "Jdo", "Jr").index(name)]
            assert tuning.costs[name] == pytest.approx(cost, rel=2e-3)
            assert user.slider(name).value() == round(100 * self.state.inputs.sliders[name])
        (ring,) = (mark for mark in view.marks if mark.name == "New tuning")
        assert not ring.faded
        assert (view.place_of_mark(ring).toPoint() - view.place_of(index)).manhattanLength() <= 4
        if not self.state.answer.tuning.sheet:
            assert float(user.shown("Kp")) == pytest.approx(front.pids[index, 0], rel=0.02)
        tabs = user.window.tabs
        title = tabs.bar.tabText(tabs.bar.currentIndex())
        assert self.open("Response").figure.curves is self.state.answer.curves
        self.open(title)


@pytest.fixture
def analyst(user):
    return Analyst(user)
