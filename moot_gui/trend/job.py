"""What has been typed and chosen in the dialog, and the job that it makes. No Qt."""

from dataclasses import dataclass, field

from engine.model.errors import InputError
from engine.model.numbers import finite
from engine.reading import ColumnChoice, ReadOptions
from engine.workflow.analysis.fit import FitJob, TrendSource
from engine.workflow.fields import Fields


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


def read_fit_form(form: FitForm) -> tuple[FitJob | None, dict[str, InputError]]:
    """Return the job, if there is one, and the error of each field that cannot be read."""
    fields = Fields()
    spacing, *numbers = (
        fields.optional(getattr(form, name), name, finite)
        for name in ("sample_time", "input_before", "start", "end")
    )
    if fields.errors or form.source is None:
        return None, fields.errors
    choice = ColumnChoice(form.time if spacing is None else None, form.input, form.output, spacing)
    job = FitJob(form.source, form.sheet, form.options, choice, form.method, form.zoomed, *numbers)
    return job, {}
