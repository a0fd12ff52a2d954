"""The options that commands share. Numbers arrive as text and go through the one parser."""

import sys
from dataclasses import dataclass
from typing import Annotated, Any

import typer

from engine.model import ALPHA, MS_DEFAULT, InputError, Pid, comma_note, parse_number
from engine.workflow.loop import Loop
from engine.workflow.options import state_loop

Text = str | None


def text_option(metavar: str, help: str, *flags: str) -> Any:
    return typer.Option(*flags, metavar=metavar, help=help)


def number_option(help: str, *flags: str) -> Any:
    return text_option("NUMBER", help, *flags)


def switch(flag: str, help: str) -> Any:
    return typer.Option(flag, help=help)


def output_option(metavar: str, help: str) -> Any:
    return text_option(metavar, help, "-o", "--output")


_LIMIT = "limit, from 0 (its best) to 1 (no cap)."
MsLimit = Annotated[
    Text, number_option(f"The robustness limit, from 1.1 to 10 (none); usually {MS_DEFAULT}.")
]
PiOnly = Annotated[bool | None, switch("--pi/--pid", "Without or, as usual, with a derivative.")]
Scan = Annotated[Text, number_option("The controller's scan time; half counts as dead time.")]
MaxKp = Annotated[Text, number_option("A cap on the size of Kp.")]
TimeUnit = Annotated[Text, text_option("s|min|h", "The unit of the plant's times and the scan.")]
AsJson = Annotated[bool, switch("--json", "Print one JSON object.")]


@dataclass(frozen=True)
class PlantOptions:
    K: Annotated[Text, number_option("The plant's gain, of either sign.", "-K")] = None
    T: Annotated[Text, number_option("The main time constant.", "-T")] = None
    a: Annotated[Text, number_option("The second lag over T; 0 if not given.", "-a")] = None
    L: Annotated[Text, number_option("The dead time, in the unit of T.", "-L")] = None
    integrating: Annotated[
        bool | None, switch("--integrating/--no-integrating", "K e^(-Ls) / (s (Ts + 1)).")
    ] = None
    num: Annotated[Text, text_option("NUMBERS", 'A numerator, highest power first: "-1 1".')] = None
    den: Annotated[Text, text_option("NUMBERS", "A denominator, in place of -K, -T and -a.")] = None


@dataclass(frozen=True)
class AimOptions:
    ms: MsLimit = None
    jdi: Annotated[Text, number_option(f"Input disturbance {_LIMIT}")] = None
    jdo: Annotated[Text, number_option(f"Output disturbance {_LIMIT}")] = None
    jr: Annotated[Text, number_option(f"Setpoint {_LIMIT}")] = None
    pi: PiOnly = None
    pick: Annotated[Text, text_option("balanced|nash", "Let a rule choose the trade-off.")] = None
    scan: Scan = None
    max_kp: MaxKp = None
    noise: Annotated[Text, number_option("The standard deviation of the PV's noise.")] = None


@dataclass(frozen=True)
class BlockOptions:
    block: Annotated[Text, text_option("NAME", "Tune for this block; see `moot blocks`.")] = None
    time_unit: TimeUnit = None
    pv_span: Annotated[Text, number_option("The PV's range, in K's units.")] = None
    out_span: Annotated[Text, number_option("The output's range.")] = None
    weight: Annotated[Text, number_option("Keep to this setpoint weight, if it can.")] = None


@dataclass(frozen=True)
class PidOptions:
    kp: Annotated[Text, number_option("The gain, with the sign of K.")] = None
    ti: Annotated[Text, number_option("The integral time.")] = None
    td: Annotated[Text, number_option("The derivative time; 0 if not given.")] = None
    beta: Annotated[Text, number_option("The setpoint weight; 1 if not given.")] = None
    alpha: Annotated[Text, number_option(f"The filter time over Td; usually {ALPHA}.")] = None

    def pid(self) -> Pid:
        for name, text in (("Kp", self.kp), ("Ti", self.ti)):
            if text is None:
                raise InputError(name, f"{name} is missing.", f"Give it with ${name}.")
        return Pid(**numbers(Kp=self.kp, Ti=self.ti, Td=self.td, beta=self.beta, alpha=self.alpha))


def numbers(**texts: Text) -> dict[str, Any]:
    """Read the options that were given as numbers, by their names."""
    given = {name: text for name, text in texts.items() if text is not None}
    _tell_of_commas(given)
    return {name: parse_number(text, name) for name, text in given.items()}


def loop_options(*groups: object, **more: Any) -> dict[str, Any]:
    """Join groups of options, and further ones, into the options that the engine takes."""
    options = {name: value for group in groups for name, value in vars(group).items()} | more
    if (pi := options.pop("pi", None)) is not None:
        options["controller"] = "pi" if pi else "pid"
    _tell_of_commas({name: text for name, text in options.items() if name != "tag"})
    return options


def stated_loop(*groups: object, **more: Any) -> Loop:
    """Return the loop that these options state."""
    return state_loop(loop_options(*groups, **more))[1]


def _tell_of_commas(texts: dict[str, Any]) -> None:
    for name, text in texts.items():
        if isinstance(text, str) and (note := comma_note(text, name)):
            print(f"moot: {note}", file=sys.stderr)
