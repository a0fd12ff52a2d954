"""`moot identify`, and the options of any command that takes a trend."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from engine.cli import options
from engine.cli.groups import grouped
from engine.cli.options import number_option, optional
from engine.export.json import json_text
from engine.identify.result import METHODS, MODELS, Identification
from engine.model.numbers import format_number
from engine.model.wording import table


def _text(flag: str, metavar: str, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=help)


Text = str | None


@dataclass(frozen=True)
class TrendOptions:
    time: Annotated[Text, _text("--time", "COLUMN", "The times: a name, or a number from 1.")] = (
        None
    )
    input: Annotated[Text, _text("--input", "COLUMN", "The controller's output (OP, OUT).")] = None
    output: Annotated[Text, _text("--output", "COLUMN", "The measurement (PV).")] = None
    model: Annotated[
        Text, _text("--model", "|".join(MODELS), "By default, the simplest that is good enough.")
    ] = None
    method: Annotated[
        Text, _text("--method", "|".join(METHODS), "Least squares (the default), or three points.")
    ] = None
    input_before: Annotated[
        Text, number_option("--input-before", help="The controller's output before the first row.")
    ] = None
    sample_time: Annotated[
        Text, number_option("--sample-time", help="The time between rows, if no column has it.")
    ] = None
    start: Annotated[
        Text, number_option("--start", help="Fit from this long after the first row.")
    ] = None
    end: Annotated[
        Text, number_option("--end", help="Fit until this long after the first row.")
    ] = None
    sheet: Annotated[
        Text, _text("--sheet", "SHEET", "A workbook's sheet, by name or number from 1.")
    ] = None
    encoding: Annotated[Text, _text("--encoding", "NAME", "Such as utf-8 or cp1251.")] = None
    separator: Annotated[
        Text, _text("--separator", "CHARACTER", "Between cells; or tab, or space.")
    ] = None
    decimal: Annotated[Text, _text("--decimal", ".|,", "The file's decimal mark.")] = None
    date_order: Annotated[Text, _text("--date-order", "dmy|mdy|ymd", "How to read 03/04/26.")] = (
        None
    )
    time_format: Annotated[
        Text,
        _text("--time-format", "s|ms|min|h|days", "What a time column of plain numbers counts."),
    ] = None
    keep_dropouts: Annotated[
        bool, typer.Option("--keep-dropouts", help="Keep readings that look like drop-outs.")
    ] = False

    def identify(self, file: Path) -> Identification:
        """Read and fit `file`."""
        from engine.identify.identify import identify_file
        from engine.reading import ReadOptions

        return identify_file(
            file,
            time=self.time,
            input=self.input,
            output=self.output,
            sample_time=optional(self.sample_time, "sample time"),
            sheet=self.sheet,
            options=ReadOptions(
                encoding=self.encoding,
                separator=self.separator,
                decimal=self.decimal,
                date_order=self.date_order,
                time_format=self.time_format,
                keep_dropouts=self.keep_dropouts,
            ),
            model=self.model,
            method="fit" if self.method is None else self.method,
            input_before=optional(self.input_before, "input before"),
            start=optional(self.start, "start"),
            end=optional(self.end, "end"),
        )


@grouped(trend=TrendOptions)
def run(
    file: Annotated[Path, typer.Argument(help="The trend: text, a workbook or a MATLAB file.")],
    trend: TrendOptions,
    as_json: options.AsJson = False,
) -> None:
    """Fit a model to a recorded test.

    Columns that are not named are guessed. Times are seconds where the file has clock times, and
    otherwise in the file's own unit.
    """
    found = trend.identify(file)
    print(json_text(found.to_dict()) if as_json else identification_text(found), end="")


def identification_text(found: Identification) -> str:
    """The columns used, every model with its fit, the plant to tune on, and the notes."""
    unit = f" {found.time_unit}".rstrip()
    data = [
        ["Time", found.columns["time"] or "from the sample time"],
        ["Controller output", str(found.columns["input"])],
        ["Measurement", str(found.columns["output"])],
        ["Rows", f"{len(found.time)}, from {found.time[0]:g} to {found.time[-1]:g}{unit}"],
        ["Sample time", f"{found.sample_time:.4g}{unit}"],
        ["Noise", f"{found.noise:.3g} (standard deviation)"],
    ]
    models = [["Model", "K", "T", "a", "L", "Fit", ""]]
    for candidate in found.candidates:
        values = candidate.plant.to_dict()
        cells = [format_number(values[name]) if name in values else "-" for name in "KTaL"]
        mark = "chosen" if candidate.model == found.model else ""
        models.append([candidate.model, *cells, f"{candidate.fit_percent:.1f} %", mark])
    times = f"Times are in {found.time_unit or 'the unit of the file'}."
    sections = (
        ["Trend", *table(data)],
        ["Least squares" if found.method == "fit" else "123c", *table(models)],
        ["Plant to tune on", found.plant.formula(), times],
        ["Notes", *(found.notes or ["None."])],
    )
    return "\n\n".join("\n  ".join(lines) for lines in sections) + "\n"
