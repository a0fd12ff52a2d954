"""`moot batch`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from engine.cli.groups import grouped
from engine.cli.options import (
    AimOptions,
    AsJson,
    BlockOptions,
    PlantOptions,
    Text,
    loop_options,
    output_option,
    switch,
    text_option,
)
from engine.cli.outputs import check_outputs
from engine.cli.terminal import flag, prepare_kernels, progress_bar
from engine.export.text import json_text
from engine.model import InputError, counted, quoted, write_whole
from engine.workflow.batch.results import OK
from engine.workflow.batch.run import tune_batch

_FAULTS_SHOWN = 20


@grouped(plant=PlantOptions, aim=AimOptions, dcs=BlockOptions)
def run(
    file: Annotated[Path, typer.Argument(metavar="LOOPS", help="CSV or xlsx, a row a loop.")],
    output: Annotated[Path, output_option("OUT.csv", "Where to save the settings.")],
    plant: PlantOptions,
    aim: AimOptions,
    dcs: BlockOptions,
    sheet: Annotated[Text, typer.Option(help="A workbook's sheet, by name or number.")] = None,
    encoding: Annotated[Text, typer.Option(help="Of LOOPS, such as utf-8 or cp1251.")] = None,
    separator: Annotated[Text, typer.Option(help="Between the cells of LOOPS; or tab.")] = None,
    decimal: Annotated[Text, text_option(".|,", "The decimal mark of LOOPS.")] = None,
    semicolons: Annotated[
        bool, switch("--semicolons", "Write OUT with ; and decimal commas.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Tune every loop in a spreadsheet, and save the settings as another.

    The columns are tag, controller (pi or pid), and the names of the options from -K to --weight,
    which give the values for blank cells. A bad row gets its reason and stops no other.
    """
    if output.suffix.lower() in (".xlsx", ".xls", ".xlsm", ".ods"):
        raise InputError("file", f"The settings are saved as CSV: name the file {output.stem}.csv.")
    check_outputs([file, dcs.block], output)
    prepare_kernels()
    reading = {"sheet": sheet, "encoding": encoding, "separator": separator, "decimal": decimal}
    with progress_bar("Tuning") as progress:
        options = loop_options(plant, aim, dcs) | reading
        batch = tune_batch(file, **options, processes=True, progress=progress)
    for note in batch.notes:
        print(f"moot: {note.worded(flag)}", file=sys.stderr)
    write_whole(output, batch.to_csv(flag, semicolons=semicolons))

    if as_json:
        print(json_text({"output": str(output)} | batch.to_dict(flag)), end="")
        return
    print(f"Tuned {batch.counts[OK]} of {counted(len(batch.rows), 'loop')}. Saved to {output}.")
    bad = [each for each in batch.rows if not each.tuned]
    for each in bad[:_FAULTS_SHOWN]:
        tag = f", {quoted(each.row.tag)}" if each.row.tag else ""
        print(f"Line {each.row.line}{tag}: {each.error(flag)}")
    if len(bad) > _FAULTS_SHOWN:
        print(f"The reasons for {len(bad) - _FAULTS_SHOWN} more are in the file.")
