"""No flag's name can reach the window, and every remedy names something that the user has."""

import ast
import re
from pathlib import Path

import pytest
import typer

from engine import InputError, Note
from engine.cli import app
from engine.cli.terminal import flag
from engine.workflow.loop_file import open_form
from moot_gui.terms import CAPTIONS, shown

ROOT = Path(__file__).parents[2]
FLAG = re.compile(r"(?<![\w-])--[a-z{]|(?<![\w)-])(?<!- )-[KTaLo]\b(?![ /]?[s*])|\bmoot [a-z]+")
FIELD = re.compile(r"\$([A-Za-z_]+)")
TERMINAL = ("engine/cli/", "engine/startup.py", "moot_gui/app.py", "moot_gui/display.py")
"""These write only to a terminal."""


def texts(path):
    """Each string in a module but its docstrings; an f-string with {} for its values."""
    tree = ast.parse(path.read_text("utf-8"))
    skipped = {id(n.value) for n in ast.walk(tree) if isinstance(n, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.JoinedStr):
            skipped |= set(map(id, node.values))
            yield "".join(
                getattr(p, "value", "") if isinstance(p, ast.Constant) else "{}"
                for p in node.values
            )
        elif (
            isinstance(node, ast.Constant)
            and isinstance(node.value, str)
            and id(node) not in skipped
        ):
            yield node.value


def sources():
    for package in ("engine", "moot_gui", "pareto_db", "resources"):
        for path in sorted((ROOT / package).rglob("*.py")):
            if not (name := path.relative_to(ROOT).as_posix()).startswith(TERMINAL):
                yield name, list(texts(path))


SOURCES = dict(sources())


def test_no_note_error_or_label_names_a_flag_or_a_command():
    found = {(name, text) for name, own in SOURCES.items() for text in own if FLAG.search(text)}
    # Loop files keep a note's text in the command's terms.
    assert {name for name, _ in found} <= {"engine/workflow/codec.py"}, found
    assert FLAG.search("If names look wrong, give --encoding.")


def test_no_block_or_help_page_names_a_flag():
    for path in (*ROOT.glob("resources/blocks/*"), *ROOT.glob("resources/help/*.md")):
        assert not re.search(r"(?<![\w-])--[a-z]", path.read_text("utf-8")), path.name


def flags(command):
    own = {option for parameter in command.params for option in parameter.opts}
    return own.union(*map(flags, getattr(command, "commands", {}).values()))


def test_every_field_of_a_remedy_is_a_flag_and_has_a_caption():
    named = {n for own in SOURCES.values() for text in own for n in FIELD.findall(text)}
    assert len(named) > 20
    only_in_python = {"current_weight"}
    only_in_the_window = {"output_low"}
    on_the_command_line = named - only_in_python - only_in_the_window
    assert set(map(flag, on_the_command_line)) <= flags(typer.main.get_command(app))
    assert {n for n in named if "_" in n} - only_in_python <= CAPTIONS.keys()


def test_a_remedy_is_never_put_where_the_fact_belongs():
    """There its fields would be shown as they are written."""
    places = {"InputError": 1, "info": 1, "warning": 1, "danger": 1}
    for name in SOURCES:
        for node in ast.walk(ast.parse((ROOT / name).read_text("utf-8"))):
            place = places.get(getattr(getattr(node, "func", None), "id", ""))
            if place and len(node.args) > place:
                assert not FIELD.search(ast.unparse(node.args[place])), (name, node.lineno)


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("tests/released/loops/*.moot")), ids=lambda p: p.stem
)
def test_a_released_loop_files_notes_lose_their_flags(path):
    form = open_form(path)
    notes = (*form.origin.notes, *form.trend.notes) if form.origin else ()
    assert not any(FLAG.search(shown(note)) for note in notes)
    if "--input-before" in path.read_text():
        assert any("“Output before”" in shown(note) for note in notes)


@pytest.mark.parametrize("text", ["--input", "$input", "`input`", "{input}"])
def test_a_users_text_is_never_reworded(text):
    remedy = "Set $input."
    for message in (Note("c", "info", f"{text}?", "", remedy), InputError("x", f"{text}?", remedy)):
        assert shown(message) == f"{text}? Set “Controller output”."
