"""The `moot` command. Each subcommand is a module, and imports the solver only when it runs."""

import io
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from engine.cli import (
    batch,
    blocks,
    compare,
    db,
    evaluate,
    fopid,
    front,
    goal,
    identify,
    multiloop,
    simulate,
    tune,
)
from engine.cli.terminal import flag
from engine.model import InputError, __version__

app = typer.Typer(
    help="Optimal PID tunings that hold a robustness limit. `moot-gui` opens the window.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("tune")(tune.run)
app.command("evaluate")(evaluate.run)
app.command("front")(front.run)
app.command("compare")(compare.run)
app.command("identify")(identify.run)
app.command("simulate")(simulate.run)
app.command("blocks")(blocks.run)
app.command("batch")(batch.run)
app.command("goal")(goal.run)
app.command("fopid")(fopid.run)
app.command("multiloop")(multiloop.run)
app.add_typer(db.app, name="db")


def _show_version(asked: bool) -> None:
    if asked:
        print(f"MOOTuning {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status: 0; 2 for bad input; 3 for impossible limits."""
    if getattr(sys, "frozen", False):
        import multiprocessing

        multiprocessing.freeze_support()  # the bundle starts a batch's workers as itself
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a name that the console cannot show
    try:
        status = app(arguments, prog_name="moot", standalone_mode=False)
    except InputError as error:
        print(f"moot: {error.worded(flag)}", file=sys.stderr)
        return 2
    except typer.TyperException as error:
        print(f"moot: {error.format_message()}", file=sys.stderr)
        return 2
    except typer.Abort:
        return 130
    return status or 0
