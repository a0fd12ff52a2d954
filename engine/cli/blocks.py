"""`moot blocks`, and the options that aim a tuning at a block."""

from dataclasses import dataclass
from typing import Annotated

import typer

from engine.blocks.library import custom_blocks, find_block, shipped_blocks
from engine.blocks.target import TIME_UNITS, Target
from engine.cli import options
from engine.cli.options import number, number_option, optional
from engine.export.json import json_text
from engine.model.errors import InputError
from engine.model.request import choice
from engine.model.wording import table

Text = str | None


@dataclass(frozen=True)
class BlockOptions:
    block: Annotated[
        Text, typer.Option(metavar="NAME", help="Tune for this block; `moot blocks` lists them.")
    ] = None
    time_unit: Annotated[
        Text, typer.Option(metavar="s|min|h", help="The unit of the plant's times and the scan.")
    ] = None
    pv_span: Annotated[Text, number_option("--pv-span", help="The PV's range, in K's units.")] = (
        None
    )
    out_span: Annotated[Text, number_option("--out-span", help="The output's range.")] = None
    weight: Annotated[
        Text, number_option("--weight", help="Keep to this setpoint weight, if the block has it.")
    ] = None
    current: Annotated[
        Text,
        typer.Option(metavar="FIELDS", help='What the block holds today: "GAIN=1.2 RESET=80".'),
    ] = None

    def unit(self, of_trend: str = "") -> str:
        """The plant's unit of time, or blank if it is not known."""
        if self.time_unit is None:
            return of_trend
        unit = choice(self.time_unit, "time_unit", TIME_UNITS)
        if of_trend and unit != of_trend:
            raise InputError(
                "time_unit", f"time_unit is {unit}, but the trend's times are read in {of_trend}."
            )
        return unit

    def target(self, time_unit: str) -> Target | None:
        if self.block is None:
            for name in ("pv_span", "out_span", "weight", "current"):
                if getattr(self, name) is not None:
                    raise InputError("block", f"--{name.replace('_', '-')} needs a --block.")
            return None
        spans = optional(self.pv_span, "pv_span"), optional(self.out_span, "out_span")
        return Target(
            find_block(self.block), time_unit or None, *spans, optional(self.weight, "weight")
        )

    def current_values(self) -> dict[str, float] | None:
        if self.current is None:
            return None
        pairs = [word.partition("=") for word in self.current.replace(";", " ").split()]
        if not all(name and equals for name, equals, _ in pairs):
            raise InputError("current", "current must be NAME=NUMBER pairs, apart by spaces.")
        return {name: number(text.rstrip(","), name, "") for name, _, text in pairs}


def run(as_json: options.AsJson = False) -> None:
    """List the controller blocks that --block takes."""
    saved, faults = custom_blocks()
    blocks = (*shipped_blocks(), *saved)
    if as_json:
        print(json_text({"blocks": [block.to_dict() for block in blocks], "notes": faults}), end="")
        return
    rows = [
        [
            block.name,
            block.title,
            " ".join(f.name for f in block.fields if f.role != "switch"),
            block.evidence,
        ]
        for block in blocks
    ]
    print(*table([["Name", "Block", "Fields", "Evidence"], *rows]), *faults, sep="\n")
