"""Trying a tuning on a nonlinear example process, and making a step test of one."""

from dataclasses import dataclass
from typing import Any

from engine.model import Pid, Terms, argument, finite, info
from engine.processes.catalogue import ExampleProcess, example_named
from engine.processes.conditions import ClosedLoopRun


@dataclass(frozen=True, eq=False)
class Simulation(ClosedLoopRun):
    """A closed-loop run of an example process.

    Attributes
    ----------
    time, setpoint, measurement, output : ndarray
    IAE, TV : float
        The integral of the error's size, and the output's total variation.
    notes : tuple of Note
    """

    process: ExampleProcess
    pid: Pid
    asked: dict[str, float]

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        """Return the JSON of `moot simulate`."""
        given = {"process": self.process.name, "pid": self.pid.to_dict(), **self.asked}
        return super().to_dict(terms) | given | {"time_unit": self.process.time_unit or None}


def simulate_process(
    process: str,
    pid: Pid,
    *,
    setpoint_step: float = 0.0,
    load_step: float = 0.0,
    duration: float | None = None,
    scan: float = 0.0,
    noise: float = 0.0,
) -> Simulation:
    """Run a tuning on a nonlinear example process, from rest, with its output limited.

    Parameters
    ----------
    process : str
        The name of the process. A wrong one is refused with the list of them.
    pid : Pid
    setpoint_step, load_step : float
        Steps at time 0, in the units of the measurement and of the process's load.
    duration : float, optional
    scan, noise : float
        The controller's scan time, and the standard deviation of the measurement's noise.

    Returns
    -------
    Simulation

    Examples
    --------
    >>> pid = Pid(Kp=4.44, Ti=0.86, Td=0.22, beta=0.73)
    >>> round(simulate_process("van-de-vusse", pid, setpoint_step=1, duration=20).IAE, 2)
    0.83
    """
    from engine.processes.nonlinear import run_under

    example = example_named(process)
    asked = {"setpoint_step": setpoint_step, "load_step": load_step, "scan": scan, "noise": noise}
    asked["duration"] = example.duration if duration is None else duration
    conditions = example.conditions(setpoint_step, finite(load_step, "load_step"), scan, noise)
    run = dict(vars(run_under(example, pid, conditions, asked["duration"])))
    if not (setpoint_step or load_step or noise):
        steps = f"$setpoint_step {example.setpoint_step:g} or $load_step {example.load_step:g}"
        run["notes"] += (info("no-step", "Nothing was stepped.", "", f"Try {steps}."),)
    return Simulation(**run, process=example, pid=pid, asked=asked)


def bump_process(process: str, size: float | None = None) -> str:
    """Make an open-loop step test of a nonlinear example process.

    Parameters
    ----------
    process : str
    size : float, optional
        The output's step.

    Returns
    -------
    str
        The text of a CSV file that `identify_file` reads.
    """
    from engine.processes.nonlinear import step_test

    example = example_named(process)
    time = f"Time [{example.time_unit}]" if example.time_unit else "Time"
    rows = (",".join(f"{x:.10g}" for x in row) for row in step_test(example, size).tolist())
    return "\n".join([f"{time},OP,PV", *rows, ""])
