"""`moot db build`, `verify` and `info`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from engine.cli.options import AsJson, Text, number_option, numbers, output_option, text_option
from engine.cli.terminal import prepare_kernels, progress_bar, show
from engine.reports.listings import database_sections
from engine.workflow.database import (
    DELAY_RATIO,
    MS,
    A,
    build_database,
    database_info,
    verify_database,
)

app = typer.Typer(help="Build or inspect a database of fronts.", no_args_is_help=True)

File = Annotated[Path | None, typer.Argument(help="The database; by default the one in use.")]
_AXIS = "Values apart by spaces, or FIRST:LAST:STEP."
_FAULTS_SHOWN = 20


@app.command()
def build(
    output: Annotated[Path, output_option("FILE", "The file to write.")] = Path("fronts.h5"),
    a: Annotated[str, text_option("VALUES", _AXIS, "-a", "--a")] = A,
    delay_ratio: Annotated[str, text_option("VALUES", f"L/T. {_AXIS}")] = DELAY_RATIO,
    ms: Annotated[str, text_option("VALUES", _AXIS)] = MS,
    subproblems: Annotated[str, number_option("The least for each three-cost front.")] = "500",
    workers: Annotated[Text, number_option("Threads; by default one for each core.")] = None,
    as_json: AsJson = False,
) -> None:
    """Compute the fronts of a grid. Run the same command again to resume."""
    counts = numbers(subproblems=subproblems, workers=workers)
    prepare_kernels()
    with progress_bar("Building") as bar:
        summary = build_database(
            output, a=a, delay_ratio=delay_ratio, ms=ms, **counts, progress=bar
        )
    show(summary, database_sections(summary), as_json)


@app.command()
def verify(file: File = None, as_json: AsJson = False) -> None:
    """Simulate every stored point again. The exit status is 1 if any is at fault."""
    prepare_kernels()
    with progress_bar("Verifying") as progress:
        summary = verify_database(file, progress=progress)
    show(summary, database_sections(summary), as_json)
    if faults := summary["faults"]:
        print(*faults[:_FAULTS_SHOWN], sep="\n", file=sys.stderr)
        raise typer.Exit(1)


@app.command()
def info(file: File = None, as_json: AsJson = False) -> None:
    """Show a database's grid, settings and size."""
    summary = database_info(file)
    show(summary, database_sections(summary), as_json)
