"""Run commands and Python through the public surface, for the recorder and the replay alike."""

import ast
import contextlib
import csv
import io
import json
import os
import pickle
import shlex
import shutil
from pathlib import Path
from unittest import mock

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
REPORT_HEADER = ["section", "item", "column", "value", "unit"]


@contextlib.contextmanager
def among_samples(folder):
    """Work in `folder`, with copies of the samples and none of the user's blocks or database."""
    for source in (HERE / "inputs", ROOT / "tests/samples"):
        shutil.copytree(source, folder, dirs_exist_ok=True)
    shutil.copytree(ROOT / "resources/examples", folder / "resources/examples")
    with contextlib.chdir(folder), mock.patch.dict(os.environ, XDG_CONFIG_HOME=str(folder)):
        os.environ.pop("MOOTUNING_DB", None)
        yield


def command_options():
    """Return, by command and then by each spelling of each flag, whether it takes a value."""
    import typer

    from engine.cli import app

    def walk(words, command):
        options = [each for each in command.params if each.param_type_name == "option"]
        yield " ".join(words), {flag: not each.is_flag for each in options for flag in each.opts}
        for name, inner in getattr(command, "commands", {}).items():
            yield from walk([*words, name], inner)

    return dict(walk(["moot"], typer.main.get_command(app)))


def run_commands(line):
    """Run `[NAME=value] moot ... [&& moot ...]`. Return what the last prints and all write."""
    from engine.cli import main

    before = set(Path().iterdir())
    for command in line.split(" && "):
        words = shlex.split(command)
        start = words.index("moot")
        with (
            mock.patch.dict(os.environ, [word.split("=") for word in words[:start]]),
            contextlib.redirect_stdout(io.StringIO()) as out,
            contextlib.redirect_stderr(io.StringIO()) as err,
        ):
            status = main(words[start + 1 :])
        if status:
            break
    result = {"status": status, "printed": bool(out.getvalue())}
    if "--json" in words and out.getvalue():
        result["json"] = json.loads(out.getvalue())
    elif status:
        result["error_lines"] = len(err.getvalue().splitlines())
    written = sorted(set(Path().iterdir()) - before)
    return result | {"files": {path.name: read_file(path) for path in written if path.is_file()}}


def read_file(path):
    """Return the content of a JSON or CSV file, and of any other only whether it has some."""
    if path.suffix == ".json":
        return json.loads(path.read_bytes())
    if path.suffix != ".csv":
        return path.stat().st_size > 0
    text = path.read_bytes().decode()
    content = {"bom": text.startswith("\ufeff")}
    separator = content["separator"] = ";" if ";" in text.splitlines()[0] else ","
    header, *rows = csv.reader(io.StringIO(text.removeprefix("\ufeff")), delimiter=separator)
    rows = [[_cell(cell, separator) for cell in row] for row in rows]
    if header[: len(REPORT_HEADER)] != REPORT_HEADER:
        named = [dict(zip(header, row, strict=True)) for row in rows]
        for row in named:
            if "notes" in row:
                row["notes"] = [row["notes"]]
        return content | {"rows": named}
    for section, item, column, value, unit, *_ in rows:
        if item == "Made":  # the day and the version
            content["date"] = value
        elif item != "" and value != "":  # the other rows are sentences
            cells = content.setdefault(section, {}).setdefault(str(item), {})
            cells[str(column)] = [value, unit] if unit else value
    return content


def _cell(text, separator):
    if separator == ";" and "." in text:  # semicolons come with decimal commas
        return text
    try:
        return float(text.replace(",", ".") if separator == ";" else text)
    except ValueError:
        return text


def run_python(code):
    """Return the value of the last line of `code`, or the refusal that it raises.

    The code has the public names of `engine`, and `pickled`, which copies a value by pickling.
    """
    import engine

    names = {name: getattr(engine, name) for name in engine.__all__}
    names |= {"pickled": lambda value: pickle.loads(pickle.dumps(value))}
    names |= {"plant": engine.Plant(K=0.6, T=10, a=0.2, L=5)}
    module = ast.parse(code)
    last = ast.Expression(module.body.pop().value)
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            exec(compile(module, "<released>", "exec"), names)
            return eval(compile(last, "<released>", "eval"), names)
    except (engine.InputError, engine.Infeasible) as error:
        return {
            "raises": "InputError" if isinstance(error, engine.InputError) else "Infeasible",
            "is_value_error": isinstance(error, ValueError),
            "message": str(error),
            "pickled": names["pickled"](error),
        }
