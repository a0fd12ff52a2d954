"""`moot simulate`."""

from pathlib import Path
from typing import Annotated

from engine.cli.groups import grouped
from engine.cli.options import (
    AsJson,
    PidOptions,
    Text,
    number_option,
    numbers,
    output_option,
    switch,
    text_option,
)
from engine.cli.terminal import flag, prepare_kernels, show
from engine.export.text import json_text
from engine.model import InputError, notes_dict, write_whole
from engine.processes.catalogue import EXAMPLES, example_named
from engine.reports.listings import simulation_sections
from engine.reports.points import run_csv
from engine.workflow.simulate import bump_process, simulate_process


@grouped(tuning=PidOptions)
def run(
    *,
    process: Annotated[Text, text_option("NAME", f"One of {', '.join(EXAMPLES)}.")] = None,
    tuning: PidOptions,
    setpoint_step: Annotated[Text, number_option("In the measurement's unit.")] = None,
    load_step: Annotated[Text, number_option("In the unit of the process's load.")] = None,
    duration: Annotated[Text, number_option("In the process's time unit.")] = None,
    scan: Annotated[Text, number_option("The controller's scan time; 0 is continuous.")] = None,
    noise: Annotated[Text, number_option("The standard deviation of the noise.")] = None,
    bump: Annotated[bool, switch("--bump", "Make a step test for `moot identify`.")] = False,
    bump_size: Annotated[Text, number_option("The output's step in that test.")] = None,
    output: Annotated[
        Path | None, output_option("FILE.csv", "Save the curves or the test.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Try a tuning on a nonlinear example process, or make a step test of one."""
    if process is None:
        raise InputError("process", f"Name a process with --process: {', '.join(EXAMPLES)}.")
    example = example_named(process)
    asked = numbers(setpoint_step=setpoint_step, load_step=load_step, duration=duration)
    asked |= numbers(scan=scan, noise=noise)
    if bump:
        if asked or tuning != PidOptions():
            fact = "--bump is an open-loop test: it takes only --bump-size, -o and --json."
            raise InputError("bump", fact)
        size = numbers(size=bump_size).get("size", example.bump_size)
        _save_bump(example.name, size, output, as_json)
        return
    if bump_size is not None:
        raise InputError("bump", "--bump-size needs --bump.")
    pid = tuning.pid()
    prepare_kernels()
    result = simulate_process(example.name, pid, **asked)
    if output:
        write_whole(output, run_csv(result, example.time_unit))
    show(result.to_dict(flag), simulation_sections(result, flag), as_json)


def _save_bump(process: str, size: float, file: Path | None, as_json: bool) -> None:
    if file is None:
        raise InputError("file", "--bump needs a file for the step test: give it with -o.")
    prepare_kernels()
    write_whole(file, bump_process(process, size))
    if as_json:
        print(
            json_text({"process": process, "size": size, "file": str(file)} | notes_dict(())),
            end="",
        )
    else:
        print(f"Saved a step test of {size:g} to {file}. `moot identify` fits a model to it.")
