"""Defining, keeping and deleting a block of one's own."""

import itertools
from pathlib import Path

import pytest
from PySide6.QtWidgets import QApplication

from engine.blocks.draft import PARTS, BlockDraft
from engine.blocks.library import custom_blocks, custom_folder, read_block
from engine.workflow.loop_file import open_form, save_form
from moot_gui.dialogs.custom_block import CustomBlockDialog

SAMPLE = Path(__file__).parents[1] / "samples" / "block-1.json"


def dialog_for(user, words):
    user.choose_block(words)
    return next(d for d in user.window.findChildren(CustomBlockDialog) if d.isVisible())


def define(user, name):
    dialog = dialog_for(user, "New custom")
    user.type(dialog.fields["name"], name)
    user.choose(dialog.lists["gain"], "band")
    user.type(dialog.fields["gain_name"], "=PB")
    user.choose(dialog.lists["integral"], "Repeats")
    user.choose(dialog.lists["integral_unit"], "minutes")
    user.click(dialog.save_button)
    return dialog


@pytest.mark.slow
def test_a_custom_block_is_used_and_is_there_at_the_next_start(user, open_window):
    define(user, "<b>PLC</b>")
    pid, fields = user.tuning.pid, user.fields
    assert float(fields["=PB"]) == pytest.approx(100 / pid.Kp)
    assert float(fields["Ti"]) == pytest.approx(60 / pid.Ti)
    assert pid.beta == 1
    assert "custom block" in user.warnings
    user.click(user.window.tuning.copy_button)
    assert "\n'=PB" in QApplication.clipboard().text()

    second = open_window()
    second.choose_block("<b>PLC</b> (custom)")
    assert second.fields == fields


@pytest.mark.parametrize(("name", "words"), [("", "a name"), ("DeltaV", "is taken")])
def test_a_name_that_cannot_be_used(user, name, words):
    dialog = define(user, name)
    assert words in dialog.message.text()
    assert (user.state.inputs.block, custom_blocks()) == (None, ([], []))
    dialog.reject()
    assert user.window.tuning.bar.blocks.currentText().startswith("None")


def test_a_loop_keeps_its_block_when_the_library_loses_it(user, tmp_path):
    define(user, "PLC")
    block = user.state.inputs.block
    user.click(dialog_for(user, "Edit this").delete_button)
    assert custom_blocks() == ([], [])
    assert user.window.tuning.bar.blocks.currentText() == "PLC (in this loop only)"
    save_form(tmp_path / "loop.moot", user.state.inputs)
    assert open_form(tmp_path / "loop.moot").block == block
    user.click(dialog_for(user, "Edit this").save_button)
    assert custom_blocks() == ([block], [])


def test_a_damaged_block_file_is_named(open_window):
    custom_folder().mkdir(parents=True)
    (custom_folder() / "mine.json").write_text("{")
    assert "mine.json cannot be used" in open_window().warnings


def test_editing_keeps_what_the_dialog_does_not_show():
    block = read_block(SAMPLE)
    assert BlockDraft.of(block).block() == block


@pytest.mark.parametrize("form", ["standard", "parallel", "series", "ideal"])
def test_every_choice_in_the_dialog_makes_a_block(form):
    start = BlockDraft("PLC").edited("form", form)
    for choices in itertools.product(*map(start.options, PARTS)):
        draft = start
        for part, choice in zip(PARTS, choices, strict=True):
            draft = draft.edited(part, choice)
        again = BlockDraft.of(draft.block())
        assert tuple(getattr(again, part) for part in PARTS) == choices
