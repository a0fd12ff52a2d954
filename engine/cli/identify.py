"""`moot identify`, and the options of any command that takes a trend."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from engine.cli.groups import grouped
from engine.cli.options import AsJson, Text, number_option, numbers, switch, text_option
from engine.cli.terminal import flag, show
from engine.identify.result import METHODS, MODELS, Identification
from engine.reports.listings import identification_sections

_NUMBERS = ("input_before", "sample_time", "start", "end")
_MODEL_HELP = "By default, the simplest that is good enough."


@dataclass(frozen=True)
class TrendOptions:
    time: Annotated[Text, text_option("COLUMN", "The times: a name, or a number from 1.")] = None
    input: Annotated[Text, text_option("COLUMN", "The controller's output (OP, OUT).")] = None
    output: Annotated[Text, text_option("COLUMN", "The measurement (PV).")] = None
    model: Annotated[Text, text_option("|".join(MODELS), _MODEL_HELP)] = None
    method: Annotated[Text, text_option("|".join(METHODS), "Least squares, or 3 points.")] = None
    input_before: Annotated[Text, number_option("The output before the first row.")] = None
    sample_time: Annotated[Text, number_option("The time between rows, with no --time.")] = None
    start: Annotated[Text, number_option("Fit from this long after the first row.")] = None
    end: Annotated[Text, number_option("Fit until this long after the first row.")] = None
    sheet: Annotated[Text, text_option("NAME|NUMBER", "A workbook's sheet.")] = None
    encoding: Annotated[Text, text_option("NAME", "Such as utf-8 or cp1251.")] = None
    separator: Annotated[Text, text_option("CHARACTER", "Between cells; or tab, or space.")] = None
    decimal: Annotated[Text, text_option(".|,", "The file's decimal mark.")] = None
    date_order: Annotated[Text, text_option("dmy|mdy|ymd", "How to read 03/04/26.")] = None
    time_format: Annotated[Text, text_option("s|ms|min|h|days", "What plain times count.")] = None
    keep_dropouts: Annotated[bool, switch("--keep-dropouts", "Keep likely drop-outs.")] = False

    def identify(self, file: Path) -> Identification:
        """Read and fit `file`."""
        from engine.identify.identify import identify_file

        given = {name: value for name, value in vars(self).items() if value is not None}
        return identify_file(file, **given | numbers(**{n: given.get(n) for n in _NUMBERS}))


@grouped(trend=TrendOptions)
def run(
    file: Annotated[Path, typer.Argument(help="The trend: text, a workbook or a MATLAB file.")],
    trend: TrendOptions,
    as_json: AsJson = False,
) -> None:
    """Fit a model to a recorded test.

    Columns that are not named are guessed. Times are seconds where the file has clock times, and
    otherwise in the file's own unit.
    """
    found = trend.identify(file)
    show(found.to_dict(flag), identification_sections(found, flag), as_json)
