"""What has been typed and chosen, the job that it makes, and the replies. No Qt."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from engine.identify.envelope import Line
from engine.identify.result import Identification
from engine.model.errors import InputError
from engine.model.numbers import parse_number
from engine.reading import ColumnChoice, ReadOptions, Recording, Trend

NUMBER_NAMES = {
    "sample_time": "Sample time",
    "input_before": "Output before",
    "start": "From",
    "end": "To",
}


@dataclass(frozen=True, eq=False)
class TrendSource:
    """A file or a pasted text. No two are equal, so a file opened again is read again."""

    content: Path | str | Callable[[], str] = field(repr=False)
    """A function makes the text, on the task's thread."""
    name: str
    process: str = ""
    """The example process that this is a test of, if any."""


@dataclass(frozen=True)
class FitForm:
    """The dialog's controls. `None` and blank leave a question to the engine."""

    source: TrendSource | None = None
    sheet: str | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    time: str | None = None
    input: str | None = None
    output: str | None = None
    sample_time: str = ""
    input_before: str = ""
    start: str = ""
    end: str = ""
    method: str = "fit"
    zoomed: bool = False


@dataclass(frozen=True)
class FitJob:
    source: TrendSource
    sheet: str | None
    options: ReadOptions
    choice: ColumnChoice
    method: str
    input_before: float | None
    start: float | None
    end: float | None
    zoomed: bool


@dataclass(frozen=True, eq=False)
class FitReply:
    """As much as is known of a job."""

    job: FitJob
    recording: Recording | None = None
    trend: Trend | None = None
    span: tuple[float, float] = (0.0, 1.0)
    """The times that the lines cover."""
    data: dict[str, Line] = field(default_factory=dict)
    found: Identification | None = None
    curves: dict[str, Line] = field(default_factory=dict)
    residuals: dict[str, Line] = field(default_factory=dict)


def read_form(form: FitForm) -> tuple[FitJob | None, dict[str, str]]:
    """The job, if there is one, and what is wrong with each field that cannot be read."""
    numbers: dict[str, float | None] = {}
    errors = {}
    for name, words in NUMBER_NAMES.items():
        text = getattr(form, name)
        try:
            numbers[name] = parse_number(text, f"“{words}”") if text.strip() else None
        except InputError as error:
            errors[name] = error.message
    if errors or form.source is None:
        return None, errors
    spacing = numbers["sample_time"]
    choice = ColumnChoice(form.time if spacing is None else None, form.input, form.output, spacing)
    job = FitJob(
        form.source, form.sheet, form.options, choice, form.method,
        numbers["input_before"], numbers["start"], numbers["end"], form.zoomed,
    )  # fmt: skip
    return job, errors
