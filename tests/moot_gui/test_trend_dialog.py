"""The trend dialog, worked with keys and clicks."""

import threading

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel

from engine.workflow.analysis import fit as fitting
from moot_gui import theme
from moot_gui.terms import shown
from moot_gui.trend.dialog import TrendDialog
from tests.engine.identify.example import PATH, PLANT

LEFT = Qt.MouseButton.LeftButton
ROWS = [line.split(",") for line in PATH.read_text().splitlines()[1:]]


class Engineer:
    def __init__(self, qtbot, dialog):
        self.qtbot, self.dialog, self.session, self.taken = qtbot, dialog, dialog.session, []
        dialog.chosen.connect(self.taken.append)

    def settle(self):
        self.qtbot.waitUntil(lambda: not self.session.task.busy, timeout=60_000)
        return self.session.found

    def click(self, button):
        self.qtbot.mouseClick(button, LEFT, pos=QPointF(8, button.height() / 2).toPoint())

    def type(self, field, text):
        field.selectAll()
        self.qtbot.keyClicks(field, text)

    def pick(self, box, text):
        assert box.findText(text) >= 0
        box.setCurrentIndex(box.findText(text))
        box.activated.emit(box.currentIndex())

    def drag(self, *times):
        """Press at the first time and move through the others. The button stays down."""
        figure = self.dialog.range.figure
        figure.grab()
        plot, view = figure.plots["measurement"], figure.viewport()
        places = [figure.mapFromScene(plot.mapViewToScene(QPointF(t, 72))) for t in times]
        self.qtbot.mouseMove(view, places[0])
        self.qtbot.mousePress(view, LEFT, pos=places[0])
        for place in places[1:]:
            self.qtbot.wait(30)  # pyqtgraph drops moves that come faster than a hand's
            self.qtbot.mouseMove(view, place)
        return places[-1]

    def sees(self, words):
        labels = self.dialog.findChildren(QLabel)
        return any(words in label.text() for label in labels if label.isVisible())

    def can_accept(self):
        self.dialog.accept()
        assert self.dialog.use_button.isEnabled() == bool(self.taken)
        return bool(self.taken)


@pytest.fixture
def me(qtbot, qapp):
    if not qapp.styleSheet():
        theme.follow_system(qapp)
    dialog = TrendDialog(None)
    qtbot.addWidget(dialog)
    dialog.resize(1280, 690)
    with qtbot.waitActive(dialog):
        dialog.show()
    yield Engineer(qtbot, dialog)
    dialog.session.task.stop()
    qtbot.waitUntil(lambda: not dialog.session.task.running, timeout=60_000)


@pytest.fixture
def example(me):
    me.click(me.dialog.example_button)
    me.settle()
    return me


@pytest.fixture
def held(monkeypatch):
    """Keeps each fit reporting its progress until `held.set()`. `held.ends` lists the ranges."""
    gate, real = threading.Event(), fitting._fit
    gate.ends = []

    def fit(job, trend, progress):
        gate.ends.append(job.end)
        while not gate.wait(0.005):
            progress(0.5)
        return real(job, trend, progress)

    monkeypatch.setattr(fitting, "_fit", fit)
    yield gate
    gate.set()


def test_the_example_is_drawn_and_handed_over(example):
    figure = example.dialog.range.figure
    drawn = {name for name, curve in figure.curves.items() if len(curve.getData()[0])}
    models = {"first-order", "second-order", "integrating"}
    assert drawn == {"measurement", "output", "residual"} | models
    assert example.sees(f"{example.session.found.fit_percent:.1f} %")
    example.click(example.dialog.use_button)
    assert example.taken[0].plant.to_dict() == pytest.approx(PLANT.to_dict(), rel=0.03)
    assert not example.dialog.isVisible()


def test_it_fits_a_small_screen(example):
    least = example.dialog.minimumSizeHint()
    assert least.width() <= 1346
    assert least.height() <= 700


def test_another_model_brings_its_own_residual_and_warnings(example):
    residual = example.dialog.range.figure.curves["residual"]
    before = residual.getData()[1].std()
    example.click(example.dialog.models.buttons["first-order"])
    assert residual.getData()[1].std() > 2 * before
    assert example.sees("fits much better")
    assert example.can_accept()
    assert example.taken[0].model == "first-order"


@pytest.mark.slow
def test_123c(example):
    example.click(example.dialog.models.buttons["integrating"])
    example.click(example.dialog.models.methods.buttons["123c"])
    assert (example.settle().method, example.session.found.model) == ("123c", "second-order")
    assert example.dialog.models.buttons["double-pole"].isVisible()
    assert not example.dialog.models.buttons["integrating"].isVisible()


@pytest.mark.slow
def test_a_typed_range_moves_the_shading_and_can_be_zoomed(example):
    card = example.dialog.range
    example.type(card.fields["start"], "500")
    example.type(card.fields["end"], "1200,0")
    assert list(example.settle().time[[0, -1]]) == [500, 1200]
    assert card.figure.regions[0].getRegion() == (500, 1200)
    example.click(card.zoom_button)
    example.settle()
    assert card.figure.plots["output"].viewRange()[0] == pytest.approx([430, 1270], abs=20)
    example.click(card.whole_button)
    assert len(example.settle().time) == len(ROWS)


