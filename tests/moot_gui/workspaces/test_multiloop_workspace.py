import json
import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit

from engine.methods.multiloop import search
from engine.methods.multiloop.reading import MatrixFile, read_matrix
from engine.reports.report import settings_text
from engine.workflow.loop_file import open_form, save_form
from moot_gui.terms import control
from tests.support.matrices import FOUR, THREE, WOOD_BERRY


@pytest.fixture
def space(user):
    user.session.edit_page("multiloop", evaluations="300")
    user.window.methods.actions["multiloop"].trigger()
    space = user.window.methods.workspaces["multiloop"]
    settled(user, space)
    return space


def settled(user, space):
    user.qtbot.waitUntil(lambda: not space.work.busy, timeout=120_000)
    return space.work.result


def shown(space, name):
    return float(space.sheets.sheet.values[name].face.text)


def open_matrix(user, space, path, matrix, unit=""):
    path.write_text(MatrixFile(matrix, unit).text())
    user.click(space.files.buttons["Open"])
    user.choose_file(path)
    return settled(user, space)


def test_it_opens_on_wood_berry(user, space):
    assert space.width() <= 1300
    assert space.grid.fields["G21.L"].text() == "7"
    assert space.grid.gains[0, 0].text.strip() == "2.01"
    expected = search.design(WOOD_BERRY, evaluations=300).front[0]
    assert shown(space, "Kp 2") == pytest.approx(expected.Kp[1], rel=1e-4)
    assert [mark.name for mark in space.front.diagrams.marks] == ["BLT", "Chosen"]
    user.click(space.card.copy_button)
    assert f"Ti = {expected.Ti[0]:#.5g} min" in QApplication.clipboard().text()
    controls = [*space.findChildren(QLineEdit), *space.findChildren(QAbstractButton)]
    assert all(control.toolTip() for control in controls if control.isVisible())


@pytest.mark.slow
def test_a_clicked_tuning_survives_a_loop_file_but_not_another_plant(user, space, tmp_path):
    diagrams, front = space.front.diagrams, space.work.result.design.front
    place = diagrams.place_of(len(front) - 1)
    user.qtbot.mouseClick(diagrams, Qt.MouseButton.LeftButton, pos=place)
    assert settled(user, space).loops == front[-1]
    save_form(path := tmp_path / "column.moot", user.state.inputs)

    user.type(space.grid.fields["G11.T"], "12")
    assert not space.copy.isEnabled()
    assert settled(user, space).pick == "2"
    user.session.restart(open_form(path))
    assert settled(user, space).loops == front[-1]
    assert shown(space, "Ti 1") == pytest.approx(front[-1].Ti[0], rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("point", "words"), [("9 -9 1 1", "unstable"), ("1 2 3", "pick again"), ("x", "pick again")]
)
def test_a_saved_tuning_is_not_trusted(user, space, point, words):
    user.session.edit_page("multiloop", point=point)
    assert settled(user, space) is None
    assert words in space.card.notes.faults.text()
    user.click(space.sheets.picks.buttons["blt"])
    settled(user, space)
    assert shown(space, "Kp 1") == pytest.approx(0.375, abs=5e-4)


def test_a_bad_entry_is_marked(user, space):
    user.type(space.grid.fields["G12.T"], "-3")
    assert "G12: T must be above zero" in space.grid.fields["G12.T"].error
    assert not any(action.isEnabled() for action in (space.copy, *space.saves.values()))
    user.window.commands.undo.trigger()
    assert settled(user, space).design.given == WOOD_BERRY
    user.click(space.grid.sizes.buttons[3])
    assert "K is empty" in space.grid.fields["G33.K"].error


@pytest.mark.slow
def test_a_wrong_pairing_is_mended_by_a_click(user, space, tmp_path):
    assert open_matrix(user, space, tmp_path / "g.json", THREE.paired((2, 0, 1))) is None
    assert "wrongly paired" in space.card.notes.faults.text()
    user.click(space.grid.repair)
    assert settled(user, space).design.given == THREE
    assert space.grid.outputs[0].text() == "OUT 1\n(was 2)"
    assert "loop 1 drives the output entered as OUT 2" in settings_text(space.work.result, control)


@pytest.mark.slow
def test_impossible_limits_are_relaxed_by_a_click(user, space):
    for name, text in (("evaluations", "1500"), ("min_Ms", "1.95"), ("Lcm", "0.5")):
        user.type(space.limits.fields[name], text)
    assert settled(user, space) is None
    assert "No tuning with Ms from 1.95" in space.card.notes.faults.text()
    user.click(space.limits.relax)
    assert settled(user, space).loops.Lcm <= 0.5


@pytest.mark.slow
def test_four_loops_go_to_a_block_and_fit_the_screen(user, space, tmp_path):
    user.choose(space.sheets.bar.blocks, "DeltaV")
    assert open_matrix(user, space, tmp_path / "g.json", FOUR) is None
    assert "Time unit is missing" in space.card.notes.faults.text()
    user.click(space.grid.units.buttons["min"])
    user.click(space.sheets.loops.buttons[3])
    user.type(space.sheets.spans["pv_span4"], "50")
    chosen = settled(user, space).chosen
    assert shown(space, "GAIN") == pytest.approx(chosen.Kp[3] / 2, rel=1e-3)
    assert shown(space, "RESET") == pytest.approx(chosen.Ti[3] * 60, rel=1e-3)
    assert space.width() <= 1300
    assert space.minimumSizeHint().height() <= 700

    user.click(space.files.buttons["Save"])
    user.choose_file(tmp_path / "saved.json")
    assert read_matrix(tmp_path / "saved.json") == MatrixFile(FOUR, "min")
    user.click(space.files.buttons["Example"])
    assert settled(user, space).design.given == WOOD_BERRY


@pytest.mark.slow
def test_the_responses_and_figures_are_of_the_chosen_tuning(user, space):
    user.click(space.sheets.picks.buttons["blt"])
    settled(user, space)
    space.tabs.setCurrentIndex(1)
    user.click(space.responses.choice.buttons[1])
    assert space.responses.figure.steps["chosen"].y[:, -1] == pytest.approx([0, 1], abs=0.02)
    space.tabs.setCurrentIndex(2)
    assert float(space.figures.steps.cells[1, 1].text) == pytest.approx(4.54, rel=0.02)


@pytest.mark.slow
def test_every_export(user, space, tmp_path):
    for key, action in space.saves.items():
        action.trigger()
        user.choose_file(path := tmp_path / f"{key}.{'csv' if key in ('front', 'curves') else key}")
        assert path.stat().st_size > 1000
    report = json.loads((tmp_path / "json.json").read_text())
    assert (report["method"], report["time_unit"]) == ("multiloop", "min")


@pytest.mark.slow
def test_a_search_shows_progress_and_can_be_cancelled(user, space, monkeypatch):
    real, go_on = search.design, threading.Event()

    def held(*arguments, progress, **options):
        progress(0.25)
        go_on.wait(60)
        return real(*arguments, progress=progress, **options)

    monkeypatch.setattr(search, "design", held)
    user.type(space.limits.fields["seed"], "77")
    user.qtbot.waitUntil(lambda: space.card.progress.value() == 200, timeout=60_000)
    user.click(space.card.run_button)
    go_on.set()
    assert (settled(user, space), space.card.status.text) == (None, "Cancelled.")
    user.click(space.card.run_button)
    assert settled(user, space).design.seed == 77
