"""`moot batch`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from engine.cli import options
from engine.cli.batch_rows import BatchBlockOptions, Defaults
from engine.cli.groups import grouped
from engine.cli.outputs import check_output
from engine.cli.plant import PlantOptions
from engine.cli.terminal import prepare_kernels, progress_bar
from engine.cli.tune import AimOptions
from engine.export.json import json_text
from engine.model.errors import InputError
from engine.model.files import write_whole
from engine.model.wording import counted, quoted
from engine.reading.options import ReadOptions
from engine.workflow.batch.loops import BatchTable, read_loops
from engine.workflow.batch.outcome import OK, Outcome
from engine.workflow.batch.results import counts, results_csv, results_dict

Text = str | None
_FAULTS_SHOWN = 20


@grouped(plant=PlantOptions, aim=AimOptions, dcs=BatchBlockOptions)
def run(
    file: Annotated[Path, typer.Argument(metavar="LOOPS", help="CSV or xlsx, a row a loop.")],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="OUT.csv", help="Where to save the settings.")
    ],
    plant: PlantOptions,
    aim: AimOptions,
    dcs: BatchBlockOptions,
    sheet: Annotated[Text, typer.Option(help="A workbook's sheet, by name or number.")] = None,
    encoding: Annotated[Text, typer.Option(help="Of LOOPS, such as utf-8 or cp1251.")] = None,
    separator: Annotated[Text, typer.Option(help="Between the cells of LOOPS; or tab.")] = None,
    decimal: Annotated[Text, typer.Option(metavar=".|,", help="The decimal mark of LOOPS.")] = None,
    semicolons: Annotated[
        bool, typer.Option("--semicolons", help="Write OUT with semicolons and decimal commas.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """Tune every loop in a spreadsheet, and save the settings as another.

    The columns are tag, controller (pi or pid), and the names of the options from -K to --weight,
    which give the values for blank cells. A bad row gets its reason and stops no other.
    """
    if output.suffix.lower() in (".xlsx", ".xls", ".xlsm", ".ods"):
        raise InputError("file", f"The settings are saved as CSV: name the file {output.stem}.csv.")
    check_output(output, file)
    defaults = Defaults(plant, aim, dcs)
    loops = read_loops(file, ReadOptions(encoding, separator, decimal), sheet)
    for note in loops.notes:
        print(f"moot: {note}", file=sys.stderr)
    outcomes = _tune_all(loops, defaults)
    write_whole(output, results_csv(loops, outcomes, semicolons=semicolons))
    if as_json:
        print(json_text({"output": str(output)} | results_dict(loops, outcomes)), end="")
        return
    total = counted(len(outcomes), "loop")
    print(f"Tuned {counts(outcomes)[OK]} of {total}. Saved to {output}.")
    bad = [loop for loop in loops.rows if outcomes[loop.line].error]
    for loop in bad[:_FAULTS_SHOWN]:
        tag = f", {quoted(loop.tag)}" if loop.tag else ""
        print(f"Line {loop.line}{tag}: {outcomes[loop.line].error}")
    if len(bad) > _FAULTS_SHOWN:
        print(f"The reasons for {len(bad) - _FAULTS_SHOWN} more are in the file.")


def _tune_all(loops: BatchTable, defaults: Defaults) -> dict[int, Outcome]:
    from engine.workflow.batch.running import run_jobs

    jobs, refused = {}, {}
    for loop in loops.rows:
        try:
            if loop.fault:
                raise InputError("file", loop.fault)
            jobs[loop.line] = defaults.job(loop)
        except InputError as error:
            reason = str(error).replace("give it with", "fill in its cell, or give")
            refused[loop.line] = Outcome(error=reason)
    if not jobs:
        return refused
    prepare_kernels()
    with progress_bar("Tuning", len(jobs)) as advance:
        return refused | run_jobs(jobs, advance)