@pytest.mark.slow
def test_dragging_an_edge_sets_the_range(example, qtbot):
    place = example.drag(1800, 1500, 1000)
    qtbot.mouseRelease(example.dialog.range.figure.viewport(), LEFT, pos=place)
    assert float(example.dialog.range.fields["end"].text()) == pytest.approx(1000, abs=10)
    assert example.settle().time[-1] == pytest.approx(1000, abs=10)


@pytest.mark.slow
def test_a_zoomed_axis_holds_still_until_the_edge_is_let_go(example, qtbot):
    example.session.edit(start="500", end="1200", zoomed=True)
    example.settle()
    figure = example.dialog.range.figure
    plot = figure.plots["measurement"]
    shown = plot.viewRange()[0]
    place = example.drag(1200, 1100, 1000)
    example.settle()
    assert plot.viewRange()[0] == shown
    qtbot.mouseRelease(figure.viewport(), LEFT, pos=place)
    assert plot.viewRange()[0] == pytest.approx([450, 1050], abs=20)


def test_a_bad_field_is_marked_and_nothing_can_be_taken(example):
    field = example.dialog.range.fields["start"]
    example.type(field, "soon")
    assert "must be a number" in field.error
    assert example.sees(field.error)
    assert not example.can_accept()


@pytest.mark.slow
def test_a_refusal_leaves_the_data_in_sight(example):
    example.type(example.dialog.range.fields["start"], "1300")
    example.settle()
    assert example.sees("does not move in this time range")
    assert example.dialog.range.figure.isVisible()
    assert not example.can_accept()


@pytest.mark.slow
def test_the_latest_request_wins_and_a_stale_model_cannot_be_taken(example, held, qtbot):
    end = example.dialog.range.fields["end"]
    example.type(end, "900")
    assert not example.can_accept()
    qtbot.waitUntil(lambda: held.ends == [900])
    example.type(end, "1100")
    qtbot.waitUntil(lambda: held.ends == [900, 1100])
    assert not example.can_accept()
    held.set()
    assert example.settle().time[-1] == 1100


def test_progress_stop_and_start_again(me, held, qtbot):
    me.dialog.open_example()
    qtbot.waitUntil(lambda: me.dialog.progress.value() == 500 and me.sees("Fitting"))
    me.click(me.dialog.stop_button)
    qtbot.waitUntil(lambda: not me.session.task.running)
    assert me.sees("Stopped")
    assert not me.can_accept()
    held.set()
    me.click(me.dialog.resume_button)
    assert me.settle().model == "second-order"


def test_closing_cancels(me, held, qtbot):
    me.dialog.open_example()
    qtbot.waitUntil(lambda: bool(held.ends))
    qtbot.keyClick(me.dialog, Qt.Key.Key_Escape)
    qtbot.waitUntil(lambda: not me.session.task.running)
    assert me.taken == []


@pytest.mark.slow
def test_pasted_rows_with_no_times_ask_for_a_sample_time(me, qtbot):
    QApplication.clipboard().setText("OP\tPV\n" + "".join(f"{u}\t{y}\n" for _, u, y in ROWS))
    qtbot.keySequence(me.dialog.open_button, "Ctrl+V")
    assert me.settle() is None
    assert me.sees("“Sample time”")
    me.type(me.dialog.data.fields["sample_time"], "2")
    assert me.settle().plant.to_dict()["T"] == pytest.approx(PLANT.T, rel=0.03)


def test_the_output_before_a_step_at_the_first_row(me):
    rows = enumerate(ROWS[45:330])
    me.dialog.open_source("time,OP,PV\n" + "".join(f"{2 * k},{u},{y}\n" for k, (_, u, y) in rows))
    me.settle()
    assert me.sees("“Output before”")
    me.type(me.dialog.data.fields["input_before"], "45")
    assert me.settle().plant.gain == pytest.approx(PLANT.K, rel=0.03)


@pytest.mark.slow
def test_a_dropped_file_keeps_its_names_as_text_and_a_column_can_be_changed(me, tmp_path):
    path = tmp_path / "a&amp;b.csv"
    lines = (f"{t},{u},{y},{2 * float(y)}\n" for t, u, y in ROWS)
    path.write_text("Time,OP,PV,<b>twice</b>\n" + "".join(lines))
    offered = QMimeData()
    offered.setUrls([QUrl.fromLocalFile(path)])
    copy, keys = Qt.DropAction.CopyAction, Qt.KeyboardModifier.NoModifier
    me.dialog.dropEvent(QDropEvent(QPointF(9, 9), copy, offered, LEFT, keys))
    K = me.settle().plant.K
    me.pick(me.dialog.data.lists["output"], "<b>twice</b>")
    assert me.settle().plant.gain == pytest.approx(2 * K)
    assert me.sees(path.name)
    formats = {label.textFormat() for label in me.dialog.findChildren(QLabel) if label.text()}
    assert formats == {Qt.TextFormat.PlainText}


def test_a_file_opened_again_is_read_again(me, tmp_path):
    path = tmp_path / "trend.csv"
    path.write_text(PATH.read_text())
    me.click(me.dialog.open_button)
    chooser = me.dialog.findChild(QFileDialog)
    chooser.findChild(object, "fileNameEdit").setText(str(path))
    chooser.accept()
    assert me.settle()
    path.unlink()
    me.dialog.open_source(path)
    assert not me.can_accept()
    assert me.settle() is None
    assert me.sees(shown(me.session.task.error))
