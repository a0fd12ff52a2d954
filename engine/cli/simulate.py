"""`moot simulate`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from engine.cli import options
from engine.cli.options import number, number_option, optional
from engine.cli.terminal import prepare_kernels
from engine.export.json import json_text
from engine.model.errors import InputError
from engine.model.files import write_whole
from engine.model.pid import ALPHA, Pid
from engine.processes.catalogue import EXAMPLES, Example, example_named
from engine.reports.run import run_csv, run_text


def run(
    process: Annotated[
        str | None, typer.Option(metavar="NAME", help=f"One of {', '.join(EXAMPLES)}.")
    ] = None,
    kp: Annotated[str | None, number_option("--kp", help="The gain.")] = None,
    ti: Annotated[str | None, number_option("--ti", help="The integral time.")] = None,
    td: Annotated[str | None, number_option("--td", help="The derivative time; 0.")] = None,
    beta: Annotated[str | None, number_option("--beta", help="The setpoint weight; 1.")] = None,
    alpha: Annotated[
        str | None, number_option("--alpha", help=f"The filter time over Td; {ALPHA}.")
    ] = None,
    setpoint_step: Annotated[
        str | None, number_option("--setpoint-step", help="In the measurement's unit.")
    ] = None,
    load_step: Annotated[
        str | None, number_option("--load-step", help="In the unit of the process's load.")
    ] = None,
    duration: Annotated[
        str | None, number_option("--duration", help="In the process's time unit.")
    ] = None,
    scan: Annotated[
        str | None, number_option("--scan", help="The controller's scan time; 0 is continuous.")
    ] = None,
    noise: Annotated[
        str | None, number_option("--noise", help="The standard deviation of the noise.")
    ] = None,
    bump: Annotated[
        bool, typer.Option("--bump", help="Make an open-loop step test for `moot identify`.")
    ] = False,
    bump_size: Annotated[
        str | None, number_option("--bump-size", help="The output's step in that test.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE.csv", help="Save the curves or the test."),
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Try a tuning on a nonlinear example process, or make a step test of one."""
    if process is None:
        raise InputError("process", f"Name a process with --process: {', '.join(EXAMPLES)}.")
    example = example_named(process)
    if bump:
        loop = (kp, ti, td, beta, alpha, setpoint_step, load_step, duration, scan, noise)
        if any(option is not None for option in loop):
            raise InputError(
                "bump", "--bump is an open-loop test: it takes only --bump-size, -o and --json."
            )
        _save_bump(example, optional(bump_size, "size"), output, as_json)
        return
    if bump_size is not None:
        raise InputError("bump", "--bump-size needs --bump.")
    pid = Pid(
        number(kp, "Kp", "--kp"),
        number(ti, "Ti", "--ti"),
        number(td, "Td", "", 0),
        number(beta, "beta", "", 1),
        number(alpha, "alpha", "", ALPHA),
    )
    asked = {
        "setpoint_step": number(setpoint_step, "setpoint_step", "", 0.0),
        "load_step": number(load_step, "load_step", "", 0.0),
        "duration": number(duration, "duration", "", example.duration),
        "scan": number(scan, "scan", "", 0.0),
        "noise": number(noise, "noise", "", 0.0),
    }
    prepare_kernels()
    from engine.processes.nonlinear import run_process

    result = run_process(example.name, pid, **asked)
    if not (asked["setpoint_step"] or asked["load_step"] or asked["noise"]):
        hint = (
            f"Nothing was stepped. Try --setpoint-step {example.setpoint_step:g} or "
            f"--load-step {example.load_step:g}."
        )
        result = replace(result, notes=(hint, *result.notes))
    if output:
        write_whole(output, run_csv(result, example.time_unit))
    if as_json:
        given = {"process": example.name, "pid": pid.to_dict(), **asked}
        print(
            json_text(result.to_dict() | given | {"time_unit": example.time_unit or None}), end=""
        )
    else:
        print(run_text(example, result, asked["load_step"]), end="")


def _save_bump(example: Example, size: float | None, file: Path | None, as_json: bool) -> None:
    if file is None:
        raise InputError("file", "--bump needs a file for the step test: give it with -o.")
    prepare_kernels()
    from engine.processes.nonlinear import bump_csv

    size = example.bump_size if size is None else size
    write_whole(file, bump_csv(example.name, size))
    if as_json:
        saved = {"process": example.name, "size": size, "file": str(file), "notes": []}
        print(json_text(saved), end="")
    else:
        print(f"Saved a step test of {size:g} to {file}. `moot identify` fits a model to it.")
