"""`moot db build`, `verify` and `info`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from engine.cli import options
from engine.cli.options import number, number_option
from engine.cli.terminal import prepare_kernels, progress_bar
from engine.export.json import json_text
from engine.jit.threads import core_count
from engine.model.errors import InputError
from engine.model.numbers import within
from engine.model.wording import table

if TYPE_CHECKING:
    from pareto_db.store import Database

app = typer.Typer(help="Build or inspect a database of fronts.", no_args_is_help=True)

File = Annotated[
    Path | None, typer.Argument(help="The database; by default the one that is in use.")
]
_AXIS = "Values apart by spaces, or FIRST:LAST:STEP."
_FAULTS_SHOWN = 20


@app.command()
def build(
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="The file to write.")
    ] = Path("fronts.h5"),
    a: Annotated[str, typer.Option("-a", "--a", metavar="VALUES", help=_AXIS)] = "0:1:0.1",
    delay_ratio: Annotated[str, typer.Option(metavar="VALUES", help=f"L/T. {_AXIS}")] = "0.1:2:0.1",
    ms: Annotated[str, typer.Option(metavar="VALUES", help=_AXIS)] = "1.4 1.6 1.8 2 10",
    subproblems: Annotated[
        str, number_option("--subproblems", help="The least for each three-cost front.")
    ] = "500",
    workers: Annotated[
        str | None, number_option("--workers", help="Threads; by default one for each core.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Compute the fronts of a grid. Run the same command again to resume."""
    from engine.tuning.grid import grid_from

    grid = grid_from(a, delay_ratio, ms)
    count = round(number(subproblems, "subproblems", ""))
    threads = round(within(number(workers, "workers", "", core_count()), "workers", 1, 1024))
    prepare_kernels()
    from engine.tuning.build import build_database

    with progress_bar("Building", len(grid)) as advance:
        resumed = build_database(output, grid, subproblems=count, workers=threads, advance=advance)
    _show(_summary(_open(output)) | {"resumed": resumed}, as_json)


@app.command()
def verify(file: File = None, as_json: options.AsJson = False) -> None:
    """Simulate every stored point again. The exit status is 1 if any is at fault."""
    database = _open(file)
    prepare_kernels()
    from engine.tuning.verify import verify_database

    with progress_bar("Verifying", len(database.grid)) as advance:
        faults = verify_database(database, advance)
    _show(
        _summary(database) | {"ok": not faults, "faults": faults if as_json else len(faults)},
        as_json,
    )
    if faults:
        print(*faults[:_FAULTS_SHOWN], sep="\n", file=sys.stderr)
        raise typer.Exit(1)


@app.command()
def info(file: File = None, as_json: options.AsJson = False) -> None:
    """Show a database's grid, settings and size."""
    _show(_summary(_open(file)), as_json)


def _open(file: Path | None) -> "Database":
    from engine.tuning.database import database_path
    from pareto_db.store import Database, DatabaseError

    try:
        return Database(file or database_path())
    except DatabaseError as error:
        raise InputError("file", f"The database {error}") from None


def _summary(database: "Database") -> dict[str, Any]:
    two, three = database.sizes(2), database.sizes(3)
    return {
        "path": str(database.path),
        "format_version": database.format_version,
        "bytes": database.size,
        "checksum": database.checksum,
        "grid": vars(database.grid),
        "settings": database.settings,
        "three_cost_fronts": len(three),
        "three_cost_points": int(three.sum()),
        "two_cost_fronts": len(two),
        "two_cost_points": int(two.sum()),
        "fewest_points": int(min(two.min(), three.min())),
    }


def _show(summary: dict[str, Any], as_json: bool) -> None:
    if as_json:
        print(json_text(summary), end="")
        return
    rows = []
    for key, value in summary.items():
        for name, item in value.items() if isinstance(value, dict) else [(key, value)]:
            text = " ".join(f"{x:g}" for x in item) if isinstance(item, tuple) else str(item)
            rows.append([name.replace("_", " "), text])
    print(*table(rows), sep="\n")
