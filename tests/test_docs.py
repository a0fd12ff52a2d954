"""The README, the docs and the help: their examples run, their links lead somewhere, and their
lists agree with the source."""

import ast
import re
import shlex
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import pytest

import engine

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md")), *sorted(ROOT.glob("resources/help/*.md"))]
FENCE = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
"""A block of code: its language, the name of the file that it stands for, and its text."""


def read(page):
    return page.read_text("utf-8")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page, language):
    return [text for kind, _, text in FENCE.findall(read(page)) if kind == language]


def commands(page):
    lines = "".join(blocks(page, "")).replace("\\\n", "").splitlines()
    return [shlex.split(line)[1:] for line in lines if line.startswith("moot ")]


def links(page):
    targets = re.findall(r"\]\(([^)\s]+)\)", FENCE.sub("", read(page)))
    return [target.partition("#")[::2] for target in targets if "://" not in target]


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", FENCE.sub("", read(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A working folder with the shipped examples, and none of the user's custom blocks."""
    shutil.copytree(ROOT / "resources/examples", tmp_path / "resources/examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    return tmp_path


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=name_of)
def test_the_commands_run_in_order(page, moot, folder):
    for _, file, text in FENCE.findall(read(page)):
        if file:
            (folder / file).write_text(text, "utf-8")
    for words in commands(page):
        run = moot("", *words)
        assert run.status == 0, (words, run.err)
        assert run.out, words


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=name_of)
def test_each_python_example_runs_alone(page, folder):
    for code in blocks(page, "python"):
        exec(compile(code, name_of(page), "exec"), {})


def test_getting_started_gives_the_figures_of_its_command(moot, folder):
    page = DOCS / "getting-started.md"
    answer, text = moot("", *commands(page)[0], "--json").json, read(page)
    fields = "GAIN {GAIN}, RESET {RESET} s, RATE {RATE} s and BETA {BETA}"
    assert fields.format(**answer["block"]["fields"]) in text
    assert f"{answer['identification']['fit_percent']:.1f} %" in text
    assert f"from {answer['current']['costs']['Jdi']:.1f} to {answer['costs']['Jdi']:.2f}" in text


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_and_pictures_exist(page):
    for file, anchor in links(page):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), (file, anchor)


def test_the_pages_that_the_help_names_exist():
    """The help cannot link to them, as the docs do not ship with the program."""
    text = "".join(read(page) for page in PAGES if page.parent.name == "help")
    named = {DOCS / name for name in re.findall(r"[\w-]+\.md", text)}
    assert named
    assert named <= set(PAGES)


def test_the_readme_leads_to_every_page():
    assert {ROOT / file for file, _ in links(ROOT / "README.md")} >= set(DOCS.glob("*.md"))


def test_every_flag_that_is_named_exists(moot):
    names = "tune evaluate front compare identify simulate batch goal fopid multiloop"
    helps = "".join(moot(f"{name} --help").out for name in [*names.split(), "db build"])
    named = {flag for page in PAGES for flag in re.findall(r"`(--[a-z-]+)", read(page))}
    assert named - set(re.findall(r"--[a-z-]+", helps)) == {"--no-archive"}  # the bundle's build


def test_the_python_page_names_every_public_function():
    functions = {name for name in engine.__all__ if name.islower()}
    assert functions - set(re.findall(r"\w+", read(DOCS / "python.md"))) == set()


@pytest.mark.slow
@pytest.mark.parametrize("level", ["danger", "warning"])
def test_the_listed_codes_are_those_of_the_source(level):
    in_source = {
        node.args[0].value
        for package in ("engine", "moot_gui")
        for file in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(read(file)))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") == level
        and isinstance(node.args[0], ast.Constant)
    }
    section = read(DOCS / "notes.md").split(f"\n## {level.title()}\n")[1].split("\n## ")[0]
    heads = " ".join(re.findall(r"^- (.+?):", section, re.MULTILINE))
    assert sorted(re.findall(r"`(.+?)`", heads)) == sorted(in_source)


@pytest.mark.slow
def test_one_command_remakes_every_picture(tmp_path):
    command = [sys.executable, "-m", "docs.make_pictures", tmp_path]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert "Traceback" not in run.stderr
    shown = {Path(file).name for page in PAGES for file, _ in links(page) if file.endswith(".png")}
    assert shown == {picture.name for picture in tmp_path.iterdir()}
    assert shown == {picture.name for picture in (DOCS / "images").iterdir()}
    assert struct.unpack(">2I", (tmp_path / "window.png").read_bytes()[16:24]) == (1366, 768)
    assert all(5_000 < picture.stat().st_size < 150_000 for picture in tmp_path.iterdir())
